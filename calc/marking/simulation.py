"""A simulated student, for the demo course and for testing the marking."""

import math
from collections.abc import Collection, Mapping
from contextlib import suppress
from random import Random
from typing import Any

from calc.cases import Case
from calc.registry import solve
from calc.sequence import Solution
from calc.sheet import CaseError, Interval, Kind, OneOf, Origin, Quantity, Sheet, Step
from calc.sheet.expression import Call, is_impossible, is_nan, is_number
from calc.sheet.numbers import format_exact, round_to
from calc.sheet.sheet import Chooser
from calc.sheet.slips import WRONG_SIGN

from .matching import broken_limits
from .rules import Questions
from .slips import known_slips

DEPARTS = 0.6  # how often a student with a mind of their own leaves the default


def slipped(step: Step, code: str) -> Quantity | None:
    """The step as it comes out with this slip, if the slip changes it."""
    candidates = (
        [*known_slips(step), (WRONG_SIGN, -step.expression)] if is_number(step.value) else []
    )
    results = (r for slip, r in candidates if slip.code == code and is_number(r.value))
    return next((r for r in results if abs(r.value - step.value) > 0.05 * abs(step.value)), None)


def with_choices(case: Case, choices: Mapping[str, Any], read: Chooser | None = None) -> Solution:
    """Solved as for a student who has made these choices, and takes readings by `read`."""

    def chooser(step: Step) -> Any:
        if step.kind is Kind.LOOKUP:
            return read(step) if read else None
        is_valid = (
            step.key in choices
            and step.domain is not None
            and step.domain.value.allows(choices[step.key])
        )
        return choices[step.key] if is_valid else None

    return solve(case, chooser)


def with_default_choices(case: Case, questions: Questions) -> Solution:
    """They keep to these even when a slip would lead the rule to others."""
    asked = questions.on(solve(case).sheet)
    return with_choices(case, {step.key: step.value for step in asked if step.kind is Kind.CHOICE})


def with_own_choices(case: Case, questions: Questions, random: Random) -> Solution:
    """One after another, they take valid choices and readings other than the defaults."""

    def nearer_cell(step: Step) -> Any:
        if step.domain is None or not questions.asks(step):
            return None
        cells = step.domain.value.low, step.domain.value.high
        return min(cells, key=lambda cell: abs(cell - step.value))

    choices: dict[str, Any] = {}
    solution = with_choices(case, choices, nearer_cell)
    while steps := [
        s for s in questions.on(solution.sheet) if s.kind is Kind.CHOICE and s.key not in choices
    ]:
        step = steps[0]
        assert step.domain is not None
        choices[step.key] = step.value
        if random.random() >= DEPARTS:
            continue
        bounds = allowed = step.domain.value
        if step.limits and isinstance(bounds, Interval) and not bounds.open_below:
            bounds = Interval(bounds.low, math.inf)  # its ends would break the rules
        other = _other_than(step.value, bounds, random)
        if allowed.allows(other) and not broken_limits(step, other):
            with suppress(CaseError):  # not every valid choice leaves a design
                changed = with_choices(case, choices | {step.key: other}, nearer_cell)
                if _rules_broken(changed.sheet) <= _rules_broken(solution.sheet):
                    solution, choices[step.key] = changed, other
    return with_choices(case, choices, nearer_cell)


def _rules_broken(sheet: Sheet) -> set[tuple[str, Any]]:
    """A choice may leave a later one no way to keep its rules."""
    return {(s.key, s.value) for s in sheet.steps.values() if broken_limits(s, s.value)}


def _other_than(default: Any, bounds: Interval | OneOf, random: Random) -> Any:
    if isinstance(bounds, Interval):
        if bounds.high < math.inf:
            low = (bounds.low + default) / 2 if bounds.open_below else bounds.low
            return random.choice((low, bounds.high))
        return round_to(default * random.uniform(1, 1.15), 2)
    options = list(bounds.options)
    if is_number(default) and default in options:
        options = options[max(0, options.index(default) - 1) :][:3]
    return random.choice(options)


def work_through(
    sheet: Sheet,
    asked: Collection[Step],
    *,
    figures: int | None = 3,
    instead: Mapping[Step, Quantity] | None = None,
) -> dict[str, str]:
    """What they type. Each line is worked from their earlier ones and rounded to `figures`.

    `instead` replaces the formulas of some steps. Choices already made on the sheet are kept.
    """
    lines: dict[Quantity, Any] = {}

    def evaluate(node: Quantity) -> Any:
        if node not in lines and isinstance(node, Call):
            args = [evaluate(arg) for arg in node.args]
            lines[node] = math.nan if is_impossible(node.operator, args) else node.operator(args)
        return lines.get(node, node.value)

    for step in sheet.steps.values():
        formula = step.expression if step.twin is None else step.twin
        value = evaluate((instead or {}).get(step, formula))
        if step.origin is Origin.STUDENT and step not in (instead or {}):
            value = step.value
        is_chosen = step.term.exact or step.origin is Origin.STUDENT
        rounds = figures and is_number(value) and not is_nan(value) and not is_chosen
        lines[step] = round_to(value, figures) if rounds and figures else value
    return {step.key: _typed(lines[step]) for step in asked}


def _typed(value: Any) -> str:
    if is_nan(value):
        return ""
    return format_exact(value) if is_number(value) else str(value)
