"""A simulated student, for the demo course and for testing the marking."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from calc.sheet import Quantity, Sheet, Step
from calc.sheet.expression import Call, is_nan, is_number
from calc.sheet.numbers import format_exact, round_to

from .slips import WRONG_SIGN, known_slips


def slipped(step: Step, code: str) -> Quantity | None:
    """The step as it comes out with this slip, if the slip changes it."""
    candidates = (
        [*known_slips(step), (WRONG_SIGN, -step.expression)] if is_number(step.value) else []
    )
    results = (result for slip, result in candidates if slip.code == code)
    return next((r for r in results if abs(r.value - step.value) > 0.05 * abs(step.value)), None)


def work_through(
    sheet: Sheet,
    asked: Collection[Step],
    *,
    figures: int | None = 3,
    instead: Mapping[Step, Quantity] | None = None,
    choose: Callable[[Step], Any] | None = None,
) -> dict[str, str]:
    """What they type. Each line is worked from their earlier ones and rounded to `figures`.

    `instead` replaces the formulas of some steps; `choose` may return their own choice or reading.
    """
    lines: dict[Quantity, Any] = {}

    def evaluate(node: Quantity) -> Any:
        if node not in lines and isinstance(node, Call):
            lines[node] = node.operator([evaluate(arg) for arg in node.args])
        return lines.get(node, node.value)

    for step in sheet.steps.values():
        formula = step.expression if step.twin is None else step.twin
        value = evaluate((instead or {}).get(step, formula))
        if choose is not None and step in asked and (chosen := choose(step)) is not None:
            value = chosen
        rounds = figures and is_number(value) and not is_nan(value) and not step.term.exact
        lines[step] = round_to(value, figures) if rounds and figures else value
    return {step.key: _typed(lines[step]) for step in asked}


def _typed(value: Any) -> str:
    if is_nan(value):
        return ""
    return format_exact(value) if is_number(value) else str(value)
