"""The page on which a design's data are edited, and the answer to each edit."""

import json
from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from calc.entering import rows
from calc.entering.draft import Draft
from calc.entering.form import Form
from calc.entering.shoulders import follow_shoulders
from calc.exploring.remedies import remedies, with_spot
from calc.exploring.survey import survey
from calc.sheet import CaseError

from .access import own_design
from .books import books_of
from .library import clean_name, copy_name
from .models import Design, check_storable, stored
from .running import Run
from .shaft_view import shaft_views
from .studying import about
from .tabs import Outdated, Tab

# Where a button may lead, once what is typed is kept.
ONWARD = ("choices", "solution", "methods", "lightest", "export")


def design(request: HttpRequest, pk: int) -> HttpResponse:
    edited = own_design(request, pk)
    if request.headers.get("X-Workbench") == "reach":  # a page asks before it posts its form
        return HttpResponse(status=204)
    tab = Tab(request, edited)
    if request.method != "POST":
        draft = edited.draft
        follow_shoulders(draft)
        return render(request, "workbench/design.html", _context(tab, draft, edited.name))

    verb, _colon, target = request.POST.get("action", "").partition(":")
    draft = _changed(edited, _posted(request, edited), verb, target)
    name = request.POST.get("name", edited.name)
    try:
        with tab.writing():
            onward = _store(request, edited, draft, verb, name)
    except Outdated:
        onward = _save(request, edited, draft, name, as_copy=True) if verb == "save-copy" else None
    if onward is not None:
        return onward
    context = _context(tab, draft, name)
    if "X-Workbench" in request.headers:
        return _live_answer(request, context)
    return render(request, "workbench/design.html", context)


def _store(
    request: HttpRequest, edited: Design, draft: Draft, verb: str, name: str
) -> HttpResponse | None:
    """Returns where to go next, unless it is to stay on the page."""
    if verb == "discard":
        edited.discard()
        return redirect("workbench:design", edited.pk)
    edited.keep(draft)
    if verb in ONWARD:
        if clean_name(name) not in ("", edited.name):
            edited.rename(clean_name(name))
        return redirect(f"workbench:{verb}", edited.pk)
    if verb not in ("save", "save-copy"):
        return None
    onward = _save(request, edited, draft, name, as_copy=verb == "save-copy")
    if onward is not None and verb == "save-copy":
        edited.discard()  # the changes have moved to the copy
    return onward


def _posted(request: HttpRequest, edited: Design) -> Draft:
    """The pins travel with the form, so that undoing brings them back too."""
    pins = edited.draft.choices
    with suppress(ValueError, RecursionError, CaseError):
        sent = json.loads(request.POST.get("choices", ""))
        check_storable("choices", sent)
        pins = sent if isinstance(sent, dict) else pins
    chosen = books_of(edited).offered.get(request.POST.get("book", ""))
    book = edited.book if chosen is None else chosen.book
    draft = Draft.posted(edited.sequence.name, request.POST, pins, book)
    follow_shoulders(draft)
    return draft


def _changed(edited: Design, draft: Draft, verb: str, target: str) -> Draft:
    if verb in rows.VERBS:
        rows.change_rows(draft, verb, target)
    elif verb == "unpin":
        draft.unpin(target)
    elif verb in ("adopt", "remedy"):
        with suppress(CaseError):
            draft = _reshaped(Run(edited, draft), verb, target)
    follow_shoulders(draft)
    return draft


def _reshaped(run: Run, verb: str, target: str) -> Draft:
    """With a found notch among its sections, or with a remedy made."""
    draft = run.form.draft
    for subject in run.subjects:
        if subject.case.sequence != draft.sequence:
            break
        seen = survey(subject)
        if verb == "adopt":
            cases = {spot.section.name: with_spot(subject.case, spot) for spot in seen.spots}
        else:
            tried = remedies(subject, seen.critical) if seen.critical else []
            cases = {remedy.key: remedy.case for remedy in tried}
        if target in cases:
            return Draft.of(cases[target])
    return draft


def _save(
    request: HttpRequest, edited: Design, draft: Draft, typed_name: str, *, as_copy: bool
) -> HttpResponse | None:
    if not (name := clean_name(typed_name)):
        messages.error(request, _("Give the design a name."))
        return None
    try:
        data = stored(Form(draft).case())
    except CaseError:
        messages.error(request, _("Nothing is saved yet: see the messages below."))
        return None
    if as_copy:
        name = copy_name(edited) if name == edited.name else name
        edited = Design(owner=edited.owner)
    edited.name, edited.data, edited.unsaved, edited.is_saved = name, data, None, True
    edited.save()
    messages.success(request, _("The design is saved."))
    return redirect("workbench:design", edited.pk)


def _context(tab: Tab, draft: Draft, name: str) -> dict[str, Any]:
    run = Run(tab.design, draft)
    return about(tab.design, run, "design") | {
        "tab": tab,
        "name": name,
        "pins_json": json.dumps(draft.choices),
        "shafts": shaft_views(run),
    }


def _live_answer(request: HttpRequest, context: dict[str, Any]) -> HttpResponse:
    """The form is sent only when asked for: a plain edit leaves it as it is."""
    run: Run = context["run"]
    form: Form = run.form
    names = ["status", "state", "outdated"]
    if run.solution is not None:
        names += ["drawing", "results"]
    if request.headers["X-Workbench"] == "form":
        names.append("inputs")
    texts = form.texts
    return JsonResponse(
        {
            "parts": {n: render_to_string(f"workbench/{n}.html", context, request) for n in names},
            "seen": context["tab"].seen,
            "outdated": context["tab"].is_outdated,
            "solved": run.solution is not None,
            "refusals": {control.name: control.refusal for control in form.refused},
            "defaults": {c.name: c.default for c in form.all if c.is_leaf and c.applies},
            "texts": {name: text for name, text in texts.items() if request.POST.get(name) != text},
        }
    )
