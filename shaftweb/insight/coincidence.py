"""Whether wrong values fit another task too well for chance. docs/gradebook.md has the rule."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from calc.sheet.numbers import round_to

CLOSE = 0.005  # what rounding to three figures can do
NEARBY = 0.1
FEWEST_VALUES = 3
MOST_WEIGHED = 50  # more would add nothing but an overflow
# How often a wrong value hits a given right one, at the least. Round numbers are guessed.
LEAST_CHANCE, LEAST_CHANCE_IF_ROUND = 0.01, 0.05
# The chance that is allowed of flagging a student whose errors are all their own.
MOST_FALSE_ALARMS = 0.001


@dataclass(frozen=True)
class Match:
    key: str
    value: float
    chance: float


class RightValues:
    """The magnitudes that are right at each step, each with the task that it is right for."""

    def __init__(self, values: Iterable[tuple[str, float, str]]) -> None:
        self._by_key: dict[str, list[tuple[float, str]]] = defaultdict(list)
        self._tasks: dict[str, set[str]] = defaultdict(set)
        for key, value, task in values:
            self._by_key[key].append((abs(value), task))
            self._tasks[key].add(task)
        for column in self._by_key.values():
            column.sort()

    def tasks_near(self, key: str, value: float, margin: float) -> set[str]:
        column = self._by_key[key]
        low = bisect_left(column, abs(value) * (1 - margin), key=lambda right: right[0])
        high = bisect_right(column, abs(value) * (1 + margin), key=lambda right: right[0])
        return {task for _value, task in column[low:high]}

    def chance(self, key: str, value: float) -> float:
        """That it fits any one task, judged by how many others crowd around it."""
        others = len(self._tasks[key])
        same = len(self.tasks_near(key, value, CLOSE)) - 1
        nearby = len(self.tasks_near(key, value, NEARBY)) - 1
        least = LEAST_CHANCE_IF_ROUND if round_to(value, 2) == value else LEAST_CHANCE
        return max(least, same / others, nearby * CLOSE / NEARBY / others)


def fitting_tasks(
    wrong: Mapping[str, Collection[float]], own: str, right: RightValues, tasks: int
) -> dict[str, list[Match]]:
    """`wrong` has all the values that one student has tried at each step."""
    found: dict[str, dict[str, Match]] = defaultdict(dict)
    for key, values in wrong.items():
        for value in values:
            fitting = right.tasks_near(key, value, CLOSE)
            if value and fitting and own not in fitting:
                # Each further try is one more chance to hit.
                match = Match(key, value, min(1.0, len(values) * right.chance(key, value)))
                for task in fitting:
                    found[task][key] = match
    evident = {}
    for task, matches in found.items():
        distinct = _distinct(matches.values())
        trials = len(wrong) - len(matches) + len(distinct)
        if _by_chance(distinct, trials) * (tasks - 1) <= MOST_FALSE_ALARMS:
            evident[task] = distinct
    # A task that fits only where another fits too merely resembles that one.
    keys = {task: set(found[task]) for task in evident}
    return {t: m for t, m in evident.items() if not any(keys[t] < other for other in keys.values())}


def _distinct(matches: Iterable[Match]) -> list[Match]:
    """One number that stands in several fields is one piece of evidence."""
    kept: list[Match] = []
    for match in matches:
        if not any(math.isclose(abs(match.value), abs(k.value), rel_tol=2 * CLOSE) for k in kept):
            kept.append(match)
    return kept


def _by_chance(matches: Collection[Match], wrong_steps: int) -> float:
    """That so many of so many wrong steps fit one given task."""
    chances = sorted(match.chance for match in matches)
    counts = range(FEWEST_VALUES, min(len(chances), MOST_WEIGHED) + 1)
    return min(
        (math.comb(wrong_steps, n) * math.prod(chances[:n]) for n in counts), default=math.inf
    )
