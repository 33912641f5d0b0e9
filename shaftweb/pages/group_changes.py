"""Renaming a group, merging it into another, and deleting it."""

from collections.abc import Iterable

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from shaftweb import regrouping
from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.models import Extension
from shaftweb.confirming import ask_first
from shaftweb.courses.forms import GroupForm
from shaftweb.courses.models import Group
from shaftweb.grading.actions import follow_course
from shaftweb.history.models import record


def _locked(request: HttpRequest, pk: int) -> Group:
    as_instructor(request, Group, pk).course.lock()
    return as_instructor(request, Group, pk)


def _listed(things: Iterable[object]) -> str:
    return "; ".join(map(str, things))


def _in_words(extensions: Iterable[Extension]) -> str:
    return _listed(f"{one.assignment} ({one.reason})" for one in extensions)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    group = as_instructor(request, Group, pk)
    if request.method != "POST":
        form = GroupForm(instance=group)
    else:
        with transaction.atomic():
            form = GroupForm(request.POST, instance=_locked(request, pk))
            if form.is_valid():
                if form.save().name != group.name:
                    event = gettext_noop("Renamed group %(old)s to %(new)s.")
                    record(group.course, user_of(request), event, old=group, new=form.instance)
                return redirect("group", pk)
    others = group.course.groups.exclude(pk=pk)
    context = {"course": group.course, "group": group, "form": form, "others": others}
    return render(request, "courses/group_form.html", context)


def _ending(group: Group, personal: list[Extension]) -> list[str]:
    line = _("Group %(group)s is deleted with its ZIPs, and its join code stops working.")
    lines = [line % {"group": group}]
    if personal:
        line = _("Each of its students keeps these extensions as their own: %(list)s.")
        lines.append(line % {"list": _in_words(personal)})
    return lines


def _consequences_of_merging(group: Group, into: Group) -> list[str]:
    names, lines = {"group": group, "into": into}, []
    numbers = regrouping.merged_numbers(group, into)
    if moving := list(group.enrolments.select_related("student")):
        line = _("These students move to %(into)s with their variants and work: %(list)s.")
        lines.append(line % (names | {"list": _listed(one.student for one in moving)}))
    if any(not one.list_number or numbers[one.pk] != one.list_number for one in moving):
        lines.append(_("They get new numbers in the list of %(into)s.") % names)
    lines += _ending(group, regrouping.unmatched_extensions(group, into))
    if gained := regrouping.unmatched_extensions(into, group):
        line = _(
            "They also get the extensions of %(into)s, which may lift a late penalty: %(list)s."
        )
        lines.append(line % (names | {"list": _in_words(gained)}))
    ours, theirs = regrouping.assignments_of(group), regrouping.assignments_of(into)
    if widened := [one for one in (*ours, *theirs) if (one in ours) != (one in theirs)]:
        line = _(
            "These assignments were for one of the two groups, and will be for the students "
            "of both: %(list)s."
        )
        lines.append(line % {"list": _listed(widened)})
    return [*lines, _("This cannot be undone.")]


@require_POST
@transaction.atomic
def merge(request: HttpRequest, pk: int) -> HttpResponse:
    group = _locked(request, pk)
    others = {str(one.pk): one for one in group.course.groups.exclude(pk=pk)}
    if (into := others.get(request.POST.get("into", ""))) is None:
        messages.error(request, _("Choose another group of this course."))
        return redirect("edit_group", pk)
    names = {"group": group.name, "into": into.name}
    title, back = _("Merge group %(group)s into %(into)s?") % names, reverse("group", args=[pk])
    lines = _consequences_of_merging(group, into)
    if page := ask_first(request, title, lines, _("Merge"), back, facts=lines, is_grave=True):
        return page
    regrouping.merge(group, into)
    event = gettext_noop("Merged group %(group)s into %(into)s.")
    record(into.course, user_of(request), event, **names)
    follow_course(into.course, user_of(request))
    messages.success(request, _(event) % names)
    return redirect("group", into.pk)


@require_POST
@transaction.atomic
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    group = _locked(request, pk)
    if stranded := regrouping.only_for(group):
        message = _(
            "These assignments are for this group alone, and without it would be for everybody: "
            "%(list)s. First change their groups or delete them, or merge this group into another."
        )
        messages.error(request, message % {"list": _listed(stranded)})
        return redirect("edit_group", pk)
    lines = _ending(group, regrouping.extensions_of(group))
    if members := _listed(one.student for one in group.enrolments.select_related("student")):
        line = _(
            "These students are removed from the course. Their work is kept, and you can "
            "restore them to another group: %(list)s."
        )
        lines.insert(0, line % {"list": members})
    names = {"group": group.name}
    title, back = _("Delete group %(group)s?") % names, reverse("group", args=[pk])
    if page := ask_first(request, title, lines, _("Delete"), back, facts=lines, is_grave=True):
        return page
    regrouping.delete(group)
    event = gettext_noop("Deleted group %(group)s. Students removed with it: %(list)s.")
    record(group.course, user_of(request), event, list=members or "—", **names)
    return redirect("course", group.course_id)
