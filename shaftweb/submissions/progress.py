"""A worksheet's fields, stages and chapters, and how far the student has got in each.

`StoredAnswer` and `StageProgress` are made from stored verdicts, with no sheet solved. `Field` and
`Page` are the same things once they are marked, with all that a stage's page shows.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from hashlib import sha256

from django.utils.safestring import SafeString, mark_safe

from calc.i18n import Label, Text
from calc.marking import Mark, Standing, Verdict
from calc.marking.reading import is_blank
from calc.marking.wording import explanation_html
from calc.sequence import Draughting, Part
from calc.sheet import Kind, Sheet, Stage, Step, following
from calc.sheet.given import MOST_OPTIONS_LISTED
from calc.sheet.typeset import value_text
from shaftweb.assignments.models import Assignment, Variant

from .models import ChapterEvent, ChapterState, Entry

WHOLE = Part("", "")  # the one chapter of a sheet that is no project


class Answer:
    """An asked step's entry and its verdict, which is blank until the present text is checked."""

    entry: Entry
    tries: int | None
    is_stale: bool  # it was worked from an entry that is affected

    @property
    def verdict(self) -> Verdict:
        raise NotImplementedError

    @property
    def html_id(self) -> str:
        return "f-" + self.entry.key.replace(".", "-").replace(":", "--")

    @property
    def is_filled(self) -> bool:
        return not is_blank(self.entry.text)

    @property
    def tries_left(self) -> int | None:
        return None if self.tries is None else max(0, self.tries - self.entry.tries_used)

    @property
    def is_locked(self) -> bool:
        return self.tries_left == 0

    @property
    def is_affected(self) -> bool:
        """It was right until an earlier entry was changed, and needs working again."""
        if self.verdict is Verdict.CARRIED:
            return self.is_stale
        return self.entry.was_right and self.verdict is Verdict.WRONG


@dataclass(frozen=True)
class StoredAnswer(Answer):
    entry: Entry
    checked_as: Verdict
    tries: int | None
    is_stale: bool = False

    @property
    def verdict(self) -> Verdict:
        return self.checked_as if self.entry.text == self.entry.checked_text else Verdict.BLANK


@dataclass(frozen=True)
class Field(Answer):
    step: Step
    entry: Entry
    mark: Mark | None  # None until the text now in the field is checked
    tries: int | None
    is_stale: bool = False
    is_dead_end: bool = False  # out of tries, and the later steps cannot be worked from it

    @property
    def is_a_choice(self) -> bool:
        return self.step.kind is Kind.CHOICE

    @property
    def verdict(self) -> Verdict:
        return Verdict.BLANK if self.mark is None else self.mark.verdict

    @property
    def explanation(self) -> SafeString:
        return mark_safe("" if self.mark is None else explanation_html(self.mark))

    @property
    def options(self) -> list[tuple[str, str]]:
        """Empty if they are too many to list, like a catalogue: the student then types one."""
        options = self.step.options or {}
        listed = options.items() if len(options) <= MOST_OPTIONS_LISTED else ()
        return [(str(value), str(label)) for value, label in listed]

    @property
    def limits(self) -> list[str]:
        """The rules that a choice is marked by, which are shown even with no other help."""
        with following(self.step.scope.book):
            limits = self.step.limits() if self.step.limits else ()
        return list(dict.fromkeys(str(limit.explanation) for limit in limits))

    @property
    def keyboard(self) -> str:
        """A phone's number pad may have no minus."""
        return "text" if self.step.term.signed or isinstance(self.step.value, str) else "decimal"

    @property
    def remedy(self) -> Label:
        """What to change in the design, if the student has rightly found that a check fails."""
        fails = self.mark is not None and self.mark.value is False and self.verdict.is_right
        return self.step.term.remedy if fails else ""


@dataclass(frozen=True)
class Progress:
    fields: Sequence[Answer]

    @cached_property
    def _verdicts(self) -> Counter[Verdict]:
        return Counter(field.verdict for field in self.fields)

    @property
    def asked(self) -> int:
        return len(self.fields)

    @cached_property
    def answered(self) -> int:
        return sum(field.is_filled for field in self.fields)

    @property
    def right(self) -> int:
        return self._verdicts[Verdict.CORRECT] + self._verdicts[Verdict.CARRIED]

    @property
    def blank(self) -> int:
        return self.asked - self.answered

    @property
    def unchecked(self) -> int:
        return self._verdicts[Verdict.BLANK] - self.blank

    @cached_property
    def affected(self) -> int:
        spoilt = self._verdicts[Verdict.WRONG] or self._verdicts[Verdict.CARRIED]
        return sum(field.is_affected for field in self.fields) if spoilt else 0

    @property
    def not_right(self) -> int:
        return self.answered - self.unchecked - self.right


