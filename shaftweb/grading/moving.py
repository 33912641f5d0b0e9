"""Moving issued variants to another edition of the book: the other half of a re-mark.

Work that is closed is never marked on a step that it was not asked. Such a step is excused: it
counts neither for the student nor against them. Open work gets back the tries of each step that
the edition changes. No entry is touched, so an earlier edition's content brings its marks back.
"""

import logging
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache, partial
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from calc.authoring.soundness import fault_in_variant
from calc.i18n import Label
from calc.marking import Mark, Marking, Questions, Verdict
from calc.marking.reference import solve_reference
from calc.sequence import part_of, parts_of
from calc.sheet import Step
from calc.sheet.typeset import value_text
from shaftweb.accounts.models import User
from shaftweb.alphabet import Alphabetical
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.books.models import book_of
from shaftweb.submissions.handing_in import record_marks, with_overrides
from shaftweb.submissions.models import ChapterState, Entry, Footing, HandIn
from shaftweb.submissions.progress import WHOLE
from shaftweb.submissions.saving import locked_after
from shaftweb.submissions.worksheet import Worksheet

from .actions import Kind, changing

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Move:
    """What another edition would do to one student's work. With an obstacle, it does nothing."""

    variant: Variant
    obstacle: Label = ""
    hand_in: HandIn | None = None
    before: float | None = None
    after: float | None = None
    steps: list[tuple[Verdict, Mark]] = field(default_factory=list)  # as in an Outcome
    added: list[Step] = field(default_factory=list)
    dropped: list[Step] = field(default_factory=list)
    excused: list[Step] = field(default_factory=list)
    freed: list[Step] = field(default_factory=list)  # their tries start again
    # What would be stored: the marking of a hand-in, or else the worksheet and its altered entries.
    marking: Marking | None = None
    worksheet: Worksheet | None = None
    entries: list[Entry] = field(default_factory=list)

    @property
    def rise(self) -> float:
        return round((self.after or 0) - (self.before or 0), 9)

    @property
    def moves(self) -> bool:
        changes = self.steps, self.added, self.dropped, self.excused, self.freed
        return bool(self.rise or any(changes))

    @property
    def keeps_its_grade(self) -> bool:
        grade = getattr(self.hand_in, "grade", None)
        return grade is not None and not grade.follows_score


def preview_moves(assignment: Assignment, edition_id: UUID | None) -> list[Move]:
    """For each student who has another edition."""
    # A whole class's markings would fill the memory, and a page needs none of them.
    return [
        replace(move_of(variant, edition_id), marking=None, worksheet=None)
        for variant in _elsewhere(assignment, edition_id)
    ]


def _elsewhere(assignment: Assignment, edition_id: UUID | None) -> list[Variant]:
    issued = (
        assignment.variants.issued()
        .select_related("student")
        .order_by(Alphabetical("student__name"), "pk")
    )
    return [variant for variant in issued if variant.edition_id != edition_id]


def move_of(variant: Variant, edition_id: UUID | None) -> Move:
    """Writes nothing."""
    try:
        case = replace(variant.case, book=book_of(edition_id))
        if obstacle := fault_in_variant(case, variant.book):
            return Move(variant, obstacle)
        hand_in = HandIn.in_force(variant)
        return _of_hand_in(hand_in, edition_id) if hand_in else _of_open_work(variant, edition_id)
    except Exception:
        logger.exception("marking by edition %s failed on variant %s", edition_id, variant.pk)
        return Move(variant, _("It cannot be marked by this edition, through a fault of ours."))


