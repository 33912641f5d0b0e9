"""The state of a student's worksheet: their entries, and the verdicts of those checked."""

import logging
from collections.abc import Collection, Iterator, Mapping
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
from shaftweb.operations.arrival import arrival_time
from shaftweb.quick_queries import rows_with, update

from . import stored_verdicts
from .models import ChapterEvent, Entry, HandIn, StepNote
from .progress import (
    WHOLE,
    Chapter,
    Field,
    Page,
    Progress,
    StageProgress,
    StoredAnswer,
    standing_of,
)
from .stored_verdicts import KnownVerdicts

LONGEST_TEXT = 1000
LONGEST_KEY = 200
MOST_ENTRIES = 5000
_NOT_IN_A_FIELD = dict.fromkeys(map(ord, "\0\r\n"))

logger = logging.getLogger(__name__)


def as_stored(typed: str) -> str:
    # A script can send half of a surrogate pair, which no database stores.
    return typed.translate(_NOT_IN_A_FIELD)[:LONGEST_TEXT].encode(errors="replace").decode()


def has_room_for(key: str, stored: Collection[str]) -> bool:
    has_room = key in stored or len(stored) < MOST_ENTRIES
    return has_room and len(key) <= LONGEST_KEY and key.isprintable()


@lru_cache(maxsize=20_000)
def _blank_entry(key: str) -> Entry:
    """One for all students, and never saved: a project has hundreds, and each is slow to make."""
    return Entry(key=key)


