"""What the task of a keyed joint gives."""

from dataclasses import dataclass, replace

from calc import usual_inputs as usual
from calc.i18n import _
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import Select, Synonyms, general
from calc.usual_inputs import DIAMETER, HUB

from .tables import HUB_MATERIALS, LOADS

TORQUE = replace(usual.TORQUE, usual=(40, 2000), widest=(5, 10000))
SEAT = Select(
    "seat",
    _("Seat of the hub"),
    {"cylindrical": _("on a cylinder"), "conical": _("on a cone")},
    default="cylindrical",
)
HUB_MATERIAL = Select(
    "hub_material",
    _("Hub"),
    HUB_MATERIALS,
    default="steel",
    synonyms=Synonyms(words="material материал матеріал"),
)
LOAD = Select(
    "load", _("Character of the load"), LOADS, default="steady", synonyms=usual.FOR_A_LOAD
)

INPUTS = (general(TORQUE, DIAMETER, HUB, SEAT, HUB_MATERIAL, LOAD),)


@dataclass(frozen=True)
class Joint:
    T: Quantity
    d: Quantity
    hub_length: Quantity
    conical: bool
    hub_material: str
    load: str


def read_joint(given: Fields) -> Joint:
    T, d, hub_length = given[TORQUE], given[DIAMETER], given[HUB]
    return Joint(T, d, hub_length, given[SEAT] == "conical", given[HUB_MATERIAL], given[LOAD])
