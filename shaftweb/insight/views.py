"""The picture of a class, for its instructors."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from shaftweb.access import as_instructor
from shaftweb.alphabet import Alphabetical
from shaftweb.assignments.models import Assignment, Status, Variant, VariantQuerySet
from shaftweb.courses.models import Group
from shaftweb.gradebook.selection import chosen

from .hints import hints_of, unexplained
from .history import History, histories_of, history_of
from .keys import keys_of
from .mistakes import mistakes_of
from .whereabouts import stops_of


def _class(assignment: Assignment, group: Group | None = None) -> VariantQuerySet:
    enrolments = (group or assignment.course).enrolments.values("student")
    variants = assignment.variants.issued().filter(student__in=enrolments)
    return variants.select_related("student").order_by(Alphabetical("student__name"), "pk")


@never_cache
def picture(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    groups = list(assignment.course.groups.all())
    group = chosen(request, "group", groups)
    variants = list(_class(assignment, group).with_status().defer("data"))
    working = [v for v in variants if v.status in (Status.STARTED, Status.RETURNED)]
    histories = histories_of(variants)
    steps, slips = mistakes_of(assignment, histories)
    counts = Counter(variant.status for variant in variants)
    context = {
        "assignment": assignment,
        "course": assignment.course,
        "groups": groups,
        "group": group,
        "counts": [(status, counts[status]) for status in Status],
        "not_started": [variant for variant in variants if variant.status is Status.NEW],
        "stops": stops_of(assignment, working),
        "checked": len(histories),
        "steps": steps,
        "slips": slips,
    }
    return render(request, "insight/picture.html", context)


@never_cache
def class_hints(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    group = chosen(request, "group", list(assignment.course.groups.all()))
    return _hints(request, assignment, histories_of(_class(assignment, group).defer("data")), {})


@never_cache
def review_hint(request: HttpRequest, pk: int) -> HttpResponse:
    variant = as_instructor(request, Variant, pk)
    return _hints(request, variant.assignment, {pk: history_of(variant)}, {"reviewing": True})


def _hints(
    request: HttpRequest,
    assignment: Assignment,
    histories: Mapping[int, History],
    context: dict[str, Any],
) -> HttpResponse:
    """Fetched after its page, and again until every variant is solved, so that nothing waits."""
    context |= {"assignment": assignment, "course": assignment.course}
    if suspects := {pk: misses for pk, h in histories.items() if (misses := unexplained(h))}:
        variants = list(_class(assignment))
        keys = keys_of(assignment, variants)
        if keys.is_complete:
            context["hints"] = hints_of(assignment, variants, keys, suspects)
        else:
            context["unfinished"] = keys
    page = "hints" if "HX-Request" in request.headers else "hints_page"
    return render(request, f"insight/{page}.html", context | {"is_alone": page == "hints_page"})
