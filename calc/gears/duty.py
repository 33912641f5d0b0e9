"""Speeds and torques: nominal, and as the numbers of teeth make them."""

import math
from dataclasses import dataclass, replace

from calc import mechanics
from calc.i18n import _
from calc.sheet import (
    CaseError,
    Number,
    Quantity,
    Sheet,
    Step,
    Term,
    apply,
    between,
    largest,
    select,
)
from calc.sheet.expression import Operand
from calc.sheet.limits import Kept, at_least, at_most
from calc.sheet.rounding import WholeNumbers, nearest_whole
from calc.sheet.steps import Limits
from calc.sheet.units import KW, NM, PERCENT, RAD_PER_S

from . import inputs, slips
from .members import Steps, terms
from .task import BEVEL, HELICAL, OPEN, SPUR, Pace, Task

EFFICIENCIES = {SPUR: 0.97, HELICAL: 0.97, OPEN: 0.93, BEVEL: 0.96}

RATIO = Term(inputs.RATIO.key, inputs.RATIO.symbol, inputs.RATIO.label)
SPEEDS = terms("omega", "ω_{#}", _("Angular speed"), RAD_PER_S)
TORQUES = terms("T", "T_{#}", _("Transmitted torque"), NM)
POWERS = terms("P", "P_{#}", _("Power"), KW)
EFFICIENCY = Term("eta", "η", _("Efficiency of the pair"))
COUNTS = terms("z", "z_{#}", _("Number of teeth"), exact=True)
WHEEL_COUNT = replace(COUNTS[1], note=_("Usually z_{1}·u, to the nearest whole number."))
ACTUAL_RATIO = Term("u_actual", "u′", _("Actual gear ratio"))
ACTUAL_SPEED = Term("omega2_actual", "ω′_{2}", _("Actual speed of the wheel"), RAD_PER_S)
ACTUAL_TORQUE = Term("T2_actual", "T′_{2}", _("Actual torque on the wheel"), NM)
RATIO_ERROR = Term(
    "ratio_error", "Δu", _("Deviation of the gear ratio"), PERCENT, rule="100·|u′ − u|/u"
)
RATIO_CHECK = Term(
    "ratio",
    "",
    _("The gear ratio is near enough"),
    note=_("It may deviate by 2.5 %, or by 4 % where the nominal ratio exceeds 4.5."),
    remedy=_("Change the numbers of teeth, or take a smaller module."),
)


@dataclass(frozen=True)
class Duty:
    task: Task
    u: Step
    omega2: Step
    T1: Step
    P2: Step
    T2: Step


@dataclass(frozen=True)
class Teeth:
    z: Steps
    u: Step
    omega2: Step


def find_nominal(sheet: Sheet, omega1: Quantity, pace: Pace) -> Steps:
    """The ratio and the wheel's speed, of which one is given."""
    key, stated = pace
    if key == "u":
        u = sheet.given(RATIO, stated)
        return u, sheet.formula(SPEEDS[1], omega1 / u, key=True)
    omega2 = sheet.given(SPEEDS[1], stated)
    return sheet.formula(RATIO, omega1 / omega2, key=True), omega2


def find_torque(sheet: Sheet, term: Term, P1: Quantity, omega1: Quantity) -> Step:
    return mechanics.find_torque(sheet, term, P1, omega1, codes=slips.CODES)


def find_duty(sheet: Sheet, task: Task) -> Duty:
    u, omega2 = find_nominal(sheet, task.omega1, task.pace)
    T1 = find_torque(sheet, TORQUES[0], task.P1, task.omega1)
    if task.eta is None:
        eta = sheet.choice(EFFICIENCY, between(0.9, 1), EFFICIENCIES[task.sequence])
    else:
        eta = sheet.formula(EFFICIENCY, task.eta, same_as=task.eta)
    P2 = sheet.formula(POWERS[1], task.P1 * eta)
    return Duty(task, u, omega2, T1, P2, sheet.formula(TORQUES[1], mechanics.torque(P2, omega2)))


def choose_count(sheet: Sheet, term: Term, default: Operand, limits: Limits | None = None) -> Step:
    try:
        return sheet.choice(
            term, Number(WholeNumbers(1, math.inf)), default, key=True, limits=limits
        )
    except CaseError:
        sheet.refuse(term.key, _("A number of teeth is a whole number, at least 1."))


def choose_wheel_count(sheet: Sheet, z1: Step, u: Step) -> Step:
    needed = z1 * u
    usual = apply(nearest_whole, needed)
    return choose_count(sheet, WHEEL_COUNT, usual, lambda: near_the_count(needed))


def near_the_count(calculated: Quantity) -> Kept:
    words = _("It must lie within a tenth of the calculated number, or within two teeth.")
    margin = largest(0.1 * calculated, 2)
    return at_least(calculated - margin, words) | at_most(calculated + margin, words)


def check_ratio(sheet: Sheet, duty: Duty, z: Steps) -> Teeth:
    if not 1 <= z[0].value <= z[1].value:
        message = _(
            "The pinion must have teeth, and no more than the wheel. Change the numbers of teeth "
            "or the module."
        )
        sheet.refuse("z1", message)
    u, omega2 = find_actual(sheet, duty.task.omega1, z)
    sheet.formula(ACTUAL_TORQUE, mechanics.torque(duty.P2, omega2))
    deviation = find_deviation(sheet, u, duty.u)
    sheet.check(RATIO_CHECK, deviation <= allowed_deviation(duty.u), key=True)
    return Teeth(z, u, omega2)


def find_actual(sheet: Sheet, omega1: Quantity, z: Steps) -> Steps:
    """The ratio and the wheel's speed that the teeth give."""
    u = sheet.formula(ACTUAL_RATIO, z[1] / z[0])
    return u, sheet.formula(ACTUAL_SPEED, omega1 / u)


def find_deviation(sheet: Sheet, actual: Step, nominal: Step) -> Step:
    return sheet.formula(RATIO_ERROR, apply(_deviation, actual, nominal, gross=_gross_deviation))


def allowed_deviation(nominal: Quantity) -> Quantity:
    """In per cent."""
    return select(nominal <= 4.5, {True: Number(2.5), False: Number(4)})


def _deviation(actual: float, nominal: float) -> float:
    return round(100 * abs(actual - nominal) / nominal, 10)


def _gross_deviation(actual: float, nominal: float) -> float:
    """Forgives ratios rounded to four figures. A plain difference would forgive a whole percent."""
    deviation = _deviation(actual, nominal)
    return deviation + min(20 / nominal, 50 * deviation)
