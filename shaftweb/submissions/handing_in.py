"""Taking the snapshot of a worksheet that its marks are derived from."""

import logging
from collections.abc import Callable
from dataclasses import asdict
from datetime import datetime

from calc import METHOD_VERSION
from calc.marking import Marking
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant
from shaftweb.operations.arrival import arrival_time

from .locking import Closed, locked
from .models import HandIn
from .records import record_marks, standing_notes
from .standing import final_standing
from .worksheet import Worksheet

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
        snapshot = _snapshot(variant, by)
        if (snapshot.case, snapshot.answers) != (draft.case, draft.answers):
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
    """Work that is collected counts from its last change."""
    if earlier is not None:
        return {key: earlier.finished_at(key) for key in earlier.finished or [""]}
    assignment, terms = variant.assignment, variant.terms
    finished = {"": handed_in_at or variant.worked_at}
    chapters = Worksheet(variant, assignment.stages[0]).chapters if assignment.chapters else []
    for chapter in chapters:
        is_due_apart = terms.deadline(chapter.key) != terms.deadline()
        if chapter.events or is_due_apart or chapter.key in assignment.chapter_deadlines:
            finished[chapter.key] = chapter.finished_at
    # Neither the rework of a chapter nor the last press of the button makes the rest late.
    adds_nothing = all(chapter.events for chapter in chapters) or terms.is_closed()
    if any(chapter.events for chapter in chapters) and (adds_nothing or handed_in_at is None):
        finished[""] = max(filter(None, (c.finished_at for c in chapters)), default=None)
    return finished
