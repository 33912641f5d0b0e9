"""The state of a student's worksheet: their entries, and the verdicts of those checked."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import sha256

from django.utils.safestring import SafeString, mark_safe

from calc.i18n import Label
from calc.marking import Mark, Marking, Verdict, mark, score
from calc.marking.disclosure import as_typed
from calc.marking.reading import is_blank
from calc.marking.wording import explanation_html
from calc.sheet import Kind, Sheet, Stage, Step
from calc.sheet.given import MOST_OPTIONS_LISTED
from calc.sheet.steps import upstream
from calc.sheet.typeset import value_text
from shaftweb.assignments.models import Variant

from .models import Entry

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Field:
    step: Step
    entry: Entry
    mark: Mark | None  # None until the text now in the field is checked
    tries: int | None

    @property
    def html_id(self) -> str:
        return "f-" + self.step.key.replace(".", "-").replace(":", "--")

    @property
    def verdict(self) -> Verdict:
        return Verdict.BLANK if self.mark is None else self.mark.verdict

    @property
    def is_filled(self) -> bool:
        return not is_blank(self.entry.text)

    @property
    def explanation(self) -> SafeString:
        return mark_safe("" if self.mark is None else explanation_html(self.mark))

    @property
    def tries_left(self) -> int | None:
        return None if self.tries is None else max(0, self.tries - self.entry.tries_used)

    @property
    def is_locked(self) -> bool:
        return self.tries_left == 0

    @property
    def options(self) -> list[tuple[str, str]]:
        """None if they are too many to list, like a catalogue: the student then types one."""
        options = self.step.options or {}
        listed = options.items() if len(options) <= MOST_OPTIONS_LISTED else ()
        return [(str(value), str(label)) for value, label in listed]

    @property
    def keyboard(self) -> str:
        """A phone's number pad may have no minus."""
        return "text" if self.step.term.signed or isinstance(self.step.value, str) else "decimal"

    @property
    def is_affected(self) -> bool:
        return self.entry.was_right and self.verdict in (Verdict.WRONG, Verdict.BLOCKED)

    @property
    def remedy(self) -> Label:
        """For a check that they have rightly found to fail."""
        fails = self.mark is not None and self.mark.value is False and self.verdict.is_right
        return self.step.term.remedy if fails else ""


@dataclass(frozen=True)
class Progress:
    fields: list[Field]

    @property
    def asked(self) -> int:
        return len(self.fields)

    @property
    def answered(self) -> int:
        return sum(field.is_filled for field in self.fields)

    @property
    def right(self) -> int:
        return sum(field.verdict.is_right for field in self.fields)

    @property
    def blank(self) -> int:
        return self.asked - self.answered

    @property
    def unchecked(self) -> int:
        return sum(field.is_filled and field.mark is None for field in self.fields)

    @property
    def affected(self) -> int:
        return sum(field.is_affected for field in self.fields)

    @property
    def not_right(self) -> int:
        return self.answered - self.unchecked - self.right


@dataclass(frozen=True)
class Page(Progress):
    key: str
    stage: Stage
    sheet: Sheet

    @property
    def shape(self) -> str:
        """Changes when a choice gives the page other fields or formulas."""
        steps = [field.step for field in self.fields]
        chosen = [
            field.entry.checked_text
            for field in self.fields
            if field.options and field.step.kind is Kind.CHOICE
        ]
        return sha256(repr(([step.key for step in steps], chosen)).encode()).hexdigest()[:12]

    @property
    def advice(self) -> list[str]:
        """Only once the stage is right, so that it is about their design and not our default."""
        if self.right < self.asked:
            return []
        asked = {field.step for field in self.fields}
        unasked = [s for s in self.sheet.steps.values() if s.stage == self.key and s not in asked]
        failing = [step for step in unasked if step.kind is Kind.CHECK and not step.value]
        lines = [
            f"{step.full_name}: {value_text(step, False)}. {step.term.remedy}" for step in failing
        ]
        return lines + [
            str(advice.message) for advice in self.sheet.advice if advice.stage == self.key
        ]


@dataclass(frozen=True)
class Chapter(Progress):
    pages: list[Page]

    @property
    def title(self) -> str:
        named = (str(field.step.scope.part_title) for field in self.fields)
        return next(filter(None, named), str(self.pages[0].stage.title))

    @property
    def keys(self) -> list[str]:
        return [page.key for page in self.pages]


class Worksheet:
    def __init__(self, variant: Variant) -> None:
        self.variant = variant
        self.assignment = variant.assignment
        self.entries = {entry.key: entry for entry in variant.entries.all()}
        self.has_fault = False
        try:
            self.marking = self.mark({key: e.checked_text for key, e in self.entries.items()})
        except Exception:
            # Our fault must not lock a student out of their own entries.
            logger.exception("marking failed on variant %s", variant.pk)
            self.has_fault = True
            self.marking = self.mark({})

    def mark(self, answers: Mapping[str, str]) -> Marking:
        return mark(self.variant.case, answers, self.assignment.rules, self.assignment.questions)

    @property
    def texts(self) -> dict[str, str]:
        return {key: entry.text for key, entry in self.entries.items()}

    @property
    def asked(self) -> set[Step]:
        return {result.step for result in self.marking.marks.values()}

    @property
    def progress(self) -> Progress:
        return Progress([self._field(result) for result in self.marking.marks.values()])

    @property
    def pages(self) -> list[Page]:
        stages: dict[str, list[Field]] = {}
        for field in self.progress.fields:
            stages.setdefault(field.step.stage, []).append(field)
        sheet = self.marking.solution.sheet
        return [
            Page(fields, key, fields[0].step.scope.stage, sheet) for key, fields in stages.items()
        ]

    @property
    def chapters(self) -> list[Chapter]:
        """The parts of a project. Any other sheet is one chapter."""
        parts: dict[str, list[Page]] = {}
        for page in self.pages:
            parts.setdefault(page.key.rpartition(".")[0], []).append(page)
        return [
            Chapter([field for page in pages for field in page.fields], pages)
            for pages in parts.values()
        ]

    @property
    def affected_pages(self) -> list[Page]:
        return [page for page in self.pages if page.affected]

    @property
    def own_failures(self) -> list[Step]:
        return [field.step for field in self.progress.fields if field.remedy]

    def page(self, key: str) -> Page | None:
        return next((page for page in self.pages if page.key == key), None)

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

    @property
    def score(self) -> float:
        return score((field.verdict for field in self.progress.fields), self.marking.rules)

    def _field(self, result: Mark) -> Field:
        key = result.step.key
        entry = self.entries.get(key) or Entry(variant=self.variant, key=key)
        is_current = entry.text == result.text and result.verdict is not Verdict.BLANK
        return Field(result.step, entry, result if is_current else None, self.assignment.tries)

    def store_summary(self) -> None:
        variant, progress = self.variant, self.progress
        variant.asked, variant.answered, variant.right = (
            progress.asked,
            progress.answered,
            progress.right,
        )
        variant.score_so_far = self.score
        variant.save(update_fields=("asked", "answered", "right", "score_so_far"))


def current_work(variant: Variant) -> tuple[Marking, dict[str, str]]:
    """The marking and the texts of the hand-in or, before it, of the worksheet."""
    if (hand_in := variant.hand_in) is not None:
        return hand_in.marking, hand_in.answers
    worksheet = Worksheet(variant)
    return worksheet.marking, worksheet.texts
