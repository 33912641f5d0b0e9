"""Roundings to whole and standard sizes: halves go up, and floating-point dust decides nothing."""

import math
from collections.abc import Iterable
from typing import Any

from .domains import Interval
from .expression import EPSILON


class WholeNumbers(Interval):
    def allows(self, value: Any) -> bool:
        return super().allows(value) and value % 1 == 0


def whole_below(x: float) -> float:
    return float(math.floor(x + EPSILON))


def nearest_whole(x: float) -> float:
    return whole_below(x + 0.5)


def to_hundredths(x: float) -> float:
    return math.floor(100 * x * (1 + EPSILON) + 0.5) / 100


def nearest(series: Iterable[float], x: float) -> float:
    distances = {size: abs(size - x) for size in series}
    least = min(distances.values())
    return max(size for size, distance in distances.items() if distance <= least + EPSILON)


def from_up(series: Iterable[float], x: float) -> list[float]:
    return [size for size in series if size >= x - EPSILON]
