"""The method of GOST 25.504-82: size and surface by formulas, and safety capped by yield."""

from collections.abc import Callable
from dataclasses import replace

from calc.i18n import Label, _
from calc.sheet import (
    Quantity,
    Sheet,
    Slip,
    Step,
    Term,
    between,
    largest,
    lg,
    ln,
    smallest,
)
from calc.sheet.sources import formula_of, recalled, table_of
from calc.sheet.tables import FATIGUE_MANUAL, SHAFT_MANUAL

from .. import tables
from ..concentration import (
    Cells,
    Concentration,
    Notch,
    RaiserRatio,
    by_radius,
    by_strength,
    fit_ratio,
    governing_raiser,
    raiser_ratio,
)
from ..fatigue import S_ALLOW, SAFETY, Cycle, against_fatigue, safety_slips
from ..material import PSI_SIGMA, PSI_TAU, Lookup, Material
from ..model import Finish
from ..reduction import (
    KD_SIZE,
    KF,
    NotchedSection,
    Reduction,
    hardening_by_size,
    no_hardening,
    total_factors,
)
from ..static import NO_STRESS
from ..stress_kinds import Stress, for_both

NAME = "gost-25504"
TITLE: Label = _("GOST 25.504")
BOOK: Label = FATIGUE_MANUAL
COUNTS_HARDENING = True
NEEDS_STEP_AT_FILLET = False

GOST_SIZE_UP_TO = 150

SIZE_FACTOR = Term("size_factor", "", _("Formula of the size factor"))
BY_FATIGUE = for_both("S_%(x)s_fatigue", "S_{%(x)sR}", _("Safety factor against fatigue"))
BY_YIELD = for_both("S_%(x)s_yield", _("S_{%(x)sy}"), _("Safety factor against yield"))

LN_FOR_LG = Slip("ln-for-lg", _("The natural logarithm is used in place of the decimal one."))
RA_FOR_RZ = Slip("ra-for-rz", _("Ra is used in place of Rz."))

Logarithm = Callable[[Quantity], Quantity]


def conventions(sheet: Sheet) -> dict[str, bool]:
    formulas = {"log": _("logarithmic"), "winmachine": _("power law, as in WinMachine")}
    return {"winmachine_size": sheet.convention(SIZE_FACTOR, formulas).value == "winmachine"}


def sensitivities(lookup: Lookup, sigma_u: Step) -> tuple[Step, Step]:
    """ψσ and ψτ, from the strength alone."""
    return (
        lookup(PSI_SIGMA, 0.02 + 0.0002 * sigma_u, None),
        lookup(PSI_TAU, 0.01 + 0.0001 * sigma_u, None),
    )


def required_safety(sheet: Sheet) -> Step:
    return sheet.choice(S_ALLOW, between(1.3, 3), default=1.5, key=True)


def reduction_factors(sheet: Sheet, section: NotchedSection) -> dict[Stress, Reduction]:
    """KD = (K/Kd + 1/KF − 1)/Kv. Its factors follow below, in the order in which they are found."""
    d, sigma_u, on = section.d, section.material.sigma_u, section.sheets(sheet)
    Kd = {x: _size_factor(on[x], x, section) for x in Stress}
    raisers = {x: concentration(on[x], x, section.notches, d, sigma_u, Kd[x]) for x in Stress}
    surface = _surface_factors(sheet, sigma_u, section.finish)
    Kv = _hardening_factor(sheet, section.finish.hardening, d, raisers[Stress.BENDING])
    return total_factors(on, raisers, surface, Kv)


