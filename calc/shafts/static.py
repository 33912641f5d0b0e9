"""Section properties, nominal stresses and the check against yielding."""

from collections.abc import Callable
from dataclasses import dataclass

from calc.i18n import _
from calc.sheet import (
    PI,
    ZERO,
    Number,
    Quantity,
    Route,
    Sheet,
    Slip,
    Step,
    Term,
    apply,
    between,
    largest,
    smallest,
    sqrt,
)
from calc.sheet.slips import COMPONENTS_ADDED
from calc.sheet.units import MM, MM2, MM3, MPA, NM, N

from . import internal
from .material import Material
from .model import Section

# A safety factor against a stress below this, in MPa, is unbounded.
NO_STRESS = 1e-6

MODULI = Term("moduli", "", _("Section moduli"))
MODULI_OPTIONS = {"exact": _("exact, with π/32"), "rounded": _("rounded, with 0.1 for π/32")}
ROUNDED_FIRST = dict(reversed(MODULI_OPTIONS.items()))
KEYWAY_NET = Term("keyway_net", "", _("Keyways in the section moduli"))
AXIAL_STRESS = Term("axial_stress", "", _("Stress from the normal force"))
ST_ALLOW = Term("ST_allow", _("[S_{y}]"), _("Required safety factor against yield"))

DIAMETER = Term(
    "d",
    "d",
    _("Diameter of the section"),
    MM,
    exact=True,
    note=_(
        "On a step take the smaller diameter; at a groove, thread or splines, that of the root."
    ),
)
D_MIN = Term("d_min", "d_{min}", _("Calculated diameter"), MM)
MOMENT = Term("M", "M_{#}", _("Bending moment in the section"), NM)
TORQUE = Term("T", "T_{#}", _("Torque in the section"), NM)
NORMAL = Term(
    "N",
    "N_{#}",
    _("Normal force in the section"),
    N,
    signed=True,
    note=_("Take the side with the larger magnitude, with its sign."),
)
W = Term("W", "W", _("Section modulus in bending"), MM3)
WK = Term("Wk", _("W_{t}"), _("Section modulus in torsion"), MM3)
AREA = Term("area", "A", _("Area of the section"), MM2)
SIGMA = Term("sigma", "σ", _("Bending stress"), MPA)
TAU = Term("tau", "τ", _("Torsional stress"), MPA)
SIGMA_N = Term("sigma_N", "σ_{N}", _("Stress from the normal force"), MPA, signed=True)
SIGMA_EQ = Term("sigma_eq", _("σ_{eq}"), _("Equivalent stress"), MPA)
SIGMA_PEAK = Term("sigma_peak", "σ_{max}", _("Equivalent stress under the peak load"), MPA)
ST = Term("ST", _("S_{y #}"), _("Safety factor against yield"))
STATIC = Term("static", "", _("Static strength condition"), remedy=_("Take a larger diameter."))

LARGER_DIAMETER = Slip(
    "larger-diameter", _("The larger diameter is used, but the smaller one carries the stress.")
)
SMALLER_SIDE = Slip("smaller-side", _("The moment jumps here: take the larger of its two sides."))
ONE_PLANE = Slip("one-plane", _("This is the moment in one plane only: combine the two planes."))
KEYWAY_LEFT_IN = Slip("keyway-left-in", _("The keyway is not deducted from the section."))
KEYWAY_DEDUCTED_TWICE = Slip(
    "keyway-deducted-twice", _("Doubling the net modulus in bending deducts the keyway twice.")
)
MOMENT_IN_NM = Slip(
    "moment-in-nm", _("The moment is left in N·m: with the modulus in mm³ it must be in N·mm.")
)
BENDING_MODULUS = Slip(
    "bending-modulus", _("The modulus in bending is used in place of the one in torsion.")
)
OVERLOAD_FORGOTTEN = Slip("overload-forgotten", _("The overload factor is left out."))
ULTIMATE_FOR_YIELD = Slip(
    "ultimate-for-yield", _("The ultimate strength is used in place of the yield strength.")
)

