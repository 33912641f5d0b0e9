"""The drive and its stages, each designed for the speed that the one before really gives."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from calc.drive import ratios, shafts
from calc.drive.calculation import Drive, plan_drive
from calc.drive.power import Demand
from calc.drive.ratios import Link
from calc.drive.sequence import DRIVE
from calc.drive.shafts import DriveShaft
from calc.drive.split import Chain
from calc.drive.tables import StageKind
from calc.sheet import CaseError, Number, Origin, Sheet, Step, per_book
from calc.sheet.in_force import book_in_force
from calc.sheet.rounding import to_hundredths, whole_below
from calc.transmission import Axes, Duty, add_scaled

from .inputs import Slot, Task, read_task
from .loading import data_for_a_pair
from .parts import ONWARD, in_chapter, part
from .slips import NOMINAL_FOR_ACTUAL

NAME = "course-project"
ALLOWED_RATIO_ERROR = 4


@dataclass(frozen=True)
class Transmissions:
    drive: Drive
    designs: Mapping[str, Any]  # by part


def design_transmissions(sheet: Sheet, task: Task, data: Mapping[str, Any]) -> Transmissions:
    """`data` is what `task` was read from."""
    etas = {}
    _name_the_parts(sheet, task)
    for name, slot in task.slots.items():
        bounds, number = task.drive.kinds[slot.number - 1], slot.number
        usual = slot.kind.usual_efficiency
        if (
            usual is None
            and slot.kind.efficiency_key
            and not sheet.fixes(f"drive.stage{number}.eta")
        ):
            found = _found_efficiency(sheet, data, f"{name}.{slot.kind.efficiency_key}")
            usual = whole_below(100 * found) / 100
        if usual is not None:
            etas[number] = min(max(usual, bounds.eta_min), bounds.eta_max)
    return _work(sheet, task, etas)


def _name_the_parts(sheet: Sheet, task: Task) -> None:
    """A book's rules for those sequences then hold here too."""
    sheet.scope("drive").runs(DRIVE.name)
    for slot in (*task.slots.values(), *task.couplings):
        sheet.scope(slot.chapter.prefix).runs(slot.kind.sequence.name)


def _found_efficiency(sheet: Sheet, data: Mapping[str, Any], key: str) -> float:
    """Blind to the student's choices, all of which are worked from this efficiency."""
    try:
        return _first_round(json.dumps([dict(data), sheet.pins_here], default=repr), key)
    except CaseError as error:
        sheet.refuse(error.field, error.message)


@per_book
def _first_round(case: str, key: str) -> float:
    """Cached, because every check of a student's work would repeat it."""
    data, pins = json.loads(case)
    trial = Sheet(pins, book=book_in_force(), sequence=NAME)
    task = read_task(trial.read(data), has_a_book=trial.book is not None)
    _name_the_parts(trial, task)
    _work(trial, task, {})
    return float(trial.step(key).value)


def _work(sheet: Sheet, task: Task, etas: Mapping[int, float]) -> Transmissions:
    drive, last = part(sheet, "drive"), max(task.parts)
    plan = plan_drive(
        drive,
        task.drive,
        default_di_allow=ALLOWED_RATIO_ERROR,
        default_etas=etas,
        share_out=partial(_share_out_before, last),
        default_n_sync=task.drive.kinds[0].transmission.motor_speed,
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
            slot = task.slots[name]
            own = in_chapter(sheet, slot.chapter)
            designs[name] = slot.kind.design(own, duty_of(task, slot, link, before))
            drive = sheet.scope("drive").throughout(ONWARD[slot.chapter.key])
            actual = ratios.find_actual(drive, link, own.step(slot.kind.ratio_key))
        actuals.append(actual)
        bearings = plan.demand.bearings_after(number)
        loaded.append(shafts.load_next_shaft(drive, before, link, actual, bearings))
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
    links = []
    for number, kind in enumerate(kinds[: last - 1], 1):
        links.append(ratios.choose_link(sheet, number, kind, demand, split.ratios[number]))
        split = ratios.split_again(chain, split, links, allowed.value)
    return links


def _remainder(kind: StageKind, i_total: Step, actuals: Sequence[Step]) -> float:
    left = i_total.value / math.prod(actual.value for actual in actuals)
    return min(max(to_hundredths(left), kind.i_min), kind.i_max)


def duty_of(task: Task, slot: Slot, link: Link, shaft: DriveShaft) -> Duty:
    """`shaft` is the one that drives the stage."""
    return Duty(
        position=slot.position,
        P=shaft.P,
        omega=shaft.omega,
        n=shaft.n,
        T=shaft.T,
        i=link.i,
        eta=link.eta,
        life=task.life,
        load=task.load,
        reversing=task.reversing,
        pinion_place=pinion_place(task, slot.chapter.prefix),
        given=task.given,
        loading=data_for_a_pair(task.loading),
    )


def pinion_place(task: Task, name: str) -> str:
    pairs = task.pairs
    if name not in pairs:
        return "overhung-ball"
    if pairs[name].axes is Axes.INTERSECTING:
        return "overhung-roller"
    return "asymmetric" if len(pairs) > 1 else "symmetric"
