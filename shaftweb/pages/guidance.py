"""The formula and the tables that a field keeps to hand. Of numbers, only data and constants."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe

from calc.i18n import Label, _
from calc.marking.rules import is_zero
from calc.sheet import Interval, Kind, Number, Origin, Step, Working, following
from calc.sheet.book_wording import (
    allowed_html,
    cited,
    is_a_constant_of_the_book,
    reading_html,
    sentence,
)
from calc.sheet.grids import grids_of
from calc.sheet.steps import steps_in, upstream
from calc.sheet.tables import Grid, Table
from calc.sheet.typeset import formula_html, has_formula, line_html, note_of
from shaftweb.reference.views import LONG_TABLE


@dataclass(frozen=True)
class Guidance:
    formula: SafeString
    where: list[tuple[Step, SafeString]]  # the steps in the formula that are not asked
    notes: list[Label]
    tables: list[tuple[Table, list[Grid]]]  # a long one has no grids: it is linked to
    sources: Sequence[Label] = ()
    by_the_book: str = ""  # HTML: how the book finds a step that has no formula

    @property
    def has_more(self) -> bool:
        return bool(self.where or self.notes or self.tables or self.sources)


def guidance(step: Step, asked: Collection[Step], stated: Collection[Step]) -> Guidance:
    def needs_explaining(earlier: Step) -> bool:
        is_plain_zero = is_zero(earlier) and not earlier.is_replaced
        return earlier not in asked and earlier not in stated and not is_plain_zero

    def shown_in(later: Step) -> list[Step]:
        if later.twin is not None:
            return steps_in(later.twin)
        if later is step and allowed_html(later):  # its default is not shown
            return steps_in(later.domain)
        steps = steps_in(later.expression)
        if later.term.rule and not formula_html(later.expression):  # such as an integral
            steps = [s for s in steps if _stands_in(s, later.term.rule)]
        return steps + (
            steps_in(*later.limits().values()) if later is step and later.limits else []
        )

    with following(step.scope.book):  # a limit may read a table
        found = list(upstream([step], needs_explaining, shown_in))
    steps = sorted(
        (s for s in found if needs_explaining(s) and s.twin is None), key=lambda s: -s.index
    )
    constants = Working({s: s.value for s in steps if _is_a_constant(s)})
    tables = dict.fromkeys(s.table for s in (step, *steps) if s.table is not None)
    has_rule = has_formula(step) and step.origin is not Origin.STUDENT
    return Guidance(
        _line(step, Working({})) if has_rule else mark_safe(""),
        [(s, _explained(s, constants)) for s in steps if s.term.symbol or _is_named(s, step)],
        list(dict.fromkeys(filter(None, map(note_of, (step, *steps))))),
        [(table, grids_of(table) if len(table.rows) <= LONG_TABLE else []) for table in tables],
        list(dict.fromkeys(cited(s) for s in (step, *steps) if s.source)),
        mark_safe(_by_the_book(step)),
    )


def _by_the_book(step: Step) -> str:
    if is_a_constant_of_the_book(step):
        return sentence(_("Take this value from the book."))
    return reading_html(step)


def _is_named(earlier: Step, step: Step) -> bool:
    """A book's rule calls a step that has no symbol by its name."""
    return step.is_replaced and earlier in step.inputs and has_formula(earlier)


def _explained(step: Step, constants: Working) -> SafeString:
    line = _line(step, constants) if step.term.symbol else formula_html(step.expression)
    return mark_safe(": ".join(filter(None, (line, reading_html(step)))))


def _stands_in(step: Step, rule: Label) -> bool:
    symbol = re.escape(str(step.term.symbol))
    return bool(symbol and re.search(rf"(?<![^\W\d]){symbol}(?![\w′])", str(rule)))


def _is_a_constant(step: Step) -> bool:
    """There is nothing to work out, so its value gives nothing away."""
    if step.inputs:
        return False
    return step.kind is not Kind.FORMULA or step.is_data or isinstance(step.expression, Number)


def _line(step: Step, working: Working) -> SafeString:
    return mark_safe(line_html(step, working, numbers=False))


def free_range(step: Step) -> Interval | None:
    """The bounds of a choice, unless they are still to be found, or its rules narrow them."""
    if step.limits is not None or step.is_replaced:
        return None
    if step.kind is not Kind.CHOICE or step.domain is None or steps_in(step.domain):
        return None
    bounds = step.domain.value
    return bounds if isinstance(bounds, Interval) and bounds.high < float("inf") else None
