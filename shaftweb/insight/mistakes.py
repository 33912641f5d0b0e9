"""The hardest steps and the commonest slips. Both count students, not tries."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from calc.sheet import Slip, Step
from shaftweb.assignments.models import Assignment

from .history import History, Miss
from .naming import Names

MOST_LISTED = 10


@dataclass(frozen=True)
class HardStep:
    step: Step
    missed: int
    tried: int


@dataclass
class CommonSlip:
    slip: Slip
    variants: set[int] = field(default_factory=set)
    steps: list[Step] = field(default_factory=list)  # the commonest first


def mistakes_of(
    assignment: Assignment, histories: Mapping[int, History]
) -> tuple[list[HardStep], list[CommonSlip]]:
    by_step: dict[str, dict[int, Miss]] = defaultdict(dict)
    by_slip: dict[tuple[str, str], dict[int, Miss]] = defaultdict(dict)
    slipped: dict[str, set[int]] = defaultdict(set)
    tried: Counter[str] = Counter()
    for variant, history in histories.items():
        tried.update(history.judged)
        for miss in history.misses:
            by_step[miss.key][variant] = miss
            if miss.slip:
                by_slip[miss.slip, miss.key][variant] = miss
                slipped[miss.slip].add(variant)

    keys = sorted(by_step, key=lambda key: (-len(by_step[key]), tried[key], key))[:MOST_LISTED]
    codes = sorted(slipped, key=lambda code: (-len(slipped[code]), code))[:MOST_LISTED]
    hardest = [by_step[key] for key in keys]
    places = [misses for (code, _key), misses in by_slip.items() if code in codes]
    places.sort(key=len, reverse=True)
    names = Names(assignment, [_example(misses) for misses in (*hardest, *places)])

    steps = [
        HardStep(step, len(misses), tried[step.key])
        for misses in hardest
        if (step := names.step(_example(misses))) is not None
    ]
    slips: dict[str, CommonSlip] = {}
    for misses in places:
        slip, step = names.slip(_example(misses)), names.step(_example(misses))
        if slip is not None and step is not None:
            common = slips.setdefault(str(slip.explanation), CommonSlip(slip))
            common.variants.update(misses)
            common.steps.append(step)
    return steps, sorted(slips.values(), key=lambda common: -len(common.variants))[:MOST_LISTED]


def _example(misses: Mapping[int, Miss]) -> Miss:
    return next(iter(misses.values()))
