"""Check against my textbook: a worked example's data, its printed values, and what disagrees."""

import json
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from calc.authoring.comparing import Agreement, Comparison, Finding, is_printable
from calc.authoring.files import LONGEST_TITLE, MOST_EXAMPLES
from calc.authoring.outline import Sample, outline_of
from calc.authoring.statements import statement_of
from calc.entering import rows
from calc.entering.draft import Draft, option_text
from calc.entering.form import Form
from calc.marking.reading import LONGEST_ENTRY
from calc.registry import SEQUENCES
from calc.sheet import CaseError, Kind, Stage, Step
from calc.sheet.inputs import REQUIRED
from shaftweb.access import as_instructor, taught_textbook
from shaftweb.books.models import WorkedExample

from .book import about, compared, compared_examples, sequence_or_404
from .book_forms import first_shown, onward, posted_texts

PRINTED = "printed:"  # before a step's key, in the name of its field


@never_cache
@require_safe
def examples(request: HttpRequest, pk: int) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    context = {
        "book": textbook.draft_book,
        "examples": compared_examples(textbook),
        "sequences": [sequence for sequence in SEQUENCES.values() if not sequence.holds],
    }
    return render(request, "books/examples.html", about(textbook) | context)


def new(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    textbook = taught_textbook(request, pk)
    if textbook.examples.count() >= MOST_EXAMPLES:
        messages.error(request, _("The book has too many examples. Delete one first."))
        return onward(request, reverse("book-examples", args=[pk]))
    return _data(request, WorkedExample(textbook=textbook, sequence=sequence_or_404(name).name))


def data(request: HttpRequest, pk: int) -> HttpResponse:
    return _data(request, as_instructor(request, WorkedExample, pk))


def _data(request: HttpRequest, example: WorkedExample) -> HttpResponse:
    case, typed = example.case, posted_texts(request)
    is_posted = request.method == "POST"
    draft = (
        Draft.posted(case.sequence, typed, example.choices, case.book)
        if is_posted
        else Draft.of(case)
    )
    verb, _colon, target = typed.get("action", "").partition(":")
    if verb in rows.VERBS:
        rows.change_rows(draft, verb, target)
    form, title = Form(draft), " ".join(typed.get("title", example.title).split())[:LONGEST_TITLE]
    if verb == "save" and (given := _given(form)) is not None:
        if example.pk is None:  # a second press, or Back, must not make another
            example = (
                example.textbook.examples.filter(
                    sequence=case.sequence, title=title, given=given
                ).first()
                or example
            )
        example.title, example.given = title, given
        example.save(update_fields=("title", "given") if example.pk else None)
        return onward(request, reverse("book-example", args=[example.pk]))
    usual = (c for c in form.all if c.is_leaf and c.input.default not in (None, REQUIRED))
    form.show_defaults({control.addresses[0]: control.input.default for control in usual})
    context = {"example": example, "form": form, "title": title, "longest_title": LONGEST_TITLE}
    context["sequence"] = SEQUENCES[case.sequence]
    return render(request, "books/example_data.html", about(example.textbook) | context)


def _given(form: Form) -> dict[str, Any] | None:
    """None if a field is refused. The refusal of a step may be the book's fault, so it passes."""
    try:
        case = form.case()
    except CaseError:
        return None
    if (refusal := Sample.of(case).refusal) is not None:
        form.refuse(refusal)
    return None if form.refused else dict(case.given)


@never_cache
def example(request: HttpRequest, pk: int) -> HttpResponse:
    example = as_instructor(request, WorkedExample, pk)
    comparison = compared(example)
    texts, shown = dict(example.printed), first_shown(request)
    if shown is not None:
        typed = posted_texts(request)
        sent = {
            n.removeprefix(PRINTED): t.strip() for n, t in typed.items() if n.startswith(PRINTED)
        }
        changes = {key: text for key, text in sent.items() if text != shown.get(key, "").strip()}
        if typed.get("action") != "refresh":
            _store(example, changes, typed.get("action", ""))
            return onward(request, reverse("book-example", args=[pk]))
        texts |= changes
    page = _Page(example, comparison, texts)
    context = {
        "example": example,
        "comparison": comparison,
        "page": page,
        "sequence": SEQUENCES[example.sequence],
        "shown": json.dumps(example.printed),
    }
    return render(request, "books/example.html", about(example.textbook) | context)


@transaction.atomic
def _store(example: WorkedExample, changes: dict[str, str], action: str) -> None:
    """Only the fields that were changed, so that another tab's values stay."""
    fresh = WorkedExample.objects.select_for_update().get(pk=example.pk)
    printed = fresh.printed | {
        key[:LONGEST_ENTRY]: text[: LONGEST_ENTRY + 1] for key, text in changes.items()
    }
    fresh.printed = {key: text for key, text in printed.items() if text}
    verb, _colon, target = action.partition(":")
    aside = {*fresh.misprints} - changes.keys() - {target} | (
        {target} if verb == "aside" else set()
    )
    fresh.misprints = [key for key in fresh.printed if key in aside]
    fresh.save(update_fields=("printed", "misprints"))


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    example = as_instructor(request, WorkedExample, pk)
    example.delete()
    return redirect("book-examples", example.textbook_id)


@dataclass(frozen=True)
class _Page:
    """The example laid out for its template."""

    example: WorkedExample
    comparison: Comparison
    texts: dict[str, str]

    def edit_address(self, step: Step) -> str:
        sequence, key = self.comparison.sample.home_of(step)
        address = reverse("book-step", args=(self.example.textbook_id, sequence, key))
        return f"{address}?{urlencode({'example': self.example.pk})}"

    @property
    def roots(self) -> list[dict[str, Any]]:
        return [self._root(finding) for finding in self.comparison.roots]

    def _root(self, finding: Finding) -> dict[str, Any]:
        comparison, step = self.comparison, finding.step
        return {
            "finding": finding,
            "ours": comparison.ours(step),
            "statement": statement_of(step),
            "working_html": comparison.working_html(step),
            "address": self.edit_address(step),
            "suspects": [
                (one, self.edit_address(one.step)) for one in comparison.suspects(finding)
            ],
        }

    @property
    def by_agreement(self) -> dict[str, list[Finding]]:
        return {agreement.value: self.comparison.those(agreement) for agreement in Agreement}

    @property
    def ways(self) -> list[dict[str, Any]]:
        return [
            {"step": step, "ours": self.comparison.ours(step), "address": self.edit_address(step)}
            for step in self.comparison.sample.steps.values()
            if step.kind is Kind.CONVENTION
        ]

    @property
    def stages(self) -> list[tuple[Stage, list[dict[str, Any]]]]:
        stages: dict[str, tuple[Stage, list[dict[str, Any]]]] = {}
        for step in self.comparison.sample.steps.values():
            if is_printable(step) or step.key in self.comparison.findings:
                stages.setdefault(step.stage, (step.scope.stage, []))[1].append(self._field(step))
        return list(stages.values())

    def _field(self, step: Step) -> dict[str, Any]:
        options = {option_text(option): label for option, label in (step.options or {}).items()}
        return {
            "step": step,
            "name": PRINTED + step.key,
            "text": self.texts.get(step.key, ""),
            "options": options,
            "finding": self.comparison.findings.get(step.key),
        }

    @property
    def uncompared(self) -> list[dict[str, Any]]:
        plain = outline_of(self.example.sequence, None) if self.comparison.uncompared else None
        fields = []
        for key in self.comparison.uncompared:
            line = plain.line_of(key) if plain else None
            step = self.comparison.sample.steps.get(key, line.places[key].step if line else None)
            label = key if step is None else step.full_name
            fields.append({"label": label, "name": PRINTED + key, "text": self.texts.get(key, "")})
        return fields
