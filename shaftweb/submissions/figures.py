"""A variant's figures as images."""

from django.http import Http404, HttpResponse

from calc.figures.render import to_svg
from calc.marking import Marking
from calc.marking.disclosure import as_typed
from calc.sequence import Figure, Solution, View
from calc.sheet import Working
from shaftweb.assignments.models import Variant

from .worksheet import current_work

SCREEN_WIDTH = 138  # mm; narrower than in print, so that labels stay legible on a phone


def diagrams_of(marking: Marking) -> list[Figure]:
    """Those drawn from a stage that is asked."""
    stages = {mark.step.stage for mark in marking.marks.values()}
    return [f for f in marking.solution.sequence.figures if stages.intersection(f.stages)]


def figure_response(
    variant: Variant, key: str, *, reference: bool, task_only: bool = False
) -> HttpResponse:
    marking, texts = current_work(variant)
    solution = marking.solution
    if reference:
        working = Working.answer_key(solution.sheet)
    else:
        working = as_typed(
            solution.sheet,
            {mark.step for mark in marking.marks.values()},
            {} if task_only else texts,
        )
    return HttpResponse(_svg(solution, key, working), content_type="image/svg+xml")


def _svg(solution: Solution, key: str, working: Working) -> str:
    for figure in solution.sequence.figures:
        if figure.key == key:
            return to_svg(figure.draw(solution.design, View(working, SCREEN_WIDTH)), outlines=True)
    raise Http404
