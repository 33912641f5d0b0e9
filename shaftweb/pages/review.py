"""An instructor’s review of a student’s work, and the queue of those to grade."""

from contextlib import suppress

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.grading import actions as grading
from shaftweb.grading.forms import CommentForm, GradeForm, NoteForm
from shaftweb.grading.models import Grade
from shaftweb.grading.queue import queue_of
from shaftweb.reports.jobs import request_report, request_reports
from shaftweb.submissions import handing_in
from shaftweb.submissions.figures import figure_response
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.saving import Closed
from shaftweb.submissions.worksheet import Worksheet

from .grade_history import with_step_names
from .marked_work import about, answer_key_context, marked_work_context

OVERTAKEN = gettext_lazy(
    "This work was returned or handed in anew meanwhile. Nothing is saved yet."
)


def _in_view(request: HttpRequest, variant: Variant) -> HandIn:
    """The hand-in that the posted page showed, if it still stands."""
    hand_in = HandIn.in_force(variant)
    if hand_in is None or request.POST.get("version", str(hand_in.pk)) != str(hand_in.pk):
        raise Closed
    return hand_in


@never_cache
def review(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_instructor(request, Variant, pk)
    form, hand_in = None, HandIn.in_force(variant)
    if hand_in is not None:
        grade = Grade.objects.filter(hand_in=hand_in).first()
        offered = grading.offered_points(hand_in)
        initial = {"offered": offered, "points": grade.points if grade else offered}
        form = GradeForm(request.POST or None, instance=grade, initial=initial)
    try:
        if request.method == "POST" and (response := _decide(request, variant, form)):
            return response
    except Closed:
        messages.error(request, OVERTAKEN)
    context = marked_work_context(variant, with_reference=True) | {
        "form": form,
        "queue": queue_of(variant.assignment_id, pk),
        "versions": variant.hand_ins.order_by("pk").select_related("rework", "grade"),
        "changes": with_step_names(variant.grade_changes.select_related("by")),
        "chapters": Worksheet(variant).chapters if variant.assignment.chapters else [],
        "unsaved_comment": "" if form else request.POST.get("comment", ""),
        "reviewing": True,
    }
    return render(request, "grading/review.html", context)


def _decide(request: HttpRequest, variant: Variant, form: GradeForm | None) -> HttpResponse | None:
    hand_in, user = _in_view(request, variant), user_of(request)
    assert form is not None
    if "return" in request.POST:
        if form.has_error("comment"):
            return None
        grading.return_for_rework(hand_in, user, form.cleaned_data["comment"])
        done = _("The work is returned to %(student)s.")
    elif form.is_valid():
        data = form.cleaned_data
        grading.give_grade(hand_in, user, data["points"], data["comment"], data["offered"])
        if "release" in request.POST and not hand_in.is_released:
            grading.release(hand_in, user)
        hand_in = HandIn.objects.get(pk=hand_in.pk)
        request_report(hand_in, with_reference=True)
        done = (
            _("The grade is released: %(student)s sees it, with the comments and the key.")
            if hand_in.is_released
            else _("The grade is saved. %(student)s does not see it yet.")
        )
    else:
        return None
    messages.success(request, done % {"student": variant.student})
    onward = "onward" in request.POST and queue_of(variant.assignment_id, variant.pk).next_ungraded
    return redirect("review", onward or variant.pk)


def queue(request: HttpRequest, pk: int) -> HttpResponse:
    waiting = queue_of(as_instructor(request, Assignment, pk).pk)
    first = waiting.next_ungraded or waiting.following
    return redirect("review", first) if first else redirect("assignment", pk)


@never_cache
def step(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    variant = as_instructor(request, Variant, pk)
    hand_in = HandIn.latest_of(variant)
    if hand_in is None or key not in hand_in.marking.marks:
        raise Http404
    note = hand_in.notes.filter(key=key).first()
    initial = {"verdict": note.verdict, "note": note.comment} if note else {}
    form = NoteForm(request.POST or None, initial=initial, auto_id=f"id_%s_{slugify(key)}")
    if form.is_valid():
        verdict, comment = form.cleaned_data["verdict"], form.cleaned_data["note"]
        try:
            grading.note_step(_in_view(request, variant), user_of(request), key, verdict, comment)
        except Closed:
            form.add_error(None, OVERTAKEN)
        else:
            return redirect(f"{reverse('review', args=(pk,))}#step-{slugify(key)}")
    context = {"form": form, "hand_in": hand_in, "step": hand_in.marking.marks[key].step}
    page = "step_form" if "HX-Request" in request.headers else "step"
    return render(request, f"grading/{page}.html", about(variant) | context)


@never_cache
def version(request: HttpRequest, pk: int, version: int) -> HttpResponse:
    variant = as_instructor(request, Variant, pk)
    hand_in = get_object_or_404(variant.hand_ins, pk=version)
    context = marked_work_context(variant, with_reference=True, version=hand_in)
    return render(request, "grading/version.html", context)


@require_POST
def chapter(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    variant, form = as_instructor(request, Variant, pk), CommentForm(request.POST)
    if all(chapter.key != key for chapter in variant.assignment.chapters):
        raise Http404
    act = handing_in.return_chapter if "return" in request.POST else handing_in.accept_chapter
    try:
        if form.is_valid():
            act(variant, key, user_of(request), form.cleaned_data["comment"])
    except Closed:
        messages.error(request, OVERTAKEN)
        if comment := form.cleaned_data["comment"]:
            messages.error(request, _("Comment") + f": {comment}")
    for error in form.errors.get("comment", ()):
        messages.error(request, str(error))
    return redirect("review", pk)


@require_POST
def collect(request: HttpRequest, pk: int) -> HttpResponse:
    handing_in.hand_in(as_instructor(request, Variant, pk), user_of(request), then=request_reports)
    return redirect("review", pk)


@require_POST
def release_all(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    waiting = HandIn.objects.filter(
        variant__in=assignment.variants.without_removed(),
        rework=None,
        grade__isnull=False,
        grade__released_at=None,
    )
    count = 0
    for hand_in in waiting.select_related("variant__assignment"):
        with suppress(Closed):
            grading.release(hand_in, user_of(request))
            count += 1
    message = ngettext("%(count)s grade released.", "%(count)s grades released.", count)
    messages.success(request, message % {"count": count})
    return redirect("assignment", pk)


@never_cache
def answer_key(request: HttpRequest, pk: int) -> HttpResponse:
    context = answer_key_context(as_instructor(request, Variant, pk))
    return render(
        request,
        "submissions/key.html",
        context | {"figure_route": "review_key_figure", "reviewing": True},
    )


@never_cache
def figure(request: HttpRequest, pk: int, key: str, reference: bool) -> HttpResponse:
    return figure_response(
        as_instructor(request, Variant, pk),
        key,
        reference=reference,
        task_only="task" in request.GET,
        over_key=not reference,
    )
