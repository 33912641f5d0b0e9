"""Steel teeth under the peak load."""

from contextlib import suppress
from dataclasses import replace

from calc.i18n import _
from calc.sheet import Quantity, Sheet, Step, between, smallest, total
from calc.sheet.units import MPA

from . import loading
from .basis import Basis
from .materials import Steel, hardness_in
from .members import MEMBERS, Steps, each, terms
from .tables import ENDURANCE, MATERIALS, PEAK_LIMITS

PEAK_SAFETY = 1.75

STRENGTHS = {
    "sigma_T_MPa": terms("sigma_T", _("σ_{y#}"), _("Yield strength"), MPA),
    "sigma_B_MPa": terms("sigma_B", _("σ_{u#}"), _("Ultimate strength"), MPA),
}
CONTACT_ALLOWED = terms("sigma_HP_peak", "[σ_{H# max}]", loading.PEAK_CONTACT_ALLOWED.name, MPA)
LARGEST_LIFE_FACTOR = terms("K_FL_max", "K_{FL# max}", _("Largest life factor for bending"))
FREQUENCY = terms(
    "k_peak",
    "k_{st#}",
    _("Factor of the frequency of peaks"),
    note=_("That of the table for rare peaks, and 1 for about a thousand."),
    ask=False,
)


def check_peaks(sheet: Sheet, basis: Basis, sigma_H: Step | None, sigma_F: Steps) -> list[Step]:
    """Returns the peak stresses. An open pair has no `sigma_H`."""
    overload, materials = basis.task.loading.overload, basis.materials
    if overload is None:
        return []
    sheet, peaks = sheet.citing(PEAK_LIMITS.in_book(sheet.book).source), []
    if sigma_H is not None:
        members = each(lambda i: _allow_contact(sheet, materials.steels[i], i))
        allowed = sheet.formula(loading.PEAK_CONTACT_ALLOWED, smallest(*members))
        peaks.append(loading.check_peak_contact(sheet, overload, sigma_H, allowed))
    limits = each(lambda i: _allow_bending(sheet, materials.steels[i], i, materials.sigma_F0[i]))
    bending = {i: (sigma_F[i], limits[i]) for i in MEMBERS}
    return peaks + loading.check_peak_bending(sheet, overload, bending)


def _strength(sheet: Sheet, steel: Steel, i: int, column: str) -> Step:
    term = replace(STRENGTHS[column][i], source=MATERIALS.in_book(sheet.book).source)
    with suppress(KeyError):  # contact may have needed it already
        return sheet.step(term.key)
    if MATERIALS.row(id=steel.material.value)[column] is None:
        if not sheet.settles(term.key):
            sheet.refuse(term.key, _("The table of steels lacks this strength. Pin it."))
        return sheet.lookup(term, 1)
    return sheet.lookup(term, MATERIALS.cell_at(column, "id", steel.material), table=MATERIALS)


def _shares(sheet: Sheet, steel: Steel, i: int, **shares: float) -> list[Quantity]:
    """Of the strengths in these columns of the table of steels."""
    return [share * _strength(sheet, steel, i, name) for name, share in shares.items() if share]


def _allow_contact(sheet: Sheet, steel: Steel, i: int) -> Step:
    row = PEAK_LIMITS.row(treatment=steel.treatment.value)
    parts = _shares(sheet, steel, i, sigma_T_MPa=row["H_per_sigma_T"])
    if row["H_per_HRC"]:
        parts.append(row["H_per_HRC"] * hardness_in("HRC", sheet, steel, i))
    limit = smallest(total(parts), *filter(None, [row["H_max_MPa"]]))
    return sheet.formula(CONTACT_ALLOWED[i], limit, key=True, table=PEAK_LIMITS)


def _allow_bending(sheet: Sheet, steel: Steel, i: int, sigma_F0: Step) -> Step:
    row = PEAK_LIMITS.row(treatment=steel.treatment.value)
    parts = _shares(
        sheet, steel, i, sigma_T_MPa=row["F_per_sigma_T"], sigma_B_MPa=row["F_per_sigma_B"]
    )
    if rare := row["k_peak"]:
        most = sheet.citing(ENDURANCE.in_book(sheet.book).source).lookup(
            LARGEST_LIFE_FACTOR[i], steel.cell("K_FL_max"), table=ENDURANCE
        )
        k = sheet.choice(FREQUENCY[i], between(min(1, rare), rare), rare, table=PEAK_LIMITS)
        parts.append(sigma_F0 * most * k / PEAK_SAFETY)
    return sheet.formula(loading.PEAK_BENDING_ALLOWED[i], total(parts), key=True, table=PEAK_LIMITS)
