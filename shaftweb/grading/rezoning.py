"""Putting a course into another time zone, and what that does to its deadlines and grades."""

from dataclasses import dataclass
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from django.utils.translation import gettext_noop

from shaftweb.accounts.models import User
from shaftweb.assignments.models import Assignment, Extension, Variant
from shaftweb.courses.models import Course
from shaftweb.history.models import record
from shaftweb.submissions.models import HandIn

from .actions import follow_course, offered_points


@dataclass(frozen=True)
class Lateness:
    """Of one student's work."""

    days: int = 0
    penalty: float = 0
    points: float | None = None
    is_released: bool = False
    is_overdue: bool = False  # it, or a chapter of it, while it is still out


@dataclass(frozen=True)
class Change:
    variant: Variant
    before: Lateness
    after: Lateness


@dataclass(frozen=True)
class Rezoning:
    """A deadline keeps either the hour that the course's clock shows, or its moment."""

    course: Course  # still in the old zone
    zone: str
    keeps_hour: bool

    def moved(self, when: datetime) -> datetime:
        if not self.keeps_hour:
            return when
        return self.course.local(when).replace(tzinfo=ZoneInfo(self.zone)).astimezone(UTC)

    def changes(self) -> list[Change]:
        """Tried on copies in memory, so nothing is stored."""
        changes: list[Change] = []
        for assignment in self._assignments():
            work = assignment.variants.issued().without_removed().with_status()
            variants = list(work.select_related("student").defer("data"))
            before = [_lateness(variant) for variant in variants]
            self._move(assignment)
            assignment.course = Course(pk=self.course.pk, time_zone=self.zone)
            changes += map(Change, variants, before, map(_lateness, variants))
        return [change for change in changes if change.before != change.after]

    def carry_out(self, by: User) -> None:
        """Call it inside a transaction."""
        for assignment in self._assignments():
            self._move(assignment)
            assignment.save(update_fields=["deadline", "chapter_deadlines"])
            Extension.objects.bulk_update(assignment.extensions.all(), ["until"])
        Course.objects.filter(pk=self.course.pk).update(time_zone=self.zone)
        if self.keeps_hour:
            message = gettext_noop("Time zone: %(old)s → %(new)s. Deadlines kept their hour.")
        else:
            message = gettext_noop("Time zone: %(old)s → %(new)s. Deadlines kept their moment.")
        record(self.course, by, message, old=self.course.time_zone, new=self.zone)
        follow_course(Course.objects.get(pk=self.course.pk), by)

    def _assignments(self) -> list[Assignment]:
        assignments = self.course.assignments.prefetch_related("extensions")
        return [assignment for assignment in assignments if deadlines_of(assignment)]

    def _move(self, assignment: Assignment) -> None:
        assignment.deadline = assignment.deadline and self.moved(assignment.deadline)
        assignment.chapter_deadlines = {
            key: written and self.moved(datetime.fromisoformat(written)).isoformat()
            for key, written in assignment.chapter_deadlines.items()
        }
        for extension in assignment.extensions.all():
            extension.until = extension.until and self.moved(extension.until)


def deadlines_of(assignment: Assignment) -> list[tuple[str, datetime]]:
    """Each with its chapter's title or its extension's holder. The assignment's own has neither."""
    titles = {part.key: str(part.title) for part in assignment.chapters}
    chapters = [
        (titles.get(key, key), datetime.fromisoformat(written))
        for key, written in assignment.chapter_deadlines.items()
        if written
    ]
    extended = [(str(one.student or one.group), one.until) for one in assignment.extensions.all()]
    return [(name, due) for name, due in (("", assignment.deadline), *chapters, *extended) if due]


def _lateness(variant: Variant) -> Lateness:
    if (hand_in := HandIn.in_force(variant)) is None:
        chapters = ("", *variant.assignment.chapter_deadlines)
        if (returned := HandIn.latest_of(variant)) is not None:  # its penalty outlives the rework
            return Lateness(returned.days_late, returned.penalty)
        return Lateness(is_overdue=any(map(variant.terms.is_overdue, chapters)))
    points = None
    if hasattr(hand_in, "grade"):
        offered = offered_points(hand_in) if hand_in.grade.follows_score else None
        points = hand_in.grade.points if offered is None else offered
    return Lateness(hand_in.days_late, hand_in.penalty, points, hand_in.is_released)
