"""The pinion and the wheel. Whatever each has of its own is held in a pair, the pinion's first."""

from collections.abc import Callable
from typing import Any

from calc.i18n import Label, Reworded, _
from calc.sheet import Step, Term
from calc.sheet.units import NONE, Unit

PINION, WHEEL = MEMBERS = (0, 1)
Steps = tuple[Step, Step]

_NAMES = (_("%(quantity)s (pinion)"), _("%(quantity)s (wheel)"))


def terms(
    key: str, symbol: Label, name: Label, unit: Unit = NONE, **more: Any
) -> tuple[Term, Term]:
    """The member's number ends the key, and replaces the # of the symbol and of the rule."""
    rule = more.pop("rule", "")

    def term(i: int) -> Term:
        number, title = str(i + 1), _NAMES[i] % {"quantity": name}
        is_plain = isinstance(symbol, str)
        own = str(symbol).replace("#", number) if is_plain else Reworded(symbol, "#", number)
        return Term(key + number, own, title, unit, rule=rule.replace("#", number), **more)

    return term(PINION), term(WHEEL)


def each(write: Callable[[int], Step]) -> Steps:
    return write(PINION), write(WHEEL)
