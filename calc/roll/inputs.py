"""The roll as it is given: a barrel between two necks, with the strip in the middle."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from calc.i18n import Designation, Label, _
from calc.shafts import inputs as shaft
from calc.shafts import material as steel
from calc.sheet import Datum, Fields, LiveMap, Quantity, Sheet, Step, Table, Term
from calc.sheet.inputs import REQUIRED, Amount, Group, general
from calc.sheet.tables import unverified
from calc.sheet.units import MM, MPA, N
from calc.usual_inputs import TORQUE

THESIS = _("A thesis on the strength and stiffness of a cold-rolling work roll")

TAU_U = Term("tau_u", _("τ_{u}"), _("Ultimate strength in shear"), MPA)
_NAMES = {"9Kh1": Designation("9Kh1", "9Х1")}
GRADES = LiveMap(lambda: {name: _NAMES.get(name, name) for name in STEELS.column("grade")})
STEELS: Table = Table(
    Path(__file__).parent / "tables" / "roll-steels.csv",
    _("Steels for rolls, MPa"),
    THESIS,
    {
        "grade": _("Steel"),
        "sigma_u_MPa": _("σ_{u}"),
        "tau_u_MPa": _("τ_{u}"),
        "sigma_end_MPa": "σ_{−1}",
    },
    GRADES,
    flags=(unverified("sigma_u_MPa", "tau_u_MPa", "sigma_end_MPa"),),
    note=_(
        "The thesis calls the first two now yield and now ultimate strengths. They are read as "
        "ultimate."
    ),
)


def _size(key: str, label: Label, symbol: Label, default: Any = REQUIRED) -> Amount:
    return Amount(key, label, MM, symbol=symbol, above=0, default=default)


FORCE = Amount("F", _("Rolling force"), N, symbol="F", above=0)
CYCLE = replace(shaft.CYCLE, default="reversing")
TENSION = Amount("tension_diff", _("Difference of the strip's tensions"), N, symbol="ΔQ", default=0)
WIDTH = _size("b", _("Width of the strip"), "b")
BEFORE = _size("h0", _("Thickness before the pass"), "h_{0}", None)
AFTER = _size("h1", _("Thickness after the pass"), "h_{1}", None)

SPAN = _size("a", _("Distance between the supports"), "a")
TO_THE_BARREL = _size("c", _("From a support to the barrel"), "c")
BARREL = replace(_size("D", _("Diameter of the barrel"), "D"), usual=(100, 500), widest=(60, 1000))
NECK = _size("d_neck", _("Diameter of the neck"), _("d_{n}"))
END = _size("d_end", _("Diameter of the drive end"), _("d_{e}"), None)
KEY_WIDTH = _size("key_b", _("Width of the key"), _("b_{key}"), None)
KEY_HEIGHT = _size("key_h", _("Height of the key"), _("h_{key}"), None)
SHEAR = replace(shaft.SHEAR, default=82000)

GRADE = replace(steel.GRADE, options=GRADES)
MATERIAL = replace(
    steel.MATERIAL,
    inputs=(GRADE, steel.own_properties(steel.SIGMA_U, TAU_U, steel.SIGMA_END, steel.TAU_END)),
    default={GRADE.key: "9Kh1"},
)

INPUTS = (
    general(FORCE, TORQUE, CYCLE, TENSION, WIDTH, BEFORE, AFTER),
    Group(
        "",
        _("Sizes of the roll"),
        (SPAN, TO_THE_BARREL, BARREL, NECK, END, KEY_WIDTH, KEY_HEIGHT, shaft.YOUNG, SHEAR),
    ),
    MATERIAL,
)

Pair = tuple[Quantity, Quantity]


@dataclass(frozen=True)
class Roll:
    F: Quantity
    T: Quantity
    tension: Quantity
    b: Quantity
    a: Quantity
    c: Quantity
    D: Quantity
    d_neck: Quantity
    d_end: Quantity
    key: Pair | None  # width, height
    strip: Pair | None  # thickness before and after
    torque_cycle: str
    E: Quantity
    G: Quantity


@dataclass(frozen=True)
class Steel:
    name: Label
    sigma_u: Step
    tau_u: Step
    sigma_end: Step
    tau_end: Step
    psi_tau: Step | None


def read_roll(given: Fields) -> Roll:
    def both_or_neither(first: Amount, second: Amount) -> Pair | None:
        return (given[first], given[second]) if first.key in given or second.key in given else None

    a, c, b, D = given[SPAN], given[TO_THE_BARREL], given[WIDTH], given[BARREL]
    if b.value > a.value - 2 * c.value + 1e-9:
        given.refuse(WIDTH.key, _("The strip is wider than the barrel, whose length is a − 2·c."))
    d_neck = given.amount(NECK, at_most=D.value)
    d_end = given.amount(END, default=d_neck.value, at_most=d_neck.value)
    key, strip = both_or_neither(KEY_WIDTH, KEY_HEIGHT), both_or_neither(BEFORE, AFTER)
    for one, size in zip((KEY_WIDTH, KEY_HEIGHT), key or (), strict=False):
        if size.value >= d_end.value:
            given.refuse(one.key, _("The key must be smaller than the drive end."))
    if strip is not None and strip[1].value >= strip[0].value:
        given.refuse(AFTER.key, _("The strip must come out thinner than h0."))
    F, T = given[FORCE], given[TORQUE]
    tension = Datum(abs(given[TENSION].value), TENSION.symbol)
    cycle, E, G = given[CYCLE], given[shaft.YOUNG], given[SHEAR]
    return Roll(F, T, tension, b, a, c, D, d_neck, d_end, key, strip, cycle, E, G)


def read_steel(sheet: Sheet, given: Fields, torque_cycle: str) -> Steel:
    fields = given[MATERIAL]
    grade, name = None, steel.UNNAMED
    if GRADE.key in fields:
        grade = STEELS.row(grade=fields[GRADE])
        name = _("steel %(grade)s") % {"grade": GRADES[grade["grade"]]}
    lookup = steel.property_reader(sheet, fields, STEELS, grade)
    sigma_u = lookup(steel.SIGMA_U, None, "sigma_u_MPa")
    tau_u = lookup(TAU_U, 0.55 * sigma_u, "tau_u_MPa")
    sigma_end = lookup(steel.SIGMA_END, 0.43 * sigma_u, "sigma_end_MPa")
    tau_end = lookup(steel.TAU_END, 0.58 * sigma_end, None)
    psi_tau = None
    if torque_cycle == "pulsating":
        psi_tau = sheet.lookup(steel.PSI_TAU, 0.01 + 0.0001 * sigma_u)
    return Steel(name, sigma_u, tau_u, sigma_end, tau_end, psi_tau)
