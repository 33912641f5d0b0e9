"""The drive and its stages, each designed for the speed that the one before really gives."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

from calc.belts.flat import design_flat_belt
from calc.belts.v_belt import design_v_belt
from calc.drive import ratios, shafts
from calc.drive.calculation import Drive, plan_drive
from calc.drive.power import Demand
from calc.drive.ratios import Link
from calc.drive.shafts import DriveShaft
from calc.drive.split import Chain
from calc.drive.tables import StageKind
from calc.gears import task as gears
from calc.gears.sequence import DESIGNERS
from calc.sheet import CaseError, Number, Origin, Sheet, Step
from calc.sheet.rounding import to_hundredths, whole_below
from calc.worm.calculation import run_worm_gear

from .inputs import Task, read_task
from .parts import ONWARD, part
from .slips import NOMINAL_FOR_ACTUAL, add_scaled

ALLOWED_RATIO_ERROR = 4
BEVEL_EFFICIENCY = 0.96
FIRST_PAIR = 2  # its number among the stages


@dataclass(frozen=True)
class Transmissions:
    drive: Drive
    designs: Mapping[str, Any]  # by part


def design_transmissions(sheet: Sheet, task: Task, data: Mapping[str, Any]) -> Transmissions:
    """`data` is what `task` was read from."""
    kind, etas = task.drive.kinds[FIRST_PAIR - 1], {}
    if kind.name == "bevel":
        etas[FIRST_PAIR] = BEVEL_EFFICIENCY
    elif kind.name == "worm" and f"drive.stage{FIRST_PAIR}.eta" not in sheet.pins_here:
        found = whole_below(100 * _worm_efficiency(sheet, data)) / 100
        etas[FIRST_PAIR] = min(max(found, kind.eta_min), kind.eta_max)
    return _work(sheet, task, etas)


def _worm_efficiency(sheet: Sheet, data: Mapping[str, Any]) -> float:
    """Blind to the student's choices, all of which are worked from this efficiency."""
    try:
        return _first_round(json.dumps([dict(data), sheet.pins_here], default=repr))
    except CaseError as error:
        sheet.refuse(error.field, error.message)


@lru_cache(maxsize=1024)
def _first_round(case: str) -> float:
    """Kept, for every check of a student's work would repeat it."""
    data, pins = json.loads(case)
    trial = Sheet(pins)
    _work(trial, read_task(trial.read(data)), {})
    return float(trial.step("pair1.eta").value)


def _work(sheet: Sheet, task: Task, etas: Mapping[int, float]) -> Transmissions:
    drive, last = part(sheet, "drive"), max(task.parts)
    plan = plan_drive(
        drive,
        task.drive,
        default_di_allow=ALLOWED_RATIO_ERROR,
        default_etas=etas,
        share_out=partial(_share_out_before, last),
    )
    links, designs = list(plan.links), {}
    actuals: list[Step] = []
    loaded = [shafts.load_motor_shaft(drive, plan.motor, plan.demand.P_req)]

    for number, kind in enumerate(task.drive.kinds, 1):
        if number >= last:
            ratio = _remainder(kind, plan.i_total, actuals)
            links.append(ratios.choose_link(drive, number, kind, plan.demand, ratio))
        link, before, name = links[number - 1], loaded[-1], task.parts.get(number)
        if name is None:
            actual = ratios.find_actual(drive, link, Number(1.0))
        else:
            own = part(sheet, name)
            designs[name] = _design(own, task, name, link, before)
            drive = sheet.scope("drive").throughout(ONWARD[name])
            obtained = own.step("i_act" if name == "belt" else "u_actual")
            actual = ratios.find_actual(drive, link, obtained)
        actuals.append(actual)
        loaded.append(shafts.load_next_shaft(drive, before, link, actual, plan.demand.eta_bearing))
        if name is not None:
            _add_slips(loaded[-1], actual, link)

    i_act, di = ratios.check_total(drive, links, actuals, plan.i_total, plan.di_allow)
    if not (di <= plan.di_allow).value:
        ratios.explain_miss(drive, links, plan.i_total, i_act, plan.di_allow)
    return Transmissions(Drive(replace(plan, links=links), loaded), designs)


def _add_slips(shaft: DriveShaft, actual: Step, link: Link) -> None:
    for speed in (shaft.n, shaft.omega):
        add_scaled(speed, NOMINAL_FOR_ACTUAL, actual / link.i)
    add_scaled(shaft.T, NOMINAL_FOR_ACTUAL, link.i / actual)


def _share_out_before(
    last: int,
    sheet: Sheet,
    kinds: Sequence[StageKind],
    demand: Demand,
    i_total: Step,
    allowed: Step,
) -> list[Link]:
    """A student chooses the last ratio later, so it must not move these."""
    pinned = ratios.chain_of(sheet, kinds, (Origin.PINNED,))
    chosen = ratios.chain_of(sheet, kinds[: last - 1], (Origin.PINNED, Origin.STUDENT))
    chain = Chain(pinned.kinds, {**pinned.settled, **chosen.settled})
    split = chain.split([i_total.value], allowed.value)
    return [
        ratios.choose_link(sheet, number, kind, demand, split.ratios[number])
        for number, kind in chosen.kinds.items()
    ]


def _remainder(kind: StageKind, i_total: Step, actuals: Sequence[Step]) -> float:
    left = i_total.value / math.prod(actual.value for actual in actuals)
    return min(max(to_hundredths(left), kind.i_min), kind.i_max)


def _design(sheet: Sheet, task: Task, name: str, link: Link, shaft: DriveShaft) -> Any:
    kind, is_calm = link.kind.name, task.load in ("steady", "light")
    data: dict[str, Any] = {"P1": shaft.P, "omega1": shaft.omega}
    if name == "belt":
        data |= {"i": link.i, "load": "steady" if is_calm else task.load, "incline": task.incline}
        return (design_v_belt if kind == "v-belt" else design_flat_belt)(sheet, data)
    data |= {"u": link.i, "life": task.life, "reversing": task.reversing}
    if kind == "worm":
        return run_worm_gear(sheet, data | {"load": "steady" if is_calm else "variable"})
    sequence = gears.OPEN if name == "open" else f"{kind}-gear"
    pair = gears.read_task(sheet.read(data | {"layout": pinion_place(task, name)}), sequence)
    # Not the nitrided pinion of a lone helical pair: it often comes out thinner than its shaft.
    return DESIGNERS[sequence](sheet, replace(pair, eta=link.eta, steels=gears.USUAL_STEELS))


def pinion_place(task: Task, name: str) -> str:
    if name == "open":
        return "overhung-ball"
    if task.kinds[name] == "bevel":
        return "overhung-roller"
    return "asymmetric" if "pair2" in task.kinds else "symmetric"
