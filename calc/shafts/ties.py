"""The winners of a comparison. On a tie, a student may name any of them."""

from collections.abc import Sequence
from typing import Any

from calc.sheet import OneOf
from calc.sheet.expression import EPSILON


def with_the_largest(names: Sequence[Any], *values: float) -> OneOf:
    top = max(values) - EPSILON * abs(max(values))
    return OneOf([name for name, value in zip(names, values, strict=True) if value >= top])


def with_the_smallest(names: Sequence[Any], *values: float) -> OneOf:
    return with_the_largest(names, *(-value for value in values))
