"""The questions for one student's oral defence."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django import template

from calc.defence import Question, pick_questions
from calc.marking import Verdict
from calc.sheet import Step
from shaftweb.assignments.models import Variant
from shaftweb.insight.history import history_of
from shaftweb.submissions.models import HandIn
from shaftweb.submissions.worksheet import Worksheet

register = template.Library()


@dataclass(frozen=True)
class Asked:
    question: Question
    wrong: list[Step]
    on_the_way: list[Step]  # wrong once, and not now
    unanswered: list[Step]


@register.simple_tag
def defence_questions(variant: Variant, hand_in: HandIn | None) -> list[Asked]:
    """Pass the page's own hand-in, which is marked already."""
    marking = hand_in.marking if hand_in else Worksheet(variant).marking
    marks = marking.marks.values()
    ever = {miss.key for miss in history_of(variant).misses}
    wrong = [mark.step for mark in marks if mark.verdict is Verdict.WRONG]
    on_the_way = [m.step for m in marks if m.step.key in ever and m.verdict is not Verdict.WRONG]
    # Work that is still open may simply not have got there.
    unanswered = [
        mark.step
        for mark in marks
        if hand_in
        and mark.verdict in (Verdict.BLANK, Verdict.UNREADABLE)
        and mark.step.key not in ever
    ]
    kinds = wrong, on_the_way, unanswered
    missed = [step for steps in kinds for step in steps]
    picks = pick_questions(marking.solution, [mark.step for mark in marks], missed, variant.pk)
    return [
        Asked(pick.question, *(_among(pick.missed, steps) for steps in kinds)) for pick in picks
    ]


def _among(steps: Sequence[Step], others: Collection[Step]) -> list[Step]:
    kept = set(others)
    return [step for step in steps if step in kept]
