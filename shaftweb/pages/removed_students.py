"""Taking a student out of a course, the list of those taken out, and restoring one."""

from django.contrib import messages
from django.db import transaction
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.models import Variant
from shaftweb.courses import removing
from shaftweb.courses.models import Course, Enrolment
from shaftweb.grading.actions import follow_course
from shaftweb.history.models import record


@require_POST
@transaction.atomic
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    enrolment = as_instructor(request, Enrolment, pk)
    removing.remove(enrolment)
    event = gettext_noop("Removed %(name)s from group %(group)s.")
    record(enrolment.course, user_of(request), event, name=enrolment.student, group=enrolment.group)
    message = _(
        "%(name)s is out of the course. Their work is kept: see “Removed students”. "
        "Change the join code if they must not come back by it."
    )
    messages.success(request, message % {"name": enrolment.student.name})
    return redirect("group", enrolment.group_id)


def removed(request: HttpRequest, pk: int) -> HttpResponse:
    course = as_instructor(request, Course, pk)
    begun = Variant.objects.issued().filter(assignment__course=course, worked_at__isnull=False)
    counts = dict(begun.values_list("student").annotate(Count("pk")))
    rows = [(one, counts.get(one.student_id, 0)) for one in removing.removed_from(course)]
    context = {"course": course, "rows": rows, "groups": course.groups.all()}
    return render(request, "courses/removed.html", context)


@require_POST
def restore(request: HttpRequest, pk: int) -> HttpResponse:
    course, posted = as_instructor(request, Course, pk), request.POST
    with transaction.atomic():
        course.lock()
        removals = {str(one.student_id): one for one in removing.removed_from(course)}
        if (removal := removals.get(posted.get("student", ""))) is None:
            messages.info(request, _("This student is no longer among the removed."))
            return redirect("removed_students", pk)
        groups = {str(one.pk): one for one in course.groups.all()}
        if (group := groups.get(posted.get("group", str(removal.group_id)))) is None:
            messages.error(request, _("Choose the group that the student returns to."))
            return redirect("removed_students", pk)
        enrolment = removing.enrol(removal.student, group)
        event = gettext_noop("Restored %(name)s to group %(group)s.")
        record(course, user_of(request), event, name=removal.student, group=group)
    follow_course(course, user_of(request))
    message = _("%(name)s is back with all their work, as number %(number)s in the list.")
    number = course.list_numbers()[enrolment.pk]
    messages.success(request, message % {"name": removal.student, "number": number})
    return redirect("group", group.pk)
