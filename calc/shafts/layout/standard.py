"""Rounding a diameter to a standard size."""

from collections.abc import Mapping
from typing import Any

from calc.i18n import _
from calc.sheet import (
    Quantity,
    Sheet,
    Slip,
    Step,
    Term,
    one_of,
    such_that,
)
from calc.sheet.limits import NOT_NORMAL, Kept, rule
from calc.sheet.steps import Limits
from calc.sheet.units import MM

from . import tables
from .tables import BORE_SERIES, RA40

TOO_LARGE = _("No standard size is large enough: lower the torque, or raise the allowable stress.")
D_BEARING = Term(
    "d_bearing",
    _("d_{brg}"),
    _("Diameter of the bearing seats"),
    MM,
    exact=True,
    note=_("A standard bore that clears what it must pass over, and is below the wheel's seat."),
    remedy=_("No standard bearing bore suits the other diameters: change them."),
)

ROUNDED_DOWN = Slip(
    "rounded-down", _("This is below the least size: round up, not to the nearest.")
)
NO_BORE = Slip("no-bore", _("This is a normal size, but no bearing has such a bore."))


def below(least: Quantity) -> Quantity:
    """The sizes that rounding `least` down may give."""
    return such_that(lambda size, limit: 0.8 * limit < size < limit * (1 - 1e-9), least)


def a_normal_size() -> Kept:
    return rule(NOT_NORMAL, _("It must be a normal size of the series Ra40."), RA40.__contains__)


def choose_bore(
    sheet: Sheet, rule: Quantity, defaults: Mapping[str, Any], limits: Limits | None = None
) -> Step:
    return sheet.choice(
        D_BEARING,
        one_of(BORE_SERIES),
        defaults.get(D_BEARING.key, rule),
        key=True,
        table=tables.BORES,
        slips=lambda: {NO_BORE: such_that(lambda d: d in RA40 and d not in BORE_SERIES)},
        limits=limits,
    )
