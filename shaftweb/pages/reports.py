"""A hand-in's PDF: its state, a request for it, and the file, for either role."""

from dataclasses import dataclass

from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from shaftweb import downloads
from shaftweb.access import as_instructor, as_student
from shaftweb.assignments.models import Variant
from shaftweb.reports.jobs import current_report, request_report
from shaftweb.submissions.models import HandIn


@dataclass(frozen=True)
class _Copy:
    hand_in: HandIn
    with_reference: bool


def _copy(request: HttpRequest, pk: int, reviewing: bool) -> _Copy:
    variant = as_instructor(request, Variant, pk) if reviewing else as_student(request, pk)
    if (hand_in := HandIn.in_force(variant)) is None:
        raise Http404
    return _Copy(hand_in, reviewing or variant.key_is_open)


@never_cache
def state(request: HttpRequest, pk: int, reviewing: bool) -> HttpResponse:
    copy = _copy(request, pk, reviewing)
    if request.method == "POST":
        request_report(copy.hand_in, with_reference=copy.with_reference)
    if "HX-Request" not in request.headers:
        return redirect("review" if reviewing else "result", pk)
    report = current_report(copy.hand_in, with_reference=copy.with_reference)
    return render(
        request, "reports/state.html", {"report": report, "pk": pk, "reviewing": reviewing}
    )


@never_cache
def download(request: HttpRequest, pk: int, reviewing: bool) -> HttpResponseBase:
    copy = _copy(request, pk, reviewing)
    report = current_report(copy.hand_in, with_reference=copy.with_reference)
    if report is None or not report.is_ready:
        return redirect("review" if reviewing else "result", pk)
    variant = copy.hand_in.variant
    what = _("with answers") if copy.with_reference else ""
    name = downloads.name_in_work(variant, what, variant.hand_ins.count())
    return downloads.download(report.file.open("rb"), name, ".pdf", "application/pdf")
