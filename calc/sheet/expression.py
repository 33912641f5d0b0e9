"""Quantities that remember the arithmetic done on them.

The recorded tree is typeset for the report and worked again on a student's own numbers.
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calc.i18n import Label

from .in_force import reading_these_tables

EPSILON = 1e-9
_NUMBERS = (float, int)


@dataclass(eq=False, slots=True)
class Operator:
    function: Callable[..., Any]
    # An opaque operator has no formula to print: a table, an integral.
    opaque: bool = False
    # An opaque result as it would be if none of its terms cancelled.
    gross: Callable[..., float] | None = None

    def __call__(self, values: Sequence[Any]) -> Any:
        """NaN where the arithmetic is impossible: a student's numbers may be anything."""
        try:
            return self.function(*values)
        except (ArithmeticError, ValueError):
            return math.nan


class Quantity:
    __slots__ = ("value",)
    value: Any

    def __add__(self, other: "Operand") -> "Quantity":
        return total((self, other))

    def __radd__(self, other: float) -> "Quantity":
        return total((other, self))

    def __sub__(self, other: "Operand") -> "Quantity":
        return total((self, -lift(other)))

    def __rsub__(self, other: float) -> "Quantity":
        return total((other, -self))

    def __neg__(self) -> "Quantity":
        return Call(NEGATE, (self,))

    def __abs__(self) -> "Quantity":
        return Call(ABS, (self,))

    def __mul__(self, other: "Operand") -> "Quantity":
        return Call(MULTIPLY, (self, lift(other)))

    def __rmul__(self, other: float) -> "Quantity":
        return Call(MULTIPLY, (Number(other), self))

    def __truediv__(self, other: "Operand") -> "Quantity":
        return Call(DIVIDE, (self, lift(other)))

    def __rtruediv__(self, other: float) -> "Quantity":
        return Call(DIVIDE, (Number(other), self))

    def __pow__(self, other: "Operand") -> "Quantity":
        return Call(POWER, (self, lift(other)))

    def __ge__(self, other: "Operand") -> "Quantity":
        return Call(AT_LEAST, (self, lift(other)))

    def __le__(self, other: "Operand") -> "Quantity":
        return Call(AT_MOST, (self, lift(other)))

    def __gt__(self, other: "Operand") -> "Quantity":
        return Call(ABOVE, (self, lift(other)))

    def __lt__(self, other: "Operand") -> "Quantity":
        return Call(BELOW, (self, lift(other)))

    def __bool__(self) -> bool:
        raise TypeError("a branch is not recorded: test .value, and mean it")


Operand = Quantity | float


class Number(Quantity):
    """A constant of a formula."""

    __slots__ = ("name",)

    def __init__(self, value: Any, name: str = "") -> None:
        self.value = value
        self.name = name


class Datum(Quantity):
    """A number of the task. `mark` replaces the # of its symbol."""

    __slots__ = ("mark", "symbol")

    def __init__(self, value: float | str, symbol: Label, mark: Label = "") -> None:
        self.value = value
        self.symbol = symbol
        self.mark = mark


class Call(Quantity):
    __slots__ = ("args", "operator")

    def __init__(self, operator: Operator, args: tuple[Quantity, ...]) -> None:
        self.operator = operator
        self.args = args
        # Operator.__call__, written out: a sheet makes thousands of these.
        try:
            if (count := len(args)) == 2:
                self.value = operator.function(args[0].value, args[1].value)
            elif count == 1:
                self.value = operator.function(args[0].value)
            else:
                self.value = operator.function(*[arg.value for arg in args])
        except (ArithmeticError, ValueError):
            self.value = math.nan


def lift(operand: Operand | str) -> Quantity:
    return operand if isinstance(operand, Quantity) else Number(operand)


def _sum(*terms: float) -> float:
    """What is left of terms that balance exactly is zero, not floating-point dust."""
    result = math.fsum(terms)
    return 0.0 if abs(result) < 1e-12 * sum(map(abs, terms)) else result


def _sine(degrees: float) -> float:
    return 0.0 if degrees % 180 == 0 else math.sin(math.radians(degrees))


def _at_least(a: float, b: float) -> bool | float:
    return math.nan if math.isnan(a - b) else a >= b - EPSILON * abs(b)


def _extreme(pick: Callable[[Sequence[float]], float]) -> Operator:
    return Operator(lambda *values: math.nan if any(map(math.isnan, values)) else pick(values))


