"""A variant's working drawings, generated and uploaded, for its student and its instructors."""

from dataclasses import astuple
from hashlib import sha256

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control, never_cache
from django.views.decorators.clickjacking import xframe_options_sameorigin

from calc import METHOD_VERSION
from calc.drawing import Drawing
from calc.marking.disclosure import as_typed
from calc.sequence import Draughting
from calc.sheet import Working
from shaftweb.access import as_instructor, as_student
from shaftweb.assignments.models import Variant
from shaftweb.downloads import download, name_in_work
from shaftweb.drawings import uploads
from shaftweb.drawings.sheets import FORMS, sheet_response
from shaftweb.operations.policy import UPLOAD_POLICY
from shaftweb.reports.covers import cover_of
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.saving import Closed
from shaftweb.submissions.worksheet import Worksheet, current_work

from .marked_work import about


def _variant(request: HttpRequest, pk: int, reviewing: bool) -> Variant:
    return as_instructor(request, Variant, pk) if reviewing else as_student(request, pk)


def _offered(variant: Variant, key: str) -> tuple[Draughting, str]:
    """The drawing with this key, and one of the asked stages that it is drawn from."""
    assignment = variant.assignment
    for offered in variant.calculation.drawings:
        stages = [stage for stage in offered.stages if stage in assignment.stages]
        if offered.key == key and stages:
            return offered, stages[0]
    raise Http404


@never_cache
def page(request: HttpRequest, pk: int, key: str, reviewing: bool) -> HttpResponse:
    variant = _variant(request, pk, reviewing)
    offered, stage = _offered(variant, key)
    worksheet = Worksheet(variant, stage)
    if not offered.applies(worksheet.marking.solution.design):
        raise Http404
    chapter, asks_own = worksheet.chapter_of(stage), variant.assignment.asks_own_drawing
    form = None
    if asks_own and not reviewing:
        posted = (request.POST, request.FILES) if request.method == "POST" else ()
        form = uploads.UploadForm(*posted)
        if form.is_valid():
            try:
                uploads.keep(variant, key, stage, form.cleaned_data["file"], form.kind)
                messages.success(request, _("Your drawing is saved."))
            except Closed:
                closed = _("This work is closed, so your last changes were not saved.")
                messages.error(request, closed)
            return redirect("drawing", pk, key)
    prefix = "review_" if reviewing else ""
    context = about(variant) | {
        "worksheet": worksheet,
        "here": f"drawing-{key}",
        "open_chapter": chapter,
        "offered": offered,
        "reviewing": reviewing,
        "shows_generated": reviewing or not asks_own,
        "of_key": reviewing and "key" in request.GET,
        "forms": FORMS,
        "sheet_route": f"{prefix}drawing_sheet",
        "upload_route": f"{prefix}upload",
        "uploads": variant.uploads.filter(key=key),
        "form": form if worksheet.is_open_at(stage) else None,
    }
    return render(request, "drawings/page.html", context)


@cache_control(private=True, no_cache=True)
def sheet(request: HttpRequest, pk: int, key: str, form: str, reviewing: bool) -> HttpResponse:
    variant = _variant(request, pk, reviewing)
    offered, stage = _offered(variant, key)
    if variant.assignment.asks_own_drawing and not reviewing:
        raise Http404
    marking, texts = current_work(variant, stage)
    if offered not in (solution := marking.solution).drawings():
        raise Http404
    block = cover_of(variant, HandIn.in_force(variant)).title_block(solution, offered)
    of_key = reviewing and "key" in request.GET

    def draw() -> Drawing:
        asked = {mark.step for mark in marking.marks.values()}
        sheet = solution.sheet
        working = Working.answer_key(sheet) if of_key else as_typed(sheet, asked, texts)
        return offered.draw(solution.design, working, block)

    # Drawing takes half a second, so a browser keeps its copy while nothing has changed.
    checked = [(key, mark.text) for key, mark in marking.marks.items()]
    facts = METHOD_VERSION, get_language(), variant.data, texts, checked, astuple(block), of_key
    version = variant.hand_ins.count() + (variant.hand_in is None)
    name = name_in_work(variant, key + " " + _("with answers") if of_key else key, version)
    tag = f'"{sha256(repr((facts, variant.edition_id, name)).encode()).hexdigest()}"'
    response = get_conditional_response(request, etag=tag) or sheet_response(draw, form, name)
    response["ETag"] = tag
    return response


@never_cache
@xframe_options_sameorigin
def upload(request: HttpRequest, pk: int, upload: int, reviewing: bool) -> HttpResponseBase:
    variant = _variant(request, pk, reviewing)
    own = get_object_or_404(variant.uploads, pk=upload)
    file, kind = own.file.open("rb"), uploads.CONTENT_TYPES[own.kind]
    version = variant.uploads.filter(key=own.key, pk__lte=own.pk).count()
    name = name_in_work(variant, own.key + " " + _("own drawing"), version)
    response = download(file, name, f".{own.kind}", kind, inline=True)
    response["Content-Security-Policy"] = UPLOAD_POLICY
    return response
