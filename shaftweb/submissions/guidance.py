"""The formula and the tables that a field keeps to hand. Symbols only: never the numbers."""

from collections.abc import Collection
from dataclasses import dataclass

from django.utils.safestring import SafeString, mark_safe

from calc.i18n import Label
from calc.marking.rules import is_zero
from calc.sheet import Interval, Kind, Origin, Step, Working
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

    @property
    def has_more(self) -> bool:
        return bool(self.where or self.notes or self.tables)


def guidance(step: Step, asked: Collection[Step], stated: Collection[Step]) -> Guidance:
    def needs_explaining(earlier: Step) -> bool:
        is_data = earlier in stated or earlier.is_data
        return earlier not in asked and not is_data and not is_zero(earlier)

    def shown_in(later: Step) -> list[Step]:
        if later.twin is not None:
            return steps_in(later.twin)
        is_integral = later.term.rule and not formula_html(later.expression)
        return [] if is_integral else steps_in(later.expression)

    found = upstream([step], needs_explaining, shown_in)
    steps = sorted(
        (s for s in found if needs_explaining(s) and s.twin is None), key=lambda s: -s.index
    )
    constants = Working({s: s.value for s in steps if not s.inputs and s.kind is not Kind.FORMULA})
    tables = dict.fromkeys(s.table for s in (step, *steps) if s.table is not None)
    has_rule = has_formula(step) and step.origin is not Origin.STUDENT
    return Guidance(
        _line(step, Working({})) if has_rule else mark_safe(""),
        [(s, _line(s, constants)) for s in steps if s.term.symbol and s.term.name],
        list(dict.fromkeys(filter(None, map(note_of, (step, *steps))))),
        [(table, grids_of(table) if len(table.rows) <= LONG_TABLE else []) for table in tables],
    )


def _line(step: Step, working: Working) -> SafeString:
    return mark_safe(line_html(step, working, numbers=False))


def free_range(step: Step) -> Interval | None:
    """The bounds of a choice, unless they are themselves to be found."""
    if step.kind is not Kind.CHOICE or step.domain is None or steps_in(step.domain):
        return None
    bounds = step.domain.value
    return bounds if isinstance(bounds, Interval) and bounds.high < float("inf") else None
