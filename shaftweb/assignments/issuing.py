"""Giving students their variants: drawn from the ranges, or out of the department's table."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from random import Random

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, QuerySet

from calc.cases import Case
from calc.importing.assembly import in_variant, try_out
from calc.registry import solve
from calc.sheet import CaseError
from calc.variants import variants
from shaftweb.accounts.models import User
from shaftweb.courses.models import Enrolment
from shaftweb.imports.models import VariantTable
from shaftweb.imports.rules import allot

from .models import Assignment, Variant


def count_asked(assignment: Assignment, case: Case) -> int:
    return len(assignment.questions.on(solve(case).sheet))


def _new_variant(assignment: Assignment, student: User, case: Case) -> Variant:
    asked = count_asked(assignment, case)
    return Variant(
        assignment=assignment, student=student, data=case.to_json(), asked=asked, number=0
    )


def _supply(assignment: Assignment, random: Random | None) -> Iterator[Case]:
    taken = [variant.case for variant in assignment.variants.all()]
    return variants(
        assignment.sequence, assignment.recipe, random or Random(), taken, assignment.common
    )


def _tested_case(table: VariantTable, number: int) -> Case:
    """The common data, or the method, may have changed since the table was imported."""
    try:
        case = table.case(number)
        try_out(case)
    except CaseError as error:
        raise CaseError("table", in_variant(number, error)) from error
    return case


def waiting_enrolments(assignment: Assignment, only: User | None = None) -> list[Enrolment]:
    served = assignment.variants.filter(is_preview=False).values("student")
    waiting = assignment.enrolments().exclude(student__in=served)
    return list(waiting if only is None else waiting.filter(student=only))


def waiting_students(assignment: Assignment) -> list[User]:
    return [enrolment.student for enrolment in waiting_enrolments(assignment)]


def unbegun(assignment: Assignment) -> QuerySet[Variant]:
    """Those that can be exchanged, as nothing would be lost with them."""
    return assignment.variants.filter(
        is_preview=False, worked_at=None, entries=None, hand_ins=None, chapter_events=None
    )


def issue(assignment: Assignment, random: Random | None = None, only: User | None = None) -> int:
    """A variant for each student who has none. Returns how many were issued."""
    waiting = waiting_enrolments(assignment, only)
    if table := VariantTable.of(assignment):
        count = issue_by_rule(assignment, table, random, only)
        if not count and (left := allot(table, waiting_enrolments(assignment, only), Random())):
            raise CaseError("rule", f"{left[0].enrolment.student}: {left[0].obstacle}")
        return count
    # Drawing takes seconds for a large class, so it is done before the database is locked.
    supply = _supply(assignment, random)
    drawn = [_new_variant(assignment, one.student, next(supply)) for one in waiting]
    with transaction.atomic():
        Assignment.objects.select_for_update().get(pk=assignment.pk)
        still_waiting = set(waiting_students(assignment))
        drawn = [variant for variant in drawn if variant.student in still_waiting]
        last = assignment.variants.aggregate(last=Max("number"))["last"] or 0
        for number, variant in enumerate(drawn, last + 1):
            variant.number = number
        Variant.objects.bulk_create(drawn)
    return len(drawn)


def issue_by_rule(
    assignment: Assignment,
    table: VariantTable,
    random: Random | None = None,
    only: User | None = None,
) -> int:
    """Those for whom the rule names no variant go on waiting."""
    allotted = allot(table, waiting_enrolments(assignment, only), random or Random())
    numbers = {one.enrolment: one.number for one in allotted if one.number is not None}
    return give(assignment, table, numbers, exchange=False)


def give(
    assignment: Assignment,
    table: VariantTable,
    numbers: Mapping[Enrolment, int],
    *,
    exchange: bool = True,
) -> int:
    """With `exchange`, also in place of a variant that is not begun."""
    cases = {number: _tested_case(table, number) for number in sorted(set(numbers.values()))}
    asked = {number: count_asked(assignment, case) for number, case in cases.items()}
    with transaction.atomic():
        Assignment.objects.select_for_update().get(pk=assignment.pk)
        if exchange:
            old = unbegun(assignment).filter(student__in=[one.student_id for one in numbers])
            # The lock makes a first entry that is being saved count as a beginning.
            list(assignment.variants.filter(pk__in=old.values("pk")).select_for_update())
            old.delete()
        waiting = set(waiting_enrolments(assignment))
        issued = Variant.objects.bulk_create(
            Variant(
                assignment=assignment,
                student=enrolment.student,
                number=number,
                data=cases[number].to_json(),
                asked=asked[number],
            )
            for enrolment, number in numbers.items()
            if enrolment in waiting
        )
    return len(issued)


def serve_latecomer(student: User) -> None:
    """Gives them a variant of each open assignment that their classmates already have."""
    issued = Variant.objects.issued().filter(assignment=OuterRef("pk"))
    missed = Assignment.objects.filter(
        Exists(issued), ~Exists(issued.filter(student=student)), course__enrolments__student=student
    )
    for assignment in missed:
        if not assignment.is_closed and waiting_enrolments(assignment, student):
            with suppress(CaseError):  # the instructor sees them waiting, and is told why
                issue(assignment, only=student)


def new_preview(assignment: Assignment, instructor: User) -> Variant:
    table = VariantTable.of(assignment)
    number = Random().choice(table.numbers) if table else 0
    case = _tested_case(table, number) if table else next(_supply(assignment, None))
    variant = _new_variant(assignment, instructor, case)
    variant.is_preview, variant.number = True, number
    with transaction.atomic():
        assignment.variants.filter(student=instructor, is_preview=True).delete()
        variant.save()
    return variant
