"""Marking hand-ins again, by the assignment's present rules and the present method."""

import json
import logging
from contextlib import suppress
from dataclasses import asdict, dataclass
from hashlib import sha256

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache

from calc import METHOD_VERSION
from calc.marking import Mark, Marking, Verdict
from shaftweb.access import as_instructor, user_of
from shaftweb.accounts.models import User
from shaftweb.assignments.models import Assignment
from shaftweb.submissions.actions import Closed
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.records import record_marks, with_overrides

from .actions import Kind, changing

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    """What a re-mark would do to one hand-in."""

    hand_in: HandIn
    marking: Marking | None  # None if our marking fails
    steps: list[tuple[Verdict, Mark]]  # those whose verdict changes, each with the one that it had

    @property
    def rise(self) -> float:
        if self.marking is None:
            return 0.0
        return round(self.marking.score - (self.hand_in.score or 0), 9)

    @property
    def moves(self) -> bool:
        return self.marking is not None and bool(
            self.rise or self.steps or self.hand_in.score is None
        )

    @property
    def keeps_its_grade(self) -> bool:
        return hasattr(self.hand_in, "grade") and not self.hand_in.grade.follows_score


def outcome_of(hand_in: HandIn) -> Outcome:
    try:
        marking = with_overrides(hand_in, hand_in.marked_by(hand_in.variant.assignment.rules))
    except Exception:
        logger.exception("marking failed on hand-in %s", hand_in.pk)
        return Outcome(hand_in, None, [])
    had = hand_in.latest_check.verdicts if hand_in.latest_check else {}
    pairs = ((Verdict(had.get(key, Verdict.BLANK)), mark) for key, mark in marking.marks.items())
    return Outcome(hand_in, marking, [(was, mark) for was, mark in pairs if was != mark.verdict])


def _hand_ins(assignment: Assignment) -> list[HandIn]:
    standing = HandIn.objects.filter(
        variant__assignment=assignment, variant__is_preview=False, rework=None
    )
    related = standing.select_related("variant__student", "variant__assignment", "grade")
    return list(related.prefetch_related("checks", "notes").order_by("variant__student__name"))


def remark_all(assignment: Assignment, by: User) -> int:
    """Returns how many have other marks for it. A second run changes nothing."""
    moved = 0
    for listed in _hand_ins(assignment):
        with suppress(Closed), changing(listed, by, Kind.REMARKED, always=False) as hand_in:
            outcome, latest = outcome_of(hand_in), hand_in.latest_check
            is_current = (
                latest is not None
                and latest.method_version == METHOD_VERSION
                and hand_in.rules_in_force == assignment.rules
            )
            if outcome.marking is not None and (outcome.moves or not is_current):
                moved += outcome.moves
                record_marks(hand_in, outcome.marking)
    return moved


def _basis(assignment: Assignment) -> str:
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
    outcomes = list(map(outcome_of, _hand_ins(assignment)))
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
