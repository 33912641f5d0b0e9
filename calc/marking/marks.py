"""The result of marking."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from calc.i18n import Label, _
from calc.sequence import Solution
from calc.sheet import Kind, Slip, Step
from calc.sheet.expression import is_number

from .rules import Rules
from .soundness import Soundness


class Verdict(StrEnum):
    CORRECT = "correct"
    CARRIED = "carried"
    WRONG = "wrong"
    BLOCKED = "blocked"
    UNREADABLE = "unreadable"
    BLANK = "blank"

    @property
    def label(self) -> Label:
        return _VERDICT_LABELS[self]

    @property
    def is_right(self) -> bool:
        return self in (Verdict.CORRECT, Verdict.CARRIED)


_VERDICT_LABELS = {
    Verdict.CORRECT: _("Correct"),
    Verdict.CARRIED: _("Carried"),
    Verdict.WRONG: _("Wrong"),
    Verdict.BLOCKED: _("Cannot be checked"),
    Verdict.UNREADABLE: _("Unreadable"),
    Verdict.BLANK: _("Not entered"),
}

# The verdict of each asked step, by its stage and its key, in the sheet's order.
Outline = dict[str, dict[str, Verdict]]


@dataclass(frozen=True)
class Mark:
    step: Step
    text: str
    verdict: Verdict
    value: Any = None  # as read from the text
    slip: Slip | None = None
    causes: tuple[Step, ...] = ()  # the earlier entries that carry or block it
    advice: Label = ""

    @property
    def deviation(self) -> float | None:
        """From the reference, as a fraction of it."""
        if not is_number(self.value) or not self.step.value:
            return None
        return float((self.value - self.step.value) / abs(self.step.value))


@dataclass(frozen=True)
class Marking:
    solution: Solution  # the reference, given the student's valid choices
    marks: Mapping[str, Mark]  # of the asked steps, in the sheet's order
    own_values: Mapping[Step, Any]  # of every step, from the student's entries
    rules: Rules
    impossible: Collection[str] = ()  # the keys of the choices that left no design
    soundness: Soundness = field(default_factory=Soundness)  # judged only if it earns a share
    dead_ends: Collection[str] = ()  # entries out of tries, from which the rest cannot be worked

    @property
    def verdicts(self) -> dict[str, Verdict]:
        return {key: mark.verdict for key, mark in self.marks.items()}

    @property
    def failures(self) -> list[Step]:
        """The checks, asked or not, that the student's design truly fails in the stages asked."""
        stages = {mark.step.stage for mark in self.marks.values()}
        checks = (step for step in self.solution.sheet.steps.values() if step.kind is Kind.CHECK)
        return [step for step in checks if step.stage in stages and not step.value]

    @property
    def score(self) -> float:
        return total_score(self.outline, self.rules, holds=self.soundness.holds)

    @property
    def design_share(self) -> tuple[float, bool] | None:
        """Its per cent of the score, and whether it is earned."""
        holds = self.soundness.holds
        return None if holds is None else (100 * self.rules.design_share, holds)

    @property
    def outline(self) -> Outline:
        stages: Outline = {}
        for key, mark in self.marks.items():
            stages.setdefault(mark.step.stage, {})[key] = mark.verdict
        return stages


def with_verdicts(marking: Marking, verdicts: Mapping[str, Verdict]) -> Marking:
    """A verdict that is changed loses its explanation."""
    changed = {
        key: Mark(mark.step, mark.text, verdicts[key], mark.value)
        for key, mark in marking.marks.items()
        if verdicts.get(key, mark.verdict) is not mark.verdict
    }
    return replace(marking, marks={**marking.marks, **changed})


def total_score(
    outline: Outline, rules: Rules, stages: Iterable[str] | None = None, holds: bool | None = None
) -> float:
    """Per cent of the asked steps earned, by weight. With `stages`, what those add to it.

    `holds` is whether the design holds, where there is one. Its share is spread over the steps.
    """
    share = 0.0 if holds is None else rules.design_share
    bonus = share if holds else 0.0
    credit = {Verdict.CORRECT: 1.0, Verdict.CARRIED: rules.carried_credit}
    weights = {stage: rules.weights.get(stage, 1) for stage in outline}
    asked = sum(weights[stage] * len(verdicts) for stage, verdicts in outline.items())
    if not asked:
        return 0.0
    counted = list(outline if stages is None else stages)
    earned = sum(
        weights[stage] * sum(credit.get(verdict, 0.0) for verdict in outline[stage].values())
        for stage in counted
    )
    size = sum(weights[stage] * len(outline[stage]) for stage in counted)
    return min(100.0, 100 * (earned + (bonus * size - share * earned)) / asked)
