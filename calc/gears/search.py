"""The default sizes: the combination that fails fewest checks, and of those the earliest."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from calc.sheet import CaseError, Quantity, Sheet, Step, Table, Term
from calc.sheet.expression import EPSILON
from calc.sheet.searching import is_left_open
from calc.sheet.steps import Limits

from .stages import SIZING

ADVISORY_CHECKS = frozenset({"underload", "centre_distance"})
_MENDED_BY_NARROWING = frozenset({"underload", "face_width"})
_WIDTHS = ("b2", "b")
NARROWEST_SHARE = 0.7

Design = TypeVar("Design")


class _NoCandidates(CaseError):
    """Reported only if no combination meets an error of another kind."""


@dataclass
class Trial:
    """One combination. Each list of candidates may depend on the sizes taken before it."""

    places: Sequence[int] = ()  # in each list; the first, for lists beyond these
    met: list[tuple[str, int, int]] = field(default_factory=list)  # key, place, length
    search: Callable[[], "Trial"] | None = None  # finds the places, once a size is left open

    def choose(
        self,
        sheet: Sheet,
        term: Term,
        domain: Quantity,
        candidates: Sequence[float],
        table: Table | None = None,
        limits: Limits | None = None,
    ) -> Step:
        """A pin or a student's choice replaces the list. `term.remedy` explains an empty one."""
        if self.search is not None:
            probe = sheet.scratch().choice(term, domain, 0, key=True, table=table)
            if is_left_open(probe):
                self.places, self.search = self.search().places, None
        depth = len(self.met)
        place = self.places[depth] if depth < len(self.places) else 0
        default = candidates[place] if candidates else 0
        step = sheet.choice(term, domain, default, key=True, table=table, limits=limits)
        is_open = is_left_open(step)
        if is_open and not candidates:
            raise _NoCandidates(step.key, term.remedy)
        self.met.append((term.key, place, len(candidates) if is_open else 1))
        return step

    def following(self, *, skip_narrower: bool = False) -> "Trial | None":
        for depth, (key, place, length) in reversed(list(enumerate(self.met))):
            if place + 1 < length and not (skip_narrower and key in _WIDTHS):
                return Trial([*(earlier for _key, earlier, _length in self.met[:depth]), place + 1])
        return None

    @property
    def up_to_the_width(self) -> tuple[int, ...]:
        """Its places as far as the face width. A module may be chosen after that."""
        last = max((n for n, (key, *_rest) in enumerate(self.met) if key in _WIDTHS), default=-1)
        return tuple(place for _key, place, _length in self.met[: last + 1])


def narrowing(widest: float) -> list[float]:
    widest = max(widest, 1)
    narrowest = math.ceil(NARROWEST_SHARE * widest - EPSILON)
    # No standard pair comes near a metre, so the cut only bounds the work on absurd data.
    return [float(b) for b in range(int(widest), narrowest - 1, -1)[:1000]]


def _score(failed: Collection[str]) -> tuple[int, int]:
    advisory = len(ADVISORY_CHECKS.intersection(failed))
    return len(failed) - advisory, advisory


def best_of(sheet: Sheet, work: Callable[[Sheet, Trial], Design]) -> Design:
    """Write `work` on `sheet`. Other sizes are tried only if one of its own is left open."""
    return work(sheet, Trial(search=lambda: _best_trial(sheet, work)))


def _best_trial(sheet: Sheet, work: Callable[[Sheet, Trial], object]) -> Trial:
    best: tuple[tuple[int, int], Trial] | None = None
    errors: list[CaseError] = []
    hopes: dict[tuple[int, ...], tuple[int, int]] = {}  # the best score that narrowing could give
    trial: Trial | None = Trial()
    while trial is not None:
        scratch = sheet.scratch(heeding=[SIZING])
        try:
            work(scratch, trial)
        except CaseError as error:
            errors.append(error)
            trial = trial.following()
            continue
        failed = set(scratch.failed_here)
        if best is None or _score(failed) < best[0]:
            best = _score(failed), trial
        if not failed:
            break
        hope, width = _score(failed - _MENDED_BY_NARROWING), trial.up_to_the_width
        hopes[width] = min(hope, hopes.get(width, hope))
        trial = trial.following(skip_narrower=hopes[width] >= best[0])
    if best is None:
        raise min(errors, key=lambda error: isinstance(error, _NoCandidates))
    return best[1]
