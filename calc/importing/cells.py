"""What the readers of workbooks and documents share: from their cells to a page."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from itertools import product

from .archive import too_vast
from .rows import DATE, MOST_COLUMNS, Page, Row, collect

MOST_SHEETS = 100
MOST_CELLS = 1_500_000  # with the empty ones before a far cell, and those that are merged

_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_AROUND_DIGITS = re.compile(r'((?:"[^"]*"|\\.)*)(General|[#0][-#0,./\\ ]*?)((?:"[^"]*"|\\.| )*)')


class Budget:
    """The cells that one file may still cost."""

    def __init__(self) -> None:
        self.left = MOST_CELLS

    def spend(self, cells: int) -> None:
        self.left -= cells
        if self.left < 0:
            raise too_vast()


@dataclass
class Cells:
    """One sheet as it is read. Rows count from 1, and columns from 0."""

    title: str
    budget: Budget
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[range, range]] = field(default_factory=list)  # rows, and columns
    _texts: dict[int, list[str]] = field(default_factory=dict)
    _struck: dict[int, set[int]] = field(default_factory=dict)

    def add(self, number: int, texts: list[str], struck: Collection[int] = ()) -> None:
        self.budget.spend(len(texts) + 1)
        if any(texts):
            self._texts[number] = texts
            self._struck[number] = set(struck)

    def page(self) -> Page:
        rows = [
            replace(
                row,
                is_hidden=row.number in self.hidden_rows,
                struck=frozenset(self._struck[row.number] & row.filled.keys()),
            )
            for row in self._unmerged(collect(self._texts.items()))
        ]
        return Page(rows, self.title, hidden_columns=frozenset(self.hidden_columns))

    def _unmerged(self, rows: list[Row]) -> Iterator[Row]:
        """A merged value stands in each of its cells, unless it is a title, alone in its row."""
        width = min(Page(rows).width, MOST_COLUMNS)
        cells = {row.number: [row[column] for column in range(width)] for row in rows}
        titles = {row.number for row in rows if len(row.filled) == 1}
        for numbers, columns in self.merged:
            top, left = numbers.start, columns.start
            if top not in cells or top in titles or left >= width:
                continue
            numbers, columns = numbers[: rows[-1].number - top + 1], columns[: width - left]
            self.budget.spend(len(numbers) * len(columns))
            for number, column in product(numbers, columns):
                if number in cells:
                    cells[number][column] = cells[top][left]
        return (Row(number, tuple(row)) for number, row in cells.items() if any(row))


def require_few_sheets(sheets: Iterable[object]) -> None:
    if len(list(sheets)) > MOST_SHEETS:
        raise too_vast()


def shown(value: object, number_format: str = "") -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date | time | timedelta):
        return f"{DATE} {value}"
    if not isinstance(value, int | float):
        return str(value)
    text = f"{value:.15g}"
    # A format may add the zeros of an ID, or a unit. It never takes figures away here.
    parts = _AROUND_DIGITS.fullmatch(re.sub(r"\[[^]]*\]", "", number_format).split(";")[0])
    if parts is None:
        return text
    before, mask, after = (_LITERAL.sub(r"\1\2", part) for part in parts.groups())
    if text.isdecimal() and re.fullmatch(r"0[-0/ ]*", mask) and len(text) <= mask.count("0"):
        digits = iter(text.zfill(mask.count("0")))
        text = "".join(next(digits) if sign == "0" else sign for sign in mask)
    return before + text + after
