"""Sharing a total ratio among the stages, in plain numbers."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import TypeVar

from calc.sheet.expression import EPSILON
from calc.sheet.rounding import nearest, to_hundredths

from .tables import StageKind

Item = TypeVar("Item")


@dataclass(frozen=True)
class Split:
    total: float  # the ratio that was wanted
    ratios: Mapping[int, float]  # by the stage's number
    targets: Mapping[int, float] = field(default_factory=dict)  # before they were rounded

    @property
    def error(self) -> float:
        """In per cent."""
        return 100 * abs(math.prod(self.ratios.values()) - self.total) / self.total

    def fits(self, allowed: float) -> bool:
        return self.error <= allowed * (1 + EPSILON)


@dataclass(frozen=True)
class Chain:
    """The stages by number, and the ratios that are already settled, a coupling's among them."""

    kinds: Mapping[int, StageKind]
    settled: Mapping[int, float]

    @property
    def open(self) -> list[int]:
        """Those with a standard series come first, so that the others take up the rounding."""
        numbers = (number for number in self.kinds if number not in self.settled)
        return sorted(numbers, key=lambda number: not self.kinds[number].series)

    @property
    def reach(self) -> tuple[float, float]:
        """The least and the greatest total ratio."""
        fixed, kinds = math.prod(self.settled.values()), [self.kinds[k] for k in self.open]
        return (
            fixed * math.prod(kind.i_min for kind in kinds),
            fixed * math.prod(kind.i_max for kind in kinds),
        )

    def split_evenly(self, total: float) -> Split:
        """Each open stage goes equally far into its range, on a logarithmic scale."""
        chain, targets = self, {}
        for number in self.open:
            kind, (low, high) = self.kinds[number], chain.reach
            span = math.log(high / low)
            depth = min(max(math.log(total / low) / span, 0.0), 1.0) if span > 0 else 0.0
            targets[number] = kind.i_min * (kind.i_max / kind.i_min) ** depth
            chain = Chain(self.kinds, {**chain.settled, number: _rounded(kind, targets[number])})
        return Split(total, chain.settled, targets)

    def best_combination(self, total: float) -> Split | None:
        """Of standard ratios; only for two or three open stages that all have a series."""
        numbers = self.open
        kinds = [self.kinds[number] for number in numbers]
        if len(kinds) not in (2, 3) or not all(kind.series for kind in kinds):
            return None
        falling = [[i for i in reversed(k.series) if k.i_min <= i <= k.i_max] for k in kinds]
        if not all(falling):
            return None
        fixed = math.prod(self.settled.values())
        best = _first_least(
            product(*falling), lambda ratios: abs(fixed * math.prod(ratios) / total - 1)
        )
        return Split(total, {**self.settled, **dict(zip(numbers, best, strict=True))})

    def split(self, totals: Sequence[float], allowed: float) -> Split:
        """For the first of `totals` that can be met within `allowed` per cent, else the nearest."""
        even = [self.split_evenly(total) for total in totals]
        for splits in (even, map(self.best_combination, totals)):
            for split in splits:
                if split is not None and split.fits(allowed):
                    return split
        return _first_least(even, lambda split: split.error / 100)


def _rounded(kind: StageKind, target: float) -> float:
    return nearest(kind.series, target) if kind.series else to_hundredths(target)


def _first_least(items: Iterable[Item], error: Callable[[Item], float]) -> Item:
    """Relative errors that differ by floating-point dust are a tie."""
    errors = [(item, error(item)) for item in items]
    least = min(size for _item, size in errors)
    return next(item for item, size in errors if size <= least + EPSILON)
