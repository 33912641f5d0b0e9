"""The number of V-belts, in whichever way the required one was found."""

import math

from calc.i18n import _
from calc.sheet import Number, Quantity, Sheet, Slip, Step, Term, ceil
from calc.sheet.expression import is_number
from calc.sheet.limits import at_least, within_reason
from calc.sheet.rounding import WholeNumbers
from calc.sheet.searching import worth_trying
from calc.sheet.tables import next_up

from . import traction

MOST_BELTS = 8
ANY_COUNT = WholeNumbers(1, math.inf)

BELTS_NEEDED = Term("z_calc", "z′", _("Required number of belts"))
BELTS = Term("z", "z", _("Number of belts"), exact=True, note=_("The required number, rounded up."))
ONE_TO_SPARE = _("There may be one belt to spare, but no more.")
COUNT_CHECK = Term(
    "count",
    "",
    _("There are not too many belts"),
    remedy=_("Take larger pulleys or a larger section."),
)

ONE_BELT = Slip("one-belt", _("This is for one belt. The whole set is asked for."))


def refuse_a_broken_pin(sheet: Sheet, term: Term) -> None:
    pin = sheet.pins_here.get(term.key)
    if is_number(pin) and not ANY_COUNT.allows(pin):
        sheet.refuse(term.key, _("The number of belts must be whole, and at least 1."))


def count_belts(sheet: Sheet, needed: Step) -> Step:
    refuse_a_broken_pin(sheet, BELTS)
    z = sheet.choice(
        BELTS,
        Number(ANY_COUNT),
        usual_count(sheet, needed),
        key=True,
        slips=lambda: {traction.ROUNDED_DOWN: ceil(needed) - 1},
        limits=lambda: at_least(needed) | within_reason(ceil(needed) + 1, ONE_TO_SPARE),
    )
    sheet.check(traction.TRACTION_CHECK, z >= needed, key=True)
    sheet.check(COUNT_CHECK, z <= MOST_BELTS, key=True)
    return z


def usual_count(sheet: Sheet, needed: Step) -> Quantity:
    """Rounded up, also where a book allows only some numbers."""
    enough = ceil(needed)
    if sheet.method_of(BELTS.key) is None:
        return enough
    decided = sheet.scratch(heeding=()).choice(BELTS, Number(ANY_COUNT), enough)
    allowed = worth_trying(decided, [enough.value])
    if enough.value in allowed or enough.value > max(allowed):
        return enough
    return Number(next_up(allowed, enough.value))
