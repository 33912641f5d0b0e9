"""The chapters of a project: their progress, their deadlines, and whether each is still open."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from calc.sequence import Draughting, Part
from shaftweb.assignments.models import Assignment, Variant

from .models import ChapterEvent, ChapterState
from .progress import Progress, StageProgress

WHOLE = Part("", "")


@dataclass(frozen=True)
class Chapter(Progress):
    """A sheet that is no project is one chapter, with an empty key."""

    pages: Sequence[StageProgress]
    part: Part
    variant: Variant
    events: Sequence[ChapterEvent]

    @property
    def key(self) -> str:
        return self.part.key

    @property
    def title(self) -> str:
        return str(self.part.title or self.pages[0].stage.title)

    @property
    def keys(self) -> list[str]:
        return [page.key for page in self.pages]

    @property
    def drawings(self) -> list[Draughting]:
        offered = self.variant.assignment.calculation.drawings
        return [drawing for drawing in offered if not set(drawing.stages).isdisjoint(self.keys)]

    @property
    def state(self) -> ChapterState | None:
        return ChapterState(self.events[-1].state) if self.events else None

    @property
    def comment(self) -> str:
        return self.events[-1].comment if self.events else ""

    @property
    def is_handed_in(self) -> bool:
        return self.state in (ChapterState.HANDED_IN, ChapterState.ACCEPTED)

    @property
    def deadline(self) -> datetime | None:
        return self.variant.terms.deadline(self.key)

    @property
    def is_overdue(self) -> bool:
        return self.variant.terms.is_overdue(self.key)

    @property
    def is_closed(self) -> bool:
        """By its deadline. What an instructor has returned is open whatever the date."""
        variant = self.variant
        if variant.is_preview or self.state is ChapterState.RETURNED:
            return False
        return variant.terms.is_closed(self.key) and variant.latest_version is None

    @property
    def is_locked(self) -> bool:
        return self.is_handed_in or self.is_closed

    @property
    def finished_at(self) -> datetime | None:
        """Its last change before it was first handed in. Rework makes nothing late."""
        if self.events:
            return self.events[0].worked_at
        changes = [field.entry.changed_at for field in self.fields]
        if self.variant.assignment.asks_own_drawing and (drawings := self.drawings):
            uploads = self.variant.uploads.filter(key__in=[drawing.key for drawing in drawings])
            changes += uploads.values_list("created_at", flat=True)
        return max(filter(None, changes), default=None)

    @property
    def is_late(self) -> bool:
        return self.variant.terms.days_late(self.finished_at, self.key) > 0


def awaiting_acceptance(assignment: Assignment) -> set[int]:
    """The keys of the variants that have a chapter handed in, and neither accepted nor returned."""
    events = ChapterEvent.objects.filter(variant__assignment=assignment)
    rows = events.values_list("variant", "chapter", "state")
    latest = {(variant, chapter): state for variant, chapter, state in rows}
    return {key[0] for key, state in latest.items() if state == ChapterState.HANDED_IN}
