"""The sequence `drive`: a plan up to the nominal ratios, then the shafts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calc.sheet import Origin, Sheet, Step

from . import ratios
from .inputs import DriveTask, read_drive
from .motor import Motor, choose_motor
from .power import Demand, find_demand, find_output
from .ratios import Link
from .shafts import DriveShaft, load_motor_shaft, load_next_shaft
from .tables import StageKind

USUAL_RATIO_ERROR = 2.5

# From the kinds of the stages, the demand, the total ratio and its allowed error.
Sharing = Callable[[Sheet, Sequence[StageKind], Demand, Step, Step], Sequence[Link]]


@dataclass(frozen=True)
class Plan:
    """All that is known before any stage is designed."""

    task: DriveTask
    demand: Demand
    motor: Motor
    i_total: Step
    di_allow: Step
    links: Sequence[Link]


@dataclass(frozen=True)
class Drive:
    plan: Plan
    shafts: Sequence[DriveShaft]


def plan_drive(
    sheet: Sheet,
    task: DriveTask,
    *,
    default_di_allow: float = USUAL_RATIO_ERROR,
    default_etas: Mapping[int, float] | None = None,
    share_out: Sharing = ratios.share_out,
    default_n_sync: float | None = None,
) -> Plan:
    """`default_etas` replaces the table's defaults, by the stage's number."""
    load_kind = "variable" if task.varies else "constant"
    sheet.offer(**dict((task.load, task.speed)), D_drum=task.D_drum, load_kind=load_kind)
    output = find_output(sheet, task)
    demand = find_demand(sheet, task, output.P, default_etas or {})

    def first_that_fits(speeds: Sequence[float]) -> int:
        # A student's ratios are chosen for the motor, so they must not change it in turn.
        chain = ratios.chain_of(sheet, task.kinds, (Origin.PINNED,))
        allowed = ratios.choose_allowed_error(sheet.scratch(), default_di_allow).value
        totals = [speed / output.n.value for speed in speeds]
        return totals.index(chain.split(totals, allowed).total)

    motor = choose_motor(sheet, task, output.P, demand, first_that_fits, default_n_sync)
    i_total = ratios.find_total(sheet, motor, output)
    di_allow = ratios.choose_allowed_error(sheet, default_di_allow)
    links = share_out(sheet, task.kinds, demand, i_total, di_allow)
    return Plan(task, demand, motor, i_total, di_allow, links)


def solve_drive(sheet: Sheet, data: Mapping[str, Any]) -> Drive:
    plan = plan_drive(sheet, read_drive(sheet.read(data)))
    actuals = [ratios.find_actual(sheet, link) for link in plan.links]
    ratios.check_total(sheet, plan.links, actuals, plan.i_total, plan.di_allow)
    shafts = [load_motor_shaft(sheet, plan.motor, plan.demand.P_req)]
    for link, actual in zip(plan.links, actuals, strict=True):
        bearings = plan.demand.bearings_after(link.number)
        shafts.append(load_next_shaft(sheet, shafts[-1], link, actual, bearings))
    return Drive(plan, shafts)