TWICE_W = Route("twice the modulus in bending")
OTHER_MODULI = Route("the other of 0.1 and π/32", approximate=True)


@dataclass(frozen=True)
class Conventions:
    rounded_moduli: bool
    keyway_net: bool
    axial_stress: bool

    @classmethod
    def on(cls, sheet: Sheet) -> "Conventions":
        deducted = {True: _("deducted"), False: _("not deducted")}
        counted = {False: _("neglected"), True: _("counted")}
        return cls(
            sheet.convention(MODULI, MODULI_OPTIONS).value == "rounded",
            sheet.convention(KEYWAY_NET, deducted).value,
            sheet.convention(AXIAL_STRESS, counted).value,
        )


@dataclass(frozen=True)
class Stresses:
    d: Step
    sigma: Step
    tau: Step
    sigma_N: Quantity


def bending_modulus(d: Quantity, rounded: bool) -> Quantity:
    """Of a plain solid section."""
    return 0.1 * d**3 if rounded else PI * d**3 / 32


def torsion_modulus(d: Quantity, rounded: bool) -> Quantity:
    return 0.2 * d**3 if rounded else PI * d**3 / 16


def plain_modulus(
    sheet: Sheet,
    term: Term,
    d: Quantity,
    rounded: bool,
    weakening: Quantity | None = None,
    half: Step | None = None,
) -> Step:
    """W or WK of a solid section without a keyway. `half` is the W that WK is twice of."""

    def modulus(rounded: bool) -> Quantity:
        solid = (torsion_modulus if term.key == WK.key else bending_modulus)(d, rounded)
        return solid if weakening is None else solid * weakening

    routes = {OTHER_MODULI: lambda: modulus(not rounded)}
    if half is not None:
        routes[TWICE_W] = lambda: 2 * half
    return sheet.formula(term, modulus(rounded), key=True, routes=routes)


def bending_stress(sheet: Sheet, M: Quantity, modulus: Step) -> Step:
    return sheet.formula(
        SIGMA, 1000 * M / modulus, key=True, slips=lambda: {MOMENT_IN_NM: M / modulus}
    )


def nominal_stresses(
    sheet: Sheet, M: Quantity, T: Quantity, bending: Step, torsion: Step
) -> tuple[Step, Step]:
    sigma = bending_stress(sheet, M, bending)
    tau = sheet.formula(
        TAU,
        1000 * T / torsion,
        key=True,
        slips=lambda: {MOMENT_IN_NM: T / torsion, BENDING_MODULUS: 1000 * T / bending},
    )
    return sigma, tau


def required_static_safety(sheet: Sheet) -> Step:
    return sheet.choice(ST_ALLOW, between(1.3, 1.8), default=1.5)


def section_stresses(
    sheet: Sheet, section: Section, cut: internal.Cut, conventions: Conventions
) -> Stresses:
    larger = [section.widest, section.segment.d]
    d = sheet.formula(DIAMETER, section.d, slips=lambda: {LARGER_DIAMETER: larger})
    M, T, force = _section_loads(sheet, cut)
    bending, torsion, area = _section_properties(sheet, section, d, conventions)
    sigma, tau = nominal_stresses(sheet, M, T, bending, torsion)
    sigma_N = sheet.formula(SIGMA_N, force / area if conventions.axial_stress else ZERO, key=True)
    return Stresses(d, sigma, tau, sigma_N)


