"""Merging a group into another, and deleting one. Nobody loses work or an extension by either.

The caller holds the course's lock.
"""

from django.db.models import Count

from .assignments.models import Assignment, Extension
from .courses import removing
from .courses.models import Group


def assignments_of(group: Group) -> list[Assignment]:
    """Those that name it. An assignment that names no group is for everybody."""
    return list(group.course.assignments.filter(groups=group))


def only_for(group: Group) -> list[Assignment]:
    counted = group.course.assignments.annotate(named=Count("groups"))
    return list(counted.filter(named=1, pk__in=[one.pk for one in assignments_of(group)]))


def extensions_of(group: Group) -> list[Extension]:
    return list(Extension.objects.filter(group=group, withdrawn_at=None))


def unmatched_extensions(group: Group, other: Group) -> list[Extension]:
    """Those that the other group lacks. One that both were given must not count twice."""

    def terms(one: Extension) -> tuple[object, ...]:
        return one.assignment_id, one.chapter, one.days, one.until, one.tries

    theirs, unmatched = [terms(one) for one in extensions_of(other)], []
    for extension in extensions_of(group):
        if terms(extension) in theirs:
            theirs.remove(terms(extension))
        else:
            unmatched.append(extension)
    return unmatched


def merged_numbers(group: Group, into: Group) -> dict[int, int | None]:
    """By enrolment. Two parts of one class list keep their numbers; otherwise `group` follows."""
    in_list = group.course.list_numbers()
    staying: dict[int, int | None] = {one.pk: in_list[one.pk] for one in into.enrolments.all()}
    moving = sorted(group.enrolments.all(), key=lambda one: in_list[one.pk])
    own = {one.pk: one.list_number for one in moving}
    if not any(own.values()):
        return own
    if len(set(own.values()) - {None, *staying.values()}) == len(own):
        return staying | own
    first = max((in_list[pk] for pk in staying), default=0) + 1
    return staying | {one.pk: number for number, one in enumerate(moving, first)}


def merge(group: Group, into: Group) -> None:
    _make_personal(unmatched_extensions(group, into), group)
    for assignment in assignments_of(group):
        assignment.groups.add(into)
    for pk, number in merged_numbers(group, into).items():
        group.course.enrolments.filter(pk=pk).update(group=into, list_number=number)
    group.removals.update(group=into)
    group.delete()


def delete(group: Group) -> None:
    """Its students are removed from the course. No assignment may be for this group alone."""
    _make_personal(extensions_of(group), group)
    for enrolment in group.enrolments.all():
        removing.remove(enrolment)
    group.delete()


def _make_personal(extensions: list[Extension], group: Group) -> None:
    students = [one.student_id for one in group.enrolments.all()]
    students += [r.student_id for r in removing.removed_from(group.course) if r.group == group]
    for extension in extensions:
        for student in students:
            extension.pk, extension.group, extension.student_id = None, None, student
            extension.save(force_insert=True)
