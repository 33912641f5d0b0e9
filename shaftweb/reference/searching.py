"""Finding the rows of a reference table by a size or a designation."""

import math
import re
from dataclasses import dataclass, replace

from calc.marking.reading import Unreadable, clean, read_number
from calc.sheet import Table, units
from calc.sheet.grids import cell_text, grids_of
from calc.sheet.tables import RESTORED, UNVERIFIED, Grid, Row

# The columns of a range have the same name but for these words, as in d_over_mm and d_to_mm.
_LOWER_WORDS = {"to": ("over", "from"), "upto": ("over", "from"), "max": ("min",)}
_SIZE_AND_FIELD = re.compile(r"([\d.,]+) ?([a-z]+\d+)|([a-z]+\d+) ([\d.,]+)", re.IGNORECASE)


@dataclass(frozen=True)
class _Range:
    table: Table
    lower: str | None  # without it, a row begins where the one before it ends
    upper: str

    @property
    def is_argument(self) -> bool:
        """Whether the table is read by it. A least and a greatest value are results."""
        return "max" not in self.upper.split("_")

    def holds(self, row: Row, number: float) -> bool:
        if self.lower is None:
            limits = (limit for limit in self.table.column(self.upper) if number <= limit)
            return bool(row[self.upper] == min(limits, default=math.nan))
        low, high = row[self.lower], row[self.upper]
        if low is None or high is None:
            return False
        return bool(low < number <= high or (number == low and "over" not in self.lower.split("_")))


def _ranges(table: Table) -> list[_Range]:
    ranges, columns = [], table.rows[0].keys()
    for upper, heading in table.headings.items():
        words = upper.split("_")
        lowers = (
            "_".join([*words[:place], other, *words[place + 1 :]])
            for place, word in enumerate(words)
            for other in _LOWER_WORDS.get(word, ())
        )
        lower = next((name for name in lowers if name in columns), None)
        is_limit = "up to" in getattr(heading, "message", "")
        has_words = any(isinstance(table.rows[0][end], str) for end in (lower or upper, upper))
        if (lower or is_limit) and not has_words:
            ranges.append(_Range(table, lower, upper))
    return ranges


def is_read_by_range(table: Table) -> bool:
    return any(one.is_argument for one in _ranges(table))


def search(table: Table, query: str) -> list[Grid]:
    """A size with its field, such as 45k6, finds the rows that have both."""
    query = clean(query).lstrip("Øø⌀∅ ")
    if table.split_by and (both := _SIZE_AND_FIELD.fullmatch(query)):
        size, field = both[1] or both[4], both[2] or both[3]
        return [grid for grid in _found(table, size) if _is_titled(grid, field)]
    return _found(table, query)


def _found(table: Table, query: str) -> list[Grid]:
    ranges = _ranges(table)
    arguments = [one for one in ranges if one.is_argument]
    try:
        number = read_number(query, units.MM)
    except Unreadable:
        number = math.nan
    if arguments and number >= 0:
        # Not the rows whose other cells happen to be this number: they are for other sizes.
        return grids_of(table, lambda row: any(one.holds(row, number) for one in arguments))

    def has_it(row: Row) -> bool:
        cells = (_plain(cell_text(table, row, column)) for column in table.headings)
        return _plain(query) in cells or any(one.holds(row, number) for one in ranges)

    if ranges and number >= 0:
        return grids_of(table, has_it)
    return [grid for grid in (_matching(grid, query) for grid in grids_of(table)) if grid.rows]


def _matching(grid: Grid, query: str) -> Grid:
    """The rows with a cell that is just this, or all of them if the title ends with it."""
    if _is_titled(grid, query):
        return grid
    return replace(grid, rows=[row for row in grid.rows if _plain(query) in map(_plain, row)])


def _is_titled(grid: Grid, name: str) -> bool:
    return _plain(grid.title).endswith(f":{_plain(name)}")


def _plain(text: object) -> str:
    return clean(str(text)).rstrip(RESTORED + UNVERIFIED).replace(",", ".").replace(" ", "")
