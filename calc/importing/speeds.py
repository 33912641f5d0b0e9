"""A speed in rpm where the input is in rad/s, and the reverse."""

import math
from dataclasses import replace

from calc.i18n import _
from calc.sheet.inputs import Amount, Group
from calc.sheet.units import RAD_PER_S, RPM, Unit

from .places import Place
from .words import synonyms_of

FIGURES = 5  # of a converted speed, which a task then states

# Not 1/s: under n, that is turns in a second.
_RADIANS = Unit(RAD_PER_S.label, {"rad/s рад/с": 1})
# For an input's unit: those that name a speed beyond doubt, each with its size in that unit.
SPEED_UNITS = {
    RAD_PER_S: {_RADIANS: 1, RPM: math.pi / 30},
    RPM: {RPM: 1, _RADIANS: 30 / math.pi},
}


def under_other_name(speed: Place) -> Place:
    """`omega1` as `n1`, or `n` as `omega`. Its own name still says whose speed it is."""
    key = speed.input.key
    if speed.unit is RPM:
        other = Amount("omega" + key.removeprefix("n"), _("Angular speed"))
    else:
        other = Amount("n" + key.removeprefix("omega"), _("Rotational speed"))
    other = replace(other, synonyms=synonyms_of(other.key))
    return replace(speed, input=other, around=(*speed.around, Group("", speed.input.label, ())))


def is_converted(unit: Unit, factor: float) -> bool:
    """Whether the factor has π in it, and is no mere thousand."""
    return unit in SPEED_UNITS and factor != round(factor)
