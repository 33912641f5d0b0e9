"""The history of an assignment's scores and grades."""

from collections.abc import Iterable

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from shaftweb.access import as_instructor
from shaftweb.assignments.models import Assignment
from shaftweb.grading.models import GradeChange
from shaftweb.submissions.models import HandIn

CHANGES_ON_A_PAGE = 200


def with_step_names(changes: Iterable[GradeChange]) -> Iterable[GradeChange]:
    """Give each change its step's name. Solving is slow, so names already found are reused."""
    names: dict[str, str] = {}
    for change in changes:
        if change.step and change.step not in names and (work := HandIn.latest_of(change.variant)):
            names[change.step] = change.step
            names |= {key: mark.step.full_name for key, mark in work.marking.marks.items()}
        change.step_name = names.get(change.step, "")
    return changes


def changes(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    trail = GradeChange.objects.filter(variant__assignment=assignment)
    pages = Paginator(
        trail.select_related("by", "variant__student").prefetch_related(
            "edition_before", "edition_after"
        ),
        CHANGES_ON_A_PAGE,
    )
    page = pages.get_page(request.GET.get("page"))
    with_step_names(page)
    context = {"assignment": assignment, "course": assignment.course, "changes": page}
    return render(request, "grading/changes.html", context)
