"""Static strength of the barrel, the neck and the drive end, and fatigue of the neck.

The roll carries the whole rolling force, and half of the difference of the strip's tensions.
"""

from dataclasses import dataclass

from calc.i18n import _
from calc.shafts import fatigue, static
from calc.shafts.concentration import MULTIPLIED_BY_SIZE, K
from calc.shafts.reduction import KD, KD_SIZE
from calc.shafts.stress_kinds import Stress
from calc.sheet import (
    POSITIVE,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    between,
    cbrt,
    hypot,
    largest,
    sqrt,
)
from calc.sheet.limits import at_least, at_most
from calc.sheet.slips import COMPONENTS_ADDED
from calc.sheet.tables import PRACTICE
from calc.sheet.units import MM, NM, N

from .inputs import Roll, Steel

STATIC = Stage(
    "static",
    _("Static strength"),
    _("Check the barrel, the neck and the drive end against their ultimate strength."),
)
FATIGUE = Stage(
    "fatigue",
    _("Fatigue"),
    _("Check the fillet between the neck and the barrel, and find the neck that would suffice."),
)
BARREL, NECK, END = _("Barrel"), _("Neck"), _("Drive end")

N_ALLOW = Term("n_allow", "[n]", _("Required safety factor against rupture"), ask=False)
FROM_FORCE = Term("M_F", "M_{F}", _("Bending moment from the rolling force"), NM)
FROM_TENSION = Term("M_tension", "M_{Q}", _("Bending moment from the tension"), NM)
MOMENT = Term("M", "M", _("Resultant bending moment"), NM)
REACTION = Term("R", "R", _("Reaction of a support"), N)
ARM = Term("arm", "l", _("Arm from the reaction to the fillet"), MM, exact=True, ask=False)
TORSION_FACTOR = Term("torsion_factor", "k_{τ}", _("Factor on the torsional stress"))
SAFETY = Term("n", "n_{#}", _("Safety factor against rupture"))
NECK_BY_STATIC = Term("d_neck_static", _("d_{n st}"), _("Neck that static strength needs"), MM)
NECK_BY_FATIGUE = Term("d_neck_fatigue", _("d_{n fat}"), _("Neck that fatigue needs"), MM)
LEAST_NECK = Term("d_neck_min", _("d_{n min}"), _("Least diameter of the neck"), MM)

HALF_THE_SPAN = Slip("half-the-span", _("The formula F·l/8 is used, with half of the span for l."))
WRONG_SPREAD = Slip(
    "wrong-spread",
    _("The force is spread over the strip's width: neither at a point nor over the span."),
)
WHOLE_TENSION = Slip(
    "whole-tension", _("Each of the two rolls takes half of the difference of the tensions.")
)
POWER_OF_TEN = Slip(
    "power-of-ten",
    _("The units of the moment are mixed: with the modulus in mm³ it must be in N·mm."),
)
WHOLE_FORCE = Slip("whole-force", _("Each support takes half of the rolling force."))
ARM_HALVED = Slip("arm-halved", _("The arm is halved once too often."))
NOT_THREE = Slip(
    "not-three", _("By the fourth theory the square of the shear stress is taken three times.")
)


@dataclass(frozen=True)
class Strength:
    barrel_moment: Step
    barrel_stress: Step
    arm: Step
    neck_moment: Step
    neck_stress: Step
    summary: list[Step]


def _with_mixed_units(stress: Step) -> Step:
    right = stress.expression
    stress.add_slips(lambda: {POWER_OF_TEN: [right * 10.0**n for n in (-6, -2, -1, 1, 2, 3)]})
    return stress


def _bending_stress(sheet: Sheet, M: Step, W: Step) -> Step:
    return _with_mixed_units(static.bending_stress(sheet, M, W))


def _torsional_stress(sheet: Sheet, torque: Quantity, Wk: Step) -> Step:
    def slips() -> dict[Slip, Quantity]:
        return {static.MOMENT_IN_NM: torque / Wk, static.BENDING_MODULUS: 2000 * torque / Wk}

    return _with_mixed_units(sheet.formula(static.TAU, 1000 * torque / Wk, key=True, slips=slips))


