"""A design's report: its job, its state and its file."""

import logging
from contextlib import suppress
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone, translation
from django_tasks import task

from calc import METHOD_VERSION
from calc.i18n import language
from calc.registry import solve
from calc.sheet import CaseError
from shaftweb import downloads
from shaftweb.reports.document import Cover, solved_document
from shaftweb.reports.models import Report
from shaftweb.reports.pdf import render_pdf

from .access import own_design
from .books import Books
from .models import Design, Printout, restored, stored

logger = logging.getLogger(__name__)


def _edition(design: Design) -> dict[str, Any]:
    return {
        "case": stored(design.case),
        "name": design.name,
        "language": language(),
        "method_version": METHOD_VERSION,
    }


def _current(design: Design) -> Printout | None:
    printout = Printout.objects.filter(design=design).defer("pdf").first()
    with suppress(CaseError):
        if printout is not None and printout.edition == _edition(design):
            return printout
    return None


def report_context(design: Design) -> dict[str, Any]:
    return {
        "report": _current(design),
        "state_url": reverse("workbench:report", args=[design.pk]),
        "file_url": reverse("workbench:report_pdf", args=[design.pk]),
    }


def _request(design: Design) -> None:
    solve(design.case)
    with transaction.atomic():
        printout = _current(design)
        if printout is None or not (printout.is_ready or printout.is_pending):
            Printout.objects.filter(design=design).delete()
            render_printout.enqueue(
                Printout.objects.create(design=design, edition=_edition(design)).pk
            )


@task()
def render_printout(pk: int) -> None:
    own = Printout.objects.filter(pk=pk)  # a newer request or a deletion may take it away
    if (printout := own.first()) is None or printout.is_ready:
        return

    def advance(progress: int, state: Report.State = Report.State.RUNNING, **more: bytes) -> None:
        own.update(state=state, progress=progress, updated_at=timezone.now(), **more)

    advance(5)
    try:
        edition, owner = printout.edition, printout.design.owner
        role = "instructor" if owner.is_instructor else "student"
        people: dict[str, Any] = {role: owner.name}
        with translation.override(edition["language"]):
            case = restored(edition["case"])
            book = str(Books(owner).volume_of(case.book))
            cover = Cover(edition["name"], edition=book, **people)
            document = solved_document(solve(case), cover, case)
            pdf = render_pdf(document, progress=advance)
    except Exception:
        logger.exception("printout %s failed", pk)
        advance(0, Report.State.FAILED)
    else:
        advance(100, Report.State.READY, pdf=pdf)


def state(request: HttpRequest, pk: int) -> HttpResponse:
    design = own_design(request, pk)
    if request.method == "POST":
        with suppress(CaseError):  # the page of the solution shows it
            _request(design)
    if "HX-Request" not in request.headers:
        return redirect("workbench:solution", pk)
    return render(request, "reports/state.html", report_context(design))


def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    design = own_design(request, pk)
    printout = _current(design)
    if printout is None or not printout.is_ready:
        return redirect("workbench:solution", pk)
    return downloads.download(bytes(printout.pdf), design.name, ".pdf", "application/pdf")
