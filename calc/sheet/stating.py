"""The data of a task, in words and symbols."""

from collections.abc import Iterable

from calc.i18n import Label, _

from . import units
from .expression import Datum, Quantity
from .numbers import NO_BREAK_SPACE, format_exact
from .steps import Step
from .symbols import markup_of
from .tables import Grid


def stated(quantity: Quantity, unit: units.Unit = units.NONE, symbol: str = "") -> str:
    if isinstance(quantity, Datum | Step):
        symbol = symbol or markup_of(quantity)
    gap = "" if unit in (units.NONE, units.DEGREE) else " "
    return f"{symbol} = {format_exact(quantity.value)}{gap}{unit}".replace(" ", NO_BREAK_SPACE)


def if_stated(quantity: Quantity | None, unit: units.Unit = units.NONE) -> str:
    """Empty for what is absent, zero or worked out: only a number of the task is stated."""
    if isinstance(quantity, Step) and quantity.is_data and isinstance(quantity.expression, Datum):
        return stated(quantity, unit)
    return stated(quantity, unit) if isinstance(quantity, Datum) and quantity.value else ""


def listed(parts: Iterable[Label]) -> str:
    return "; ".join(filter(None, map(str, parts)))


def data_table(*rows: tuple[Label, Label], title: Label = _("General data")) -> Grid:  # noqa: B008
    """Rows without a value are left out."""
    return Grid(title, (), [row for row in rows if row[1]])
