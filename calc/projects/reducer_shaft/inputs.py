"""The data of a reducer shaft: its duty, its gears and what its end carries."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from calc import usual_inputs as usual
from calc.bearings import inputs as bearings
from calc.bearings.catalogue import Bearing
from calc.bearings.inputs import OWN_BEARING, SPECTRUM, Spectrum, read_own_bearing, read_spectrum
from calc.gears.loading import REGIME
from calc.i18n import Label, _
from calc.shafts import material
from calc.shafts.inputs import METHOD, OVERLOAD
from calc.shafts.layout import inputs as layout
from calc.shafts.layout.distances import ARM, Distances, given_distances, read_distances
from calc.shafts.layout.inputs import MATE, SCHEME, SURROUNDINGS, optional, spacing
from calc.shafts.layout.schemes import SCHEMES, WITH_END, WITH_PINION, WITHOUT_END, Scheme
from calc.shafts.section_inputs import HARDENING, applies, of_type
from calc.shafts.tolerances.inputs import GRADE
from calc.shafts.tolerances.tables import GEARS
from calc.sheet import ZERO, Fields, Quantity
from calc.sheet.inputs import REQUIRED, Amount, Condition, Group, Select, either, general
from calc.sheet.units import DEGREE, MM, N
from calc.usual_inputs import POWER, REVERSING

ROTATIONS: Mapping[str, Label] = {"ccw": _("anticlockwise"), "cw": _("clockwise")}
HANDS: Mapping[str, Label] = {"right": _("right hand"), "left": _("left hand")}
USUAL_MATERIAL = {"grade": material.USUAL_GRADE}

TORQUE = replace(usual.TORQUE, usual=(10, 1000), widest=(10, 3000))
DRIVE = either(_("Load"), TORQUE, POWER)
SPEED = replace(usual.SPEED, default=None, usual=(30, 1500), widest=(10, 3000))
LIFE = replace(bearings.LIFE, default=None, widest=(1000, 50000))
SHOCKS = replace(bearings.SHOCKS, default="light")
ROTATION = Select("rotation", _("Direction of rotation"), ROTATIONS, default="ccw")
MATERIAL = replace(material.MATERIAL, default=USUAL_MATERIAL)


def _of_kind(*kinds: str) -> Condition:
    return "kind", kinds


# Of a gear. The second gear's symbols get a prime.
KIND = Select("kind", _("Type"), GEARS)
PITCH = Amount("d", _("Pitch diameter"), MM, symbol="D", above=0, default=None)
FT = Amount("Ft", _("Tangential force"), N, symbol="F_{t}", above=0, default=None)
WIDTH = Amount("b", _("Face width"), MM, symbol="b", above=0, default=None)
GEAR_ARM = replace(ARM, label=_("Distance from the left reaction"))
MODULE = Amount("m", _("Module"), MM, symbol="m", above=0, default=None)
TIP = Amount("da", _("Tip diameter"), MM, symbol="d_{a}", above=0, default=None, when=WITH_PINION)
ANGLE = Amount("angle", _("Angle θ"), DEGREE, symbol="θ", default=90, at_least=-360, at_most=360)
HELIX = Amount(
    "beta",
    _("Helix angle"),
    DEGREE,
    symbol="β",
    above=0,
    at_most=45,
    default=None,
    when=_of_kind("helical"),
)
CONE = Amount(
    "delta",
    _("Pitch cone angle"),
    DEGREE,
    symbol="δ",
    at_least=5,
    at_most=85,
    default=None,
    when=_of_kind("bevel"),
)
FR = Amount("Fr", _("Radial force"), N, symbol="F_{r}", above=0, default=None)
FA = Amount(
    "Fa",
    _("Axial force"),
    N,
    symbol="F_{a}",
    at_least=0,
    default=None,
    when=_of_kind("helical", "bevel", "worm"),
)
HAND = Select(
    "hand", _("Hand of the helix"), HANDS, default="right", when=_of_kind("helical", "worm")
)
GEAR_AMOUNTS = {
    one.key: one for one in (PITCH, FT, WIDTH, GEAR_ARM, MODULE, TIP, ANGLE, HELIX, CONE, FR, FA)
}
# A project hands it over for a worm pair with a profile shift, where `d` does not tell it.
_ROOT = Amount("df", _("Root diameter"), MM, symbol="d_{f}", above=0, default=None)
_PINION_KINDS = ("spur", "helical")


def _gear(key: str, label: Label, kinds: Sequence[str], when: Condition | None = None) -> Group:
    kind = replace(KIND, options={kind: GEARS[kind] for kind in kinds})
    note = _(
        "Give the pitch diameter or the tangential force. Radial and axial forces that are left "
        "empty are found from the mesh."
    )
    return Group(key, label, (kind, *GEAR_AMOUNTS.values(), HAND, GRADE), note, when=when)


GEAR = _gear("gear", _("Gear on the shaft"), tuple(GEARS))
GEAR2 = _gear("gear2", _("Second gear"), _PINION_KINDS, WITHOUT_END)

END_TYPE = replace(layout.OVERHANG, key="type", label=_("Type"), when=None)
END_FORCE = Amount("F", _("Force"), N, symbol=_("F_{ov}"), above=0, default=None)
END_PITCH = replace(PITCH, symbol=_("D_{ov}"), default=REQUIRED, when=of_type("gear"))
END_MODULE = replace(MODULE, symbol=_("m_{ov}"), when=of_type("gear"))
END_ANGLE = replace(ANGLE, default=None)
END_AMOUNTS = {one.key: one for one in (END_FORCE, END_PITCH, END_MODULE, END_ANGLE)}
OVERHANG = Group(
    layout.OVERHANG.key,
    layout.OVERHANG.label,
    (END_TYPE, *END_AMOUNTS.values()),
    when=WITH_END,
    default={},
)

_EITHER_WAY = _("Give a typical regime or a stepped spectrum, but not both.")
INPUTS = (
    general(
        SCHEME, SPEED, LIFE, SHOCKS, REVERSING, ROTATION, METHOD, HARDENING, OVERLOAD, *SURROUNDINGS
    ),
    *(DRIVE, GEAR, GEAR2, OVERHANG, given_distances(), MATERIAL, SPECTRUM, OWN_BEARING),
    Group("", _("Varying load"), (REGIME,), _EITHER_WAY, folded=True),
)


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
    hardening: str = HARDENING.default  # of every section
    distances: Distances = field(default_factory=Distances)
    regime: str | None = None  # of the load, in place of a spectrum

    @property
    def key_load(self) -> str:
        if self.load == "heavy":
            return "shock"
        return "variable" if self.reversing or self.load == "moderate" else "steady"


def read_task(given: Fields) -> Task:
    scheme = SCHEMES[given[SCHEME]]
    drive, rotation = given.which_of(TORQUE.key, POWER.key), given[ROTATION]
    turning = 1 if rotation == "ccw" else -1
    if scheme.name.startswith(("bevel", "worm")):
        kinds = [scheme.name.partition("-")[0]]
    else:
        kinds = ["spur", "helical", *([] if scheme.has_end else ["bevel"])]
    drives, is_cut = scheme.shaft == "input", not scheme.has_wheel
    objects = [given[GEAR]]
    gears = [_read_gear(objects[0], GEAR.key, kinds, turning, drives, is_cut)]
    if not scheme.has_end:
        objects.append(given[GEAR2])
        gears.append(
            _read_gear(objects[1], GEAR2.key, _PINION_KINDS, turning, True, scheme.has_pinion)
        )
    n, life = _read_speed_and_life(given, drive)
    strength = {one.key: given.raw(one.key) for one in (METHOD, OVERLOAD) if one.key in given}
    regime = given[REGIME] if life is not None and REGIME.key in given else None
    if regime is not None and given.raw(SPECTRUM.key, ()):
        given.refuse(REGIME.key, _EITHER_WAY)
    return Task(
        scheme,
        n,
        given.one_of(DRIVE),
        life,
        given[SHOCKS],
        given[REVERSING],
        rotation,
        gears,
        _read_overhang(given, gears[0]) if scheme.has_end else None,
        optional(given, MATE.key, scheme.has_end),
        spacing(given, scheme),
        read_own_bearing(given),
        () if life is None else read_spectrum(given),
        strength | {MATERIAL.key: given.raw(MATERIAL.key, {"grade": material.usual_grade()})},
        given[HARDENING],
        read_distances(given, scheme, [(fields, GEAR_ARM.key) for fields in objects]),
        regime,
    )


def _read_speed_and_life(given: Fields, drive: str) -> tuple[Quantity | None, Quantity | None]:
    if drive == TORQUE.key and SPEED.key not in given and LIFE.key not in given:
        return None, None
    for key in (SPEED.key, LIFE.key):
        if drive == TORQUE.key and key not in given:
            message = _(
                "Give both the speed and the life. With neither, the bearings are chosen by "
                "size alone."
            )
            given.refuse(key, message)
    return given[SPEED], given[LIFE]


def _read_gear(
    fields: Fields, name: str, kinds: Sequence[str], turning: int, drives: bool, is_cut: bool
) -> Gear:
    kind, prime = fields.option(KIND.key, kinds), "" if name == GEAR.key else "′"
    data: dict[str, Quantity] = {}

    def read(one: Amount) -> None:
        data[one.key] = fields[replace(one, symbol=f"{one.symbol}{prime}")]

    if PITCH.key not in fields and FT.key not in fields:
        fields.refuse(PITCH.key, _("Give the pitch diameter or the tangential force."))
    for one in (PITCH, FT, WIDTH):
        if one.key in fields:
            read(one)
    data.setdefault(WIDTH.key, ZERO)
    read(ANGLE)
    if is_cut or MODULE.key in fields:
        read(MODULE)
    if is_cut and TIP.key in fields:
        read(TIP)
    if kind == "worm" and _ROOT.key in fields:
        read(_ROOT)
    if kind == "worm" or FR.key in fields or (applies(FA, kind) and FA.key in fields):
        read(FR)
        if applies(FA, kind):
            read(FA)
    elif applies(HELIX, kind):
        read(HELIX)
    if applies(CONE, kind) and (FR.key not in data or CONE.key in fields):
        read(CONE)
    hand = fields[HAND] if applies(HAND, kind) else ""
    return Gear(
        name,
        kind,
        -turning if drives else turning,
        drives,
        is_cut,
        data,
        hand,
        fields[GRADE],
    )


def _read_overhang(given: Fields, gear: Gear) -> Overhang:
    fields, mesh = given[OVERHANG], gear.data[ANGLE.key].value
    kind, data = fields[END_TYPE], {}
    if kind == "gear":
        data[END_PITCH.key] = fields[END_PITCH]
        if END_MODULE.key in fields:
            data[END_MODULE.key] = fields[END_MODULE]
    elif kind != "coupling" or END_FORCE.key in fields:
        data[END_FORCE.key] = fields[END_FORCE]
    # By default the worst: a pull against the gear's tangential force, so that their moments add.
    worst = (mesh + 180 if kind == "gear" else mesh - 90 * gear.sigma) % 360
    return Overhang(kind, data, fields.amount(END_ANGLE, default=worst).value % 360)
