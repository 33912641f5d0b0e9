"""Importing a class list: the preview, and then the enrolment."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from calc.importing.files import WhichSheet
from calc.importing.rows import Refused, tidy
from shaftweb.access import as_instructor, user_of
from shaftweb.courses.models import Course
from shaftweb.grading.actions import follow_course
from shaftweb.imports.roster.enrolling import Plan
from shaftweb.imports.roster.reading import ROWS_A_SHEET, Roster, read_roster
from shaftweb.imports.roster.roles import Role
from shaftweb.imports.roster.students import LONGEST
from shaftweb.imports.uploads import take_upload

from .sign_in_cards import hand_out


@never_cache  # the answer may hold sign-in codes
def import_roster(request: HttpRequest, pk: int) -> HttpResponse:
    course, instructor = as_instructor(request, Course, pk), user_of(request)
    form, upload = take_upload(request, course)
    group = tidy(request.POST.get("group", request.GET.get("group", "")))[: LONGEST[Role.GROUP]]
    sheet, without = request.POST.get("sheet", ""), _rows_left_out(request.POST)
    context = {"course": course, "form": form, "upload": upload, "group": group, "sheet": sheet}
    if upload is None:
        return render(request, "imports/roster.html", context)
    try:
        roster = read_roster(bytes(upload.content), _roles(request.POST), without, sheet)
    except Refused as refusal:
        sheets = refusal.titles if isinstance(refusal, WhichSheet) else []
        context |= {"problems": refusal.problems, "sheets": sheets}
        return render(request, "imports/roster.html", context)
    with transaction.atomic():
        Course.objects.select_for_update().get(pk=pk)
        plan = Plan(roster, course, instructor, group, set(request.POST.getlist("same")))
        # Only what has been seen in a preview is imported.
        pressed, shown = request.POST.get("confirm"), request.POST.get("shown", "")
        is_seen = pressed == plan.fingerprint or (pressed is not None and plan.is_within(shown))
        is_confirmed = is_seen and bool(plan.live) and not roster.problems
        added = plan.carry_out() if is_confirmed else []
    if not is_confirmed:
        if pressed is not None:
            messages.warning(request, _("Nothing is imported yet: the preview has changed."))
        is_grouped = any(step.group for step in plan.live) or not plan.live
        no_group = _("The list names no group. Type one below, and press “Read again”.")
        context |= {
            "plan": plan,
            "roles": Role.choices,
            "without": _places(roster, without),
            "sheets_left_out": without & roster.sheets.keys(),
            "problems": roster.problems if is_grouped else [*roster.doubts, no_group],
            "other_sheets": roster.titles if roster.titles[1:] else [],
            "notes": roster.notes,
            "needs_group": any(not student.group for student in roster.rows),
        }
        return render(request, "imports/roster_preview.html", context)
    upload.delete()
    follow_course(course, instructor)
    counts = {"added": len(added), "known": len(plan.live) - len(added)}
    messages.success(request, _("Added: %(added)s. Already in the course: %(known)s.") % counts)
    if unclaimed := [one for one in added if not one.student.has_usable_password()]:
        return hand_out(request, course, unclaimed)
    return redirect("course", pk)


def _roles(posted: QueryDict) -> dict[int, Role]:
    named = {name.removeprefix("role"): posted[name] for name in posted if name.startswith("role")}
    return {
        int(key): Role(str(role))
        for key, role in named.items()
        if _is_key(key) and role in Role.values
    }


def _rows_left_out(posted: QueryDict) -> set[int]:
    return {int(text) for text in posted.getlist("without") if _is_key(text)}


def _is_key(text: str) -> bool:
    return text.isdecimal() and len(text) < 12


def _places(roster: Roster, keys: set[int]) -> dict[int, str]:
    """The rows that are left out, as the preview names them."""
    places = {}
    for key in sorted(keys - roster.sheets.keys()):
        row = key % ROWS_A_SHEET
        sheet = roster.sheets.get(key - row)
        places[key] = f"{row} ({sheet})" if sheet else str(row)
    return places
