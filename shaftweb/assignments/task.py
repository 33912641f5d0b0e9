"""A variant's task, as a page or a report states it."""

from collections.abc import Collection
from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe

from calc.i18n import Label
from calc.marking.disclosure import as_typed, assumed
from calc.sequence import Figure, Solution
from calc.sheet import Origin, Step, Working
from calc.sheet.tables import Grid
from calc.sheet.typeset import line_html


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
    # One that is worked from other steps is stated by its formula alone.
    working = Working({s: s.value for s in stated if s.origin is Origin.PINNED or not s.inputs})
    return Task(
        sequence.statement,
        [figure for figure in sequence.figures if figure.shows_task],
        sequence.describe(solution.design),
        [(step, mark_safe(line_html(step, working))) for step in stated],
        as_typed(solution.sheet, asked, {}),
    )
