"""The values that a choice or a table reading may take."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .expression import EPSILON, Number, Operand, Quantity, apply, is_number


@dataclass(frozen=True)
class Interval:
    low: float
    high: float

    def allows(self, value: Any) -> bool:
        if not is_number(value):
            return False
        low, high = self.low - EPSILON * abs(self.low), self.high + EPSILON * abs(self.high)
        return bool(low <= value <= high)


@dataclass(frozen=True)
class OneOf:
    options: Sequence[Any]

    def allows(self, value: Any) -> bool:
        return value in self.options


@dataclass(frozen=True)
class SuchThat:
    allows: Callable[[Any], bool]


def one_of(options: Iterable[Any]) -> Quantity:
    return Number(OneOf(tuple(options)))


def such_that(test: Callable[..., bool], *args: Operand) -> Quantity:
    """All values that pass `test(value, *args)`. A slip in a choice is such a set."""
    return apply(lambda *known: SuchThat(lambda value: test(value, *known)), *args)


def between(low: Operand, high: Operand) -> Quantity:
    return apply(Interval, low, high)


POSITIVE = Number(Interval(1e-12, math.inf))