@dataclass(frozen=True)
class StageProgress(Progress):
    key: str
    stage: Stage


@dataclass(frozen=True)
class Page(StageProgress):
    fields: list[Field]
    sheet: Sheet

    @property
    def shape(self) -> str:
        """A digest that changes when a choice gives the page other fields or formulas."""
        steps = [field.step for field in self.fields]
        chosen = [
            field.entry.checked_text
            for field in self.fields
            if field.options and field.step.kind is Kind.CHOICE
        ]
        return sha256(repr(([step.key for step in steps], chosen)).encode()).hexdigest()[:12]

    @property
    def advice(self) -> list[str]:
        """Remarks on the design. Empty until the stage is right, or they would be about ours."""
        if self.right < self.asked:
            return []
        asked = {field.step for field in self.fields}
        unasked = [s for s in self.sheet.steps.values() if s.stage == self.key and s not in asked]
        failing = [step for step in unasked if step.kind is Kind.CHECK and not step.value]
        lines = [
            f"{step.full_name}: {value_text(step, False)}. {step.term.remedy}" for step in failing
        ]
        lines += [str(advice.message) for advice in self.sheet.advice if advice.stage == self.key]
        return lines + list(dict.fromkeys(self._warnings()))

    def _warnings(self) -> Iterator[str]:
        """The warnings about its steps, except those that quote a number: it may be an answer."""
        for warning in self.sheet.warnings:
            step, message = self.sheet.steps.get(warning.field), warning.message
            has_no_number = isinstance(message, Text) and message.params is None
            if (
                step is not None
                and step.stage == self.key
                and has_no_number
                and warning not in self.sheet.unused
            ):
                yield f"{step.term.name}. {message}"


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
        offered = self.variant.calculation.drawings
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
        """Whether its deadline has closed it. Returned work is open whatever the date."""
        variant = self.variant
        if variant.is_preview or self.state is ChapterState.RETURNED:
            return False
        return variant.terms.is_closed(self.key) and variant.latest_version is None

    @property
    def is_locked(self) -> bool:
        return self.is_handed_in or self.is_closed

    @property
    def timed_events(self) -> Sequence[ChapterEvent]:
        """Its events, less those up to a return of work that the student had never handed in."""
        undone = [place for place, event in enumerate(self.events, 1) if not event.keeps_time]
        return self.events[max(undone, default=0) :]

    @property
    def rework_keeps_time(self) -> bool:
        """As for a hand-in of the whole work."""
        return self.variant.terms.is_closed(self.key) or any(
            event.by_id == self.variant.student_id or event.state == ChapterState.RETURNED
            for event in self.timed_events
        )

    @property
    def finished_at(self) -> datetime | None:
        """Its last change before it was first handed in. Rework makes nothing late."""
        if events := self.timed_events:
            return events[0].worked_at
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
    events = ChapterEvent.objects.filter(variant__in=assignment.variants.without_removed())
    rows = events.values_list("variant", "chapter", "state")
    latest = {(variant, chapter): state for variant, chapter, state in rows}
    return {key[0] for key, state in latest.items() if state == ChapterState.HANDED_IN}


def standing_of(
    variant: Variant, tries_used: Mapping[str, int], events: Sequence[ChapterEvent]
) -> Standing:
    """The tries and the closed chapters of open work, as the marker needs to know them."""
    assignment = variant.assignment
    parts = assignment.chapters
    closed = [
        part.key
        for part in parts
        if Chapter([], [], part, variant, [e for e in events if e.chapter == part.key]).is_locked
    ]
    versions = {e.chapter: e.method_version for e in events if e.state == ChapterState.HANDED_IN}
    unruled = [key for key in closed if versions.get(key) == ""]
    if (usual := assignment.tries) is None:
        return Standing(is_open=True, closed=closed, unruled=unruled)
    spent = {key: used for key, used in tries_used.items() if used >= usual}
    # Extra tries matter only once the usual ones are spent, and are not worth a query till then.
    tries = {
        chapter: (spent and variant.terms.tries(chapter)) or usual
        for chapter in ("", *(part.key for part in parts))
    }
    return Standing(True, tries, spent, closed, unruled)
