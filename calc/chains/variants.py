"""Variants of a chain drive."""

from typing import Any

from calc.recipe import VARIES, Lots, Option, Range
from calc.sequence import is_sound
from calc.sheet import Sheet

from . import inputs, teeth

INCLINES = {str(angle): f"{angle}°" for angle in (0, 30, 45, 65, 90)}
SHIFTS = {str(count): label for count, label in inputs.SHIFTS.options.items()}
FASTEST_OILED_BY_HAND = 300  # rpm
# Nearer than this to what is allowed, rounding could tip the check of pressure.
CLEAR_MARGIN = 0.02

PARAMETERS = (
    Range.of(inputs.P1),
    Range.of(inputs.N1, label=teeth.N1.name),
    Range.of(inputs.RATIO),
    Option.of(inputs.LOAD),
    Option(inputs.INCLINE.key, inputs.INCLINE.label, {**VARIES, **INCLINES}),
    Option(inputs.SHIFTS.key, inputs.SHIFTS.label, {**VARIES, **SHIFTS}),
    Option.of(inputs.OILING),
    Option.of(inputs.ADJUSTMENT),
)


def draw_variant(lots: Lots) -> dict[str, Any]:
    """What varies is drawn from the milder conditions, which together never overload a chain."""
    n1 = lots.number("n1")
    oilings = ("periodic", "drip") if n1 <= FASTEST_OILED_BY_HAND else ("drip", "bath")
    return {
        "P1": lots.number("P1"),
        "n1": n1,
        "i": lots.number("i"),
        "load": lots.option("load", ("steady", "moderate")),
        "incline": int(lots.option("incline", ("0", "30", "45"))),
        "shifts": int(lots.option("shifts", ("1", "2"))),
        "oiling": lots.option("oiling", oilings),
        "adjustment": lots.option("adjustment", ("movable", "idler")),
    }


def suits_a_student(sheet: Sheet) -> bool:
    values = sheet.values
    has_margin = values["p_allow"] >= (1 + CLEAR_MARGIN) * values["p"]
    # Otherwise the deviation of the ratio would be zero or not, as the student rounds.
    deviates = values["di"] == 0 or abs(values["i_act"] - values["i"]) > 0.005
    return is_sound(sheet) and has_margin and deviates
