"""Setting up an assignment, issuing it, and its list of students."""

from collections import Counter

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from calc.registry import SEQUENCES
from calc.sheet import CaseError
from shaftweb import issuing
from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.forms import AssignmentForm
from shaftweb.assignments.models import Assignment, Status
from shaftweb.assignments.ready_made import draft, ready_made
from shaftweb.books.models import edition_of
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
    form.save()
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
    counts = Counter(variant.status for _enrolment, variant in rows if variant)
    context = {
        "assignment": assignment,
        "course": assignment.course,
        "edition": assignment.edition,
        "newest": edition_of(assignment.newest_edition_id),
        "rows": rows,
        "waiting": len(waiting),
        "counts": [(status, counts[status]) for status in Status],
        "is_issued": bool(variants),
        "unreleased": counts[Status.GRADED],
        "released": counts[Status.RELEASED],
        "to_grade": counts[Status.HANDED_IN],
        "with_chapters_in": awaiting_acceptance(assignment),
    }
    return render(request, "assignments/overview.html", context)


@require_POST
def issue(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    try:
        count = issuing.issue(assignment)
    except CaseError as error:
        messages.error(request, str(error.message))
    else:
        message = ngettext("%(count)s variant issued.", "%(count)s variants issued.", count)
        messages.success(request, message % {"count": count})
    return redirect("assignment", pk)


@require_POST
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    try:
        return redirect("task", issuing.new_preview(assignment, user_of(request)).pk)
    except CaseError as error:
        messages.error(request, str(error.message))
        return redirect("assignment", pk)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    if assignment.is_issued:
        messages.error(request, _("An assignment that has been issued cannot be deleted."))
        return redirect("assignment", pk)
    assignment.delete()
    return redirect("course", assignment.course_id)
