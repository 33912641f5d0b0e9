"""Searches for a default: what a book leaves to them, and keeping what they find."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from .book import Bounds, Series
from .domains import OneOf
from .sheet import Sheet
from .steps import Origin, Step

Found = TypeVar("Found")
MOST_KEPT = 4096

_kept: dict[Hashable, Any] = {}


def kept(sheet: Sheet, key: Hashable, search: Callable[[], Found]) -> Found:
    """Every check of a student's work repeats the same searches. What is found must hold no step.

    `key` is all that the search depends on, besides what a book's formula could see here.
    """
    key = key, sheet.fingerprint()
    found: Found | None = _kept.get(key)
    if found is None:
        if len(_kept) > MOST_KEPT:
            _kept.clear()
        found = _kept[key] = search()
    return found


def is_left_open(step: Step) -> bool:
    """Whether the default that a search finds would be taken."""
    if step.origin is not Origin.RULE:
        return False
    if not step.is_replaced or step.amendment is None or step.amendment.rule is None:
        return True
    method = step.amendment.rule.method
    return isinstance(method, Bounds | Series) and method.default is None


def worth_trying(step: Step, ours: Iterable[float]) -> list[float]:
    """The values that a search may give it. `step` has been written on a scratch sheet."""
    if not is_left_open(step):
        return [step.value]
    if not step.is_replaced or step.domain is None:
        return list(ours)
    allowed = step.domain.value
    if isinstance(allowed, OneOf):
        return list(allowed.options)
    return list(filter(allowed.allows, ours)) or [step.value]
