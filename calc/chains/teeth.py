"""The speeds, the torque, and the teeth of both sprockets."""

import math
from dataclasses import dataclass

from calc import mechanics
from calc.i18n import _
from calc.sheet import Quantity, Sheet, Slip, Stage, Step, Term, apply, both, largest, smallest
from calc.sheet.limits import Kept, at_least, at_most
from calc.sheet.rounding import nearest_whole, whole_below
from calc.sheet.units import NM, PERCENT, RAD_PER_S, RPM

from . import inputs
from .inputs import Task
from .steps import choose_count
from .tables import RECALLED

FEWEST_TEETH, MOST_TEETH = 13, 120
LARGEST_RATIO = 7
LARGEST_RATIO_ERROR = 4

STAGE = Stage(
    "teeth",
    _("Teeth of the sprockets"),
    _("Find the speeds and the torque, choose both numbers of teeth, and check their ratio."),
)

OMEGA1 = Term("omega1", "ω_{1}", _("Angular speed of the small sprocket"), RAD_PER_S)
N1 = Term("n1", "n_{1}", _("Rotational speed of the small sprocket"), RPM)
RATIO = Term("i", "i", inputs.RATIO.label)
OMEGA2 = Term("omega2", "ω_{2}", _("Angular speed of the large sprocket"), RAD_PER_S)
TORQUE = Term("T1", "T_{1}", _("Torque on the small sprocket"), NM)
ADVISED = Term("z1_calc", "z′_{1}", _("Advised teeth of the small sprocket"), signed=True)
SMALL = Term(
    "z1",
    "z_{1}",
    _("Teeth of the small sprocket"),
    exact=True,
    note=_("From 13 to 45; as a rule, the odd number nearest to the advised one."),
)
LARGE = Term(
    "z2",
    "z_{2}",
    _("Teeth of the large sprocket"),
    exact=True,
    note=_("As a rule, the whole number nearest to z_{1}·i."),
)
ACTUAL_RATIO = Term("i_act", "i_{f}", _("Actual ratio of the chain drive"))
RATIO_ERROR = Term(
    "di",
    "Δi",
    _("Deviation of the chain drive’s ratio"),
    PERCENT,
    rule="100·|i_{f} − i| / i",
    tolerance=0.05,
)
RATIO_LIMIT = Term(
    "ratio_max",
    "",
    _("The ratio suits a chain"),
    remedy=_("Give more of the ratio to another stage."),
    source=RECALLED,
)
RATIO_CHECK = Term(
    "ratio",
    "",
    _("The sprockets give nearly the required ratio"),
    remedy=_("Round the teeth of the large sprocket the other way."),
    source=RECALLED,
)
TEETH_CHECK = Term(
    "teeth",
    "",
    _("The sprockets have neither too few teeth nor too many"),
    remedy=_("A worn chain jumps off a larger sprocket: take fewer teeth, or a smaller ratio."),
)

DRIVEN_TORQUE = Slip(
    "driven-torque", _("This is the torque of the large sprocket. The small one’s is asked for.")
)


@dataclass(frozen=True)
class Teeth:
    n1: Step
    T1: Step
    z1: Step
    z2: Step
    i_act: Step


def choose_teeth(sheet: Sheet, task: Task) -> Teeth:
    sheet = sheet.during(STAGE)
    omega1, n1, i = _find_speeds(sheet.citing(""), task)
    sheet.check(RATIO_LIMIT, i <= LARGEST_RATIO)
    T1 = mechanics.find_torque(sheet.citing(""), TORQUE, task.P1, omega1, n1)
    torque = T1.expression
    T1.add_slips(lambda: {DRIVEN_TORQUE: torque * i})

    advised = sheet.formula(ADVISED, 29 - 2 * i, key=True)
    z1 = choose_count(
        sheet, SMALL, apply(_usual_teeth, advised), lambda: at_least(FEWEST_TEETH), 9, 45
    )
    z2 = choose_count(sheet, LARGE, apply(nearest_whole, z1 * i), lambda: _near(z1 * i), z1)
    i_act = sheet.formula(ACTUAL_RATIO, z2 / z1, key=True)
    error = sheet.formula(RATIO_ERROR, apply(_deviation, i_act, i), key=True)
    sheet.check(RATIO_CHECK, error <= LARGEST_RATIO_ERROR, key=True)
    sheet.check(TEETH_CHECK, both(z1 >= FEWEST_TEETH, z2 <= MOST_TEETH), key=True)
    return Teeth(n1, T1, z1, z2, i_act)


def _find_speeds(sheet: Sheet, task: Task) -> tuple[Step, Step, Step]:
    """ω₁, n₁ and the required ratio, from whichever the task gives."""
    given = task.speeds
    if N1.key in given:
        n1 = sheet.given(N1, given[N1.key])
        omega1 = sheet.formula(OMEGA1, mechanics.angular_speed(n1), key=True)
    else:
        omega1 = sheet.given(OMEGA1, given[OMEGA1.key])
        n1 = mechanics.find_rotational_speed(sheet, N1, omega1)

    (way,) = (one.key for one in inputs.DRIVEN.inputs if one.key in given)
    if way == RATIO.key:
        i = sheet.given(RATIO, given[way])
        sheet.formula(OMEGA2, omega1 / i)
    else:
        if way == OMEGA2.key:
            omega2 = sheet.given(OMEGA2, given[way])
        else:
            omega2 = sheet.formula(OMEGA2, mechanics.angular_speed(given[way]))
        i = sheet.formula(RATIO, omega1 / omega2, key=True)
    if (i < 1).value:
        sheet.refuse(way, _("The ratio must be at least 1: the small sprocket is the driving one."))
    return omega1, n1, i


def _usual_teeth(advised: float) -> float:
    return max(2 * whole_below(advised / 2) + 1, FEWEST_TEETH)


def _near(needed: Quantity) -> Kept:
    words = _("It must be within a tenth of z_{1}·i, or within two teeth.")
    low, high = smallest(0.9 * needed, needed - 2), largest(1.1 * needed, needed + 2)
    return at_least(low, words) | at_most(high, words)


def _deviation(actual: float, required: float) -> float:
    """Opaque, since a recorded difference of two near numbers would get too wide a margin."""
    return 0.0 if math.isclose(actual, required) else 100 * abs(actual / required - 1)
