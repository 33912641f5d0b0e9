"""Rendering a hand-in's report in the background."""

import logging
from dataclasses import replace
from hashlib import sha256
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import translation
from django_tasks import task

from shaftweb.submissions.models import HandIn

from .document import Cover, marked_document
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
        report, is_new = Report.objects.get_or_create(**_edition(hand_in, with_reference))
        if is_new or not (report.is_ready or report.is_pending):
            report.advance(Report.State.QUEUED, 0)
            render_report.enqueue(report.pk)  # a row of the same database, so of this transaction


def request_reports(hand_in: HandIn) -> None:
    """The student's copy and the instructor's."""
    for with_reference in (False, True):
        request_report(hand_in, with_reference=with_reference)


@task()
def render_report(pk: int) -> None:
    report = Report.objects.filter(pk=pk).first()
    if report is None or report.is_ready:
        return
    report.advance(Report.State.RUNNING, 5)
    hand_in = report.hand_in
    try:
        with translation.override(report.language):
            document = marked_document(
                hand_in.marking,
                _cover(hand_in, graded=report.with_reference and hasattr(hand_in, "grade")),
                with_reference=report.with_reference,
                show_formulas=hand_in.variant.assignment.show_help,
                notes=hand_in.notes.all(),
            )
            if hand_in.score is not None:
                document = replace(document, score=hand_in.score)
            pdf = render_pdf(
                document, report.style, lambda done: report.advance(Report.State.RUNNING, done)
            )
        report.file.save(f"{pk}.pdf", ContentFile(pdf), save=False)
    except Exception:
        logger.exception("report %s failed", pk)
        report.advance(Report.State.FAILED, 0)
    else:
        report.advance(Report.State.READY, 100)


def _cover(hand_in: HandIn, *, graded: bool) -> Cover:
    variant = hand_in.variant
    course = variant.assignment.course
    enrolment = course.enrolments.filter(student=variant.student).first()
    grade = hand_in.grade if graded else None
    instructor = grade.by if grade else course.instructors.order_by("pk").first()
    return Cover(
        title=variant.assignment.title,
        instructions=variant.assignment.instructions,
        institution=course.institution,
        department=course.department,
        course=course.title,
        variant=variant.number,
        student=variant.student.name,
        group=enrolment.group.name if enrolment else "",
        instructor=instructor.name if instructor else "",
        handed_in=course.local(hand_in.created_at),
        graded=course.local(grade.graded_at) if grade else None,
        points=grade.points if grade else None,
        comment=grade.comment if grade else "",
        grade=course.on_scale(grade.points) if grade else "",
        penalty=hand_in.penalty,
    )
