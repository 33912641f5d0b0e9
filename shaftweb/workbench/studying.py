"""The pages that only show: the worked solution, its figures, and comparisons."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from calc.containment import inside
from calc.drawing import TitleBlock
from calc.exploring.comparison import compare, compare_methods
from calc.figures.screen import to_screen_svg
from calc.projects.reducer_shaft.sequence import REDUCER_SHAFT
from calc.sequence import View
from calc.shafts.methods import METHODS
from calc.shafts.sequence import SHAFT
from calc.sheet import CaseError
from shaftweb.access import user_of
from shaftweb.drawings.sheets import FORMS, sheet_response
from shaftweb.reports.lines import plain_line, worked_stages
from shaftweb.submissions.figures import SCREEN_WIDTH

from .access import own_design
from .books import Books
from .models import LONGEST_NAME, Design
from .printing import report_context
from .running import Run

MOST_COMPARED = 6


def about(design: Design, run: Run, page: str) -> dict[str, Any]:
    """What the head of each of a design's pages needs."""
    name = design.sequence.name
    tabs = {
        "design": _("Data and results"),
        "choices": _("Choices and readings"),
        "solution": _("Worked solution"),
    }
    has_shafts = SHAFT.name in {name, *inside(name)}
    if has_shafts:
        tabs["methods"] = _("Three methods")
    if design.sequence is REDUCER_SHAFT:
        tabs["lightest"] = _("Optimise")
    return {
        "design": design,
        "run": run,
        "followed": run.followed,
        "page": page,
        "tabs": tabs,
        "is_editor": name == SHAFT.name,
        "longest_name": LONGEST_NAME,
    }


@require_GET
def solution(request: HttpRequest, pk: int) -> HttpResponse:
    design = own_design(request, pk)
    run = Run(design)
    context = about(design, run, "solution")
    if run.solution is not None:
        stages = worked_stages(run.steps.values(), run.working)
        keys = [worked.key for worked in stages]
        # A figure follows the last stage that it is drawn from; a scheme of the task, the first.
        after = {
            figure.key: next((key for key in reversed(keys) if key in figure.stages), keys[0])
            for figure in run.figures
        }
        context |= report_context(design) | {
            "stages": [(w, [f for f in run.figures if after[f.key] == w.key]) for w in stages],
            "drawings": run.solution.drawings(),
            "forms": FORMS,
            "is_long": any(worked.stage.short_title for worked in stages),
            "conditions": [plain_line(step, run.working) for step in run.checks],
        }
    return render(request, "workbench/solution.html", context)


@require_GET
def figure(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    run = Run(own_design(request, pk))
    for one in run.figures:
        if one.key == key and run.solution is not None:
            canvas = one.draw(run.solution.design, View(run.working, SCREEN_WIDTH))
            return HttpResponse(to_screen_svg(canvas), content_type="image/svg+xml")
    raise Http404


@require_GET
def drawing(request: HttpRequest, pk: int, key: str, form: str) -> HttpResponse:
    design = own_design(request, pk)
    run, block = Run(design), TitleBlock(designer=design.owner.name)
    for offered in run.solution.drawings() if run.solution else ():
        if offered.key == key and run.solution is not None:
            draw = partial(offered.draw, run.solution.design, run.working, block)
            return sheet_response(draw, form, f"{design.name[:60]} {key}")
    raise Http404


@require_GET
def methods(request: HttpRequest, pk: int) -> HttpResponse:
    design = own_design(request, pk)
    run = Run(design)
    tables = [(s.title, compare_methods(s)) for s in run.subjects if s.checked.material]
    context = {"tables": tables, "columns": [{"title": label} for label in METHODS.values()]}
    return render(request, "workbench/methods.html", about(design, run, "methods") | context)


@require_GET
def comparison(request: HttpRequest) -> HttpResponse:
    chosen = [text for text in dict.fromkeys(request.GET.getlist("design")) if text.isdecimal()]
    if not 2 <= len(chosen) <= MOST_COMPARED:
        messages.error(request, _("Tick 2 to %(most)s designs.") % {"most": MOST_COMPARED})
        return redirect("workbench:index")
    designs = [own_design(request, int(pk[:18])) for pk in chosen]
    designs.sort(key=lambda design: design.pk)
    cases = []
    for design in designs:
        try:
            cases.append(design.case)
        except CaseError:
            return redirect("workbench:design", design.pk)
    columns = [{"title": design.name, "design": design} for design in designs]
    books = Books(user_of(request))
    table = compare(cases, [str(books.volume_of(case.book)) for case in cases])
    return render(request, "workbench/compare.html", {"columns": columns, "table": table})
