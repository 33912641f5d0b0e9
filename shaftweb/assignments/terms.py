"""One student's deadlines and tries: the assignment's, with the extensions that they hold."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import TYPE_CHECKING

from shaftweb.operations.arrival import arrival_time

if TYPE_CHECKING:
    from .models import Assignment, Extension, Variant

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Terms:
    """Without a variant, these are the terms of a student who holds no extension.

    `chapter` is the key of a project's part, or empty for the whole work.
    """

    assignment: "Assignment"
    variant: "Variant | None" = None
    without: "Extension | None" = None  # to see what withdrawing it would do

    @cached_property
    def extensions(self) -> list["Extension"]:
        if self.variant is None:
            return []
        others = (one for one in self.assignment.extensions.all() if one != self.without)
        granted = sorted(others, key=lambda one: one.created_at)
        return [one for one in granted if one.withdrawn_at is None and self.variant.holds(one)]

    def deadline(self, chapter: str = "") -> datetime | None:
        own = self._extended(chapter)
        if chapter or own is None:
            return own
        # The work cannot be due before a chapter of it.
        extended = (self._extended(e.chapter) for e in self.extensions if e.chapter)
        return max([own, *filter(None, extended)])

    def _extended(self, chapter: str) -> datetime | None:
        written = self.assignment.chapter_deadlines.get(chapter)
        due = datetime.fromisoformat(written) if written else self.assignment.deadline
        if due is None:
            return None
        for extension in self._for(chapter):
            # Days are added on the course's clock, so the hour survives a clock change.
            later = (self.assignment.course.local(due) + extension.days * DAY).astimezone(UTC)
            due = max(due, later, extension.until or due)
        return due

    def _for(self, chapter: str) -> list["Extension"]:
        return [extension for extension in self.extensions if extension.chapter in ("", chapter)]

    def tries(self, chapter: str = "") -> int | None:
        usual = self.assignment.tries
        return None if usual is None else usual + sum(e.tries for e in self._for(chapter))

    def is_overdue(self, chapter: str = "") -> bool:
        # Extensions only put a deadline off, so a save before the usual one need not fetch them.
        if self.variant is not None and not Terms(self.assignment).is_overdue(chapter):
            return False
        due = self.deadline(chapter)
        return due is not None and arrival_time() > due

    def is_closed(self, chapter: str = "") -> bool:
        return not self.assignment.accept_late and self.is_overdue(chapter)

    def days_late(self, finished: datetime | None, chapter: str = "") -> int:
        """Each day begun counts, on the course's clock."""
        due, local = self.deadline(chapter), self.assignment.course.local
        if due is None or finished is None or finished <= due:
            return 0
        return max(1, math.ceil((local(finished) - local(due)) / DAY))

    def penalty_percent(self, finished: datetime | None, chapter: str = "") -> float:
        days = self.days_late(finished, chapter)
        return min(days * self.assignment.late_percent, self.assignment.late_percent_most)
