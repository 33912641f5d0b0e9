"""What the marker must know of a student's work, besides its entries."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from calc.marking import Standing
from shaftweb.assignments.models import Variant

from .chapters import Chapter
from .models import ChapterEvent


def standing_of(
    variant: Variant, tries_used: Mapping[str, int], events: Sequence[ChapterEvent]
) -> Standing:
    """While it is open. `tries_used` is by key."""
    assignment = variant.assignment
    parts = assignment.chapters
    closed = [
        part.key
        for part in parts
        if Chapter([], [], part, variant, [e for e in events if e.chapter == part.key]).is_locked
    ]
    if (usual := assignment.tries) is None:
        return Standing(is_open=True, closed=closed)
    spent = {key: used for key, used in tries_used.items() if used >= usual}
    # Extra tries matter only once the usual ones are spent, and are not worth a query till then.
    tries = {
        chapter: (spent and variant.terms.tries(chapter)) or usual
        for chapter in ("", *(part.key for part in parts))
    }
    return Standing(True, tries, spent, closed)


def final_standing(variant: Variant) -> Standing:
    """For its hand-in."""
    tries_used = dict(variant.entries.values_list("key", "tries_used"))
    events = list(variant.chapter_events.defer("answers")) if variant.assignment.chapters else []
    return replace(standing_of(variant, tries_used, events), is_open=False)
