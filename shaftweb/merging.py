"""Making one account out of a student's two, with the work of both.

The account that goes must hold nothing beyond the instructor's own courses. The one that stays
keeps its name, password and e-mail, so a merge opens no account to anybody.
"""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import F, ManyToOneRel, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from .accounts.models import User
from .assignments.models import Variant
from .courses.models import Course, Enrolment, Removal, SignInCode
from .grading.actions import follow_course
from .history.models import record
from .submissions.models import HandIn

_MARKS = ("student_number", "email", "lms_id")


def courses_of(student: User) -> list[Course]:
    """With those that they were removed from."""
    with_work = student.variants.values("assignment__course")
    held = Q(pk__in=student.enrolments.values("course")) | Q(pk__in=with_work)
    return list(Course.objects.filter(held | Q(pk__in=student.removals.values("course"))))


def obstacle(kept: User, gone: User, by: User) -> str:
    if any(one.is_instructor or one.courses_taught.exists() for one in (kept, gone)):
        return _("An instructor’s account cannot be merged.")
    if not (kept.is_active and gone.is_active):
        return _("An account that has been switched off cannot be merged.")
    if not set(courses_of(gone)) <= set(by.courses_taught.all()):
        message = _(
            "The account %(username)s also belongs to a course that you do not teach, "
            "so it must stay."
        )
        return message % {"username": gone.username}
    return ""


def has_work(variant: Variant) -> bool:
    records = (variant.entries, variant.hand_ins, variant.chapter_events, variant.uploads)
    return variant.worked_at is not None or any(one.exists() for one in records)


def grade_of(variant: Variant) -> float | None:
    grade = getattr(HandIn.in_force(variant), "grade", None)
    return None if grade is None else float(grade.points)


def doubled(first: User, second: User) -> list[tuple[Variant, Variant]]:
    """Their two variants of each assignment that both have."""
    variants = Variant.objects.issued().select_related("student", "assignment__course")
    seconds = {one.assignment_id: one for one in variants.filter(student=second)}
    firsts = variants.filter(student=first, assignment__in=seconds).order_by("assignment")
    return [(one, seconds[one.assignment_id]) for one in firsts]


def lock(*accounts: User) -> None:
    """Inside a transaction. They save no work, and join no course, until it ends."""
    for course in sorted({c for one in accounts for c in courses_of(one)}, key=lambda c: c.pk):
        course.lock()
    list(Variant.objects.select_for_update().filter(student__in=accounts).order_by("pk"))
    list(User.objects.select_for_update().filter(pk__in=[one.pk for one in accounts]))


@dataclass
class Merger:
    kept: User
    gone: User
    chosen: Collection[int]  # the variants that stay where both accounts have work

    def losers(self) -> list[Variant]:
        """The variants that are deleted."""

        def claim(variant: Variant) -> tuple[bool, ...]:
            return has_work(variant), variant.pk in self.chosen, variant.student == self.kept

        return [min(pair, key=claim) for pair in doubled(self.kept, self.gone)]

    def places(self) -> list[Enrolment]:
        """The one enrolment in each course, as yet unsaved. A class list's place comes first."""
        places = []
        for course in courses_of(self.gone):
            own = list(course.enrolments.filter(student__in=(self.kept, self.gone)))
            own.sort(
                key=lambda e: (not e.list_number, not e.student_number, e.student != self.kept)
            )
            if own:
                removals = course.removals.filter(student__in=(self.kept, self.gone))
                others: list[Enrolment | Removal] = [*own[1:], *removals]
                _fill_in(own[0], others)
                places.append(own[0])
        return places

    def carry_out(self, by: User) -> None:
        """The caller holds the lock, and has found no obstacle."""
        kept, gone, courses = self.kept, self.gone, courses_of(self.gone)
        names = {"gone": f"{gone} ({gone.username})", "kept": f"{kept} ({kept.username})"}
        places = self.places()
        for variant in self.losers():
            if has_work(variant):
                event = gettext_noop("Deleted the work of %(name)s on “%(title)s” in a merge.")
                name = names["kept" if variant.student == kept else "gone"]
                record(variant.assignment.course, by, event, name=name, title=variant.assignment)
            variant.delete()
        for place in places:
            place.course.enrolments.filter(student__in=(kept, gone)).exclude(pk=place.pk).delete()
            place.course.removals.filter(student__in=(kept, gone)).delete()
            place.student = kept
            place.save()
        gone.removals.filter(course__in=kept.removals.values("course")).delete()
        # A code for the account that goes must never open the one that stays.
        SignInCode.objects.filter(student=gone).delete()
        gone.variants.update(revision=F("revision") + 1)
        for design in gone.designs.all():
            name = kept.designs.free_name(kept, design.name)
            gone.designs.filter(pk=design.pk).update(owner=kept, name=name)
        _repoint(gone, kept)
        gone.delete()
        for course in courses:
            record(
                course, by, gettext_noop("Merged the account of %(gone)s into %(kept)s."), **names
            )
            follow_course(course, by)


def _fill_in(place: Enrolment, others: list[Enrolment | Removal]) -> None:
    classmates = place.course.enrolments.exclude(student__in=[one.student_id for one in others])
    for other in others:
        for name in _MARKS:
            mark = getattr(other, name)
            if not getattr(place, name) and not classmates.filter(**{name: mark}).exists():
                setattr(place, name, mark)


def _repoint(gone: User, kept: User) -> None:
    """Every record that names the account, such as who handed a work in."""
    for relation in User._meta.get_fields(include_hidden=True):
        if isinstance(relation, ManyToOneRel):
            name = relation.field.name
            relation.field.model._base_manager.filter(**{name: gone}).update(**{name: kept})
