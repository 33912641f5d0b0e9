"""A book's tables: showing one, and changing it from a spreadsheet or on the page."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from calc.books import read_book
from calc.books.reading import LONGEST_SYMBOL, LONGEST_TEXT, MOST_COLUMNS
from calc.importing.book_tables import changes
from calc.importing.book_tables.changes import Proposal
from calc.importing.book_tables.new_tables import NewTable, read_new_table, unused_name
from calc.importing.book_tables.reading import read_lines
from calc.importing.book_tables.spreadsheet import advice_on, workbook_of
from calc.importing.files import WhichSheet
from calc.importing.rows import Refused
from calc.sheet import CaseError, Table
from calc.sheet.book import Lookup
from calc.sheet.symbols import markup_text
from shaftweb.access import taught_textbook
from shaftweb.books.drafts import StaleDraft, change_draft
from shaftweb.books.models import Textbook
from shaftweb.downloads import XLSX, download
from shaftweb.imports.uploads import take_upload

from . import table_layout
from .book_forms import example_behind
from .table_cells import CellsForm

NOT_AS_PREVIEWED = _("The cells or the table have changed since the preview. Look at it again.")
IN_THE_DRAFT = _("The table is in the draft. It counts once you save the book.")


class CitingForm(forms.Form):
    title = forms.CharField(label=_("Title of the table"), max_length=LONGEST_TEXT)
    source = forms.CharField(
        label=_("Source"),
        max_length=LONGEST_TEXT,
        help_text=_("The book or the catalogue, and the table in it. Students see this."),
    )
    missing = forms.ChoiceField(
        label=_("The rows that are missing"),
        choices=(("keep", _("stay in the table")), ("drop", _("are dropped from it"))),
        widget=forms.RadioSelect,
    )

    def __init__(self, request: HttpRequest, *asked: str, **initial: str) -> None:
        """What was typed stays through another preview, but is checked only by Apply."""
        typed = {name: request.POST[name] for name in asked if name in request.POST}
        super().__init__(typed if "apply" in request.POST else None, initial=initial | typed)
        self.use_required_attribute = False  # or it would stop the other buttons of the form
        self.fields = {name: self.fields[name] for name in asked}

    def text(self, name: str, stored: Any, shown: str) -> Any:
        """A text that was left alone keeps the languages that a book's file gave it."""
        typed = self.cleaned_data.get(name, "")
        return stored if stored and typed == shown else typed


def _found(request: HttpRequest, pk: int, name: str) -> tuple[Textbook, Table]:
    textbook = taught_textbook(request, pk)
    if not changes.has_table(textbook.draft_book, name):
        raise Http404
    return textbook, changes.table_in(textbook.draft_book, name)


def _about(request: HttpRequest, textbook: Textbook, table: Table | None = None) -> dict[str, Any]:
    """One who has come from a worked example is led back to it."""
    example = example_behind(request, textbook)
    return {
        "textbook": textbook,
        "course": textbook.course,
        "table": table,
        "example": example,
        "query": f"?example={example.pk}" if example else "",
    }


def _refused(refusal: Refused) -> dict[str, Any]:
    sheets = refusal.titles if isinstance(refusal, WhichSheet) else []
    return {"problems": refusal.problems, "sheets": sheets}


def _store(textbook: Textbook, data: Any) -> None:
    """Raises Refused. The caller has made sure that the table itself is as the page showed it."""
    try:
        change_draft(textbook, textbook.revision, data)
    except StaleDraft as error:
        raise Refused(str(error.message)) from error
    except CaseError as error:
        raise Refused(error.message) from error


