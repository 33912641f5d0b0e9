"""A recorded expression as a formula, in symbols or in numbers."""

import re
from html import escape
from typing import Any

from calc.i18n import Label, _

from . import boxes
from . import expression as ops
from .boxes import Binding, Box, bound
from .expression import Call, Datum, Number, Quantity, is_number
from .numbers import NO_BREAK_SPACE, format_exact, format_number
from .steps import Kind, Origin, Step, steps_in
from .symbols import markup_html, symbol_html
from .units import DEGREE
from .working import Working

_FUNCTIONS = {ops.LG: "lg", ops.LN: "ln", ops.SIN: "sin", ops.COS: "cos", ops.TAN: _("tan")}
_FUNCTIONS |= {ops.EXP: "exp", ops.ATAN: _("arctan")}
_ROUNDINGS = {ops.ROUND: _("round"), ops.FLOOR: _("floor")}
_EXTREMES = {ops.MAX: "max", ops.MIN: "min"}
_RELATIONS = {ops.AT_LEAST: " ≥ ", ops.AT_MOST: " ≤ ", ops.ABOVE: " &gt; ", ops.BELOW: " &lt; "}
_RELATIONS[ops.EQUAL] = " = "
_OPPOSITES = {" ≥ ": " &lt; ", " ≤ ": " &gt; ", " &gt; ": " ≤ ", " &lt; ": " ≥ "}
_OR, _IF, _OTHERWISE = _("or"), _("if"), _("otherwise")
_NOTHING = boxes.text("")
_BREAKS_WITHOUT_A_SPACE = re.compile(r"class=|[|-]|(?<!<)/")


class _Unprintable(Exception):
    """The expression holds an opaque function, or a number that is withheld."""


def formula_html(expression: Quantity) -> str:
    """In symbols; empty if it has no formula."""
    return _Typesetter().whole(expression).html


def has_formula(step: Step) -> bool:
    return bool(_rule(step).html)


def _rule(step: Step, working: Working | None = None) -> Box:
    """A bare number is no formula: it would be the answer."""
    if isinstance(step.expression, Number):
        return _NOTHING
    box = _Typesetter(branches=working).whole(step.expression)
    return box if box.html else boxes.text(markup_html(step.term.rule, italic=True))


def note_of(step: Step) -> Label:
    """The note of a term with a `rule` is about that rule, so it goes only with it."""
    return "" if step.term.rule and formula_html(step.expression) else step.term.note


def value_text(step: Step, value: Any, *, all_figures: bool = False) -> str:
    if step.options is not None:
        return str(step.options.get(value, value))
    if isinstance(value, str):
        return value
    stated = step.origin in (Origin.GIVEN, Origin.PINNED) and isinstance(
        step.expression, Datum | Number
    )
    return format_exact(value) if all_figures or stated or step.term.exact else format_number(value)


def line_html(step: Step, working: Working, *, formula: bool = True, numbers: bool = True) -> str:
    """symbol = formula = numbers = result, without the parts that repeat or are withheld."""
    value = working.of(step)
    result = "" if value is None else value_text(step, value, all_figures=step in working.typed)
    parts: list[Box] = []
    if formula and step.origin is not Origin.STUDENT and (rule := _rule(step, working)).html:
        parts = [
            rule,
            _Typesetter(working, working).whole(step.expression) if numbers else _NOTHING,
        ]
    if step.kind is Kind.CHECK:
        return _check_html(
            step, [part.html for part in parts], escape(result), working.of(step.expression)
        )
    if not step.term.symbol:
        return escape(result)

    seen = {"", result, _plain(symbol_html(step))}
    html = symbol_html(step)
    for part in parts:
        if _plain(part.html) not in seen:
            seen.add(_plain(part.html))
            if part.binding > Binding.SUM and part.width <= boxes.WIDEST_UNBROKEN:
                html += " " + _unbroken(f"=&nbsp;{part.html}")
            elif "=&nbsp;" in html:
                html += f' <span class="part">=&nbsp;{part.html}</span>'
            else:
                html += f" =&nbsp;{part.html}"
    if result:
        unit = "°" if step.term.unit is DEGREE else f" {step.term.unit}".rstrip()
        html += " " + _unbroken(f"= {escape(result + unit)}")
    return html


def _unbroken(html: str) -> str:
    """Without an element where no-break spaces will do: each one is slow to lay out in a PDF."""
    if _BREAKS_WITHOUT_A_SPACE.search(html):
        return f'<span class="nowrap">{html}</span>'
    return html.replace(" ", NO_BREAK_SPACE)


