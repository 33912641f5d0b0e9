"""Keeping each marking. The latest of a hand-in holds the marks in force."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from calc import METHOD_VERSION
from calc.marking import Marking, Verdict, total_score
from calc.marking.marks import with_verdicts
from calc.sequence import part_of
from calc.sheet.steps import upstream
from shaftweb.assignments.models import Variant

from .models import Check, HandIn, StepNote


def _facts(marking: Marking) -> dict[str, Any]:
    marks = {k: m for k, m in marking.marks.items() if m.text or m.verdict is not Verdict.BLANK}
    return {
        "answers": {key: mark.text for key, mark in marks.items()},
        "verdicts": {key: mark.verdict for key, mark in marks.items()},
        "slips": {key: mark.slip.code for key, mark in marks.items() if mark.slip},
        "method_version": METHOD_VERSION,
    }


def check_of(variant: Variant, marking: Marking, stage: str, score: float) -> Check:
    """Not yet saved."""
    return Check(variant=variant, stage=stage[:100], score=score, **_facts(marking))


def with_overrides(hand_in: HandIn, marking: Marking) -> Marking:
    notes = hand_in.notes.all()
    return with_verdicts(marking, {n.key: Verdict(n.verdict) for n in notes if n.verdict})


def record_marks(hand_in: HandIn, marking: Marking) -> None:
    """Put this marking of a hand-in in force, under the instructor's overrides."""
    marking = with_overrides(hand_in, marking)
    outline, holds = marking.outline, marking.soundness.holds
    shares = {
        chapter: total_score(
            outline, marking.rules, [s for s in outline if part_of(s) == chapter], holds
        )
        for chapter in set(map(part_of, outline))
    }
    Check.objects.create(
        variant_id=hand_in.variant_id,
        hand_in=hand_in,
        score=marking.score,
        rules=asdict(marking.rules),
        shares=shares,
        design_holds=holds,
        **_facts(marking),
    )
    vars(hand_in).pop("marking", None)
    getattr(hand_in, "_prefetched_objects_cache", {}).pop("checks", None)
    right = sum(verdict.is_right for verdict in marking.verdicts.values())
    Variant.objects.filter(pk=hand_in.variant_id).update(asked=len(marking.marks), right=right)


def standing_notes(
    earlier: HandIn, answers: Mapping[str, str], marking: Marking | None
) -> Iterator[StepNote]:
    """A verdict holds while its entry, and all that it is worked from, stay as they were."""
    for note in earlier.notes.exclude(verdict=""):
        steps = [marking.marks[note.key].step] if marking and note.key in marking.marks else []
        keys = {note.key, *(step.key for step in upstream(steps, lambda step: True))}
        if all(earlier.answers.get(key, "") == answers.get(key, "") for key in keys):
            yield note
