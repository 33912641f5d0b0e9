"""What the task of a gear pair gives."""

from dataclasses import replace

from calc import usual_inputs as usual
from calc.i18n import _
from calc.sheet.inputs import Input, Select, either, general

from . import loading, tables

LEAST_RATIO, LARGEST_RATIO = 1, 8

POWER = _("Power on the pinion's shaft")
SPEED = _("Angular speed of the pinion")
PLACE = _("Place of the pinion")

P1 = replace(usual.POWER1, label=POWER, usual=(1, 15), widest=(0.2, 60))
OMEGA1 = replace(usual.ANGULAR_SPEED1, label=SPEED, usual=(30, 150), widest=(2, 320))
RATIO = replace(usual.GEAR_RATIO, usual=(2, 6.3), widest=(LEAST_RATIO, LARGEST_RATIO))
OMEGA2 = replace(usual.ANGULAR_SPEED2, label=_("Angular speed of the wheel"))
PACE = either(_("Speed at the output"), RATIO, OMEGA2)
LIFE = replace(usual.LIFE, usual=(1000, 30000), widest=(100, 100000))
SERVICE_LIFE = replace(LIFE, label=_("Service life"))  # as the task's table and the ranges name it
REVERSING = usual.REVERSING
LAYOUT = Select("layout", PLACE, tables.LAYOUTS, default="symmetric")
BEVEL_LAYOUT = replace(LAYOUT, default="overhung-ball")
TEETH = Select("teeth", _("Teeth"), tables.TEETH, default="spur")


def _with(*own: Input) -> tuple[Input, ...]:
    return general(P1, OMEGA1, LIFE, REVERSING, *own), PACE, *loading.INPUTS


OF_CYLINDRICAL_PAIRS = _with(LAYOUT)
OF_OPEN_PAIRS = _with(LAYOUT, TEETH)
OF_BEVEL_PAIRS = _with(BEVEL_LAYOUT)
