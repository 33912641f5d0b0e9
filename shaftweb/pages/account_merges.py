"""Merging two accounts: the other account, then what stays, then the consequences."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import formats
from django.utils.translation import gettext as _

from calc.sheet.numbers import format_exact
from shaftweb.access import as_instructor, user_of
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Extension, Variant
from shaftweb.confirming import ask_first
from shaftweb.courses.models import Enrolment
from shaftweb.courses.namesakes import is_namesake
from shaftweb.courses.removing import everyone_in
from shaftweb.merging import Merger, courses_of, doubled, grade_of, has_work, lock, obstacle


class MergeForm(forms.Form):
    def __init__(self, accounts: tuple[User, User], by: User, data: Any) -> None:
        super().__init__(data)
        self.accounts, self.by = accounts, by
        likelier = max(accounts, key=lambda one: one.has_usable_password())
        self.fields["kept"] = forms.TypedChoiceField(
            label=_("The account that stays"),
            help_text=_(
                "It keeps its name and its password. Choose the one that the student uses."
            ),
            choices=[(one.pk, _account_in_words(one)) for one in accounts],
            coerce=int,
            initial=likelier.pk,
            widget=forms.RadioSelect,
        )
        for pair in doubled(*accounts):
            if all(map(has_work, pair)):
                label = _("Both have work on “%(title)s”. Which stays?")
                self.fields[f"work_{pair[0].assignment_id}"] = forms.TypedChoiceField(
                    label=label % {"title": pair[0].assignment},
                    choices=[(variant.pk, _work_in_words(variant)) for variant in pair],
                    coerce=int,
                    widget=forms.RadioSelect,
                )

    def clean_kept(self) -> User:
        kept, self.gone = sorted(self.accounts, key=lambda one: one.pk != self.cleaned_data["kept"])
        if problem := obstacle(kept, self.gone, self.by):
            raise forms.ValidationError(problem)
        return kept

    def merger(self) -> Merger:
        chosen = [pk for name, pk in self.cleaned_data.items() if name != "kept"]
        return Merger(self.cleaned_data["kept"], self.gone, chosen)


def _account_in_words(account: User) -> str:
    state = _("Has a password") if account.has_usable_password() else _("No password yet")
    return f"{account} ({account.username}). {state}"


def _work_in_words(variant: Variant) -> str:
    facts = [
        variant.student.username,
        _("Variant %(number)s") % {"number": variant.number},
        str(variant.status.label),
        _("Entries: %(count)s") % {"count": variant.entries.exclude(text="").count()},
    ]
    if (grade := grade_of(variant)) is not None:
        facts.append(f"{_('Grade')}: {format_exact(grade)}")
    if uploads := variant.uploads.count():
        facts.append(_("Uploaded drawings: %(count)s") % {"count": uploads})
    if variant.worked_at:
        when = variant.assignment.course.local(variant.worked_at)
        facts.append(formats.date_format(when, "SHORT_DATETIME_FORMAT"))
    return " · ".join(facts)


def _consequences(merger: Merger) -> list[str]:
    kept, gone = merger.kept, merger.gone
    both, courses = (kept, gone), courses_of(gone)
    names = {"kept": f"{kept} ({kept.username})", "gone": f"{gone} ({gone.username})"}
    lines = [
        _(
            "The account of %(gone)s is deleted, and its password and cards stop working. "
            "Its work, grades, extensions, drawings and designs go to %(kept)s."
        )
        % names
    ]
    enrolments = Enrolment.objects.filter(student__in=both, course__in=courses)
    ids = set(enrolments.exclude(student_number="").values_list("student_number", flat=True))
    if len(ids) > 1 or not is_namesake(kept.name, gone.name):
        lines.append(_("Their names or IDs differ. Make sure that they are one person."))
    for variant in merger.losers():
        if has_work(variant):
            line = _("This work on “%(title)s” is deleted for good: %(work)s.")
        else:
            line = _("A variant of “%(title)s” that was never begun is deleted: %(work)s.")
        lines.append(line % {"title": variant.assignment, "work": _work_in_words(variant)})
    for place in merger.places():
        line = _("In “%(course)s” the student is in group %(group)s, with the ID %(id)s.")
        parts = {"course": place.course, "group": place.group, "id": place.student_number or "—"}
        lines.append(line % parts)
    held = Q(student__in=both) | Q(group__in=enrolments.values("group"))
    if Extension.objects.filter(held, assignment__course__in=courses, withdrawn_at=None).exists():
        lines.append(
            _(
                "The extensions of both accounts add up, with those of the group that the student "
                "is left in. A grade with a late penalty follows them, even if it is released."
            )
        )
    if not kept.has_usable_password():
        lines.append(_("The account that stays has no password yet: make it a sign-in card."))
    return [*lines, _("This cannot be undone.")]


def merge(request: HttpRequest, pk: int) -> HttpResponse:
    enrolment, by = as_instructor(request, Enrolment, pk), user_of(request)
    course, student = enrolment.course, enrolment.student
    others = [one for one in everyone_in(course) if one.student != student]
    others.sort(key=lambda one: not is_namesake(one.student.name, student.name))
    context = {"course": course, "enrolment": enrolment, "others": others}
    asked = request.GET.get("other")
    other = next((one.student for one in others if str(one.student_id) == asked), None)
    if other is None:
        return render(request, "courses/merge.html", context)
    if (problem := obstacle(student, other, by)) and obstacle(other, student, by):
        return render(request, "courses/merge.html", context | {"problem": problem})
    with transaction.atomic():
        if request.method == "POST":
            lock(student, other)
        form = MergeForm((student, other), by, request.POST or None)
        if not form.is_valid():
            return render(request, "courses/merge.html", context | {"form": form, "other": other})
        merger = form.merger()
        lines = _consequences(merger)
        facts = lines, [(one.pk, one.revision, one.worked_at) for one in merger.losers()]
        back, title = reverse("enrolment", args=[pk]), _("Merge the two accounts?")
        if page := ask_first(request, title, lines, _("Merge"), back, facts=facts, is_grave=True):
            return page
        merger.carry_out(by)
    message = _("The accounts are merged. Tell the student to sign in as %(username)s.")
    messages.success(request, message % {"username": merger.kept.username})
    return redirect("group", course.enrolments.get(student=merger.kept).group_id)
