"""A file's rows as cells of a table that the book already has."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from string import ascii_uppercase

from calc.i18n import Label, _, in_every_language
from calc.importing.files import WhichSheet, read_page
from calc.importing.rows import Page, Refused, Row, in_row, left_out, quoted
from calc.importing.unseen import read_all_the_same
from calc.sheet import Table
from calc.sheet.book_tables import IN_STEPS
from calc.sheet.symbols import markup_text

from .columns import Column, Spellings, columns_of, split_unit
from .grids import UP_TO_IN_A_HEADING, filled_down, first_tick, is_a_gap, limit_in, rejoined

ROWS_SEARCHED = 30  # for the headings
LONGEST_HEADING = 150


@dataclass(frozen=True)
class Typed:
    """A cell's text, and where it stands."""

    text: str
    row: int
    letter: str = ""  # of a spreadsheet's column
    factor: float = 1  # the size of its heading's unit


@dataclass(frozen=True)
class Line:
    """One row of the table, as it was typed. `cells` go by the keys of its columns."""

    number: int
    cells: Mapping[str, Typed]


@dataclass
class Lines:
    lines: list[Line] = field(default_factory=list)
    notes: list[Label] = field(default_factory=list)


def letter_of(column: int) -> str:
    before, last = divmod(column, len(ascii_uppercase))
    return (letter_of(before - 1) if before else "") + ascii_uppercase[last]


def in_cell(row: int, letter: str, heading: str, problem: Label) -> Label:
    column = f"{letter} ({heading})" if letter and heading else letter or quoted(heading)
    place = _("Row %(row)s, column %(column)s: %(problem)s")
    return place % {"row": row, "column": column, "problem": problem}


class _Headings:
    def __init__(self, table: Table) -> None:
        self.columns = {column.key: column for column in columns_of(table)}
        self.own = Spellings({key: one.spellings() for key, one in self.columns.items()})
        self.other = Spellings({key: one.other_spellings() for key, one in self.columns.items()})

    def fitting(self, text: str) -> list[tuple[Column, float | None]]:
        """Each with the size of the heading's unit, which is None if that is of another kind."""
        if not text or len(text) > LONGEST_HEADING:
            return []
        if keys := self.own.fitting(markup_text(text)):
            return [(self.columns[key], 1) for key in keys]
        if not any(map(str.isalpha, text)):
            return []
        name, unit = split_unit(text)
        keys = self.other.fitting(text) or self.own.fitting(_as_limit(text))
        if keys or not unit:
            return [(self.columns[key], 1) for key in keys]
        columns = (self.columns[key] for key in self.own.fitting(name) or self.other.fitting(name))
        found = [(column, column.unit.factor(unit)) for column in columns]
        return [one for one in found if one[1]] or found

    def has(self, text: str) -> bool:
        return bool(self.fitting(text))

    def in_row(self, row: Row) -> dict[int, list[tuple[Column, float | None]]]:
        return {i: found for i, text in row.filled.items() if (found := self.fitting(text))}


def _as_limit(name: str) -> str:
    """The key that a heading such as “v up to” gets in a book's own table."""
    return UP_TO_IN_A_HEADING.sub("", name) + IN_STEPS


_headings_of = lru_cache(maxsize=256)(_Headings)


def read_lines(
    table: Table, content: bytes, sheet: str = "", others: Iterable[Table] = ()
) -> Lines:
    """Raises Refused. `others` are the tables whose files might be sent by mistake."""
    headings = _headings_of(table)
    try:
        page = read_page(content, headings.has, sheet)
    except WhichSheet as refusal:
        first = read_page(content, headings.has, refusal.titles[0])
        _refuse_another_table(table, first.rows[:1], others)
        raise
    lines = _lines_of(table, page, others)
    lines.notes[:0] = [*page.notes, *read_all_the_same(page.rows, page.hidden_columns)]
    return lines


def _lines_of(table: Table, page: Page, others: Iterable[Table]) -> Lines:
    headings = _headings_of(table)
    if len(headings.columns) == 1 and page.separator == ",":
        whole = rejoined(page.rows)  # the commas of “d, mm” and of 12,5 part no cells
        page = Page(whole) if any(headings.has(row[0]) for row in whole[:3]) else page
    candidates = _with_corners(page.rows[:ROWS_SEARCHED])
    header = max(candidates, key=lambda row: len(_keys_in(headings.in_row(row))))
    above = [row for row in page.rows if row.number < header.number]
    _refuse_another_table(table, [*above, header][:3], others)
    if not headings.in_row(header):
        return _bare_series(table, page)
    body = [row for row in page.rows if row.number > header.number]
    if body and first_tick(header) is None and _holds_ticks(body[0], header, headings):
        side = first_tick(body[0]) or 0
        header = Row(body[0].number, (*header.cells[:side], *body[0].cells[side:]))
        body = body[1:]
    if body and (with_units := _with_units(header, body[0], headings)):
        header, body = with_units, body[1:]
    reader = _Reader(table, header)
    lines = reader.grid(body) if reader.side else reader.listed(body)
    if not lines.lines:
        raise Refused(_("There are no rows under the headings."))
    return lines


def _with_corners(rows: Sequence[Row]) -> Iterator[Row]:
    """The corner of a grid may name both its side and its top, as “grade \\ v” does."""
    for row in rows:
        if any("\\" in cell for cell in row.cells):
            yield Row(row.number, tuple(cell.partition("\\")[0].strip() for cell in row.cells))
        yield row


def _keys_in(found: Mapping[int, list[tuple[Column, float | None]]]) -> set[str]:
    return {column.key for fitting in found.values() for column, _factor in fitting}


