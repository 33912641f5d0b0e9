"""A marked stage, as its page shows it."""

from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import sha256

from django.utils.safestring import SafeString, mark_safe

from calc.i18n import Label, Text
from calc.marking import Mark, Verdict
from calc.marking.wording import explanation_html
from calc.sheet import Kind, Sheet, Step
from calc.sheet.given import MOST_OPTIONS_LISTED
from calc.sheet.typeset import value_text

from .models import Entry
from .progress import Answer, StageProgress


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
        """None if they are too many to list, like a catalogue: the student then types one."""
        options = self.step.options or {}
        listed = options.items() if len(options) <= MOST_OPTIONS_LISTED else ()
        return [(str(value), str(label)) for value, label in listed]

    @property
    def limits(self) -> list[str]:
        """The rules that a choice is marked by, which are shown even with no other help."""
        limits = self.step.limits() if self.step.limits else ()
        return list(dict.fromkeys(str(limit.explanation) for limit in limits))

    @property
    def keyboard(self) -> str:
        """A phone's number pad may have no minus."""
        return "text" if self.step.term.signed or isinstance(self.step.value, str) else "decimal"

    @property
    def remedy(self) -> Label:
        """For a check that they have rightly found to fail."""
        fails = self.mark is not None and self.mark.value is False and self.verdict.is_right
        return self.step.term.remedy if fails else ""


@dataclass(frozen=True)
class Page(StageProgress):
    fields: list[Field]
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
        lines += [str(advice.message) for advice in self.sheet.advice if advice.stage == self.key]
        return lines + list(dict.fromkeys(self._warnings()))

    def _warnings(self) -> Iterator[str]:
        """Those about its steps, unless they quote a number, which may be an answer."""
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
