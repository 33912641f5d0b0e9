"""A student’s open work: its task, its stages, saving and checking them, and handing in."""

from collections.abc import Collection
from contextlib import AbstractContextManager, nullcontext
from threading import Lock
from typing import Any

from django.contrib import messages
from django.db import connection
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from calc.sequence import part_of
from shaftweb.access import Withdrawn, as_student, user_of
from shaftweb.assignments.models import Variant
from shaftweb.assignments.task import task_of
from shaftweb.reports.jobs import request_reports
from shaftweb.submissions import drafts, handing_in, saving
from shaftweb.submissions.figures import diagrams_of
from shaftweb.submissions.models import ChapterState
from shaftweb.submissions.progress import Chapter, Progress, StageProgress
from shaftweb.submissions.saving import Closed, NewEdition
from shaftweb.submissions.worksheet import Worksheet, as_stored

from .field_rows import grouped_rows
from .marked_work import about

ENTRY = "entry:"
SEEN = "seen:"
NOT_HANDED_IN = gettext_lazy(
    "Nothing was handed in: your instructor has changed the book since you opened that page. "
    "Look your work over, and hand it in again."
)
# Python runs one thread at a time, so threads that mark side by side gain nothing. They would only
# slow down the one that holds SQLite's lock, and so everybody.
_one_at_a_time = Lock()


def _in_turn() -> AbstractContextManager[object]:
    return _one_at_a_time if connection.vendor == "sqlite" else nullcontext()


def _context(worksheet: Worksheet) -> dict[str, Any]:
    variant = worksheet.variant
    context = about(variant) | {
        "worksheet": worksheet,
        "is_open": worksheet.is_open,
        "task": task_of(worksheet.marking.solution, worksheet.asked),
        "returned": worksheet.latest_version,
    }
    worksheet.store_outline()
    return context


