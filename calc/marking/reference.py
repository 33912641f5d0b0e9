"""The reference: the sequence run with the student's valid choices and table readings."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any

from calc.cases import Case
from calc.i18n import Label
from calc.registry import solve
from calc.sequence import Solution
from calc.sheet import CaseError, Kind, Step
from calc.sheet.expression import is_number
from calc.sheet.given import LARGEST_NUMBER

from .matching import is_close
from .reading import Unreadable, is_blank, read_entry


def solve_reference(
    case: Case,
    answers: Mapping[str, str],
    asks: Callable[[Step], bool],
    tolerance: float,
    parts: Collection[str] | None = None,
) -> tuple[Solution, dict[str, Label]]:
    """Also returns the choices that left no design to work on, each with the reason."""
    impossible: dict[str, Label] = {}
    choices: dict[str, None] = {}  # those adopted, in order

    def attempt(*also_without: str) -> Solution:
        def chooser(step: Step) -> Any:
            if step.key not in answers or step.key in impossible or step.key in also_without:
                return None
            entry = _valid_entry(step, answers[step.key], tolerance) if asks(step) else None
            if entry is not None and step.kind is not Kind.LOOKUP and not also_without:
                choices[step.key] = None
            return entry

        return solve(case, chooser, parts)

    while True:
        choices.clear()
        try:
            return attempt(), impossible
        except CaseError as error:
            if not choices:
                raise
            # Blame the field that is named, else the latest choice without which all is well.
            named = [error.field] if error.field in choices else []
            suspects = list(dict.fromkeys([*named, *reversed(choices)]))
            for key in suspects:
                with suppress(CaseError):
                    return attempt(key), impossible | {key: error.message}
            impossible[suspects[0]] = error.message


def _valid_entry(step: Step, text: str, tolerance: float) -> Any:
    try:
        entry = read_entry(step, text)
    except Unreadable:
        return None
    # No case may hold so large a number either, and a search would overflow on it.
    if step.domain is None or is_blank(text) or (is_number(entry) and abs(entry) > LARGEST_NUMBER):
        return None
    is_near = step.kind is Kind.LOOKUP and is_close(step, entry, step.value, tolerance)
    return entry if is_near or step.domain.value.allows(entry) else None