def _section_loads(sheet: Sheet, cut: internal.Cut) -> tuple[Step, Step, Step]:
    moments = cut[internal.MOMENT]
    planes = list(zip(cut[internal.MX], cut[internal.MY], strict=True))
    M = sheet.formula(
        MOMENT,
        largest(*moments),
        key=True,
        slips=lambda: {
            SMALLER_SIDE: smallest(*moments),
            ONE_PLANE: [abs(moment) for side in planes for moment in side],
            COMPONENTS_ADDED: [abs(Mx) + abs(My) for Mx, My in planes],
        },
    )
    T = sheet.formula(TORQUE, largest(*(abs(torque) for torque in cut[internal.TORQUE])))
    return M, T, sheet.formula(NORMAL, apply(_larger_force, *cut[internal.NORMAL]))


def _larger_force(left: float, right: float) -> float:
    """On a tie, the tensile one."""
    if abs(abs(left) - abs(right)) <= 1e-9 * abs(left):
        return max(left, right)
    return max(left, right, key=abs)


def _section_properties(
    sheet: Sheet, section: Section, d: Step, conventions: Conventions
) -> tuple[Step, Step, Step]:
    bore = section.segment.bore
    a = section.raisers["hole"].sizes["a"] if "hole" in section.raisers else ZERO
    keyway = section.raisers.get("keyway") if conventions.keyway_net else None
    hollowed, slot, loss = 1 - (bore / d) ** 4, ZERO, ZERO
    if keyway is not None:
        count, b, t1 = (keyway.sizes[key] for key in ("count", "b", "t1"))
        slot = count * b * t1
        loss = slot * (d - t1) ** 2 / (2 * d)

    def modulus(term: Term, rounded: bool) -> Quantity:
        """Before the keyway is deducted."""
        if term is W:
            solid, hole = bending_modulus(d, rounded), 1 - 1.54 * a / d
        else:
            solid, hole = torsion_modulus(d, rounded), 1 - a / d
        return solid * hollowed * hole

    def write(term: Term) -> Step:
        rounded = conventions.rounded_moduli

        def either_way(slipped: Callable[[Quantity], Quantity], of: Term = term) -> list[Quantity]:
            return [slipped(modulus(of, rounded)), slipped(modulus(of, not rounded))]

        def slips() -> dict[Slip, list[Quantity]]:
            growth = (section.widest / d) ** 3
            found = {
                KEYWAY_LEFT_IN: either_way(lambda gross: gross),
                LARGER_DIAMETER: either_way(lambda gross: (gross - loss) * growth),
            }
            if term is WK and keyway is not None:
                found[KEYWAY_DEDUCTED_TWICE] = either_way(lambda gross: 2 * (gross - loss), of=W)
            return found

        return sheet.formula(
            term,
            modulus(term, rounded) - loss,
            key=True,
            slips=slips,
            routes={OTHER_MODULI: lambda: modulus(term, not rounded) - loss},
        )

    properties = (
        write(W),
        write(WK),
        sheet.formula(AREA, PI * (d**2 - bore**2) / 4 - a * (d - bore) - slot),
    )
    for step in properties:
        if step.value <= 0:
            sheet.refuse(step.term.key, _("The raisers leave nothing of this section."))
    return properties


def equivalent_stress(sheet: Sheet, stresses: Stresses) -> Step:
    normal = stresses.sigma + abs(stresses.sigma_N)
    return sheet.formula(SIGMA_EQ, sqrt(normal**2 + 3 * stresses.tau**2))


def check_static(
    sheet: Sheet, stresses: Stresses, material: Material, overload: Quantity, required: Step
) -> None:
    sigma_eq = equivalent_stress(sheet, stresses)
    peak = sheet.formula(
        SIGMA_PEAK, overload * sigma_eq, slips=lambda: {OVERLOAD_FORGOTTEN: sigma_eq}
    )
    if peak.value < NO_STRESS:
        sheet.check(STATIC, Number(True))
        return
    safety = sheet.formula(
        ST,
        material.sigma_y / peak,
        key=True,
        slips=lambda: {
            OVERLOAD_FORGOTTEN: material.sigma_y * overload / peak,
            ULTIMATE_FOR_YIELD: material.sigma_u / peak,
        },
    )
    sheet.check(STATIC, safety >= required, key=True)