def _of_hand_in(hand_in: HandIn, edition_id: UUID | None) -> Move:
    variant, original = hand_in.variant, hand_in.first_footing
    marked = cache(partial(hand_in.marked_by, variant.assignment.rules))
    seen = set(marked(original).marks)
    # A part that was closed before the rest may have been worked by a still earlier edition.
    closed = list(hand_in.standing.get("closed", ()))
    if hand_in.by_id != variant.student_id and variant.terms.is_closed():
        closed.append(WHOLE.key)
    for chapter in closed:
        earlier = Footing(_edition_at(variant, _closed_at(variant, chapter)))
        seen |= _keys_in(_asked(marked(earlier)), [chapter]) - set(original.excused)
    likely = _likely(variant, edition_id, hand_in.answers, hand_in.asked)
    excused = _unseen(lambda keys: marked(Footing(edition_id, keys)), likely, seen, [WHOLE.key])
    old, new = marked(hand_in.footing), marked(Footing(edition_id, excused))
    new = with_overrides(hand_in, new)
    had = hand_in.latest_check.verdicts if hand_in.latest_check else {}
    move = _compared(variant, old, new, {key: Verdict(v) for key, v in had.items()}, excused)
    return replace(move, hand_in=hand_in, before=hand_in.score, after=new.score, marking=new)


def _of_open_work(variant: Variant, edition_id: UUID | None) -> Move:
    @cache
    def worksheet_by(edition_id: UUID | None, excused: tuple[str, ...]) -> Worksheet:
        moved = copy(variant)
        moved.edition_id, moved.excused = edition_id, {"": excused}
        worksheet = Worksheet(moved)
        if worksheet.has_fault:
            raise RuntimeError("the entries cannot be marked")
        return worksheet

    old = worksheet_by(variant.edition_id, tuple(variant.questions.excused))
    closed = {chapter.key for chapter in old.chapters if chapter.is_locked and old.entries}
    seen: set[str] = set()
    for chapter in closed:
        earlier = worksheet_by(_edition_at(variant, _closed_at(variant, chapter)), ())
        seen |= _keys_in(_asked(earlier.marking), [chapter]) - set(variant.questions.excused)
    likely = _likely(variant, edition_id, old.checked, variant.questions)
    excused = _unseen(lambda keys: worksheet_by(edition_id, keys).marking, likely, seen, closed)
    new = worksheet_by(edition_id, excused)
    freed, entries = _start_again(old.marking, new, closed)
    move = _compared(variant, old.marking, new.marking, old.marking.verdicts, excused)
    return replace(
        move, before=old.score, after=new.score, freed=freed, worksheet=new, entries=entries
    )


def _unseen(
    marked_without: Callable[[tuple[str, ...]], Marking],
    likely: Iterable[Step],
    seen: set[str],
    closed: Collection[str],
) -> tuple[str, ...]:
    """The keys to excuse. Leaving out a choice may change the design, and bring further steps."""
    excused = _keys_in(likely, closed) - seen if closed else set()
    while True:
        keys = tuple(sorted(excused))
        if not (unseen := _keys_in(_asked(marked_without(keys)), closed) - seen):
            return keys
        excused |= unseen


def _likely(
    variant: Variant, edition_id: UUID | None, answers: Mapping[str, str], questions: Questions
) -> Iterator[Step]:
    """The steps that the edition asks, found without marking, which takes several times as long."""
    case, questions = (
        replace(variant.case, book=book_of(edition_id)),
        replace(questions, excused=()),
    )
    tolerance, parts = variant.assignment.rules.tolerance, parts_of(questions.stages)
    solution, _impossible = solve_reference(case, answers, questions.asks, tolerance, parts)
    yield from questions.on(solution.sheet)


def _start_again(
    old: Marking, worksheet: Worksheet, closed: Collection[str]
) -> tuple[list[Step], list[Entry]]:
    """The steps whose tries are given back, and the entries that change, in memory."""

    def target(mark: Mark) -> tuple[object, ...]:
        step = mark.step
        bounds = None if step.domain is None else step.domain.value
        return mark.verdict, value_text(step, step.value), bounds

    freed, entries = [], []
    for key, mark in worksheet.marking.marks.items():
        entry = worksheet.entries.get(key)
        if entry is None or (key in old.marks and target(old.marks[key]) == target(mark)):
            continue
        before = entry.was_right, entry.tries_used
        # Otherwise the student would be told that a change of their own had spoilt it.
        entry.was_right &= mark.verdict.is_right
        if entry.tries_used and part_of(mark.step.stage) not in closed:
            entry.tries_used = 0
            freed.append(mark.step)
        if before != (entry.was_right, entry.tries_used):
            entries.append(entry)
    if entries:
        worksheet.mark_anew(worksheet.checked)
    return freed, entries


