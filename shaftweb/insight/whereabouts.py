"""The stage that each student is at, and since when, from the stored verdicts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Max, Min

from calc.marking import Outline, Verdict
from calc.sheet import Stage
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.submissions.models import Check, HandIn, StoredOutline
from shaftweb.submissions.stored_verdicts import unpacked

Visits = Mapping[str, tuple[datetime, datetime]]  # the first and the last check of each stage


@dataclass(frozen=True)
class Place:
    variant: Variant
    since: datetime
    wrong: int  # at that stage, now


@dataclass(frozen=True)
class Stop:
    stage: Stage | None  # None for those who have everything right
    places: list[Place]  # the longest there first


def stops_of(assignment: Assignment, working: Sequence[Variant]) -> list[Stop]:
    """Of the students who have begun and not handed in, in the order of the stages."""
    keys = [variant.pk for variant in working]
    outlines = {o.variant_id: unpacked(o).stages for o in StoredOutline.objects.filter(pk__in=keys)}
    checks = Check.objects.filter(variant__in=keys, hand_in=None).values_list("variant", "stage")
    visits: dict[int, dict[str, tuple[datetime, datetime]]] = defaultdict(dict)
    for pk, key, first, last in checks.annotate(Min("created_at"), Max("created_at")):
        visits[pk][key] = first, last

    stages = {s.key: s for s in assignment.calculation.stages if s.key in assignment.stages}
    places: dict[str | None, list[Place]] = defaultdict(list)
    for variant in working:
        outline = {key: v for key, v in outlines.get(variant.pk, {}).items() if key in stages}
        stage = _stage_at(outline, visits[variant.pk]) if outline else next(iter(stages), None)
        wrong = list(outline.get(stage or "", {}).values()).count(Verdict.WRONG)
        places[stage].append(Place(variant, _since(variant, stage, visits[variant.pk]), wrong))
    return [
        Stop(stages.get(key or ""), sorted(places[key], key=lambda place: place.since))
        for key in (*stages, None)
        if places[key]
    ]


def _stage_at(outline: Outline, visits: Visits) -> str | None:
    """The first unfinished one from where they last checked: they may have left an error behind."""
    order = list(outline)
    latest = max(filter(visits.__contains__, order), key=lambda key: visits[key][1], default=None)
    start = order.index(latest) if latest else 0
    onward = order[start:] + order[:start]
    return next((key for key in onward if not all(v.is_right for v in outline[key].values())), None)


def _since(variant: Variant, stage: str | None, visits: Visits) -> datetime:
    """Their first check of it or, before one, the check that brought them to it."""
    if stage is not None and stage in visits:
        since = visits[stage][0]
    else:
        lasts = (last for _first, last in visits.values())
        since = max(lasts, default=variant.worked_at or variant.issued_at)
    returned = HandIn.latest_of(variant)
    return max(since, returned.rework.created_at) if returned else since
