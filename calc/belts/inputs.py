"""What the task of a belt drive gives."""

from dataclasses import dataclass, replace

from calc import usual_inputs as usual
from calc.i18n import _
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import Group, Select, either, general

from .tables import LOADS

P1 = replace(usual.POWER1, label=_("Power on the small pulley"), widest=(0.25, 75))
N1 = replace(usual.SPEED1, usual=(700, 1470), widest=(300, 3000))
RATIO = replace(usual.RATIO, label=_("Required ratio of the belt drive"))
LOAD = Select(
    "load", _("Character of the load"), LOADS, default="steady", synonyms=usual.FOR_A_LOAD
)
INCLINE = usual.INCLINE
SHIFTS = usual.SHIFTS
DRIVING = either(_("Speed of the small pulley"), usual.ANGULAR_SPEED1, N1)
DRIVEN = either(_("Speed at the output"), RATIO, usual.ANGULAR_SPEED2, usual.SPEED2)

INPUTS = (general(P1, LOAD, INCLINE), DRIVING, DRIVEN)
_FOR_RATED_POWER = Group(
    "",
    _("Belts sized by rated power"),
    (SHIFTS,),
    _("Only for a book that sizes V-belts by the rated power of one belt."),
    folded=True,
)
V_INPUTS = (*INPUTS, _FOR_RATED_POWER)


@dataclass(frozen=True)
class Task:
    P1: Quantity
    speeds: dict[str, Quantity]  # one of omega1 and n1, and one of i, omega2 and n2
    load: str
    incline: Quantity
    shifts: int | None = None  # only where the belts are sized by rated power


def read_task(given: Fields, *, with_shifts: bool = False) -> Task:
    power, speeds = given[P1], dict(map(given.one_of, (DRIVING, DRIVEN)))
    shifts = given[SHIFTS] if with_shifts else None
    return Task(power, speeds, given[LOAD], given[INCLINE], shifts)
