"""The gradebook and its exports."""

from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from shaftweb.access import as_instructor
from shaftweb.courses.models import Course
from shaftweb.downloads import XLSX, download

from . import lms
from .book import Book, book_of
from .forms import MaximaForm
from .selection import Selection

STUDENTS_ON_A_PAGE = 100
CSV = "text/csv; charset=utf-8"


def _selection(request: HttpRequest, pk: int) -> Selection:
    return Selection.of(request, as_instructor(request, Course, pk))


@never_cache
def gradebook(request: HttpRequest, pk: int) -> HttpResponse:
    selection, search = _selection(request, pk), request.GET.get("search", "")
    pages = Paginator(selection.enrolments(search), STUDENTS_ON_A_PAGE)
    page = pages.get_page(request.GET.get("page"))
    book = book_of(selection.course, selection.assignments, page)
    context = {
        "course": selection.course,
        "selection": selection,
        "search": search,
        "page": page,
        "page_numbers": list(pages.get_elided_page_range(page.number, on_each_side=1, on_ends=1)),
        "book": book,
        "rows": [(row, list(zip(book.assignments, row.results, strict=True))) for row in book.rows],
    }
    return render(request, "gradebook/gradebook.html", context)


def _identifier(request: HttpRequest, book: Book) -> lms.Identifier:
    if not (key := request.GET.get("by")):
        return lms.best_for_moodle(book)
    if key not in lms.MOODLE_IDENTIFIERS:
        raise Http404
    return lms.MOODLE_IDENTIFIERS[key]


@never_cache
def export(request: HttpRequest, pk: int) -> HttpResponse:
    selection = _selection(request, pk)
    typed = request.GET.dict()  # kept when a filter changes
    return _export_page(request, selection, MaximaForm(selection.assignments, initial=typed))


def _export_page(request: HttpRequest, selection: Selection, maxima: MaximaForm) -> HttpResponse:
    book = selection.book()
    identifier = _identifier(request, book)
    context = {
        "course": selection.course,
        "selection": selection,
        "book": book,
        "maxima": maxima,
        "identifier": identifier,
        "identifiers": lms.MOODLE_IDENTIFIERS.values(),
        "not_in_moodle": identifier.unmatched(book),
        "not_in_canvas": lms.unmatched_in_canvas(book),
    }
    return render(request, "gradebook/export.html", context, status=400 if maxima.errors else 200)


@never_cache
def xlsx(request: HttpRequest, pk: int) -> FileResponse:
    from .workbook import as_xlsx  # openpyxl is slow to import

    selection = _selection(request, pk)
    return download(as_xlsx(selection.book()), selection.title, ".xlsx", XLSX)


@never_cache
def moodle(request: HttpRequest, pk: int) -> FileResponse | HttpResponse:
    selection = _selection(request, pk)
    form = MaximaForm(selection.assignments, request.GET)
    if not form.is_valid():
        return _export_page(request, selection, form)
    book = selection.book()
    content = lms.as_moodle_csv(book, _identifier(request, book), form.maxima)
    return download(content, selection.title, " Moodle.csv", CSV)


@never_cache
def canvas(request: HttpRequest, pk: int) -> FileResponse:
    selection = _selection(request, pk)
    return download(lms.as_canvas_csv(selection.book()), selection.title, " Canvas.csv", CSV)
