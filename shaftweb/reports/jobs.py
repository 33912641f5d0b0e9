"""Rendering a hand-in's report in the background."""

import logging
from dataclasses import replace
from hashlib import sha256
from typing import Any

from django.db import transaction
from django.utils import translation
from django_tasks import task

from shaftweb.operations import locks
from shaftweb.operations.jobs import store_result
from shaftweb.submissions.models import HandIn

from .covers import cover_of
from .document import marked_document
from .models import Report
from .pdf import render_pdf

logger = logging.getLogger(__name__)


def _edition(hand_in: HandIn, with_reference: bool) -> dict[str, Any]:
    return {
        "hand_in": hand_in,
        "with_reference": with_reference,
        "language": translation.get_supported_language_variant(translation.get_language()),
        "style": hand_in.variant.assignment.report_style,
        "grade_version": _grade_version(hand_in, with_reference),
    }


def _grade_version(hand_in: HandIn, with_reference: bool) -> str:
    """Changes with anything in the report that an instructor can change."""
    grade = hand_in.grade if with_reference and hasattr(hand_in, "grade") else None
    graded_at = grade.graded_at.isoformat() if grade else ""
    changes = (
        sorted(check.pk for check in hand_in.checks.all())[1:],
        sorted((note.key, note.verdict, note.comment) for note in hand_in.notes.all()),
        hand_in.penalty,
        hand_in.variant.assignment.asks_own_drawing,
        grade and hand_in.variant.assignment.course.on_scale(grade.points),
    )
    if not any(changes):
        return graded_at
    return sha256(repr((graded_at, changes)).encode()).hexdigest()[:40]


def current_report(hand_in: HandIn, *, with_reference: bool) -> Report | None:
    """In the active language, and with the grade as it now stands."""
    return Report.objects.filter(**_edition(hand_in, with_reference)).first()


def request_report(hand_in: HandIn, *, with_reference: bool) -> None:
    with transaction.atomic():
        report, is_new = Report.objects.select_for_update().get_or_create(
            **_edition(hand_in, with_reference)
        )
        if is_new or not (report.is_ready or report.is_pending):
            report.advance(Report.State.QUEUED, 0)
            render_report.enqueue(report.pk)  # a row of the same database, so of this transaction


def request_reports(hand_in: HandIn) -> None:
    """The student's copy and the instructor's."""
    for with_reference in (False, True):
        request_report(hand_in, with_reference=with_reference)


@task()
def render_report(pk: int) -> None:
    with locks.held(f"report {pk}"):  # one that seemed stalled may have been asked for again
        _render(pk)


def _render(pk: int) -> None:
    report = Report.objects.filter(pk=pk).first()
    if report is None or report.is_ready:
        return
    report.advance(Report.State.RUNNING, 5)
    hand_in = report.hand_in
    try:
        with translation.override(report.language):
            document = marked_document(
                hand_in.marking,
                cover_of(hand_in.variant, hand_in, with_grade=report.with_reference),
                with_reference=report.with_reference,
                show_formulas=hand_in.variant.assignment.show_help,
                notes=hand_in.notes.all(),
                with_drawings=not hand_in.variant.assignment.asks_own_drawing,
            )
            if hand_in.score is not None:
                document = replace(document, score=hand_in.score, design_share=hand_in.design_share)
            pdf = render_pdf(
                document, report.style, lambda done: report.advance(Report.State.RUNNING, done)
            )
        store_result(report.file, f"{pk}.pdf", pdf)
    except Exception:
        logger.exception("report %s failed", pk)
        report.advance(Report.State.FAILED, 0)
    else:
        report.advance(Report.State.READY, 100)
