"""The lightest version of a reducer shaft: its job and its page."""

import logging
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django_tasks import task

from calc.cases import Case
from calc.exploring.comparison import compare
from calc.i18n import language
from calc.projects.lightest import Limit, Optimum, optimise
from calc.projects.reducer_shaft.sequence import REDUCER_SHAFT
from calc.sheet import CaseError
from calc.sheet.numbers import format_number
from calc.sheet.typeset import value_text
from shaftweb.reports.models import Report

from .access import own_design
from .models import Design, Search, restored, stored
from .running import Run
from .studying import about

AHEAD_OF_REPORTS = 50  # somebody is watching this one
PROGRESS_STEP = 5

logger = logging.getLogger(__name__)


@task(priority=AHEAD_OF_REPORTS)
def find_lightest(pk: int) -> None:
    own = Search.objects.filter(pk=pk)  # a newer request or a deletion may take it away
    if (search := own.first()) is None or not search.is_pending:
        return
    shown = -PROGRESS_STEP

    def advance(done: float) -> None:
        nonlocal shown
        if 100 * done >= shown + PROGRESS_STEP:
            shown = int(100 * done)
            own.update(state=Report.State.RUNNING, progress=shown)

    with translation.override(search.language):
        try:
            optimum = optimise(
                restored(search.before),
                free_steel=search.free_steel,
                free_hardening=search.free_hardening,
                keep_passed=search.keep_passed,
                progress=advance,
            )
        except CaseError as refusal:
            message = refusal.message
            findings = _in_each_language(lambda: {"refusal": str(message)})
            own.update(state=Report.State.READY, findings=findings)
        except Exception:
            logger.exception("search %s failed", pk)
            own.update(state=Report.State.FAILED)
        else:
            after, findings = stored(optimum.after), _in_each_language(lambda: _findings(optimum))
            own.update(state=Report.State.READY, after=after, findings=findings)


def _in_each_language(word: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """The reader may change their language after the search."""
    worded = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            worded[code] = word()
    return worded


def _findings(optimum: Optimum) -> dict[str, Any]:
    before, after = optimum.mass_before, optimum.mass_after
    return {
        "mass_before": before and format_number(before),
        "mass_after": format_number(after),
        "saving": round(100 * (1 - after / before), 6) if before else 0,
        "limits": list(map(_in_words, optimum.limits)),
        "given_up": [step.full_name for step in optimum.given_up],
        "pinned": [step.full_name for step in optimum.pinned],
        "all_pinned": len(optimum.pinned) == len(optimum.limits),
        "is_complete": optimum.is_complete,
    }


def _in_words(limit: Limit) -> dict[str, str]:
    size, reason = limit.size, str(limit.reason)

    def shown(value: Any) -> str:
        return f"{value_text(size, value)} {size.term.unit}".rstrip()

    if limit.check is not None:
        words = {"value": shown(limit.lighter), "check": reason}
        reason = _("With %(value)s this fails: %(check)s.") % words
    return {"name": size.full_name, "value": shown(size.value), "reason": reason}


def _start(request: HttpRequest, design: Design, case: Case) -> None:
    with transaction.atomic():
        Design.objects.select_for_update().get(pk=design.pk)
        Search.objects.filter(design=design).delete()
        search = Search.objects.create(
            design=design,
            before=stored(case),
            free_steel="free_steel" in request.POST,
            free_hardening="free_hardening" in request.POST,
            keep_passed="free_advice" not in request.POST,
            language=language(),
        )
        find_lightest.enqueue(search.pk)


def lightest(request: HttpRequest, pk: int) -> HttpResponse:
    design = own_design(request, pk)
    if design.sequence is not REDUCER_SHAFT:
        raise Http404
    run, search = Run(design), Search.objects.filter(design=design).first()
    if search is not None and (run.case is None or search.before != stored(run.case)):
        search = None  # the design has changed since
    if request.method == "POST":
        if "keep" in request.POST and search is not None and search.after is not None:
            name = _("%(name)s, lightest") % {"name": design.name}
            kept = Design.objects.start(design.owner, name, restored(search.after), is_saved=True)
            return redirect("workbench:design", kept.pk)
        if run.case is not None:
            _start(request, design, run.case)
        return redirect("workbench:lightest", pk)
    if search is not None:  # an older search is in one language only
        search.findings = search.findings.get(language(), search.findings)
    context = about(design, run, "lightest") | {"search": search}
    if search is not None and search.after is not None:
        context["table"] = compare([restored(search.before), restored(search.after)])
        context["columns"] = [{"title": _("Before")}, {"title": _("After")}]
    page = "search" if "HX-Request" in request.headers else "lightest"
    return render(request, f"workbench/{page}.html", context)
