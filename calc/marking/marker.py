"""Going down the sheet and giving each entry its verdict."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from calc.cases import Case
from calc.i18n import Label, _
from calc.sheet import Kind, Origin, Sheet, Step
from calc.sheet.expression import is_nan, is_number
from calc.sheet.steps import steps_in, upstream

from .marks import Mark, Marking, Verdict
from .matching import reaches
from .reading import Unreadable, is_blank, read_entry
from .reference import solve_reference
from .rules import Questions, Rules
from .slips import doubt_about, slip_before, slip_in
from .tracks import Habit, Track, Values

PLAUSIBLE_FACTOR = 10


def mark(
    case: Case,
    answers: Mapping[str, str],
    rules: Rules | None = None,
    questions: Questions | None = None,
    parts: Collection[str] | None = None,
) -> Marking:
    """Mark the steps that `questions` asks or, without it, those that `answers` has.

    With `parts`, a project may leave out its other parts, as far as these do not need them.
    """
    rules = rules or Rules()
    asks: Callable[[Step], bool] = questions.asks if questions else lambda step: step.key in answers
    solution, impossible = solve_reference(case, answers, asks, rules.tolerance, parts)
    marker = _Marker(solution.sheet, rules, impossible)
    for step in filter(asks, marker.steps):
        marker.add(marker.judge(step, answers.get(step.key, "")))
    marks = {step.key: entry for step, entry in marker.marks.items()}
    return Marking(solution, marks, Values(marker.own), rules, impossible)


class _Marker:
    def __init__(self, sheet: Sheet, rules: Rules, impossible: Mapping[str, Label]) -> None:
        self.rules = rules
        self.impossible = impossible
        self.steps = list(sheet.steps.values())
        self.marks: dict[Step, Mark] = {}
        self.entries: dict[Step, Any] = {}  # those fit to go on with
        # While there is none of these, nothing need be looked for upstream.
        self.has_wrong = self.has_unusable = False
        self.reference = Track(self.steps, self.entries, Habit.EXACT)
        self.own = Track(self.steps, self.entries)
        # With the slips found in steps that were not entered, and the entries that paid for them.
        self.slipped = self.own
        self.paid_by: dict[Step, Step] = {}
        routes = dict.fromkeys(route for step in self.steps for route in step.routes or ())
        self.other_tracks = [
            Track(self.steps, self.entries, habit, route)
            for route in (None, *routes)
            if route is None or rules.approximations or not route.approximate
            for habit in (Habit.AS_TYPED, Habit.ROUNDING, Habit.ROUNDING_TERMS, Habit.FROM_MEMORY)
            if route is not None or habit is not Habit.AS_TYPED
        ]

    def add(self, mark: Mark) -> None:
        self.marks[mark.step] = mark
        if mark.verdict not in (Verdict.CORRECT, Verdict.BLANK):
            self.has_wrong = True
        if mark.verdict is not Verdict.BLANK and mark.step not in self.entries:
            self.has_unusable |= not (mark.step.kind is Kind.CHECK and mark.verdict.is_right)

    def judge(self, step: Step, text: str) -> Mark:
        if is_blank(text):
            return Mark(step, text, Verdict.BLANK)
        try:
            entry = read_entry(step, text)
        except Unreadable as problem:
            return Mark(step, text, Verdict.UNREADABLE, advice=problem.advice)
        wrong = Mark(step, text, Verdict.WRONG, entry)
        if step.key in self.impossible:
            return replace(wrong, advice=self.impossible[step.key])
        if step.kind is Kind.CHECK:
            return self.judge_conclusion(wrong)
        either_sign = self.rules.either_sign and step.term.signed
        for value in (entry, -entry) if either_sign else (entry,):
            if matched := self.as_matched(wrong, value):
                if matched.verdict.is_right:
                    self.entries[step] = value
                return matched
        return self.as_blocked(wrong) or self.as_wrong(wrong)

    def as_matched(self, mark: Mark, value: Any) -> Mark | None:
        step = mark.step
        tolerance = max(self.rules.tolerance, step.term.tolerance)
        if step.origin is Origin.STUDENT or reaches(self.reference, step, value, tolerance):
            doubt = doubt_about(step, value, self.own)
            return replace(mark, verdict=Verdict.CORRECT, advice=doubt.explanation if doubt else "")
        track = next(self.tracks_that_reach(step, value), None)
        if track is None:
            return None
        if not (causes := self.wrong_before(step, track)):
            return replace(mark, verdict=Verdict.CORRECT)
        # Or one slip that happens to give zero would pay for a page of zeros.
        only_zeros = value == 0 and not any(filter(is_number, self.entries.values()))
        verdict = Verdict.BLOCKED if only_zeros else Verdict.CARRIED
        return replace(mark, verdict=verdict, causes=causes)

    def tracks_that_reach(self, step: Step, value: Any) -> Iterator[Track]:
        tolerance = max(self.rules.tolerance, step.term.tolerance)
        if reaches(self.own, step, value, tolerance):
            yield self.own
        for track in self.other_tracks:
            if reaches(track, step, value, tolerance * _share_of_tolerance(track, step)):
                yield track
        if self.slipped is not self.own and reaches(self.slipped, step, value, tolerance):
            yield self.slipped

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
        if not causes and any(self.tracks_that_reach(step, mark.value)):  # rounding tips it
            return replace(mark, verdict=Verdict.CORRECT)
        return replace(mark, advice=_("This does not follow from your own numbers."))

    def as_blocked(self, mark: Mark) -> Mark | None:
        causes = self.unusable_before(mark.step)
        own = self.own.value(self.own.formula(mark.step))
        if not causes and is_nan(own):
            entered = upstream([mark.step], lambda step: step not in self.entries)
            causes = self.wrong_before(mark.step, self.own) or _in_order(
                [step for step in entered if step in self.entries]
            )
        return replace(mark, verdict=Verdict.BLOCKED, causes=causes) if causes else None

    def as_wrong(self, mark: Mark) -> Mark:
        step, entry = mark.step, mark.value
        slip = slip_in(step, entry, (self.own, self.reference), self.rules.tolerance)
        if hidden := slip_before(step, entry, self.slipped):
            slip = slip or hidden.slip
            if slip == hidden.slip:
                self.slipped = self.slipped.with_slip(hidden.step, hidden.expression)
                self.paid_by[hidden.step] = step
        if slip is not None or self.is_plausible(step, entry):
            self.entries[step] = entry
        advice = _ADVICE.get(step.kind, "") if slip is None and step.domain is not None else ""
        return replace(mark, slip=slip, advice=advice)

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
            return later.inputs + steps_in(track.formula(later))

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
        if not self.has_unusable:
            return ()

        def is_skipped(earlier: Step) -> bool:
            return earlier not in self.marks or self.marks[earlier].verdict is Verdict.BLANK

        causes: list[Step] = []
        for earlier in upstream([step], is_skipped):
            if not is_skipped(earlier) and earlier not in self.entries:
                causes += self.marks[earlier].causes or [earlier]
        return _in_order(causes)


_ADVICE = {
    Kind.CHOICE: _("This is outside the bounds that the method allows."),
    Kind.LOOKUP: _("This is not between the neighbouring cells of the table."),
}


def _share_of_tolerance(track: Track, step: Step) -> float:
    """Tracks that lie side by side must not add up to a wider tolerance."""
    if track.habit is not Habit.AS_TYPED:
        return 0.3
    route = track.route
    return 0.5 if route and route.approximate and route not in (step.routes or ()) else 1


def _in_order(steps: list[Step]) -> tuple[Step, ...]:
    return tuple(sorted(set(steps), key=lambda step: step.index))
