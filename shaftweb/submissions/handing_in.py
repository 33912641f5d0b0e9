"""Handing in a student's work or one chapter of it, and recording the marks of a hand-in.

A hand-in is a snapshot that its marks are derived from. A chapter that is handed in keeps its
marks, so the chapters that it is worked from go in with it, and come back only with it.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import datetime

from calc import METHOD_VERSION
from calc.marking import Marking, Standing, Verdict, total_score
from calc.marking.marks import with_verdicts
from calc.sequence import part_of
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant
from shaftweb.operations.arrival import arrival_time

from .models import ChapterState, Check, Footing, HandIn
from .progress import Chapter, standing_of
from .saving import Changes, Closed, NewEdition, check, locked, locked_after, store
from .worksheet import Worksheet, standing_notes

_MARKED_FROM = ("case", "answers", "edition_id", "questions")

logger = logging.getLogger(__name__)


def hand_in(
    variant: Variant, by: User, then: Callable[[HandIn], None] = lambda hand_in: None
) -> HandIn:
    """An instructor may collect work after the deadline. Handing in twice changes nothing.

    `then` runs in the same transaction, so that no hand-in is left without its reports.
    """
    draft = _snapshot(variant, by)
    marking = _marked(draft)  # before the lock, which on SQLite is everybody's
    with locked(variant) as variant:
        earlier = HandIn.latest_of(variant)
        if earlier is not None and not earlier.is_returned:
            then(earlier)
            return earlier
        if by == variant.student and not variant.is_open:
            raise Closed
        if by == variant.student and variant.edition_id != draft.edition_id:
            raise NewEdition
        snapshot = _snapshot(variant, by)
        if any(getattr(snapshot, part) != getattr(draft, part) for part in _MARKED_FROM):
            marking = _marked(snapshot)
        handed_in_at = snapshot.created_at if by == variant.student else None
        finished = _finished(variant, handed_in_at, earlier)
        snapshot.finished = {key: when and when.isoformat() for key, when in finished.items()}
        snapshot.save()
        for note in standing_notes(earlier, snapshot.answers, marking) if earlier else ():
            snapshot.notes.create(
                key=note.key, verdict=note.verdict, comment=note.comment, by=note.by
            )
        if marking is not None:
            record_marks(snapshot, marking)
        then(snapshot)
    return snapshot


def _snapshot(variant: Variant, by: User) -> HandIn:
    return HandIn(
        variant=variant,
        by=by,
        created_at=arrival_time(),
        case=variant.data,
        edition_id=variant.edition_id,
        answers=dict(variant.entries.values_list("key", "text")),
        rules=asdict(variant.assignment.rules),
        questions=asdict(variant.questions),
        standing=asdict(final_standing(variant)),
        method_version=METHOD_VERSION,
    )


def _marked(snapshot: HandIn) -> Marking | None:
    try:
        return snapshot.marked_by(snapshot.variant.assignment.rules)
    except Exception:
        logger.exception("marking failed on the hand-in of variant %s", snapshot.variant_id)
        return None


def _finished(
    variant: Variant, handed_in_at: datetime | None, earlier: HandIn | None
) -> dict[str, datetime | None]:
    """When the work (key "") and its chapters count as done, for the late penalty.

    Work that an instructor collects counts from its last change.
    """
    if earlier is not None and earlier.rework.keeps_time:
        return {key: earlier.finished_at(key) for key in earlier.finished or [""]}
    assignment, terms = variant.assignment, variant.terms
    finished = {"": handed_in_at or variant.worked_at}
    chapters = Worksheet(variant, assignment.stages[0]).chapters if assignment.chapters else []
    for chapter in chapters:
        is_due_apart = terms.deadline(chapter.key) != terms.deadline()
        if chapter.timed_events or is_due_apart or chapter.key in assignment.chapter_deadlines:
            finished[chapter.key] = chapter.finished_at
    # Neither the rework of a chapter nor the last press of the button makes the rest late.
    adds_nothing = all(chapter.timed_events for chapter in chapters) or terms.is_closed()
    if any(chapter.timed_events for chapter in chapters) and (adds_nothing or handed_in_at is None):
        finished[""] = max(filter(None, (c.finished_at for c in chapters)), default=None)
    return finished


def final_standing(variant: Variant) -> Standing:
    """The tries and the closed chapters that are stored with a hand-in."""
    tries_used = dict(variant.entries.values_list("key", "tries_used"))
    events = list(variant.chapter_events.defer("answers")) if variant.assignment.chapters else []
    return replace(standing_of(variant, tries_used, events), is_open=False)


def with_overrides(hand_in: HandIn, marking: Marking) -> Marking:
    notes = hand_in.notes.all()
    return with_verdicts(marking, {n.key: Verdict(n.verdict) for n in notes if n.verdict})


def record_marks(hand_in: HandIn, marking: Marking, footing: Footing | None = None) -> None:
    """Put this marking of a hand-in in force, under the instructor's overrides."""
    marking, footing = with_overrides(hand_in, marking), footing or hand_in.footing
    outline, holds = marking.outline, marking.soundness.holds
    shares = {
        chapter: total_score(
            outline, marking.rules, [s for s in outline if part_of(s) == chapter], holds
        )
        for chapter in set(map(part_of, outline))
    }
    Check.objects.create(
        variant_id=hand_in.variant_id,
        hand_in=hand_in,
        edition_id=footing.edition_id,
        excused=list(footing.excused),
        score=marking.score,
        rules=asdict(marking.rules),
        shares=shares,
        design_holds=holds,
        **Check.facts_of(marking),
    )
    vars(hand_in).pop("marking", None)
    getattr(hand_in, "_prefetched_objects_cache", {}).pop("checks", None)
    right = sum(verdict.is_right for verdict in marking.verdicts.values())
    Variant.objects.filter(pk=hand_in.variant_id).update(asked=len(marking.marks), right=right)


