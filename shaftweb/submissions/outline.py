"""The stored verdicts of a worksheet. They are used only while their stamp still fits."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from hashlib import sha256

from calc import METHOD_VERSION
from calc.marking import Marking, Outline, Verdict
from calc.sequence import part_of
from shaftweb.assignments.models import Variant
from shaftweb.quick_queries import insert

from .models import StoredOutline

_VERDICTS = {verdict.value: verdict for verdict in Verdict}


@dataclass(frozen=True)
class Known:
    stages: Outline
    # A choice leaves no design in some chapter, so no chapter may be marked without the others.
    needs_whole: bool = False

    def updated(self, marking: Marking, parts: Collection[str] | None) -> "Known":
        """With these chapters, or all, as the marking has them."""
        if parts is None:
            return Known(marking.outline, bool(marking.impossible))
        stages = {key: v for key, v in self.stages.items() if part_of(key) not in parts}
        stages |= {key: v for key, v in marking.outline.items() if part_of(key) in parts}
        order = [part.key for part in marking.solution.sequence.parts]
        return Known(dict(sorted(stages.items(), key=lambda item: order.index(part_of(item[0])))))


def stamp_of(variant: Variant, checked: Mapping[str, str]) -> str:
    assignment = variant.assignment
    settings = [vars(assignment.rules), vars(assignment.questions)]
    answers = {key: text for key, text in checked.items() if text}
    facts = json.dumps([METHOD_VERSION, variant.data, settings, answers], sort_keys=True)
    return sha256(facts.encode()).hexdigest()


def unpacked(stored: StoredOutline) -> Known:
    stages = {
        stage: dict(zip(keys, map(_VERDICTS.__getitem__, verdicts), strict=True))
        for stage, keys, verdicts in stored.stages
    }
    return Known(stages, stored.needs_whole)


def load(variant: Variant, stamp: str) -> Known | None:
    stored = getattr(variant, "stored_outline", None)
    return unpacked(stored) if stored is not None and stored.stamp == stamp else None


def store(variant: Variant, stamp: str, known: Known) -> None:
    # Lists, since PostgreSQL does not keep the order of an object's keys.
    stages = [[key, list(steps), list(steps.values())] for key, steps in known.stages.items()]
    row = StoredOutline(pk=variant.pk, stamp=stamp, stages=stages, needs_whole=known.needs_whole)
    insert([row], replacing=["variant"])
