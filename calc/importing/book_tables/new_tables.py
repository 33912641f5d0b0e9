"""A table of a book's own, from a list of rows or from a two-way grid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from calc.books.reading import LONGEST_SYMBOL, LONGEST_TEXT, MOST_COLUMNS, MOST_ROWS
from calc.i18n import Label, _
from calc.importing.files import read_page
from calc.importing.rows import Refused, Row, damage_of, left_out, tidy
from calc.importing.unseen import read_all_the_same
from calc.sheet import Book, CaseError
from calc.sheet.book_tables import IN_STEPS
from calc.sheet.given import checked_number

from .changes import has_table, stored
from .grids import (
    UP_TO_IN_A_HEADING,
    filled_down,
    first_tick,
    is_a_gap,
    number_in,
    rejoined,
    tick_in,
)
from .reading import Typed, in_cell, letter_of


@dataclass
class Found:
    """A column of the new table."""

    name: str
    cells: list[Typed]
    is_a_result: bool = False
    key: str = ""
    values: list[Any] = field(default_factory=list)

    @property
    def is_read_in_steps(self) -> bool:
        return IN_STEPS in self.key

    @property
    def examples(self) -> str:
        return "; ".join(list(dict.fromkeys(cell.text for cell in self.cells if cell.text))[:3])


@dataclass
class NewTable:
    is_a_grid: bool
    columns: list[Found]
    title: str = ""  # if one stands above it
    problems: list[Label] = field(default_factory=list)
    notes: list[Label] = field(default_factory=list)

    @property
    def sample_rows(self) -> list[dict[str, Any]]:
        """For a preview, in which a column may still lack its name."""
        keys: list[str] = []
        for number, column in enumerate(self.columns, 1):
            is_usable = column.name and column.key not in keys
            keys.append(column.key if is_usable else f"({number}){column.key}"[:LONGEST_SYMBOL])
        return self._rows(keys)

    def named_rows(self) -> list[dict[str, Any]]:
        """Raises Refused."""
        keys = [column.key for column in self.columns]
        if len(set(keys)) < len(keys) or not all(column.name for column in self.columns):
            raise Refused(_("Give each column a name of its own."))
        return self._rows(keys)

    def _rows(self, keys: Sequence[str]) -> list[dict[str, Any]]:
        lines = zip(*(column.values for column in self.columns), strict=True)
        return [dict(zip(keys, map(stored, line), strict=True)) for line in lines]


def unused_name(book: Book) -> str:
    return next(name for number in count(1) if not has_table(book, name := f"table-{number}"))


def read_new_table(
    content: bytes, sheet: str = "", is_a_grid: bool | None = None, names: Sequence[str] = ()
) -> NewTable:
    """Raises Refused. `names` take the place of the headings that the file has, or lacks."""
    page = read_page(content, lambda text: False, sheet)
    rows = page.rows
    if page.width == 1 or (page.separator == "," and len({len(row.cells) for row in rows}) > 1):
        rows = _split_at_spaces(rejoined(rows)) or rows
    is_wide = any(len(row.filled) > 1 for row in rows)
    start = next((i for i, row in enumerate(rows) if len(row.filled) > 1 or min(row.filled)), 0)
    body = [row for row in rows[start:] if not is_wide or not _is_a_remark(row)]
    remarks = [row for row in rows[start:] if is_wide and _is_a_remark(row)]
    if len(body) < 2:
        raise Refused(_("There are no rows under the headings."))
    top = _top_of_a_grid(body)
    table = _grid(body, top or 0) if is_a_grid or (is_a_grid is None and top is not None) else None
    table = table or _listed(body)
    table.title = rows[0][0][:LONGEST_TEXT] if start else ""
    table.notes += [*page.notes, *read_all_the_same(body, page.hidden_columns)]
    table.notes += map(left_out, remarks)
    for column, name in zip(table.columns, names, strict=False):
        column.name = tidy(name) or column.name
    _fill(table)
    return table


def _is_a_remark(row: Row) -> bool:
    return all(map(is_a_gap, row.cells)) or (list(row.filled) == [0] and tick_in(row[0]) is None)


def _split_at_spaces(rows: Sequence[Row]) -> list[Row] | None:
    """As text comes that was copied from a PDF."""
    cut = [Row(row.number, tuple(row[0].split())) for row in rows]
    return cut if len({len(row.cells) for row in cut}) == 1 else None


def _top_of_a_grid(rows: Sequence[Row]) -> int | None:
    """Which row holds the numbers along the top. It may stand under the name of what they are."""
    if first_tick(rows[0]):
        return 0
    side = first_tick(rows[1]) if len(rows) > 2 else None
    is_under = side and all(rows[1][i] in ("", rows[0][i]) for i in range(side))
    is_spanned = side and len(set(filter(None, rows[0].cells[side:]))) <= 1
    return 1 if is_under and is_spanned else None


def _listed(rows: Sequence[Row]) -> NewTable:
    header, *body = rows
    if all(number_in(text) is not None for text in header.filled.values()):
        header, body = Row(0, ()), list(rows)
    used = sorted({index for row in body for index in row.filled})
    body = filled_down(body, used[-1])
    columns = [
        Found(header[i], [Typed(row[i], row.number, letter_of(i)) for row in body], i == used[-1])
        for i in used
    ]
    return NewTable(False, columns)


def _grid(rows: Sequence[Row], top: int) -> NewTable:
    first, ticks, body = rows[0], rows[top], rows[top + 1 :]
    side = first_tick(ticks) or 1
    names = [first[index] or ticks[index] for index in range(side)]
    names[-1], _slash, across = (part.strip() for part in names[-1].partition("\\"))
    cells = [
        (row, index)
        for row in filled_down(body, side)
        for index, text in row.filled.items()
        if index >= side and not is_a_gap(text)
    ]
    columns = [
        Found(name, [Typed(row[i], row.number, letter_of(i)) for row, _index in cells])
        for i, name in enumerate(names)
        if any(row[i] for row, _index in cells)
    ]
    tops = [Typed(ticks[i], ticks.number, letter_of(i)) for _row, i in cells]
    values = [Typed(row[i], row.number, letter_of(i)) for row, i in cells]
    across = across or (first[side] if top else "")
    return NewTable(True, [*columns, Found(across, tops), Found("", values, is_a_result=True)])


def _fill(table: NewTable) -> None:
    columns = table.columns
    if not columns[0].cells:
        raise Refused(_("There are no rows under the headings."))
    if len(columns) > MOST_COLUMNS:
        raise Refused(_("A table may have at most %(limit)s columns.") % {"limit": MOST_COLUMNS})
    if len(columns[0].cells) > MOST_ROWS:
        raise Refused(_("A table may have at most %(limit)s rows.") % {"limit": MOST_ROWS})
    for column in columns:
        _read_column(column, table)
    if not any(isinstance(cell, float) for column in columns for cell in column.values):
        table.problems.append(_("The table holds no numbers. Separate its cells by tabs or by ;."))
    if not table.problems:
        _refuse_repeats(table)


def _read_column(column: Found, table: NewTable) -> None:
    texts = [cell.text for cell in column.cells if not is_a_gap(cell.text)]
    has_limits = not column.is_a_result and all(tick_in(text) is not None for text in texts)
    read = tick_in if has_limits else number_in
    is_numeric = 2 * sum(read(text) is not None for text in texts) >= len(texts)
    name, says_so = UP_TO_IN_A_HEADING.subn("", column.name.removesuffix(IN_STEPS))
    in_steps = says_so or column.name.endswith(IN_STEPS) or None in map(number_in, texts)
    if has_limits and in_steps:
        column.key = name[: LONGEST_SYMBOL - len(IN_STEPS)].strip() + IN_STEPS
    else:
        column.key = column.name[:LONGEST_SYMBOL].strip()
    for cell in column.cells:
        value = None if is_a_gap(cell.text) else read(cell.text) if is_numeric else cell.text
        if problem := _fault_of(cell.text, value, column):
            table.problems.append(in_cell(cell.row, cell.letter, column.name, problem))
        elif isinstance(value, float) and re.fullmatch(r"[1-9]\d{0,2}[.,]000", cell.text):
            doubt = _("This is read as %(value)s, and not as thousands.") % {"value": value}
            table.notes.append(in_cell(cell.row, cell.letter, column.name, doubt))
        column.values.append("" if value is None and not is_numeric else value)


def _fault_of(text: str, value: Any, column: Found) -> Label | None:
    if damage := damage_of(text):
        return damage
    if value is None and not is_a_gap(text):
        return _("Write one number, such as 12.5, 12,5 or 1.25e3.")
    if isinstance(value, str) and len(value) > LONGEST_TEXT:
        return _("This must be text of at most %(most)s characters.") % {"most": LONGEST_TEXT}
    try:
        if isinstance(value, float) and stored(value) != "inf":
            checked_number(column.key, value)
    except CaseError as error:
        return error.message
    return None


def _refuse_repeats(table: NewTable) -> None:
    """No rule could read a table in which two rows differ only in their last cell."""
    telling = table.columns[:-1] or table.columns
    seen: dict[tuple[Any, ...], Typed] = {}
    places = zip(*(column.values for column in telling), strict=True)
    for place, cell in zip(places, table.columns[-1].cells, strict=True):
        if (earlier := seen.setdefault(place, cell)) is not cell:
            twice = _("Row %(number)s is the same row of the table. Keep one of them.")
            problem = twice % {"number": earlier.row}
            table.problems.append(in_cell(cell.row, cell.letter, "", problem))
