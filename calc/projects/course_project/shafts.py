"""Handing the drive's torques and the stages' sizes and forces over to the reducer's shafts."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from calc.drive.calculation import Drive
from calc.drive.shafts import DriveShaft
from calc.projects.reducer_shaft.calculation import (
    ReducerShaft,
    design_reducer_shaft,
    lay_out_reducer_shaft,
)
from calc.sheet import Sheet
from calc.transmission import End, Json, OuterStage, Position

from . import slips
from .arrangement import Arrangement, Member
from .inputs import Task
from .loading import varying_data
from .parts import CARRIERS, in_chapter, part
from .transmissions import duty_of

SIDE_CLEARANCE = 10


def design_shafts(
    sheet: Sheet, task: Task, drive: Drive, arrangement: Arrangement
) -> dict[str, ReducerShaft]:
    for kind, end in _carried(sheet, task, CARRIERS[Position.FIRST], arrangement):
        kind.fit_motor(end)
    designs = {}
    for stage, (name, place) in enumerate(arrangement.shafts.items(), 1):
        own, loaded = part(sheet, name), drive.shafts[stage]
        if _is_wanted(sheet, task, name):
            designs[name] = design_reducer_shaft(own, _data(sheet, task, name, loaded, arrangement))
            slips.add_to_shaft(sheet, task, name, stage, place)
            _point_to_the_steels(designs[name], task, place.members)
            for kind, end in _carried(sheet, task, name, arrangement):
                kind.fit(end)
        elif name == "intermediate" and _is_wanted(sheet, task, "output"):
            # The output shaft must leave room for this one.
            lay_out_reducer_shaft(own, _data(sheet, task, name, loaded, arrangement))
    return designs


def design_couplings(
    sheet: Sheet, task: Task, drive: Drive, arrangement: Arrangement
) -> dict[str, Any]:
    """They come last, because they need the shafts' ends."""
    designs = {}
    for slot in task.couplings:
        if sheet.wants(slot.chapter.key):
            ((kind, end),) = _carried(sheet, task, CARRIERS[slot.position], arrangement)
            link, shaft = drive.plan.links[slot.number - 1], drive.shafts[slot.number - 1]
            duty = replace(duty_of(task, slot, link, shaft), end=end)
            designs[slot.chapter.prefix] = kind.design(end.stage, duty)
    return designs


def _is_wanted(sheet: Sheet, task: Task, shaft: str) -> bool:
    """For its own sake, or for that of its coupling."""
    couplings = (slot.chapter.key for slot in task.couplings if CARRIERS[slot.position] == shaft)
    return any(map(sheet.wants, (shaft, *couplings)))


def _carried(
    sheet: Sheet, task: Task, name: str, arrangement: Arrangement
) -> Iterator[tuple[OuterStage, End]]:
    """The stage on this shaft's end. An intermediate shaft has none."""
    for position, carrier in CARRIERS.items():
        if carrier == name:
            slot, kind = task.outer(position)
            stage, shaft = in_chapter(sheet, slot.chapter), part(sheet, name)
            d_motor, angle = sheet.step("drive.d_motor"), arrangement.open_angle
            yield kind, End(position, sheet, stage, shaft, d_motor, angle, task.given)


def _data(
    sheet: Sheet, task: Task, name: str, loaded: DriveShaft, arrangement: Arrangement
) -> Json:
    """The `given` of a `reducer-shaft`."""
    place = arrangement.shafts[name]
    data: Json = {
        "scheme": place.scheme,
        "T": loaded.T,
        "n": loaded.n,
        "life": task.life,
        "load": task.load,
        "reversing": task.reversing,
        "rotation": "ccw" if place.turning > 0 else "cw",
        **task.strength,
        **varying_data(task.loading),
        **_room(sheet, place.scheme),
    }
    for stage, end in _carried(sheet, task, name, arrangement):
        data |= stage.load_on_shaft(end)
    for key, member in zip(("gear", "gear2"), place.members, strict=False):
        pair, kind = sheet.scope(member.pair), task.pairs[member.pair]
        gear = kind.gear(pair, member.number, member.is_cut)
        data[key] = gear | {"hand": member.hand, "angle": member.angle}
        if member.is_cut:
            data["material"] = kind.steel(pair)
    return data


def _point_to_the_steels(design: ReducerShaft, task: Task, members: Iterable[Member]) -> None:
    """A shaft with teeth cut on it takes its strengths from the table of that gear's steels."""
    material = design.shaft.material
    for member in members:
        if member.is_cut and material is not None and material.grade is None:
            material.sigma_u.table = material.sigma_y.table = task.pairs[member.pair].steels


def _room(sheet: Sheet, scheme: str) -> Json:
    """What the other gears of the reducer need between this shaft's bearings."""
    if scheme == "worm-input":
        return {"span_min": sheet.step("pair1.d2")}
    if scheme == "two-stage-input":
        return {"side_space": sheet.step("pair2.b1") + SIDE_CLEARANCE}
    if scheme == "two-stage-output":
        other = sheet.scope("intermediate")
        return {"side_space": other.step("hub_length") + other.step("layout.gap_left")}
    return {}
