"""Variants of the two belt drives."""

from collections.abc import Sequence
from typing import Any

from calc.recipe import VARIES, Lots, Option, Range
from calc.sequence import is_sound
from calc.sheet import Sheet
from calc.sheet.in_force import book_in_force
from calc.sheet.numbers import round_to

from . import inputs
from .duty import N1
from .rated_power import BY_POWER, SIZING
from .tables import LOADS

# A ratio between two of these can miss every pair of standard pulleys.
RATIOS = (1.12, 1.25, 1.4, 1.6, 1.8, 2, 2.24, 2.5, 2.8, 3.15, 3.55, 4, 4.5, 5, 5.6, 6.3)
INCLINES = {str(angle): f"{angle}°" for angle in (0, 30, 45, 70, 90)}
# Nearer than this to what is needed, rounding could tip the check of traction.
CLEAR_MARGIN = 0.01


def parameters(
    power: tuple[float, float], largest_ratio: float, ratio_limit: float
) -> Sequence[Range | Option]:
    return (
        Range.of(inputs.P1, power),
        Range.of(inputs.N1, label=N1.name),
        Range.of(inputs.RATIO, (1.6, largest_ratio), (1.12, ratio_limit)),
        Option.of(inputs.LOAD),
        Option(inputs.INCLINE.key, inputs.INCLINE.label, {**VARIES, **INCLINES}),
    )


def draw_variant(lots: Lots) -> dict[str, Any]:
    low, high = lots.settings["i"]
    ratios = [i for i in RATIOS if low <= i <= high] or [lots.number("i")]
    return {
        "P1": lots.number("P1"),
        "n1": lots.number("n1"),
        "i": lots.random.choice(ratios),
        "load": lots.option("load", LOADS),
        "incline": int(lots.option("incline", INCLINES)),
    }


def draw_shifts(lots: Lots) -> dict[str, Any]:
    """Only where the book in force sizes V-belts by rated power."""
    book = book_in_force()
    if book is None or book.fixed("v-belt", SIZING.term.key) != BY_POWER:
        return {}
    return {inputs.SHIFTS.key: lots.random.choice(list(inputs.SHIFTS.options))}


def draw_v_variant(lots: Lots) -> dict[str, Any]:
    return draw_variant(lots) | draw_shifts(lots)


def suits_a_student(sheet: Sheet) -> bool:
    values = sheet.values
    size = "z" if "z" in values else "b"
    has_margin = values[size] >= (1 + CLEAR_MARGIN) * values[f"{size}_calc"]
    # Otherwise the deviation of the ratio would be zero or not, as the student rounds.
    deviates = round_to(values["i_act"], 3) != values["i"]
    return is_sound(sheet) and has_margin and deviates
