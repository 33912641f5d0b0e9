"""The values that a choice or a table reading may take."""

import math
from collections.abc import Sequence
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


def between(low: Operand, high: Operand) -> Quantity:
    return apply(Interval, low, high)


POSITIVE = Number(Interval(1e-12, math.inf))
