"""Giving a student or a group more time or more tries."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from shaftweb.access import as_instructor, user_of
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Assignment, Extension
from shaftweb.assignments.terms import Terms
from shaftweb.fields import MomentField
from shaftweb.grading.actions import follow_terms
from shaftweb.history.models import record

from .grading_questions import before_withdrawing


class ExtensionForm(forms.Form):
    """Use it with the course's time zone active."""

    holder = forms.ChoiceField(label=_("For whom"))
    chapter = forms.ChoiceField(label=_("Chapter"), required=False)
    days = forms.IntegerField(
        label=_("More days"),
        required=False,
        min_value=1,
        max_value=366,
        help_text=_("The hour of the deadline stays the same."),
    )
    until = MomentField(label=_("Or a new deadline"), required=False)
    tries = forms.IntegerField(
        label=_("More tries for each field"), required=False, min_value=1, max_value=100
    )
    reason = forms.CharField(label=_("Reason"), max_length=500)

    def __init__(self, assignment: Assignment, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.assignment = assignment
        fields: dict[str, Any] = self.fields
        course = assignment.course
        students = course.enrolments.select_related("student", "group")
        fields["holder"].choices = [
            ("", "—"),
            (_("Groups"), [(f"group-{group.pk}", group.name) for group in course.groups.all()]),
            (_("Students"), [(f"student-{e.student_id}", str(e)) for e in students]),
        ]
        chapters = [(part.key, str(part.title)) for part in assignment.chapters]
        fields["chapter"].choices = [("", _("The whole work")), *chapters]
        fields["until"].help_text = _("Time zone: %(zone)s.") % {"zone": course.time_zone}
        if not chapters:
            del fields["chapter"]

    def clean(self) -> dict[str, Any]:
        data, assignment = self.cleaned_data, self.assignment
        if self.errors:
            return data
        chapters = [data["chapter"]] if data.get("chapter") else ["", *assignment.chapter_deadlines]
        earliest = min(filter(None, map(Terms(assignment).deadline, chapters)), default=None)
        if not (data["days"] or data["until"] or data["tries"]):
            raise forms.ValidationError(_("Give more days, a new deadline or more tries."))
        if data["days"] and data["until"]:
            self.add_error("until", _("Give either more days or a new deadline."))
        elif (data["days"] or data["until"]) and earliest is None:
            self.add_error(
                "days" if data["days"] else "until", _("There is no deadline to extend.")
            )
        elif data["until"] and data["until"] <= earliest:
            self.add_error("until", _("This is not after the deadline."))
        if data["tries"] and assignment.tries is None:
            self.add_error("tries", _("Tries are not limited in this assignment."))
        return data

    def save(self, by: User) -> Extension:
        data = self.cleaned_data
        kind, _dash, pk = data["holder"].partition("-")
        return self.assignment.extensions.create(
            chapter=data.get("chapter", ""),
            days=data["days"] or 0,
            until=data["until"],
            tries=data["tries"] or 0,
            reason=data["reason"],
            by=by,
            **{f"{kind}_id": int(pk)},
        )


def extensions(request: HttpRequest, pk: int) -> HttpResponse:
    assignment, user = as_instructor(request, Assignment, pk), user_of(request)
    with timezone.override(assignment.course.time_zone):
        initial = {"holder": request.GET.get("holder")}
        form = ExtensionForm(assignment, request.POST or None, initial=initial)
        if form.is_valid():
            with transaction.atomic():
                extension = form.save(user)
                follow_terms(assignment, user, extension.reason)
                event = gettext_noop("An extension for “%(title)s” was granted to %(holder)s.")
                _record(extension, user, event)
            messages.success(request, _("The extension is granted."))
            return redirect("extensions", pk)
        titles = {part.key: part.title for part in assignment.calculation.parts}
        granted = assignment.extensions.select_related("student", "group", "by").order_by("-pk")
        context = {
            "assignment": assignment,
            "course": assignment.course,
            "form": form,
            "granted": [(extension, titles.get(extension.chapter)) for extension in granted],
        }
        return render(request, "grading/extensions.html", context)


@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    extension = as_instructor(request, Extension, pk)
    user = user_of(request)
    with transaction.atomic():
        standing = Extension.objects.filter(pk=pk, withdrawn_at=None)
        if standing.select_for_update().first():
            if question := before_withdrawing(request, extension):
                return question
            standing.update(withdrawn_at=timezone.now())
            # Read anew, since the question has fetched the extensions as they were.
            follow_terms(Assignment.objects.get(pk=extension.assignment_id), user)
            event = gettext_noop("The extension of %(holder)s for “%(title)s” was withdrawn.")
            _record(extension, user, event)
            messages.success(request, _("The extension is withdrawn."))
    return redirect("extensions", extension.assignment_id)


def _record(extension: Extension, by: User, event: str) -> None:
    assignment, holder = extension.assignment, extension.group or extension.student
    record(assignment.course, by, event, title=assignment, holder=holder)
