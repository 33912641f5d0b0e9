"""The wheel's teeth under a short peak load. The manual has no such check."""

from calc.books.titles import DUNAEV_LELIKOV
from calc.gears import loading
from calc.sheet import Quantity, Sheet, Step
from calc.sheet.sources import recalled

from .materials import GROUP, SIGMA_B, SIGMA_T
from .search import Found
from .tables import CAST_IRON, TIN_BRONZE

CONTACT_ALLOWED, BENDING_ALLOWED = loading.PEAK_CONTACT_ALLOWED, loading.PEAK_BENDING_ALLOWED[1]


def check_peak(
    sheet: Sheet, found: Found, overload: Quantity, sigma_H: Step, sigma_F: Step
) -> None:
    sheet, group = sheet.citing(recalled(DUNAEV_LELIKOV)), found[GROUP].value
    if group == CAST_IRON:
        contact, bending = 1.65 * found[SIGMA_B], 0.75 * found[SIGMA_B]
    else:
        contact, bending = (4 if group == TIN_BRONZE else 2) * found[SIGMA_T], 0.8 * found[SIGMA_T]
    allowed = sheet.formula(CONTACT_ALLOWED, contact, key=True)
    loading.check_peak_contact(sheet, overload, sigma_H, allowed)
    allowed = sheet.formula(BENDING_ALLOWED, bending, key=True)
    loading.check_peak_bending(sheet, overload, {1: (sigma_F, allowed)})
