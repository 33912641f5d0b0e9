"""A simulated student, for the demo course and for testing the marking."""

import math
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import partial
from random import Random
from typing import Any

from calc.cases import Case
from calc.registry import solve
from calc.sequence import Solution
from calc.sheet import CaseError, Interval, OneOf, Origin, Quantity, Sheet, Step
from calc.sheet.expression import Call, is_nan, is_number
from calc.sheet.numbers import format_exact, round_to
from calc.sheet.slips import WRONG_SIGN

from .rules import Questions
from .slips import known_slips


def slipped(step: Step, code: str) -> Quantity | None:
    """The step as it comes out with this slip, if the slip changes it."""
    candidates = (
        [*known_slips(step), (WRONG_SIGN, -step.expression)] if is_number(step.value) else []
    )
    results = (r for slip, r in candidates if slip.code == code and is_number(r.value))
    return next((r for r in results if abs(r.value - step.value) > 0.05 * abs(step.value)), None)


def with_own_choices(case: Case, questions: Questions, random: Random) -> Solution:
    """The design of a student who takes other valid choices and readings than the defaults."""
    for odds in (0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1):
        with suppress(CaseError):  # not every set of valid choices leaves a design
            return solve(case, partial(_choose, questions, random, odds, {}))
    return solve(case)


def _choose(
    questions: Questions, random: Random, odds: float, made: dict[str, Any], step: Step
) -> Any:
    """A search offers a step many times, and must get the same answer while that is valid."""
    if step.domain is None or not questions.asks(step):
        return None
    bounds = step.domain.value
    if step.key not in made or not bounds.allows(made[step.key]):
        made[step.key] = (
            _other_than(step.value, bounds, random) if random.random() < odds else step.value
        )
    return None if is_nan(made[step.key]) else made[step.key]


def _other_than(default: Any, bounds: Interval | OneOf, random: Random) -> Any:
    if isinstance(bounds, Interval):
        if bounds.high < math.inf:
            return random.choice((bounds.low, bounds.high))
        return default if is_nan(default) else round_to(default * random.uniform(1, 1.15), 2)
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
            lines[node] = math.nan if any(map(is_nan, args)) else node.operator(args)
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
