"""The page on which one step of a book is changed, put back, or given a new step before it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from calc.authoring.editing import ALSO, NewStep, StepEdit
from calc.authoring.offering import names_offered, reading_fields, tables_offered
from calc.authoring.outline import outline_of
from calc.authoring.previewing import preview_of
from calc.authoring.statements import statement_of
from calc.authoring.typed_rule import NAME_FIELDS, Refused, is_a_word
from calc.entering.draft import option_text
from calc.i18n import Label, language
from calc.sheet import Book, CaseError
from shaftweb.access import taught_textbook
from shaftweb.books.drafts import StaleDraft, change_draft
from shaftweb.books.models import Textbook, WorkedExample

from .book import about, compared, sequence_or_404
from .book_forms import example_behind, first_shown, onward, posted_texts


@dataclass
class Page:
    request: HttpRequest
    textbook: Textbook
    example: WorkedExample | None  # from which the instructor came, and to which Save returns
    edit: StepEdit

    def address(self, route: str, key: str) -> str:
        address = reverse(route, args=(self.textbook.pk, self.edit.sequence, key))
        return f"{address}?example={self.example.pk}" if self.example else address

    @property
    def back(self) -> str:
        if self.example is not None:
            return reverse("book-example", args=[self.example.pk])
        outline = reverse("book-sequence", args=(self.textbook.pk, self.edit.sequence))
        return f"{outline}#step-{self.edit.line.step.key}"

    @property
    def state(self) -> str:
        """Changes to other steps, in other tabs, are no reason to refuse this one."""
        return hashlib.sha256(json.dumps(self.edit.own_rules).encode()).hexdigest()[:16]


def step(request: HttpRequest, pk: int, name: str, key: str) -> HttpResponse:
    return _edited(request, pk, name, key, StepEdit)


def new_step(request: HttpRequest, pk: int, name: str, key: str) -> HttpResponse:
    return _edited(request, pk, name, key, NewStep)


def _edited(
    request: HttpRequest, pk: int, name: str, key: str, kind: type[StepEdit]
) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    example, name = example_behind(request, textbook), sequence_or_404(name).name
    trial = compared(example) if example and example.sequence == name else None
    edit = kind.of(textbook.draft_book, name, key, trial)
    if edit is None:
        gone = _("The draft no longer has this step. It may have been removed in another tab.")
        if "HX-Request" in request.headers:
            return HttpResponse(gone, "text/plain; charset=utf-8", status=409)
        messages.error(request, gone)
        return redirect("book-sequence", pk, name)
    page = Page(request, textbook, example, edit)
    if (shown := first_shown(request)) is None:
        return _shown(page, edit.texts, edit.texts, page.state)

    typed = posted_texts(request)
    action, state = typed.get("action"), typed.get("state", "")
    if action not in ("save", "put-back"):
        return _shown(page, typed, shown, state)
    try:
        book = edit.put_back(typed) if action == "put-back" else edit.changed(typed, shown)
        if book.to_json().get("rules", []) != textbook.draft_book.to_json().get("rules", []):
            if state != page.state:
                state = page.state
                raise Refused({"": _changed_elsewhere()})
            _store(page, book, typed, is_put_back=action == "put-back")
    except Refused as refused:
        return _shown(page, typed, shown, state, refused.messages)
    if isinstance(edit, NewStep):
        hint = _("The step is added. To use it, write “%(name)s” in a formula, such as this one.")
        messages.success(request, hint % {"name": edit.name_in_formulas(typed)})
        return onward(request, page.address("book-step", key))
    return onward(request, page.back)


def _changed_elsewhere() -> str:
    return _(
        "This step has been changed in another tab, or by a colleague. It is shown as it now "
        "stands. Press the button again to put your change over that one."
    )


def _store(page: Page, book: Book, typed: Mapping[str, str], *, is_put_back: bool) -> None:
    if not is_put_back:
        page.edit.tried(book, typed)
    page.edit.vet(book, typed)
    try:
        change_draft(page.textbook, page.textbook.revision, book.to_json())
    except (StaleDraft, CaseError) as error:
        raise Refused({"": str(error.message)}) from None


def _shown(
    page: Page,
    typed: Mapping[str, str],
    shown: Mapping[str, str],
    state: str,
    refusals: Mapping[str, Label] | None = None,
) -> HttpResponse:
    edit, request = page.edit, page.request
    reading, typed = reading_fields(edit, typed)
    preview = preview_of(edit, typed, shown)
    is_new = isinstance(edit, NewStep)
    is_refused = refusals is not None
    if refusals is None:  # a field that is still to be filled in is no fault yet
        filled = {"", *(field for field, text in typed.items() if text.strip())}
        refusals = {field: words for field, words in preview.refusals.items() if field in filled}
    said = {field: str(words) for field, words in refusals.items()}
    context: dict[str, Any] = {
        "preview": preview,
        "refusals": said,
        "refusals_json": json.dumps(said),
        "example": page.example,
        "is_on_example": bool(edit.trial.printed),
        "is_new": is_new,
    }
    if "HX-Request" in request.headers and typed.get("action") == "preview":
        return render(request, "books/step_preview.html", context)
    ours = outline_of(edit.sequence, None).line_of(edit.step.key)
    words = (edit.step.options or {}) if is_a_word(edit.step) and not is_new else {}
    names = [(code, field, typed.get(field, "")) for code, field in NAME_FIELDS.items()]
    context |= {
        "page": page,
        "is_refused": is_refused,
        "edit": edit,
        "sequence": sequence_or_404(edit.sequence),
        "statement": statement_of(edit.step),
        "ours": ours.places[edit.step.key] if ours and edit.step.is_replaced else None,
        "typed": typed,
        "shown": json.dumps(shown),
        "state": state,
        "words": {option_text(option): label for option, label in words.items()},
        "names": sorted(names, key=lambda one: one[0] != language()),
        "siblings": [(ALSO + s.name, s, ALSO + s.name in typed) for s in edit.siblings],
        "offered": names_offered(edit),
        "tables": tables_offered(edit),
        "reading": reading,
        "add_before": page.address("book-new-step", edit.step.key),
    }
    return render(request, "books/step.html", about(page.textbook) | context)
