"""From the `given` of a case to a Shaft, refusing what cannot be one."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from calc.i18n import _
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import Amount, Select

from .methods import METHODS, tabular
from .model import (
    BEARINGS,
    LOAD_TITLES,
    SAME_POSITION,
    TORQUE_CYCLES,
    Caption,
    Distributed,
    Load,
    Segment,
    Shaft,
    Support,
)
from .section_inputs import read_section

BALANCE = "balance"
LONGEST_NAME = 60
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")

METHOD = Select("method", _("Fatigue method"), METHODS, default=tabular.NAME)
OVERLOAD = Amount("overload", _("Overload factor"), symbol=_("K_{ov}"), default=2.2, above=0)

LOAD_SYMBOLS = {
    "Fx": "F_{x#}",
    "Fy": "F_{y#}",
    "Fz": "F_{z#}",
    "Cx": "C_{x#}",
    "Cy": "C_{y#}",
    "T": "T_{#}",
    "F": "F_{#}",
    "Ft": "F_{t#}",
    "Fr": "F_{r#}",
    "Fa": "F_{a#}",
    "d": "D_{#}",
    "angle": "θ_{#}",
    "module": "m_{#}",
    "k": "k_{#}",
    "ratio": "λ_{#}",
}
_ZERO: Mapping[str, Any] = {"default": 0}
_POSITIVE: Mapping[str, Any] = {"above": 0}
# What each type of load has, with the default and the limits. A gear's torque is read apart.
_LOAD_FIELDS: Mapping[str, Mapping[str, Mapping[str, Any]]] = {
    "force": dict.fromkeys(("Fx", "Fy", "Fz", "Cx", "Cy", "T"), _ZERO),
    "gear": {"d": _POSITIVE, "angle": {}, "Fr": {"at_least": 0}, "Fa": _ZERO},
    "radial": {"F": _POSITIVE, "angle": {}, "T": _ZERO},
    "coupling": {"T": {}, "angle": {}, "k": {"default": 125, "above": 0}},
    "belt": {"T": {}, "d": _POSITIVE, "ratio": {"above": 1}, "angle": {}},
}


class _Axis:
    """Checks that a position is on the shaft, and merges those that are the same."""

    def __init__(self, segments: Sequence[Segment]) -> None:
        self.length = segments[-1].end
        self.known = [0.0, *(segment.end for segment in segments)]

    def position(self, fields: Fields, key: str = "z") -> float:
        z = fields.number(key)
        for known in self.known:
            if abs(z - known) <= SAME_POSITION:
                return known
        if not 0 <= z <= self.length:
            message = _("This is off the shaft, which runs from 0 to %(length)s mm.")
            fields.refuse(key, message % {"length": self.length})
        self.known.append(z)
        return z


def read_shaft(given: Fields, captions: Mapping[str, Caption]) -> Shaft:
    method = given[METHOD]
    segments = _read_segments(given)
    axis = _Axis(segments)
    names: list[str] = []
    supports = named_items(given.children("supports"), names)
    loads = named_items(given.children("loads", ()), names)
    distributed = named_items(given.children("distributed", ()), names)
    sections = named_items(given.children("sections", ()), names)

    # Readers know supports and loads by their numbers along the shaft.
    at = {name: axis.position(fields) for name, fields in (supports | loads).items()}
    order = [*sorted(at, key=at.__getitem__), *distributed]
    marks = {name: str(number) for number, name in enumerate(order, 1)}

    shaft = Shaft(
        segments,
        _read_supports(given, supports, marks, at),
        [_read_load(fields, name, marks[name], at[name]) for name, fields in loads.items()],
        [
            _read_distributed(fields, name, marks[name], axis)
            for name, fields in distributed.items()
        ],
        [
            read_section(fields, name, axis.position(fields), segments, method, captions.get(name))
            for name, fields in sections.items()
        ],
        method,
        given.option("torque_cycle", TORQUE_CYCLES, "pulsating"),
        given[OVERLOAD],
        given.quantity("n", "n", above=0) if "n" in given else None,
        given.quantity("E", "E", default=210000, above=0),
        given.quantity("G", "G", default=81000, above=0),
        given.quantity("density", "ρ", default=7850, above=0),
    )
    for load in [load for load in shaft.loads if load.balances][1:]:
        loads[load.name].refuse("T", _("Only one load may have the torque “balance”."))
    return shaft


def named_items(items: list[Fields], taken: list[str]) -> dict[str, Fields]:
    named = {}
    for fields in items:
        name = fields.raw("name")
        if not isinstance(name, str) or not _NAME.fullmatch(name) or len(name) > LONGEST_NAME:
            message = _("A name is a Latin letter, then letters, digits or _, %(limit)s at most.")
            fields.refuse("name", message % {"limit": LONGEST_NAME})
        if name in taken:
            fields.refuse("name", _("The name %(name)s is used twice.") % {"name": name})
        taken.append(name)
        fields.rename(name)
        named[name] = fields
    return named


def _read_segments(given: Fields) -> list[Segment]:
    segments: list[Segment] = []
    for number, fields in enumerate(given.children("segments"), 1):
        mark = roman(number)
        length = fields.quantity("length", "l_{#}", mark, above=0)
        d = fields.quantity("d", "d_{#}", mark, above=0)
        bore = fields.quantity("bore", "d_{0#}", mark, default=0, at_least=0)
        if bore.value >= d.value:
            fields.refuse("bore", _("The bore must be smaller than the diameter."))
        start = segments[-1].end if segments else 0.0
        segments.append(Segment(mark, start, start + length.value, length, d, bore))
    if not segments:
        given.refuse("segments", _("A shaft needs at least one segment."))
    return segments


def roman(number: int) -> str:
    hundreds, rest = divmod(number, 100)
    tens = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC")[rest // 10]
    ones = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[rest % 10]
    return "C" * hundreds + tens + ones


def _read_supports(
    given: Fields, items: Mapping[str, Fields], marks: Mapping[str, str], at: Mapping[str, float]
) -> tuple[Support, Support]:
    if len(items) != 2:
        given.refuse("supports", _("A shaft needs exactly two supports."))
    left, right = sorted(items, key=at.__getitem__)
    if at[left] == at[right]:
        items[right].refuse("z", _("The two supports must stand at different z."))
    axial = [name for name in items if items[name].option("axial", (True, False), False)]
    if len(axial) == 2:
        items[right].refuse("axial", _("Only one support may take the axial force."))

    def support(name: str) -> Support:
        fields, mark = items[name], marks[name]
        title = _("Support %(mark)s") % {"mark": mark}
        z = fields.quantity("z", "z_{#}", mark)
        bearing = fields.option("bearing", BEARINGS, "ball")
        return Support(name, mark, title, z, at[name], name in (axial or [left]), bearing)

    return support(left), support(right)


def _read_load(fields: Fields, name: str, mark: str, at: float) -> Load:
    kind = fields.option("type", LOAD_TITLES)
    wanted = dict(_LOAD_FIELDS[kind])
    if kind == "gear":
        wanted[fields.which_of("Ft", "T")] = {}
        if "module" in fields:
            wanted["module"] = _POSITIVE
    balances = fields.raw("T", None) == BALANCE
    if balances:
        del wanted["T"]
    data: dict[str, Quantity] = {
        key: fields.quantity(key, LOAD_SYMBOLS[key], mark, **rules) for key, rules in wanted.items()
    }
    title = LOAD_TITLES[kind] % {"mark": mark}
    z = fields.quantity("z", "z_{#}", mark)
    return Load(
        name, mark, title, z, at, kind, data, balances, fields.number("mass", 0, at_least=0)
    )


def _read_distributed(fields: Fields, name: str, mark: str, axis: _Axis) -> Distributed:
    start, end = axis.position(fields, "z1"), axis.position(fields, "z2")
    if start >= end:
        fields.refuse("z1", _("z1 must be less than z2."))
    return Distributed(
        name,
        mark,
        _("Distributed load %(mark)s") % {"mark": mark},
        fields.quantity("z1", "a_{#}", mark),
        fields.quantity("z2", "b_{#}", mark),
        fields.quantity("qx", "q_{x#}", mark, default=0),
        fields.quantity("qy", "q_{y#}", mark, default=0),
        start,
        end,
    )
