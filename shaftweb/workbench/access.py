"""Who may use which sequence. The workbench must not solve a student's assignment for them."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.db.models import Exists, OuterRef, Prefetch, Q
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache

from calc.overlap import gives_away
from calc.registry import SEQUENCES
from shaftweb.access import user_of
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Assignment, Variant, WorkbenchAccess
from shaftweb.submissions.models import HandIn

from .models import Design

View = Callable[..., HttpResponseBase]
# From the strictest.
_CLOSING = (WorkbenchAccess.NEVER, WorkbenchAccess.AFTER_RELEASE, WorkbenchAccess.AFTER_HAND_IN)


class Closed(Exception):
    def __init__(self, assignment: Assignment) -> None:
        super().__init__(assignment)
        self.assignment = assignment


def binding(user: User) -> list[Assignment]:
    """The assignments that keep something closed to them, the strictest first.

    Each has `is_own`, which is false for one that is set to other groups of their course.
    """
    hand_ins = HandIn.objects.select_related("grade", "rework").defer(
        "case", "answers", "questions"
    )
    variants = user.variants.issued().prefetch_related(Prefetch("hand_ins", hand_ins))
    own = {variant.assignment_id: variant for variant in variants}
    groups = Assignment.groups.through.objects.filter(assignment=OuterRef("pk"))
    issued = Variant.objects.issued().filter(assignment=OuterRef("pk"))
    assignments = (
        Assignment.objects.filter(
            Q(pk__in=own) | Q(course__in=user.enrolments.values("course")), workbench__in=_CLOSING
        )
        .exclude(course__instructors=user)
        .exclude(is_archived=True)  # a withdrawn one may be put back, so it still binds
        .annotate(
            is_own=Exists(issued.filter(student=user))
            | ~Exists(groups)
            | Exists(groups.filter(group__in=user.enrolments.values("group"))),
            awaits_release=Exists(issued)
            & ~Exists(issued.filter(hand_ins__grade__released_at__isnull=False)),
        )
        .select_related("course")
    )
    for one in assignments:
        if one.pk in own and own[one.pk].is_left_out:
            one.is_own = False
    found: list[Assignment] = [
        one
        for one in assignments
        if (
            _binds(one, own.get(one.pk))
            if one.is_own
            # A second account in another group must not see what no classmate may see yet.
            else one.awaits_release and one.workbench != WorkbenchAccess.AFTER_HAND_IN
        )
    ]
    return sorted(found, key=lambda one: _CLOSING.index(WorkbenchAccess(one.workbench)))


def _binds(assignment: Assignment, variant: Variant | None) -> bool:
    """Work that is returned for rework is neither handed in nor released."""
    if variant is None or assignment.workbench == WorkbenchAccess.NEVER:
        return True
    if assignment.workbench == WorkbenchAccess.AFTER_RELEASE:
        return not variant.key_is_open
    return variant.hand_in is None


def _closing(assignments: Iterable[Assignment], sequence: str) -> Assignment | None:
    def closes(one: Assignment) -> bool:
        return sequence == one.sequence or gives_away(
            sequence, one.sequence, one.questions, one.book
        )

    return next(filter(closes, assignments), None)


def closed_to(user: User) -> dict[str, Assignment]:
    """Each sequence that is closed, with the strictest of the assignments that close it."""
    assignments = binding(user)
    return {name: one for name in SEQUENCES if (one := _closing(assignments, name))}


def is_open_to(user: User, sequence: str) -> bool:
    """Every page of a worksheet asks, and its own assignment mostly settles it at no cost."""
    assignments = sorted(binding(user), key=lambda one: one.sequence != sequence)
    return _closing(assignments, sequence) is None


def require_open(request: HttpRequest, sequence: str) -> None:
    if assignment := _closing(binding(user_of(request)), sequence):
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
            page = render(request, "workbench/closed.html", context, status=403)
            page["X-Workbench"] = "closed"  # a script must tell it from an expired form
            return page

    return answer
