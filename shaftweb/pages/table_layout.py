"""A book's table laid out for a page, with the cells that differ from another marked."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from calc.i18n import Label
from calc.importing.book_tables.changes import CODE, Proposal
from calc.importing.book_tables.columns import Column, columns_of, is_empty, is_same, shown_rows
from calc.sheet import Table
from calc.sheet.numbers import format_exact
from calc.sheet.tables import Row

ABSENT = "—"
MOST_ACROSS = 24


@dataclass(frozen=True)
class Cell:
    text: Label
    mark: str = ""  # "changed" or "new"
    before: Label = ""
    sign: str = ""
    identifies: bool = False


@dataclass(frozen=True)
class Layout:
    headings: Sequence[Label]
    rows: Sequence[Sequence[Cell]]
    across: Label = ""  # what the numbers along the top of a two-way table measure
    result: Label = ""  # what its cells hold, if all hold the same

    @property
    def has_marks(self) -> bool:
        return any(cell.mark for row in self.rows for cell in row)


def _columns(table: Table) -> list[Column]:
    """A steel's code is for programs. Its grade and its treatment tell people which it is."""
    return [one for one in columns_of(table) if one.key != CODE or CODE in table.headings]


def _text(column: Column, value: Any) -> Label:
    if is_empty(value):
        return ABSENT
    if isinstance(value, str):
        return column.text(value) if column.lists_sizes else column.label(value)
    return column.text(value) if abs(value) == float("inf") else format_exact(value)


def _cell(column: Column, row: Row, before: Row | None, *, has_sign: bool = True) -> Cell:
    value, text = row[column.key], _text(column, row[column.key])
    sign = column.table.sign_of(row, column.key) if has_sign and not is_empty(value) else ""
    if before is None:
        return Cell(text, "new", "", sign, column.identifies)
    if is_same(before.get(column.key), value):
        return Cell(text, "", "", sign, column.identifies)
    return Cell(text, "changed", _text(column, before.get(column.key)), sign, column.identifies)


def listed(table: Table, rows: Iterable[Row]) -> Layout:
    columns = _columns(table)
    cells = [[_cell(column, row, row) for column in columns] for row in rows]
    return Layout([column.heading for column in columns], cells)


def proposed(proposal: Proposal) -> Layout:
    """Without the columns that stay as they are, which would push the others off a phone."""
    changed = {key for one in proposal.altered for key in one.changed}
    every = _columns(proposal.table)
    naming = [column for column in every if column.identifies] or every[:2]
    columns = [column for column in every if column in naming or column.key in changed]
    cells = [
        [_cell(column, one.row, one.before, has_sign=False) for column in columns]
        for one in proposal.altered
    ]
    return Layout([column.heading for column in columns], cells)


def dropped(table: Table, original: Table) -> Layout:
    kept = set(map(table.identity_of, table.all_rows))
    return listed(original, (r for r in shown_rows(original) if table.identity_of(r) not in kept))


def compared(table: Table, original: Table | None = None) -> Layout:
    """As a two-way grid, where a textbook would print it so."""
    columns, rows = _columns(table), shown_rows(table)
    known = {table.identity_of(row): row for row in (original or table).all_rows}

    def cell(column: Column, row: Row) -> Cell:
        return _cell(column, row, known.get(table.identity_of(row)))

    if (across := _across(table, is_own=original is None)) is None:
        cells = [[cell(column, row) for column in columns] for row in rows]
        return Layout([column.heading for column in columns], cells)
    side = [column for column in columns if column.identifies and column is not across]
    results = [column for column in columns if not column.identifies]
    ticks = sorted(across.values)
    lines: dict[tuple[Any, ...], dict[float, Row]] = {}
    for row in rows:
        lines.setdefault(tuple(row[column.key] for column in side), {})[row[across.key]] = row
    cells = [
        [
            *([Cell(result.heading, identifies=True)] if results[1:] else []),
            *(_cell(column, first, first) for column in side),
            *(cell(result, line[tick]) if tick in line else Cell(ABSENT) for tick in ticks),
        ]
        for result in results
        for line in lines.values()
        for first in [next(iter(line.values()))]
    ]
    headings = [*(column.heading for column in side), *(_text(across, t) for t in ticks)]
    if results[1:]:
        return Layout(["", *headings], cells, across.heading)
    return Layout(headings, cells, across.heading, results[0].heading)


def _across(table: Table, *, is_own: bool) -> Column | None:
    """The format does not keep the shape of a book's own table, so it is told from its rows."""
    columns, keys = _columns(table), table.key_columns
    is_a_grid = is_own and len(columns) == len(keys) + 1 > 2
    name = table.across or (keys[-1] if is_a_grid else "")
    column = next((one for one in columns if one.key == name and one.identifies), None)
    if column is None or not column.is_numeric or len(keys) == len(columns):
        return None
    is_full = all(row[name] is not None for row in table.all_rows)
    repeats = 1.5 * len(column.values) <= len(table.all_rows)
    return column if is_full and repeats and len(column.values) <= MOST_ACROSS else None
