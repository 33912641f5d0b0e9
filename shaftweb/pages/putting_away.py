"""Withdrawing, archiving and deleting an assignment, and the ways back from the first two."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.models import Assignment
from shaftweb.assignments.stakes import Stakes
from shaftweb.confirming import ask_first
from shaftweb.history.models import record


def _set(request: HttpRequest, assignment: Assignment, done: str, **state: bool) -> HttpResponse:
    """A second press, or a colleague's, changes nothing and is not recorded."""
    with transaction.atomic():
        if Assignment.objects.filter(pk=assignment.pk).exclude(**state).update(**state):
            record(assignment.course, user_of(request), done, title=assignment)
    return redirect("assignment", assignment.pk)


def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    lines = [
        _("Students no longer see it or its grades, and those who join get no variant."),
        Stakes.of(assignment.variants.issued().without_removed()).students,
        _("All work and grades are kept, and you can put it back. Its deadline does not move."),
        _("The gradebook and the exports leave it out, unless you choose it there."),
    ]
    title, back = _("Withdraw “%(title)s”?") % {"title": assignment}, _page_of(assignment)
    if question := ask_first(request, title, lines, _("Withdraw the assignment"), back):
        return question
    return _set(request, assignment, gettext_noop("Withdrew “%(title)s”."), is_withdrawn=True)


@require_POST
def put_back(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    if assignment.is_overdue:
        messages.warning(request, _("Its deadline has already passed."))
    return _set(request, assignment, gettext_noop("Put “%(title)s” back."), is_withdrawn=False)


def archive(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    held = assignment.variants.issued().without_removed().with_status()
    still_out = sum(v.hand_in is None for v in held if not v.is_left_out)
    lines = [
        _("Students can no longer change or hand in their work, and nobody gets a variant."),
        _("Not handed in yet: %(count)s.") % {"count": still_out},
        _("Work and grades are kept, and stay in the gradebook. You can restore it."),
        _("It no longer keeps the workbench closed, so students can see its answers there."),
    ]
    title, back = _("Archive “%(title)s”?") % {"title": assignment}, _page_of(assignment)
    if question := ask_first(request, title, lines, _("Archive the assignment"), back):
        return question
    return _set(request, assignment, gettext_noop("Archived “%(title)s”."), is_archived=True)


@require_POST
def restore(request: HttpRequest, pk: int) -> HttpResponse:
    done = gettext_noop("Restored “%(title)s” from the archive.")
    return _set(request, as_instructor(request, Assignment, pk), done, is_archived=False)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    with transaction.atomic():
        assignment = as_instructor(request, Assignment, pk)
        if request.method == "POST":  # nothing is issued, typed or graded after it is counted
            list(Assignment.objects.filter(pk=pk).select_for_update())
            list(assignment.variants.select_for_update().values_list("pk"))
        stakes = Stakes.of(assignment.variants.issued())
        # A program that posts here is asked only if students have it.
        is_asked = request.method != "POST" or stakes.variants
        if is_asked and (question := _ask_to_delete(request, assignment, stakes)):
            return question
        done = gettext_noop(
            "Deleted “%(title)s”. Variants: %(variants)s; hand-ins: %(hand_ins)s; "
            "grades: %(grades)s."
        )
        record(assignment.course, user_of(request), done, title=assignment, **vars(stakes))
        assignment.delete()
    messages.success(request, _("“%(title)s” is deleted.") % {"title": assignment})
    return redirect("course", assignment.course_id)


def _ask_to_delete(
    request: HttpRequest, assignment: Assignment, stakes: Stakes
) -> HttpResponse | None:
    lines = [_("It is deleted for good, with its settings, its table and its extensions.")]
    if stakes.variants:
        lines += [
            _("So are the students’ variants, all their work and the history of its grades."),
            stakes.students,
            *stakes.work,
            _("To keep them, withdraw or archive the assignment instead."),
        ]
    title, back = _("Delete “%(title)s”?") % {"title": assignment}, _page_of(assignment)
    button = _("Delete the assignment")
    return ask_first(request, title, lines, button, back, facts=stakes, is_grave=True)


def _page_of(assignment: Assignment) -> str:
    return reverse("assignment", args=[assignment.pk])
