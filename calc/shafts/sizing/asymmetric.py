"""Part II: the same shaft under an asymmetric cycle, by the Serensen-Kinasoshvili diagram."""

from dataclasses import dataclass

from calc.i18n import _
from calc.sheet import Quantity, Sheet, Slip, Stage, Step, Term, between, smallest
from calc.sheet.units import MPA

from ..fatigue import FATIGUE, combine_safety
from ..material import Material

STAGE = Stage(
    "asymmetric",
    _("Asymmetric cycle"),
    _(
        "The largest normal stress is raised, and the smallest stays. Draw the diagram of limit "
        "amplitudes."
    ),
)

SIGMA_MAX = Term("sigma_max", "σ_{max}", _("Largest stress of the cycle"), MPA)
SIGMA_MIN = Term("sigma_min", "σ_{min}", _("Smallest stress of the cycle"), MPA, signed=True)
RATIO = Term("R", "R", _("Stress ratio"), signed=True)
AMPLITUDE = Term("sigma_a", "σ_{a}", _("Stress amplitude"), MPA)
MEAN = Term("sigma_m", "σ_{m}", _("Mean stress"), MPA)
EFFECTIVE = Term("sigma_aD", "σ_{aD}", _("Amplitude with the reduction factor"), MPA)
SIGMA_0 = Term("sigma_0", "σ_{0}", _("Endurance limit of the pulsating cycle"), MPA)
PSI = Term("psi_sigma", "ψ", _("Slope of the diagram"))
B_M = Term("B_m", "σ_{mB}", _("Point B: mean stress"), MPA)
B_A = Term("B_a", "σ_{aB}", _("Point B: amplitude"), MPA)
S_AB = Term("S_AB", "S_{AB}", _("Safety factor to the line AB"))
S_BD = Term("S_BD", "S_{BD}", _("Safety factor to the line BD"))
S_SIGMA = Term(
    "S_sigma",
    "S_{σ}",
    _("Safety factor in bending"),
    tolerance=0.03,
    note=_("It is ON/OM on the diagram. A measured value may be 3 per cent off."),
)
N_M = Term("N_m", "σ_{mN}", _("Point N: mean stress"), MPA)
N_A = Term("N_a", "σ_{aN}", _("Point N: amplitude"), MPA)
BY_YIELD = Term("S_sigma_yield", _("S_{σy}"), _("Safety factor against yield"))

MINIMUM_RAISED = Slip(
    "minimum-raised", _("Only the largest stress is raised; the smallest stays as it was.")
)
WITHOUT_REDUCTION = Slip(
    "without-reduction", _("The working point is plotted without the reduction factor.")
)
C_MISPLACED = Slip(
    "c-misplaced", _("Point C has half of the pulsating limit as each of its coordinates.")
)


@dataclass(frozen=True)
class AsymmetricCycle:
    sigma_0: Step
    amplitude: Step
    mean: Step
    effective: Step
    S: Step


def check_asymmetric(
    sheet: Sheet,
    factor: Quantity,
    sigma: Step,
    material: Material,
    KD: Step,
    S_tau: Step | None,
    required: Step,
) -> AsymmetricCycle:
    sheet = sheet.strict().during(STAGE).scope("II", "II")
    limit, sigma_y = material.sigma_end, material.sigma_y
    high = sheet.formula(SIGMA_MAX, factor * sigma, key=True)
    low = sheet.formula(SIGMA_MIN, -sigma, slips=lambda: {MINIMUM_RAISED: -high})
    sheet.formula(RATIO, low / high, key=True)
    amplitude = sheet.formula(
        AMPLITUDE, (high - low) / 2, key=True, slips=lambda: {MINIMUM_RAISED: high}
    )
    mean = sheet.formula(
        MEAN, (high + low) / 2, key=True, slips=lambda: {MINIMUM_RAISED: (high - high) / 2}
    )
    effective = sheet.formula(EFFECTIVE, KD * amplitude, key=True)

    sigma_0 = sheet.choice(
        SIGMA_0, between(limit, 2 * limit, open_below=True), default=1.5 * limit, key=True
    )
    misplaced = (limit - sigma_0) / sigma_0
    psi = sheet.formula(
        PSI, (2 * limit - sigma_0) / sigma_0, slips=lambda: {C_MISPLACED: misplaced}
    )
    corner_mean = sheet.formula(B_M, (sigma_y - limit) / (1 - psi))
    sheet.formula(B_A, sigma_y - corner_mean)

    def to_lines(amplitude: Quantity, slope: Quantity) -> tuple[Quantity, Quantity]:
        return limit / (amplitude + slope * mean), sigma_y / (amplitude + mean)

    to_AB, to_BD = to_lines(effective, psi)
    unreduced, off_C = to_lines(amplitude, psi), to_lines(effective, misplaced)
    S_ab = sheet.formula(
        S_AB, to_AB, slips=lambda: {WITHOUT_REDUCTION: unreduced[0], C_MISPLACED: off_C[0]}
    )
    S_bd = sheet.formula(S_BD, to_BD, slips=lambda: {WITHOUT_REDUCTION: unreduced[1]})
    S_sigma = sheet.formula(
        S_SIGMA,
        smallest(S_ab, S_bd),
        key=True,
        slips=lambda: {
            WITHOUT_REDUCTION: smallest(*unreduced),
            C_MISPLACED: smallest(*off_C),
        },
    )
    sheet.formula(N_M, S_sigma * mean)
    sheet.formula(N_A, S_sigma * effective)
    sheet.formula(BY_YIELD, sigma_y / high)
    S = combine_safety(sheet, [S_sigma] if S_tau is None else [S_sigma, S_tau])
    assert S is not None
    sheet.check(FATIGUE, S >= required, key=True)
    return AsymmetricCycle(sigma_0, amplitude, mean, effective, S)
