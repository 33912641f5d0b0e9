"""What stops each size of a design from going one step lighter."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calc.bearings.catalogue import Bearing
from calc.i18n import Label, _
from calc.sequence import Solution
from calc.shafts.layout.tables import BORE_SERIES, RA40, end_diameters
from calc.sheet import Step

from .space import LIGHTER, Space, core_bulk, hub_lengths
from .trial import (
    BEARING,
    BORE,
    BY_THE_BOOK,
    D_COLLAR,
    D_END,
    D_SHOULDER,
    D_WHEEL,
    END_LENGTH,
    END_THREAD,
    END_TYPE,
    HUB_KEYS,
    KEY_TYPE,
    Candidate,
    Depth,
    Failure,
    Problem,
    Unsound,
)

PINNED = _("It is pinned.")
SMALLEST = _("It is the smallest standard size.")
LIGHTEST_FORM = _("It is the lightest standard form.")
NO_SUCH_CONE = _("There is no standard cone of this diameter.")
LIGHTEST_BEARING = _("No other bearing of this bore gives a lighter shaft.")
SHORTEST_HUB = _("A hub is at least 1.2 diameters of its seat, and as wide as its gear.")
NO_GAIN = _("The next size down gives no lighter shaft.")
NO_BEARING = _("No suitable bearing has the next smaller bore.")

FACES = (D_SHOULDER, D_COLLAR)


@dataclass(frozen=True)
class Limit:
    size: Step  # on the sheet of the lightest design
    reason: Label  # the name of the check, if there is one
    lighter: Any = None  # the next lighter value, if there is one
    check: Step | None = None  # it fails with that value, and stands on the sheet of that trial


def find_limits(problem: Problem, space: Space, best: Candidate, solution: Solution) -> list[Limit]:
    return list(_Limits(problem, space, best, solution).all())


class _Limits:
    def __init__(self, problem: Problem, space: Space, best: Candidate, solution: Solution) -> None:
        self.problem, self.space, self.best = problem, space, best
        self.steps, self.body = solution.sheet.steps, solution.design.body

    def all(self) -> Iterator[Limit]:
        finders: Mapping[str, Callable[[Step], Limit]] = {
            END_TYPE: self._end_type,
            D_END: self._d_end,
            END_LENGTH: lambda size: self._word(size, "short"),
            END_THREAD: lambda size: self._word(size, "internal"),
            BORE: self._bore,
            BEARING: self._bearing,
            D_WHEEL: self._wheel,
            **dict.fromkeys(HUB_KEYS, self._hub),
            **dict.fromkeys(FACES, lambda size: self._step_down(size, RA40)),
        }
        for key, find in finders.items():
            # Without a cut gear, the shoulder's diameter is only that of a spacer ring.
            if key in self.steps and (key != D_SHOULDER or self.problem.task.scheme.has_pinion):
                size = self.steps[key]
                if key not in self.problem.case.choices and self.problem.is_by_the_book(key):
                    yield Limit(size, BY_THE_BOOK)
                else:
                    yield Limit(size, PINNED) if self._is_pinned(key) else find(size)

    def _is_pinned(self, key: str) -> bool:
        is_pinned = self.problem.is_pinned
        if key in (BORE, BEARING) and (is_pinned(BEARING) or self.problem.task.own_bearing):
            return True
        return is_pinned(key) or (key == END_LENGTH and is_pinned("layout.l_end"))

    def _with(self, changes: Candidate, *following: str) -> Candidate:
        """The sizes that are `following` go back to their rules."""
        kept = {key: value for key, value in self.best.items() if key not in following}
        return {**kept, **changes}

    def _tried(self, size: Step, value: Any, candidate: Candidate) -> Limit:
        failure = self._failure(candidate, self.body.selection.bearing)
        return self._limit(size, value, failure)

    def _limit(self, size: Step, value: Any, failure: Failure | None) -> Limit:
        if failure is None:
            return Limit(size, NO_GAIN, value)
        return Limit(size, failure.reason, value, failure.check)

    def _failure(self, candidate: Candidate, bearing: Bearing) -> Failure | None:
        try:
            self.problem.rate(self.problem.body(candidate, bearing))
            self.problem.solve(candidate)
        except Unsound as unsound:
            return unsound.failures[0]
        return None

    def _step_down(self, size: Step, series: Iterable[float], reason: Label = SMALLEST) -> Limit:
        if (value := _below(size, series)) is None:
            return Limit(size, reason)
        return self._tried(size, value, self._with({size.key: value}))

    def _word(self, size: Step, lightest: str) -> Limit:
        if size.value == lightest:
            return Limit(size, LIGHTEST_FORM)
        return self._tried(size, lightest, self._with({size.key: lightest}))

    def _end_type(self, size: Step) -> Limit:
        if size.value == "conical":
            return Limit(size, LIGHTEST_FORM)
        if self.steps[D_END].value not in end_diameters(conical=True):
            return Limit(size, NO_SUCH_CONE)
        if self.problem.is_pinned(END_LENGTH) or self.problem.is_pinned("layout.l_end"):
            return Limit(size, PINNED)
        cone = {END_TYPE: "conical", END_THREAD: "internal"}
        return self._tried(size, "conical", self._with(cone, END_LENGTH, KEY_TYPE))

    def _d_end(self, size: Step) -> Limit:
        return self._step_down(size, end_diameters(conical=self.steps[END_TYPE].value == "conical"))

    def _wheel(self, size: Step) -> Limit:
        if (value := _below(size, RA40)) is None:
            return Limit(size, SMALLEST)
        hubs = {
            key: min(self.best[key], self._hub_lengths(key, value)[-1])
            for key in HUB_KEYS
            if key in self.best
        }
        return self._tried(size, value, self._with({D_WHEEL: value, **hubs}, D_COLLAR))

    def _hub(self, size: Step) -> Limit:
        lengths = self._hub_lengths(size.key, self.steps[D_WHEEL].value)
        return self._step_down(size, lengths, SHORTEST_HUB)

    def _hub_lengths(self, key: str, d_wheel: float) -> list[float]:
        mesh = self.problem.forces.meshes[HUB_KEYS.index(key)]
        return hub_lengths(d_wheel, mesh.gear.data["b"].value)

    def _bore(self, size: Step) -> Limit:
        """With the bearing that comes furthest."""
        if (bore := _below(size, BORE_SERIES)) is None:
            return Limit(size, SMALLEST)
        furthest = None
        for bearing, sizes in self.space.bearings(bore):
            failure = self._failure(self._with(sizes, *FACES), bearing)
            if failure is None or failure.depth is Depth.WHOLE:
                return self._limit(size, bore, failure)
            if furthest is None or failure.depth >= furthest.depth:
                furthest = failure
        return Limit(size, NO_BEARING) if furthest is None else self._limit(size, bore, furthest)

    def _bearing(self, size: Step) -> Limit:
        lighter = []
        for bearing, sizes in self.space.bearings(self.steps[BORE].value):
            candidate = self._with(sizes, *FACES)
            with suppress(Unsound):
                bulk = core_bulk(self.problem.body(candidate, bearing))
                if bulk < LIGHTER * core_bulk(self.body) and bearing.designation != size.value:
                    lighter.append((bulk, bearing, candidate))
        if not lighter:
            return Limit(size, LIGHTEST_BEARING)
        _bulk, bearing, candidate = max(lighter, key=lambda found: found[0])
        return self._limit(size, bearing.designation, self._failure(candidate, bearing))


def _below(size: Step, series: Iterable[float]) -> float | None:
    return max((value for value in series if value < size.value), default=None)
