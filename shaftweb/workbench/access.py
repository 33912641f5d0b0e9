"""Who may use which sequence. The workbench must not solve a student's assignment for them."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.db.models import Q
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache

from calc.containment import solvers_of
from shaftweb.access import user_of
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Assignment, WorkbenchAccess

from .models import Design

View = Callable[..., HttpResponseBase]


class Closed(Exception):
    def __init__(self, assignment: Assignment) -> None:
        super().__init__(assignment)
        self.assignment = assignment


def closed_to(user: User) -> dict[str, Assignment]:
    """Each sequence that is closed, with the strictest of the assignments that close it."""
    variants = user.variants.issued().prefetch_related("hand_ins")
    own = {variant.assignment_id: variant for variant in variants}
    groups = user.enrolments.values("group")
    is_due = Q(groups__in=groups) | Q(groups=None, course__enrolments__student=user)
    assignments = (
        Assignment.objects.filter(Q(pk__in=own) | is_due)
        .exclude(workbench=WorkbenchAccess.ALWAYS)
        .exclude(course__instructors=user)
        .select_related("course")
        .distinct()
    )
    closed: dict[str, Assignment] = {}
    for assignment in assignments:
        for_good = assignment.workbench == WorkbenchAccess.NEVER
        variant = own.get(assignment.pk)
        if for_good or variant is None or variant.hand_in is None:
            names = dict.fromkeys(solvers_of(assignment.sequence), assignment)
            closed = closed | names if for_good else names | closed
    return closed


def require_open(request: HttpRequest, sequence: str) -> None:
    if assignment := closed_to(user_of(request)).get(sequence):
        raise Closed(assignment)


def own_design(request: HttpRequest, pk: int) -> Design:
    design = get_object_or_404(Design, pk=pk, owner=user_of(request))
    require_open(request, design.sequence.name)
    return design


def guarded(view: View) -> View:
    """Answers Closed with the page that explains it. A browser keeps no copy of what may close."""

    @never_cache
    @wraps(view)
    def answer(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        try:
            return view(request, **arguments)
        except Closed as closed:
            context = {"assignment": closed.assignment, "course": closed.assignment.course}
            return render(request, "workbench/closed.html", context, status=403)

    return answer
