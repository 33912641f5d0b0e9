"""The data of a reducer shaft: its duty, its gears and what its end carries."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from calc.bearings.catalogue import Bearing
from calc.bearings.duty import TIME
from calc.bearings.inputs import Spectrum, read_own_bearing, read_spectrum
from calc.bearings.tables import LOADS
from calc.i18n import Label, _
from calc.shafts.layout.distances import Distances, read_distances
from calc.shafts.layout.inputs import optional, spacing
from calc.shafts.layout.schemes import OVERHANGS, SCHEMES, Scheme
from calc.shafts.model import HARDENINGS
from calc.shafts.tolerances.inputs import GRADES
from calc.sheet import ZERO, Fields, Quantity
from calc.sheet.inputs import Select

ROTATIONS: Mapping[str, Label] = {"ccw": _("anticlockwise"), "cw": _("clockwise")}
HANDS: Mapping[str, Label] = {"right": _("right hand"), "left": _("left hand")}
ROTATION = Select("rotation", _("Direction of rotation"), ROTATIONS, default="ccw")
USUAL_MATERIAL = {"grade": "45-HB240"}
_ANGLE: Mapping[str, Any] = {"at_least": -360, "at_most": 360}


@dataclass(frozen=True)
class Gear:
    name: str
    kind: str
    sigma: int  # the sign of its torque about z
    drives: bool
    is_cut: bool  # on the shaft itself, and not keyed to it
    data: Mapping[str, Quantity]  # its `b` is ZERO where the task gives no width
    hand: str
    grade: int


@dataclass(frozen=True)
class Overhang:
    type: str
    data: Mapping[str, Quantity]
    angle: float


@dataclass(frozen=True)
class Task:
    scheme: Scheme
    n: Quantity | None
    drive: tuple[str, Quantity]  # "T" or "P"
    life: Quantity | None  # without it and `n`, the bearings are chosen by size alone
    load: str
    reversing: bool
    rotation: str
    gears: Sequence[Gear]
    overhang: Overhang | None
    d_mate: Quantity | None
    spacing: Mapping[str, Any]
    own_bearing: Bearing | None
    spectrum: Spectrum
    strength: Mapping[str, Any]  # passed to the sequence `shaft`, which checks it
    hardening: str = "none"  # of every section
    distances: Distances = field(default_factory=Distances)

    @property
    def key_load(self) -> str:
        if self.load == "heavy":
            return "shock"
        return "variable" if self.reversing or self.load == "moderate" else "steady"


def read_task(given: Fields) -> Task:
    scheme = SCHEMES[given.option("scheme", SCHEMES)]
    drive, rotation = given.which_of("T", "P"), given[ROTATION]
    turning = 1 if rotation == "ccw" else -1
    if scheme.name.startswith(("bevel", "worm")):
        kinds = [scheme.name.partition("-")[0]]
    else:
        kinds = ["spur", "helical", *([] if scheme.has_end else ["bevel"])]
    drives, is_cut = scheme.shaft == "input", not scheme.has_wheel
    objects = [given.child("gear")]
    gears = [_read_gear(objects[0], "gear", kinds, turning, drives, is_cut)]
    if not scheme.has_end:
        objects.append(given.child("gear2"))
        gears.append(
            _read_gear(objects[1], "gear2", ["spur", "helical"], turning, True, scheme.has_pinion)
        )
    n, life = _read_speed_and_life(given, drive)
    strength = {key: given.raw(key) for key in ("method", "overload") if key in given}
    return Task(
        scheme,
        n,
        (drive, given.quantity(drive, drive, above=0)),
        life,
        given.option("load", LOADS, "light"),
        given.option("reversing", (True, False), False),
        rotation,
        gears,
        _read_overhang(given, gears[0]) if scheme.has_end else None,
        optional(given, "d_mate", scheme.has_end),
        spacing(given, scheme),
        read_own_bearing(given),
        () if life is None else read_spectrum(given),
        strength | {"material": given.raw("material", USUAL_MATERIAL)},
        given.option("hardening", HARDENINGS, "none"),
        read_distances(given, scheme, [(fields, "arm") for fields in objects]),
    )


def _read_speed_and_life(given: Fields, drive: str) -> tuple[Quantity | None, Quantity | None]:
    if drive == "T" and "n" not in given and "life" not in given:
        return None, None
    for key in ("n", "life"):
        if drive == "T" and key not in given:
            message = _(
                "Give both the speed and the life. With neither, the bearings are chosen by "
                "size alone."
            )
            given.refuse(key, message)
    return given.quantity("n", "n", above=0), given.quantity("life", TIME.symbol, above=0)


def _read_gear(
    fields: Fields, name: str, kinds: Sequence[str], turning: int, drives: bool, is_cut: bool
) -> Gear:
    kind, mark = fields.option("kind", kinds), "" if name == "gear" else "′"
    data: dict[str, Quantity] = {}

    def read(key: str, symbol: str, **rules: Any) -> None:
        data[key] = fields.quantity(key, symbol + mark, **(rules or {"above": 0}))

    if "d" not in fields and "Ft" not in fields:
        fields.refuse("d", _("Give the pitch diameter or the tangential force."))
    for key, symbol in (("d", "D"), ("Ft", "F_{t}"), ("b", "b")):
        if key in fields:
            read(key, symbol)
    data.setdefault("b", ZERO)
    read("angle", "θ", default=90, **_ANGLE)
    if is_cut or "m" in fields:
        read("m", "m")
    if is_cut and "da" in fields:
        read("da", "d_{a}")
    if kind == "worm" or "Fr" in fields or (kind != "spur" and "Fa" in fields):
        read("Fr", "F_{r}")
        if kind != "spur":
            read("Fa", "F_{a}", at_least=0)
    elif kind == "helical":
        read("beta", "β", above=0, at_most=45)
    if kind == "bevel" and ("Fr" not in data or "delta" in fields):
        read("delta", "δ", at_least=5, at_most=85)
    hand = fields.option("hand", HANDS, "right") if kind in ("helical", "worm") else ""
    return Gear(
        name,
        kind,
        -turning if drives else turning,
        drives,
        is_cut,
        data,
        hand,
        fields.option("grade", GRADES, 8),
    )


def _read_overhang(given: Fields, gear: Gear) -> Overhang:
    fields, mesh = given.child("overhang", {}), gear.data["angle"].value
    kind, data = fields.option("type", OVERHANGS, "coupling"), {}
    if kind == "gear":
        data["d"] = fields.quantity("d", _("D_{ov}"), above=0)
        if "m" in fields:
            data["m"] = fields.quantity("m", _("m_{ov}"), above=0)
    elif kind != "coupling" or "F" in fields:
        data["F"] = fields.quantity("F", _("F_{ov}"), above=0)
    # By default the worst: a pull against the gear's tangential force, so that their moments add.
    usual = (mesh + 180 if kind == "gear" else mesh - 90 * gear.sigma) % 360
    return Overhang(kind, data, fields.number("angle", usual, **_ANGLE) % 360)
