"""Setting up an assignment, and its list of students."""

from collections import Counter

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calc.registry import SEQUENCES
from calc.sheet import CaseError
from shaftweb import issuing
from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.audience import Regrouping
from shaftweb.assignments.forms import AssignmentForm
from shaftweb.assignments.models import Assignment, Status
from shaftweb.assignments.ready_made import draft, ready_made
from shaftweb.books.models import edition_of
from shaftweb.confirming import ask_first
from shaftweb.courses.models import Course
from shaftweb.grading.actions import follow_terms
from shaftweb.submissions.progress import awaiting_acceptance
from shaftweb.submissions.worksheet import Worksheet


def choose(request: HttpRequest, pk: int) -> HttpResponse:
    context = {
        "course": as_instructor(request, Course, pk),
        "ready_made": ready_made().values(),
        "sequences": SEQUENCES.values(),
    }
    return render(request, "assignments/choose.html", context)


def new(request: HttpRequest, pk: int, source: str) -> HttpResponse:
    assignment = draft(as_instructor(request, Course, pk), source)
    if assignment is None:
        raise Http404
    return _form(request, assignment)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _form(request, as_instructor(request, Assignment, pk))


def _form(request: HttpRequest, assignment: Assignment) -> HttpResponse:
    marked_by = assignment.rules, assignment.questions
    with timezone.override(assignment.course.time_zone):
        form = AssignmentForm(request.POST or None, instance=assignment)
        if not form.is_valid():
            context = {"form": form, "assignment": assignment, "course": assignment.course}
            return render(request, "assignments/form.html", context)
    regrouping = Regrouping(assignment, form.cleaned_data["groups"])
    # The page asks for this question. A program that posts the form is not asked.
    if "asks" in request.POST and (consequences := regrouping.consequences):
        title, facts = _("Change who has this assignment?"), regrouping.facts
        if question := ask_first(
            request, title, consequences, _("Save"), request.path, facts=facts
        ):
            return question
    with transaction.atomic():
        form.save()
        regrouping.carry_out(user_of(request))
    if marked_by != (assignment.rules, assignment.questions):
        for variant in assignment.variants.with_status():
            if variant.hand_in is None:
                Worksheet(variant).store_summary()
    follow_terms(assignment, user_of(request))
    return redirect("assignment-pins" if "pins" in request.POST else "assignment", assignment.pk)


def overview(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    variants = {v.student_id: v for v in assignment.variants.issued().with_status()}
    waiting = {enrolment.student_id for enrolment in issuing.waiting_enrolments(assignment)}
    rows = [
        (enrolment, variants.get(enrolment.student_id))
        for enrolment in assignment.course.enrolments.select_related("student", "group")
        if enrolment.student_id in variants or enrolment.student_id in waiting
    ]
    states = Counter(variant.status for _enrolment, variant in rows if variant)
    counts = Counter(
        variant.status for _enrolment, variant in rows if variant and not variant.is_left_out
    )
    context = {
        "assignment": assignment,
        "course": assignment.course,
        "edition": assignment.edition,
        "newest": edition_of(assignment.newest_edition_id),
        "rows": rows,
        "waiting": len(waiting),
        "counts": [(status, counts[status]) for status in Status],
        "is_issued": bool(variants),
        "unreleased": states[Status.GRADED],
        "released": states[Status.RELEASED],
        "to_grade": states[Status.HANDED_IN],
        "with_chapters_in": awaiting_acceptance(assignment),
    }
    return render(request, "assignments/overview.html", context)


@require_POST
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    try:
        return redirect("task", issuing.new_preview(assignment, user_of(request)).pk)
    except CaseError as error:
        messages.error(request, str(error.message))
        return redirect("assignment", pk)
