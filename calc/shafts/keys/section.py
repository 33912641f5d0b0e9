"""The section of a key, by the diameter of its seat."""

from dataclasses import dataclass
from functools import partial

from calc.i18n import Label, _
from calc.sheet import Quantity, Slip, Table, apply
from calc.sheet.expression import is_nan
from calc.sheet.in_force import book_in_force
from calc.sheet.tables import Row

from .tables import CONICAL_ENDS, PARALLEL, WOODRUFF

NEXT_ROW = Slip(
    "next-row", _("A size on the limit of a range belongs to the row that ends with it.")
)
CYLINDER_TABLE = Slip("cylinder-table", _("A cone has a table of its own for the key."))
NO_KEY = {
    PARALLEL: _("A parallel key needs a diameter over 6 and up to 200 mm."),
    WOODRUFF: _("A Woodruff key needs a diameter over 10 and up to 38 mm: take a parallel key."),
    CONICAL_ENDS: _("A conical end needs a diameter from its table, 20 to 90 mm."),
}
NO_WOODRUFF_ON_A_CONE = _("A conical end takes only a parallel key.")
# Enough to cross the limit of a row, and far less than any row's width.
JUST_OVER = 1e-3


def row_of(table: Table, d: float) -> Row:
    return table.row(d_mm=d) if table is CONICAL_ENDS else table.within("d_over_mm", "d_to_mm", d)


@dataclass(frozen=True)
class KeySection:
    table: Table
    d: Quantity

    @classmethod
    def of(cls, d: Quantity, *, conical: bool, woodruff: bool) -> "KeySection":
        return cls(CONICAL_ENDS if conical else WOODRUFF if woodruff else PARALLEL, d)

    @property
    def exists(self) -> bool:
        return not is_nan(self.cell("b_mm").value)

    @property
    def refusal(self) -> Label:
        """For one that does not exist. Our own words name the ends of our own table."""
        if self.table.in_book(book_in_force()) is self.table:
            return NO_KEY[self.table]
        return _("The book’s table has no key for this diameter.")

    def cell(self, column: str) -> Quantity:
        return apply(partial(_cell, self.table, column), self.d)

    def slips(self, column: str) -> dict[Slip, Quantity]:
        if self.table is CONICAL_ENDS:
            return {CYLINDER_TABLE: apply(partial(_cell, PARALLEL, column), self.d)}
        return {NEXT_ROW: apply(partial(_cell, self.table, column), self.d + JUST_OVER)}


def _cell(table: Table, column: str, d: float) -> float:
    return float(row_of(table, d)[column])
