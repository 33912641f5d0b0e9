"""The preview of a re-mark, and the button that puts it in force."""

import json
from dataclasses import asdict
from hashlib import sha256
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext
from django.views.decorators.cache import never_cache

from calc import METHOD_VERSION
from shaftweb.access import as_instructor, user_of
from shaftweb.assignments.models import Assignment
from shaftweb.books.models import edition_of
from shaftweb.grading.moving import Move, move_all, preview_moves
from shaftweb.grading.remarking import Outcome, preview_remark, remark_all
from shaftweb.history.models import record


def _basis(assignment: Assignment, edition_id: UUID | None) -> str:
    """A digest of the method, the rules and the edition, to tell whether a preview holds."""
    facts = [METHOD_VERSION, asdict(assignment.rules), *([edition_id.hex] if edition_id else [])]
    return sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()


@never_cache
def remark(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = as_instructor(request, Assignment, pk)
    keeps = "same-edition" in request.GET
    edition_id = assignment.edition_id if keeps else assignment.newest_edition_id
    if request.POST.get("basis") == _basis(assignment, edition_id):
        _confirm(request, assignment, edition_id)
        return redirect("assignment", pk)
    if request.method == "POST":
        messages.error(request, _("The rules have changed since that preview. Here is a new one."))
    everybody = preview_moves(assignment, edition_id)
    moves = [move for move in everybody if not move.obstacle]
    outcomes = preview_remark(assignment, {move.variant.pk for move in moves})
    changes: list[Move | Outcome] = [*moves, *outcomes]
    context = {
        "assignment": assignment,
        "course": assignment.course,
        "basis": _basis(assignment, edition_id),
        "edition": edition_of(edition_id),
        "is_another_edition": edition_id != assignment.edition_id,
        "moves": moves,
        "staying": [move for move in everybody if move.obstacle],
        "moving": sorted((one for one in changes if one.moves), key=lambda one: one.rise),
        "rising": sum(one.rise > 0 for one in changes),
        "falling": sum(one.rise < 0 for one in changes),
        "level": sum(one.rise == 0 for one in changes),
        "faults": [outcome.hand_in for outcome in outcomes if outcome.marking is None],
    }
    return render(request, "grading/remark.html", context)


def _confirm(request: HttpRequest, assignment: Assignment, edition_id: UUID | None) -> None:
    user = user_of(request)
    moves = [move for move in move_all(assignment, user, edition_id) if not move.obstacle]
    count = remark_all(assignment, user, {move.variant.pk for move in moves})
    count += sum(bool(move.hand_in and (move.rise or move.steps)) for move in moves)
    event = gettext_noop("“%(title)s” was re-marked. Hand-ins with new marks: %(count)s.")
    record(assignment.course, user, event, title=assignment, count=count)
    message = ngettext(
        "%(count)s hand-in has new marks.", "%(count)s hand-ins have new marks.", count
    )
    messages.success(request, message % {"count": count})
    if moves:
        message = _("Variants moved to this edition: %(count)s.")
        messages.success(request, message % {"count": len(moves)})
