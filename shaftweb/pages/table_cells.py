"""The cells of a book's table as fields on a page."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calc.books.reading import LONGEST_TEXT
from calc.importing.book_tables.changes import Proposal, propose, table_in
from calc.importing.book_tables.columns import Column, columns_of, shown_rows
from calc.importing.book_tables.reading import Line, Lines, Typed
from calc.importing.rows import tidy
from calc.marking.reading import Unreadable
from calc.sheet import Book, CaseError

MOST_FIELDS = 2400  # on a page; a request may have 5000
BLANK_ROWS = 3


@dataclass(frozen=True)
class Field:
    name: str
    column: Column
    text: str
    is_changed: bool
    is_faulty: bool


@dataclass(frozen=True)
class FieldRow:
    number: int
    fields: list[Field]
    is_blank: bool
    is_dropped: bool


class CellsForm:
    """It carries the texts that the tab was shown, so only what was typed there is a change."""

    def __init__(self, book: Book, name: str, page: str, posted: Mapping[str, Any]) -> None:
        self.book, self.name, self.posted = book, name, posted
        table = table_in(book, name)
        self.columns, rows = columns_of(table), shown_rows(table)
        length = MOST_FIELDS // (len(self.columns) + 1)
        self.pages = [
            (start + 1, min(start + length, len(rows))) for start in range(0, len(rows), length)
        ]
        first, last = next((ends for ends in self.pages if str(ends[0]) == page), self.pages[0])
        self.first = first
        self.seen = _read_seen(posted.get("seen", "")) or [
            {column.key: column.text(row[column.key]) for column in self.columns}
            for row in rows[first - 1 : last]
        ]
        self.faulty: set[tuple[int, str]] = set()

    @property
    def seen_text(self) -> str:
        return json.dumps(self.seen, ensure_ascii=False, separators=(",", ":"))

    @property
    def rows(self) -> Iterator[FieldRow]:
        blank: list[dict[str, str]] = [{}] * BLANK_ROWS
        for number, seen in enumerate([*self.seen, *blank], self.first):
            fields = []
            for index, column in enumerate(self.columns):
                name, was = f"cell{number}.{index}", seen.get(column.key, "")
                text = tidy(str(self.posted.get(name, was))[: LONGEST_TEXT + 1])
                is_faulty = (number, column.key) in self.faulty
                fields.append(Field(name, column, text, text != tidy(was), is_faulty))
            yield FieldRow(number, fields, not seen, f"drop{number}" in self.posted)

    def proposal(self) -> Proposal:
        lines, dropped = [], []
        for row in self.rows:
            changed = [field for field in row.fields if field.is_changed]
            is_renamed = any(field.column.identifies for field in changed)
            if not row.is_blank and (row.is_dropped or is_renamed):
                dropped += self._identities(self.seen[row.number - self.first])
            if changed and not row.is_dropped:
                given = [field for field in row.fields if field.text] if is_renamed else changed
                keys = [field for field in row.fields if field.column.identifies]
                cells = {f.column.key: Typed(f.text, row.number) for f in (*keys, *given)}
                lines.append(Line(row.number, cells))
        proposal = propose(self.book, self.name, Lines(lines), dropped=dropped)
        self.faulty = proposal.faulty
        return proposal

    def _identities(self, seen: Mapping[str, str]) -> list[tuple[Any, ...]]:
        """None if somebody has since taken the row's words out of the table."""
        columns = {column.key: column for column in self.columns}
        with suppress(Unreadable, CaseError):
            keys = self.columns[0].table.key_columns
            return [tuple(columns[key].read(seen.get(key, "")) for key in keys)]
        return []


def _read_seen(text: str) -> list[dict[str, str]]:
    with suppress(ValueError, TypeError, AttributeError, LookupError, RecursionError):
        rows = json.loads(text)[:MOST_FIELDS]
        return [{key: cell.encode().decode() for key, cell in row.items()} for row in rows]
    return []
