"""The verdicts of a worksheet, stored so that a save or a page need not mark it again.

They are stored with a stamp: a digest of all that they were derived from. If any of that changes,
the stamp no longer fits and they are not used.
"""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from hashlib import sha256
from typing import TypeVar

from calc import METHOD_VERSION
from calc.marking import Marking, Outline, Standing, Verdict
from calc.marking.soundness import Soundness
from calc.sequence import part_of
from shaftweb.assignments.models import Variant
from shaftweb.quick_queries import insert

from .models import StoredOutline

T = TypeVar("T")

_VERDICTS = {verdict.value: verdict for verdict in Verdict}


@dataclass(frozen=True)
class KnownVerdicts:
    """The verdict of every asked step, and what else a score needs from a marking."""

    stages: Outline  # by stage, and then by step
    # A choice leaves no design in some chapter, so no chapter may be marked without the others.
    needs_whole: bool = False
    sound: Mapping[str, bool] = field(default_factory=dict)  # as in Soundness.stages
    stale: frozenset[str] = frozenset()  # carried from a value that a later change has spoilt

    @property
    def design_holds(self) -> bool | None:
        return Soundness(self.sound).holds

    def updated(
        self, marking: Marking, parts: Collection[str] | None, stale: Collection[str] = ()
    ) -> "KnownVerdicts":
        """A copy with this marking's verdicts in the chapters `parts`, or in all if it is None."""
        sound = marking.soundness.stages
        if parts is None:
            return KnownVerdicts(marking.outline, bool(marking.impossible), sound, frozenset(stale))

        def merged(kept: Mapping[str, T], new: Mapping[str, T]) -> dict[str, T]:
            others = {key: v for key, v in kept.items() if part_of(key) not in parts}
            return others | {key: v for key, v in new.items() if part_of(key) in parts}

        order = [part.key for part in marking.solution.sequence.parts]
        stages = merged(self.stages, marking.outline)
        marked = {
            key for stage, steps in stages.items() if part_of(stage) in parts for key in steps
        }
        return KnownVerdicts(
            dict(sorted(stages.items(), key=lambda item: order.index(part_of(item[0])))),
            sound=merged(self.sound, sound),
            stale=(self.stale - marked) | marked.intersection(stale),
        )


def stamp_of(variant: Variant, checked: Mapping[str, str], standing: Standing | None = None) -> str:
    settings = [
        vars(variant.assignment.rules),
        vars(variant.questions),
        standing and vars(standing),
    ]
    if variant.edition_id is not None:
        settings.append({"edition": variant.edition_id.hex})
    answers = {key: text for key, text in checked.items() if text}
    facts = json.dumps([METHOD_VERSION, variant.data, settings, answers], sort_keys=True)
    return sha256(facts.encode()).hexdigest()


def unpacked(stored: StoredOutline) -> KnownVerdicts:
    stages = {
        stage: dict(zip(keys, map(_VERDICTS.__getitem__, verdicts), strict=True))
        for stage, keys, verdicts in stored.stages
    }
    return KnownVerdicts(stages, stored.needs_whole, stored.sound, frozenset(stored.stale))


def load(variant: Variant, stamp: str) -> KnownVerdicts | None:
    stored = getattr(variant, "stored_outline", None)
    return unpacked(stored) if stored is not None and stored.stamp == stamp else None


def store(variant: Variant, stamp: str, known: KnownVerdicts) -> None:
    # Lists, since PostgreSQL does not keep the order of an object's keys.
    stages = [[key, list(steps), list(steps.values())] for key, steps in known.stages.items()]
    row = StoredOutline(
        pk=variant.pk,
        stamp=stamp,
        stages=stages,
        needs_whole=known.needs_whole,
        sound=known.sound,
        stale=sorted(known.stale),
    )
    insert([row], replacing=["variant"])
