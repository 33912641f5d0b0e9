"""What the task of a worm pair gives."""

from collections.abc import Mapping
from dataclasses import replace

from calc import usual_inputs as usual
from calc.gears import inputs as gears
from calc.gears import loading
from calc.i18n import Label, _
from calc.sheet import Interval
from calc.sheet.inputs import Amount, Group, Select, general
from calc.sheet.units import CELSIUS, MM

LOADS: Mapping[str, Label] = {"steady": _("steady load"), "variable": _("variable load")}
RATIOS = Interval(7.0, 80.0)
POWER, SPEED = _("Power on the worm"), _("Speed of the worm")

P1 = replace(usual.POWER1, label=POWER, usual=(0.5, 5), widest=(0.1, 15))
OMEGA1 = replace(usual.ANGULAR_SPEED1, label=SPEED, usual=(70, 150), widest=(20, 310))
RATIO = replace(gears.RATIO, usual=(8, 50), widest=(RATIOS.low, RATIOS.high))
LOAD = Select(
    "load", _("Character of the load"), LOADS, default="steady", synonyms=usual.FOR_A_LOAD
)
T_AIR = Amount(
    "t_air",
    _("Temperature of the air"),
    CELSIUS,
    symbol=_("t_{air}"),
    default=20,
    at_least=-40,
    at_most=60,
)
HOUSING = (
    Amount("housing_h", _("Height"), MM, symbol="h", default=None, above=0),
    Amount("housing_b", _("Width"), MM, symbol="b", default=None, above=0),
    Amount("housing_c", _("Depth"), MM, symbol="c", default=None, above=0),
)
ALL_OR_NONE = _("Give all three sizes of the housing, or none.")

INPUTS = (
    general(P1, OMEGA1, gears.LIFE, gears.REVERSING, LOAD, T_AIR),
    gears.PACE,
    Group("", _("Sizes of the housing"), HOUSING, ALL_OR_NONE, folded=True),
    *loading.INPUTS,
)
