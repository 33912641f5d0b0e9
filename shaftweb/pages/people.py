"""A student’s place in a course, and the list of its instructors."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from shaftweb.access import as_instructor, user_of
from shaftweb.accounts.models import User
from shaftweb.alphabet import Alphabetical
from shaftweb.courses.models import Course, Enrolment, Group
from shaftweb.courses.people_forms import ColleagueForm, EnrolmentForm
from shaftweb.courses.slips import in_care_of
from shaftweb.grading.actions import follow_course
from shaftweb.history.models import record


def student(request: HttpRequest, pk: int) -> HttpResponse:
    enrolment = as_instructor(request, Enrolment, pk)
    is_in_care = in_care_of(user_of(request)).filter(pk=enrolment.student_id).exists()
    name, group = enrolment.student.name, enrolment.group
    form = EnrolmentForm(enrolment, request.POST or None, may_rename=is_in_care)
    if form.is_valid():
        with transaction.atomic():
            _record_changes(form.save(), form, name, group, user_of(request))
        follow_course(enrolment.course, user_of(request))
        return redirect("group", enrolment.group_id)
    context = {"course": enrolment.course, "enrolment": enrolment, "is_in_care": is_in_care}
    return render(request, "courses/student.html", context | {"form": form})


def _record_changes(
    enrolment: Enrolment, form: EnrolmentForm, name: str, group: Group, by: User
) -> None:
    course, changed = enrolment.course, set(form.changed_data)
    if "name" in changed:
        event = gettext_noop("Corrected the name %(old)s to %(new)s.")
        record(course, by, event, old=name, new=form.cleaned_data["name"])
    if "group" in changed:
        event = gettext_noop("Moved %(name)s from group %(old)s to %(new)s.")
        record(course, by, event, name=name, old=group, new=enrolment.group)
    if changed - {"name", "group"}:
        event = gettext_noop("Changed the list number, ID or e-mail of %(name)s.")
        record(course, by, event, name=name)


def instructors(request: HttpRequest, pk: int) -> HttpResponse:
    course = as_instructor(request, Course, pk)
    form = ColleagueForm(course, user_of(request), request.POST or None)
    if form.is_valid():
        with transaction.atomic():
            course.instructors.add(colleague := form.cleaned_data["username"])
            event = gettext_noop("Added %(name)s to the instructors.")
            record(course, user_of(request), event, name=colleague)
        return redirect("instructors", pk)
    context = {
        "course": course,
        "form": form,
        "instructors": course.instructors.order_by(Alphabetical("name")),
    }
    return render(request, "courses/instructors.html", context)


@require_POST
@transaction.atomic
def remove_instructor(request: HttpRequest, pk: int, instructor: int) -> HttpResponse:
    # The lock keeps two instructors from removing each other at once.
    course = Course.objects.select_for_update().get(pk=as_instructor(request, Course, pk).pk)
    leaving = get_object_or_404(course.instructors, pk=instructor)
    if course.instructors.count() == 1:
        messages.error(request, _("A course needs at least one instructor."))
        return redirect("instructors", pk)
    course.instructors.remove(leaving)
    event = gettext_noop("Removed %(name)s from the instructors.")
    record(course, user_of(request), event, name=leaving)
    # A preview shows its answers, so one who no longer teaches the course must not keep it.
    leaving.variants.filter(assignment__course=course, is_preview=True).delete()
    return redirect("home") if leaving == request.user else redirect("instructors", pk)
