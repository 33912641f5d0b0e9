"""Going down the sheet and giving each entry its verdict."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from calc.cases import Case
from calc.i18n import Label, _
from calc.registry import solve
from calc.sequence import Solution, part_of
from calc.sheet import Interval, Kind, OneOf, Origin, Slip, Step, following, units
from calc.sheet.expression import is_nan, is_number
from calc.sheet.limits import HARMLESS, OVERSIZE
from calc.sheet.numbers import format_exact
from calc.sheet.slips import NEGATIVE_SIZE
from calc.sheet.steps import steps_in, upstream

from .marks import Mark, Marking, Verdict
from .matching import broken_limits, is_allowed, reaches
from .reading import Unreadable, is_blank, read_entry
from .reference import solve_reference
from .rules import Questions, Rules, Standing
from .scale import POWERS_OF_A_CHOICE, joined, power_off, powers_between, scale_slip, unscaled
from .slips import doubt_about, slip_before, slip_in
from .soundness import Soundness, judge_design
from .tracks import Habit, Track, Values

PLAUSIBLE_FACTOR = 10
# Where our own design has to break a rule, a student's may lie this far from ours.
NEAR_OUR_DESIGN = 0.25
_SIZES = (units.MM, units.MICRON, units.MM2, units.M2, units.MM3, units.MM4)


def mark(
    case: Case,
    answers: Mapping[str, str],
    rules: Rules | None = None,
    questions: Questions | None = None,
    parts: Collection[str] | None = None,
    standing: Standing | None = None,
) -> Marking:
    """Mark the steps that `questions` asks or, without it, those that `answers` has.

    With `parts`, a project may leave out its other parts, as far as these do not need them.
    """
    rules, standing = rules or Rules(), standing or Standing()
    asks: Callable[[Step], bool] = questions.asks if questions else lambda step: step.key in answers
    ours = _OurDesign(case, parts)

    def go_down(meant: Mapping[str, str]) -> _Marker:
        reference = solve_reference(case, {**answers, **meant}, asks, rules.tolerance, parts)
        marker = _Marker(*reference, rules, standing, ours)
        for step in filter(asks, marker.steps):
            marker.add(marker.judge(step, answers.get(step.key, "")))
        return marker

    with following(case.book):
        marker = first = go_down({})
        if first.meant:  # they may have gone on with the value that they typed, or that they meant
            marker = max(go_down(first.meant), first, key=_Marker.tally)
        return Marking(
            marker.solution,
            {step.key: entry for step, entry in marker.marks.items()},
            Values(marker.own),
            rules,
            {**first.impossible, **marker.impossible},
            marker.soundness() if rules.design_share else Soundness(),
            marker.dead_ends(),
        )


class _OurDesign:
    """The answer key, with no choice of the student's. Nothing is required that it fails."""

    def __init__(self, case: Case, parts: Collection[str] | None) -> None:
        self._case, self._parts = case, parts

    @cached_property
    def _steps(self) -> Mapping[str, Step]:
        return solve(self._case, parts=self._parts).sheet.steps

    def fails(self, check: Step) -> bool:
        return check.key in self._steps and not self._steps[check.key].value

    def excuses(self, step: Step, entry: Any, broken: Collection[Slip]) -> bool:
        if (ours := self._steps.get(step.key)) is None:
            return False
        waived = {limit.code for limit in broken_limits(ours, ours.value)}
        if is_number(entry) and abs(entry - ours.value) <= NEAR_OUR_DESIGN * ours.value:
            waived.add(OVERSIZE)
        elif entry != ours.value:
            return False
        return {limit.code for limit in broken} <= waived


