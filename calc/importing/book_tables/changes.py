"""What typed rows would change in a book's table, and the book's data with that change."""

import hashlib
import json
import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from calc.books import read_book
from calc.entering.form import whole_if_it_is
from calc.i18n import Label, _
from calc.importing.rows import Refused, in_row, quoted
from calc.marking.reading import Unreadable
from calc.sheet import Book, CaseError, Table
from calc.sheet.book import Lookup
from calc.sheet.book_tables import Identity, TableError, always_filled
from calc.sheet.tables import Row

from .columns import Column, columns_of, is_empty, is_same, shown_rows
from .reading import Line, Lines, in_cell, plain_text, titles_of

FAR = 10  # times beyond all the other cells of its column, a value is probably in another unit
MOST_LISTED = 12
CODE, CYRILLIC_NAME = "id", "name_ru"  # a new row need not give these
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")

Data = dict[str, Any]  # a book's JSON


def has_table(book: Book, name: str) -> bool:
    return name in book.tables or name in Table.known


def every_table(book: Book) -> list[Table]:
    return [book.table(name) for name in dict.fromkeys((*Table.known, *book.tables))]


def underlying(book: Book, name: str) -> Table | None:
    """The table without the book's own change. None if the book itself has made it."""
    if book.base is not None and name in book.base.tables:
        return book.base.table(name)
    return Table.known.get(name)


def table_in(book: Book, name: str) -> Table:
    """The rows of a book's own table are also told apart by all that its rules read it by."""
    table = book.table(name)
    if underlying(book, name) is not None:
        return table
    methods = (rule.method for rule in book.rules)
    read_by = {c for m in methods if isinstance(m, Lookup) and m.table == name for c in m.by}
    keys = tuple(c for c in table.all_rows[0] if c in table.key_columns or c in read_by)
    return table if keys == table.key_columns else replace(table, identified_by=keys)


def needed_columns(table: Table) -> list[Column]:
    """Those that a new row must fill."""
    required = {*always_filled(table), *table.needed} - {CODE, CYRILLIC_NAME}
    return [column for column in columns_of(table) if column.key in required]


def data_of(book: Book) -> Data:
    data = book.to_json()
    return {"based_on": data} if isinstance(data, str) else dict(data)


def with_entry(book: Book, name: str, entry: Data | None) -> Data:
    """The book's data with this member of `tables`, or without it."""
    data = data_of(book)
    tables = {**data.get("tables", {}), name: entry}
    data["tables"] = {key: one for key, one in tables.items() if one is not None}
    return data if data["tables"] else {key: data[key] for key in data if key != "tables"}


def entry_of(book: Book, name: str) -> Data | None:
    entry: Data | None = data_of(book).get("tables", {}).get(name)
    return entry


def state_of(book: Book, name: str, *more: Any) -> str:
    """Differs once anybody has changed the table, and not when they change the rest of the book."""
    state = (book.base and book.base.name, entry_of(book, name), more)
    return hashlib.sha256(json.dumps(state, default=repr).encode()).hexdigest()[:24]


def stored(cell: Any) -> Any:
    if isinstance(cell, float):
        return "inf" if math.isinf(cell) else whole_if_it_is(cell)
    return cell


@dataclass(frozen=True)
class Altered:
    """A row as it would be."""

    line: Line
    row: Row
    before: Row | None  # None if it is new

    @cached_property
    def changed(self) -> list[str]:
        before = self.before or {}
        return [key for key, cell in self.row.items() if not is_same(before.get(key), cell)]


@dataclass
class Proposal:
    """Typed rows against the table as the book has it. It can be applied if it has no problems."""

    book: Book
    name: str
    altered: list[Altered] = field(default_factory=list)
    unchanged: int = 0
    missing: list[Row] = field(default_factory=list)
    problems: list[Label] = field(default_factory=list)
    doubts: list[Label] = field(default_factory=list)
    notes: list[Label] = field(default_factory=list)
    faulty: set[tuple[int, str]] = field(default_factory=set)  # a line's number, and a column

    @cached_property
    def table(self) -> Table:
        return table_in(self.book, self.name)

    @property
    def fingerprint(self) -> str:
        rows = [one.row for one in self.altered]
        return state_of(self.book, self.name, rows, self.missing)

    def data(self, source: Any, *, drops: bool = False, title: Any = "") -> Data:
        """The book's data, in which this table holds only its differences. Raises Refused."""
        table, base = self.table, underlying(self.book, self.name)
        new = [one.row for one in self.altered if one.before is None]
        instead = {id(one.before): one.row for one in self.altered if one.before}
        gone = set(map(id, self.missing if drops else ()))
        rows = [instead.get(id(row), row) for row in table.all_rows if id(row) not in gone] + new
        if not rows:
            raise Refused(_("No row is left in the table."))
        change = _differences(base, rows) if base else {"rows": [_filled(r, r) for r in rows]}
        title = title or (entry_of(self.book, self.name) or {}).get("title")
        words = {key: text for key, text in (("title", title), ("source", source)) if text}
        data = with_entry(self.book, self.name, words | change if change or title else None)
        try:
            read_book(data).table(self.name)
        except TableError as error:
            raise Refused(self._worded(error, change["rows"] if change else [])) from error
        except CaseError as error:
            raise Refused(error.message) from error
        return data

    def _worded(self, error: TableError, rows: Sequence[Row]) -> Label:
        """The book counts its own rows, which are not those of the spreadsheet."""
        given = rows[error.row - 1] if error.row else None
        titles = {column.key: column.title for column in columns_of(self.table)}
        for one in self.altered if given else ():
            if all(stored(one.row[key]) == cell for key, cell in (given or {}).items()):
                typed = one.line.cells.get(error.column)
                title = titles.get(error.column, error.column)
                return in_cell(one.line.number, typed.letter if typed else "", title, error.cause)
        return error.cause


