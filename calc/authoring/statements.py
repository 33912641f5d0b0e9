"""How a step is found, as a textbook says it: in symbols and words, for any variant."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from typing import Any

from calc.i18n import Label, _
from calc.sheet import Interval, Kind, Number, OneOf, Origin, Quantity, Step, Table
from calc.sheet.book import Fixed, Lookup
from calc.sheet.book_wording import method_of
from calc.sheet.expression import Call
from calc.sheet.in_force import bound_to
from calc.sheet.numbers import format_number
from calc.sheet.rounding import WholeNumbers
from calc.sheet.steps import steps_in
from calc.sheet.symbols import markup_html, symbol_html
from calc.sheet.typeset import formula_html, note_of, value_text

from .formula_text import as_taken

MOST_LISTED = 14


@dataclass(frozen=True)
class Statement:
    html: str  # the formula, the bounds or the list; users' text in it is escaped
    how: Label = ""  # what the formula does not say
    table: Table | None = None
    options: list[tuple[Label, bool]] = field(default_factory=list)  # words, and whether taken
    notes: list[Label] = field(default_factory=list)


def ends_of(step: Step) -> tuple[Quantity, ...]:
    """The bounds of a choice, unless a table or a search stands between them and the formulas."""
    domain = step.domain
    if domain is None or not isinstance(bounds := domain.value, Interval):
        return ()
    if math.isinf(bounds.high):
        return ()
    if not steps_in(domain) and not isinstance(domain, Call):
        return Number(bounds.low), Number(bounds.high)
    args = domain.args if isinstance(domain, Call) else ()
    are_the_ends = [arg.value for arg in args] == [bounds.low, bounds.high]
    return tuple(map(as_taken, args)) if are_the_ends else ()


def is_a_cell(step: Step) -> bool:
    """The task picks its row, so it is no constant, though it is worked from no step."""
    return (
        step.kind is Kind.LOOKUP
        and step.table is not None
        and not step.is_replaced
        and not step.inputs
    )


def with_unit(step: Step, value: Any, *, all_figures: bool = False) -> str:
    return value_text(step, value, all_figures=all_figures) + _unit(step)


def statement_of(step: Step) -> Statement:
    symbol, method = symbol_html(step), method_of(step)
    notes = [note for note in [note_of(step)] if note]
    if step.limits is not None:
        limits = bound_to(step.scope.book, step.limits)()
        notes += dict.fromkeys(limit.explanation for limit in limits)  # both ends may share one
    if step.origin is Origin.GIVEN:
        return Statement(symbol, _("given by the task"))
    if step.kind is Kind.CONVENTION and step.options is not None:
        options = [(label, option == step.value) for option, label in step.options.items()]
        return Statement("", options=options, notes=notes)
    if isinstance(method, Fixed):
        html = _equation(symbol, escape(with_unit(step, method.value)))
        return Statement(html, _("students are told it"), step.table, notes=notes)
    if step.kind is Kind.CHOICE:
        return Statement(*_choice(step, symbol), step.table, notes=notes)
    if isinstance(method, Lookup) and isinstance(step.domain, Call):
        numbers = [arg for arg in step.domain.args if not isinstance(arg.value, str)]
        at = "; ".join(filter(None, map(formula_html, numbers)))
        return Statement(_equation(symbol, at and f"<i>f</i>({at})"), "", step.table, notes=notes)
    formula = _formula(step)
    how = "" if formula or step.table else _("found by a rule that has no formula")
    if step.kind is Kind.LOOKUP and not formula and not step.table:
        how = _("read from a table")
    if step.kind is Kind.LOOKUP and not formula and symbol:
        at = "; ".join(filter(None, map(symbol_html, sorted(step.inputs, key=lambda s: s.index))))
        formula = at and f"<i>f</i>({at})"
    html = formula if step.kind is Kind.CHECK else _equation(symbol, formula)
    return Statement(html, how, step.table, notes=notes)


def _formula(step: Step) -> str:
    expression = as_taken(step.expression)
    if step.is_replaced and not step.inputs and not formula_html(expression):
        expression = Number(step.value)  # a book's constant, which is wrapped so as to be asked
    if isinstance(expression, Number):
        has_none = step.kind is Kind.CHECK or is_a_cell(step)
        return "" if has_none else escape(with_unit(step, expression.value))
    return formula_html(expression) or markup_html(step.term.rule, italic=True)


def _choice(step: Step, symbol: str) -> tuple[str, Label]:
    bounds = None if step.domain is None else step.domain.value
    chosen = _("the student chooses")
    # Most defaults of our own come from a search, and so differ from variant to variant.
    is_plain = step.is_replaced or (isinstance(bounds, Interval) and bounds.high < math.inf)
    if is_plain and isinstance(step.expression, Number) and not step.inputs:
        usual = _("the student chooses; the answer key takes %(value)s")
        chosen = usual % {"value": value_text(step, step.expression.value)}
    if isinstance(bounds, OneOf):
        listed = "" if step.table and step.options else _listed(step, bounds.options)
        return _equation(symbol, listed), chosen
    if not isinstance(bounds, Interval) or math.isinf(bounds.high):
        return symbol, chosen
    if isinstance(bounds, WholeNumbers):
        chosen = _("the student chooses a whole number")
    ends = [formula_html(end) for end in ends_of(step)]
    if not ends or not all(ends):
        ends = [format_number(bounds.low), format_number(bounds.high)]
        if steps_in(step.domain):
            chosen = _("the student chooses; the bounds differ from variant to variant")
    return _equation(symbol, " … ".join(ends) + escape(_unit(step))), chosen


def _listed(step: Step, values: Iterable[Any]) -> str:
    texts = [escape(value_text(step, value, all_figures=True)) for value in values]
    if len(texts) > MOST_LISTED:
        texts = [*texts[: MOST_LISTED - 2], "…", texts[-1]]
    return "; ".join(texts) + escape(_unit(step))


def _unit(step: Step) -> str:
    unit = str(step.term.unit)
    return unit if unit in ("", "°") else f"\u00a0{unit}"


def _equation(symbol: str, right: str) -> str:
    return " =&nbsp;".join(filter(None, (symbol, right)))
