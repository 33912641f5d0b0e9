"""Taking the snapshot of a worksheet that its marks are derived from."""

import logging
from dataclasses import asdict
from datetime import datetime

from django.utils import timezone

from calc import METHOD_VERSION
from calc.marking import Marking
from calc.sheet.steps import upstream
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant

from .locking import Closed, locked
from .models import HandIn
from .records import record_marks
from .worksheet import Worksheet

logger = logging.getLogger(__name__)


def hand_in(variant: Variant, by: User) -> HandIn:
    """An instructor may collect work after the deadline. Handing in twice changes nothing."""
    with locked(variant) as variant:
        earlier = variant.latest_version
        if earlier is not None and not earlier.is_returned:
            return earlier
        if by == variant.student and not variant.is_open:
            raise Closed
        now = timezone.now()
        finished = _finished(variant, now if by == variant.student else None, earlier)
        snapshot = HandIn.objects.create(
            variant=variant,
            by=by,
            created_at=now,
            case=variant.data,
            answers={entry.key: entry.text for entry in variant.entries.all()},
            rules=asdict(variant.assignment.rules),
            questions=asdict(variant.assignment.questions),
            method_version=METHOD_VERSION,
            finished={key: when and when.isoformat() for key, when in finished.items()},
        )
        try:
            marking = snapshot.marked_by(variant.assignment.rules)
        except Exception:
            logger.exception("marking failed on hand-in %s", snapshot.pk)
            marking = None
        if earlier is not None:
            _carry_overrides(earlier, snapshot, marking)
        if marking is not None:
            record_marks(snapshot, marking)
    return snapshot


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


def _carry_overrides(earlier: HandIn, later: HandIn, marking: Marking | None) -> None:
    """A verdict holds while its entry, and all that it is worked from, stay as they were."""
    for note in earlier.notes.exclude(verdict=""):
        steps = [marking.marks[note.key].step] if marking and note.key in marking.marks else []
        keys = {note.key, *(step.key for step in upstream(steps, lambda step: True))}
        if all(earlier.answers.get(key, "") == later.answers.get(key, "") for key in keys):
            later.notes.create(key=note.key, verdict=note.verdict, comment=note.comment, by=note.by)
