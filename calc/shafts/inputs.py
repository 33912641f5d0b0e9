"""What the task of a shaft gives, and how it is read. Its sections are in section_inputs.py."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from calc import usual_inputs as usual
from calc.i18n import Label, _
from calc.sheet import Fields
from calc.sheet.inputs import YES_OR_NO, Amount, Rows, Select, general
from calc.sheet.units import DEGREE, KG, KG_PER_M3, MM, MPA, N_PER_MM, NM, N, Unit
from calc.usual_inputs import NAME, POSITION

from .material import MATERIAL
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
from .section_inputs import SECTIONS, of_type, read_section

BALANCE = "balance"
LONGEST_NAME = 60
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")

LENGTH = Amount("length", _("Length"), MM, symbol="l_{#}", above=0)
DIAMETER = replace(usual.DIAMETER, symbol="d_{#}")
BORE = Amount("bore", _("Bore"), MM, symbol="d_{0#}", default=0, at_least=0)
SEGMENTS = Rows(
    "segments",
    _("Segments, from left to right"),
    _("Segment"),
    (LENGTH, DIAMETER, BORE),
    is_ordered=True,
)

BEARING = Select("bearing", _("Bearing"), BEARINGS, default="ball")
AXIAL = Select("axial", _("Takes the axial force"), YES_OR_NO, default=False)
SUPPORTS = Rows(
    "supports", _("Supports"), _("Support"), (NAME, POSITION, BEARING, AXIAL), {"name": "support"}
)

LOAD_TYPES = {
    "force": _("force and couple"),
    "gear": _("toothed wheel"),
    "radial": _("radial force"),
    "coupling": _("coupling"),
    "belt": _("pulley or sprocket"),
}


def _component(key: str, label: Label, unit: Unit, symbol: str) -> Amount:
    return Amount(key, label, unit, symbol=symbol, default=0, when=of_type("force"))


LOAD_TYPE = Select("type", _("Type"), LOAD_TYPES)
WHEEL = replace(usual.DIAMETER, symbol="D_{#}", when=of_type("gear", "belt"))
ANGLE = Amount(
    "angle",
    _("Angle θ"),
    DEGREE,
    symbol="θ_{#}",
    when=of_type("gear", "radial", "coupling", "belt"),
)
COMPONENTS = (
    _component("Fx", _("Force along x"), N, "F_{x#}"),
    _component("Fy", _("Force along y"), N, "F_{y#}"),
    _component("Fz", _("Force along z"), N, "F_{z#}"),
    _component("Cx", _("Couple about x"), NM, "C_{x#}"),
    _component("Cy", _("Couple about y"), NM, "C_{y#}"),
)
FORCE = Amount("F", _("Force"), N, symbol="F_{#}", above=0, when=of_type("radial"))
TORQUE = replace(
    usual.TORQUE,
    words={BALANCE: _("balance")},
    symbol="T_{#}",
    above=None,
    default=None,
    usual=(50, 3000),
    widest=(20, 8000),
)
_GEAR = of_type("gear")
FT = Amount("Ft", _("Tangential force"), N, symbol="F_{t#}", default=None, when=_GEAR)
FR = Amount("Fr", _("Radial force"), N, symbol="F_{r#}", at_least=0, when=_GEAR)
FA = Amount("Fa", _("Axial force"), N, symbol="F_{a#}", default=0, when=_GEAR)
MODULE = Amount("module", _("Module"), MM, symbol="m_{#}", above=0, default=None, when=_GEAR)
COUPLING_FACTOR = Amount(
    "k",
    _("Load factor of the coupling"),
    symbol="k_{#}",
    default=125,
    above=0,
    when=of_type("coupling"),
)
TENSIONS = Amount(
    "ratio", _("Ratio of the tensions"), symbol="λ_{#}", above=1, when=of_type("belt")
)
MASS = Amount("mass", _("Mass"), KG, default=0, at_least=0)
LOAD_AMOUNTS = {
    one.key: one
    for one in (
        WHEEL,
        ANGLE,
        *COMPONENTS,
        FORCE,
        TORQUE,
        FT,
        FR,
        FA,
        MODULE,
        COUPLING_FACTOR,
        TENSIONS,
    )
}
LOAD_SYMBOLS = {key: one.symbol for key, one in LOAD_AMOUNTS.items()}
LOADS = Rows(
    "loads",
    _("Point loads"),
    _("Load"),
    (NAME, LOAD_TYPE, POSITION, *LOAD_AMOUNTS.values(), MASS),
    {"name": "load", "type": "force", "z": 0},
    note=_(
        "A gear takes its torque or its tangential force. One torque may be the word “balance”: "
        "it then balances the others."
    ),
    default=(),
)
_ANY_TORQUE = replace(TORQUE, default=0)
# In the order of the task's table. A gear's torque or force, and its module, are read apart.
_AMOUNTS_BY_TYPE = {
    "force": (*COMPONENTS, _ANY_TORQUE),
    "gear": (WHEEL, ANGLE, FR, FA),
    "radial": (FORCE, ANGLE, _ANY_TORQUE),
    "coupling": (TORQUE, ANGLE, COUPLING_FACTOR),
    "belt": (TORQUE, WHEEL, TENSIONS, ANGLE),
}

START = Amount("z1", _("From z"), MM, symbol="a_{#}")
END = Amount("z2", _("To z"), MM, symbol="b_{#}")
QX = Amount("qx", _("Intensity along x"), N_PER_MM, symbol="q_{x#}", default=0)
QY = Amount("qy", _("Intensity along y"), N_PER_MM, symbol="q_{y#}", default=0)
DISTRIBUTED = Rows(
    "distributed",
    _("Distributed loads"),
    _("Distributed load"),
    (NAME, START, END, QX, QY),
    {"name": "q"},
    default=(),
)

METHOD = Select("method", _("Fatigue method"), METHODS, default=tabular.NAME)
CYCLE = Select("torque_cycle", _("Torque cycle"), TORQUE_CYCLES, default="pulsating")
OVERLOAD = Amount(
    "overload",
    _("Overload factor"),
    symbol=_("K_{ov}"),
    default=2.2,
    above=0,
    usual=(1.5, 3),
    widest=(1, 4),
)
SPEED = replace(usual.SPEED, default=None)
YOUNG = Amount("E", _("Young's modulus"), MPA, symbol="E", default=210000, above=0)
SHEAR = Amount("G", _("Shear modulus"), MPA, symbol="G", default=81000, above=0)
DENSITY = Amount("density", _("Density"), KG_PER_M3, symbol="ρ", default=7850, above=0)

MODULI = (YOUNG, SHEAR)
INPUTS = (
    *(SEGMENTS, SUPPORTS, LOADS, DISTRIBUTED, SECTIONS, replace(MATERIAL, default=None)),
    general(METHOD, CYCLE, OVERLOAD, SPEED, *MODULI, DENSITY),
)


class _Axis:
    """Checks that a position is on the shaft, and merges those that are the same."""

    def __init__(self, segments: Sequence[Segment]) -> None:
        self.length = segments[-1].end
        self.known = [0.0, *(segment.end for segment in segments)]

    def position(self, fields: Fields, one: Amount = POSITION) -> float:
        z: float = fields[one].value
        for known in self.known:
            if abs(z - known) <= SAME_POSITION:
                return known
        if not 0 <= z <= self.length:
            message = _("This is off the shaft, which runs from 0 to %(length)s mm.")
            fields.refuse(one.key, message % {"length": self.length})
        self.known.append(z)
        return z


def read_shaft(given: Fields, captions: Mapping[str, Caption]) -> Shaft:
    method = given[METHOD]
    segments = _read_segments(given)
    axis = _Axis(segments)
    names: list[str] = []
    supports = named_items(given[SUPPORTS], names)
    loads = named_items(given[LOADS], names)
    distributed = named_items(given[DISTRIBUTED], names)
    sections = named_items(given[SECTIONS], names)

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
        given[CYCLE],
        given[OVERLOAD],
        given.optional(SPEED),
        given[YOUNG],
        given[SHEAR],
        given[DENSITY],
    )
    for load in [load for load in shaft.loads if load.balances][1:]:
        loads[load.name].refuse(TORQUE.key, _("Only one load may have the torque “balance”."))
    return shaft


def named_items(items: list[Fields], taken: list[str]) -> dict[str, Fields]:
    named = {}
    for fields in items:
        name = fields.raw(NAME.key)
        if not isinstance(name, str) or not _NAME.fullmatch(name) or len(name) > LONGEST_NAME:
            message = _("A name is a Latin letter, then letters, digits or _, %(limit)s at most.")
            fields.refuse(NAME.key, message % {"limit": LONGEST_NAME})
        if name in taken:
            fields.refuse(NAME.key, _("The name %(name)s is used twice.") % {"name": name})
        taken.append(name)
        fields.rename(name)
        named[name] = fields
    return named


def _read_segments(given: Fields) -> list[Segment]:
    segments: list[Segment] = []
    for number, fields in enumerate(given[SEGMENTS], 1):
        mark = roman(number)
        length, d, bore = (fields.amount(one, mark) for one in (LENGTH, DIAMETER, BORE))
        if bore.value >= d.value:
            fields.refuse(BORE.key, _("The bore must be smaller than the diameter."))
        start = segments[-1].end if segments else 0.0
        segments.append(Segment(mark, start, start + length.value, length, d, bore))
    if not segments:
        given.refuse(SEGMENTS.key, _("A shaft needs at least one segment."))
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
        given.refuse(SUPPORTS.key, _("A shaft needs exactly two supports."))
    left, right = sorted(items, key=at.__getitem__)
    if at[left] == at[right]:
        items[right].refuse(POSITION.key, _("The two supports must stand at different z."))
    axial = [name for name in items if items[name][AXIAL]]
    if len(axial) == 2:
        items[right].refuse(AXIAL.key, _("Only one support may take the axial force."))

    def support(name: str) -> Support:
        fields, mark = items[name], marks[name]
        title = _("Support %(mark)s") % {"mark": mark}
        z = fields.amount(POSITION, mark)
        bearing = fields[BEARING]
        return Support(name, mark, title, z, at[name], name in (axial or [left]), bearing)

    return support(left), support(right)


def _read_load(fields: Fields, name: str, mark: str, at: float) -> Load:
    kind = fields[LOAD_TYPE]
    wanted = list(_AMOUNTS_BY_TYPE[kind])
    if kind == "gear":
        wanted.append(LOAD_AMOUNTS[fields.which_of(FT.key, TORQUE.key)])
        wanted += [MODULE] if MODULE.key in fields else []
    balances = fields.raw(TORQUE.key, None) == BALANCE
    data = {
        one.key: fields.amount(one, mark)
        for one in wanted
        if not (balances and one.key == TORQUE.key)
    }
    title = LOAD_TITLES[kind] % {"mark": mark}
    z = fields.amount(POSITION, mark)
    return Load(name, mark, title, z, at, kind, data, balances, fields[MASS].value)


def _read_distributed(fields: Fields, name: str, mark: str, axis: _Axis) -> Distributed:
    start, end = axis.position(fields, START), axis.position(fields, END)
    if start >= end:
        fields.refuse(START.key, _("z1 must be less than z2."))
    return Distributed(
        name,
        mark,
        _("Distributed load %(mark)s") % {"mark": mark},
        fields.amount(START, mark),
        fields.amount(END, mark),
        fields.amount(QX, mark),
        fields.amount(QY, mark),
        start,
        end,
    )
