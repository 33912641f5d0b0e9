"""Safety against fatigue. Bending is fully reversed, since the shaft turns; life is unlimited."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from calc.i18n import _
from calc.sheet import (
    ZERO,
    Number,
    Quantity,
    Sheet,
    Slip,
    Step,
    Term,
    apply,
    hypot,
    largest,
    smallest,
)
from calc.sheet.units import MPA

from .material import Material
from .model import Section
from .reduction import Reduction
from .static import NO_STRESS, Stresses
from .stress_kinds import Stress, for_both
from .ties import with_the_smallest

S_ALLOW = Term("S_allow", "[S]", _("Required safety factor against fatigue"))
AMPLITUDE = for_both("%(x)s_a", "%(x)s_{a}", _("Stress amplitude"), MPA)
MEAN = for_both("%(x)s_m", "%(x)s_{m}", _("Mean stress"), MPA)
SAFETY = for_both("S_%(x)s", "S_{%(x)s}", _("Safety factor"))
S = Term("S", "S_{#}", _("Overall safety factor"))
FATIGUE = Term(
    "fatigue",
    "",
    _("Fatigue strength condition"),
    remedy=_("Take a larger diameter or a milder notch, or harden the surface."),
)
S_MIN = Term("S_min", "S_{min}", _("Smallest safety factor"))
CRITICAL_SECTION = Term(
    "critical_section",
    "",
    _("Critical section"),
    note=_("The one with the smallest overall safety factor."),
)

NOT_HALVED = Slip(
    "not-halved", _("In a pulsating cycle the amplitude is half of the largest stress.")
)
HALVED = Slip("halved", _("In a reversed cycle the amplitude is the whole stress."))
RATIO_FOR_TOTAL = Slip(
    "ratio-for-total",
    _("The bare ratio is used in place of the total factor: surface and hardening are lost."),
)
STATIC_STRENGTH = Slip(
    "static-strength", _("A static strength is used in place of the endurance limit.")
)
BENDING_LIMIT = Slip("bending-limit", _("The endurance limit in bending is used for torsion."))
ROOT_LEFT_OUT = Slip("root-left-out", _("The denominator is the root of the sum of the squares."))
SMALLER_TAKEN = Slip(
    "smaller-taken", _("The smaller factor is taken, but bending and torsion act together.")
)


@dataclass(frozen=True)
class Cycle:
    amplitude: Step
    mean: Step


@dataclass(frozen=True)
class Safety:
    """None where it is unbounded."""

    torsion: Step | None
    overall: Step | None


def stress_cycles(sheet: Sheet, stresses: Stresses, torque_cycle: str) -> dict[Stress, Cycle]:
    bending, torsion, tau = Stress.BENDING, Stress.TORSION, stresses.tau
    sigma_a = sheet.formula(AMPLITUDE[bending], stresses.sigma)
    sigma_m = sheet.formula(MEAN[bending], largest(stresses.sigma_N, 0))
    if torque_cycle == "pulsating":
        tau_a = sheet.formula(AMPLITUDE[torsion], tau / 2, slips=lambda: {NOT_HALVED: tau})
        tau_m = sheet.formula(MEAN[torsion], tau / 2)
    else:
        tau_a = sheet.formula(AMPLITUDE[torsion], tau, slips=lambda: {HALVED: tau / 2})
        tau_m = sheet.formula(MEAN[torsion], ZERO)
    return {bending: Cycle(sigma_a, sigma_m), torsion: Cycle(tau_a, tau_m)}


def check_safety(
    sheet: Sheet, bending: Step | None, torsion: Step | None, required: Step
) -> Safety:
    overall = combine_safety(sheet, [factor for factor in (bending, torsion) if factor is not None])
    sheet.check(FATIGUE, Number(True) if overall is None else overall >= required, key=True)
    return Safety(torsion, overall)


def combine_safety(sheet: Sheet, factors: list[Step]) -> Step | None:
    if len(factors) < 2:
        return sheet.formula(S, factors[0], key=True) if factors else None
    a, b = factors
    return sheet.formula(
        S,
        a * b / hypot(a, b),
        key=True,
        slips=lambda: {ROOT_LEFT_OUT: a * b / (a + b), SMALLER_TAKEN: smallest(a, b)},
    )


def against_fatigue(
    sheet: Sheet,
    term: Term,
    x: Stress,
    material: Material,
    cycle: Cycle,
    reduction: Reduction,
    *,
    key: bool,
) -> Step | None:
    """None where there is no stress, so that the factor is unbounded."""
    stress = _effective_stress(x, material, cycle, reduction.KD)
    if stress.value < NO_STRESS:
        return None
    slips = partial(safety_slips, x, material, cycle, reduction)
    return sheet.formula(term, _endurance_limit(x, material) / stress, key=key, slips=slips)


def safety_slips(
    x: Stress, material: Material, cycle: Cycle, reduction: Reduction
) -> dict[Slip, list[Quantity]]:
    stress = _effective_stress(x, material, cycle, reduction.KD)
    with_bare_ratio = _effective_stress(x, material, cycle, reduction.ratio)
    found = {
        RATIO_FOR_TOTAL: [_endurance_limit(x, material) / with_bare_ratio],
        STATIC_STRENGTH: [material.sigma_u / stress, material.sigma_y / stress],
    }
    if x is Stress.TORSION:
        found[BENDING_LIMIT] = [material.sigma_end / stress]
    return found


def _endurance_limit(x: Stress, material: Material) -> Step:
    return material.sigma_end if x is Stress.BENDING else material.tau_end


def _effective_stress(x: Stress, material: Material, cycle: Cycle, factor: Step) -> Quantity:
    psi = material.psi_sigma if x is Stress.BENDING else material.psi_tau
    return factor * cycle.amplitude + psi * cycle.mean


def find_critical_section(
    sheet: Sheet, sections: Sequence[Section], safety: Mapping[Section, Step]
) -> list[Step]:
    if not safety:
        return []
    least = sheet.formula(S_MIN, smallest(*safety.values()))
    names = {section.name: section.mark for section in sections}
    bounded = [section.name for section in safety]
    weakest = apply(partial(with_the_smallest, bounded), *safety.values())
    return [least, sheet.pick(CRITICAL_SECTION, weakest, names, key=len(safety) > 1)]
