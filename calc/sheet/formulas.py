"""A formula as an instructor types it. It is parsed into our expressions, and never executed."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import NoReturn

from calc.i18n import Label, _

from . import expression as ops
from .expression import PI, Call, Number, Operator, Quantity

LONGEST_FORMULA = 500  # characters
DEEPEST_FORMULA = 30  # operations, one inside another
MOST_ARGUMENTS = 20
MEMBER = "#"

# Each with its least and its greatest number of arguments.
FUNCTIONS: dict[str, tuple[Operator, int, int]] = {
    "sqrt": (ops.SQRT, 1, 1),
    "cbrt": (ops.CBRT, 1, 1),
    "abs": (ops.ABS, 1, 1),
    "min": (ops.MIN, 2, MOST_ARGUMENTS),
    "max": (ops.MAX, 2, MOST_ARGUMENTS),
    "exp": (ops.EXP, 1, 1),
    "ln": (ops.LN, 1, 1),
    "lg": (ops.LG, 1, 1),
    "sin": (ops.SIN, 1, 1),
    "cos": (ops.COS, 1, 1),
    "tan": (ops.TAN, 1, 1),
    "atan": (ops.ATAN, 1, 1),
    "round": (ops.ROUND, 1, 1),
    "floor": (ops.FLOOR, 1, 1),
    "ceil": (ops.CEIL, 1, 1),
    "if": (ops.IF, 3, 3),
}
_RELATIONS = {
    "<=": ops.AT_MOST,
    ">=": ops.AT_LEAST,
    "<": ops.BELOW,
    ">": ops.ABOVE,
    "=": ops.EQUAL,
    "==": ops.EQUAL,
}
_CONDITIONS = (*_RELATIONS.values(), ops.BOTH)
# What people paste from a textbook or a word processor.
_PLAIN = str.maketrans(
    {"·": "*", "×": "*", "⋅": "*", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "π": "pi", ";": ","}
)
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d][\w#]*(?:\.[^\W\d][\w#]*)*)"
    r"|(?P<sign><=|>=|==|\S)"
)


class FormulaError(ValueError):
    def __init__(self, message: Label) -> None:
        super().__init__(message)
        self.message = message


@dataclass(frozen=True)
class _Operation:
    operator: Operator
    operands: tuple["_Node", ...]
    depth: int


_Node = _Operation | Number | str  # a string is a name
Names = Callable[[str], Quantity]


@dataclass(frozen=True)
class Formula:
    text: str
    _tree: _Node

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(_names_in(self._tree)))

    @cached_property
    def is_a_condition(self) -> bool:
        return _is_a_condition(self._tree)

    @property
    def bare_name(self) -> str | None:
        """The name, if that is all that it is."""
        return self._tree if isinstance(self._tree, str) else None

    def build(self, named: Names) -> Quantity:
        return self._builder(named)

    @cached_property
    def _builder(self) -> Callable[[Names], Quantity]:
        return _builder_of(self._tree)


def parse(text: str) -> Formula:
    if len(text) > LONGEST_FORMULA:
        message = _("A formula may have at most %(limit)s characters.")
        raise FormulaError(message % {"limit": LONGEST_FORMULA})
    return Formula(text, _Parser(text).whole())


def with_nearest(message: Label, name: str, known: Iterable[str]) -> Label:
    """Adds the known name that is most like this one."""
    by_letters = {other.casefold(): other for other in sorted(known, reverse=True)}
    nearest = get_close_matches(name.casefold(), by_letters, n=1, cutoff=0)
    if not nearest:
        return message
    hint = _("%(message)s The nearest known name is “%(name)s”.")
    return hint % {"message": message, "name": by_letters[nearest[0]]}


def _names_in(node: _Node) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    elif isinstance(node, _Operation):
        for operand in node.operands:
            yield from _names_in(operand)


def _is_a_condition(node: _Node) -> bool:
    return isinstance(node, _Operation) and node.operator in _CONDITIONS


def _builder_of(node: _Node) -> Callable[[Names], Quantity]:
    """The tree is walked once, since each check of a student's work builds the formula anew."""
    if isinstance(node, str):
        return lambda named: named(node)
    if isinstance(node, Number):
        return lambda named: node
    operator, builders = node.operator, list(map(_builder_of, node.operands))
    if len(builders) == 2:
        first, second = builders
        return lambda named: Call(operator, (first(named), second(named)))
    return lambda named: Call(operator, tuple([build(named) for build in builders]))


