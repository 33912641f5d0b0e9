"""Tables as a book has them: ours with its cells and rows, and those of its own."""

import re
from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NoReturn

from calc.i18n import Label, _

from .errors import CaseError
from .expression import EPSILON, is_number
from .formulas import with_nearest
from .given import checked_number
from .tables import UNVERIFIED, Flag, Reading, Row, Table

# They say where our rows came from. A book need not fill them in.
PROVENANCE = ("source", "origin", "flag", "unverified", "restored", "note")
IN_STEPS = "_up_to"  # in a column's name: it is read from the first row that holds
INFINITIES = ("inf", "∞", float("inf"))
_QUOTED_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")

Identity = tuple[Any, ...]


@dataclass(frozen=True)
class TableChange:
    rows: Sequence[Row]
    source: Label
    only: bool = False  # the rows that are not given are dropped
    title: Label = ""
    # The rest are for shipped books.
    note: Label | None = None
    headings: Mapping[str, Label] = field(default_factory=dict)
    labels: Mapping[str, Label] = field(default_factory=dict)
    recalled: Mapping[int, Sequence[str]] = field(default_factory=dict)  # columns, by row
    across: str = ""  # of a new table: the column whose values run along the top


@dataclass(frozen=True)
class BookTable:
    table: Table
    changed: frozenset[tuple[Identity, str]]  # the cells that differ from ours


class TableError(CaseError):
    """`row` counts the book's rows from 1, and is None if the table as a whole is at fault."""

    def __init__(self, name: str, cause: Label, row: int | None = None, column: str = "") -> None:
        words = _("Row %(number)s: %(cause)s") % {"number": row, "cause": cause} if row else cause
        super().__init__(".".join(filter(None, ("book.tables", name, column))), words)
        self.name, self.cause, self.row, self.column = name, cause, row, column


@dataclass(frozen=True)
class _Cells(Flag):
    """Marks single cells, by the identity of their rows."""

    keys: tuple[str, ...] = ()
    cells: frozenset[tuple[Identity, str]] = frozenset()

    def covers(self, row: Row, column: str) -> bool:
        return (tuple(row[key] for key in self.keys), column) in self.cells


def amended_table(name: str, changes: Sequence[TableChange]) -> BookTable:
    ours = Table.known.get(name)
    table = replace(ours, only={}) if ours else None
    for change in changes:
        table = _new_table(name, change) if table is None else _Amendment(table, change).table()
    assert table is not None
    before = {table.identity_of(row): row for row in ours.all_rows} if ours else {}
    changed = frozenset(
        (table.identity_of(row), column)
        for row in table.all_rows
        for column, cell in row.items()
        if column not in PROVENANCE and before.get(table.identity_of(row), {}).get(column) != cell
    )
    return BookTable(replace(table, only=ours.only) if ours else table, changed)


def _new_table(name: str, change: TableChange) -> Table:
    columns = list(dict.fromkeys(column for row in change.rows for column in row))
    if not columns:
        raise TableError(name, _("A new table needs at least one row."))
    kinds: dict[str, bool] = {}
    for number, row in enumerate(change.rows, 1):
        for column, cell in row.items():
            is_numeric = is_number(cell) or cell in INFINITIES
            if cell is not None and kinds.setdefault(column, is_numeric) != is_numeric:
                mixed = _("A column holds either numbers or words, and this cell differs.")
                raise TableError(name, mixed, number, column)
    rows = tuple(
        {c: _cell(name, number, c, row.get(c), kinds.get(c, True)) for c in columns}
        for number, row in enumerate(change.rows, 1)
    )
    headings = change.headings or {column: heading_of(column) for column in columns}
    table = Table(
        Path(f"{name}.csv"),
        change.title or name,
        change.source,
        headings,
        change.labels,
        change.across,
        note=change.note or "",
        own_rows=rows,
    )
    recalled = frozenset(
        (table.identity_of(rows[index]), column)
        for index, columns in change.recalled.items()
        for column in columns
    )
    flags = [_Cells(UNVERIFIED, (), {}, table.key_columns, recalled)] if recalled else []
    return replace(table, flags=flags, identified_by=table.key_columns)


def heading_of(column: str) -> Label:
    """Of a column that a user has named."""
    name, in_steps, unit = column.partition(IN_STEPS)
    return _("%(name)s up to") % {"name": name + unit.replace("_", " ")} if in_steps else column


def _cell(name: str, number: int, column: str, cell: Any, is_numeric: bool) -> Any:
    if cell is None or cell == "":
        return None if is_numeric else ""
    if not is_numeric:
        # A designation, such as bearing 208, may be written without quotes.
        return f"{cell:.12g}" if is_number(cell) else str(cell)
    if cell in INFINITIES:
        return float("inf")
    if isinstance(cell, str) and _QUOTED_NUMBER.fullmatch(cell):  # as a CSV converter writes it
        cell = float(cell)
    try:
        return checked_number(column, cell)
    except CaseError as error:
        raise TableError(name, error.message, number, column) from None


def always_filled(table: Table) -> list[str]:
    """The columns that no row may leave empty. A new row must fill `table.needed` too."""
    return [
        column
        for column in table.all_rows[0]
        if column not in (*PROVENANCE, *table.unread)
        and all(row[column] not in (None, "") for row in table.all_rows)
    ]


