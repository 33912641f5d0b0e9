"""The reference: the sequence run with the student's valid choices and table readings."""

from collections.abc import Callable, Mapping
from typing import Any

from calc.cases import Case
from calc.i18n import Label
from calc.registry import solve
from calc.sequence import Solution
from calc.sheet import CaseError, Kind, Step

from .matching import is_close
from .reading import Unreadable, read_entry


def solve_reference(
    case: Case, answers: Mapping[str, str], asks: Callable[[Step], bool], tolerance: float
) -> tuple[Solution, dict[str, Label]]:
    """Also returns the choices that left no design to work on, each with the reason."""
    impossible: dict[str, Label] = {}
    adopted: list[str] = []

    def chooser(step: Step) -> Any:
        if step.key not in answers or step.key in impossible or not asks(step):
            return None
        try:
            entry = read_entry(step, answers[step.key])
        except Unreadable:
            return None
        if step.domain is None or not (
            step.domain.value.allows(entry)
            or (step.kind is Kind.LOOKUP and is_close(step, entry, step.value, tolerance))
        ):
            return None
        if entry != step.value:
            adopted.append(step.key)
        return entry

    while True:
        adopted.clear()
        try:
            return solve(case, chooser), impossible
        except CaseError as error:
            if not adopted:
                raise
            impossible[error.field if error.field in adopted else adopted[-1]] = error.message
