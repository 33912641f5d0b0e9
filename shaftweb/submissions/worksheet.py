"""The state of a student's worksheet: their entries, and the verdicts of those checked."""

import logging
from collections.abc import Collection, Mapping
from functools import cached_property, lru_cache

from calc.marking import Mark, Marking, Standing, Verdict, mark, total_score
from calc.marking.disclosure import as_typed
from calc.marking.marks import with_verdicts
from calc.marking.reading import is_blank
from calc.sequence import part_of, parts_of
from calc.sheet import Stage, Step
from calc.sheet.steps import upstream
from calc.sheet.typeset import value_text
from shaftweb.assignments.models import Variant
from shaftweb.quick_queries import rows_with, update

from . import outline
from .chapters import WHOLE, Chapter
from .models import ChapterEvent, Entry, HandIn
from .pages import Field, Page
from .progress import Progress, StageProgress, StoredAnswer
from .records import standing_notes
from .standing import standing_of

logger = logging.getLogger(__name__)


@lru_cache(maxsize=20_000)
def _blank_entry(key: str) -> Entry:
    """Shared, and never saved: a project has hundreds, and a model is slow to make."""
    return Entry(key=key)


class Worksheet:
    """With `stage`, it marks only once it must, and of a project only that stage's chapter.

    The verdicts of the rest come from the stored outline.
    """

    def __init__(self, variant: Variant, stage: str | None = None) -> None:
        self.variant = variant
        self.assignment = variant.assignment
        self.entries = {entry.key: entry for entry in rows_with(Entry, variant=variant.pk)}
        self.latest_version = HandIn.latest_of(variant)
        self.has_fault = False
        self.conflicts: dict[str, str] = {}  # texts that were not stored over another tab's
        self.is_stale = False
        self._focus = None if stage is None else part_of(stage)
        self._marking: Marking | None = None
        self._marked_parts: Collection[str] | None = None  # None for all
        self._stamp = outline.stamp_of(variant, self.checked, self.standing)
        stored = outline.load(variant, self._stamp)
        self._stored = self._stamp, stored
        self._known = None if stage is None else stored
        self._stages_at_first = list(self._known.stages) if self._known else None
        if self._known is None:
            self._mark_as_checked()

    @property
    def has_new_stages(self) -> bool:
        """Whether the stages may differ from those that the student's page lists."""
        return self._stages_at_first != list(self.known.stages)

    @property
    def checked(self) -> dict[str, str]:
        return {key: entry.checked_text for key, entry in self.entries.items()}

    @property
    def texts(self) -> dict[str, str]:
        return {key: entry.text for key, entry in self.entries.items()}

    @property
    def standing(self) -> Standing:
        tries_used = {key: entry.tries_used for key, entry in self.entries.items()}
        events = self._events if self.assignment.calculation.parts else []
        return standing_of(self.variant, tries_used, events)

    @property
    def marking(self) -> Marking:
        return self._marking or self._mark_as_checked()

    @property
    def known(self) -> outline.Known:
        assert self._known is not None
        return self._known

    def mark(self, answers: Mapping[str, str], parts: Collection[str] | None = None) -> Marking:
        """Returned work keeps those of the instructor's verdicts that a new hand-in would."""
        assignment = self.assignment
        parts = parts or parts_of(assignment.stages)
        case, questions = self.variant.case, self.variant.questions
        marking = mark(case, answers, assignment.rules, questions, parts, self.standing)
        if (earlier := self.latest_version) is None:
            return marking
        notes = standing_notes(earlier, answers, marking)
        typed = (note for note in notes if not is_blank(answers.get(note.key, "")))
        return with_verdicts(marking, {note.key: Verdict(note.verdict) for note in typed})

    def mark_anew(self, answers: Mapping[str, str]) -> Marking:
        """Mark the open chapter, and those that a change in it could spoil."""
        parts = self._parts_to_mark(answers)
        marking = self.mark(answers, parts)
        if parts is not None and marking.impossible:
            parts, marking = None, self.mark(answers)
        self._adopt(marking, parts)
        self._stamp = outline.stamp_of(self.variant, answers, self.standing)
        return marking

    def _parts_to_mark(self, answers: Mapping[str, str]) -> set[str] | None:
        chapters = self.assignment.chapters
        is_chapter = any(part.key == self._focus for part in chapters)
        if not self._focus or not is_chapter or self._known is None or self._known.needs_whole:
            return None
        if answers == self.checked:
            return {self._focus}
        stages = self._known.stages.items()
        begun = {part_of(stage) for stage, steps in stages if any(map(answers.get, steps))}
        later = {part.key for part in chapters if self._focus in part.needs}
        return {self._focus} | (begun & later)

    def _mark_as_checked(self) -> Marking:
        try:
            return self.mark_anew(self.checked)
        except Exception:
            # Our fault must not lock a student out of their own entries.
            logger.exception("marking failed on variant %s", self.variant.pk)
            self.has_fault = True
            blank = self.mark({})
            self._adopt(blank, None)
            return blank

    def _adopt(self, marking: Marking, parts: Collection[str] | None) -> None:
        self._known = (self._known or outline.Known({})).updated(
            marking, parts, self._stale(marking)
        )
        self._marking, self._marked_parts = marking, parts
        self.refresh()

    def _stale(self, marking: Marking) -> list[str]:
        """Those carried from an entry that was right until an earlier one was changed."""

        def is_spoilt(cause: Step) -> bool:
            entry, result = self._entry(cause.key), marking.marks[cause.key]
            is_unchanged = entry.was_right and entry.checked_text == result.text
            return is_unchanged and result.verdict is Verdict.WRONG

        carried = (m for m in marking.marks.values() if m.verdict is Verdict.CARRIED)
        return [result.step.key for result in carried if any(map(is_spoilt, result.causes))]

    def refresh(self) -> None:
        """After the entries have changed."""
        for name in ("stages", "progress", "chapters", "score", "has_spent_tries"):
            vars(self).pop(name, None)

    @cached_property
    def has_spent_tries(self) -> bool:
        return any(entry.tries_used for entry in self.entries.values())

    @property
    def asked(self) -> set[Step]:
        return {result.step for result in self.marking.marks.values()}

    @cached_property
    def stages(self) -> list[StageProgress]:
        """Every asked stage. Those that have been marked are pages."""
        return [self._stage(key, verdicts) for key, verdicts in self.known.stages.items()]

    def _stage(self, key: str, verdicts: Mapping[str, Verdict]) -> StageProgress:
        marking, parts = self._marking, self._marked_parts
        tries = self.assignment.tries
        if self.has_spent_tries:  # until then, extra ones are not worth a query
            tries = self.variant.terms.tries(part_of(key))
        if marking is not None and (parts is None or part_of(key) in parts):
            fields = [self._field(marking.marks[step], tries) for step in verdicts]
            return Page(fields, key, fields[0].step.scope.stage, marking.solution.sheet)
        stored = [
            StoredAnswer(self._entry(step), v, tries, step in self.known.stale)
            for step, v in verdicts.items()
        ]
        return StageProgress(stored, key, self._titled[key])

    @cached_property
    def _titled(self) -> dict[str, Stage]:
        return {stage.key: stage for stage in self.assignment.calculation.stages}

    def _entry(self, key: str) -> Entry:
        return self.entries.get(key) or _blank_entry(key)

    def _field(self, result: Mark, tries: int | None) -> Field:
        entry = self._entry(result.step.key)
        is_current = entry.text == result.text and result.verdict is not Verdict.BLANK
        return Field(
            result.step,
            entry,
            result if is_current else None,
            tries,
            is_stale=entry.key in self.known.stale,
            is_dead_end=entry.key in self.marking.dead_ends,
        )

    @cached_property
    def progress(self) -> Progress:
        return Progress([field for stage in self.stages for field in stage.fields])

    @property
    def pages(self) -> list[Page]:
        if self._marking is None:
            self._mark_as_checked()
        return [stage for stage in self.stages if isinstance(stage, Page)]

    def page(self, key: str) -> Page | None:
        return next((page for page in self.pages if page.key == key), None)

    @cached_property
    def _events(self) -> list[ChapterEvent]:
        return list(self.variant.chapter_events.defer("answers"))

    @cached_property
    def chapters(self) -> list[Chapter]:
        """The parts of a project. Any other sheet is one chapter."""
        parts = {part.key: part for part in self.assignment.chapters}
        grouped: dict[str, list[StageProgress]] = {}
        for stage in self.stages:
            grouped.setdefault(part_of(stage.key), []).append(stage)
        return [
            Chapter(
                [field for stage in stages for field in stage.fields],
                stages,
                parts.get(key, WHOLE),
                self.variant,
                [event for event in self._events if event.chapter == key] if key else [],
            )
            for key, stages in grouped.items()
        ]

    @property
    def may_have_locked_chapters(self) -> bool:
        is_project = bool(self.assignment.calculation.parts)
        return is_project and (not self.assignment.accept_late or bool(self._events))

    @property
    def is_open(self) -> bool:
        return self.variant.is_open_after(self.latest_version)

    def is_open_at(self, stage: str) -> bool:
        """Whether the work, and in a project this stage's chapter, can still be changed."""
        chapter = self.chapter_of(stage) if part_of(stage) else None
        return self.is_open and not (chapter and chapter.is_locked)

    def chapter_of(self, stage: str) -> Chapter | None:
        return next((chapter for chapter in self.chapters if stage in chapter.keys), None)

    @property
    def affected_pages(self) -> list[StageProgress]:
        return [stage for stage in self.stages if stage.affected]

    @property
    def own_failures(self) -> list[Step]:
        return [field.step for page in self.pages for field in page.fields if field.remedy]

    @property
    def unfinished_pages(self) -> list[StageProgress]:
        """Those with a choice or a check that the design cannot be judged without."""
        design = self.marking.soundness
        keys = {step.stage for step in (*design.unchosen, *design.unworked)}
        return [stage for stage in self.stages if stage.key in keys]

    def entries_before(self, page: Page) -> list[tuple[Step, str]]:
        """The student's own numbers from other stages that this one is worked from."""
        steps = [field.step for field in page.fields]
        asked = self.asked
        used = {s for s in upstream(steps, lambda s: s not in asked) if s in asked}
        working = as_typed(self.marking.solution.sheet, used, self.texts)
        return [
            (step, value_text(step, working.values[step], all_figures=True))
            for step in sorted(working.typed, key=lambda step: step.index)
            if step.stage != page.key and step.term.symbol
        ]

    @cached_property
    def score(self) -> float:
        shown = {s.key: {f.entry.key: f.verdict for f in s.fields} for s in self.stages}
        return total_score(shown, self.assignment.rules, holds=self.known.design_holds)

    @property
    def summary(self) -> dict[str, object]:
        """As the variant's fields hold it, for lists."""
        progress = self.progress
        counts = {"asked": progress.asked, "answered": progress.answered, "right": progress.right}
        return {**counts, "score_so_far": self.score}

    def store_summary(self) -> None:
        summary = self.summary
        update(Variant, {"id": self.variant.pk}, summary)
        vars(self.variant).update(summary)
        self.store_outline()

    def store_outline(self) -> None:
        current = self._stamp, self._known
        if not self.has_fault and current != self._stored:
            outline.store(self.variant, self._stamp, self.known)
            self._stored = current


def current_work(variant: Variant, stage: str | None = None) -> tuple[Marking, dict[str, str]]:
    """The marking and the texts of the hand-in or, before it, of the worksheet."""
    if (hand_in := HandIn.in_force(variant)) is not None:
        return hand_in.marking, hand_in.answers
    worksheet = Worksheet(variant, stage)
    return worksheet.marking, worksheet.texts
