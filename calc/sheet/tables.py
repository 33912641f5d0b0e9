"""Reference tables: reading them, and laying them out for a student to read."""

import csv
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from calc.i18n import Label, _

from .domains import Interval
from .expression import EPSILON, Quantity, apply
from .numbers import format_exact

Row = Mapping[str, Any]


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
    source: Label = ""


@cache
def load_rows(path: Path, text_columns: tuple[str, ...] = ()) -> tuple[Row, ...]:
    def cell(column: str, text: str) -> Any:
        if column in text_columns:
            return text
        return float(text) if text else None

    with path.open(encoding="utf-8", newline="") as file:
        return tuple({k: cell(k, text) for k, text in row.items()} for row in csv.DictReader(file))


@dataclass(frozen=True, eq=False)
class Table:
    title: Label
    source: Label
    rows: Sequence[Row]
    headings: Mapping[str, Label]  # the columns to show, in order
    labels: Mapping[str, Label] = field(default_factory=dict)  # for cells of text
    across: str = ""  # a column whose values run along the top

    @cache  # noqa: B019 (tables live as long as the process)
    def where(self, **cells: Any) -> "Table":
        rows = [row for row in self.rows if all(row[k] == value for k, value in cells.items())]
        return replace(self, rows=rows)

    def read(self, column: str, *, quiet: Any = (), **at: float) -> Reading:
        """Interpolate along each axis of `at` in turn; rows may be ragged.

        Beyond an axis the edge is taken, with a warning unless the axis is `quiet`.
        """
        return self._read(self.rows, column, list(at.items()), quiet)

    def cells(self, column: str, **at: Quantity) -> Quantity:
        """`read`, recorded so that it can be done again at a student's own arguments."""
        return apply(lambda *xs: self.read(column, **dict(zip(at, xs, strict=True))), *at.values())

    def _read(
        self,
        rows: Sequence[Row],
        column: str,
        axes: Sequence[tuple[str, float]],
        quiet: Collection[str],
    ) -> Reading:
        if not axes:
            return Reading.cell(rows[0][column])
        (axis, x), *others = axes
        ticks = sorted({row[axis] for row in rows})
        margin = EPSILON * abs(x)
        below = max((tick for tick in ticks if tick <= x + margin), default=ticks[0])
        above = min((tick for tick in ticks if tick >= x - margin), default=ticks[-1])
        parts = [
            self._read([row for row in rows if row[axis] == tick], column, others, quiet)
            for tick in sorted({below, above})
        ]
        first, last = parts[0], parts[-1]
        share = (x - below) / (above - below) if above > below else 0
        warnings = first.warnings or last.warnings
        if axis not in quiet and not ticks[0] - margin <= x <= ticks[-1] + margin:
            warnings += (beyond_table(x, ticks[0], ticks[-1]),)
        value = first.value + share * (last.value - first.value)
        return Reading(min(first.low, last.low), max(first.high, last.high), value, warnings)

    def grid(self) -> Grid:
        if self.across:
            return self._two_way_grid()
        columns = [c for c in self.headings if any(row[c] is not None for row in self.rows)]
        rows = [[self._shown(row[column]) for column in columns] for row in self.rows]
        return Grid(self.title, [self.headings[c] for c in columns], rows, source=self.source)

    def _two_way_grid(self) -> Grid:
        """Columns before `across` identify a row; each one after it gets a line of its own."""
        columns = list(self.headings)
        split = columns.index(self.across)
        keys, results = columns[:split], columns[split + 1 :]
        ticks = sorted({row[self.across] for row in self.rows})
        lines: dict[tuple[Any, ...], dict[float, Row]] = {}
        for row in self.rows:
            lines.setdefault(tuple(row[key] for key in keys), {})[row[self.across]] = row
        rows = [
            [
                self.headings[result],
                *map(self._shown, line),
                *(self._shown(cells.get(tick, {}).get(result)) for tick in ticks),
            ]
            for result in results
            for line, cells in lines.items()
        ]
        headings = ["", *(self.headings[key] for key in keys), *map(format_exact, ticks)]
        return Grid(self.title, headings, rows, self.headings[self.across], self.source)

    def _shown(self, cell: Any) -> Label:
        if cell is None:
            return "—"
        return self.labels.get(cell, cell) if isinstance(cell, str) else format_exact(cell)


def beyond_table(value: float, low: float, high: float) -> Label:
    message = _("The argument %(value)s is outside the table (%(low)s…%(high)s): its edge is used.")
    return message % {"value": value, "low": low, "high": high}