class _Parser:
    """One method for each level of precedence, the loosest first."""

    def __init__(self, text: str) -> None:
        found = _TOKEN.finditer(text.translate(_PLAIN))
        self.tokens = [(match.lastgroup, match[0]) for match in found][::-1]
        self.nesting = 0

    def whole(self) -> _Node:
        node = self.condition()
        if self.tokens:
            self.unexpected()
        return node

    def condition(self) -> _Node:
        """`8 <= beta <= 20` holds if both of its comparisons do."""
        node = left = self.sum()
        while sign := self.take(*_RELATIONS):
            right = self.sum()
            compared = self.operation(_RELATIONS[sign], left, right)
            node = compared if node is left else self.operation(ops.BOTH, node, compared)
            left = right
        return node

    def sum(self) -> _Node:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            term = self.product()
            terms.append(term if sign == "+" else self.operation(ops.NEGATE, term))
        return terms[0] if len(terms) == 1 else self.operation(ops.ADD, *terms)

    def product(self) -> _Node:
        node = self.factor()
        while sign := self.take("*", "/"):
            node = self.operation(ops.MULTIPLY if sign == "*" else ops.DIVIDE, node, self.factor())
        return node

    def factor(self) -> _Node:
        self.nesting += 1
        if self.nesting > DEEPEST_FORMULA:
            self.too_deep()
        node: _Node
        if sign := self.take("-", "+"):
            node = self.factor() if sign == "+" else self.operation(ops.NEGATE, self.factor())
        else:
            node = self.atom()
            if self.take("^"):
                node = self.operation(ops.POWER, node, self.factor())
        self.nesting -= 1
        return node

    def atom(self) -> _Node:
        if self.take("("):
            node = self.condition()
            self.close()
            return node
        if not self.tokens or self.tokens[-1][0] == "sign":
            self.unexpected()
        kind, text = self.tokens.pop()
        if kind == "number":
            if not math.isfinite(float(text)):
                raise FormulaError(_("This number is too large."))
            return Number(float(text))
        if self.take("("):
            return self.call(text)
        if text in FUNCTIONS:
            message = _("Put what “%(name)s” applies to in brackets.")
            raise FormulaError(message % {"name": text})
        return PI if text == "pi" else text

    def call(self, name: str) -> _Node:
        if name not in FUNCTIONS:
            message = _("There is no function “%(name)s”. To multiply, put * before the bracket.")
            raise FormulaError(with_nearest(message % {"name": name}, name, FUNCTIONS))
        operator, least, most = FUNCTIONS[name]
        arguments = [self.condition()]
        while self.take(","):
            arguments.append(self.condition())
        self.close()
        if not least <= len(arguments) <= most:
            message = _(
                "“%(name)s” has the wrong number of arguments. Commas part them, so write "
                "decimals with a point."
            )
            raise FormulaError(message % {"name": name})
        if operator is ops.IF and not _is_a_condition(arguments[0]):
            raise FormulaError(_("“if” begins with a comparison, as in if(v <= 5, 1.1, 1.2)."))
        return self.operation(operator, *arguments)

    def operation(self, operator: Operator, *operands: _Node) -> _Operation:
        numbers = () if operator is ops.BOTH else operands[1:] if operator is ops.IF else operands
        if any(map(_is_a_condition, numbers)):
            raise FormulaError(_("A comparison may stand only at the start of “if”."))
        depth = 1 + max(node.depth if isinstance(node, _Operation) else 0 for node in operands)
        if depth > DEEPEST_FORMULA:
            self.too_deep()
        return _Operation(operator, operands, depth)

    def take(self, *signs: str) -> str:
        is_next = self.tokens and self.tokens[-1][0] == "sign" and self.tokens[-1][1] in signs
        return self.tokens.pop()[1] if is_next else ""

    def close(self) -> None:
        if not self.tokens:
            raise FormulaError(_("A bracket is not closed."))
        if not self.take(")"):
            self.unexpected()

    def unexpected(self) -> NoReturn:
        if not self.tokens:
            raise FormulaError(_("The formula ends too soon."))
        kind, text = self.tokens[-1]
        if text == ",":
            raise FormulaError(_("In a formula, write decimals with a point: 1.75."))
        if kind != "sign" or text == "(":
            message = _("A sign such as * is missing before “%(text)s”.")
        else:
            message = _("“%(text)s” cannot stand here. The signs are + - * / ^ and brackets.")
        raise FormulaError(message % {"text": text})

    def too_deep(self) -> NoReturn:
        message = _("A formula may be at most %(limit)s operations deep. Split it into steps.")
        raise FormulaError(message % {"limit": DEEPEST_FORMULA})