class _Amendment:
    """One change to one table. A known row takes the given cells, and another row is added."""

    def __init__(self, old: Table, change: TableChange) -> None:
        self.old, self.change, self.keys = old, change, old.key_columns
        self.known = {old.identity_of(row): row for row in old.all_rows}
        self.is_numeric = {
            column: not isinstance(cell, str) for column, cell in old.all_rows[0].items()
        } | {column: True for column in change.headings if column not in old.all_rows[0]}
        self.blank = {c: None if numeric else "" for c, numeric in self.is_numeric.items()}
        self.required = always_filled(old)

    def table(self) -> Table:
        given: dict[Identity, Row] = {}
        for number, cells in enumerate(self.change.rows, 1):
            row = self.merged(number, cells)
            if given.setdefault(self.old.identity_of(row), row) is not row:
                self.refuse(_("This row is given twice."), number, self.keys[0])
        kept = {} if self.change.only else {k: self.blank | dict(r) for k, r in self.known.items()}
        rows = [(kept | given)[key] for key in self.known if key in kept or key in given]
        for key, row in given.items():
            if key not in self.known:
                rows.insert(self.place_of(row, rows), row)
        if not rows:
            self.refuse(_("No row is left in the table."))
        old, change = self.old, self.change
        both = _("%(changed)s; the other cells: %(kept)s")
        is_whole = change.only and all(set(self.required) <= set(row) for row in change.rows)
        is_same = len(rows) == len(self.known) and all(
            self.known.get(key) == row for key, row in given.items()
        )
        words = {} if is_same else old.if_changed
        return replace(
            old,
            if_changed=old.if_changed if is_same else {},
            title=change.title or words.get("title", old.title),
            source=change.source
            if is_whole
            else both % {"changed": change.source, "kept": old.source},
            note=words.get("note", old.note) if change.note is None else change.note,
            headings={**old.headings, **change.headings},
            labels=ChainMap(dict(change.labels), old.labels),  # type: ignore[arg-type]
            flags=self.flags(rows, list(given)),
            identified_by=self.keys,
            own_rows=tuple(rows),
        )

    def merged(self, number: int, given: Row) -> Row:
        cells = {}
        for column, cell in given.items():
            if column not in self.is_numeric and column in PROVENANCE:
                continue
            if column not in self.is_numeric:
                unknown = _("The table has no column “%(name)s”.") % {"name": column}
                self.refuse(with_nearest(unknown, column, self.is_numeric), number, column)
            cells[column] = _cell(self.old.name, number, column, cell, self.is_numeric[column])
            self.check_word(number, column, cells[column])
        for key in self.keys:
            if key not in cells and key in self.required:
                self.refuse(
                    _("This cell tells which row is meant, so it is required."), number, key
                )
        known = self.known.get(self.old.identity_of(self.blank | cells))
        row = {**self.blank, **(known or {}), **cells}
        for column in (*self.required, *(() if known else self.old.needed)):
            if row[column] in (None, ""):
                new = _("The table has no such row, and a new row needs this cell.")
                self.refuse(_("This is required.") if known else new, number, column)
        if self.old.fault_in is not None and (fault := self.old.fault_in(row)):
            self.refuse(fault[1], number, fault[0])
        return row

    def check_word(self, number: int, column: str, cell: Any) -> None:
        """The calculation branches on some words, such as a bearing's type."""
        words = self.old.words.get(column)
        if words is not None and cell and cell not in words:
            message = _("This must be one of: %(options)s.") % {"options": ", ".join(words)}
            self.refuse(message, number, column)

    def place_of(self, new: Row, rows: Sequence[Row]) -> int:
        """A series stays in order, since it is read from the first row that holds."""
        order = self.old.ordered_by or self.keys
        for depth in reversed(range(len(order))):
            group, column = order[:depth], order[depth]
            places = [i for i, row in enumerate(rows) if all(row[c] == new[c] for c in group)]
            if not places:
                continue
            cells = [rows[i][column] for i in places]
            if not all(map(is_number, (*cells, new[column]))):
                return places[-1] + 1
            sign = -1 if len(set(cells)) > 1 and all(a >= b for a, b in pairwise(cells)) else 1
            later = (i for i in places if sign * rows[i][column] > sign * new[column])
            return next(later, places[-1] + 1)
        return len(rows)

    def flags(self, rows: Sequence[Row], given: Sequence[Identity]) -> list[Flag]:
        """A cell keeps its mark for as long as it keeps its value."""
        marked: dict[str, set[tuple[Identity, str]]] = {}
        for index, columns in self.change.recalled.items():
            marked.setdefault(UNVERIFIED, set()).update((given[index], c) for c in columns)
        for row in rows if self.old.flags else ():
            key = self.old.identity_of(row)
            for column, cell in self.known.get(key, {}).items():
                if row[column] == cell and (sign := self.old.sign_of(self.known[key], column)):
                    marked.setdefault(sign, set()).add((key, column))
        return [_Cells(sign, (), {}, self.keys, frozenset(cells)) for sign, cells in marked.items()]

    def refuse(self, cause: Label, number: int | None = None, column: str = "") -> NoReturn:
        raise TableError(self.old.name, cause, number, column)


def read_by(table: Table, column: str, at: Mapping[str, Any]) -> Reading:
    """A word picks its rows, a limit the first row that holds, and other numbers interpolate."""
    table, axes = table.having(column), {}
    for name, value in sorted(at.items(), key=lambda pair: IN_STEPS in pair[0]):
        if not is_number(value):
            table = table.where(**{name: value}) if value in table.column(name) else _nothing(name)
        elif IN_STEPS not in name:
            axes[name] = value
            if value in table.column(name):
                table = table.where(**{name: value})
        else:
            limits = (limit for limit in table.column(name) if value <= limit + EPSILON)
            table = table.where(**{name: min(limits)})
    return table.having(*axes).read_at(column, axes)


def _nothing(column: str) -> NoReturn:
    raise ValueError(column)
