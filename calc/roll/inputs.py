"""The roll as it is given: a barrel between two necks, with the strip in the middle."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from calc.i18n import Designation, Label, _
from calc.shafts import material as steel
from calc.shafts.model import TORQUE_CYCLES
from calc.sheet import Datum, Fields, Quantity, Sheet, Step, Table, Term
from calc.sheet.tables import unverified
from calc.sheet.units import MPA

TAU_U = Term("tau_u", _("τ_{u}"), _("Ultimate strength in shear"), MPA)
STEELS = Table(
    Path(__file__).parent / "tables" / "roll-steels.csv",
    _("Steels for rolls, MPa"),
    _("A thesis on the strength and stiffness of a cold-rolling work roll"),
    {
        "grade": _("Steel"),
        "sigma_u_MPa": _("σ_{u}"),
        "tau_u_MPa": _("τ_{u}"),
        "sigma_end_MPa": "σ_{−1}",
    },
    {"9Kh1": Designation("9Kh1", "9Х1")},
    flags=(unverified("sigma_u_MPa", "tau_u_MPa", "sigma_end_MPa"),),
    note=_(
        "The thesis calls the first two now yield and now ultimate strengths. They are read as "
        "ultimate."
    ),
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
    def size(key: str, symbol: Label, **rules: Any) -> Quantity:
        return given.quantity(key, symbol, above=0, **rules)

    def pair(first: tuple[str, Label], second: tuple[str, Label]) -> Pair | None:
        """Both or neither."""
        return (size(*first), size(*second)) if first[0] in given or second[0] in given else None

    a, c, b, D = size("a", "a"), size("c", "c"), size("b", "b"), size("D", "D")
    if b.value > a.value - 2 * c.value + 1e-9:
        given.refuse("b", _("The strip is wider than the barrel, whose length is a − 2·c."))
    d_neck = size("d_neck", _("d_{n}"), at_most=D.value)
    d_end = size("d_end", _("d_{e}"), default=d_neck.value, at_most=d_neck.value)
    key = pair(("key_b", _("b_{key}")), ("key_h", _("h_{key}")))
    strip = pair(("h0", "h_{0}"), ("h1", "h_{1}"))
    for name, key_size in zip(("key_b", "key_h"), key or (), strict=False):
        if key_size.value >= d_end.value:
            given.refuse(name, _("The key must be smaller than the drive end."))
    if strip is not None and strip[1].value >= strip[0].value:
        given.refuse("h1", _("The strip must come out thinner than h0."))
    return Roll(
        size("F", "F"),
        size("T", "T"),
        Datum(abs(given.number("tension_diff", 0)), "ΔQ"),
        b,
        a,
        c,
        D,
        d_neck,
        d_end,
        key=key,
        strip=strip,
        torque_cycle=given.option("torque_cycle", TORQUE_CYCLES, "reversing"),
        E=size("E", "E", default=210000),
        G=size("G", "G", default=82000),
    )


def read_steel(sheet: Sheet, given: Fields, torque_cycle: str) -> Steel:
    fields = given.child("material", {"grade": "9Kh1"})
    grade, name = None, steel.UNNAMED
    if "grade" in fields:
        grade = STEELS.row(grade=fields.option("grade", STEELS.column("grade")))
        name = _("steel %(grade)s") % {"grade": STEELS.labels[grade["grade"]]}
    lookup = steel.property_reader(sheet, fields, STEELS, grade)
    sigma_u = lookup(steel.SIGMA_U, None, "sigma_u_MPa")
    tau_u = lookup(TAU_U, 0.55 * sigma_u, "tau_u_MPa")
    sigma_end = lookup(steel.SIGMA_END, 0.43 * sigma_u, "sigma_end_MPa")
    tau_end = lookup(steel.TAU_END, 0.58 * sigma_end, None)
    psi_tau = None
    if torque_cycle == "pulsating":
        psi_tau = sheet.lookup(steel.PSI_TAU, 0.01 + 0.0001 * sigma_u)
    return Steel(name, sigma_u, tau_u, sigma_end, tau_end, psi_tau)