def table(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    textbook, table = _found(request, pk, name)
    book = textbook.draft_book
    form, upload = take_upload(request, textbook.course)
    sheet = request.POST.get("sheet", "")
    context = _about(request, textbook, table) | {"form": form, "upload": upload, "sheet": sheet}
    if upload is not None:
        try:
            lines = read_lines(table, bytes(upload.content), sheet, changes.every_table(book))
        except Refused as refusal:
            context |= _refused(refusal)
        else:
            proposal = changes.propose(book, name, lines)
            return _preview(request, textbook, proposal, "books/table_preview.html", context)
    base = changes.underlying(book, name)
    original = Table.known.get(name, base)
    entry, saved = (changes.entry_of(one, name) for one in (book, textbook.latest.book))
    context |= {
        "layout": table_layout.compared(table, original),
        "dropped": table_layout.dropped(table, original or table),
        "advice": list(advice_on(table, is_own=base is None)),
        "state": changes.state_of(book, name),
        "is_ours": name in Table.known,
        "is_own": base is None,
        "is_unread": base is None and not _is_read(textbook, name),
        "is_changed": entry is not None,
        "is_unsaved": entry != saved,
        "was_saved": saved is not None,
    }
    return render(request, "books/table.html", context)


def _is_read(textbook: Textbook, name: str) -> bool:
    methods = (rule.method for rule in textbook.draft_book.rules)
    return any(isinstance(method, Lookup) and method.table == name for method in methods)


def cells(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    textbook, table = _found(request, pk, name)
    form = CellsForm(textbook.draft_book, name, request.GET.get("from", ""), request.POST)
    context = _about(request, textbook, table) | {"cells": form}
    if not request.POST:
        return render(request, "books/table_cells.html", context)
    return _preview(request, textbook, form.proposal(), "books/table_cells.html", context)


def _preview(
    request: HttpRequest, textbook: Textbook, proposal: Proposal, page: str, context: dict[str, Any]
) -> HttpResponse:
    """Shows what would change, or applies it if that is what the last preview showed."""
    book, name, is_a_file = proposal.book, proposal.name, "upload" in context
    entry, own = changes.entry_of(book, name) or {}, book.own_tables.get(name)
    shown = {key: str(getattr(own, key)) if key in entry else "" for key in ("title", "source")}
    asked = (
        *(["title"] if changes.underlying(book, name) is None else []),
        *(["missing"] if is_a_file and proposal.missing else []),
        "source",
    )
    citing, problems = CitingForm(request, *asked, missing="keep", **shown), proposal.problems
    if not problems and citing.is_valid():
        drops = not is_a_file or request.POST.get("missing") == "drop"
        title, source = (citing.text(key, entry.get(key), text) for key, text in shown.items())
        try:
            data = proposal.data(source, drops=drops, title=title)
            if data != changes.data_of(book):  # as it is after a second press
                if request.POST["apply"] != proposal.fingerprint:
                    raise Refused(str(NOT_AS_PREVIEWED))
                _store(textbook, data)
        except Refused as refusal:
            context["refusals"] = refusal.problems
        else:
            messages.success(request, IN_THE_DRAFT)
            if example := context["example"]:
                return redirect("book-example", example.pk)
            return redirect("book-table", textbook.pk, name)
    context |= {
        "proposal": proposal,
        "citing": citing,
        "problems": list(dict.fromkeys(map(str, problems))),
        "notes": proposal.notes,
        "can_apply": not problems and (proposal.altered or proposal.missing or entry),
        "layout": table_layout.proposed(proposal),
        "missing": table_layout.listed(proposal.table, proposal.missing),
        "new_rows": sum(one.before is None for one in proposal.altered),
        "changed_cells": sum(len(one.changed) for one in proposal.altered if one.before),
    }
    return render(request, page, context)


def workbook(request: HttpRequest, pk: int, name: str) -> HttpResponseBase:
    textbook, table = _found(request, pk, name)
    content = workbook_of(table, is_own=changes.underlying(textbook.draft_book, name) is None)
    return download(content, markup_text(table.title), ".xlsx", XLSX)


@require_POST
def put_back(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    """As the latest edition has it, or as it is without this book. A book's own is deleted."""
    textbook = taught_textbook(request, pk)
    book = textbook.draft_book
    entry = changes.entry_of(textbook.latest.book, name) if "saved" in request.POST else None
    try:
        if entry != changes.entry_of(book, name):
            if request.POST.get("state") != changes.state_of(book, name):
                raise Refused(str(StaleDraft.message))
            if entry is None and not changes.underlying(book, name) and _is_read(textbook, name):
                raise Refused(str(_("A rule reads this table. Change that rule first.")))
            _store(textbook, changes.with_entry(book, name, entry))
    except Refused as refusal:
        messages.error(request, str(refusal))
    if changes.has_table(textbook.draft_book, name):
        return redirect("book-table", pk, name)
    return redirect("book", pk)


def new_table(request: HttpRequest, pk: int) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    form, upload = take_upload(request, textbook.course)
    posted, sheet = request.POST, request.POST.get("sheet", "")
    context = _about(request, textbook) | {"form": form, "upload": upload, "sheet": sheet}
    if upload is None:
        return render(request, "books/new_table.html", context)
    # In the other shape it has other columns, so the names that were typed no longer fit.
    shape = posted.get("reshape", posted.get("shape"))
    names = [] if "reshape" in posted else posted.getlist("column")[:MOST_COLUMNS]
    try:
        found = read_new_table(
            bytes(upload.content), sheet, None if shape is None else shape == "grid", names
        )
    except Refused as refusal:
        return render(request, "books/new_table.html", context | _refused(refusal))
    try:
        if not found.problems:
            sample = read_book({"tables": {"_": {"rows": found.sample_rows}}}).table("_")
            context["layout"] = table_layout.compared(sample)
    except CaseError as error:
        found.problems.append(getattr(error, "cause", error.message))
    citing = CitingForm(request, "title", "source", title=found.title)
    if citing.is_valid() and not found.problems:
        try:
            name = _add(textbook, found, citing.cleaned_data)
        except Refused as refusal:
            context["refusals"] = refusal.problems
        else:
            messages.success(request, IN_THE_DRAFT)
            return redirect("book-table", pk, name)
    context |= {
        "found": found,
        "citing": citing,
        "problems": list(dict.fromkeys(map(str, found.problems))),
        "notes": found.notes,
        "longest_name": LONGEST_SYMBOL,
    }
    return render(request, "books/new_table_preview.html", context)


def _add(textbook: Textbook, found: NewTable, cited: dict[str, str]) -> str:
    """Returns the table's name. Raises Refused."""
    book, entry = textbook.draft_book, {**cited, "rows": found.named_rows()}
    for name, change in book.own_tables.items():
        if changes.entry_of(book, name) == entry:  # after a second press
            return name
        if str(change.title) == cited["title"]:
            raise Refused(str(_("The book already has a table with this title.")))
    name = unused_name(book)
    _store(textbook, changes.with_entry(book, name, entry))
    return name