@never_cache
def task(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_student(request, pk, even_withdrawn="drafts" in request.POST)
    if "drafts" in request.POST:
        answers = [one and _for_script(variant, one) for one in _take_drafts(request, variant)]
        return JsonResponse({"refusals": answers})
    if "earlier" in request.POST:
        typed = drafts.of_an_earlier_variant(variant, drafts.read_drafts(request.POST["earlier"]))
        return render(request, "submissions/earlier_drafts.html", {"typed": typed})
    if variant.hand_in is not None:
        return redirect("result", pk)
    worksheet = Worksheet(variant)
    returned = [chapter for chapter in worksheet.chapters if chapter.state is ChapterState.RETURNED]
    context = _context(worksheet) | {"here": "task", "returned_chapters": returned}
    return render(request, "submissions/task.html", context)


def _take_drafts(request: HttpRequest, variant: Variant) -> list[drafts.Refusal | None]:
    if not (sent := drafts.read_drafts(request.POST.get("drafts", "[]"))):
        return []
    with _in_turn():
        return drafts.take(variant, sent)


def _for_script(variant: Variant, refusal: drafts.Refusal) -> dict[str, str]:
    context = {"variant": variant, "refusal": refusal}
    html = render_to_string("submissions/refused_draft.html", context)
    return {"reason": refusal.reason, "stored": refusal.stored, "html": html}


def _shows_another_edition(request: HttpRequest, variant: Variant) -> bool:
    return request.POST.get("edition", variant.edition_tag) != variant.edition_tag


def _is_held_up(request: HttpRequest, variant: Variant) -> bool:
    """Saves the drafts that come with a hand-in. One that is in conflict stops it."""
    refused = filter(None, _take_drafts(request, variant))
    if _shows_another_edition(request, variant) and variant.hand_in is None:
        messages.error(request, NOT_HANDED_IN)
        return True
    if is_held_up := any(one.reason is drafts.Reason.CONFLICT for one in refused):
        messages.error(
            request,
            _("Nothing was handed in. First choose which values to keep, and then hand in again."),
        )
    return is_held_up


@never_cache
def stage(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    # What is typed in a tab that was open when the work was withdrawn is still saved.
    variant = as_student(request, pk, even_withdrawn=request.method == "POST")
    if request.method == "POST":
        with _in_turn():
            return _submit(request, variant, key)
    if variant.hand_in is not None:
        return redirect("result", pk)
    return _stage_page(request, Worksheet(variant, key), key)


def _stage_page(request: HttpRequest, worksheet: Worksheet, key: str) -> HttpResponse:
    page, chapter = worksheet.page(key), worksheet.chapter_of(key)
    if page is None or chapter is None:
        raise Http404
    context, pk = _context(worksheet), worksheet.variant.pk
    stages = [stage.key for stage in worksheet.stages]
    stated = [step for step, _line in context["task"].assumptions]
    following = stages[stages.index(key) + 1 :]
    context |= {
        "here": key,
        "page": page,
        "intro": worksheet.variant.calculation.intro_of(page.stage),
        "chapter": chapter if chapter.key else None,
        "is_open": worksheet.is_open_at(key),
        "groups": grouped_rows(worksheet, page, stated),
        "earlier": worksheet.entries_before(page),
        "diagrams": [f for f in diagrams_of(worksheet.marking) if key in f.stages],
        "next_url": reverse("stage", args=(pk, following[0]))
        if following
        else reverse("hand_in", args=(pk,)),
    }
    return render(request, "submissions/stage.html", context)


def _submit(request: HttpRequest, variant: Variant, key: str) -> HttpResponse:
    """Any button of the form saves it. The script gets back only the parts that change."""
    posted = dict(request.POST.lists())
    texts = {n.removeprefix(ENTRY): typed[-1] for n, typed in posted.items() if n.startswith(ENTRY)}
    seen = {n.removeprefix(SEEN): typed for n, typed in posted.items() if n.startswith(SEEN)}
    is_outdated = "check" in request.POST and _shows_another_edition(request, variant)
    checking = "check" in request.POST and not (is_outdated or variant.is_withdrawn)
    from_script = "HX-Request" in request.headers
    try:
        worksheet = saving.save(variant, texts, key if checking else None, stage=key, seen=seen)
    except Closed:
        if from_script:
            return HttpResponse(status=409)
        messages.error(request, _("This work is closed, so your last changes were not saved."))
        _tell_of_lost_values(request, variant, texts, seen)
        return redirect("task", variant.pk)
    if is_outdated:  # the script reloads the page, and so shows this too
        messages.warning(
            request,
            _(
                "Your instructor has changed the book, so nothing was checked and no try is "
                "spent. Look this stage over, and check again."
            ),
        )
    if from_script:
        whole = "verdicts" in request.POST or is_outdated or variant.is_withdrawn
        return HttpResponse(updates(worksheet, key, texts, checking=checking, whole=whole))
    _tell_of_lost_values(request, variant, texts, seen)
    if variant.is_withdrawn:
        raise Withdrawn
    page = worksheet.page(key)
    if page and (worksheet.conflicts or (checking and worksheet.is_stale)):
        return _stage_page(request, worksheet, key)
    if worksheet.has_fault:
        messages.error(
            request,
            _(
                "Checking failed through a fault of ours. "
                "Your entries are saved, and no try is spent."
            ),
        )
    destination = request.POST.get("go", "")
    is_own_page = destination.startswith(reverse("task", args=(variant.pk,)))
    if is_own_page and destination.isprintable():
        return redirect(destination)
    return redirect("stage", variant.pk, key) if page else redirect("task", variant.pk)


def updates(
    worksheet: Worksheet, stage: str, sent: Collection[str], *, checking: bool, whole: bool = False
) -> str:
    """The HTML that the worksheet's script swaps in after a save or a check.

    A plain save is answered without marking, unless it brings a verdict back into view.
    """
    entries = worksheet.entries
    shows_verdicts = (
        checking
        or whole
        or worksheet.is_stale
        or any(entries[k].text == entries[k].checked_text != "" for k in sent if k in entries)
    )
    page = worksheet.page(stage) if shows_verdicts else None
    current = next((progress for progress in worksheet.stages if progress.key == stage), None)
    fields = [f for f in current.fields if page or f.entry.key in sent] if current else []
    context = {
        "worksheet": worksheet,
        "variant": worksheet.variant,
        "here": stage,
        "page": page,
        "has_new_stages": worksheet.has_new_stages,
        "tallied": _tallied(worksheet, stage, whole=page is not None),
        "fields": [(field, worksheet.conflicts.get(field.entry.key)) for field in fields],
        "checking": checking and not worksheet.has_fault and not worksheet.is_stale,
        "was_not_checked": checking and worksheet.is_stale,
    }
    return render_to_string("submissions/updates.html", context)


def _tallied(worksheet: Worksheet, stage: str, *, whole: bool) -> list[Progress]:
    """The stages and chapters in the page's navigation whose counts may have changed."""
    chapter = part_of(stage)
    stages = [one for one in worksheet.stages if part_of(one.key) == chapter]
    chapters = worksheet.chapters if chapter and len(worksheet.chapters) > 1 else []
    shown: list[StageProgress | Chapter] = [*stages, *chapters]
    return [one for one in shown if whole or one.key in (stage, chapter)]


def _tell_of_lost_values(
    request: HttpRequest, variant: Variant, texts: dict[str, str], seen: dict[str, list[str]]
) -> None:
    """Tell a browser without scripts what was not saved. A conflict is shown at its field."""
    typed = [drafts.Draft(k, as_stored(text), seen.get(k, ())) for k, text in texts.items()]
    for one in filter(None, drafts.refusals(variant, typed)):
        if one.reason is not drafts.Reason.CONFLICT:
            lost = _("Not saved: “%(text)s” for %(name)s.")
            lost %= {"text": one.draft.text, "name": one.name}
            messages.error(request, f"{lost} {one.reason.label}")


@never_cache
def hand_in(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_student(request, pk)
    if request.method == "POST":
        if _is_held_up(request, variant):
            return redirect("hand_in", pk)
        try:
            handing_in.hand_in(variant, user_of(request), then=request_reports)
        except NewEdition:
            messages.error(request, NOT_HANDED_IN)
            return redirect("hand_in", pk)
        except Closed:
            if not variant.assignment.is_archived:  # which the next page says itself
                messages.error(
                    request,
                    _(
                        "The deadline has passed. "
                        "Your entries are saved, and your instructor can collect them."
                    ),
                )
            return redirect("task", pk)
    if variant.hand_in is not None:
        return redirect("result", pk)
    worksheet = Worksheet(variant)
    context = _context(worksheet) | {"here": "hand-in"}
    if variant.assignment.asks_own_drawing:
        uploaded = set(variant.uploads.values_list("key", flat=True))
        asked = [offered for chapter in worksheet.chapters for offered in chapter.drawings]
        context["missing_drawings"] = [offered for offered in asked if offered.key not in uploaded]
    return render(request, "submissions/hand_in.html", context)


@require_POST
def hand_in_chapter(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    variant = as_student(request, pk)
    if all(chapter.key != key for chapter in variant.assignment.chapters):
        raise Http404
    if _is_held_up(request, variant):
        return redirect("hand_in", pk)
    try:
        if chapters := handing_in.hand_in_chapter(variant, key, user_of(request)):
            titles = ", ".join(chapter.title for chapter in chapters)
            messages.success(request, _("Handed in: %(chapters)s.") % {"chapters": titles})
    except Closed as refusal:
        if isinstance(refusal, NewEdition):
            messages.error(request, NOT_HANDED_IN)
    return redirect("hand_in", pk)
