"""What the task of a splined joint gives."""

from dataclasses import dataclass, replace

from calc import usual_inputs as usual
from calc.i18n import _
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import Amount, Select, Synonyms, general
from calc.sheet.units import MM

from .tables import FLANKS, JOINTS, LOADS

TORQUE = replace(
    usual.TORQUE, label=_("Torque through the joint"), usual=(50, 2000), widest=(10, 6000)
)
D_MIN = Amount(
    "d_min",
    _("Least inner diameter"),
    MM,
    symbol="d_{min}",
    above=0,
    synonyms=Synonyms("d", "shaft вал"),
)
HUB = usual.HUB
JOINT = Select("joint", _("Kind of joint"), JOINTS, default="fixed")
HARDNESS = Select("flanks", _("Flanks of the splines"), FLANKS, default="soft")
LOAD = Select(
    "load", _("Character of the load"), LOADS, default="steady", synonyms=usual.FOR_A_LOAD
)

INPUTS = (general(TORQUE, D_MIN, HUB, JOINT, HARDNESS, LOAD),)


@dataclass(frozen=True)
class Task:
    T: Quantity
    d_min: Quantity
    hub_length: Quantity
    joint: str
    flanks: str
    load: str


def read_task(given: Fields) -> Task:
    task = Task(given[TORQUE], given[D_MIN], given[HUB], given[JOINT], given[HARDNESS], given[LOAD])
    if (task.joint, task.flanks) == ("sliding-loaded", "soft"):
        given.refuse(HARDNESS.key, _("A hub that slides under load needs hardened flanks."))
    return task
