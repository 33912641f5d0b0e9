"""What the task of a coupling gives."""

from dataclasses import dataclass, replace

from calc import usual_inputs as usual
from calc.i18n import _
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import Amount, Select, Synonyms, general
from calc.sheet.units import MM

from .tables import LOADS

TORQUE = replace(
    usual.TORQUE, label=_("Torque through the coupling"), usual=(20, 2000), widest=(5, 5000)
)
SPEED = replace(usual.SPEED, usual=(30, 1500), widest=(5, 3000))
D1 = Amount(
    "d1",
    _("Diameter of the first shaft’s end"),
    MM,
    symbol="d_{1}",
    above=0,
    synonyms=Synonyms("d"),
)
D2 = Amount(
    "d2", _("Diameter of the second shaft’s end"), MM, symbol="d_{2}", above=0, default=None
)
LOAD = Select(
    "load", _("Character of the load"), LOADS, default="steady", synonyms=usual.FOR_A_LOAD
)

INPUTS = (general(TORQUE, SPEED, D1, D2, LOAD),)


@dataclass(frozen=True)
class Task:
    T: Quantity
    n: Quantity
    d1: Quantity
    d2: Quantity  # d1 itself, unless the task gives another
    load: str


def read_task(given: Fields) -> Task:
    T, n, d1, d2 = given[TORQUE], given[SPEED], given[D1], given.optional(D2)
    return Task(T, n, d1, d1 if d2 is None else d2, given[LOAD])
