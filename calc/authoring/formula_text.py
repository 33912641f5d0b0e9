"""A recorded expression written back as a formula of a book, so that it can be edited."""

import math
import re
from collections.abc import Mapping
from enum import IntEnum
from itertools import zip_longest

from calc.sheet import Datum, Number, Quantity, Step
from calc.sheet import expression as ops
from calc.sheet.expression import Call, is_number
from calc.sheet.formulas import FUNCTIONS, MEMBER, FormulaError, parse

_FUNCTION_NAMES = {operator: name for name, (operator, _least, _most) in FUNCTIONS.items()}
_RELATIONS = {ops.AT_MOST: "<=", ops.AT_LEAST: ">=", ops.BELOW: "<", ops.ABOVE: ">", ops.EQUAL: "="}
_WORD = re.compile(r"([\w.]+)")


class _Level(IntEnum):
    COMPARISON, SUM, PRODUCT, POWER, ATOM = range(5)


class _Unwritable(Exception):
    """It holds a table, a search, or a quantity that has no name here."""


def as_taken(node: Quantity) -> Quantity:
    """With only the branch that this variant takes, where a word selects among several."""
    if not isinstance(node, Call) or node.operator.opaque:
        return node
    if node.operator is ops.SELECT:
        selector, cases, *branches = node.args
        is_known = selector.value in cases.value
        return as_taken(branches[cases.value.index(selector.value)]) if is_known else node
    return Call(node.operator, tuple(map(as_taken, node.args)))


def formula_text(expression: Quantity, names: Mapping[str, Quantity]) -> str:
    """Empty if a book could not say it with these names."""
    try:
        text = _Writer(names).written(as_taken(expression), _Level.COMPARISON)
        value = parse(text).build(names.__getitem__).value
    except (_Unwritable, FormulaError, KeyError):
        return ""
    return text if math.isclose(value, expression.value, rel_tol=1e-9, abs_tol=1e-9) else ""


def for_both(first: str, second: str) -> str | None:
    """One text for the pinion's and the wheel's, with # for their numbers, if there is one."""
    pieces = []
    for one, other in zip_longest(_WORD.split(first), _WORD.split(second), fillvalue=""):
        is_numbered = one[:1].isalpha() and (one[-1:], other) == ("1", one[:-1] + "2")
        if one != other and not is_numbered:
            return None
        pieces.append(one[:-1] + MEMBER if is_numbered else one)
    return "".join(pieces)


class _Writer:
    def __init__(self, names: Mapping[str, Quantity]) -> None:
        self.names = names

    def written(self, node: Quantity, least: _Level) -> str:
        text, level = self.call(node) if isinstance(node, Call) else self.leaf(node)
        return f"({text})" if level < least else text

    def leaf(self, node: Quantity) -> tuple[str, _Level]:
        if isinstance(node.value, str):
            raise _Unwritable
        if isinstance(node, Number):
            if not is_number(node.value):
                raise _Unwritable
            text = "pi" if node is ops.PI else f"{node.value:.12g}"
            return text, _Level.SUM if node.value < 0 else _Level.ATOM
        for name, named in self.names.items():
            if named is node or _is_the_same_datum(named, node):
                return name, _Level.ATOM
        if isinstance(node, Step) and not node.term.name:  # bookkeeping has no name to go by
            return self.written(as_taken(node.expression), _Level.ATOM), _Level.ATOM
        raise _Unwritable

    def call(self, node: Call) -> tuple[str, _Level]:
        operator, args = node.operator, node.args
        if operator in _FUNCTION_NAMES:
            listed = ", ".join(self.written(arg, _Level.COMPARISON) for arg in args)
            return f"{_FUNCTION_NAMES[operator]}({listed})", _Level.ATOM
        if operator is ops.ADD:
            text = " + ".join(self.written(arg, _Level.SUM) for arg in args)
            return text.replace(" + -", " - "), _Level.SUM
        if operator is ops.NEGATE:
            return "-" + self.written(args[0], _Level.PRODUCT), _Level.SUM
        if operator is ops.MULTIPLY:
            return " * ".join(self.written(arg, _Level.PRODUCT) for arg in args), _Level.PRODUCT
        if operator is ops.DIVIDE:
            top, bottom = self.written(args[0], _Level.PRODUCT), self.written(args[1], _Level.POWER)
            return f"{top} / {bottom}", _Level.PRODUCT
        if operator is ops.POWER:
            return "^".join(self.written(arg, _Level.ATOM) for arg in args), _Level.POWER
        if operator in _RELATIONS:
            sides = (self.written(arg, _Level.SUM) for arg in args)
            return f" {_RELATIONS[operator]} ".join(sides), _Level.COMPARISON
        if operator in (ops.BOTH, ops.EITHER):
            return self.two_comparisons(node), _Level.COMPARISON
        raise _Unwritable

    def two_comparisons(self, node: Call) -> str:
        """A book has no “and” or “or”, so they become a range, or the worse or better excess."""
        (a, b), (c, d) = map(self.lesser_and_greater, node.args)
        if node.operator is ops.BOTH and b is c:
            return " <= ".join(self.written(side, _Level.SUM) for side in (a, b, d))
        extreme = ops.largest if node.operator is ops.BOTH else ops.smallest
        return self.written(extreme(a - b, c - d) <= 0, _Level.COMPARISON)

    def lesser_and_greater(self, node: Quantity) -> tuple[Quantity, ...]:
        if not isinstance(node, Call) or node.operator not in (ops.AT_MOST, ops.AT_LEAST):
            raise _Unwritable
        return node.args if node.operator is ops.AT_MOST else node.args[::-1]


def _is_the_same_datum(named: Quantity, node: Quantity) -> bool:
    """A sequence that reads a number of the task twice gets two objects."""
    if isinstance(named, Step) and named.is_data:
        named = named.expression
    if not isinstance(named, Datum) or not isinstance(node, Datum):
        return False
    return (named.symbol, named.mark, named.value) == (node.symbol, node.mark, node.value)
