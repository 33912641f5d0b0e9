"""Issuing variants, redrawing those that are not begun, and giving one student a new one."""

from collections.abc import Iterable
from random import Random
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop, ngettext

from calc.sheet import CaseError
from calc.sheet.numbers import format_exact
from shaftweb import issuing
from shaftweb.access import as_instructor, user_of
from shaftweb.alphabet import alphabetical
from shaftweb.assignments.audience import by_group
from shaftweb.assignments.models import Assignment, Variant, unbegun
from shaftweb.assignments.stakes import Stakes
from shaftweb.confirming import CONFIRMED, ask_first
from shaftweb.history.models import record
from shaftweb.imports.models import VariantTable
from shaftweb.imports.rules import Allotment, allot, no_such_variant

NOTHING_DIFFERS = gettext_lazy("Nothing was changed: the table gives the same data as before.")


def _back(assignment: Assignment) -> str:
    return reverse("assignment", args=[assignment.pk])


def _source(table: VariantTable | None) -> str:
    if table is None:
        return _("Each variant is drawn at random from the ranges, as they are now.")
    rule = _("The variants come from the table. The rule: “%(rule)s”.")
    return rule % {"rule": table.get_rule_display()}


def _edition(assignment: Assignment) -> list[str]:
    if (edition := assignment.edition) is None and not assignment.awaits_an_edition:
        return []
    lines = [f"{_('Book')}: {edition or _('ShaftWeb’s own method')}."]
    if assignment.awaits_an_edition:
        lines.append(_("The newer edition reaches students only through a re-mark."))
    return lines


def _obstacles(planned: Iterable[Allotment]) -> list[str]:
    left: dict[str, list[str]] = {}
    for one in planned:
        if one.number is None:
            left.setdefault(one.obstacle, []).append(str(one.enrolment.student))
    line = _("Left out: %(names)s. %(why)s")
    return [line % {"names": ", ".join(names), "why": why} for why, names in left.items()]


def _facts(assignment: Assignment, table: VariantTable | None) -> object:
    return assignment.edition_id, table and (table.rule, table.variants)


def tell_of_issue(request: HttpRequest, assignment: Assignment, count: int) -> None:
    if count:
        done = gettext_noop("Issued variants of “%(title)s”: %(count)s.")
        record(assignment.course, user_of(request), done, title=assignment, count=count)
    message = ngettext("%(count)s variant issued.", "%(count)s variants issued.", count)
    messages.success(request, message % {"count": count})


