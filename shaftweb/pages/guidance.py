"""The formula and the tables that a field keeps to hand. Of numbers, only data and constants."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe

from calc.i18n import Label
from calc.marking.rules import is_zero
from calc.sheet import Interval, Kind, Number, Origin, Step, Working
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

    @property
    def has_more(self) -> bool:
        return bool(self.where or self.notes or self.tables or self.sources)


def guidance(step: Step, asked: Collection[Step], stated: Collection[Step]) -> Guidance:
    def needs_explaining(earlier: Step) -> bool:
        return earlier not in asked and earlier not in stated and not is_zero(earlier)

    def shown_in(later: Step) -> list[Step]:
        if later.twin is not None:
            return steps_in(later.twin)
        steps = steps_in(later.expression)
        if later.term.rule and not formula_html(later.expression):  # such as an integral
            steps = [s for s in steps if _stands_in(s, later.term.rule)]
        return steps + (
            steps_in(*later.limits().values()) if later is step and later.limits else []
        )

    found = upstream([step], needs_explaining, shown_in)
    steps = sorted(
        (s for s in found if needs_explaining(s) and s.twin is None), key=lambda s: -s.index
    )
    constants = Working({s: s.value for s in steps if _is_a_constant(s)})
    tables = dict.fromkeys(s.table for s in (step, *steps) if s.table is not None)
    has_rule = has_formula(step) and step.origin is not Origin.STUDENT
    return Guidance(
        _line(step, Working({})) if has_rule else mark_safe(""),
        [(s, _line(s, constants)) for s in steps if s.term.symbol],
        list(dict.fromkeys(filter(None, map(note_of, (step, *steps))))),
        [(table, grids_of(table) if len(table.rows) <= LONG_TABLE else []) for table in tables],
        list(dict.fromkeys(str(s.source) for s in (step, *steps) if s.source)),
    )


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
    if step.limits is not None:
        return None
    if step.kind is not Kind.CHOICE or step.domain is None or steps_in(step.domain):
        return None
    bounds = step.domain.value
    return bounds if isinstance(bounds, Interval) and bounds.high < float("inf") else None
