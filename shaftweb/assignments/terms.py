"""One student's deadlines and tries: the assignment's, with the extensions that they hold."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING

from django.utils import timezone

if TYPE_CHECKING:
    from .models import Assignment, Extension

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Terms:
    """`chapter` is the key of a project's part, or empty for the whole work."""

    assignment: "Assignment"
    extensions: Sequence["Extension"] = ()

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
            due = (self.assignment.course.local(due) + extension.days * DAY).astimezone(UTC)
            due = max(due, extension.until or due)
        return due

    def _for(self, chapter: str) -> list["Extension"]:
        return [extension for extension in self.extensions if extension.chapter in ("", chapter)]

    def tries(self, chapter: str = "") -> int | None:
        usual = self.assignment.tries
        return None if usual is None else usual + sum(e.tries for e in self._for(chapter))

    def is_overdue(self, chapter: str = "") -> bool:
        due = self.deadline(chapter)
        return due is not None and timezone.now() > due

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
