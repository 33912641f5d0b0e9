"""What the task of a pair of bearings gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from calc import usual_inputs as usual
from calc.i18n import Label, _
from calc.sheet import Fields, LiveMap, Number, Quantity, Sheet
from calc.sheet.inputs import (
    REQUIRED,
    Amount,
    Group,
    Select,
    either,
    general,
    numbers,
)
from calc.sheet.units import CELSIUS, DEGREE, MILLION_TURNS, MM, NONE, N, Unit
from calc.usual_inputs import SPECTRUM, Spectrum, read_spectrum

from . import tables
from .catalogue import OWN_TYPES, TAPERED_X, Bearing, constant_factors

SIDES = ("left", "right")
SIDE_TITLES = {"left": _("Left bearing"), "right": _("Right bearing")}
SIDE_MARKS = {"left": _("L"), "right": _("R")}
USUAL_TEMPERATURE = 70
LONGEST_DESIGNATION = 30
GEARS = {"cylindrical": _("spur or helical"), "bevel": _("bevel"), "worm": _("worm gear")}

BORE = Amount("d", _("Bore"), MM, symbol="d", above=0, usual=(25, 75), widest=(20, 100))
AXIAL = Amount("Fa", _("Axial force"), N, symbol="F_{a}", default=0)
CENTRES = Amount(
    "l_centres",
    _("Distance between the bearings' middles"),
    MM,
    symbol="l_{0}",
    above=0,
    default=None,
)
GEAR = Select("gear", _("Gear on the shaft"), GEARS, default="cylindrical")
RING = Select(
    "rotating_ring",
    _("Ring that turns"),
    {"inner": _("inner ring"), "outer": _("outer ring")},
    default="inner",
)
TEMPERATURE = Amount(
    "t",
    _("Working temperature"),
    CELSIUS,
    symbol="t",
    default=USUAL_TEMPERATURE,
    at_least=-60,
    at_most=250,
)
RELIABILITY = Select(
    "reliability",
    _("Reliability"),
    LiveMap(lambda: numbers(tables.RELIABILITY.column("reliability"))),
    default=0.9,
)
SPEED = replace(usual.SPEED, usual=(50, 1500), widest=(10, 5000))
SPEEDS = either(_("Speed of the shaft"), SPEED, usual.ANGULAR_SPEED)
LIFE = replace(usual.LIFE, symbol=_("L_{h req}"), usual=(5000, 20000), widest=(500, 100000))
LIVES = either(
    LIFE.label,
    replace(LIFE, key="Lh_req"),
    Amount("L_req", LIFE.label, MILLION_TURNS, symbol=_("L_{req}"), above=0),
)
# By side: the radial load, then its two components.
RADIAL = {
    side: (
        Amount(f"{side}.Fr", _("Radial load"), N, symbol="F_{r#}", above=0, default=None),
        Amount(f"{side}.Rx", _("Its component Rx"), N, symbol="R_{x#}", default=0),
        Amount(f"{side}.Ry", _("Its component Ry"), N, symbol="R_{y#}", default=0),
    )
    for side in SIDES
}
SHOCKS = Select(
    "load", _("Character of the load"), tables.LOADS, default="steady", synonyms=usual.FOR_A_LOAD
)


def _own(
    key: str, label: Label, unit: Unit = NONE, default: Any = REQUIRED, symbol: str = ""
) -> Amount:
    return Amount(key, label, unit, symbol=symbol or key, above=0, default=default)


OWN_TYPE = Select("type", _("Type"), OWN_TYPES)
OUTSIDE = _own("D", _("Outside diameter"), MM)
WIDTH = _own("B", _("Width"), MM)
ASSEMBLED = replace(
    _own("T", _("Assembled width"), MM, None),
    when=("type", ["tapered"]),
    synonyms=usual.TORQUE.synonyms,
)
CORNER = _own("r", _("Corner coordinate"), MM, None)
DYNAMIC = _own("C", _("Dynamic load rating"), N)
STATIC = _own("C0", _("Static load rating"), N, None, "C_{0}")
CONTACT = replace(
    _own("angle", _("Contact angle"), DEGREE, symbol="α"), at_most=45, when=("type", ["angular"])
)
E = _own("e", _("Axial load parameter"), default=None)
X = _own("X", _("Radial factor"), default=None)
Y = _own("Y", _("Axial factor"), default=None)
OWN_AMOUNTS = (BORE, OUTSIDE, WIDTH, ASSEMBLED, CORNER, DYNAMIC, STATIC, CONTACT, E, X, Y)
OWN_BEARING = Group(
    "own_bearing",
    _("A bearing that is not in the catalogue"),
    (OWN_TYPE, usual.DESIGNATION, *OWN_AMOUNTS),
    folded=True,
    default=None,
)

INPUTS = (
    general(BORE, AXIAL, CENTRES, GEAR, SHOCKS, RING, TEMPERATURE, RELIABILITY),
    SPEEDS,
    LIVES,
    *(Group("", SIDE_TITLES[side], RADIAL[side]) for side in SIDES),
    SPECTRUM,
    OWN_BEARING,
)


@dataclass(frozen=True)
class Service:
    """As the task gives it. A speed or a life comes with the key that it was given under."""

    speed: tuple[str, Quantity]
    life: tuple[str, Quantity]
    radial: Mapping[str, Sequence[Quantity]]  # by side: the load, or its two components
    Fa: Quantity
    gear: str
    load: str
    spectrum: Spectrum = ()
    outer_ring_turns: bool = False
    t: Quantity = Number(USUAL_TEMPERATURE)  # noqa: RUF009
    reliability: float = RELIABILITY.default
    # Writes the mean cube of the load's share, where a typical regime stands in for the spectrum.
    read_mean_cube: Callable[[Sheet], Quantity] | None = None


def read_service(given: Fields) -> Service:
    return Service(
        given.one_of(SPEEDS),
        given.one_of(LIVES),
        {side: _read_radial(given, side) for side in SIDES},
        given[AXIAL],
        given[GEAR],
        given[SHOCKS],
        read_spectrum(given),
        given[RING] == "outer",
        given[TEMPERATURE],
        given[RELIABILITY],
    )


def _read_radial(given: Fields, side: str) -> list[Quantity]:
    load, *components = RADIAL[side]
    has_components = any(one.key in given for one in components)
    if has_components == (load.key in given):
        given.refuse(load.key, _("Give either this, or the components Rx and Ry."))
    return [
        given.amount(one, SIDE_MARKS[side]) for one in (components if has_components else [load])
    ]


def read_own_bearing(given: Fields) -> Bearing | None:
    if OWN_BEARING.key not in given:
        return None
    fields = given[OWN_BEARING]
    kind, sizes = fields[OWN_TYPE], _values(fields, BORE)
    sizes[OUTSIDE.key] = fields.amount(OUTSIDE, above=sizes[BORE.key]).value
    sizes |= _values(
        fields, WIDTH, DYNAMIC, *(one for one in (CORNER, STATIC) if one.key in fields)
    )
    if kind == "tapered":
        assembled = replace(ASSEMBLED, default=sizes[WIDTH.key])
        sizes |= _values(fields, assembled, E, Y, replace(X, default=TAPERED_X))
    elif kind != "cylindrical-roller":
        sizes |= _read_ball_factors(fields, kind)
    by_its_sizes = "x".join(f"{sizes[one.key]:g}" for one in (BORE, OUTSIDE, WIDTH))
    return Bearing(_read_designation(fields, by_its_sizes), kind, "", **sizes)


def _values(fields: Fields, *amounts: Amount) -> dict[str, float]:
    return {one.key: fields[one].value for one in amounts}


def _read_ball_factors(fields: Fields, kind: str) -> dict[str, float]:
    """The contact angle, with e, X and Y, or else the C0 by which they are read."""
    alpha = (
        fields[CONTACT].value if kind == "angular" else float(kind.partition("angular-")[2] or 0)
    )
    if (
        any(one.key in fields for one in (E, X, Y))
        or not tables.FACTORS.where(alpha_deg=alpha).rows
    ):
        return {"alpha": alpha, **_values(fields, E, X, Y)}
    return {"alpha": alpha, **(constant_factors(alpha) or _values(fields, STATIC))}


def _read_designation(fields: Fields, default: str) -> str:
    name = fields.raw(usual.DESIGNATION.key, default)
    if isinstance(name, float) and name.is_integer():
        name = int(name)
    if not isinstance(name, str | int) or not 0 < len(str(name)) <= LONGEST_DESIGNATION:
        message = _("This must be text of at most %(most)s characters.")
        fields.refuse(usual.DESIGNATION.key, message % {"most": LONGEST_DESIGNATION})
    return str(name)
