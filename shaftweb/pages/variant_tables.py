"""Importing a department’s table of variants, and giving its variants out."""

from collections.abc import Mapping
from random import Random
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from calc.importing.files import WhichSheet
from calc.importing.places import Path, at_key, key_of
from calc.importing.rows import Refused
from calc.importing.template import as_workbook, cell_of, sample_rows
from calc.sheet import CaseError, following
from calc.sheet.numbers import format_exact
from shaftweb import issuing
from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.models import Assignment, unbegun
from shaftweb.downloads import XLSX, download
from shaftweb.history.models import record
from shaftweb.imports.checking import read_for
from shaftweb.imports.forms import ByHandForm, Control, answers_in
from shaftweb.imports.models import Rule, VariantTable
from shaftweb.imports.rules import allot
from shaftweb.imports.uploads import take_upload

from .giving_out import tell_of_issue

# Whole sentences, since the history is read in each reader's language.
_RULE_CHOSEN: dict[str, str] = {
    Rule.RANDOM: gettext_noop("Set “%(title)s” to be given out at random."),
    Rule.LIST_NUMBER: gettext_noop("Set “%(title)s” to be given out by the class list."),
    Rule.LAST_DIGIT: gettext_noop("Set “%(title)s” to be given out by the ID’s last digit."),
    Rule.LAST_TWO_DIGITS: gettext_noop(
        "Set “%(title)s” to be given out by the ID’s last two digits."
    ),
    Rule.BY_HAND: gettext_noop("Set “%(title)s” to be given out by hand."),
}


def _about(assignment: Assignment) -> dict[str, Any]:
    return {"assignment": assignment, "course": assignment.course}


def _grid(sequence: str, values: Mapping[int, Mapping[Path, Any]]) -> dict[str, Any]:
    """The values as they will be used: in the product's units, and under its names."""
    paths = dict.fromkeys(path for row in values.values() for path in row)
    places = [place for path in paths for place in at_key(sequence, key_of(path))[:1]]
    cells = {n: [cell_of(p.input, row.get(p.path)) for p in places] for n, row in values.items()}
    rows = [
        (number, [cell if isinstance(cell, str) else format_exact(cell) for cell in row])
        for number, row in cells.items()
    ]
    return {"places": places, "rows": rows}


def variant_table(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    with following(assignment.book):  # the page offers and names its steels and its steps
        return _variant_table(request, assignment)


def _variant_table(request: HttpRequest, assignment: Assignment) -> HttpResponse:
    form, upload = take_upload(request, assignment.course)
    sheet = request.POST.get("sheet", "")
    context = _about(assignment) | {"form": form, "upload": upload, "sheet": sheet}
    if stored := VariantTable.of(assignment):
        values = {number: stored.values(number) for number in stored.numbers}
        context["grid"] = _grid(assignment.sequence, values)
    if upload is None:
        return render(request, "imports/table.html", context)
    try:
        table = read_for(assignment, bytes(upload.content), sheet, answers_in(request.POST))
    except Refused as refusal:
        sheets = refusal.titles if isinstance(refusal, WhichSheet) else []
        context |= {"problems": refusal.problems, "sheets": sheets}
        return render(request, "imports/table.html", context)
    if table.problems or "confirm" not in request.POST:
        lacking = table.open_questions
        context |= {
            "controls": [Control(question, assignment.recipe) for question in table.questions],
            "is_lacking": bool(lacking),
            "is_answered": any(question.text for question in table.questions),
            "grid": _grid(assignment.sequence, table.values),
            "columns": {(c.heading, c.place.key): c for c in table.columns}.values(),
            # The form says what is lacking, beside each control.
            "problems": table.problems[: len(table.problems) - len(lacking)],
            "notes": table.notes,
        }
        return render(request, "imports/table_preview.html", context)
    with transaction.atomic():
        VariantTable.store(assignment, table.values)
        done = gettext_noop("Gave “%(title)s” a new table of variants.")
        record(assignment.course, user_of(request), done, title=assignment)
    upload.delete()
    return redirect("allot_variants", assignment.pk)


def template(request: HttpRequest, pk: int) -> HttpResponseBase:
    assignment = as_instructor(request, Assignment, pk)
    try:
        rows = sample_rows(assignment.sequence, assignment.recipe, assignment.common)
    except CaseError as error:
        messages.error(request, str(error.message))
        return redirect("variant_table", pk)
    return download(as_workbook(rows), f"variants-{assignment.sequence}", ".xlsx", XLSX)


@require_POST
def remove_table(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    with transaction.atomic():
        if table := VariantTable.of(assignment):
            table.delete()
            done = gettext_noop("Removed the table of variants of “%(title)s”.")
            record(assignment.course, user_of(request), done, title=assignment)
    messages.success(request, _("New variants will be drawn from the ranges."))
    return redirect("assignment", pk)


@transaction.atomic
def _store_rule(request: HttpRequest, table: VariantTable) -> None:
    table.save(update_fields=["rule"])
    assignment = table.assignment
    record(assignment.course, user_of(request), _RULE_CHOSEN[table.rule], title=assignment)
    messages.success(
        request, _("The rule is saved: “%(rule)s”.") % {"rule": table.get_rule_display()}
    )


def allot_variants(request: HttpRequest, pk: int) -> HttpResponse:
    """Shows who would get what by a rule, a group at a time if it is done by hand."""
    assignment = as_instructor(request, Assignment, pk)
    if (table := VariantTable.of(assignment)) is None:
        return redirect("variant_table", pk)
    stored_rule, asked = table.rule, request.POST or request.GET
    if (rule := asked.get("choose", asked.get("rule"))) in Rule.values:
        table.rule = rule
    if request.POST and table.rule != stored_rule:  # whichever button is pressed next
        _store_rule(request, table)
    groups = list(dict.fromkeys(enrolment.group for enrolment in assignment.enrolments()))
    asked_for = [group for group in groups if str(group.pk) == request.GET.get("group")]
    group = next(iter(asked_for or groups), None)
    form = ByHandForm(table, group, request.POST or None)
    if form.is_valid() and "choose" not in request.POST:
        try:
            count = issuing.give(assignment, table, form.changes)
            count += issuing.issue_by_rule(assignment, table)
        except CaseError as error:
            messages.error(request, str(error.message))
        else:
            tell_of_issue(request, assignment, count)
            is_done = not issuing.waiting_enrolments(assignment)
            return redirect("assignment" if is_done else "allot_variants", pk)
    planned = allot(table, issuing.waiting_enrolments(assignment), Random())
    by_student = {one.enrolment.student_id: one for one in planned}
    context = _about(assignment) | {
        "table": table,
        "rules": Rule.choices,
        "can_redraw": unbegun(assignment).exists(),
        "groups": groups,
        "group": group,
        "rows": [(row, by_student.get(row.enrolment.student_id)) for row in form.rows],
        "ready": sum(one.number is not None for one in planned),
        "left": sum(one.number is None for one in planned),
    }
    return render(request, "imports/allot.html", context)
