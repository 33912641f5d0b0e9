"""From a designed shaft to its finished sheet."""

from dataclasses import replace

from calc.drawing import Drawing, TitleBlock
from calc.drawing.arranging import arrange, blank
from calc.drawing.form import FORMATS, Legend, frame_of
from calc.drawing.items import View
from calc.drawing.lettering import number
from calc.i18n import Label, _
from calc.sequence import Draughting
from calc.shafts.tolerances.sequence import TOLERANCES
from calc.sheet import Working

from ..reducer_shaft.calculation import ReducerShaft
from ..reducer_shaft.search import DESIGN_STAGES
from .details import details_of
from .entries import Entries
from .letters import assign_letters
from .main_view import draw_main_view
from .notes import technical_requirements
from .outline import Shape
from .part import GENERAL_RA, Part
from .reading import NO_SHAFT, Undrawable, read_part, twins_of
from .sections import draw_section
from .steel import read_steel, treatment_of
from .teeth import Pair, read_teeth, tooth_twins

REDUCTIONS = (2, 2.5, 4, 5, 10, 15, 20)
ENLARGEMENTS = (2, 4)
_PLAIN_NAMES = {
    "input": _("Shaft, high-speed"),
    "intermediate": _("Shaft, intermediate"),
    "output": _("Shaft, low-speed"),
}


def draw_shaft(
    design: ReducerShaft, working: Working, block: TitleBlock, pair: Pair | None = None
) -> Drawing:
    """`pair`: where a project has designed the pinion or worm that is cut on this shaft."""
    cut = next((mesh for mesh in design.forces.meshes if mesh.gear.is_cut), None)
    twins = [*twins_of(design), *(tooth_twins(cut, pair) if cut and pair else ())]
    entries = Entries(design.sheet, working, twins)
    name: Label = _PLAIN_NAMES[design.task.scheme.shaft]
    if cut is not None:
        name = _("Worm shaft") if cut.gear.kind == "worm" else _("Pinion shaft")
    steel = read_steel(design, entries, pair)
    bare = Legend(name, steel.name)
    teeth = None if cut is None else read_teeth(cut, entries, pair)
    try:
        part = read_part(design, entries, teeth, treatment_of(steel, design, entries))
    except Undrawable as reason:
        return blank(reason.notice, bare, block)
    runs_out = cut is not None and _cutter_runs_out(part, entries.number(cut.df))
    notes = list(technical_requirements(Shape(part, 1), runs_out))
    table = teeth.table if teeth else ()
    legend = replace(bare, mass=_mass(entries), roughness=GENERAL_RA, notes=notes, table=table)
    return _at_the_best_scale(part, legend, block) or blank(NO_SHAFT, bare, block)


def _mass(entries: Entries) -> str:
    mass = entries.number("shaft.shaft_mass")
    return "" if mass is None else number(mass, 2 if mass < 1 else 1 if mass < 100 else 0)


def _cutter_runs_out(part: Part, root: float | None) -> bool:
    """Whether a neighbour of the teeth stands above their roots."""
    index = [segment.name for segment in part.segments].index("pinion")
    neighbours = part.segments[index - 1 : index + 2 : 2] if index else ()
    return root is not None and any(root < segment.diameter.value for segment in neighbours)


def _at_the_best_scale(part: Part, legend: Legend, block: TitleBlock) -> Drawing | None:
    """Reduced only if no format holds it, and enlarged only if its annotations find no room."""
    largest = frame_of(list(FORMATS)[-1])

    def at(scale: float) -> Drawing | None:
        shape = Shape(part, scale)
        if scale * part.length > largest.width or 2 * shape.top > largest.height:
            return None
        return arrange(_views(shape), legend, block)

    if (full_size := at(1)) is None:
        return next(filter(None, (at(1 / reduction) for reduction in REDUCTIONS)), None)
    if full_size.is_crowded:
        enlarged = filter(None, map(at, ENLARGEMENTS))
        return next((drawing for drawing in enlarged if not drawing.is_crowded), full_size)
    return full_size


def _views(shape: Shape) -> list[View]:
    letters = assign_letters(shape.part)
    details = details_of(shape, letters)
    views = [draw_main_view(shape, letters, details)]
    for segment in shape.part.segments:
        if letter := letters.sections.get(segment.name):
            datum = letters.datums.get(segment.name, "")
            views.append(draw_section(segment, shape.scale, letter, datum))
    return views + [detail.draw() for detail in details]


SHAFT_DRAWING = Draughting(
    "shaft",
    _("Working drawing"),
    draw_shaft,
    tuple(stage.key for stage in (*DESIGN_STAGES, *TOLERANCES.stages)),
)
