"""Marking hand-ins again, by the assignment's present rules and the present method."""

import logging
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass

from calc import METHOD_VERSION
from calc.marking import Mark, Marking, Verdict
from shaftweb.accounts.models import User
from shaftweb.alphabet import Alphabetical
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.submissions.handing_in import record_marks, with_overrides
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.saving import Closed

from .actions import Kind, changing

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    """What a re-mark would do to one hand-in."""

    hand_in: HandIn
    marking: Marking | None  # None if our marking fails
    steps: list[tuple[Verdict, Mark]]  # those whose verdict changes, each with the one that it had

    @property
    def variant(self) -> Variant:
        return self.hand_in.variant

    @property
    def before(self) -> float | None:
        return self.hand_in.score

    @property
    def after(self) -> float | None:
        return self.before if self.marking is None else self.marking.score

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


def _hand_ins(assignment: Assignment, moved: Collection[int]) -> list[HandIn]:
    standing = HandIn.objects.filter(
        variant__assignment=assignment, variant__is_preview=False, rework=None
    ).exclude(variant__in=moved)
    related = standing.select_related("variant__student", "variant__assignment", "grade")
    return list(
        related.prefetch_related("checks", "notes").order_by(
            Alphabetical("variant__student__name"), "pk"
        )
    )


def preview_remark(assignment: Assignment, moved: Collection[int] = ()) -> list[Outcome]:
    """`moved` has the variants that go to another edition, and are marked on the way there."""
    return list(map(outcome_of, _hand_ins(assignment, moved)))


def remark_all(assignment: Assignment, by: User, moved: Collection[int] = ()) -> int:
    """Returns the number of hand-ins whose marks have changed. A second run changes nothing."""
    count = 0
    for listed in _hand_ins(assignment, moved):
        with suppress(Closed), changing(listed, by, Kind.REMARKED, always=False) as hand_in:
            outcome, latest = outcome_of(hand_in), hand_in.latest_check
            is_current = (
                latest is not None
                and latest.method_version == METHOD_VERSION
                and hand_in.rules_in_force == assignment.rules
            )
            if outcome.marking is not None and (outcome.moves or not is_current):
                count += outcome.moves
                record_marks(hand_in, outcome.marking)
    return count
