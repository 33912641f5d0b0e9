"""The sequence `course-project`, as the registry sees it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from collections.abc import Sequence as Items
from dataclasses import replace
from typing import Any

from calc.drive.sequence import DRIVE
from calc.figures.canvas import Canvas
from calc.i18n import _
from calc.projects.reducer_shaft.sequence import REDUCER_SHAFT
from calc.sequence import Figure, Sequence, Solution, View, part_of
from calc.sheet import Stage, Step
from calc.sheet.questions import Question
from calc.sheet.steps import within
from calc.transmission import Chapter, Transmission

from . import loading, variants
from .calculation import PROJECT_ADVISORY, Project, design_project
from .description import describe
from .drawings import DRAWINGS
from .inputs import INPUTS
from .parts import KINDS_OF, ONWARD, PARTS, SHAFTS, TITLES

_Drawn = tuple[Figure, Any]  # a figure of a part, and the design that it shows

BY_KIND: Mapping[str, Sequence] = {
    kind.name: kind.sequence for kinds in KINDS_OF.values() for kind in kinds
}
HELD = (DRIVE, *BY_KIND.values(), REDUCER_SHAFT)


def _sequence_of(project: Project, name: str) -> Sequence:
    if name == "drive":
        return DRIVE
    return REDUCER_SHAFT if name in SHAFTS else project.task.slots[name].kind.sequence


def _stages_of(kinds: Items[Transmission]) -> Iterable[Stage]:
    """Where several kinds have a stage of one key, one tick asks it of any of them."""
    stages: dict[str, Stage] = {}
    for kind in kinds:
        for stage in kind.sequence.stages:
            stages.setdefault(stage.key, stage.titled(kind.own_stages_title))
    return stages.values()


def _stages() -> Iterator[Stage]:
    of_parts = {
        "drive": DRIVE.stages,
        **{chapter.key: _stages_of(kinds) for chapter, kinds in KINDS_OF.items()},
        **dict.fromkeys(SHAFTS, REDUCER_SHAFT.stages),
    }
    for name in TITLES:
        for stage in of_parts[name]:
            yield replace(stage.titled(TITLES[name]), key=f"{name}.{stage.key}")
        if name in ONWARD:
            yield ONWARD[name]


def _in_chapter(name: str, figure: Figure, find: Callable[[Project], _Drawn | None]) -> Figure:
    def draw(project: Project, view: View) -> Canvas:
        if (found := find(project)) is None:
            blank = Canvas(view.width)
            blank.label(str(_("This drive has no such part.")), [(view.width / 2, 0)])
            return blank
        own, design = found
        return own.draw(design, view)

    stages = tuple(f"{name}.{key}" for key in figure.stages)
    return Figure(f"{name}-{figure.key}", within(TITLES[name], figure.title), draw, stages)


def _of_part(name: str, figure: Figure) -> Figure:
    """Where the project lacks the part it lacks its stages too, so no page shows the figure."""

    def find(project: Project) -> _Drawn | None:
        return (figure, project.designs[name]) if name in project.designs else None

    return _in_chapter(name, figure, find)


def _of_stage(chapter: Chapter, figure: Figure) -> Figure:
    """It is drawn by whichever kind the project has in this chapter."""

    def find(project: Project) -> _Drawn | None:
        slot, design = project.task.slots.get(chapter.prefix), project.designs.get(chapter.prefix)
        if slot is None or slot.chapter != chapter or design is None:
            return None
        own = next((one for one in slot.kind.figures if one.key == figure.key), None)
        if own is None or (own.applies_to is not None and not own.applies_to(design)):
            return None
        return own, design

    shown = _in_chapter(chapter.key, figure, find)
    return replace(shown, applies_to=lambda project: find(project) is not None)


def _figures() -> Iterator[Figure]:
    scheme, table = (_of_part("drive", figure) for figure in DRIVE.figures)
    yield replace(scheme, title=DRIVE.figures[0].title, shows_task=True)
    yield replace(table, stages=(*table.stages, *(stage.key for stage in ONWARD.values())))
    for chapter, kinds in KINDS_OF.items():
        figures = {figure.key: figure for kind in kinds for figure in kind.figures}
        yield from (_of_stage(chapter, figure) for figure in figures.values())
    yield from (_of_part(name, figure) for name in SHAFTS for figure in REDUCER_SHAFT.figures)


def questions_at(solution: Solution, stage: str) -> Items[Question]:
    project, name = solution.design, part_of(stage)
    if name in ONWARD and stage == ONWARD[name].key:
        return DRIVE.questions
    prefixes = {slot.chapter.key: prefix for prefix, slot in project.task.slots.items()}
    return _sequence_of(project, prefixes.get(name, name)).questions if name else ()


def summary(project: Project) -> list[Step]:
    return [
        step
        for name, design in project.designs.items()
        for step in _sequence_of(project, name).summary(design)
    ]


COURSE_PROJECT = Sequence(
    name="course-project",
    title=_("Course project: a drive and its reducer"),
    statement=_(
        "Design the drive below. Choose the motor, design each stage from the motor outwards, and "
        "then each shaft of the reducer with its keys and bearings. A shaft takes its torque from "
        "your table of shafts, and its tangential forces from that torque; its gears' sizes and "
        "their radial and axial forces come from your stages. Each shaft has its own axes: z runs "
        "from the left face to the right, y points up, and x completes a right-handed set. An "
        "angle θ runs from +x towards +y: to the mesh point of a gear, or along the force of any "
        "other load. Supports and loads are numbered from the left."
    ),
    stages=tuple(_stages()),
    parts=PARTS,
    run=design_project,
    describe=describe,
    figures=tuple(_figures()),
    drawings=DRAWINGS,
    summary=summary,
    parameters=variants.PARAMETERS,
    draw_variant=variants.draw_variant,
    suits_a_student=variants.suits_a_student,
    advisory=PROJECT_ADVISORY,
    tables=tuple(dict.fromkeys(table for part in HELD for table in part.tables)),
    inputs=INPUTS,
    questions_at=questions_at,
    holds=HELD,
    rare_data=loading.RARE_DATA,
    for_new_assignments=loading.WHOLE_EFFECT,
)
