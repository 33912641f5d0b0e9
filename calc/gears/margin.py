"""A contact stress against its allowable, for gears and worm wheels alike."""

from calc.i18n import _
from calc.sheet import Route, Sheet, Step, Term, between
from calc.sheet.units import MPA, PERCENT

MOST_UNDERLOAD = 10

CONTACT_STRESS = Term("sigma_H", "σ_{H}", _("Contact stress"), MPA)
MARGIN = Term(
    "contact_margin",
    "Δσ_{H}",
    _("Underload in contact; overload if negative"),
    PERCENT,
    signed=True,
)
OVERLOAD = Term(
    "overload_allow", "[Δσ_{H}]", _("Allowable overload"), PERCENT, may_be_zero=True, ask=False
)
CONTACT_CHECK = Term(
    "contact",
    "",
    _("Contact strength of the teeth"),
    remedy=_("Widen the wheel, take the next size of the pair, or take harder steels."),
)
UNDERLOAD_CHECK = Term(
    "underload",
    "",
    _("The underload is small (advisory)"),
    remedy=_("The pair is larger than it need be: narrow the wheel, or take a smaller size."),
)

BY_THE_MARGIN = Route("by-the-margin")


def check_margin(
    sheet: Sheet,
    sigma_H: Step,
    allowed: Step,
    usual_overload: float = 0,
    terms: tuple[Term, Term, Term] = (OVERLOAD, CONTACT_CHECK, UNDERLOAD_CHECK),
) -> None:
    overload_term, contact_term, underload_term = terms
    margin = sheet.formula(MARGIN, 100 * (allowed - sigma_H) / allowed)
    overload = sheet.choice(overload_term, between(0, 5), usual_overload)
    limit = allowed * (1 + overload / 100) if overload.value else allowed
    # A student may conclude from the stresses or from their margin, even a wrong one.
    contact = sheet.check(contact_term, sigma_H <= limit, key=True)
    contact.add_route(BY_THE_MARGIN, margin >= -overload)
    sheet.check(underload_term, margin <= MOST_UNDERLOAD)