def issue(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    # A program that posts here is not asked.
    is_asked = request.method != "POST" or CONFIRMED in request.POST
    if is_asked and (question := _ask_to_issue(request, assignment)):
        return question
    try:
        tell_of_issue(request, assignment, issuing.issue(assignment))
    except CaseError as error:
        messages.error(request, str(error.message))
    return redirect("assignment", pk)


def _ask_to_issue(request: HttpRequest, assignment: Assignment) -> HttpResponse | None:
    if not (waiting := issuing.waiting_enrolments(assignment)):
        messages.info(request, _("Nobody is waiting for a variant."))
        return redirect(_back(assignment))
    table = VariantTable.of(assignment)
    planned = allot(table, waiting, Random()) if table else [Allotment(one, 0) for one in waiting]
    served = [one.enrolment for one in planned if one.number is not None]
    lines = [_("Will get a variant: %(groups)s.") % {"groups": by_group(served) or "—"}]
    lines += [_source(table), *_obstacles(planned), *_edition(assignment)]
    if assignment.is_withdrawn:
        lines.append(_("Students will not see it until you put it back."))
    else:
        lines.append(_("They see it at once. Those who join later get theirs in the same way."))
    if assignment.is_overdue:
        lines.append(_("Its deadline has already passed."))
    count = len(served)
    button = ngettext("Issue %(count)s variant", "Issue %(count)s variants", count)
    return ask_first(
        request,
        _("Issue “%(title)s”?") % {"title": assignment},
        lines,
        button % {"count": count},
        _back(assignment),
        facts=(_facts(assignment, table), [one.pk for one in served]),
        is_slow=True,
    )


def redraw(request: HttpRequest, pk: int) -> HttpResponse:
    """With `keep` in the address, each student keeps their number in the table."""
    assignment = as_instructor(request, Assignment, pk)
    table, keeps_numbers = VariantTable.of(assignment), "keep" in request.GET
    free = {v.student_id: v for v in unbegun(assignment).select_related("student")}
    seats = [one for one in assignment.enrolments_in([]) if one.student_id in free]
    if not seats:
        messages.info(request, _("There is no variant that is not begun, so none is redrawn."))
        return redirect("assignment", pk)
    planned = [Allotment(one, free[one.student_id].number) for one in seats]
    source = _source(table)
    if table and keeps_numbers:
        source = _("Each keeps their number, and gets its data from the table as it is now.")
        planned = [
            one
            if one.number in table.numbers
            else Allotment(one.enrolment, obstacle=no_such_variant(one.number or 0))
            for one in planned
        ]
    elif table:
        planned = allot(table, seats, Random())
        source += " " + _("Numbers that you chose by hand are not kept.")
    served = [one.enrolment for one in planned if one.number is not None]
    lines = [_("Will get a new variant: %(groups)s.") % {"groups": by_group(served) or "—"}]
    lines += [source, *_obstacles(planned), *_edition(assignment)]
    begun = assignment.variants.issued().without_removed().exclude(student__in=free)
    if names := ", ".join(sorted(begun.values_list("student__name", flat=True), key=alphabetical)):
        lines.append(_("Have begun, and keep their variants: %(names)s.") % {"names": names})
    lines.append(
        _(
            "The old variants cannot be brought back. Task sheets that you have printed, and "
            "whatever these students have worked out on paper, will no longer fit."
        )
    )
    title = _("Redraw the variants that are not begun?")
    facts = _facts(assignment, table), [free[one.student_id].pk for one in served]
    back, button = _back(assignment), _("Redraw")
    if question := ask_first(request, title, lines, button, back, facts=facts, is_slow=True):
        return question

    def note(count: int) -> None:
        done = gettext_noop("Redrew variants of “%(title)s” that were not begun: %(count)s.")
        record(assignment.course, user_of(request), done, title=assignment, count=count)

    numbers = {free[p.enrolment.student_id]: p.number for p in planned if p.number is not None}
    try:
        count = issuing.redraw(assignment, numbers, lambda: unbegun(assignment), note)
    except CaseError as error:
        messages.error(request, str(error.message))
    else:
        messages.success(request, _("Variants redrawn: %(count)s.") % {"count": count})
    return redirect("assignment", pk)


class AnewForm(forms.Form):
    student = forms.TypedChoiceField(label=gettext_lazy("Student"), coerce=int)
    number = forms.IntegerField(
        label=gettext_lazy("Variant"),
        required=False,
        help_text=gettext_lazy("Its number in the table. Leave empty to keep the student’s own."),
    )

    def __init__(self, assignment: Assignment, table: VariantTable | None, data: Any) -> None:
        super().__init__(data)
        self.table = table
        self.held = {v.student_id: v for v in assignment.variants.issued()}
        seats = [
            one
            for one in assignment.enrolments_in([])
            if one.student_id in self.held and not self.held[one.student_id].is_left_out
        ]
        fields: dict[str, Any] = self.fields
        fields["student"].choices = [("", "—"), *((one.student_id, str(one)) for one in seats)]
        if table is None:
            del fields["number"]

    def clean_number(self) -> int | None:
        number: int | None = self.cleaned_data["number"]
        if number is None and "student" in self.cleaned_data:
            number = self.held[self.cleaned_data["student"]].number
        if self.table and number is not None and (number := number or 10) not in self.table.numbers:
            raise forms.ValidationError(no_such_variant(number))
        return number


def anew(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    table = VariantTable.of(assignment)
    form = AnewForm(assignment, table, request.POST or None)
    if not form.is_valid():
        context = {"assignment": assignment, "course": assignment.course, "form": form}
        return render(request, "assignments/anew.html", context)
    old, number = form.held[form.cleaned_data["student"]], form.cleaned_data.get("number", 0)
    own = assignment.variants.filter(pk=old.pk)
    stakes = Stakes.of(own)
    names = {"name": old.student, "old": old.number, "new": number}
    source = _("The new one is variant %(new)s of the table.") % names if table else _source(None)
    lines = [source, *_edition(assignment)]
    if stakes.work:
        gone = _("Variant %(old)s is deleted for good, with its history of grades and this work:")
        lines += [gone % names, *stakes.work, *_standing_grade(old)]
    else:
        lines.append(_("Variant %(old)s holds no work, and cannot be brought back.") % names)
    if Variant(assignment=assignment, student=old.student).terms.is_overdue():
        lines.append(_("The deadline has passed, so the student will need an extension."))
    if question := ask_first(
        request,
        _("Give %(name)s a new variant?") % names,
        lines,
        _("Delete the work and give a new variant") if stakes.work else _("Give a new variant"),
        _back(assignment),
        facts=(_facts(assignment, table), old.pk, stakes),
        is_grave=bool(stakes.work),
    ):
        return question

    def as_it_was_shown() -> QuerySet[Variant]:
        if Stakes.of(own) != stakes:
            raise CaseError("work", _("The work has just changed, so nothing was done."))
        return own

    def note(_count: int) -> None:
        done = gettext_noop(
            "Gave %(name)s a new variant of “%(title)s” in place of variant %(old)s. Deleted "
            "values: %(values)s; hand-ins: %(hand_ins)s; grades: %(grades)s."
        )
        record(assignment.course, user_of(request), done, title=assignment, **names, **vars(stakes))

    try:
        if issuing.redraw(assignment, {old: number}, as_it_was_shown, note):
            messages.success(request, _("%(name)s has a new variant.") % names)
        else:
            messages.info(request, NOTHING_DIFFERS)
    except CaseError as error:
        messages.error(request, str(error.message))
    return redirect("assignment", pk)


def _standing_grade(variant: Variant) -> list[str]:
    if (grade := getattr(variant.hand_in, "grade", None)) is None:
        return []
    return [f"{_('Grade')}: {format_exact(grade.points)}."]
