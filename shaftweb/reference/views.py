from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from calc.authoring.differences import differences
from calc.marking.reading import clean
from calc.registry import SEQUENCES, TABLES
from calc.sheet import Book, Table
from calc.sheet.book_wording import cited
from calc.sheet.grids import grids_of
from shaftweb.access import user_of

from .searching import is_read_by_range, search
from .shelf import shelf_of

# A longer table gets a search box here, and is linked to from a worksheet in place of shown.
LONG_TABLE = 45


def _about(request: HttpRequest) -> dict[str, Any]:
    """The book that is asked for, or else the course's."""
    shelf = shelf_of(user_of(request))
    key = request.GET.get("book") or shelf[0].key
    if (followed := next((volume for volume in shelf if volume.key == key), None)) is None:
        raise Http404
    return {"shelf": shelf, "followed": followed, "is_chosen": "book" in request.GET}


def _tables_in(book: Book | None) -> dict[str, Table]:
    if book is None:
        return TABLES
    read = {table.name: table for one in SEQUENCES.values() for table in one.by(book).tables}
    return read | {name: book.table(name) for name in book.tables}


def index(request: HttpRequest) -> HttpResponse:
    """Each table once, under the smallest calculation that reads it."""
    context = _about(request)
    book = context["followed"].book
    sequences = [sequence.by(book) for sequence in SEQUENCES.values()]
    listed: set[str] = set()
    subjects = []
    for sequence in sorted(sequences, key=lambda sequence: len(sequence.tables)):
        if tables := [table for table in sequence.tables if table.name not in listed]:
            subjects.append((sequence, tables))
            listed.update(table.name for table in tables)
    subjects.sort(key=lambda subject: sequences.index(subject[0]))
    context |= {
        "subjects": subjects,
        "others": [table for name, table in _tables_in(book).items() if name not in listed],
        "ruled": [one for one in sequences if book is not None and any(book.rules_in(one.name))],
    }
    return render(request, "reference/index.html", context)


def table(request: HttpRequest, name: str) -> HttpResponse:
    context = _about(request)
    if (table := _tables_in(context["followed"].book).get(name)) is None:
        raise Http404
    query = clean(request.GET.get("q", ""))
    context |= {
        "table": table,
        "shelf": [volume for volume in context["shelf"] if _has(volume.book, name)],
        "grids": search(table, query) if query else grids_of(table),
        "query": query,
        "has_search": bool(query) or len(table.rows) > LONG_TABLE or is_read_by_range(table),
    }
    return render(request, "reference/table.html", context)


def rules(request: HttpRequest, name: str) -> HttpResponse:
    """Of one calculation and its parts. A step that the book has cut off is not listed."""
    if name not in SEQUENCES:
        raise Http404
    context = _about(request)
    book = context["followed"].book
    parts = [
        (part, [(one, cited(one.step)) for one in steps if one.after is not None])
        for part, steps in differences(book, only=SEQUENCES[name]).sequences
    ]
    context |= {"sequence": SEQUENCES[name].by(book), "parts": [p for p in parts if p[1]]}
    return render(request, "reference/rules.html", context)


def _has(book: Book | None, table: str) -> bool:
    return table in TABLES or table in _tables_in(book)