def _compared(
    variant: Variant,
    old: Marking,
    new: Marking,
    had: Mapping[str, Verdict],
    excused: Collection[str],
) -> Move:
    pairs = ((had.get(key, Verdict.BLANK), mark) for key, mark in new.marks.items())
    steps = new.solution.sheet.steps
    return Move(
        variant,
        steps=[(was, now) for was, now in pairs if was != now.verdict],
        added=[mark.step for key, mark in new.marks.items() if key not in old.marks],
        dropped=[mark.step for key, mark in old.marks.items() if key not in new.marks],
        excused=[step for key, step in steps.items() if key in excused],
    )


def _asked(marking: Marking) -> list[Step]:
    return [mark.step for mark in marking.marks.values()]


def _keys_in(steps: Iterable[Step], chapters: Collection[str]) -> set[str]:
    is_whole = WHOLE.key in chapters
    return {step.key for step in steps if is_whole or part_of(step.stage) in chapters}


def _by_chapter(steps: Collection[Step]) -> dict[str, list[str]]:
    keys: dict[str, list[str]] = {}
    for step in steps:
        keys.setdefault(part_of(step.stage), []).append(step.key)
    return keys


def _closed_at(variant: Variant, chapter: str) -> datetime | None:
    events = variant.chapter_events.filter(chapter=chapter).exclude(state=ChapterState.ACCEPTED)
    last = events.defer("answers").last()
    is_in = last is not None and last.state == ChapterState.HANDED_IN
    return last.created_at if last and is_in else variant.terms.deadline(chapter)


def _edition_at(variant: Variant, when: datetime | None) -> UUID | None:
    moves = variant.grade_changes.filter(kind=Kind.EDITION).order_by("pk")
    since = moves.filter(created_at__gt=when).first() if when else None
    return variant.edition_id if since is None else since.edition_before_id


def move_all(assignment: Assignment, by: User, edition_id: UUID | None) -> list[Move]:
    """Returns a move for each student who had another edition. A second run changes nothing."""
    with transaction.atomic():  # first, so that a variant issued from now on has this edition
        stored = Assignment.objects.select_for_update().get(pk=assignment.pk)
        if stored.keeps_edition:
            assignment.keeps_edition, assignment.kept_edition_id = True, edition_id
            assignment.save(update_fields=["kept_edition"])

    def work_out(variant: Variant) -> tuple[Move | None, dict[str, object]]:
        is_there = variant.edition_id == edition_id  # a second press of the button has moved it
        return None if is_there else move_of(variant, edition_id), {}

    moves = []
    for variant in _elsewhere(assignment, edition_id):
        # One that is not begun may have been exchanged meanwhile.
        with suppress(Variant.DoesNotExist), locked_after(variant, work_out) as move:
            if move is not None:
                if not move.obstacle:
                    _store(move, by, edition_id)
                moves.append(replace(move, marking=None, worksheet=None))
    return moves


def _store(move: Move, by: User, edition_id: UUID | None) -> None:
    """The caller holds the variant's lock."""
    variant = move.variant
    editions: dict[str, Any] = {
        "edition_before_id": variant.edition_id,
        "edition_after_id": edition_id,
    }
    Variant.objects.filter(pk=variant.pk).update(
        edition=edition_id, excused=_by_chapter(move.excused), moved_at=timezone.now()
    )
    if move.hand_in is not None and move.marking is not None:
        footing = Footing(edition_id, tuple(sorted(step.key for step in move.excused)))
        with changing(move.hand_in, by, Kind.EDITION, **editions) as hand_in:
            record_marks(hand_in, move.marking, footing)
    elif move.worksheet is not None:
        Entry.objects.bulk_update(move.entries, ["tries_used", "was_right"])
        move.worksheet.store_summary()
        scores = {"score_before": move.before, "score_after": move.after}
        variant.grade_changes.create(by=by, kind=Kind.EDITION, **scores, **editions)
