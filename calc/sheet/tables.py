"""Reference tables, and the ways to read them. Outside a table, a reading raises ValueError."""

import csv
import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from calc.i18n import Label, _

from .domains import Interval
from .expression import EPSILON, Operand, Quantity, apply
from .in_force import book_in_force

if TYPE_CHECKING:
    from .book import Book

Row = Mapping[str, Any]
RESTORED, UNVERIFIED = "†", "‡"

SHAFT_MANUAL = _("“Calculation and design of shafts by computer”")
DRIVE_MANUAL = _("V. O. Petryk, “Calculation of transmissions in mechanical engineering”, 2009")
FATIGUE_MANUAL = _("Course manual after GOST 25.504-82")
PRACTICE = _("General practice")
GOST_NUMBERS = _(
    "Designations are GOST's: the same number, such as 7311, may mean another bearing in ISO."
)


@dataclass(frozen=True)
class Reading(Interval):
    """An interpolated value, between the lowest and the highest cell that it came from."""

    value: float
    warnings: tuple[Label, ...] = ()

    @classmethod
    def cell(cls, value: float, *warnings: Label) -> "Reading":
        return cls(value, value, value, warnings)


@dataclass(frozen=True)
class Grid:
    """A table as people read it. Headings may hold symbol markup."""

    title: Label
    headings: Sequence[Label]
    rows: Sequence[Sequence[Label]]
    across: Label = ""  # what the numeric headings measure, in a two-way table


@dataclass(frozen=True)
class Flag:
    """Marks cells: these columns, or all, of the rows whose cells are among `where`."""

    sign: str
    columns: tuple[str, ...]
    where: Mapping[str, Any]

    def covers(self, row: Row, column: str) -> bool:
        wanted = (
            (row[k], v if isinstance(v, Collection) and not isinstance(v, str) else (v,))
            for k, v in self.where.items()
        )
        return column in (self.columns or (column,)) and all(
            cell in values for cell, values in wanted
        )


def restored(*columns: str, **where: Any) -> Flag:
    """Misprinted or illegible in the source, and put right."""
    return Flag(RESTORED, columns, where)


def unverified(*columns: str, **where: Any) -> Flag:
    """Not in the source, or doubtful there, and not checked against the standard itself."""
    return Flag(UNVERIFIED, columns, where)


@cache
def load_rows(path: Path) -> tuple[Row, ...]:
    """A column holds numbers if all its cells are numbers; designations never are."""
    with path.open(encoding="utf-8", newline="") as file:
        lines = list(csv.DictReader(file))
    numeric = {
        column
        for column in lines[0]
        if column != "bearing" and all(_is_numeric(line[column]) for line in lines)
    }
    return tuple(
        {k: (float(text) if text else None) if k in numeric else text for k, text in line.items()}
        for line in lines
    )


def _is_numeric(text: str) -> bool:
    return text in ("", "inf") or text.lstrip("-").replace(".", "", 1).isdigit()


