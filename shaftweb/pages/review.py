"""An instructor’s review of a student’s work, and the queue of those to grade."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop, ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from calc.marking import Verdict
from shaftweb.access import as_instructor, user_of
from shaftweb.accounts import unsent
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.grading import actions as grading
from shaftweb.grading.forms import CommentForm, GradeForm, NoteForm
from shaftweb.grading.models import Grade
from shaftweb.grading.queue import queue_of
from shaftweb.history.models import record
from shaftweb.reports.jobs import request_report, request_reports
from shaftweb.submissions import handing_in
from shaftweb.submissions.figures import figure_response
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.saving import Closed
from shaftweb.submissions.worksheet import Worksheet

from . import grading_questions as questions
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


def _saved(request: HttpRequest, message: str) -> None:
    """The tag tells the next page which form's draft the browser may forget."""
    messages.success(request, message, extra_tags=request.path)


def _having_seen(request: HttpRequest, stamp: str) -> QueryDict:
    """What was posted, for a page that shows the newer text too. Sent again, it replaces that."""
    posted = request.POST.copy()
    posted["seen"] = stamp
    return posted


@never_cache
@unsent.keeps("points", "comment", "offered", "seen")
def review(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_instructor(request, Variant, pk)
    posted = request.POST or unsent.take(request)
    form, newer = _grade_form(variant, posted), None
    if posted and request.method != "POST":
        messages.error(
            request, _("Your sign-in had ended. What you typed is here, but is not saved yet.")
        )
    try:
        if request.method == "POST" and (response := _decide(request, variant, form)):
            return response
    except (Closed, grading.Overtaken) as problem:
        if isinstance(problem, Closed):
            messages.error(request, OVERTAKEN)
        newer = Grade.objects.filter(hand_in__variant=variant, hand_in__rework=None).first()
        form = _grade_form(variant, _having_seen(request, grading.grade_stamp(newer)))
    context = marked_work_context(variant, with_reference=True) | {
        "form": form,
        "newer": newer,
        "queue": queue_of(variant.assignment_id, pk),
        "versions": variant.hand_ins.order_by("pk").select_related("rework", "grade"),
        "changes": with_step_names(variant.grade_changes.select_related("by")),
        "chapters": Worksheet(variant).chapters if variant.assignment.chapters else [],
        "unsaved_comment": posted.get("comment", "") if posted and not form else "",
        "reviewing": True,
    }
    return render(request, "grading/review.html", context)


def _grade_form(variant: Variant, posted: QueryDict | None) -> GradeForm | None:
    if (hand_in := HandIn.in_force(variant)) is None:
        return None
    grade = Grade.objects.filter(hand_in=hand_in).first()
    offered = grading.offered_points(hand_in)
    points = grade.points if grade else offered
    initial = {"offered": offered, "points": points, "seen": grading.grade_stamp(grade)}
    return GradeForm(posted, instance=grade, initial=initial)


def _decide(request: HttpRequest, variant: Variant, form: GradeForm | None) -> HttpResponse | None:
    hand_in, user = _in_view(request, variant), user_of(request)
    assert form is not None
    seen = request.POST.get("seen", "")
    grading.require_seen(hand_in, seen, user, request.POST.get("comment", "").strip())
    if "return" in request.POST:
        if form.has_error("comment"):
            return None
        if question := questions.before_returning(request, hand_in):
            return question
        with transaction.atomic():
            grading.return_for_rework(hand_in, user, form.cleaned_data["comment"], seen)
            _record(request, variant, gettext_noop("“%(title)s” was returned to %(student)s."))
        done = _("The work is returned to %(student)s.")
    elif form.is_valid():
        data = form.cleaned_data
        with transaction.atomic():
            grading.give_grade(
                hand_in, user, data["points"], data["comment"], data["offered"], seen
            )
            is_releasable = not (hand_in.is_released or variant.is_of_removed_student)
            if "release" in request.POST and is_releasable:
                grading.release(hand_in, user)
                event = gettext_noop("The grade of %(student)s for “%(title)s” was released.")
                _record(request, variant, event)
        hand_in = HandIn.objects.get(pk=hand_in.pk)
        request_report(hand_in, with_reference=True)
        done = (
            _("The grade is released: %(student)s sees it, with the comments and the key.")
            if hand_in.is_released
            else _("The grade is saved. %(student)s does not see it yet.")
        )
    else:
        return None
    _saved(request, done % {"student": variant.student})
    onward = "onward" in request.POST and queue_of(variant.assignment_id, variant.pk).next_ungraded
    return redirect("review", onward or variant.pk)


def _record(request: HttpRequest, variant: Variant, event: str, **parts: object) -> None:
    title = variant.assignment
    record(title.course, user_of(request), event, title=title, student=variant.student, **parts)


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
    initial["seen"] = grading.note_stamp(note)
    auto_id, newer = f"id_%s_{slugify(key)}", None
    form = NoteForm(request.POST or None, initial=initial, auto_id=auto_id)
    if form.is_valid():
        typed = (form.cleaned_data[name] for name in ("verdict", "note", "seen"))
        try:
            grading.note_step(_in_view(request, variant), user_of(request), key, *typed)
        except Closed:
            form.add_error(None, OVERTAKEN)
        except grading.Overtaken:
            newer = hand_in.notes.filter(key=key).first()
            form = NoteForm(_having_seen(request, grading.note_stamp(newer)), auto_id=auto_id)
        else:
            return redirect(f"{reverse('review', args=(pk,))}#step-{slugify(key)}")
    context = {
        "form": form,
        "hand_in": hand_in,
        "step": hand_in.marking.marks[key].step,
        "newer": newer,
        "newer_verdict": Verdict(newer.verdict).label if newer and newer.verdict else "",
    }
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
    is_return = "return" in request.POST
    events = str(variant.chapter_events.filter(chapter=key).count())
    try:
        if form.is_valid():
            if request.POST.get("events", events) != events:
                raise grading.Overtaken
            ask = questions.before_returning_chapter if is_return else questions.before_accepting
            if variant.hand_in is None and (question := ask(request, variant, key)):
                return question
            _decide_chapter(request, variant, key, form.cleaned_data["comment"])
    except (Closed, grading.Overtaken):
        overtaken = _(
            "This chapter was handed in, accepted or returned meanwhile. Nothing is saved yet."
        )
        messages.error(request, overtaken)
        if comment := form.cleaned_data["comment"]:
            messages.error(request, _("Comment") + f": {comment}")
    for error in form.errors.get("comment", ()):
        messages.error(request, str(error))
    return redirect("review", pk)


def _decide_chapter(request: HttpRequest, variant: Variant, key: str, comment: str) -> None:
    name = next(part.title for part in variant.assignment.chapters if part.key == key)
    if "return" in request.POST:
        event = gettext_noop("“%(chapter)s” of “%(title)s” was returned to %(student)s.")
        with transaction.atomic():
            if not handing_in.return_chapter(variant, key, user_of(request), comment):
                raise Closed
            _record(request, variant, event, chapter=name)
    else:
        event = gettext_noop("“%(chapter)s” of “%(title)s” was accepted from %(student)s.")
        then = partial(_record, request, variant, event, chapter=name)
        handing_in.accept_chapter(variant, key, user_of(request), comment, then)
    names = {"chapter": name, "title": variant.assignment, "student": variant.student}
    _saved(request, _(event) % names)


@require_POST
def collect(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_instructor(request, Variant, pk)
    if variant.hand_in is None and (question := questions.before_collecting(request, variant)):
        return question
    known = set(variant.hand_ins.values_list("pk", flat=True))

    def then(hand_in: HandIn) -> None:
        request_reports(hand_in)
        if hand_in.pk not in known and hand_in.by == request.user:
            _record(request, variant, gettext_noop("“%(title)s” was collected from %(student)s."))

    handing_in.hand_in(variant, user_of(request), then=then)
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
    hand_ins = list(waiting.select_related("variant__assignment", "grade").order_by("pk"))
    if hand_ins and (question := questions.before_releasing(request, assignment, hand_ins)):
        return question
    event = gettext_noop("Grades for “%(title)s” were released: %(count)s.")
    count = _for_each(request, assignment, hand_ins, grading.release, event)
    message = ngettext("%(count)s grade released.", "%(count)s grades released.", count)
    messages.success(request, message % {"count": count})
    return redirect("assignment", pk)


def _for_each(
    request: HttpRequest,
    assignment: Assignment,
    hand_ins: list[HandIn],
    act: Callable[[HandIn, User], None],
    event: str,
) -> int:
    """Skips work that has been returned meanwhile, and counts the rest."""
    count = 0
    for hand_in in hand_ins:
        with suppress(Closed):
            act(hand_in, user_of(request))
            count += 1
    if count:
        record(assignment.course, user_of(request), event, title=assignment, count=count)
    return count


@never_cache
def withhold(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_instructor(request, Variant, pk)
    hand_in = HandIn.in_force(variant)
    if hand_in is not None and hand_in.is_released:
        back = reverse("review", args=[pk])
        if question := questions.before_withholding(request, variant.assignment, [hand_in], back):
            return question
        event = gettext_noop(
            "The release of the grade of %(student)s for “%(title)s” was taken back."
        )
        with suppress(Closed), transaction.atomic():
            grading.withhold(hand_in, user_of(request))
            _record(request, variant, event)
            messages.success(request, _("Releases taken back: %(count)s.") % {"count": 1})
    return redirect("review", pk)


@never_cache
def withhold_all(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    released = HandIn.objects.filter(
        variant__assignment=assignment, rework=None, grade__released_at__isnull=False
    )
    related = released.select_related("variant__assignment", "variant__student")
    hand_ins, back = list(related.order_by("pk")), reverse("assignment", args=[pk])
    if hand_ins:
        if question := questions.before_withholding(request, assignment, hand_ins, back):
            return question
        event = gettext_noop("Releases of grades for “%(title)s” were taken back: %(count)s.")
        count = _for_each(request, assignment, hand_ins, grading.withhold, event)
        messages.success(request, _("Releases taken back: %(count)s.") % {"count": count})
    return redirect(back)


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