def _size_factor(sheet: Sheet, x: Stress, section: NotchedSection) -> Step:
    d, key = section.d, not section.has_only_a_fit
    if section.winmachine_size:  # its exponents are illegible in the manual, and were recalled
        nu = 0.211 - 0.000143 * smallest(section.material.sigma_u, 1300)
        exponent = -(2 * nu) if x is Stress.BENDING else -(3 * nu)
        sheet = sheet.citing(recalled(formula_of(SHAFT_MANUAL, "4.2")))
        return sheet.lookup(KD_SIZE[x], smallest(1, 0.5 * (1 + (d / 7.5) ** exponent)), key=key)
    if d.value > GOST_SIZE_UP_TO:
        return sheet.lookup(KD_SIZE[x], 0.8)

    def formula(log: Logarithm) -> Quantity:
        return smallest(1, 1 - 0.154 * log(d / 7.5))

    return sheet.lookup(KD_SIZE[x], formula(lg), key=key, slips=lambda: {LN_FOR_LG: formula(ln)})


def concentration(
    sheet: Sheet, x: Stress, notches: list[Notch], d: Quantity, sigma_u: Step, Kd: Step
) -> Concentration:
    """Each raiser has its ratio K/Kd, and the largest governs. That of a fit is read directly."""

    def ratio(notch: Notch) -> RaiserRatio:
        if notch.type != "fit":
            return raiser_ratio(sheet, x, notch, _factor(x, notch, sigma_u), Kd)
        # This manual has the fits of class I alone.
        source = table_of(BOOK, "6") if notch.variant == "I" else table_of(SHAFT_MANUAL, "3.7")
        return fit_ratio(sheet.citing(source), x, notch, d, sigma_u, Kd)

    return governing_raiser(sheet, x, {notch.type: ratio(notch) for notch in notches}, Kd)


def _factor(x: Stress, notch: Notch, sigma_u: Step) -> Cells:
    if notch.type in ("fillet", "groove"):
        return by_radius(x, notch, sigma_u)
    if notch.type == "thread" or notch.variant == "involute":  # the manual has no table of its own
        return by_strength(x, notch, sigma_u)
    if notch.type == "keyway":  # whatever the cutter
        notch = replace(notch, variant="any")
    return by_strength(x, notch, sigma_u, tables.RAISERS_GOST, table_of(BOOK, "3–5"))


def _surface_factors(sheet: Sheet, sigma_u: Step, finish: Finish) -> dict[Stress, Step]:
    def formula(log: Logarithm, roughness: Quantity) -> Quantity:
        return smallest(1, 1 - 0.22 * log(largest(roughness, 1)) * (log(sigma_u / 20) - 1))

    bending = sheet.lookup(
        KF[Stress.BENDING],
        formula(lg, finish.Rz),
        key=True,
        slips=lambda: {LN_FOR_LG: formula(ln, finish.Rz), RA_FOR_RZ: formula(lg, finish.Ra)},
    )
    torsion = sheet.lookup(KF[Stress.TORSION], 0.575 * bending + 0.425)
    return {Stress.BENDING: bending, Stress.TORSION: torsion}


def _hardening_factor(sheet: Sheet, hardening: str, d: Quantity, bending: Concentration) -> Step:
    if hardening == "none":
        return no_hardening(sheet)
    return hardening_by_size(sheet, hardening, d, bending)


def safety_factor(
    sheet: Sheet, x: Stress, material: Material, cycle: Cycle, reduction: Reduction
) -> Step | None:
    """Sσ is the smaller of σ₋₁/(KD·σa + ψ·σm) and σy/(σa + σm), and Sτ likewise.

    Together S = Sσ·Sτ/√(Sσ² + Sτ²).
    """
    fatigue = against_fatigue(sheet, BY_FATIGUE[x], x, material, cycle, reduction, key=False)
    strength = material.sigma_y if x is Stress.BENDING else material.tau_y
    peak = cycle.amplitude + cycle.mean
    by_yield = [sheet.formula(BY_YIELD[x], strength / peak)] if peak.value >= NO_STRESS else []
    factors = by_yield if fatigue is None else [fatigue, *by_yield]
    if not factors:
        return None

    def slips() -> dict[Slip, list[Quantity]]:
        return {
            slip: results + [smallest(result, *by_yield) for result in results]
            for slip, results in safety_slips(x, material, cycle, reduction).items()
        }

    return sheet.formula(SAFETY[x], smallest(*factors), key=True, slips=slips)
