"""The simplified method of the drive manual: coarse tables, and no finish or hardening."""

from calc.i18n import Label, _
from calc.sheet import Number, Quantity, Reading, Sheet, Step, apply, between
from calc.sheet.sources import recalled, table_of
from calc.sheet.tables import DRIVE_MANUAL, PRACTICE, beyond_table

from .. import tables
from ..concentration import (
    Cells,
    Concentration,
    Notch,
    by_radius,
    by_strength,
    governing_raiser,
    raiser_ratio,
    strength_band,
)
from ..fatigue import S_ALLOW, SAFETY, Cycle, against_fatigue
from ..material import PSI_SIGMA, PSI_TAU, Lookup, Material
from ..reduction import KF, NotchedSection, Reduction, no_hardening, size_from_table, total_factors
from ..stress_kinds import Stress

NAME = "simplified"
TITLE: Label = _("simplified")
BOOK: Label = DRIVE_MANUAL
COUNTS_HARDENING = False
NEEDS_STEP_AT_FILLET = False


def conventions(sheet: Sheet) -> dict[str, bool]:
    return {}


def sensitivities(lookup: Lookup, sigma_u: Step) -> tuple[Step, Step]:
    """ψσ and ψτ, the same for every steel."""
    return lookup(PSI_SIGMA, Number(0.0), None), lookup(PSI_TAU, Number(0.05), None)


def required_safety(sheet: Sheet) -> Step:
    return sheet.choice(S_ALLOW, between(1.5, 2.5), default=2.5, key=True)


def reduction_factors(sheet: Sheet, section: NotchedSection) -> dict[Stress, Reduction]:
    """KD = K/Kd, since the factors of the surface and of hardening are both 1."""
    d, sigma_u, on = section.d, section.material.sigma_u, section.sheets(sheet)
    Kd = {x: _size_factor(on[x], x, section) for x in Stress}
    raisers = {x: concentration(on[x], x, section.notches, d, sigma_u, Kd[x]) for x in Stress}
    surface = {x: sheet.lookup(KF[x], 1.0) for x in Stress}
    return total_factors(on, raisers, surface, no_hardening(sheet))


def _size_factor(sheet: Sheet, x: Stress, section: NotchedSection) -> Step:
    """The manual's table ends at 50 mm. The rows above that continue it from memory."""
    table = tables.SIZE_SIMPLIFIED
    is_added = table.up_to("d_upto_mm", section.d.value)["source"] == "added"
    source = recalled(PRACTICE) if is_added else table_of(BOOK, "32")
    return size_from_table(sheet.citing(source), x, section, table, _size_band, key=True)


def _size_band(column: str, d: float) -> Reading:
    rows = tables.SIZE_SIMPLIFIED.rows
    low, high = rows[0]["d_over_mm"], rows[-1]["d_upto_mm"]
    row = next((row for row in rows if d <= row["d_upto_mm"]), rows[-1])
    return Reading.cell(row[column], *([] if low < d <= high else [beyond_table(d, low, high)]))


def concentration(
    sheet: Sheet, x: Stress, notches: list[Notch], d: Quantity, sigma_u: Step, Kd: Step
) -> Concentration:
    """Each raiser has its ratio K/Kd, and the largest governs. A fit too has a K of its own."""
    ratios = {n.type: raiser_ratio(sheet, x, n, _factor(x, n, sigma_u), Kd) for n in notches}
    return governing_raiser(sheet, x, ratios, Kd)


def _factor(x: Stress, notch: Notch, sigma_u: Step) -> Cells:
    """The manual has no grooves, splines or holes, so those come from the other manuals."""
    if notch.type == "groove":
        return by_radius(x, notch, sigma_u)
    if notch.type in ("splines", "hole"):
        return by_strength(x, notch, sigma_u)
    table, column = tables.RAISERS_SIMPLIFIED.where(raiser=notch.type), f"K_{x}"

    def by_band(strength: float, r_d: float | None = None) -> Reading:
        rows = table.where(strength_band=strength_band(strength))
        return rows.read(column) if r_d is None else rows.read(column, r_over_d=r_d)

    cells = apply(by_band, sigma_u, *([] if notch.r_d is None else [notch.r_d]))
    return Cells(table, cells, table_of(BOOK, "31"))


def safety_factor(
    sheet: Sheet, x: Stress, material: Material, cycle: Cycle, reduction: Reduction
) -> Step | None:
    """Sσ = σ₋₁/(KD·σa + ψ·σm), and Sτ likewise. Together S = Sσ·Sτ/√(Sσ² + Sτ²)."""
    return against_fatigue(sheet, SAFETY[x], x, material, cycle, reduction, key=True)
