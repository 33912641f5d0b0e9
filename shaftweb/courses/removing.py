"""Taking a student out of a course, and bringing them back. Their work is never touched."""

from django.db import transaction

from shaftweb.accounts.models import User
from shaftweb.alphabet import alphabetical

from .models import Course, Enrolment, Group, Removal

_KEPT = ("group", "student_number", "email", "lms_id", "list_number")


@transaction.atomic
def remove(enrolment: Enrolment) -> None:
    kept = {name: getattr(enrolment, name) for name in _KEPT} | {"enrolment_pk": enrolment.pk}
    Removal.objects.update_or_create(
        course=enrolment.course, student=enrolment.student, defaults=kept
    )
    Enrolment.objects.filter(pk=enrolment.pk).delete()


def removed_from(course: Course) -> list[Removal]:
    """An earlier version kept nothing but the work, so its removals are unsaved and blank."""
    absent = User.objects.exclude(enrolments__course=course).exclude(courses_taught=course)
    stored = list(course.removals.filter(student__in=absent).select_related("student", "group"))
    with_work = absent.filter(variants__assignment__course=course, variants__is_preview=False)
    unrecorded = with_work.exclude(removals__course=course).distinct()
    removals = stored + [Removal(course=course, student=student) for student in unrecorded]
    return sorted(removals, key=lambda one: (alphabetical(one.student.name), one.student_id))


def everyone_in(course: Course) -> list[Enrolment | Removal]:
    return [*course.enrolments.select_related("student", "group"), *removed_from(course)]


@transaction.atomic
def enrol(student: User, group: Group) -> Enrolment:
    """One who was removed gets back their ID, e-mail and number, unless another has taken them."""
    course = group.course
    enrolment = Enrolment(course=course, group=group, student=student)
    if removal := course.removals.filter(student=student).first():
        for name in ("student_number", "email", "lms_id"):
            if not course.enrolments.filter(**{name: getattr(removal, name)}).exists():
                setattr(enrolment, name, getattr(removal, name))
        is_taken = group.enrolments.filter(list_number=removal.list_number).exists()
        if removal.group_id == group.pk and not is_taken:
            enrolment.list_number = removal.list_number
        if not Enrolment.objects.filter(pk=removal.enrolment_pk).exists():
            enrolment.pk = removal.enrolment_pk
        removal.delete()
    enrolment.save(force_insert=True)
    return enrolment
