"""A project's task in words. It states no size or force: the student finds those."""

from dataclasses import replace

from calc.drive.motor import SYNCHRONOUS, synchronous_speeds
from calc.drive.sequence import task_rows
from calc.i18n import Label, _
from calc.projects.reducer_shaft import sequence as reducer_shaft
from calc.projects.reducer_shaft.calculation import ReducerShaft
from calc.projects.reducer_shaft.forces import GEAR_TITLES
from calc.projects.reducer_shaft.inputs import ROTATIONS, Gear
from calc.projects.reducer_shaft.sequence import gear_in_words
from calc.shafts.keys.tables import HUB_MATERIALS
from calc.shafts.layout.schemes import OVERHANGS
from calc.sheet import Datum, Origin
from calc.sheet.stating import data_table, if_stated, listed, stated
from calc.sheet.steps import within
from calc.sheet.tables import Grid
from calc.sheet.units import DEGREE
from calc.transmission import ClosedPair, Position
from calc.usual_inputs import REVERSING

from .calculation import Project
from .inputs import LIFE, LOAD, Task
from .loading import loading_rows
from .parts import CLOSED_PAIRS, SHAFTS, TITLES

ROOM: dict[str, Label] = {
    "worm-input": _("The bearings stand at least the wheel's pitch diameter apart."),
    "two-stage-input": _("Leave room for the second pinion's width, and 10 mm more."),
    "two-stage-output": _("Leave room for the hub of the first wheel and the gap on its left."),
}
CUT_STEEL = _(
    "That of the pinion or worm, with the strengths of its table. For nitrided 40KhNMA take "
    "40KhN of 270 HB."
)


def describe(project: Project) -> list[Grid]:
    shafts = {name: project.designs[name] for name in SHAFTS if name in project.designs}
    return [
        data_table(
            *task_rows(project.task.drive),
            *loading_rows(project.task.loading),
            _motor_row(project),
            *_stage_rows(project),
        ),
        _shafts_duty([*shafts.values()][-1]) if shafts else _duty_table(project.task),
        *(_shaft_table(name, design) for name, design in shafts.items()),
        *(
            data_table(*slot.kind.task_rows(design), title=slot.chapter.title)
            for slot in project.task.couplings
            if (design := project.designs.get(slot.chapter.prefix)) is not None
        ),
    ]


def _shafts_duty(design: ReducerShaft) -> Grid:
    """Without the varying load, which the drive's table states."""
    task = replace(design.task, spectrum=(), regime=None)
    return reducer_shaft.duty_table(replace(design, task=task))


def _duty_table(task: Task) -> Grid:
    return data_table(
        LIFE.row(task.life),
        (_("Load"), LOAD.options[task.load]),
        REVERSING.row(task.reversing),
        title=_("Duty"),
    )


def _motor_row(project: Project) -> tuple[Label, Label]:
    """Else a student would learn only in a later chapter that the first stage needs it."""
    speed, motor = (
        project.task.outer(Position.FIRST)[1].motor_speed,
        project.designs["drive"].plan.motor,
    )
    title = _("Advised synchronous speed of the motor")
    if (
        speed is None
        or motor.n_sync is None
        or motor.n_sync.is_replaced
        or speed not in synchronous_speeds()
        or Origin.PINNED in (motor.n_sync.origin, motor.designation.origin)
    ):
        return title, ""
    return title, stated(Datum(speed, SYNCHRONOUS.symbol), SYNCHRONOUS.unit)


def _stage_rows(project: Project) -> list[tuple[Label, Label]]:
    return [
        (within(slot.chapter.title, title), value)
        for name, slot in project.task.slots.items()
        if slot.kind.changes_speed
        for title, value in slot.kind.task_rows(project.designs[name])
    ]


def _gear_row(gear: Gear, kind: ClosedPair) -> tuple[Label, Label]:
    grade = _("grade %(grade)s") % {"grade": gear.grade} if kind.states_grade else ""
    angle = stated(gear.data["angle"], DEGREE)
    return GEAR_TITLES[gear.name], listed([*gear_in_words(gear), angle, grade])


def _end(design: ReducerShaft) -> str:
    overhang, angle = design.task.overhang, design.forces.end_angle
    if overhang is None or angle is None:
        return ""
    load = next(load for load in design.shaft.shaft.loads if load.name == "overhang")
    hub = HUB_MATERIALS[design.body.keys["end"].joint.hub_material]
    return listed(
        [
            OVERHANGS[overhang.type],
            if_stated(load.data.get("k")),
            stated(angle, DEGREE),
            _("hub of %(material)s") % {"material": hub},
        ]
    )


def _shaft_table(name: str, design: ReducerShaft) -> Grid:
    task = design.task
    return data_table(
        (_("Shaft"), task.scheme.title),
        (_("Rotation, seen from the right"), ROTATIONS[task.rotation]),
        *(_gear_row(gear, CLOSED_PAIRS[gear.kind]) for gear in task.gears),
        (_("The end carries"), _end(design)),
        (_("Room for the other gears"), ROOM.get(task.scheme.name, "")),
        (_("Material"), CUT_STEEL if any(gear.is_cut for gear in task.gears) else ""),
        title=TITLES[name],
    )
