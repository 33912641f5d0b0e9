from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from calc.marking.reading import clean
from calc.registry import SEQUENCES, TABLES
from calc.sheet import Table
from calc.sheet.grids import grids_of

from .searching import is_read_by_range, search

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
    context = {
        "table": table,
        "grids": search(table, query) if query else grids_of(table),
        "query": query,
        "has_search": bool(query) or len(table.rows) > LONG_TABLE or is_read_by_range(table),
    }
    return render(request, "reference/table.html", context)
