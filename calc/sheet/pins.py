"""Checking a value that a case pins."""

from typing import Any

from calc.i18n import Label, _

from .domains import Interval, OneOf
from .errors import CaseError
from .expression import Quantity
from .given import checked_number, checked_option
from .steps import Kind, Step


def read_pin(step: Step, pin: Any, limits: Quantity | None) -> tuple[Any, Label | None]:
    """The value and a warning, if any. A strict sheet refuses where another would warn.

    `limits` stands in for the step's own bounds: a pin may go beyond a table's cells.
    """
    value = _of_its_type(step, pin)
    if limits is None and (step.kind is not Kind.LOOKUP or not step.scope.strict):
        limits = step.domain
    bounds = None if limits is None else limits.value
    if bounds is None or bounds.allows(value):
        return value, None
    if isinstance(bounds, OneOf):
        return checked_option(step.key, value, bounds.options), None
    assert isinstance(bounds, Interval)
    numbers = {"value": value, "low": bounds.low, "high": bounds.high}
    if step.scope.strict and bounds.open_below:
        raise CaseError(step.key, _("This must be above %(low)s and at most %(high)s.") % numbers)
    if step.scope.strict:
        raise CaseError(step.key, _("This must lie between %(low)s and %(high)s.") % numbers)
    return value, _(
        "The pinned value %(value)s is used, though outside %(low)s…%(high)s."
    ) % numbers


def _of_its_type(step: Step, pin: Any) -> Any:
    if step.options is not None:
        return checked_option(step.key, pin, step.options)
    if isinstance(step.value, str):
        return pin
    if step.term.may_be_zero:
        return checked_number(step.key, pin, at_least=0)
    return checked_number(step.key, pin, above=0)
