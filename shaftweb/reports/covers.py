"""Whose work it is, for a title page or a title block."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from calc.drawing import TitleBlock
from calc.sequence import Draughting, Solution
from shaftweb.assignments.models import Variant
from shaftweb.books.models import Edition
from shaftweb.submissions.models import HandIn


@dataclass(frozen=True)
class Cover:
    title: str
    instructions: str = ""
    institution: str = ""
    department: str = ""
    course: str = ""
    variant: int | None = None
    student: str = ""
    group: str = ""
    instructor: str = ""
    handed_in: datetime | None = None
    graded: datetime | None = None
    points: float | None = None
    comment: str = ""
    grade: str = ""  # on the course's scale
    penalty: float = 0  # for lateness, in points
    edition: str = ""  # of the book, with its title

    def title_block(self, solution: Solution, drawing: Draughting) -> TitleBlock:
        numbers = {"variant": self.variant or 0, "part": solution.drawings().index(drawing) + 1}
        return TitleBlock(
            designation=_("MD %(variant)02d.00.%(part)03d") % numbers,
            designer=self.student,
            checker=self.instructor,
            organisation=self.institution,
            group=self.group,
            date=f"{self.handed_in:%d.%m.%y}" if self.handed_in else "",
        )


def cover_of(variant: Variant, hand_in: HandIn | None, *, with_grade: bool = False) -> Cover:
    course = variant.assignment.course
    enrolment = course.enrolments.filter(student=variant.student).first()
    grade = hand_in.grade if with_grade and hand_in and hasattr(hand_in, "grade") else None
    instructor = grade.by if grade else course.instructors.order_by("pk").first()
    edition_id = hand_in.edition_id_in_force if hand_in else variant.edition_id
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
        handed_in=course.local(hand_in.created_at) if hand_in else None,
        graded=course.local(grade.graded_at) if grade else None,
        points=grade.points if grade else None,
        comment=grade.comment if grade else "",
        grade=course.on_scale(grade.points) if grade else "",
        penalty=hand_in.penalty if hand_in else 0,
        edition=str(Edition.objects.get(pk=edition_id)) if edition_id else "",
    )
