"""Handing in, accepting and returning one chapter of a project.

A chapter that is handed in keeps its marks, so those that it is worked from go in with it, and
come back only with it.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from shaftweb.accounts.models import User
from shaftweb.assignments.models import Variant
from shaftweb.operations.arrival import arrival_time

from . import actions
from .chapters import Chapter
from .locking import Closed, locked, locked_after
from .models import ChapterState
from .worksheet import Worksheet


def handed_in_with(worksheet: Worksheet, key: str) -> list[Chapter]:
    """The chapter and those that it is worked from, as far as they are still out."""
    needs = next((c.part.needs for c in worksheet.chapters if c.key == key), ())
    return [c for c in worksheet.chapters if c.key in (key, *needs) and not c.is_handed_in]


def hand_in_chapter(variant: Variant, key: str, by: User) -> list[Chapter]:
    """Even past its deadline, since nothing in it can have changed since then."""
    with _handing_in(variant, key, by) as chapters:
        return chapters


def accept_chapter(variant: Variant, key: str, by: User, comment: str = "") -> None:
    """One that is still out is collected first."""
    with _handing_in(variant, key, by):
        variant.chapter_events.create(
            chapter=key, state=ChapterState.ACCEPTED, by=by, comment=comment
        )


@contextmanager
def _handing_in(variant: Variant, key: str, by: User) -> Iterator[list[Chapter]]:
    """Gives the chapters that have gone in, with the work still locked."""

    def work_out(variant: Variant) -> tuple[tuple[Worksheet, actions.Changes], dict[str, object]]:
        worksheet = Worksheet(variant)
        stages = [stage for c in reversed(handed_in_with(worksheet, key)) for stage in c.keys]
        changes = actions.check(worksheet, stages) if stages else actions.Changes()
        return (worksheet, changes), worksheet.summary

    with locked_after(variant, work_out) as (worksheet, changes):
        if worksheet.variant.hand_in is not None:
            raise Closed
        actions.store(worksheet, changes)
        chapters = handed_in_with(worksheet, key)
        for chapter in chapters:
            variant.chapter_events.create(
                chapter=chapter.key,
                state=ChapterState.HANDED_IN,
                by=by,
                created_at=arrival_time(),
                answers={field.entry.key: field.entry.text for field in chapter.fields},
                worked_at=chapter.finished_at,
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
    """With fresh tries, or a field that has run out of them could not be put right."""
    for chapter in chapters:
        if chapter.is_handed_in:
            variant.chapter_events.create(
                chapter=chapter.key, state=ChapterState.RETURNED, by=by, comment=comment
            )
        keys = [field.entry.key for field in chapter.fields]
        variant.entries.filter(key__in=keys).update(tries_used=0)
