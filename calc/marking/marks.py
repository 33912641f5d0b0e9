"""The result of marking."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from calc.i18n import Label, _
from calc.sequence import Solution
from calc.sheet import Kind, Slip, Step
from calc.sheet.expression import is_number

from .rules import Rules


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
        return score(self.verdicts.values(), self.rules)


def score(verdicts: Iterable[Verdict], rules: Rules) -> float:
    """Per cent of the asked steps, which all weigh the same."""
    credit = {Verdict.CORRECT: 1.0, Verdict.CARRIED: rules.carried_credit}
    earned = [credit.get(verdict, 0.0) for verdict in verdicts]
    return 100 * sum(earned) / len(earned) if earned else 0.0