ADD = Operator(_sum)
NEGATE = Operator(operator.neg)
MULTIPLY = Operator(operator.mul)
DIVIDE = Operator(operator.truediv)
POWER = Operator(math.pow)
ABS = Operator(abs)
AS_NUMBER = Operator(float, opaque=True)  # a yes or a no in a book's formula, as 1 or 0
SQRT = Operator(math.sqrt)
CBRT = Operator(math.cbrt)
LG = Operator(math.log10)
LN = Operator(math.log)
SIN = Operator(_sine)
COS = Operator(lambda degrees: _sine(degrees + 90))
TAN = Operator(lambda degrees: _sine(degrees) / _sine(degrees + 90))
EXP = Operator(math.exp)
ATAN = Operator(lambda x: math.degrees(math.atan(x)))
FLOOR = Operator(lambda x: float(math.floor(x + EPSILON)))
ROUND = Operator(lambda x: float(math.floor(x + 0.5 + EPSILON)))
CEIL = Operator(lambda x: float(math.ceil(x - EPSILON)))
MAX = _extreme(max)
MIN = _extreme(min)
AT_LEAST = Operator(_at_least)
AT_MOST = Operator(lambda a, b: _at_least(b, a))
ABOVE = Operator(lambda a, b: math.nan if math.isnan(a - b) else not _at_least(b, a))
BELOW = Operator(lambda a, b: ABOVE((b, a)))
EQUAL = Operator(lambda a, b: math.nan if math.isnan(a - b) else math.isclose(a, b))
# The branch that is not taken may be impossible.
IF = Operator(lambda holds, yes, no: math.nan if is_nan(holds) else yes if holds else no)
EITHER = Operator(lambda a, b: a or b)
BOTH = Operator(lambda a, b: a and b)
# The arguments are the selector, the tuple of its values, and a branch for each.
SELECT = Operator(lambda selector, cases, *branches: branches[cases.index(selector)])

PI = Number(math.pi, "π")
ZERO: Quantity = Number(0.0)
_TWO = Number(2)


def total(terms: Iterable[Operand]) -> Quantity:
    flat: list[Quantity] = []
    for term in terms:
        if term is ZERO:
            continue
        if isinstance(term, Call) and term.operator is ADD:
            flat += term.args
        else:
            flat.append(term if isinstance(term, Quantity) else Number(term))
    if len(flat) < 2:
        return flat[0] if flat else ZERO
    return Call(ADD, tuple(flat))


def sqrt(x: Quantity) -> Quantity:
    return Call(SQRT, (x,))


def cbrt(x: Quantity) -> Quantity:
    return Call(CBRT, (x,))


def hypot(x: Quantity, y: Quantity) -> Quantity:
    return Call(SQRT, (Call(ADD, (Call(POWER, (x, _TWO)), Call(POWER, (y, _TWO)))),))


def lg(x: Quantity) -> Quantity:
    return Call(LG, (x,))


def ln(x: Quantity) -> Quantity:
    return Call(LN, (x,))


def sin(degrees: Quantity) -> Quantity:
    return Call(SIN, (degrees,))


def cos(degrees: Quantity) -> Quantity:
    return Call(COS, (degrees,))


def tan(degrees: Operand) -> Quantity:
    return Call(TAN, (lift(degrees),))


def ceil(x: Quantity) -> Quantity:
    return Call(CEIL, (x,))


def select(selector: Quantity, branches: Mapping[Any, Quantity]) -> Quantity:
    """A branch that follows a student's own value of `selector`."""
    return Call(SELECT, (selector, Number(tuple(branches)), *branches.values()))


def both(a: Quantity, b: Quantity) -> Quantity:
    return Call(BOTH, (a, b))


def largest(*values: Operand) -> Quantity:
    return lift(values[0]) if len(values) == 1 else Call(MAX, tuple(map(lift, values)))


def smallest(*values: Operand) -> Quantity:
    return lift(values[0]) if len(values) == 1 else Call(MIN, tuple(map(lift, values)))


def either(a: Quantity, b: Quantity) -> Quantity:
    return Call(EITHER, (a, b))


def apply(
    function: Callable[..., Any], *args: Operand, gross: Callable[..., float] | None = None
) -> Quantity:
    """Record a function of plain values, such as a table or an integral.

    It is called again on a student's numbers, so all that may differ must come in `args`.
    """
    return Call(Operator(reading_these_tables(function), True, gross), tuple(map(lift, args)))


def is_impossible(operator: Operator, values: Sequence[Any]) -> bool:
    """Whether a value that it needs is."""
    return operator is not IF and any(map(is_nan, values))


def is_number(value: object) -> bool:
    return isinstance(value, _NUMBERS) and not isinstance(value, bool)


def is_nan(value: object) -> bool:
    return isinstance(value, float) and not math.isfinite(value)
