"""The preview of a re-mark, and the button that puts it in force."""

import json
from dataclasses import asdict
from hashlib import sha256

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache

from calc import METHOD_VERSION
from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.models import Assignment
from shaftweb.grading.remarking import preview_remark, remark_all


def _basis(assignment: Assignment) -> str:
    """A digest of the method and the rules, to tell whether a preview is still true."""
    facts = json.dumps([METHOD_VERSION, asdict(assignment.rules)], sort_keys=True)
    return sha256(facts.encode()).hexdigest()


@never_cache
def remark(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    if request.POST.get("basis") == _basis(assignment):
        count = remark_all(assignment, user_of(request))
        message = ngettext(
            "%(count)s hand-in has new marks.", "%(count)s hand-ins have new marks.", count
        )
        messages.success(request, message % {"count": count})
        return redirect("assignment", pk)
    if request.method == "POST":
        messages.error(request, _("The rules have changed since that preview. Here is a new one."))
    outcomes = preview_remark(assignment)
    context = {
        "assignment": assignment,
        "course": assignment.course,
        "basis": _basis(assignment),
        "moving": sorted((o for o in outcomes if o.moves), key=lambda outcome: outcome.rise),
        "rising": sum(outcome.rise > 0 for outcome in outcomes),
        "falling": sum(outcome.rise < 0 for outcome in outcomes),
        "level": sum(outcome.rise == 0 for outcome in outcomes),
        "faults": [outcome.hand_in for outcome in outcomes if outcome.marking is None],
    }
    return render(request, "grading/remark.html", context)
