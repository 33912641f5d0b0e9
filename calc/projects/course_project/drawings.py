"""The working drawing of each of a project's shafts."""

from calc.drawing import Drawing, TitleBlock
from calc.drawing.arranging import blank
from calc.drawing.form import Legend
from calc.i18n import _
from calc.projects.working_drawing.sheet import SHAFT_DRAWING, draw_shaft
from calc.projects.working_drawing.teeth import Pair
from calc.sequence import Draughting
from calc.sheet import Working
from calc.sheet.steps import within

from .calculation import Project
from .parts import SHAFTS, TITLES


def _of_shaft(name: str) -> Draughting:
    def applies(project: Project) -> bool:
        return name in project.arrangement.shafts

    def draw(project: Project, working: Working, block: TitleBlock) -> Drawing:
        if not applies(project):
            return blank(_("This drive has no such part."), Legend(TITLES[name]), block)
        design, members = project.designs[name], project.arrangement.shafts[name].members
        pairs = (Pair(design.sheet.steps, member.pair) for member in members if member.is_cut)
        return draw_shaft(design, working, block, next(pairs, None))

    stages = tuple(f"{name}.{stage}" for stage in SHAFT_DRAWING.stages)
    return Draughting(name, within(TITLES[name], SHAFT_DRAWING.title), draw, stages, applies)


DRAWINGS = tuple(map(_of_shaft, SHAFTS))
