"""The list of one's designs, and what is done to a design as a whole."""

import json
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from calc.registry import SEQUENCES
from calc.sheet import CaseError
from shaftweb.access import user_of
from shaftweb.downloads import file_stem

from .access import closed_to, own_design
from .examples import examples
from .models import LONGEST_NAME, Design


def index_page(request: HttpRequest, **extra: Any) -> HttpResponse:
    user = user_of(request)
    closed = closed_to(user)
    subjects = [
        (sequence, closed.get(name), [e for e in examples().values() if e.case.sequence == name])
        for name, sequence in SEQUENCES.items()
    ]
    designs = [
        (design, closed.get(design.sequence.name)) for design in Design.objects.filter(owner=user)
    ]
    context = {"subjects": subjects, "designs": designs, "longest_name": LONGEST_NAME}
    return render(request, "workbench/index.html", context | extra)


@require_GET
def index(request: HttpRequest) -> HttpResponse:
    return index_page(request)


def clean_name(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(text.split())))[:LONGEST_NAME]


def copy_name(design: Design) -> str:
    name = _("%(name)s (copy)") % {"name": design.name[: LONGEST_NAME - 10]}
    return Design.objects.free_name(design.owner, name)


@require_POST
def rename(request: HttpRequest, pk: int) -> HttpResponse:
    design = own_design(request, pk)
    if name := clean_name(request.POST.get("name", "")):
        design.rename(name)
    else:
        messages.error(request, _("Give the design a name."))
    return redirect("workbench:index")


@require_POST
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    design = own_design(request, pk)
    twin = Design.objects.create(
        owner=design.owner,
        name=copy_name(design),
        data=design.data,
        unsaved=design.unsaved,
        is_saved=True,
    )
    return redirect("workbench:design", twin.pk)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    own_design(request, pk).delete()
    messages.success(request, _("The design is deleted."))
    return redirect("workbench:index")


@require_GET
def export(request: HttpRequest, pk: int) -> HttpResponse:
    design = own_design(request, pk)
    try:
        data = {"title": design.name, **design.case.to_json()}
    except CaseError:
        return redirect("workbench:design", pk)
    disposition = content_disposition_header(True, f"{file_stem(design.name)}.json") or ""
    return HttpResponse(
        json.dumps(data, ensure_ascii=False, indent=2),
        "application/json",
        headers={"Content-Disposition": disposition},
    )
