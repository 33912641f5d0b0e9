"""Saving a book's draft as an edition, once it is known to leave sound variants."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext_noop

from calc.authoring.soundness import fault_in_ranges, fault_in_table, touched_sequences
from calc.common import Common
from calc.i18n import Label, _
from calc.importing.assembly import assemble
from calc.sheet import Book, CaseError

from .accounts.models import User
from .assignments.models import Assignment
from .books.drafts import StaleDraft
from .books.models import Edition, Textbook
from .history.models import record
from .imports.models import VariantTable


def save_edition(textbook: Textbook, by: User, revision: int) -> Edition:
    """Saving twice makes one edition. Call it outside any transaction: it may take seconds.

    Raises StaleDraft, or a CaseError that says why the book leaves no sound variant.
    """
    if revision != textbook.revision:
        raise StaleDraft
    if textbook.has_unsaved_changes:
        require_sound(textbook.draft_book, assignments_of(textbook))
    with transaction.atomic():
        fresh = Textbook.objects.select_for_update().get(pk=textbook.pk)
        if fresh.revision != revision:
            raise StaleDraft
        if (latest := fresh.latest).text == fresh.draft:
            return latest
        event = gettext_noop("Saved edition %(number)s of the book “%(title)s”.")
        record(fresh.course, by, event, number=latest.number + 1, title=fresh)
        return fresh.editions.create(number=latest.number + 1, text=fresh.draft, by=by)


def assignments_of(textbook: Textbook, *, as_main: bool = False) -> list[Assignment]:
    """Those that its next edition would be for. `as_main` counts it as the course's book."""
    chosen = Q(textbook=textbook)
    if as_main or textbook.is_main:
        chosen |= Q(textbook=None)
    return list(textbook.course.assignments.filter(chosen, takes_no_book=False))


def require_sound(book: Book, assignments: Iterable[Assignment] = ()) -> None:
    """Tries these assignments, and the usual ranges of any other sequence that the book touches."""
    assignments = list(assignments)
    for sequence in touched_sequences(book):
        own = [assignment for assignment in assignments if assignment.sequence == sequence.name]
        for assignment in own:
            if fault := _fault_in(assignment, book):
                message = _("The book leaves no sound variant of the assignment “%(title)s”.")
                raise _refusal(message % {"title": assignment.title}, fault)
        if not own and (fault := fault_in_ranges(sequence.name, {}, Common(book=book))):
            message = _("The book leaves no sound variant of “%(title)s”.")
            raise _refusal(message % {"title": sequence.title}, fault)


def _refusal(what: Label, cause: Label) -> CaseError:
    return CaseError("", f"{what} {cause}")


def _fault_in(assignment: Assignment, book: Book) -> Label:
    name, common = assignment.sequence, assignment.common_by(book)
    try:
        if (table := VariantTable.of(assignment)) is None:
            return fault_in_ranges(name, assignment.recipe, common)
        return fault_in_table(
            assemble(name, table.values(n).items(), common) for n in table.numbers
        )
    except CaseError as error:
        return str(error)
