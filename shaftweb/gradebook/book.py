"""Students by assignments. The page and every export read their numbers from here."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from shaftweb.assignments.models import Assignment, Status, Variant
from shaftweb.courses.models import Course, Enrolment
from shaftweb.submissions.models import HandIn


@dataclass(frozen=True)
class Result:
    """One student's work. Only a standing hand-in has a score, and only a graded one points."""

    variant: Variant
    status: Status
    handed_in_at: datetime | None = None
    days_late: int = 0
    is_overdue: bool = False  # and still not handed in
    score: float | None = None
    penalty: float | None = None
    earned: float | None = None
    points: float | None = None
    grade: str = ""  # on the course's scale
    comment: str = ""


@dataclass(frozen=True)
class Row:
    enrolment: Enrolment
    results: Sequence[Result | None]  # by assignment; None where it is not issued

    @property
    def email(self) -> str:
        return self.enrolment.email or self.enrolment.student.email

    @property
    def points(self) -> list[float | None]:
        return [result.points if result else None for result in self.results]


@dataclass(frozen=True)
class Book:
    course: Course
    assignments: Sequence[Assignment]
    rows: Sequence[Row]

    @property
    def unreleased(self) -> int:
        results = (result for row in self.rows for result in row.results if result)
        return sum(result.status is Status.GRADED for result in results)


def issued_assignments(course: Course) -> QuerySet[Assignment]:
    issued = Variant.objects.issued().filter(assignment__course=course)
    return course.assignments.filter(pk__in=issued.values("assignment"))


def book_of(
    course: Course, assignments: Sequence[Assignment], enrolments: Iterable[Enrolment]
) -> Book:
    """In the same few queries however many students there are."""
    enrolments = list(enrolments)
    variants = Variant.objects.issued().filter(
        assignment__in=assignments, student__in=[enrolment.student_id for enrolment in enrolments]
    )
    results = {
        (v.student_id, v.assignment_id): _result(v)
        for v in variants.with_status().defer("data")
        if not (v.is_left_out and v.status is Status.NEW)
    }
    rows = [
        Row(enrolment, [results.get((enrolment.student_id, a.pk)) for a in assignments])
        for enrolment in enrolments
    ]
    return Book(course, assignments, rows)


def _result(variant: Variant) -> Result:
    status, hand_in = variant.status, HandIn.in_force(variant)
    if hand_in is None:
        is_due = status is not Status.RETURNED and not variant.is_withdrawn
        is_overdue = is_due and variant.terms.is_overdue()
        return Result(variant, status, is_overdue=is_overdue)
    grade = hand_in.grade if hasattr(hand_in, "grade") else None
    return Result(
        variant,
        status,
        handed_in_at=hand_in.created_at,
        days_late=hand_in.days_late,
        score=hand_in.score,
        penalty=hand_in.penalty,
        earned=hand_in.earned,
        points=grade.points if grade else None,
        grade=variant.assignment.course.on_scale(grade.points) if grade else "",
        comment=grade.comment if grade else "",
    )
