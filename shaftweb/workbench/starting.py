"""The ways in which a design comes onto the workbench."""

from dataclasses import replace
from pathlib import Path

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calc.cases import LARGEST_FILE, Case
from calc.entering.draft import Draft
from calc.entering.form import Form
from calc.entering.pins import own_case
from calc.exploring.shafts import subjects_in
from calc.registry import SEQUENCES, sequence_named, solve
from calc.sheet import CaseError
from shaftweb.access import as_student, user_of
from shaftweb.submissions.worksheet import current_work

from .access import own_design, require_open
from .books import Books
from .examples import examples, starting_case
from .library import clean_name, index_page
from .models import Design, check_storable


def _open(request: HttpRequest, name: str, case: Case, *, is_saved: bool = False) -> HttpResponse:
    require_open(request, case.sequence)
    design = Design.objects.start(user_of(request), name, case, is_saved=is_saved)
    return redirect("workbench:design", design.pk)


@require_POST
def new(request: HttpRequest, sequence: str) -> HttpResponse:
    if sequence not in SEQUENCES:
        raise Http404
    case = starting_case(sequence, Books(user_of(request)).usual)
    return _open(request, str(SEQUENCES[sequence].title), case)


@require_POST
def example(request: HttpRequest, slug: str) -> HttpResponse:
    if (found := examples().get(slug)) is None:
        raise Http404
    return _open(request, found.title, found.case)


@require_POST
def from_work(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_student(request, pk)
    require_open(request, variant.assignment.sequence)
    marking, _texts = current_work(variant)
    sheet = marking.solution.sheet  # a hand-in's edition need not be its variant's
    case = own_case(replace(variant.case, book=sheet.book), sheet)
    return _open(request, variant.assignment.title, case)


@require_POST
def as_shaft(request: HttpRequest, pk: int) -> HttpResponse:
    design = own_design(request, pk)
    try:
        case = design.case
        subjects = subjects_in(case, solve(case))
    except CaseError:
        return redirect("workbench:design", pk)
    for subject in subjects:
        if subject.part == request.POST.get("part", ""):
            title = subject.title or _("Shaft")
            return _open(request, f"{title}: {design.name}", subject.case)
    raise Http404


@require_POST
def import_case(request: HttpRequest) -> HttpResponse:
    upload = request.FILES.get("file")
    if not isinstance(upload, UploadedFile):
        return index_page(request, import_refusal=_("Choose a case file."))
    name = clean_name(Path(upload.name or "").stem)
    try:
        case = _uploaded(upload)
        sequence = sequence_named(case.sequence)
        require_open(request, sequence.name)  # before any refusal, which may quote a result
        unused = [notice.field for notice in solve(case).sheet.unused]
        Form(Draft.of(case)).case()
    except CaseError as error:
        return index_page(request, import_refusal=str(error))
    if unused:
        messages.success(request, _("Nothing uses these: %(keys)s.") % {"keys": ", ".join(unused)})
    return _open(request, name or str(sequence.title), case, is_saved=True)


def _uploaded(upload: UploadedFile) -> Case:
    case = Case.from_bytes(upload.read(LARGEST_FILE + 1), upload.name or "")
    check_storable(upload.name or "", [case.to_json(), case.unknown_members])
    return case
