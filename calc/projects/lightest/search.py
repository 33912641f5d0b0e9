"""Branch and bound over the bores, the bearings, the seats, the ends and the faces."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from calc.bearings.catalogue import Bearing

from ..reducer_shaft.body import Body
from .lessons import Lessons
from .space import LIGHTER, End, Space, core_bulk
from .trial import (
    D_WHEEL,
    HUB_KEYS,
    REACH,
    TRANSITION,
    Candidate,
    Depth,
    Failure,
    Problem,
    Unsound,
    fits_the_blank,
)

# Tens of seconds of work. Only a case that almost nothing can pass comes near it.
MOST_SHEETS = 1000
# The search ends at the second bore that is too heavy: the first may lack a narrow bearing.
HEAVY_BORES = 2

Progress = Callable[[float], None]


class OutOfTrials(Exception):
    pass


@dataclass(frozen=True)
class Core:
    """A shaft up to its seal, with the least faces."""

    bulk: float
    faces: Sequence[Candidate]


class Obstacles:
    """Why candidates fail. It keeps one failure of a kind, since each holds on to a sheet."""

    def __init__(self) -> None:
        self._first: dict[tuple[str, Depth], Failure] = {}
        self._counts: Counter[str] = Counter()

    def note(self, failures: Iterable[Failure]) -> None:
        for failure in failures:
            self._first.setdefault((failure.field, failure.depth), failure)
            self._counts[failure.field] += 1

    def worst(self, of_the_default: Sequence[Failure]) -> Failure:
        """What most often stopped those that came furthest, preferably the default design too."""
        known = {failure.field for failure in of_the_default}
        return max(
            list(self._first.values()) or of_the_default,
            key=lambda f: (f.depth, f.field in known, f.check is not None, self._counts[f.field]),
        )


class Search:
    def __init__(self, problem: Problem, finishes: Sequence[Candidate], bound: float) -> None:
        """Finds the lightest candidate whose bulk is below `bound`."""
        self.problem, self.finishes, self.bound = problem, finishes, bound
        self.best: Candidate | None = None
        self.is_complete = True
        self.obstacles = Obstacles()
        self._sheets = 0
        self._suspects: set[str] = set()  # where a shaft has failed, and is likely to again
        self._lessons = Lessons()
        self.space = Space(problem, self.obstacles.note)

    def run(self, likely_bore: float, progress: Progress) -> None:
        bores = [bore for bore in self.space.bores() if self.space.ends(bore)]
        expected = max(1, sum(bore <= likely_bore for bore in bores))
        heavy_bores = 0
        try:
            for done, bore in enumerate(bores):
                bearings, lightest = self.space.bearings(bore), math.inf
                ends = self.space.ends(bore)
                seats = self.space.seats(bore, ends[0]) if bearings else []
                for number, (bearing, sizes) in enumerate(bearings, 1):
                    lightest = min(lightest, self._mount(bearing, sizes, seats, ends))
                    share = (done + number / len(bearings)) / expected
                    progress(share / (share + 0.5))  # we cannot know the last bore beforehand
                heavy_bores += self.bound <= lightest < math.inf
                if heavy_bores == HEAVY_BORES:
                    return
        except OutOfTrials:
            self.is_complete = False

    def _mount(
        self, bearing: Bearing, sizes: Candidate, seats: Sequence[Candidate], ends: Sequence[End]
    ) -> float:
        """Tries every shaft on one bearing. Returns the least bulk that it has met."""
        lightest = math.inf
        too_heavy: list[Candidate] = []
        shortest = ends[0]
        if self.problem.task.distances.arm_end is not None:  # the lightest may not fit
            shortest = min(ends, key=lambda end: end.sizes[REACH])
        for seat in seats:
            if any(self._is_no_lighter(seat, other) for other in too_heavy):
                continue
            around = {**sizes, **seat}
            open_ends = [end for end in ends if self._is_open({**around, **end.sizes})]
            if not open_ends or (core := self._core(bearing, around, shortest)) is None:
                continue
            lightest = min(lightest, core.bulk + ends[0].bulk)
            if not self._is_lighter(core.bulk + ends[0].bulk):
                too_heavy.append(seat)
                continue
            for faces in core.faces:
                self._try_ends(bearing, {**around, **faces}, core.bulk, open_ends)
        return lightest

    def _is_open(self, shape: Candidate) -> bool:
        return not self._lessons.rule_out_shape(shape, self.finishes)

    def _is_lighter(self, bulk: float) -> bool:
        return bulk < LIGHTER * self.bound

    def _is_no_lighter(self, seat: Candidate, other: Candidate) -> bool:
        if self.problem.task.distances.fix_the_gears:  # as with span_min, below
            return False
        span_min = self.problem.task.spacing.get("span_min")
        if span_min is not None and span_min.value:  # a longer hub shortens the thick collar
            return False
        return all(seat.get(key, 0) >= other.get(key, 0) for key in (D_WHEEL, *HUB_KEYS))

    def _core(self, bearing: Bearing, around: Candidate, end: End) -> Core | None:
        try:
            body = self.problem.body({**around, **end.sizes}, bearing)
        except Unsound as unsound:
            self.obstacles.note(unsound.failures)
            return None
        return Core(core_bulk(body), self.space.faces(body))

    def _try_ends(
        self, bearing: Bearing, core: Candidate, bulk: float, ends: Iterable[End]
    ) -> None:
        """`bulk` is a lower bound for the core."""
        for end in ends:
            if not self._is_lighter(bulk + end.bulk):
                return
            shape = {**core, **end.sizes}
            if not self._is_open(shape):
                continue
            try:
                body = self.problem.body(shape, bearing)
            except Unsound as unsound:
                self.obstacles.note(unsound.failures)
                if unsound.failures[0].field == "arm_end":  # a shorter end may fit
                    continue
                return
            bulk = core_bulk(body)
            if self._is_lighter(bulk + end.bulk) and (found := self._finish(shape, body)):
                self.best, self.bound = found, bulk + end.bulk

    def _finish(self, shape: Candidate, body: Body) -> Candidate | None:
        bearing = body.selection.bearing
        try:
            self.problem.rate(body)
        except Unsound as unsound:
            self._learn(shape, unsound)
            return None
        for finish in self.finishes:
            candidate = {**shape, **finish}
            if self._lessons.rule_out(candidate) or not fits_the_blank(candidate, body):
                continue
            self._sheets += 1
            if self._sheets > MOST_SHEETS:
                raise OutOfTrials
            try:
                if self._suspects:
                    has_grooves = candidate.get(TRANSITION) == "groove"
                    notched = self.problem.body(candidate, bearing) if has_grooves else body
                    self.problem.screen(candidate, notched, self._suspects)
                self.problem.solve(candidate)
            except Unsound as unsound:
                self._learn(candidate, unsound)
            else:
                return candidate
        return None

    def _learn(self, candidate: Candidate, unsound: Unsound) -> None:
        self.obstacles.note(unsound.failures)
        fields = (failure.field.split(".") for failure in unsound.failures)
        self._suspects.update(field[1] for field in fields if field[0] == "shaft")
        self._lessons.learn(candidate, unsound.failures)
