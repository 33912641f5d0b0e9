"""A variant's task, as a page or a report states it."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.utils.safestring import SafeString, mark_safe

from calc.cases import Case
from calc.i18n import Label
from calc.marking.disclosure import as_typed, assumed, is_plain_number
from calc.registry import solve
from calc.sequence import Figure, Solution
from calc.sheet import Step, Working
from calc.sheet.steps import steps_in
from calc.sheet.symbols import markup_html
from calc.sheet.tables import Grid
from calc.sheet.typeset import has_formula, line_html

from .models import Assignment


@dataclass(frozen=True)
class Task:
    statement: Label
    figures: list[Figure]
    grids: list[Grid]
    assumptions: list[tuple[Step, SafeString]]
    working: Working  # the data alone


def task_of(solution: Solution, asked: Collection[Step]) -> Task:
    sequence = solution.sequence
    stated = assumed(solution.sheet, asked)
    working = Working(_stated_values(stated))
    lines = ((step, _line(step, working)) for step in stated)
    return Task(
        sequence.statement,
        [figure for figure in sequence.figures if figure.shows_task],
        sequence.describe(solution.design),
        [(step, mark_safe(line)) for step, line in lines if line],
        as_typed(solution.sheet, asked, {}),
    )


def _stated_values(stated: list[Step]) -> dict[Step, Any]:
    """A result is no secret where its formula and all the numbers in it are stated."""
    values: dict[Step, Any] = {}
    for step in stated:
        parts = steps_in(step.expression, step.twin)
        if is_plain_number(step) or (has_formula(step) and all(one in values for one in parts)):
            values[step] = step.value
    return values


def _line(step: Step, working: Working) -> str:
    """A step that is worked from others is stated by its formula, or else by its note."""
    if step in working.values or has_formula(step):
        return line_html(step, working)
    return markup_html(step.term.note)


def count_asked(assignment: Assignment, case: Case) -> int:
    return len(assignment.questions.on(solve(case).sheet))