def check_strength(sheet: Sheet, roll: Roll, steel: Steel) -> Strength:
    sheet = sheet.during(STATIC)
    rounded = sheet.convention(static.MODULI, static.MODULI_OPTIONS).value == "rounded"
    required = sheet.choice(N_ALLOW, POSITIVE, 5.0, limits=lambda: at_least(1.5) | at_most(10))

    def check(sheet: Sheet, factor: Quantity) -> Step:
        safety = sheet.formula(SAFETY, factor, key=True)
        sheet.check(static.STATIC, safety >= required, key=True)
        return safety

    barrel = sheet.scope("barrel", _("bar"), BARREL)
    barrel_moment = _barrel_moment(barrel, roll)
    W = static.plain_modulus(barrel, static.W, roll.D, rounded)
    barrel_stress = _bending_stress(barrel, barrel_moment, W)
    n_barrel = check(barrel, steel.sigma_u / barrel_stress)

    neck = sheet.scope("neck", _("neck"), NECK)
    R = sheet.under(NECK).formula(
        REACTION, hypot(roll.F / 2, roll.tension / 4), key=True, slips=lambda: {WHOLE_FORCE: roll.F}
    )
    arm = neck.strict().choice(ARM, between(0, roll.c, open_below=True), default=roll.c)
    moment = R * arm / 1000
    neck_moment = neck.formula(
        MOMENT, moment, key=True, slips=lambda: {WHOLE_FORCE: 2 * moment, ARM_HALVED: moment / 2}
    )
    W = static.plain_modulus(neck, static.W, roll.d_neck, rounded)
    Wk = static.plain_modulus(neck, static.WK, roll.d_neck, rounded, half=W)
    sigma = _bending_stress(neck, neck_moment, W)
    torsion_factor = neck.choice(TORSION_FACTOR, between(1, 2.5), default=1.0)
    tau = _torsional_stress(neck, torsion_factor * roll.T, Wk)
    equivalent = neck.formula(
        static.SIGMA_EQ,
        sqrt(sigma**2 + 3 * tau**2),
        key=True,
        slips=lambda: {NOT_THREE: [hypot(sigma, tau), hypot(sigma, 2 * tau)]},
    )
    n_neck = check(neck, steel.sigma_u / equivalent)

    end = sheet.scope("end", _("end"), END)
    end_stress = _torsional_stress(end, roll.T, _end_modulus(end, roll, rounded))
    n_end = check(end, steel.tau_u / end_stress)

    sheet = sheet.during(FATIGUE)
    S_allow = sheet.choice(fatigue.S_ALLOW, between(2, 3), default=2.0, key=True)
    S = _neck_fatigue(neck.during(FATIGUE), steel, sigma, tau, S_allow)
    sheet = sheet.under(_("The neck that would suffice")).citing(PRACTICE)
    needed = (
        sheet.formula(NECK_BY_STATIC, roll.d_neck * cbrt(required / n_neck), key=True),
        sheet.formula(NECK_BY_FATIGUE, roll.d_neck * cbrt(S_allow / S), key=True),
    )
    summary = [n_barrel, n_neck, n_end, S, sheet.formula(LEAST_NECK, largest(*needed), key=True)]
    return Strength(barrel_moment, barrel_stress, arm, neck_moment, sigma, summary)


def _barrel_moment(sheet: Sheet, roll: Roll) -> Step:
    F, a, arm = roll.F, roll.a, roll.a - roll.b / 2
    vertical = sheet.formula(
        FROM_FORCE,
        F * arm / 4000,
        key=True,
        slips=lambda: {HALF_THE_SPAN: F * a / 16000, WRONG_SPREAD: [F * a / 4000, F * a / 8000]},
    )
    horizontal = sheet.formula(
        FROM_TENSION,
        roll.tension * arm / 8000,
        key=True,
        slips=lambda: {WHOLE_TENSION: roll.tension * arm / 4000},
    )
    return sheet.formula(
        MOMENT,
        hypot(vertical, horizontal),
        key=True,
        slips=lambda: {COMPONENTS_ADDED: vertical + horizontal},
    )


def _end_modulus(sheet: Sheet, roll: Roll, rounded: bool) -> Step:
    """The keyway is half as deep as the key is high."""
    if roll.key is None:
        return static.plain_modulus(sheet, static.WK, roll.d_end, rounded)
    (b, h), d = roll.key, roll.d_end
    loss = b * h * (2 * d - h) ** 2 / (16 * d)
    return sheet.formula(
        static.WK,
        static.torsion_modulus(d, rounded) - loss,
        key=True,
        slips=lambda: {
            static.KEYWAY_LEFT_IN: [static.torsion_modulus(d, way) for way in (True, False)]
        },
        routes={static.OTHER_MODULI: lambda: static.torsion_modulus(d, not rounded) - loss},
    )


def _neck_fatigue(sheet: Sheet, steel: Steel, sigma: Step, tau: Step, required: Step) -> Step:
    def safety(x: Stress, stress: Step, limit: Step, ultimate: Step) -> Step:
        factor = sheet.choice(K[x], between(1, 3), default=1.4)
        size = sheet.choice(KD_SIZE[x], between(0.5, 1), default=0.6)
        total = sheet.formula(
            KD[x], factor / size, key=True, slips=lambda: {MULTIPLIED_BY_SIZE: factor * size}
        )
        psi = steel.psi_tau if x is Stress.TORSION else None
        effective = total * stress if psi is None else (total + psi) * stress / 2
        return sheet.formula(
            fatigue.SAFETY[x],
            limit / effective,
            key=True,
            slips=lambda: {fatigue.STATIC_STRENGTH: ultimate / effective},
        )

    bending = safety(Stress.BENDING, sigma, steel.sigma_end, steel.sigma_u)
    S = fatigue.combine_safety(
        sheet, [bending, safety(Stress.TORSION, tau, steel.tau_end, steel.tau_u)]
    )
    assert S is not None
    sheet.check(fatigue.FATIGUE, S >= required, key=True)
    return S
