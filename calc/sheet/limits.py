"""Rules of design that a student's choice must keep, beyond its plain bounds.

They bear on marking alone. A pin, a default or a search may break one, and a check then tells.
"""

from collections.abc import Callable

from calc.i18n import Label, _

from .domains import such_that
from .expression import ABOVE, AT_LEAST, AT_MOST, BELOW, Datum, Operand, Operator, Quantity
from .steps import Slip, Step
from .symbols import markup_of

# Each rule in words that hold no answer, with the values that keep it.
Kept = dict[Slip, Quantity]

OVERSIZE, NOT_NORMAL = "oversize", "not-normal"
HARMLESS = (OVERSIZE, NOT_NORMAL)  # a design that breaks only these still works as calculated
_AT_MOST = _("It must not exceed %(bound)s.")


def rule(code: str, words: Label, test: Callable[..., bool], *args: Operand) -> Kept:
    """The values that pass `test(value, *args)`."""
    return {Slip(code, words): such_that(test, *args)}


def at_least(bound: Operand, words: Label = "", *, times: float = 1) -> Kept:
    """Without `words`, the bound is named by its symbol, or is a plain number."""
    usual = _("It must not be less than %(bound)s.")
    return _compared("too-small", AT_LEAST, bound, times, words, usual)


def at_most(bound: Operand, words: Label = "") -> Kept:
    return _compared("too-large", AT_MOST, bound, 1, words, _AT_MOST)


def within_reason(bound: Operand, words: Label = "", *, times: float = 1) -> Kept:
    """A larger size would work, but no designer would take it."""
    return _compared(OVERSIZE, AT_MOST, bound, times, words, _AT_MOST)


def above(bound: Operand, words: Label = "") -> Kept:
    return _compared("not-above", ABOVE, bound, 1, words, _("It must be larger than %(bound)s."))


def under(bound: Operand, words: Label = "") -> Kept:
    return _compared("not-under", BELOW, bound, 1, words, _("It must be less than %(bound)s."))


def around(size: Quantity, low: float, high: float, words: Label = "") -> Kept:
    """From `low` to `high` times the size."""
    if not words:
        usual = _("It must lie between %(low)s·%(size)s and %(high)s·%(size)s.")
        words = usual % {"low": float(low), "high": float(high), "size": _Symbol(size)}
    # A narrow band ties the choice to the size, where a wide one only keeps it sane.
    most = at_most(high * size, words) if 1 < high < 2 else within_reason(size, words, times=high)
    return at_least(size, words, times=low) | most


def _compared(
    code: str, relation: Operator, bound: Operand, times: float, words: Label, usual: Label
) -> Kept:
    if not words:
        named: object = _Symbol(bound) if isinstance(bound, Quantity) else float(bound)
        if times != 1:
            named = _("%(factor)s·%(size)s") % {"factor": float(times), "size": named}
        words = usual % {"bound": named}
    return rule(code, words, lambda value, x: relation((value, times * x)) is True, bound)


class _Symbol:
    """Written out only when it is shown, since a symbol may be translated."""

    def __init__(self, quantity: Quantity) -> None:
        assert isinstance(quantity, Step | Datum), "a bound with no symbol needs words"
        self._quantity = quantity

    def __str__(self) -> str:
        return markup_of(self._quantity)