@dataclass(frozen=True, eq=False)
class Table:
    path: Path
    title: Label
    source: Label
    headings: Mapping[str, Label]  # the columns to show, in order
    labels: Mapping[str, Label] = field(default_factory=dict)  # for cells of text
    across: str = ""  # a column whose values run along the top
    split_by: tuple[str, ...] = ()  # columns that part it into several tables
    flags: Sequence[Flag] = ()
    note: Label = ""
    only: Mapping[str, Any] = field(default_factory=dict)
    # What a book needs to know in order to change it:
    identified_by: tuple[str, ...] = ()  # by default, the fewest first columns that tell rows apart
    ordered_by: tuple[str, ...] = ()  # where a new row goes, if not by those columns
    words: Mapping[str, Collection[str]] = field(default_factory=dict)  # all that a column may hold
    # A new row must fill the columns that all of ours fill, but for these.
    unread: tuple[str, ...] = ()
    needed: tuple[str, ...] = ()  # it must fill these too, though a row of ours leaves them blank
    # The column at fault in a row that a book gives, and why.
    fault_in: Callable[[Row], tuple[str, Label] | None] | None = None
    # The `title` and the `note` for other rows than ours, where ours would be false of them.
    if_changed: Mapping[str, Label] = field(default_factory=dict)
    own_rows: Sequence[Row] | None = None  # of a book's table, which has no file
    _kept: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    known: ClassVar[dict[str, "Table"]] = {}  # ours, by name

    def __post_init__(self) -> None:
        if self.own_rows is None:
            self.known.setdefault(self.name, self)

    @cached_property
    def name(self) -> str:
        return self.path.stem

    def in_book(self, book: "Book | None") -> "Table":
        if book is None or self.own_rows is not None or self.name not in book.tables:
            return self
        return book.edition_of(self)

    @property
    def rows(self) -> Sequence[Row]:
        """As the book in force has them."""
        return self.in_book(book_in_force())._rows

    @property
    def all_rows(self) -> Sequence[Row]:
        """Whatever book is in force, and whatever `only` leaves out."""
        return load_rows(self.path) if self.own_rows is None else self.own_rows

    @cached_property
    def _rows(self) -> Sequence[Row]:
        only = self.only.items()
        return [row for row in self.all_rows if all(row[k] == value for k, value in only)]

    @cached_property
    def key_columns(self) -> tuple[str, ...]:
        columns, rows = tuple(self.all_rows[0]), self.all_rows
        firsts = (columns[:count] for count in range(1, len(columns)))
        unique = (c for c in firsts if len({tuple(r[k] for k in c) for r in rows}) == len(rows))
        return self.identified_by or next(unique, columns)

    def identity_of(self, row: Row) -> tuple[Any, ...]:
        return tuple(row[column] for column in self.key_columns)

    def sign_of(self, row: Row, column: str) -> str:
        """† or ‡, if the cell has one."""
        return next((flag.sign for flag in self.flags if flag.covers(row, column)), "")

    def where(self, **cells: Any) -> "Table":
        key = tuple(cells.items())
        if key not in self._kept:
            self._kept[key] = replace(self, only={**self.only, **cells})
        found: Table = self._kept[key]
        return found

    def having(self, *columns: str) -> "Table":
        """The rows in which these cells are filled."""
        table, key = self.in_book(book_in_force()), ("having", columns)
        if key not in table._kept:
            rows = [row for row in table.rows if all(row[c] not in (None, "") for c in columns)]
            table._kept[key] = replace(table, own_rows=rows)
        found: Table = table._kept[key]
        return found

    def column(self, name: str) -> list[Any]:
        return [row[name] for row in self.rows if row[name] is not None]

    def row(self, **cells: Any) -> Row:
        for row in self.rows:
            if all(row[column] == value for column, value in cells.items()):
                return row
        raise ValueError(f"{self.name} has no row with {cells}")

    def up_to(self, limit: str, x: float) -> Row:
        """The first row whose `limit` is not below x; beyond the table, the last."""
        return next((row for row in self.rows if x <= row[limit] + EPSILON), self.rows[-1])

    def within(self, over: str, to: str, x: float) -> Row:
        for row in self.rows:
            if row[over] + EPSILON < x <= row[to] + EPSILON:
                return row
        raise ValueError(f"{x} is outside {self.name}")

    def cell_at(self, column: str, key: str, x: Operand) -> Quantity:
        """`row`, recorded so that it can be done again at a student's own argument."""
        return apply(lambda x: self.row(**{key: x})[column], x)

    def cell_up_to(self, column: str, limit: str, x: Operand) -> Quantity:
        return apply(lambda x: self.up_to(limit, x)[column], x)

    def cells(self, column: str, **at: Quantity) -> Quantity:
        """`read`, recorded likewise."""
        return apply(lambda *xs: self.read(column, **dict(zip(at, xs, strict=True))), *at.values())

    def read(self, column: str, *, quiet: Any = (), **at: float) -> Reading:
        """Interpolate along each axis of `at` in turn; rows may be ragged.

        Beyond an axis the edge is taken, with a warning unless the axis is `quiet`.
        """
        return self.read_at(column, at, quiet)

    def read_at(self, column: str, at: Mapping[str, float], quiet: Collection[str] = ()) -> Reading:
        table, key = self.in_book(book_in_force()), ("by", tuple(at))
        if any(map(math.isnan, at.values())) or not table._rows:
            raise ValueError(f"{self.name} has no rows, or is read at NaN")
        if key not in table._kept:
            table._kept[key] = _index(table._rows, tuple(at))
        return _interpolate(table._kept[key], column, list(at.items()), quiet)


@dataclass(frozen=True)
class _Index:
    """Rows sorted along one axis, and those of each tick along the next."""

    row: Row
    ticks: Sequence[float] = ()
    parts: Sequence["_Index"] = ()


def _index(rows: Sequence[Row], axes: Sequence[str]) -> _Index:
    if not axes:
        return _Index(rows[0])
    axis, *others = axes
    ticks = sorted({row[axis] for row in rows})
    parts = [_index([row for row in rows if row[axis] == tick], others) for tick in ticks]
    return _Index(rows[0], ticks, parts)


def _interpolate(
    index: _Index, column: str, axes: Sequence[tuple[str, float]], quiet: Collection[str]
) -> Reading:
    if not axes:
        return Reading.cell(index.row[column])
    (axis, x), *others = axes
    ticks, margin = index.ticks, EPSILON * abs(x)
    below = max(bisect_right(ticks, x + margin) - 1, 0)
    above = min(bisect_left(ticks, x - margin), len(ticks) - 1)
    reading = _interpolate(index.parts[below], column, others, quiet)
    if above > below:
        first, last = reading, _interpolate(index.parts[above], column, others, quiet)
        share = (x - ticks[below]) / (ticks[above] - ticks[below])
        reading = Reading(
            min(first.low, last.low),
            max(first.high, last.high),
            first.value + share * (last.value - first.value),
            first.warnings or last.warnings,
        )
    if axis in quiet or ticks[0] - margin <= x <= ticks[-1] + margin:
        return reading
    return replace(reading, warnings=(*reading.warnings, beyond_table(x, ticks[0], ticks[-1])))


def beyond_table(value: float, low: float, high: float) -> Label:
    message = _("The argument %(value)s is outside the table (%(low)s…%(high)s): its edge is used.")
    return message % {"value": value, "low": low, "high": high}


def next_up(series: Sequence[float], x: float, *, strictly: bool = False) -> float:
    """The smallest of the series that is at least x."""
    return min(size for size in series if size >= x + (EPSILON if strictly else -EPSILON))


def next_down(series: Sequence[float], x: float, *, strictly: bool = False) -> float:
    return max(size for size in series if size <= x + (-EPSILON if strictly else EPSILON))
