"""Giving students their variants."""

from collections.abc import Iterator
from random import Random

from django.db import transaction
from django.db.models import Max

from calc.cases import Case
from calc.registry import solve
from calc.variants import variants
from shaftweb.accounts.models import User

from .models import Assignment, Variant


def _new_variant(assignment: Assignment, student: User, case: Case) -> Variant:
    asked = len(assignment.questions.on(solve(case).sheet))
    return Variant(
        assignment=assignment, student=student, data=case.to_json(), asked=asked, number=0
    )


def _supply(assignment: Assignment, random: Random | None) -> Iterator[Case]:
    taken = [variant.case for variant in assignment.variants.all()]
    return variants(
        assignment.sequence, assignment.recipe, random or Random(), taken, assignment.common
    )


def waiting_students(assignment: Assignment) -> list[User]:
    served = assignment.variants.filter(is_preview=False).values("student")
    return [enrolment.student for enrolment in assignment.enrolments().exclude(student__in=served)]


def issue(assignment: Assignment, random: Random | None = None) -> int:
    """A different variant for each student who has none. Returns how many were issued."""
    # Drawing takes seconds for a large class, so it is done before the database is locked.
    supply = _supply(assignment, random)
    drawn = [_new_variant(assignment, s, next(supply)) for s in waiting_students(assignment)]
    with transaction.atomic():
        Assignment.objects.select_for_update().get(pk=assignment.pk)
        still_waiting = set(waiting_students(assignment))
        drawn = [variant for variant in drawn if variant.student in still_waiting]
        last = assignment.variants.aggregate(last=Max("number"))["last"] or 0
        for number, variant in enumerate(drawn, last + 1):
            variant.number = number
        Variant.objects.bulk_create(drawn)
    return len(drawn)


def new_preview(assignment: Assignment, instructor: User) -> Variant:
    variant = _new_variant(assignment, instructor, next(_supply(assignment, None)))
    variant.is_preview = True
    with transaction.atomic():
        assignment.variants.filter(student=instructor, is_preview=True).delete()
        variant.save()
    return variant