def _filled(row: Row, columns: Iterable[str]) -> Data:
    return {column: stored(row[column]) for column in columns}


def _differences(base: Table, rows: Sequence[Row]) -> Data:
    known = {base.identity_of(row): row for row in base.all_rows}
    drops = bool(known.keys() - set(map(base.identity_of, rows)))
    given = []
    for row in rows:
        before = known.get(base.identity_of(row))
        changed = [key for key in row if not is_same((before or {}).get(key), row[key])]
        if changed or drops:
            given.append(_filled(row, dict.fromkeys((*base.key_columns, *changed))))
    return {"only": True, "rows": given} if drops else {"rows": given} if given else {}


def propose(
    book: Book, name: str, typed: Lines, *, dropped: Collection[Identity] | None = None
) -> Proposal:
    """With `dropped`, the lines are a few rows edited on a page, and only those are missing."""
    comparison = _Comparison(book, name, typed, is_a_file=dropped is None)
    proposal, table = comparison.proposal, comparison.table
    proposal.missing = [
        row
        for row in shown_rows(table)
        if id(row) not in comparison.met and (dropped is None or table.identity_of(row) in dropped)
    ]
    if not proposal.problems:
        try:
            proposal.data("")
        except Refused as refusal:
            proposal.problems += refusal.problems
    return proposal


