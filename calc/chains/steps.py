"""Two kinds of step that several stages of the chain's design write."""

import math

from calc.i18n import _
from calc.sheet import Quantity, Sheet, Step, Table, Term, apply, between
from calc.sheet.expression import Operand
from calc.sheet.rounding import WholeNumbers
from calc.sheet.steps import Limits


def choose_count(
    sheet: Sheet,
    term: Term,
    default: Quantity,
    limits: Limits,
    least: Operand = 1,
    most: float = math.inf,
) -> Step:
    pin = sheet.pins_here.get(term.key)
    if isinstance(pin, float) and not pin.is_integer():
        sheet.refuse(term.key, _("This must be a whole number."))
    return sheet.choice(term, apply(WholeNumbers, least, most), default, key=True, limits=limits)


def read_cells(
    sheet: Sheet, term: Term, table: Table, cells: Quantity, bounds: tuple[float, float]
) -> Step:
    """A reading that a case may pin only within `bounds`."""
    # A reading takes any pin, so a lookup on a throwaway sheet does the refusing.
    sheet.scratch(heeding=()).lookup(term, bounds[0], limits=between(*bounds))
    return sheet.reading(term, table, cells, key=True)
