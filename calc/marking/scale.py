"""A value whose digits are right, and whose decimal point is not."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any

from calc.i18n import Label, _
from calc.sheet import Slip, Step, units
from calc.sheet.expression import is_nan, is_number

from .reading import clean

LARGEST_POWER = 15
# A choice has a range of right values, so a far power would fit almost any number.
POWERS_OF_A_CHOICE = (1, -1, 2, -2, 3, -3)

POWER_OF_TEN = Slip(
    "power-of-ten", _("This looks out by a power of ten: check the decimal point and the units.")
)
COMMA_FOR_THOUSANDS = Slip(
    "comma-for-thousands",
    _("The comma is the decimal sign, as the point is: write thousands with a space or none."),
)
# By the unit that is asked for and the power of ten: the unit that the entry seems to be in.
_OTHER_UNITS: dict[tuple[units.Unit, int], Label] = {
    (units.NM, 3): _("N·mm"),
    (units.NM, -3): _("kN·m"),
    (units.N, -3): _("kN"),
    (units.MM, -3): _("m"),
    (units.MM, 3): units.MICRON.label,
    (units.MICRON, -3): units.MM.label,
    (units.MM2, -6): units.M2.label,
    (units.M2, 6): units.MM2.label,
    (units.MM3, -3): _("cm³"),
    (units.MM3, -9): _("m³"),
    (units.MPA, 6): _("Pa"),
    (units.KW, 3): _("W"),
    (units.M_PER_S, 3): _("mm/s"),
}
_UNIT_SLIPS = {
    (unit, power): Slip(
        f"other-unit:{power}",
        _("This looks like %(typed)s for %(asked)s.") % {"typed": other, "asked": unit},
    )
    for (unit, power), other in _OTHER_UNITS.items()
}
_GROUPED = re.compile(r"(?<![0-9.,])(?<![0-9] )[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9])")


def unscaled(entry: float, power: int) -> float:
    return float(f"{entry / 10.0**power:.12g}")


def powers_between(entry: Any, values: Iterable[Any]) -> list[int]:
    """The powers of ten nearest to the ratios of the entry to these values."""
    if not is_number(entry) or not entry:
        return []
    sizes = (abs(value) for value in values if is_number(value) and value and not is_nan(value))
    powers = (round(math.log10(abs(entry)) - math.log10(size)) for size in sizes)
    return [power for power in dict.fromkeys(powers) if 0 < abs(power) <= LARGEST_POWER]


def power_off(entry: float, powers: Iterable[int], is_right: Callable[[float], bool]) -> int | None:
    return next((power for power in powers if is_right(unscaled(entry, power))), None)


def scale_slip(step: Step, text: str, power: int, known: Slip | None = None) -> Slip:
    """`known` is a slip of the step's own that gives the same number."""
    slip = known or _UNIT_SLIPS.get((step.term.unit, power))
    if power != -3 or not _GROUPED.search(clean(text)):
        return slip or POWER_OF_TEN
    if slip is None:
        return COMMA_FOR_THOUSANDS
    return joined(slip, COMMA_FOR_THOUSANDS)


def joined(first: Slip, second: Slip) -> Slip:
    """Where either may be the cause. It is counted as the first."""
    words = _("%(first)s %(second)s") % {"first": first.explanation, "second": second.explanation}
    return Slip(first.code, words)


def scale_slips_of(step: Step) -> list[Slip]:
    own = (slip for (unit, _power), slip in _UNIT_SLIPS.items() if unit is step.term.unit)
    return [POWER_OF_TEN, COMMA_FOR_THOUSANDS, *own]