class _Comparison:
    def __init__(self, book: Book, name: str, typed: Lines, *, is_a_file: bool) -> None:
        self.proposal = Proposal(book, name, notes=list(typed.notes))
        self.table, self.is_a_file = self.proposal.table, is_a_file
        self.columns = {column.key: column for column in columns_of(self.table)}
        base = underlying(book, name)
        self.is_own, self.usual = base is None, base or self.table
        self.needed = [
            self.columns[c.key] for c in needed_columns(self.usual) if base or c.identifies
        ]
        read = [(line, self.read(line)) for line in typed.lines]
        self.keys = self.identifying([cells for _line, cells in read if cells is not None])
        self.known = {self.identity(row): row for row in self.table.all_rows}
        self.met: set[int] = set()
        self.seen: dict[Identity, Line] = {}
        self.kept: list[str] = []
        if lacking := self.lacking(typed.lines):
            message = _("The rows cannot be told apart without the column %(headings)s.")
            self.proposal.problems = [message % {"headings": titles_of(lacking)}]
            return
        for line, cells in read:
            if cells is not None:
                self.compare(line, cells)
        if self.kept:
            note = _("These cells are empty, and keep their values: %(cells)s. A dash clears one.")
            listed = ", ".join(self.kept[:MOST_LISTED]) + ("…" if self.kept[MOST_LISTED:] else "")
            self.proposal.notes.append(note % {"cells": listed})

    def identifying(self, rows: Sequence[Row]) -> tuple[str, ...]:
        """In a book's own table, a further column may be needed to tell the new rows apart."""
        keys, every = self.table.key_columns, tuple(self.columns)
        for column in every[:-1] if self.is_own and self.is_a_file else ():
            if len({tuple(row.get(key) for key in keys) for row in rows}) < len(rows):
                keys = tuple(dict.fromkeys((*keys, column)))
        return keys

    def identity(self, row: Row) -> Identity:
        cells = (row.get(key) for key in self.keys)
        return tuple(f"{c:.13g}" if isinstance(c, int | float) else c or "" for c in cells)

    def lacking(self, lines: Sequence[Line]) -> list[Column]:
        given = {key for line in lines for key in line.cells}
        given |= set() if self.is_own else {CODE}
        return [self.columns[key] for key in self.keys if key not in given] if lines else []

    def refuse(self, line: Line, key: str, problem: Label) -> None:
        self.proposal.problems.append(self.at(line, key, problem))
        self.proposal.faulty.add((line.number, key))

    def at(self, line: Line, key: str, words: Label) -> Label:
        typed = line.cells.get(key)
        row, letter = (typed.row, typed.letter) if typed else (line.number, "")
        return in_cell(row, letter, self.columns[key].title, words)

    def read(self, line: Line) -> dict[str, Any] | None:
        cells = {}
        for key, typed in line.cells.items():
            column = self.columns[key]
            try:
                cells[key] = column.read(plain_text(column, typed.text), typed.factor)
            except Unreadable as problem:
                self.refuse(line, key, problem.advice)
            except CaseError as error:
                self.refuse(line, key, error.message)
        return cells if len(cells) == len(line.cells) else None

    def compare(self, line: Line, cells: dict[str, Any]) -> None:
        if self.keys == (CODE,) and not self.is_own and not cells.get(CODE):
            cells[CODE] = self.code_for(cells)
        identity = self.identity(cells)
        if (earlier := self.seen.setdefault(identity, line)) is not line:
            twice = _("Row %(number)s is the same row of the table. Keep one of them.")
            self.refuse(line, self.keys[-1], twice % {"number": earlier.number})
            return
        before = self.known.get(identity)
        self.met.add(id(before))
        row = dict(before or self.blank())
        for key, cell in cells.items():
            typed = line.cells.get(key)
            if is_same(row[key], cell):
                continue
            if self.is_a_file and typed and not typed.text:
                self.kept.append(f"{typed.letter}{typed.row}")
            else:
                row[key] = cell
        if before is None and CYRILLIC_NAME in row and not self.is_own:
            row[CYRILLIC_NAME] = row[CYRILLIC_NAME] or row[self.keys[0]]
        altered = Altered(line, row, before)
        if before is not None and not altered.changed:
            self.proposal.unchanged += 1
            return
        self.proposal.altered.append(altered)
        self.require_cells(altered)
        for key in altered.changed:
            self.weigh(line, key, row[key])

    def blank(self) -> Row:
        return {
            k: "" if isinstance(cell, str) else None for k, cell in self.table.all_rows[0].items()
        }

    def code_for(self, cells: Mapping[str, Any]) -> str:
        """A steel goes by its grade and its treatment, unless several rows have both."""
        named = [key for key, column in self.columns.items() if not column.is_numeric][1:3]
        words = [cells.get(key, "") for key in named]
        fitting = [row for row in self.table.all_rows if [row[key] for key in named] == words]
        for key, cell in cells.items():
            if len(fitting) > 1 and key != CODE:
                fitting = [row for row in fitting if is_same(row[key], cell)]
        code = "-".join(" ".join(words).split())
        return str(fitting[0][CODE]) if len(fitting) == 1 else code

    def filled_in(self, row: Row) -> list[Column]:
        return [column for column in self.needed if not is_empty(row[column.key])]

    def require_cells(self, altered: Altered) -> None:
        line = altered.line
        wanted = self.needed if altered.before is None else self.filled_in(altered.before)
        empty = [column for column in wanted if is_empty(altered.row[column.key])]
        self.proposal.faulty.update((line.number, column.key) for column in empty)
        if altered.before is not None:
            for column in empty:
                self.refuse(line, column.key, _("This is required."))
        elif unnamed := [column for column in empty if column.identifies]:
            telling = _("This cell tells which row is meant, so it is required.")
            self.refuse(line, unnamed[0].key, telling)
        elif empty:
            message = _("The table has no row %(row)s, and a new row needs %(headings)s.")
            name = " ".join(self.columns[key].text(altered.row[key]) for key in self.keys)
            words = {"row": quoted(name), "headings": titles_of(empty)}
            self.proposal.problems.append(in_row(line.number, message % words))

    def weigh(self, line: Line, key: str, cell: Any) -> None:
        """A slip of sign or of unit would make every mark that is worked from it wrong."""
        column = self.columns[key]
        if is_empty(cell):
            return
        if not column.is_numeric:
            if column.has_few_words and column.allowed is None and cell not in column.values:
                doubt = _("%(word)s is a new word in this column, which has: %(words)s.")
                known = {"word": quoted(cell), "words": "; ".join(column.offered)}
                self.proposal.doubts.append(self.at(line, key, doubt % known))
            return
        usual = [row[key] for row in self.usual.all_rows if row[key] is not None]
        sizes = [abs(one) for one in usual if one and math.isfinite(one)]
        if not sizes or cell in usual:
            return
        if cell < 0 <= min(usual) and not self.is_own:
            self.refuse(line, key, _("This must not be less than %(limit)s.") % {"limit": 0})
        elif abs(cell) < min(sizes) / FAR and _THOUSANDS.fullmatch(line.cells[key].text):
            self.refuse(line, key, _("If these are thousands, write them with no point or comma."))
        elif not min(sizes) / FAR <= abs(cell) <= max(sizes) * FAR:
            doubt = _("%(value)s is far from the other cells (%(low)s…%(high)s). Check its unit.")
            words = zip(("value", "low", "high"), (cell, min(sizes), max(sizes)), strict=True)
            numbers = {name: column.text(number) for name, number in words}
            self.proposal.doubts.append(self.at(line, key, doubt % numbers))
