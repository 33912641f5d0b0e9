"""Laying a reference table out for people to read."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from calc.i18n import Label

from .in_force import book_in_force
from .numbers import format_exact
from .tables import Grid, Row, Table

SERIES_PER_LINE = 8


def grids_of(table: Table, wanted: Callable[[Row], bool] = lambda row: True) -> list[Grid]:
    table = table.in_book(book_in_force())
    parts = dict.fromkeys(tuple(row[column] for column in table.split_by) for row in table.rows)
    grids = []
    for part in parts:
        own = table.where(**dict(zip(table.split_by, part, strict=True)))
        names = ", ".join(str(table.labels.get(name, name)) for name in part)
        title = f"{table.title}: {names}" if names else table.title
        if shown := list(filter(wanted, own.rows)):
            grids.append((_two_way if table.across else _plain)(own, shown, title))
    return grids


def _plain(table: Table, shown: Sequence[Row], title: Label) -> Grid:
    columns = [column for column in table.headings if table.column(column)]
    rows = [[cell_text(table, row, column) for column in columns] for row in shown]
    if len(columns) > 1:
        return Grid(title, [table.headings[column] for column in columns], rows)
    series = [cell for (cell,) in rows]
    lines = [
        series[start : start + SERIES_PER_LINE] for start in range(0, len(series), SERIES_PER_LINE)
    ]
    return Grid(title, (), lines)


def _two_way(table: Table, shown: Sequence[Row], title: Label) -> Grid:
    """Columns before `across` identify a line; each one after it gets lines of its own."""
    columns = list(table.headings)
    split = columns.index(table.across)
    keys, results = columns[:split], columns[split + 1 :]
    ticks = sorted(set(table.column(table.across)))
    lines: dict[tuple[Any, ...], dict[float, Row]] = {}
    for row in shown:
        lines.setdefault(tuple(row[key] for key in keys), {})[row[table.across]] = row
    rows = [
        [
            table.headings[result],
            *(cell_text(table, next(iter(cells.values())), key) for key in keys),
            *(cell_text(table, cells[tick], result) if tick in cells else "—" for tick in ticks),
        ]
        for result in results
        for cells in lines.values()
    ]
    headings = ["", *(table.headings[key] for key in keys), *map(format_exact, ticks)]
    return Grid(title, headings, rows, table.headings[table.across])


def cell_text(table: Table, row: Row, column: str) -> str:
    cell = row[column]
    if cell is None or cell == "":
        return "—"
    if isinstance(cell, str):
        text = str(table.labels.get(cell, cell))
    else:
        text = "∞" if math.isinf(cell) else format_exact(cell)
    return text + table.sign_of(row, column)