def _holds_ticks(row: Row, header: Row, headings: _Headings) -> bool:
    """A grid's numbers may stand under the name of what they measure."""
    side = first_tick(row)
    if side is None or any(row[i] not in ("", header[i]) for i in range(side)):
        return False
    return len(_keys_in({i: f for i, f in headings.in_row(header).items() if i >= side})) <= 1


def _with_units(header: Row, row: Row, headings: _Headings) -> Row | None:
    """Catalogues print the units in a row of their own."""
    found = headings.in_row(header)
    units = {
        index: text.strip("()[]")
        for index, text in row.filled.items()
        if index in found and not is_a_gap(text) and text != header[index]
    }
    if not units or not all(found[i][0][0].unit.factor(unit) for i, unit in units.items()):
        return None
    names = {i: f"{found[i][0][0].key}, {unit}" for i, unit in units.items()}
    return Row(header.number, tuple(names.get(i, cell) for i, cell in enumerate(header.cells)))


def _titles(table: Table) -> set[str]:
    return {markup_text(title).casefold() for title in in_every_language(table.title)}


def _refuse_another_table(table: Table, rows: Sequence[Row], others: Iterable[Table]) -> None:
    """Some tables have the same columns, and only the title tells their files apart."""
    alone = (row[0] for row in rows if len(row.filled) == 1)
    texts = {text.casefold() for text in alone if not _headings_of(table).has(text)}
    if not texts or texts & _titles(table):
        return
    for other in others:
        if texts & _titles(other):
            message = _("This file holds another table: %(title)s.")
            raise Refused(message % {"title": quoted(markup_text(other.title))})


def _bare_series(table: Table, page: Page) -> Lines:
    """A series of sizes needs no heading, and may be printed in lines."""
    column, *others = columns_of(table)
    has_words = any(re.search(r"[^\W\deE]", cell) for row in page.rows for cell in row.cells)
    if others or has_words or (page.separator == "," and page.width > 1):
        raise _no_headings(table)
    return Lines(
        [
            Line(row.number, {column.key: Typed(text, row.number, letter_of(index))})
            for row in page.rows
            for index, text in row.filled.items()
        ]
    )


def _no_headings(table: Table) -> Refused:
    message = _("No row holds the headings of this table. They are: %(headings)s.")
    return Refused(message % {"headings": titles_of(columns_of(table))})


def titles_of(columns: Iterable[Column]) -> str:
    return ", ".join(str(quoted(column.title)) for column in columns)


class _Reader:
    def __init__(self, table: Table, header: Row) -> None:
        self.table, self.header = table, header
        found = _headings_of(table).in_row(header)
        side = first_tick(header)
        self.side = side if side and max(found, default=0) < side else None
        self.places: dict[int, tuple[Column, float]] = {}
        problems = []
        for index, ((column, factor), *rivals) in found.items():
            problem = None
            if rivals:
                problem = _("This heading fits several columns: %(headings)s.") % {
                    "headings": titles_of([column, *(rival for rival, _factor in rivals)])
                }
            elif factor is None:
                problem = _("Write this heading as %(heading)s, and its values to match.") % {
                    "heading": quoted(column.title)
                }
            elif column in dict(self.places.values()):
                problem = _("This column is given twice.")
            if problem:
                problems.append(in_cell(header.number, letter_of(index), header[index], problem))
            self.places[index] = column, factor or 1
        if problems:
            raise Refused(*problems)
        given = dict(self.places.values())
        self.absent = [column for column in columns_of(table) if column not in given]

    def cells(self, row: Row) -> dict[str, Typed]:
        return {
            column.key: Typed(row[index], row.number, letter_of(index), factor)
            for index, (column, factor) in self.places.items()
        }

    def listed(self, body: Sequence[Row]) -> Lines:
        header, result = self.header, Lines()
        unknown = [index for index in header.filled if index not in self.places]
        has_values = any(not column.identifies for column, _factor in self.places.values())
        if unknown and not has_values and any(not one.identifies for one in self.absent):
            raise _no_headings(self.table)
        for index in unknown:
            note = _("The table has no such column, so it is left out.")
            result.notes.append(in_cell(header.number, letter_of(index), header[index], note))
        for row in body:
            if stray := [index for index in row.filled if not header[index]]:
                problem = _("This cell has no heading. In a CSV, a comma may have split a number.")
                raise Refused(in_cell(row.number, letter_of(stray[0]), "", problem))
            if row.filled == header.filled:
                continue  # repeated on each printed page
            if any(row[index] for index in self.places):
                result.lines.append(Line(row.number, self.cells(row)))
            else:
                result.notes.append(left_out(row))
        return result

    def grid(self, body: Sequence[Row]) -> Lines:
        """The two columns that have no heading are the top row and the cells."""
        header, side = self.header, self.side or 0
        if len(self.absent) != 2:
            message = _("A grid leaves unclear which columns are meant. Give a list of rows.")
            raise Refused(in_row(header.number, message), *_no_headings(self.table).problems)
        across, value = self.absent
        result = Lines()
        for row in filled_down(body, side):
            for index, text in row.filled.items():
                if index >= side and not is_a_gap(text):
                    letter = letter_of(index)
                    cells = {
                        across.key: Typed(header[index], header.number, letter),
                        value.key: Typed(text, row.number, letter),
                    }
                    result.lines.append(Line(row.number, self.cells(row) | cells))
        return result


def plain_text(column: Column, text: str) -> str:
    """A column that is read in steps also takes “up to 5” and “over 10”."""
    with suppress(TypeError):
        if IN_STEPS in column.key and column.is_numeric:
            return f"{limit_in(text):.15g}"
    return text
