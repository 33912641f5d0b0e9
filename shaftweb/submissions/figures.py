"""A variant's figures as images."""

from django.http import Http404, HttpResponse

from calc.figures.screen import to_screen_svg
from calc.marking import Marking
from calc.marking.disclosure import as_typed
from calc.sequence import Figure, View
from calc.sheet import Working
from shaftweb.assignments.models import Variant

from .worksheet import current_work

SCREEN_WIDTH = 138  # mm; narrower than in print, so that labels stay legible on a phone


def diagrams_of(marking: Marking) -> list[Figure]:
    """The figures that are drawn from a stage that is asked."""
    stages = {mark.step.stage for mark in marking.marks.values()}
    return [f for f in marking.solution.figures if stages.intersection(f.stages)]


def figure_response(
    variant: Variant, key: str, *, reference: bool, task_only: bool = False, over_key: bool = False
) -> HttpResponse:
    figures = (figure for figure in variant.calculation.figures if figure.key == key)
    if (figure := next(figures, None)) is None:
        raise Http404
    marking, texts = current_work(variant, (*figure.stages, *variant.assignment.stages, "")[0])
    solution = marking.solution
    if reference:
        working = Working.answer_key(solution.sheet)
    else:
        working = as_typed(
            solution.sheet,
            {mark.step for mark in marking.marks.values()},
            {} if task_only else texts,
        )
    beneath = Working.answer_key(solution.sheet) if over_key and not task_only else None
    canvas = figure.draw(solution.design, View(working, SCREEN_WIDTH, beneath))
    return HttpResponse(to_screen_svg(canvas), content_type="image/svg+xml")