def _plain(html: str) -> str:
    """Without the slash too, so that r/d is not followed by r over d."""
    return re.sub(r"<[^>]*>|/", "", html)


def _check_html(step: Step, parts: list[str], conclusion: str, holds: Any) -> str:
    is_range = isinstance(step.expression, Call) and step.expression.operator is ops.BOTH
    if isinstance(step.expression, Number):
        parts = [escape(str(_("the section carries no such stress")))]
    elif holds is False and len(parts) == 2 and not is_range:
        opposite = re.sub("|".join(_OPPOSITES), lambda sign: _OPPOSITES[sign[0]], parts[1])
        parts[1] = opposite.replace(f" {_OR} ", "; ")
    condition = "; ".join(filter(None, parts))
    return " — ".join(filter(None, (condition, conclusion)))


class _Typesetter:
    def __init__(self, working: Working | None = None, branches: Working | None = None) -> None:
        """With no `working`, in symbols. A branch is printed only if `branches` knows which."""
        self.working = working
        self.branches = branches

    def whole(self, expression: Quantity) -> Box:
        try:
            return self.box(expression)
        except _Unprintable:
            return _NOTHING

    def box(self, node: Quantity) -> Box:
        if isinstance(node, Call):
            return self.call(node)
        if isinstance(node, Number):
            if not is_number(node.value):
                raise _Unprintable
            return boxes.text(node.name) if node.name else _number(format_exact(node.value))
        assert isinstance(node, Step | Datum)
        if self.working is None:
            if isinstance(node, Step) and node.twin is not None:
                return self.box(node.twin)
            return boxes.text(symbol_html(node) or _name_in_a_formula(node))
        value = self.working.of(node)
        if not is_number(value):
            raise _Unprintable
        if isinstance(node, Datum):
            return _number(format_exact(value))
        return _number(value_text(node, value, all_figures=node in self.working.typed))

    def call(self, node: Call) -> Box:
        operator, args = node.operator, node.args
        if operator is ops.AS_NUMBER:
            return self.box(args[0])
        if operator.opaque:
            raise _Unprintable
        if operator is ops.SELECT:
            selector, cases, *branches = args
            if self.branches is None or (case := self.branches.of(selector)) not in cases.value:
                raise _Unprintable
            return self.box(branches[cases.value.index(case)])
        if operator is ops.IF:
            return self.either(*args)
        if operator is ops.ADD:
            return self.sum(args)
        if operator in _EXTREMES:
            return self.extreme(node)
        if operator is ops.MULTIPLY:
            return self.product(args)
        if operator is ops.POWER:
            return boxes.power(self.box(args[0]), self.exponent(args[1]))
        if operator in (ops.SIN, ops.COS, ops.TAN):
            return self.of_an_angle(str(_FUNCTIONS[operator]), args[0])
        first, *rest = [self.box(arg) for arg in args]
        if operator is ops.NEGATE:
            return boxes.row(Binding.PRODUCT, "−", bound(first, Binding.PRODUCT))
        if operator is ops.DIVIDE:
            return boxes.fraction(first, rest[0])
        if operator is ops.ABS:
            return first if first.html.startswith("|") else boxes.row(Binding.ATOM, "|", first, "|")
        if operator in (ops.SQRT, ops.CBRT):
            return boxes.root(first, "3" if operator is ops.CBRT else "")
        if operator in _RELATIONS:
            return boxes.row(Binding.RELATION, first, _RELATIONS[operator], rest[0])
        if operator is ops.CEIL:
            return boxes.row(Binding.ATOM, '<span class="c">', first, "</span>")
        if operator is ops.BOTH:
            return boxes.row(Binding.RELATION, first, "; ", rest[0])
        if operator is ops.EITHER:
            return boxes.row(Binding.RELATION, first, f" {_OR} ", rest[0])
        if operator in _ROUNDINGS:
            return boxes.row(Binding.ATOM, str(_ROUNDINGS[operator]), boxes.brackets(first))
        argument = bound(first, Binding.ATOM)
        return boxes.row(Binding.POWER, str(_FUNCTIONS[operator]), "&nbsp;", argument)

    def either(self, condition: Quantity, yes: Quantity, no: Quantity) -> Box:
        """In symbols it has both branches, and in numbers only the one that is taken."""
        if self.working is not None:
            if (holds := self.working.of(condition)) is None:
                raise _Unprintable
            return self.box(yes if holds else no)
        lines = []
        while True:  # an `if` in the last branch only adds a line
            parts = self.box(yes), f" {_IF} ", self.box(condition), ";"
            lines.append(boxes.row(Binding.RELATION, *parts))
            if not isinstance(no, Call) or no.operator is not ops.IF:
                break
            condition, yes, no = no.args
        return boxes.cases([*lines, boxes.row(Binding.RELATION, f"{_OTHERWISE} ", self.box(no))])

    def of_an_angle(self, name: str, angle: Quantity) -> Box:
        """A part of an angle is written on one line, with the degree sign on the whole angle."""
        if isinstance(angle, Call) and angle.operator is ops.DIVIDE:
            whole, parts = (
                self.degrees(angle.args[0]),
                bound(self.box(angle.args[1]), Binding.POWER),
            )
            return boxes.row(Binding.POWER, name, "(", whole, "/", parts, ")")
        return boxes.row(Binding.POWER, name, "&nbsp;", self.degrees(angle))

    def degrees(self, angle: Quantity) -> Box:
        is_in_figures = self.working is not None or isinstance(angle, Number)
        return boxes.row(Binding.ATOM, bound(self.box(angle), Binding.ATOM), "°" * is_in_figures)

    def exponent(self, node: Quantity) -> Box:
        """A built-up fraction has no room in a superscript."""
        if not isinstance(node, Call) or node.operator is not ops.DIVIDE:
            return self.box(node)
        top, bottom = (bound(self.box(arg), Binding.POWER) for arg in node.args)
        return boxes.row(Binding.PRODUCT, top, "/", bottom)

    def sum(self, terms: tuple[Quantity, ...]) -> Box:
        first, *rest = [term for term in terms if not self.vanishes(term)] or terms
        if not rest:
            return self.box(first)
        parts: list[Box | str] = [bound(self.box(first), Binding.SUM, leading=True)]
        for term in rest:
            if isinstance(term, Call) and term.operator is ops.NEGATE:
                parts += [" − ", bound(self.box(term.args[0]), Binding.PRODUCT)]
            else:
                parts += [" + ", bound(self.box(term), Binding.SUM)]
        return boxes.row(Binding.SUM, *parts)

    def product(self, factors: tuple[Quantity, ...]) -> Box:
        first, *rest = [box for box in map(self.box, factors) if box.html != "1"] or [_number("1")]
        if not rest:
            return first
        left = bound(first, Binding.PRODUCT, leading=True)
        return boxes.row(Binding.PRODUCT, left, "·", bound(rest[0], Binding.PRODUCT))

    def extreme(self, node: Call) -> Box:
        """Values that go by one symbol are listed once, and a zero that loses not at all."""
        telling = [
            a
            for a in node.args
            if node.operator is ops.MIN or isinstance(a, Number) or not self.vanishes(a)
        ]
        by_symbol = {formula_html(arg): arg for arg in telling or node.args}
        args = [self.box(arg) for arg in by_symbol.values()]
        if len(args) == 1:
            return args[0]
        listed = boxes.brackets(boxes.joined(Binding.RELATION, "; ", args))
        return boxes.row(Binding.ATOM, _EXTREMES[node.operator], listed)

    def vanishes(self, term: Quantity) -> bool:
        """A term that is zero is left out, unless a student made something else of it."""
        return self.is_known_zero(term) and (self.working is None or not self.working.of(term))

    def is_known_zero(self, node: Quantity) -> bool:
        """Not so where the reader has yet to find that, as with a factor read from a table."""
        if node.value != 0:
            return False
        if isinstance(node, Step):
            is_read = node.table is not None and bool(node.inputs)
            is_an_answer = node.scope.idle or is_read or node.is_replaced
            return not is_an_answer or (self.branches is not None and self.branches.of(node) == 0)
        if not isinstance(node, Call):
            return True
        if node.operator in (ops.IF, *_ROUNDINGS):  # which way it goes is for the reader to find
            return False
        zeros = [self.is_known_zero(arg) for arg in node.args if arg.value == 0]
        if not zeros and any(step.scope.book is not None for step in steps_in(node)):
            return False  # such as K − 1 in a book's formula: dropping it would tell K
        return any(zeros) if zeros and node.operator is ops.MULTIPLY else all(zeros)


def _name_in_a_formula(quantity: Step | Datum) -> str:
    """A book's formula may name a step that has no symbol."""
    if not isinstance(quantity, Step) or quantity.scope.book is None:
        return ""
    return escape(str(_("“%(name)s”") % {"name": quantity.term.name}))


def _number(digits: str) -> Box:
    return boxes.text(digits, Binding.PRODUCT if "e" in digits else Binding.ATOM)
