"""What a book leaves to a search for a default."""

from collections.abc import Iterable

from .book import Bounds, Series
from .domains import OneOf
from .steps import Origin, Step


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
