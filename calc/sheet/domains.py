"""The values that a choice or a table reading may take."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from .expression import EPSILON, Number, Operand, Quantity, apply, is_number
from .in_force import book_in_force, bound_to


@dataclass(frozen=True)
class Interval:
    low: float
    high: float
    open_below: bool = field(default=False, kw_only=True)

    def allows(self, value: Any) -> bool:
        if not is_number(value) or (self.open_below and value <= self.low):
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
    test = bound_to(book, test) if (book := book_in_force()) else test
    return apply(lambda *known: SuchThat(lambda value: test(value, *known)), *args)


def between(low: Operand, high: Operand, *, open_below: bool = False) -> Quantity:
    return apply(partial(Interval, open_below=open_below), low, high)


POSITIVE = Number(Interval(1e-12, math.inf))
