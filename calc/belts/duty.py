"""What a belt drive must do: the first steps from the task."""

from collections.abc import Callable
from dataclasses import dataclass

from calc import mechanics
from calc.i18n import _
from calc.sheet import Sheet, Stage, Step, Term, between
from calc.sheet.units import NM, PER_SECOND, RAD_PER_S, RPM

from . import inputs
from .inputs import Task
from .tables import DUTY_FACTORS, INCLINES

STAGE = Stage(
    "duty",
    _("Duty and belt"),
    _("Find the speeds and the torque, read the factors of the service, and choose the belt."),
)

OMEGA1 = Term("omega1", "ω_{1}", _("Angular speed of the small pulley"), RAD_PER_S)
N1 = Term("n1", "n_{1}", _("Rotational speed of the small pulley"), RPM)
RATIO = Term("i", "i", inputs.RATIO.label)
OMEGA2 = Term("omega2", "ω_{2}", _("Angular speed of the large pulley"), RAD_PER_S)
TORQUE = Term("T1", "T_{1}", _("Torque on the small pulley"), NM)
CREEP = Term("eps", "ε", _("Creep of the belt"))
RUNS_ALLOWED = Term("U_allow", "[U]", _("Allowable runs per second"), PER_SECOND)
DUTY_FACTOR = Term("C_p", "C_{p}", _("Duty factor of a belt drive"))
INCLINE_FACTOR = Term("C_theta", "C_{θ}", _("Incline factor"))
RATIO_LIMIT = Term(
    "ratio_max",
    "",
    _("The ratio suits this kind of belt"),
    remedy=_("Give more of the ratio to another stage."),
)

SLIP_CODES = {mechanics.RPM_FOR_OMEGA: "n-for-omega"}


@dataclass(frozen=True)
class Duty:
    task: Task
    omega1: Step
    n1: Step
    i: Step
    T1: Step
    eps: Step
    U_allow: Step
    C_p: Step
    C_theta: Step | None  # none where the belts are sized by rated power


def work_duty(
    sheet: Sheet,
    task: Task,
    *,
    largest_ratio: float,
    runs: tuple[float, float],
    usual_runs: float,
    duty_factor: Callable[[Sheet, Task], Step] | None = None,
) -> Duty:
    """`duty_factor` writes that of another method, which has no factor for the incline."""
    sheet = sheet.during(STAGE)
    omega1, n1 = _driving_speed(sheet, task)
    i = _ratio(sheet, task, omega1)
    sheet.check(RATIO_LIMIT, i <= largest_ratio)
    T1 = mechanics.find_torque(sheet, TORQUE, task.P1, omega1, n1, codes=SLIP_CODES)
    eps = sheet.choice(CREEP, between(0.01, 0.02), 0.01, key=True)
    U_allow = sheet.choice(RUNS_ALLOWED, between(*runs), usual_runs, key=True)
    if duty_factor is not None:
        return Duty(task, omega1, n1, i, T1, eps, U_allow, duty_factor(sheet, task), None)
    by_load = DUTY_FACTORS.row(load=task.load)["C_p"]
    C_p = sheet.lookup(DUTY_FACTOR, by_load, key=True, table=DUTY_FACTORS)
    by_incline = INCLINES.cell_up_to("C_theta", "incline_up_to_deg", task.incline)
    C_theta = sheet.lookup(INCLINE_FACTOR, by_incline, key=True, table=INCLINES)
    return Duty(task, omega1, n1, i, T1, eps, U_allow, C_p, C_theta)


def _driving_speed(sheet: Sheet, task: Task) -> tuple[Step, Step]:
    if "n1" in task.speeds:
        n1 = sheet.given(N1, task.speeds["n1"])
        return sheet.formula(OMEGA1, mechanics.angular_speed(n1), key=True), n1
    omega1 = sheet.given(OMEGA1, task.speeds["omega1"])
    return omega1, mechanics.find_rotational_speed(sheet, N1, omega1)


def _ratio(sheet: Sheet, task: Task, omega1: Step) -> Step:
    speeds = task.speeds
    if "i" in speeds:
        i = sheet.given(RATIO, speeds["i"])
        sheet.formula(OMEGA2, omega1 / i)
    else:
        omega2 = (
            sheet.given(OMEGA2, speeds["omega2"])
            if "omega2" in speeds
            else sheet.formula(OMEGA2, mechanics.angular_speed(speeds["n2"]))
        )
        i = sheet.formula(RATIO, omega1 / omega2, key=True)
    if (i < 1).value:
        field = next(one.key for one in inputs.DRIVEN.inputs if one.key in speeds)
        sheet.refuse(field, _("The ratio must be at least 1: the small pulley is the driving one."))
    return i