class _Marker:
    def __init__(
        self,
        solution: Solution,
        impossible: Mapping[str, Label],
        rules: Rules,
        standing: Standing,
        ours: _OurDesign,
    ) -> None:
        self.solution, self.impossible = solution, impossible
        self.rules, self.standing, self.ours = rules, standing, ours
        self.steps = list(solution.sheet.steps.values())
        self.marks: dict[Step, Mark] = {}
        self.entries: dict[Step, Any] = {}  # those fit to go on with
        self.unspoilt: dict[Step, Any] = {}  # and of those, the ones that owe nothing to a slip
        self.meant: dict[str, str] = {}  # choices and readings with their decimal point put right
        # While there is none of these, nothing need be looked for upstream.
        self.has_wrong = self.has_unusable = False
        self.reference = Track(self.steps, self.entries, Habit.EXACT)
        self.own, *self.other_tracks = self.tracks_on(self.entries)
        self.unspoilt_tracks = self.tracks_on(self.unspoilt)
        # With the slips found in steps that were not entered, and the entries that paid for them.
        self.slipped = self.own
        self.paid_by: dict[Step, Step] = {}

    def tracks_on(self, entries: Mapping[Step, Any]) -> list[Track]:
        """Each way of working from these entries, the plainest first."""
        routes = dict.fromkeys(route for step in self.steps for route in step.routes or ())
        return [
            Track(self.steps, entries, habit, route)
            for route in (None, *routes)
            if route is None or self.rules.approximations or not route.approximate
            for habit in (Habit.AS_TYPED, Habit.ROUNDING, Habit.ROUNDING_TERMS, Habit.FROM_MEMORY)
        ]

    def add(self, mark: Mark) -> None:
        step = mark.step
        self.marks[step] = mark
        if mark.verdict not in (Verdict.CORRECT, Verdict.BLANK):
            self.has_wrong = True
        if step in self.entries and mark.verdict is Verdict.CORRECT:
            self.unspoilt[step] = self.entries[step]
        elif step.origin is Origin.STUDENT:
            self.unspoilt[step] = step.value
        if mark.verdict is not Verdict.BLANK and step not in self.entries:
            self.has_unusable |= not (step.kind is Kind.CHECK and mark.verdict.is_right)

    def tally(self) -> tuple[int, int]:
        verdicts = [mark.verdict for mark in self.marks.values()]
        return sum(verdict.is_right for verdict in verdicts), verdicts.count(Verdict.CORRECT)

    def judge(self, step: Step, text: str) -> Mark:
        if is_blank(text):
            return Mark(step, text, Verdict.BLANK)
        try:
            entry = read_entry(step, text)
        except Unreadable as problem:
            return Mark(step, text, Verdict.UNREADABLE, advice=problem.advice)
        wrong = Mark(step, text, Verdict.WRONG, entry)
        if step.key in self.impossible:
            return replace(self.as_wrong(wrong), advice=self.impossible[step.key])
        if step.kind is Kind.CHECK:
            return self.judge_conclusion(wrong)
        # A miss would cost no try here, so a hit must not be told from it.
        if self.standing.guards_tries and (causes := self.obstacles(step)):
            return replace(wrong, verdict=Verdict.BLOCKED, causes=causes)
        either_sign = self.rules.either_sign and step.term.signed
        for value in (entry, -entry) if either_sign else (entry,):
            if matched := self.as_matched(wrong, value):
                if matched.verdict.is_right:
                    self.entries[step] = value
                return matched
        if step.origin is Origin.STUDENT:  # it is part of their design, whatever stands before it
            return self.as_wrong(wrong)
        return self.as_blocked(wrong) or self.as_wrong(wrong)

    def as_matched(self, mark: Mark, value: Any) -> Mark | None:
        step = mark.step
        if self.matches_the_reference(step, value):
            doubt = doubt_about(step, value, self.own)
            return replace(mark, verdict=Verdict.CORRECT, advice=doubt.explanation if doubt else "")
        track = next(self.tracks_that_reach(step, value), None)
        causes = () if track is None else self.wrong_before(step, track)
        if track is not None and not causes:
            return replace(mark, verdict=Verdict.CORRECT)
        # A slip that stands upstream may have no bearing on it, as on a force's other component.
        if self.has_wrong and any(self.reaches(t, step, value) for t in self.unspoilt_tracks):
            return replace(mark, verdict=Verdict.CORRECT)
        if track is None:
            return None
        # Or one slip that happens to give zero would pay for a page of zeros.
        only_zeros = value == 0 and not any(filter(is_number, self.entries.values()))
        verdict = Verdict.BLOCKED if only_zeros else Verdict.CARRIED
        return replace(mark, verdict=verdict, causes=causes)

    def matches_the_reference(self, step: Step, value: Any) -> bool:
        is_adopted = step.origin is Origin.STUDENT and value == step.value
        if is_adopted or is_allowed(self.reference, step, value):
            is_ruled = part_of(step.stage) not in self.standing.unruled
            broken = broken_limits(step, value) if is_ruled else []
            return not broken or self.ours.excuses(step, value, broken)
        return reaches(self.reference, step, value, self.tolerance_of(step))

    def tolerance_of(self, step: Step) -> float:
        return max(self.rules.tolerance, step.term.tolerance)

    def reaches(self, track: Track, step: Step, value: Any) -> bool:
        tolerance = self.tolerance_of(step) * _share_of_tolerance(track, step)
        return reaches(track, step, value, tolerance)

    def tracks_that_reach(self, step: Step, value: Any) -> Iterator[Track]:
        tracks = [self.own, *self.other_tracks]
        if self.slipped is not self.own:
            tracks.append(self.slipped)
        return (track for track in tracks if self.reaches(track, step, value))

    def judge_conclusion(self, mark: Mark) -> Mark:
        """On the student's numbers, even where the design truly holds."""
        step = mark.step
        missing = [
            s for s in step.inputs if s in self.marks and self.marks[s].verdict is Verdict.BLANK
        ]
        if missing:
            return replace(mark, verdict=Verdict.BLOCKED, causes=tuple(missing))
        if blocked := self.as_blocked(mark):
            return blocked
        causes = self.wrong_before(step, self.own)
        true = mark.value == step.value
        if mark.value == self.own.value(step.expression) or (true and not causes):
            carried = bool(causes) and not true
            verdict = Verdict.CARRIED if carried else Verdict.CORRECT
            return replace(mark, verdict=verdict, causes=causes if carried else ())
        if any(self.tracks_that_reach(step, mark.value)):  # rounding or another route tips it
            verdict = Verdict.CARRIED if causes and not true else Verdict.CORRECT
            return replace(mark, verdict=verdict, causes=() if true else causes)
        return replace(mark, advice=_("This does not follow from your own numbers."))

    def obstacles(self, step: Step) -> tuple[Step, ...]:
        """The earlier entries that the student must put right before this one can be judged."""
        if causes := self.unusable_before(step):
            return causes
        if not self.has_wrong or not is_nan(self.own.value(self.own.formula(step))):
            return ()
        return tuple(s for s in self.wrong_before(step, self.own) if not self.standing.is_final(s))

    def as_blocked(self, mark: Mark) -> Mark | None:
        step = mark.step
        causes = self.obstacles(step)
        is_stuck = not causes and is_nan(self.own.value(self.own.formula(step)))
        if is_stuck and not self.wrong_before(step, self.own):
            entered = upstream([step], lambda step: step not in self.entries)
            causes = _in_order(
                [s for s in entered if s in self.entries and not self.standing.is_final(s)]
            )
        return replace(mark, verdict=Verdict.BLOCKED, causes=causes) if causes else None

    def as_wrong(self, mark: Mark) -> Mark:
        step, entry = mark.step, mark.value
        if _is_a_negative_size(step, entry):
            return replace(mark, slip=NEGATIVE_SIZE)
        slip = slip_in(step, entry, (self.own, self.reference), self.rules.tolerance)
        if hidden := slip_before(step, entry, self.slipped):
            slip = slip or hidden.slip
            if slip == hidden.slip:
                self.slipped = self.slipped.with_slip(hidden.step, hidden.expression)
                self.paid_by[hidden.step] = step
        broken = self.rule_broken_by(step, entry)
        # Nothing else is left to go on from, and a zero would pay for a page of zeros.
        is_all_they_have = self.standing.is_out_of_tries(step) and entry != 0
        is_explained = slip is not None
        is_carried = is_explained or step.origin is Origin.STUDENT or is_all_they_have
        if (power := self.power_off(step, entry)) is not None:
            known, is_carried = slip, True
            slip = scale_slip(step, mark.text, power, known)
            if step.domain is not None and step.kind is not Kind.FORMULA:
                self.meant[step.key] = format_exact(unscaled(entry, power))
            elif not self.wrong_before(step, self.own):
                self.unspoilt[step] = unscaled(entry, power)
            if broken is not None and known is None:  # a known slip states the rule itself
                slip = joined(broken, slip)
        if is_carried or (step.key not in self.impossible and self.is_plausible(step, entry)):
            self.entries[step] = entry
        is_out = step.domain is not None and not is_allowed(self.reference, step, entry)
        advice = _out_of_bounds(step) if is_out and not is_explained and broken is None else ""
        return replace(mark, slip=slip or broken, advice=advice)

    def rule_broken_by(self, step: Step, entry: Any) -> Slip | None:
        """Rather one that their own numbers show, for that is the one that they can see."""
        if step.limits is None or not (broken := broken_limits(step, entry)):
            return None
        seen = {limit.code for limit in broken_limits(step, entry, self.own)}
        return next((limit for limit in broken if limit.code in seen), broken[0])

    def power_off(self, step: Step, entry: Any) -> int | None:
        """The power of ten by which the entry differs from a right one, if that is all."""
        if not is_number(entry) or step.options is not None:
            return None
        values = (self.own.value(self.own.formula(step)), step.value, step.expression.value)
        powers = powers_between(entry, values)
        if step.domain is not None:
            powers += POWERS_OF_A_CHOICE
        signs = (1, -1) if step.term.signed and self.rules.either_sign else (1,)

        def is_right(value: float) -> bool:
            return any(
                self.matches_the_reference(step, sign * value)
                or any(self.tracks_that_reach(step, sign * value))
                for sign in signs
            )

        return power_off(entry, dict.fromkeys(powers), is_right)

    def is_plausible(self, step: Step, entry: Any) -> bool:
        if not is_number(entry):
            return True
        if entry == 0 and step.term.may_be_zero:
            return True
        limit = PLAUSIBLE_FACTOR * (1 + 1e-9)
        sizes = (abs(step.value), abs(self.own.value(self.own.formula(step))))
        return entry != 0 and any(size / limit <= abs(entry) <= size * limit for size in sizes)

    def wrong_before(self, step: Step, track: Track) -> tuple[Step, ...]:
        """The wrong entries that this track carries into `step`."""
        if not self.has_wrong:
            return ()

        def inputs(later: Step) -> list[Step]:
            bounds = later.limits().values() if later is step and later.limits else ()
            return later.inputs + steps_in(track.formula(later), *bounds)

        def is_skipped(earlier: Step) -> bool:
            return earlier not in self.entries

        def is_sound(earlier: Step) -> bool:
            return is_skipped(earlier) or self.marks[earlier].verdict is Verdict.CORRECT

        def found(through: Callable[[Step], bool]) -> list[Step]:
            causes: list[Step] = []
            for earlier in upstream([step], through, inputs):
                if earlier in track.slipped:
                    causes.append(self.paid_by[earlier])
                if not is_sound(earlier):
                    causes += self.marks[earlier].causes or [earlier]
            return causes

        # One that lies behind a correct entry has hardly moved it, so it is named only if alone.
        return _in_order(found(is_skipped) or found(is_sound))

    def unusable_before(self, step: Step) -> tuple[Step, ...]:
        """One that can no longer be changed is passed over, like a blank, and so blocks nothing."""
        if not self.has_unusable:
            return ()

        def is_skipped(earlier: Step) -> bool:
            if earlier not in self.marks or self.marks[earlier].verdict is Verdict.BLANK:
                return True
            return earlier not in self.entries and self.standing.is_final(earlier)

        causes: list[Step] = []
        for earlier in upstream([step], is_skipped):
            if not is_skipped(earlier) and earlier not in self.entries:
                causes += self.marks[earlier].causes or [earlier]
        return _in_order(causes)

    def dead_ends(self) -> set[str]:
        spent = [
            step
            for step, mark in self.marks.items()
            if self.standing.is_out_of_tries(step) and mark.verdict is Verdict.WRONG
        ]
        dead = {step for step in spent if step not in self.entries and step.kind is not Kind.CHECK}
        if spent:
            stuck = [s for s in self.marks if is_nan(self.own.value(self.own.formula(s)))]
            dead.update(c for s in stuck for c in self.wrong_before(s, self.own) if c in spent)
        return {step.key for step in dead}

    def is_unlawful(self, choice: Step, value: Any) -> bool:
        """Wrong, and not merely a size that is wasteful or off the series."""
        if self.marks[choice].verdict is not Verdict.WRONG:
            return False
        rules = {rule.code for rule in broken_limits(choice, value)}
        return not is_allowed(self.reference, choice, value) or not rules.issubset(HARMLESS)

    def soundness(self) -> Soundness:
        """By exact arithmetic on their choices, so a slip in a number neither makes nor mars it."""
        chosen = {step: step.value for step in self.marks if step.origin is Origin.STUDENT}
        built_on = {cause for mark in self.marks.values() for cause in mark.causes}
        for step, entry in self.entries.items():
            if step.kind is Kind.CHOICE and (step not in chosen or step in built_on):
                chosen[step] = entry
        as_chosen = Track(self.steps, chosen)
        # An allowable stress beyond its bounds must not be what makes a check hold.
        lawful = {
            step: value for step, value in chosen.items() if not self.is_unlawful(step, value)
        }
        as_allowed = as_chosen if len(lawful) == len(chosen) else Track(self.steps, lawful)

        def fails(check: Step) -> bool:
            if as_allowed is not as_chosen and as_allowed.value(check.expression) is False:
                return not self.ours.fails(check)
            if as_chosen.value(check.expression) is True:
                return False
            by_rounding = any(t.value(check.expression) is True for t in self.unspoilt_tracks[:2])
            return not (by_rounding and check.value is False) and not self.ours.fails(check)

        def is_unworked(check: Step) -> bool:
            verdict = self.marks[check].verdict if check in self.marks else Verdict.CORRECT
            return self.standing.is_open and not verdict.is_right and verdict is not Verdict.WRONG

        entered = {step: mark.verdict is not Verdict.BLANK for step, mark in self.marks.items()}
        return judge_design(self.solution, entered, chosen.__contains__, is_unworked, fails)


