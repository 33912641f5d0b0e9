from dataclasses import replace

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from calc.marking.reading import clean
from calc.registry import SEQUENCES, TABLES
from calc.sheet import Table
from calc.sheet.grids import grids_of
from calc.sheet.tables import RESTORED, UNVERIFIED, Grid

# A longer table gets a search box here, and is linked to from a worksheet in place of shown.
LONG_TABLE = 45


def index(request: HttpRequest) -> HttpResponse:
    """Each table once, under the smallest calculation that reads it."""
    listed: set[Table] = set()
    subjects = []
    for sequence in sorted(SEQUENCES.values(), key=lambda sequence: len(sequence.tables)):
        if tables := [table for table in sequence.tables if table not in listed]:
            subjects.append((sequence, tables))
            listed.update(tables)
    order = list(SEQUENCES.values())
    subjects.sort(key=lambda subject: order.index(subject[0]))
    return render(request, "reference/index.html", {"subjects": subjects})


def table(request: HttpRequest, name: str) -> HttpResponse:
    if name not in TABLES:
        raise Http404
    table, query = TABLES[name], clean(request.GET.get("q", ""))
    grids = grids_of(table)
    if query:
        grids = [grid for grid in (_matching(grid, query) for grid in grids) if grid.rows]
    context = {
        "table": table,
        "grids": grids,
        "query": query,
        "is_long": len(table.rows) > LONG_TABLE,
    }
    return render(request, "reference/table.html", context)


def _matching(grid: Grid, query: str) -> Grid:
    """The rows with a cell that is just this, or all of them if the title ends with it."""

    def plain(text: object) -> str:
        return clean(str(text)).rstrip(RESTORED + UNVERIFIED).replace(",", ".").replace(" ", "")

    if plain(grid.title).endswith(f":{plain(query)}"):
        return grid
    return replace(grid, rows=[row for row in grid.rows if plain(query) in map(plain, row)])
