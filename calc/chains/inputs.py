"""What the task of a chain drive gives."""

from dataclasses import dataclass, replace

from calc import usual_inputs as usual
from calc.i18n import _
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import Amount, Select, Synonyms, either, general

from .tables import ADJUSTMENTS, LOADS, OILINGS


def _of_a_sprocket(one: Amount) -> Amount:
    words = f"{one.synonyms.words} sprocket chain звёздочка цепной зірочка ланцюгової"
    return replace(one, synonyms=replace(one.synonyms, words=words))


P1 = replace(
    _of_a_sprocket(usual.POWER1),
    label=_("Power on the small sprocket"),
    usual=(1, 10),
    widest=(0.25, 40),
)
OMEGA1 = _of_a_sprocket(usual.ANGULAR_SPEED1)
N1 = replace(_of_a_sprocket(usual.SPEED1), usual=(40, 300), widest=(10, 1000))
RATIO = replace(
    usual.RATIO, label=_("Required ratio of the chain drive"), usual=(1.5, 4), widest=(1.1, 7)
)
OMEGA2 = _of_a_sprocket(usual.ANGULAR_SPEED2)
N2 = _of_a_sprocket(usual.SPEED2)
LOAD = Select(
    "load", _("Character of the load"), LOADS, default="steady", synonyms=usual.FOR_A_LOAD
)
INCLINE = usual.INCLINE
SHIFTS = usual.SHIFTS
OILING = Select(
    "oiling",
    _("Lubrication of the chain"),
    OILINGS,
    default="periodic",
    synonyms=Synonyms(words="method способ смазка спосіб мащення змащення"),
)
ADJUSTMENT = Select(
    "adjustment",
    _("Adjustment of the chain’s tension"),
    ADJUSTMENTS,
    default="movable",
    synonyms=Synonyms(words="method способ регулирование спосіб"),
)
DRIVING = either(_("Speed of the small sprocket"), OMEGA1, N1)
DRIVEN = either(_("Speed at the output"), RATIO, OMEGA2, N2)

INPUTS = (general(P1, LOAD, INCLINE, SHIFTS, OILING, ADJUSTMENT), DRIVING, DRIVEN)


@dataclass(frozen=True)
class Task:
    P1: Quantity
    speeds: dict[str, Quantity]  # one of omega1 and n1, and one of i, omega2 and n2
    load: str
    incline: Quantity
    shifts: int
    oiling: str
    adjustment: str


def read_task(given: Fields) -> Task:
    return Task(
        given[P1],
        dict(map(given.one_of, (DRIVING, DRIVEN))),
        given[LOAD],
        given[INCLINE],
        given[SHIFTS],
        given[OILING],
        given[ADJUSTMENT],
    )