def handed_in_with(worksheet: Worksheet, key: str) -> list[Chapter]:
    """The chapter and those that it is worked from, except any that are already handed in."""
    needs = next((c.part.needs for c in worksheet.chapters if c.key == key), ())
    return [c for c in worksheet.chapters if c.key in (key, *needs) and not c.is_handed_in]


def hand_in_chapter(variant: Variant, key: str, by: User) -> list[Chapter]:
    """This is allowed past its deadline, since a closed chapter cannot have been changed."""
    with _handing_in(variant, key, by) as chapters:
        return chapters


def accept_chapter(
    variant: Variant, key: str, by: User, comment: str = "", then: Callable[[], None] = lambda: None
) -> None:
    """A chapter that the student has not handed in is collected first. `then`: see `hand_in`."""
    with _handing_in(variant, key, by):
        variant.chapter_events.create(
            chapter=key, state=ChapterState.ACCEPTED, by=by, comment=comment
        )
        then()


@contextmanager
def _handing_in(variant: Variant, key: str, by: User) -> Iterator[list[Chapter]]:
    """Check and hand in the chapters, and give them while the work is still locked."""

    def work_out(variant: Variant) -> tuple[tuple[Worksheet, Changes], dict[str, object]]:
        worksheet = Worksheet(variant)
        stages = [stage for c in reversed(handed_in_with(worksheet, key)) for stage in c.keys]
        changes = check(worksheet, stages) if stages else Changes()
        return (worksheet, changes), worksheet.summary

    with locked_after(variant, work_out) as (worksheet, changes):
        if worksheet.variant.hand_in is not None:
            raise Closed
        if by == variant.student and variant.assignment.is_archived and not variant.is_preview:
            raise Closed
        if worksheet.variant.edition_id != variant.edition_id:
            raise NewEdition
        store(worksheet, changes)
        chapters = handed_in_with(worksheet, key)
        for chapter in chapters:
            variant.chapter_events.create(
                chapter=chapter.key,
                state=ChapterState.HANDED_IN,
                by=by,
                created_at=arrival_time(),
                answers={field.entry.key: field.entry.text for field in chapter.fields},
                worked_at=chapter.finished_at,
                method_version=METHOD_VERSION,
            )
        yield chapters


def return_chapter(variant: Variant, key: str, by: User, comment: str = "") -> list[Chapter]:
    with locked(variant) as variant:
        if variant.hand_in is not None:
            raise Closed
        chapters = [
            chapter
            for chapter in Worksheet(variant).chapters
            if chapter.is_handed_in and key in (chapter.key, *chapter.part.needs)
        ]
        reopen(variant, chapters, by, comment)
        return chapters


def reopen(variant: Variant, chapters: list[Chapter], by: User, comment: str) -> None:
    """The tries start again, or a field that has run out of them could not be put right."""
    for chapter in chapters:
        if chapter.is_handed_in:
            variant.chapter_events.create(
                chapter=chapter.key,
                state=ChapterState.RETURNED,
                by=by,
                comment=comment,
                keeps_time=chapter.rework_keeps_time,
            )
        keys = [field.entry.key for field in chapter.fields]
        variant.entries.filter(key__in=keys).update(tries_used=0)
    # The steps that were excused because the work was closed can now be answered.
    if reopened := variant.excused.keys() & {chapter.key for chapter in chapters}:
        variant.excused = {
            key: keys for key, keys in variant.excused.items() if key not in reopened
        }
        variant.save(update_fields=["excused"])
        Worksheet(variant).store_summary()
