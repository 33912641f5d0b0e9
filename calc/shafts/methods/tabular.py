"""The tabular method of the shaft manual: every factor is read from a table."""

from dataclasses import replace
from functools import partial

from calc.i18n import Label, _
from calc.sheet import Kind, Quantity, Reading, Sheet, Slip, Step, apply, between
from calc.sheet.expression import EPSILON
from calc.sheet.sources import table_of
from calc.sheet.tables import SHAFT_MANUAL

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
    readings,
    strength_band,
)
from ..fatigue import S_ALLOW, SAFETY, Cycle, against_fatigue
from ..material import PSI_SIGMA, PSI_TAU, Lookup, Material
from ..model import CUTTERS
from ..reduction import (
    KF,
    KV,
    NotchedSection,
    Reduction,
    hardening_by_size,
    no_hardening,
    size_from_table,
    total_factors,
)
from ..stress_kinds import Stress

NAME = "tabular"
TITLE: Label = _("tabular")
BOOK: Label = SHAFT_MANUAL
COUNTS_HARDENING = True
NEEDS_STEP_AT_FILLET = True  # its table of fillets is read by the step's height

POLISHED_RA = 0.2
ROUGHEST_RA = 3.2

OTHER_CUTTER = Slip("other-cutter", _("This is the reading for the other kind of cutter."))


def conventions(sheet: Sheet) -> dict[str, bool]:
    return {}


def sensitivities(lookup: Lookup, sigma_u: Step) -> tuple[Step, Step]:
    """ψσ and ψτ. The table of steels has ψτ for some grades."""
    return (
        lookup(PSI_SIGMA, 0.02 + 0.0002 * sigma_u, None),
        lookup(PSI_TAU, 0.01 + 0.0001 * sigma_u, "psi_tau"),
    )


def required_safety(sheet: Sheet) -> Step:
    return sheet.choice(S_ALLOW, between(1.5, 2.5), default=2.5, key=True)


def reduction_factors(sheet: Sheet, section: NotchedSection) -> dict[Stress, Reduction]:
    """KD = (K/Kd + 1/KF − 1)/Kv. Its factors follow below, in the order in which they are found."""
    d, sigma_u, on = section.d, section.material.sigma_u, section.sheets(sheet)
    Kd = {x: _size_factor(on[x], x, section) for x in Stress}
    raisers = {x: concentration(on[x], x, section.notches, d, sigma_u, Kd[x]) for x in Stress}
    surface = {x: _surface_factor(sheet, x, sigma_u, section.finish.Ra) for x in Stress}
    Kv = _hardening_factor(sheet, section.finish.hardening, d, raisers[Stress.BENDING])
    return total_factors(on, raisers, surface, Kv)


def _size_factor(sheet: Sheet, x: Stress, section: NotchedSection) -> Step:
    return size_from_table(
        sheet.citing(table_of(BOOK, "3.8")),
        x,
        section,
        tables.SIZE_TABULAR,
        lambda column, d: tables.SIZE_TABULAR.read(column, d_mm=d),
        key=not section.has_only_a_fit,
    )


def concentration(
    sheet: Sheet, x: Stress, notches: list[Notch], d: Quantity, sigma_u: Step, Kd: Step
) -> Concentration:
    """Each raiser has its ratio K/Kd, and the largest governs. That of a fit is read directly."""

    def ratio(notch: Notch) -> RaiserRatio:
        if notch.type == "fit":
            return fit_ratio(sheet.citing(table_of(BOOK, "3.7")), x, notch, d, sigma_u, Kd)
        slips = partial(_other_cutter, x, notch, sigma_u) if notch.type == "keyway" else None
        return raiser_ratio(sheet, x, notch, _factor(x, notch, sigma_u), Kd, slips)

    return governing_raiser(sheet, x, {notch.type: ratio(notch) for notch in notches}, Kd)


def _factor(x: Stress, notch: Notch, sigma_u: Step) -> Cells:
    if notch.type == "groove":  # the manual has no table of its own
        return by_radius(x, notch, sigma_u)
    if notch.type != "fillet":
        return by_strength(x, notch, sigma_u)
    assert notch.t_r is not None
    assert notch.r_d is not None
    table = tables.FILLET_TABULAR
    cells = table.cells(f"K_{x}", t_over_r=notch.t_r, r_over_d=notch.r_d, sigma_u_MPa=sigma_u)
    return Cells(table, cells, table_of(BOOK, "3.4"))


def _other_cutter(x: Stress, keyway: Notch, sigma_u: Step) -> dict[Slip, list[Quantity]]:
    other = next(cutter for cutter in CUTTERS if cutter != keyway.variant)
    return {OTHER_CUTTER: readings(_factor(x, replace(keyway, variant=other), sigma_u).reading)}


def _surface_factor(sheet: Sheet, x: Stress, sigma_u: Step, Ra: Quantity) -> Step:
    sheet = sheet.citing(table_of(BOOK, "3.5"))
    if Ra.value <= POLISHED_RA:
        return sheet.lookup(KF[x], 1.0)
    cells = apply(partial(_surface_cells, x), sigma_u, Ra)
    # Between two columns students differ, so we must ask what they took.
    return sheet.reading(KF[x], tables.SURFACE, cells, key=cells.value.low < cells.value.high)


def _surface_cells(x: Stress, sigma_u: float, Ra: float) -> Reading:
    reading = tables.SURFACE.where(strength_band=strength_band(sigma_u)).read(f"KF_{x}", Ra_um=Ra)
    if Ra <= ROUGHEST_RA * (1 + EPSILON) or max(tables.SURFACE.column("Ra_um")) != ROUGHEST_RA:
        return reading
    warning = _("The table ends at Ra 3.2. Its edge is used, which flatters a rougher shaft.")
    return replace(reading, warnings=(warning,))


def _hardening_factor(sheet: Sheet, hardening: str, d: Quantity, bending: Concentration) -> Step:
    """The sharper the raiser that governs bending, the more hardening helps."""
    if hardening == "none":
        return no_hardening(sheet)
    if hardening == "carburizing":  # the manual has no row for it
        return hardening_by_size(sheet, hardening, d, bending)
    table = tables.HARDENING_TABULAR.where(hardening=hardening)

    def by_notch(governs: str, *factors: float) -> Reading:
        K = dict(zip(bending.factors, factors, strict=True)).get(governs, 1.0) + EPSILON
        band = "sharp" if governs == "fit" or K >= 1.8 else "mild" if K >= 1.1 else "smooth"
        (row,) = table.where(notch_band=band).rows
        return Reading(row["Kv_min"], row["Kv_max"], row["Kv_min"])

    cells = apply(by_notch, bending.governs, *bending.factors.values())
    return sheet.citing(table_of(BOOK, "3.6")).reading(KV, table, cells, key=True, kind=Kind.CHOICE)


def safety_factor(
    sheet: Sheet, x: Stress, material: Material, cycle: Cycle, reduction: Reduction
) -> Step | None:
    """Sσ = σ₋₁/(KD·σa + ψ·σm), and Sτ likewise. Together S = Sσ·Sτ/√(Sσ² + Sτ²)."""
    return against_fatigue(sheet, SAFETY[x], x, material, cycle, reduction, key=True)
