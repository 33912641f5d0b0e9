"""The sequence `course-project`, as the registry sees it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from calc.belts.sequence import DRIVE_FIGURE, FLAT_BELT, SECTIONS_FIGURE, V_BELT
from calc.drive.sequence import DRIVE
from calc.figures.canvas import Canvas
from calc.gears import stages as gear_stages
from calc.gears.sequence import BEVEL_GEAR, HELICAL_GEAR, OPEN_GEAR, SPUR_GEAR
from calc.i18n import _
from calc.projects.reducer_shaft.sequence import REDUCER_SHAFT
from calc.sequence import Figure, Sequence, View
from calc.sheet import Stage, Step
from calc.sheet.steps import within
from calc.worm.sequence import WORM_GEAR

from . import variants
from .calculation import PROJECT_ADVISORY, Project, design_project
from .description import describe
from .drawings import DRAWINGS
from .parts import ONWARD, PARTS, SHAFTS, TITLES

BY_KIND: Mapping[str, Sequence] = {
    "flat-belt": FLAT_BELT,
    "v-belt": V_BELT,
    "spur": SPUR_GEAR,
    "helical": HELICAL_GEAR,
    "bevel": BEVEL_GEAR,
    "worm": WORM_GEAR,
    "open-gear": OPEN_GEAR,
}


def _sequence_of(project: Project, name: str) -> Sequence:
    if name == "drive":
        return DRIVE
    return REDUCER_SHAFT if name in SHAFTS else BY_KIND[project.task.kinds[name]]


def _first_pair_stages() -> list[Stage]:
    """Those of gears and of a worm. Where both have a key, one tick asks either."""
    gears = {stage.key: stage for stage in SPUR_GEAR.stages}
    own = [stage.titled(_("Worm only")) for stage in WORM_GEAR.stages if stage.key not in gears]
    return [*gears.values(), *own]


def _stages() -> Iterator[Stage]:
    of_parts = {
        "drive": DRIVE.stages,
        "belt": V_BELT.stages,
        "pair1": _first_pair_stages(),
        "pair2": SPUR_GEAR.stages,
        "open": OPEN_GEAR.stages,
        **dict.fromkeys(SHAFTS, REDUCER_SHAFT.stages),
    }
    for name, stages in of_parts.items():
        for stage in stages:
            yield replace(stage.titled(TITLES[name]), key=f"{name}.{stage.key}")
        if name in ONWARD:
            yield ONWARD[name]


def _of_part(name: str, figure: Figure, *, of_worm: bool = False) -> Figure:
    """Where the project lacks the part it lacks its stages too, so no page shows the figure."""

    def draw(project: Project, view: View) -> Canvas:
        fits = name in project.designs and of_worm == (project.task.kinds.get(name) == "worm")
        figures = _sequence_of(project, name).figures if fits else ()
        own = next((f for f in figures if f.key == figure.key), None)
        if own is None:
            blank = Canvas(view.width)
            blank.label(str(_("This drive has no such part.")), [(view.width / 2, 0)])
            return blank
        return own.draw(project.designs[name], view)

    return Figure(
        "-".join((name, "worm", figure.key) if of_worm else (name, figure.key)),
        within(TITLES[name], figure.title),
        draw,
        tuple(f"{name}.{key}" for key in figure.stages),
    )


def _has_v_belt(project: Project) -> bool:
    return project.task.kinds.get("belt") == "v-belt"


def _figures() -> Iterator[Figure]:
    scheme, table = (_of_part("drive", figure) for figure in DRIVE.figures)
    yield replace(scheme, title=DRIVE.figures[0].title, shows_task=True)
    yield replace(table, stages=(*table.stages, *(stage.key for stage in ONWARD.values())))
    yield _of_part("belt", DRIVE_FIGURE)
    yield replace(_of_part("belt", SECTIONS_FIGURE), applies_to=_has_v_belt)
    for name in ("pair1", "pair2", "open"):
        for figure in SPUR_GEAR.figures:
            # A worm has a stage `sizing` too, but no `mesh`.
            yield _of_part(name, replace(figure, stages=(gear_stages.MESH.key,)))
    yield from (_of_part("pair1", figure, of_worm=True) for figure in WORM_GEAR.figures)
    yield from (_of_part(name, figure) for name in SHAFTS for figure in REDUCER_SHAFT.figures)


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
    tables=tuple(
        dict.fromkeys(
            table for part in (DRIVE, *BY_KIND.values(), REDUCER_SHAFT) for table in part.tables
        )
    ),
)
