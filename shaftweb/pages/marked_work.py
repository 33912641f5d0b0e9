"""Marked work, its answer key and its figures. The instructor’s review shows the same."""

import logging
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from calc.marking import Verdict
from calc.sheet import Working
from shaftweb.access import as_student
from shaftweb.assignments.models import Variant
from shaftweb.assignments.task import task_of
from shaftweb.reference.shelf import followed_in
from shaftweb.reports.jobs import current_report
from shaftweb.reports.lines import steps_on_the_way, worked_stages
from shaftweb.submissions.checked_table import checked_table
from shaftweb.submissions.figures import diagrams_of, figure_response
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.worksheet import Worksheet, current_work

logger = logging.getLogger(__name__)


def about(variant: Variant) -> dict[str, Any]:
    return {
        "variant": variant,
        "assignment": variant.assignment,
        "course": variant.assignment.course,
        "followed": followed_in(variant),
    }


def marked_work_context(
    variant: Variant, *, with_reference: bool, version: HandIn | None = None
) -> dict[str, Any]:
    """Without a hand-in this marks unchecked entries too, so only an instructor may see that."""
    hand_in = version or HandIn.in_force(variant)
    report = hand_in and current_report(hand_in, with_reference=with_reference)
    context = about(variant) | {"hand_in": hand_in, "report": report}
    context["followed"] = followed_in(variant, hand_in)
    try:
        if hand_in is None:
            worksheet = Worksheet(variant)
            marking = worksheet.mark(worksheet.texts)
        else:
            marking = hand_in.marking
    except Exception:
        logger.exception("marking failed on variant %s", variant.pk)
        answers = hand_in.answers if hand_in else {e.key: e.text for e in variant.entries.all()}
        return context | {"has_fault": True, "answers": list(answers.items())}
    notes = hand_in.notes.all() if hand_in else ()
    table = checked_table(marking, with_reference=with_reference, notes=notes)
    rows = [row for _title, group in table.groups for row in group]
    return context | {
        "table": table,
        "errors": [row for row in rows if row.verdict is Verdict.WRONG],
        "task": task_of(marking.solution, [row.step for row in rows]),
        "diagrams": diagrams_of(marking),
        "drawings": marking.solution.drawings(marking.outline),
        "failures": marking.failures if with_reference and hand_in else [],
    }


def answer_key_context(variant: Variant) -> dict[str, Any]:
    marking, _texts = current_work(variant)
    sheet = marking.solution.sheet
    steps = steps_on_the_way(marking)
    return about(variant) | {
        "followed": followed_in(variant, HandIn.in_force(variant)),
        "stages": worked_stages(steps, Working.answer_key(sheet)),
        "diagrams": diagrams_of(marking),
    }


@never_cache
def result(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_student(request, pk)
    if variant.hand_in is None:
        return redirect("task", pk)
    context = marked_work_context(variant, with_reference=variant.key_is_open)
    return render(request, "submissions/result.html", context)


@never_cache
def answer_key(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_student(request, pk)
    if not variant.key_is_open:
        raise Http404
    return render(
        request,
        "submissions/key.html",
        answer_key_context(variant) | {"figure_route": "key_figure"},
    )


@never_cache
def figure(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    return figure_response(
        as_student(request, pk), key, reference=False, task_only="task" in request.GET
    )


@never_cache
def key_figure(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    variant = as_student(request, pk)
    if not variant.key_is_open:
        raise Http404
    return figure_response(variant, key, reference=True)
