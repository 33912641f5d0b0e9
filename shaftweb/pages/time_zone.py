"""Asking whether deadlines keep their hour when a course's time zone is corrected."""

from collections import Counter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from shaftweb.access import user_of
from shaftweb.alphabet import alphabetical
from shaftweb.confirming import ask_first
from shaftweb.courses.models import Course
from shaftweb.grading.rezoning import Change, Rezoning, deadlines_of

# The form sends "ask", and the question "hour" or "moment". A program that sends none of them
# leaves the deadlines at their moments.
KEEP = "deadlines"


def change_time_zone(request: HttpRequest, pk: int, zone: str) -> HttpResponse | None:
    """The question, or None once the course is in that zone. Call it inside a transaction."""
    course = Course.objects.select_for_update().get(pk=pk)
    if course.time_zone == zone:
        return None
    if KEEP in request.POST and (question := _question(request, course, zone)):
        return question
    Rezoning(course, zone, request.POST.get(KEEP) == "hour").carry_out(user_of(request))
    return None


def _question(request: HttpRequest, course: Course, zone: str) -> HttpResponse | None:
    assignments = course.assignments.prefetch_related("extensions__student", "extensions__group")
    deadlines = [(one, *deadline) for one in assignments for deadline in deadlines_of(one)]
    if not deadlines:
        return None
    rezonings = [Rezoning(course, zone, keeps_hour) for keeps_hour in (True, False)]
    changes = [rezoning.changes() for rezoning in rezonings]
    facts = (
        (course.time_zone, zone, [(one.pk, due) for one, _name, due in deadlines]),
        [sorted((c.variant.pk, repr(c.before), repr(c.after)) for c in each) for each in changes],
    )
    context = {
        "course": course,
        "rezoned": Course(time_zone=zone),
        "deadlines": deadlines,
        "options": list(map(_option, rezonings, changes)),
    }
    title, back = _("Do the deadlines keep their hour?"), reverse("edit_course", args=[course.pk])
    return ask_first(
        request, title, (), "", back, facts=facts, template="courses/time_zone.html", more=context
    )


def _option(rezoning: Rezoning, changes: list[Change]) -> dict[str, Any]:
    changes.sort(key=lambda c: (c.variant.assignment_id, alphabetical(c.variant.student.name)))
    still_out = [c for c in changes if c.before.is_overdue != c.after.is_overdue]
    return {
        "keeps_hour": rezoning.keeps_hour,
        "handed_in": [c for c in changes if c.before.is_overdue == c.after.is_overdue],
        "still_out": list(
            Counter((c.variant.assignment, c.after.is_overdue) for c in still_out).items()
        ),
    }
