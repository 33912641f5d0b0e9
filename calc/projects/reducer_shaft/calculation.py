"""Search on scratch sheets, then record the one design that was found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from calc.bearings.calculation import Bearings
from calc.projects.pins import refuse_stray_pins
from calc.shafts.calculation import CheckedShaft
from calc.shafts.inputs import roman
from calc.shafts.layout.lengths import segment_title
from calc.shafts.tolerances import inputs as surfaces
from calc.shafts.tolerances.calculation import Tolerances, assign_tolerances
from calc.sheet import Number, Quantity, Sheet

from .body import HUBS, Body, build_body, keyed_meshes
from .forces import Forces, find_forces
from .inputs import Task, read_task
from .search import Trial, failed_checks, find_design, work_out

NAME = "reducer-shaft"
# The sequence that each part is.
SEQUENCE_OF = {
    "layout": "shaft-layout",
    **dict.fromkeys(("key_wheel", "key_wheel2", "key_end"), "key"),
    "shaft": "shaft",
    "bearing": "bearing",
    "tolerances": "shaft-tolerances",
}
PARTS = tuple(SEQUENCE_OF)
KEY_SURFACES = ("wheel", "bearing_right", "end")
_BEARING_GROUPS = {"tapered": "tapered", "cylindrical-roller": "roller"}


@dataclass(frozen=True)
class ReducerShaft:
    task: Task
    forces: Forces
    body: Body
    shaft: CheckedShaft
    bearings: Bearings | None  # their rating, where the task sets a life
    tolerances: Tolerances
    sheet: Sheet = field(default_factory=Sheet)  # behind this shaft's prefix


def name_the_parts(sheet: Sheet) -> None:
    """A book's rules for those sequences then hold here too."""
    sheet.runs(NAME)
    for part in PARTS if sheet.book else ():
        sheet.scope(part).runs(SEQUENCE_OF[part])


def _search(sheet: Sheet, data: Mapping[str, Any]) -> tuple[Task, Forces, Trial]:
    refuse_stray_pins(sheet, [term.key for term in HUBS.values()], PARTS, "shaft.S_allow")
    name_the_parts(sheet)
    task = read_task(sheet.read(data))
    forces = find_forces(sheet, task)
    return task, forces, find_design(sheet, task, forces)


def lay_out_reducer_shaft(sheet: Sheet, data: Mapping[str, Any]) -> Body:
    """Its sizes alone, for another shaft that must make room for it."""
    task, forces, trial = _search(sheet, data)
    return build_body(sheet, task, forces, trial.plan, trial.bearing, trial.among)


def design_reducer_shaft(sheet: Sheet, data: Mapping[str, Any]) -> ReducerShaft:
    task, forces, trial = _search(sheet, data)
    body, shaft, bearings = work_out(sheet, task, forces, trial)
    tolerances = _tolerances(sheet.scope("tolerances"), task, forces, body)

    if task.overhang is not None:
        sheet.scope("layout").record("overhang", Number(task.overhang.type))
    type_first = trial.type_first or (
        trial.provisional.type if bearings is None else bearings.duty.recommended.value
    )
    for name, value in (
        ("provisional", trial.provisional.designation),
        ("type_first", type_first),
        ("steps", trial.steps),
    ):
        sheet.record(name, Number(value), of_our_search=True)
    sheet.record("failed", len(failed_checks(sheet)))
    return ReducerShaft(task, forces, body, shaft, bearings, tolerances, sheet)


def _tolerances(sheet: Sheet, task: Task, forces: Forces, body: Body) -> Tolerances:
    form, faces, end = task.scheme.form, body.layout.shoulders, body.layout.sizes.end
    shoulders: dict[str, Quantity | None] = {
        "bearing_left": faces.d_shoulder if form in ("pinion", "overhung") else None,
        "bearing_right": faces.face if form in ("wheel", "pinion", "wheel-pinion") else None,
        **dict.fromkeys(HUBS, faces.d_collar),
    }
    roles = {
        "bearing_left": "bearing",
        "bearing_right": "bearing",
        "seal": "seal",
        "end": "cone" if end is not None and end.conical else "end",
        **dict.fromkeys(HUBS, "wheel"),
    }

    found, meshes = [], keyed_meshes(forces)
    for number, (name, segment) in enumerate(body.lengths.segments.items(), 1):
        if name in ("pinion", "nut", "thread"):
            continue
        key, mesh, gear = body.keys.get(name), meshes.get(name), None
        if key is not None and mesh is not None:
            gear = surfaces.Gear(mesh.gear.kind, mesh.gear.grade, mesh.d, key.joint.hub_length)
        found.append(
            surfaces.Surface(
                name,
                roman(number),
                segment_title(number, name),
                roles.get(name, "free"),
                segment.d,
                shoulders.get(name),
                gear,
                key=None if key is None else key.type,
                key_length=key.length if key is not None and key.type == "parallel" else None,
                is_key=name in KEY_SURFACES,
            )
        )
    group = _BEARING_GROUPS.get(body.selection.bearing.type, "ball")
    return assign_tolerances(sheet, surfaces.Duty(forces.n, group, task.reversing), found)
