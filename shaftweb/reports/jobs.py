"""Rendering a hand-in's report in the background."""

import logging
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
    graded = with_reference and hasattr(hand_in, "grade")
    return {
        "hand_in": hand_in,
        "with_reference": with_reference,
        "language": translation.get_supported_language_variant(translation.get_language()),
        "style": hand_in.variant.assignment.report_style,
        "grade_version": hand_in.grade.graded_at.isoformat() if graded else "",
    }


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
                _cover(hand_in, graded=bool(report.grade_version)),
                with_reference=report.with_reference,
                show_formulas=hand_in.variant.assignment.show_help,
            )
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
    )
