"""A variant's task, as a page or a report states it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.safestring import SafeString, mark_safe

from calc.cases import Case
from calc.i18n import Label, _
from calc.marking.disclosure import as_typed, assumed, feeders, is_plain_number
from calc.registry import solve
from calc.sequence import Figure, Solution
from calc.sheet import Datum, Step, Working, units
from calc.sheet.book_wording import (
    allowed_html,
    data_in,
    default_html,
    named_html,
    reading_html,
    sentence,
)
from calc.sheet.expression import is_nan, is_number
from calc.sheet.inputs import YES_OR_NO, Group, Input, Rows, Select
from calc.sheet.stating import data_table, stated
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
    taken = assumed(solution.sheet, asked)
    working = Working(_stated_values(taken))
    lines = ((step, _line(step, working)) for step in taken)
    grids = sequence.describe(solution.design)
    return Task(
        sequence.statement,
        [figure for figure in sequence.figures if figure.shows_task],
        [*grids, *_data_of_the_book(solution, asked, grids)],
        [(step, mark_safe(line)) for step, line in lines if line],
        as_typed(solution.sheet, asked, {}),
    )


def _stated_values(taken: list[Step]) -> dict[Step, Any]:
    """A result is no secret where its formula and all the numbers in it are stated."""
    values: dict[Step, Any] = {}
    for step in taken:
        parts = steps_in(step.expression, step.twin)
        if is_plain_number(step) or (has_formula(step) and all(one in values for one in parts)):
            values[step] = step.value
    return values


def _line(step: Step, working: Working) -> str:
    """A step that is worked from others is stated by its formula, or else by its note."""
    if step in working.values or has_formula(step):
        return line_html(step, working)
    if allowed := allowed_html(step):
        if not (default := default_html(step)):  # only our own search would find it
            return line_html(step, Working({step: step.value}))
        words = _("%(symbol)s is the allowed value nearest to %(formula)s. Allowed: %(allowed)s.")
        return sentence(words, symbol=named_html(step), formula=default, allowed=allowed)
    return reading_html(step) or markup_html(step.term.note)


def _data_of_the_book(solution: Solution, asked: Collection[Step], told: list[Grid]) -> list[Grid]:
    """A book's formula may name data that our task leaves unsaid, or count a yes as 1."""
    sequence = solution.sequence
    if sequence.book is None:
        return []
    text = " ".join(str(cell) for grid in told for row in grid.rows for cell in row)
    # What a project hands on to its parts may be an answer, unless it is one of a few options.
    inputs = [
        one
        for part in sequence.with_parts
        for one in _leaves(part.inputs)
        if isinstance(one, Select) or not sequence.holds
    ]
    rows: dict[tuple[Label, str], None] = {}
    for step in sorted({*asked, *feeders(asked, asked)}, key=lambda step: step.index):
        for datum in data_in(step):
            one = next((one for one in inputs if _stands_for(datum, one)), None)
            if one is None or not is_number(datum.value) or is_nan(datum.value):
                continue
            if (line := stated(datum, getattr(one, "unit", units.NONE))) not in text:
                is_yes_or_no = isinstance(one, Select) and one.options == YES_OR_NO
                answer = f" ({YES_OR_NO[bool(datum.value)]})" if is_yes_or_no else ""
                rows[one.label, line + answer] = None
    return [data_table(*rows, title=_("Data in the book’s formulas"))] if rows else []


def _leaves(inputs: Iterable[Input]) -> Iterator[Input]:
    for one in inputs:
        yield from _leaves(one.inputs) if isinstance(one, Group | Rows) else (one,)


def _stands_for(datum: Datum, one: Input) -> bool:
    """One that our own steps do not read goes by its key."""
    return str(datum.symbol) in (one.key, str(getattr(one, "symbol", "")) or one.key)


def count_asked(assignment: Assignment, case: Case) -> int:
    return len(assignment.questions.on(solve(case).sheet))
