"""Giving students their variants: drawn from the ranges, or out of the department's table."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from random import Random

from django.db import transaction
from django.db.models import Exists, Max, OuterRef

from calc.cases import Case
from calc.importing.assembly import in_variant, named, try_out
from calc.sheet import CaseError
from calc.variants import variants

from .accounts.models import User
from .assignments.models import Assignment, Variant, unbegun
from .assignments.task import count_asked
from .courses.models import Enrolment
from .imports.models import VariantTable
from .imports.rules import allot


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
    """Tested again, since the common data or the method may have changed after the import."""
    try:
        case = table.case(number)
        try_out(case)
    except CaseError as error:
        problem = named(table.assignment.sequence, error)
        raise CaseError("table", in_variant(number, problem)) from error
    return case


def waiting_enrolments(assignment: Assignment, only: User | None = None) -> list[Enrolment]:
    served = assignment.variants.issued().values("student")
    waiting = assignment.enrolments().exclude(student__in=served)
    return list(waiting if only is None else waiting.filter(student=only))


def issue(assignment: Assignment, random: Random | None = None, only: User | None = None) -> int:
    """A variant for each student who has none. Returns how many were issued."""
    if (table := VariantTable.of(assignment)) is None:
        return _issue_from_ranges(assignment, random, only)
    count = issue_by_rule(assignment, table, random, only)
    if not count and (left := allot(table, waiting_enrolments(assignment, only), Random())):
        raise CaseError("rule", f"{left[0].enrolment.student}: {left[0].obstacle}")
    return count


def _issue_from_ranges(assignment: Assignment, random: Random | None, only: User | None) -> int:
    # Making variants may take minutes, so it comes before the lock. Another request may meanwhile
    # serve the same students, so those who are waiting are read again under the lock.
    supply = _supply(assignment, random)
    drawn = {
        enrolment: _new_variant(assignment, enrolment.student, next(supply))
        for enrolment in waiting_enrolments(assignment, only)
    }
    with transaction.atomic():
        Assignment.objects.select_for_update().get(pk=assignment.pk)
        waiting = set(waiting_enrolments(assignment))
        wanted = [variant for enrolment, variant in drawn.items() if enrolment in waiting]
        last = assignment.variants.aggregate(last=Max("number"))["last"] or 0
        for number, variant in enumerate(wanted, last + 1):
            variant.number = number
        Variant.objects.bulk_create(wanted)
    return len(wanted)


def issue_by_rule(
    assignment: Assignment,
    table: VariantTable,
    random: Random | None = None,
    only: User | None = None,
) -> int:
    """Issue variants by the table's rule. A student for whom it names none goes on waiting."""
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
    """Give students these variants of the table. `exchange` also replaces any not yet begun."""
    cases = {number: _tested_case(table, number) for number in sorted(set(numbers.values()))}
    asked = {number: count_asked(assignment, case) for number, case in cases.items()}
    with transaction.atomic():
        Assignment.objects.select_for_update().get(pk=assignment.pk)
        if exchange:
            old = unbegun(assignment).filter(student__in=[one.student_id for one in numbers])
            # Wait for any save in progress, so that a variant just begun is not deleted.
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
    """Gives them a variant of each assignment that others have, unless it is closed to them."""
    issued = Variant.objects.issued().filter(assignment=OuterRef("pk"))
    missed = Assignment.objects.filter(
        Exists(issued), ~Exists(issued.filter(student=student)), course__enrolments__student=student
    )
    for assignment in missed:
        terms = Variant(assignment=assignment, student=student).terms
        if not terms.is_closed() and waiting_enrolments(assignment, student):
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