class Worksheet:
    """A student's entries in memory. `saving` writes what is entered or checked here.

    Without `stage`, the whole sheet is marked at once. With it, the stored verdicts are used
    until a marking is needed, and in a project only that stage's chapter is then marked.
    """

    def __init__(self, variant: Variant, stage: str | None = None) -> None:
        self.variant = variant
        self.assignment = variant.assignment
        self.entries = {entry.key: entry for entry in rows_with(Entry, variant=variant.pk)}
        self.latest_version = HandIn.latest_of(variant)
        self.has_fault = False
        self.conflicts: dict[str, str] = {}  # texts that were not stored over another tab's
        self.is_stale = False  # the sender's page shows a text that is no longer the stored one
        self._focus = None if stage is None else part_of(stage)
        self._marking: Marking | None = None
        self._marked_parts: Collection[str] | None = None  # None for all
        self._stamp = stored_verdicts.stamp_of(variant, self.checked, self.standing)
        stored = stored_verdicts.load(variant, self._stamp)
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
        events = self._events if self.variant.calculation.parts else []
        return standing_of(self.variant, tries_used, events)

    @property
    def marking(self) -> Marking:
        return self._marking or self._mark_as_checked()

    @property
    def known(self) -> KnownVerdicts:
        assert self._known is not None
        return self._known

    def enter(self, texts: Mapping[str, str], seen: Mapping[str, Collection[str]]) -> list[Entry]:
        """Put typed texts into the entries, and return those that have changed.

        A text is kept even if its step has just left the sheet: another choice may bring it back.
        """
        entries, stored, edited = self.entries, self.texts, []
        outdated = {key for key, believed in seen.items() if stored.get(key, "") not in believed}
        frozen = frozen_keys(self)
        for key, typed in texts.items():
            if key in frozen or not has_room_for(key, entries):
                continue
            text = as_stored(typed)
            if text == stored.get(key, ""):
                outdated.discard(key)
            elif key not in outdated:
                entry = entries[key] = entries.get(key) or Entry(variant=self.variant, key=key)
                entry.text, entry.changed_at = text, arrival_time()
                edited.append(entry)
            elif set(seen[key]) != {text}:  # a field that they did not touch is no conflict
                self.conflicts[key] = text
        self.is_stale = bool(outdated)
        self.refresh()
        return edited

    def mark_typed(self, stages: Collection[str]) -> tuple[dict[str, str], Marking] | None:
        """Mark what is typed in these stages, with what was last checked in the others.

        Returns those answers and their marking, or None if our marking fails.
        """
        texts = self.texts

        def typed() -> dict[str, str]:
            asked = (key for stage in stages for key in self.known.stages.get(stage, ()))
            return {key: texts[key] for key in asked if key in texts}

        answers = self.checked | typed()
        try:
            marking = self.mark_anew(answers)
            # A choice may have brought back fields whose texts were kept.
            if (with_kept := answers | typed()) != answers:
                answers, marking = with_kept, self.mark_anew(with_kept)
        except Exception:
            logger.exception("marking failed on variant %s", self.variant.pk)
            self.has_fault = True
            return None
        self.has_fault = False
        return answers, marking

    def mark(self, answers: Mapping[str, str], parts: Collection[str] | None = None) -> Marking:
        """Mark these answers, changing nothing. Returned work keeps overrides that still hold."""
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
        """Mark the open chapter and those that a change in it could spoil. Keep the verdicts."""
        parts = self._parts_to_mark(answers)
        marking = self.mark(answers, parts)
        if parts is not None and marking.impossible:
            parts, marking = None, self.mark(answers)
        self._adopt(marking, parts)
        self._stamp = stored_verdicts.stamp_of(self.variant, answers, self.standing)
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
        self._known = (self._known or KnownVerdicts({})).updated(
            marking, parts, self._stale(marking)
        )
        self._marking, self._marked_parts = marking, parts
        self.refresh()

    def _stale(self, marking: Marking) -> list[str]:
        """The keys of the values carried from an entry that was right until an earlier change."""

        def is_spoilt(cause: Step) -> bool:
            entry, result = self._entry(cause.key), marking.marks[cause.key]
            is_unchanged = entry.was_right and entry.checked_text == result.text
            return is_unchanged and result.verdict is Verdict.WRONG

        carried = (m for m in marking.marks.values() if m.verdict is Verdict.CARRIED)
        return [result.step.key for result in carried if any(map(is_spoilt, result.causes))]

    def refresh(self) -> None:
        """Forget what was counted from the entries, after they have changed."""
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
        """Every asked stage: a `Page` if it has been marked, and otherwise from stored verdicts."""
        return [self._stage(key, verdicts) for key, verdicts in self.known.stages.items()]

    def _stage(self, key: str, verdicts: Mapping[str, Verdict]) -> StageProgress:
        marking, parts = self._marking, self._marked_parts
        tries = self.assignment.tries
        if self.has_spent_tries:  # until then, extra tries are not worth a query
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
        return {stage.key: stage for stage in self.variant.calculation.stages}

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
        is_project = bool(self.variant.calculation.parts)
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
        """The stages that still lack a choice or a check which is needed to judge the design."""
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
        """The counts and the score that the variant stores, so that lists need mark nothing."""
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
            stored_verdicts.store(self.variant, self._stamp, self.known)
            self._stored = current


def current_work(variant: Variant, stage: str | None = None) -> tuple[Marking, dict[str, str]]:
    """The marking and the texts of the hand-in or, before it, of the worksheet."""
    if (hand_in := HandIn.in_force(variant)) is not None:
        return hand_in.marking, hand_in.answers
    worksheet = Worksheet(variant, stage)
    return worksheet.marking, worksheet.texts


def standing_notes(
    earlier: HandIn, answers: Mapping[str, str], marking: Marking | None
) -> Iterator[StepNote]:
    """The instructor's verdicts on an earlier hand-in that still hold.

    One holds while its entry, and all that it is worked from, stay as they were.
    """
    for note in earlier.notes.exclude(verdict=""):
        steps = [marking.marks[note.key].step] if marking and note.key in marking.marks else []
        keys = {note.key, *(step.key for step in upstream(steps, lambda step: True))}
        if all(earlier.answers.get(key, "") == answers.get(key, "") for key in keys):
            yield note


def frozen_keys(worksheet: Worksheet) -> set[str]:
    """The keys of the fields that are out of tries, or in a locked chapter."""
    if not worksheet.has_spent_tries and not worksheet.may_have_locked_chapters:
        return set()
    frozen: set[str] = set()
    for chapter in worksheet.chapters:
        is_locked = bool(chapter.key) and chapter.is_locked
        frozen.update(one.entry.key for one in chapter.fields if is_locked or one.is_locked)
    return frozen
