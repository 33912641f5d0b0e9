"""Rendering a hand-in's report in the background."""

import logging
from dataclasses import asdict, replace
from datetime import datetime
from hashlib import sha256
from typing import Any

from django.core.files.storage import default_storage
from django.db import IntegrityError, transaction
from django.utils import translation
from django_tasks import task

from shaftweb.operations import locks
from shaftweb.operations.jobs import store_result
from shaftweb.submissions.models import HandIn

from .covers import Cover, cover_of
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


def _printed(hand_in: HandIn, cover: Cover) -> dict[str, Any]:
    facts = asdict(cover) | {"show_formulas": hand_in.variant.assignment.show_help}
    return {k: v.date().isoformat() if isinstance(v, datetime) else v for k, v in facts.items()}


def _is_outdated(report: Report, hand_in: HandIn) -> bool:
    """Whether it prints something that has changed since, in whatever way that came about."""
    if report.state != Report.State.READY:
        return False
    now = _printed(hand_in, cover_of(hand_in.variant, hand_in, with_grade=report.with_reference))
    return any(now.get(name, was) != was for name, was in report.printed.items())


def current_report(hand_in: HandIn, *, with_reference: bool) -> Report | None:
    """In the active language, and with the grade and the cover as they now stand."""
    report = Report.objects.filter(**_edition(hand_in, with_reference)).first()
    return None if report is None or _is_outdated(report, hand_in) else report


def request_report(hand_in: HandIn, *, with_reference: bool) -> None:
    with transaction.atomic():
        reports, edition = Report.objects.select_for_update(), _edition(hand_in, with_reference)
        report, is_new = reports.get_or_create(**edition)
        if _is_outdated(report, hand_in):
            # The new one gets another key, which tells a ZIP that it holds the old one.
            report.delete()
            report, is_new = reports.get_or_create(**edition)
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
        try:
            _render(pk)
        except IntegrityError:  # its hand-in was deleted while it was rendered
            if Report.objects.filter(pk=pk).exists():
                raise
            default_storage.delete(f"reports/{pk}.pdf")


def _render(pk: int) -> None:
    report = Report.objects.filter(pk=pk).first()
    if report is None or report.is_ready:
        return
    report.advance(Report.State.RUNNING, 5)
    hand_in = report.hand_in
    try:
        with translation.override(report.language):
            cover = cover_of(hand_in.variant, hand_in, with_grade=report.with_reference)
            report.printed = _printed(hand_in, cover)
            document = marked_document(
                hand_in.marking,
                cover,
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
