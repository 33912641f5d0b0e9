"""Handing the drive's torques and the stages' sizes and forces over to the reducer's shafts."""

from collections.abc import Iterable
from typing import Any

from calc.drive.calculation import Drive
from calc.drive.shafts import DriveShaft
from calc.gears.tables import MATERIALS
from calc.projects.reducer_shaft.calculation import (
    ReducerShaft,
    design_reducer_shaft,
    lay_out_reducer_shaft,
)
from calc.sheet import Sheet, Step, Table
from calc.worm.tables import STEELS as WORM_STEELS

from . import slips
from .arrangement import Arrangement, Member
from .inputs import Task
from .parts import part

WORM_GRADE = 8
SIDE_CLEARANCE = 10
# The gear tables list no strength for it.
STAND_IN_GRADES = {"40KhNMA-nitrided": "40KhN-HB270"}

Json = dict[str, Any]


def design_shafts(
    sheet: Sheet, task: Task, drive: Drive, arrangement: Arrangement
) -> dict[str, ReducerShaft]:
    designs = {}
    for stage, (name, place) in enumerate(arrangement.shafts.items(), 1):
        own, loaded = part(sheet, name), drive.shafts[stage]
        if sheet.wants(name):
            designs[name] = design_reducer_shaft(own, _data(sheet, task, name, loaded, arrangement))
            slips.add_to_shaft(sheet, task, name, stage, place)
            _point_to_the_steels(designs[name], task, place.members)
        elif name == "intermediate" and sheet.wants("output"):  # which must leave room for it
            lay_out_reducer_shaft(own, _data(sheet, task, name, loaded, arrangement))
    return designs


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
        **_room(sheet, place.scheme),
        **_end(sheet, task, name, arrangement),
    }
    for key, member in zip(("gear", "gear2"), place.members, strict=False):
        pair, kind = sheet.scope(member.pair), task.kinds[member.pair]
        data[key] = _gear(pair, kind, member)
        if member.is_cut:
            data["material"] = _steel(pair.step("material1"), kind)
    return data


def _gear(pair: Sheet, kind: str, member: Member) -> Json:
    def own(key: str) -> Step:
        return pair.step(f"{key}{member.number}")

    is_bevel = kind == "bevel"
    return {
        "kind": kind,
        "d": own("d"),
        "m": pair.step("m"),
        "b": pair.step("b") if is_bevel else own("b"),
        "Fr": own("Fr"),
        "Fa": None if kind == "spur" else own("Fa"),
        "da": own("dae") if is_bevel and member.is_cut else None,
        "delta": own("delta") if is_bevel else None,
        "grade": WORM_GRADE if kind == "worm" else pair.step("grade").value,
        "hand": member.hand,
        "angle": member.angle,
    }


def _point_to_the_steels(design: ReducerShaft, task: Task, members: Iterable[Member]) -> None:
    """A shaft with teeth cut on it takes its strengths from the table of that gear's steels."""
    material = design.shaft.material
    for member in members:
        if member.is_cut and material is not None and material.grade is None:
            material.sigma_u.table = material.sigma_y.table = _steels_of(task.kinds[member.pair])


def _steels_of(kind: str) -> Table:
    return WORM_STEELS if kind == "worm" else MATERIALS


def _steel(material: Step, kind: str) -> Json:
    if material.value in STAND_IN_GRADES:
        return {"grade": STAND_IN_GRADES[material.value]}
    table = _steels_of(kind)
    return {
        "sigma_u": table.cell_at("sigma_B_MPa", "id", material),
        "sigma_y": table.cell_at("sigma_T_MPa", "id", material),
        "steel_class": "alloy" if "Kh" in material.value else "carbon",
    }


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


def _end(sheet: Sheet, task: Task, name: str, arrangement: Arrangement) -> Json:
    if name == "input" and "belt" in task.kinds:
        to_the_motor = 180 + task.incline.value
        pull = sheet.step("belt.F_shaft")
        return {"overhang": {"type": "pulley", "F": pull, "angle": to_the_motor}}
    if name == "input":
        return {"d_mate": sheet.step("drive.d_motor")}
    if name == "output" and "open" in task.kinds:
        pinion = {"d": sheet.step("open.d1"), "m": sheet.step("open.m")}
        return {"overhang": {"type": "gear", **pinion, "angle": arrangement.open_angle}}
    return {}
