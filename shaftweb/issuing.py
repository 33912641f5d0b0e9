"""Giving students their variants: drawn from the ranges, or out of the department's table."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from random import Random
from uuid import UUID

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, QuerySet

from calc.cases import Case
from calc.common import Common
from calc.i18n import _
from calc.importing.assembly import assemble, in_variant, named, try_out
from calc.sheet import CaseError, following
from calc.variants import variants

from .accounts.models import User
from .assignments.models import Assignment, Variant, unbegun
from .assignments.task import count_asked
from .books.models import book_of
from .courses.models import Enrolment
from .imports.models import VariantTable
from .imports.rules import allot


def _terms_of_issue(assignment: Assignment) -> tuple[UUID | None, Common]:
    """The edition for new variants as it stands now, and what they have in common under it."""
    assignment.refresh_from_db(fields=["keeps_edition", "kept_edition"])
    edition_id = assignment.edition_id
    return edition_id, assignment.common_by(book_of(edition_id))


def _lock(assignment: Assignment, edition_id: UUID | None) -> None:
    """Lock it for the issue of variants that were made by this edition."""
    fresh = Assignment.objects.select_for_update().filter(pk=assignment.pk).first()
    if fresh is None or fresh.is_archived:
        raise CaseError("assignment", _("An archived assignment gives out no variants."))
    if fresh.edition_id != edition_id:
        raise CaseError("book", _("The book changed while the variants were made. Try again."))


def _store(assignment: Assignment, issued: list[Variant], edition_id: UUID | None) -> int:
    if issued:
        Variant.objects.bulk_create(issued)
        assignment.keeps_edition, assignment.kept_edition_id = True, edition_id
        assignment.save(update_fields=["keeps_edition", "kept_edition"])
    return len(issued)


def _new_variant(
    assignment: Assignment, student: User, case: Case, edition_id: UUID | None, asked: int = 0
) -> Variant:
    return Variant(
        assignment=assignment,
        student=student,
        data=replace(case, book=None).to_json(),
        edition_id=edition_id,
        asked=asked or count_asked(assignment, case),
        number=0,
    )


def _supply(assignment: Assignment, common: Common, random: Random | None) -> Iterator[Case]:
    taken = [variant.case for variant in assignment.variants.all()]
    return variants(assignment.sequence, assignment.recipe, random or Random(), taken, common)


def _tested_case(table: VariantTable, number: int, common: Common) -> Case:
    """Tested again, since the common data or the method may have changed after the import."""
    try:
        case = assemble(table.assignment.sequence, table.values(number).items(), common)
        try_out(case)
    except CaseError as error:
        with following(common.book):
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
    edition_id, common = _terms_of_issue(assignment)
    supply = _supply(assignment, common, random)
    drawn = {
        enrolment: _new_variant(assignment, enrolment.student, next(supply), edition_id)
        for enrolment in waiting_enrolments(assignment, only)
    }
    with transaction.atomic():
        _lock(assignment, edition_id)
        waiting = set(waiting_enrolments(assignment))
        wanted = [variant for enrolment, variant in drawn.items() if enrolment in waiting]
        _number(assignment, wanted)
        return _store(assignment, wanted, edition_id)


def _number(assignment: Assignment, drawn: Collection[Variant]) -> None:
    """After all that there are, so that a sheet printed earlier cannot pass for a new one."""
    last = assignment.variants.aggregate(last=Max("number"))["last"] or 0
    for number, variant in enumerate(drawn, last + 1):
        variant.number = number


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
    edition_id, common = _terms_of_issue(assignment)
    made = _from_table(table, {one.student: n for one, n in numbers.items()}, edition_id, common)
    with transaction.atomic():
        _lock(assignment, edition_id)
        if exchange:
            _make_way(assignment, made, lambda: unbegun(assignment))
        waiting = {enrolment.student_id for enrolment in waiting_enrolments(assignment)}
        return _store(assignment, [new for new in made if new.student_id in waiting], edition_id)


def _from_table(
    table: VariantTable, numbers: Mapping[User, int], edition_id: UUID | None, common: Common
) -> list[Variant]:
    assignment = table.assignment
    cases = {n: _tested_case(table, n, common) for n in sorted(set(numbers.values()))}
    asked = {number: count_asked(assignment, case) for number, case in cases.items()}
    made = []
    for student, number in numbers.items():
        made.append(_new_variant(assignment, student, cases[number], edition_id, asked[number]))
        made[-1].number = number
    return made


def _make_way(
    assignment: Assignment, made: list[Variant], expendable: Callable[[], QuerySet[Variant]]
) -> list[Variant]:
    """Delete the expendable variants that these are to replace. Returns those that replace one."""
    by_student = {new.student_id: new for new in made}
    # Wait for any save in progress, so that a variant just begun is not deleted.
    list(assignment.variants.issued().filter(student__in=by_student).select_for_update())
    old = list(expendable().filter(student__in=by_student))
    for variant in old:
        by_student[variant.student_id].replaces = [*variant.replaces, variant.draft_tag]
    assignment.variants.filter(pk__in=[variant.pk for variant in old]).delete()
    return [by_student[variant.student_id] for variant in old]


def redraw(
    assignment: Assignment,
    numbers: Mapping[Variant, int],
    expendable: Callable[[], QuerySet[Variant]],
    then: Callable[[int], None],
) -> int:
    """Exchange these variants for the table's of these numbers, or for new ones from the ranges.

    `expendable` is asked under the lock, and a variant that it leaves out stays. `then` gets the
    count in the same transaction. Nothing changes if a new variant cannot be made.
    """
    edition_id, common = _terms_of_issue(assignment)
    if table := VariantTable.of(assignment):
        made = _from_table(table, {v.student: n for v, n in numbers.items()}, edition_id, common)
        # A student who has not begun, and whose task would be the same, is not disturbed.
        held = {v.student_id: (v.number, v.case) for v in unbegun(assignment)}
        made = [new for new in made if held.get(new.student_id) != (new.number, new.case)]
    else:
        supply = _supply(assignment, common, None)
        made = [_new_variant(assignment, old.student, next(supply), edition_id) for old in numbers]
    with transaction.atomic():
        _lock(assignment, edition_id)
        if table is None:
            _number(assignment, made)
        if count := _store(assignment, _make_way(assignment, made, expendable), edition_id):
            then(count)
    return count


def serve_latecomer(student: User) -> None:
    """Gives them a variant of each assignment that others have, unless it is closed to them."""
    issued = Variant.objects.issued().filter(assignment=OuterRef("pk"))
    missed = Assignment.objects.filter(
        Exists(issued), ~Exists(issued.filter(student=student)), course__enrolments__student=student
    )
    for assignment in missed:
        terms = Variant(assignment=assignment, student=student).terms
        is_open = assignment.is_running and not terms.is_closed()
        if is_open and waiting_enrolments(assignment, student):
            with suppress(CaseError):  # the instructor sees them waiting, and is told why
                issue(assignment, only=student)


def new_preview(assignment: Assignment, instructor: User) -> Variant:
    table = VariantTable.of(assignment)
    number = Random().choice(table.numbers) if table else 0
    edition_id, common = _terms_of_issue(assignment)
    case = _tested_case(table, number, common) if table else next(_supply(assignment, common, None))
    variant = _new_variant(assignment, instructor, case, edition_id)
    variant.is_preview, variant.number = True, number
    with transaction.atomic():
        assignment.variants.filter(student=instructor, is_preview=True).delete()
        variant.save()
    return variant