def _is_a_negative_size(step: Step, entry: Any) -> bool:
    is_a_size = not step.term.signed and (step.term.unit in _SIZES or step.term.exact)
    return is_a_size and is_number(entry) and is_number(step.value) and entry < 0 <= step.value


def _out_of_bounds(step: Step) -> Label:
    if step.kind is not Kind.CHOICE:
        between_cells = _("This is not between the neighbouring cells of the table.")
        return between_cells if step.kind is Kind.LOOKUP else ""
    assert step.domain is not None
    bounds = step.domain.value
    if isinstance(bounds, Interval) and bounds.high < math.inf and not steps_in(step.domain):
        ends = {"low": float(bounds.low), "high": float(bounds.high)}
        return _("This must lie between %(low)s and %(high)s.") % ends
    if step.options is None and step.table is not None and isinstance(bounds, OneOf):
        return _("This is not one of the values that the table offers.")
    return _("This is outside the bounds that the method allows.")


def _share_of_tolerance(track: Track, step: Step) -> float:
    """Tracks that lie side by side must not add up to a wider tolerance."""
    if track.habit is not Habit.AS_TYPED:
        return 0.3
    route = track.route
    return 0.5 if route and route.approximate and route not in (step.routes or ()) else 1


def _in_order(steps: list[Step]) -> tuple[Step, ...]:
    return tuple(sorted(set(steps), key=lambda step: step.index))
