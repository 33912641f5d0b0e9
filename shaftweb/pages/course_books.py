"""A course's books: which it follows, starting and deleting one, its editions and its files."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from calc.authoring.files import book_file
from calc.books import SHIPPED, read_book
from calc.sheet import CaseError
from shaftweb.access import as_instructor, taught_textbook, user_of
from shaftweb.books import drafts, shelving
from shaftweb.books.forms import Contents, IntoDraftForm, NewBookForm
from shaftweb.books.models import Textbook, title_of
from shaftweb.courses.models import Course
from shaftweb.downloads import download
from shaftweb.editions import assignments_of, require_sound
from shaftweb.history.models import record


def shelf(request: HttpRequest, pk: int) -> HttpResponse:
    course = as_instructor(request, Course, pk)
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = NewBookForm(user_of(request), *posted)
    if form.is_valid():
        _start(request, course, form)
        return redirect("course-books", pk)
    textbooks = list(course.textbooks.all())
    context = {
        "course": course,
        "form": form,
        "books": [(textbook, assignments_of(textbook)) for textbook in textbooks],
        "has_main": any(textbook.is_main for textbook in textbooks),
    }
    return render(request, "books/shelf.html", context)


def _start(request: HttpRequest, course: Course, form: NewBookForm) -> None:
    user, data = user_of(request), form.cleaned_data
    if form.original is not None:
        textbook = shelving.copy_textbook(form.original, course, user, data["title"])
    elif data["file"]:
        textbook = _from_a_file(request, course, data["file"], data["title"])
    else:
        base = {"based_on": data["source"]} if data["source"] in SHIPPED else {}
        textbook = drafts.new_textbook(
            course, user, shelving.titled(read_book(base), data["title"])
        )
    message = _(
        "“%(title)s” is added. It marks nothing until the course or an assignment takes it."
    )
    messages.success(request, message % {"title": textbook})


def _from_a_file(request: HttpRequest, course: Course, contents: Contents, title: str) -> Textbook:
    """A book that leaves no sound variant goes into the draft alone, where it can be mended."""
    data = first = shelving.titled(contents.book, title)
    try:
        require_sound(contents.book)
    except CaseError as error:
        first = {member: data[member] for member in ("title", "based_on") if member in data}
        advice = _("The file’s rules and tables are in the draft, and not in an edition.")
        messages.warning(request, f"{advice} {error.message}")
    with transaction.atomic():
        textbook = drafts.new_textbook(course, user_of(request), first)
        drafts.replace_draft(textbook, textbook.revision, read_book(data))
        shelving.add_examples(textbook, contents.examples)
    return textbook


@require_POST
def follow(request: HttpRequest, pk: int) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    try:
        require_sound(textbook.latest.book, assignments_of(textbook, as_main=True))
    except CaseError as error:
        messages.error(request, str(error.message))
        return redirect("course-books", textbook.course_id)
    return _followed(request, textbook.course, textbook)


@require_POST
def follow_no_book(request: HttpRequest, pk: int) -> HttpResponse:
    return _followed(request, as_instructor(request, Course, pk), None)


def _followed(request: HttpRequest, course: Course, textbook: Textbook | None) -> HttpResponse:
    if textbook != Textbook.of(course):
        own = gettext_noop("Returned the course to ShaftWeb’s own method.")
        event = gettext_noop("Made the course follow the book “%(title)s”.") if textbook else own
        with transaction.atomic():
            drafts.follow(course, textbook)
            record(course, user_of(request), event, title=textbook or "")
    if course.assignments.filter(keeps_edition=True, textbook=None, takes_no_book=False).exists():
        message = _("Assignments that are issued keep their edition until you re-mark them.")
        messages.info(request, message)
    return redirect("course-books", course.pk)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    if shelving.delete_unused(textbook):
        event = gettext_noop("Deleted the book “%(title)s”.")
        record(textbook.course, user_of(request), event, title=textbook)
    else:
        message = _("A book cannot be deleted if it is in use, or has marked any student’s work.")
        messages.error(request, message)
    return redirect("course-books", textbook.course_id)


@never_cache
def editions(request: HttpRequest, pk: int) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = IntoDraftForm(textbook, *posted)
    if form.is_valid():
        data = form.cleaned_data
        contents = data["file"] or Contents(textbook.editions.get(number=data["edition"]).book)
        try:
            with transaction.atomic():
                drafts.replace_draft(textbook, data["revision"], contents.book)
                shelving.add_examples(textbook, contents.examples)
        except drafts.StaleDraft as stale:
            messages.error(request, stale.message)
            return redirect("book-editions", pk)
        messages.success(request, _("It is in the draft. Look it over, and save it as an edition."))
        return redirect("book", pk)
    context = {
        "course": textbook.course,
        "textbook": textbook,
        "form": form,
        "editions": textbook.editions.select_related("by").reverse(),
    }
    return render(request, "books/editions.html", context)


def file(request: HttpRequest, pk: int, number: int | None = None) -> HttpResponseBase:
    """Without a number, the draft."""
    textbook = taught_textbook(request, pk)
    if number is None:
        book, name = textbook.draft_book, f"{title_of(textbook.draft_book)} {_('Draft').lower()}"
    else:
        edition = get_object_or_404(textbook.editions, number=number)
        book, name = edition.book, str(edition)
    examples = shelving.examples_of(textbook) if "examples" in request.GET else []
    return download(book_file(book, examples), name, ".json", "application/json")
