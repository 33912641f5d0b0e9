"""A book's own pages: its contents, each sequence set out as in a textbook, and its differences."""

from collections import Counter
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from calc.authoring.comparing import Comparison
from calc.authoring.differences import differences
from calc.authoring.outline import outline_of
from calc.registry import SEQUENCES
from calc.sequence import Sequence
from calc.sheet import CaseError
from shaftweb.access import taught_textbook, user_of
from shaftweb.books import drafts, shelving
from shaftweb.books.models import Textbook, WorkedExample
from shaftweb.editions import assignments_of, save_edition


def about(textbook: Textbook) -> dict[str, Any]:
    return {"textbook": textbook, "course": textbook.course}


def sequence_or_404(name: str) -> Sequence:
    if name not in SEQUENCES:
        raise Http404
    return SEQUENCES[name]


def compared(example: WorkedExample) -> Comparison:
    return Comparison(example.case, example.printed, example.misprints)


def compared_examples(textbook: Textbook, **only: str) -> list[tuple[WorkedExample, Comparison]]:
    return [(example, compared(example)) for example in textbook.examples.filter(**only)]


@require_safe
@never_cache
def contents(request: HttpRequest, pk: int) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    book = textbook.draft_book
    own = Counter(name for rule in book.own_rules for name in rule.sequences)
    every = Counter(name for rule in book.rules for name in rule.sequences)
    context = {
        "book": book,
        "sequences": [(one, own[name], every[name] - own[name]) for name, one in SEQUENCES.items()],
        "tables": [(book.table(name), name in book.own_tables) for name in book.tables],
        "examples": compared_examples(textbook),
    }
    return render(request, "books/contents.html", about(textbook) | context)


@require_safe
@never_cache
def sequence(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    book = textbook.draft_book
    shown = sequence_or_404(name).by(book)
    context = {
        "book": book,
        "sequence": shown,
        "outline": outline_of(name, book),
        "tables": [] if shown.holds else shown.tables,
        "examples": compared_examples(textbook, sequence=name),
    }
    return render(request, "books/sequence.html", about(textbook) | context)


@require_safe
def all_differences(request: HttpRequest, pk: int) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    context = {
        "title": _("Differences from ShaftWeb’s own method"),
        "differences": differences(textbook.draft_book),
    }
    return render(request, "books/changes.html", about(textbook) | context)


@require_safe
def changes(request: HttpRequest, pk: int, number: int | None = None) -> HttpResponse:
    """An edition against the one before it. Without a number, the draft against the latest."""
    textbook = taught_textbook(request, pk)
    if number is None:
        title = _("The draft’s changes since edition %(number)s")
        number, found = (
            textbook.latest.number,
            differences(textbook.draft_book, textbook.latest.book),
        )
    else:
        title = _("What edition %(number)s changed")
        edition = get_object_or_404(textbook.editions, number=number)
        earlier = textbook.editions.filter(number__lt=number).last()
        found = differences(edition.book, earlier.book if earlier else None)
    context = {"title": title % {"number": number}, "differences": found}
    return render(request, "books/changes.html", about(textbook) | context)


@require_POST
def settle_draft(request: HttpRequest, pk: int) -> HttpResponse:
    """Save it as an edition, discard it, or give it another title."""
    textbook = taught_textbook(request, pk)
    sent = request.POST.get("revision", "")
    revision = int(sent) if sent.isdecimal() and len(sent) < 10 else -1
    try:
        if "title" in request.POST:
            data = shelving.titled(textbook.draft_book, request.POST["title"].strip())
            drafts.change_draft(textbook, textbook.revision, data)
        elif "discard" in request.POST and textbook.has_unsaved_changes:
            drafts.discard_draft(textbook, revision)
            messages.success(request, _("The draft’s changes are discarded."))
        elif "save" in request.POST:
            edition = save_edition(textbook, user_of(request), revision)
            messages.success(
                request, _("Edition %(number)s is saved.") % {"number": edition.number}
            )
            if any(assignment.keeps_edition for assignment in assignments_of(textbook)):
                kept = _("Assignments that are issued keep their edition until you re-mark them.")
                messages.info(request, kept)
    except (drafts.StaleDraft, CaseError) as refusal:
        messages.error(request, str(refusal.message))
    return redirect("book", pk)
