"""The sheet worked again on a student's entries, in each way that they may have worked it."""

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import Any

from calc.sheet import Kind, Quantity, Route, Step
from calc.sheet.expression import ADD, DIVIDE, NEGATE, Call, is_impossible, is_nan, is_number
from calc.sheet.numbers import round_to
from calc.sheet.steps import steps_in

FIGURES = 3
# The most that rounding to three figures can change a number by.
ROUNDING = 0.005
# A sum counts as near zero below this share of its terms.
NEAR_ZERO = 1 / 8


class Habit(Enum):
    EXACT = auto()  # ignores the entries: the reference
    AS_TYPED = auto()  # goes on with what they typed, and rounds nothing else
    ROUNDING = auto()  # rounds the lines that were not asked, too
    ROUNDING_TERMS = auto()  # and each term of a sum, before adding them up
    FROM_MEMORY = auto()  # types three figures, but goes on with the calculator's


def half_unit(value: float) -> float:
    """Of its third figure."""
    return 0.5 * 10.0 ** (int(f"{value:e}".partition("e")[2]) - FIGURES + 1)


def is_rounding_of(entry: float, value: float) -> bool:
    return value != 0 and abs(entry - value) <= half_unit(value) * (1 + 1e-9)


class Track:
    """Values of steps, worked out on demand. `entries` fills up as marking goes down the sheet."""

    def __init__(
        self,
        steps: Sequence[Step],
        entries: Mapping[Step, Any],
        habit: Habit = Habit.AS_TYPED,
        route: Route | None = None,
        slipped: Mapping[Step, Quantity] | None = None,
    ) -> None:
        self.steps = steps
        self.entries = entries
        self.habit = habit
        self.route = route
        self.slipped = slipped or {}
        self._values: dict[Quantity, Any] = {}
        self._slacks: dict[Quantity, float] = {}
        self._formulas: dict[Step, Quantity] = {}
        self._parent: Track | None = None
        self._parted_at = 0

    def with_slip(self, step: Step, expression: Quantity) -> "Track":
        """A track that parts from this one at `step`."""
        slipped = {**self.slipped, step: expression}
        fork = Track(self.steps, self.entries, self.habit, self.route, slipped)
        fork._parent, fork._parted_at = self, step.index
        return fork

    def formula(self, step: Step) -> Quantity:
        """The expression by which this track reaches a step."""
        if step not in self._formulas:
            self._formulas[step] = self._choose_formula(step)
        return self._formulas[step]

    def _choose_formula(self, step: Step) -> Quantity:
        if step in self.slipped:
            return self.slipped[step]
        if step.twin is not None and self._latest_entry(step.twin) >= max(
            0, self._latest_entry(step.expression)
        ):
            return step.twin
        if self.route is not None and step.routes and self.route in step.routes:
            return step.routes[self.route]()
        return step.expression

    def _latest_entry(self, expression: Quantity) -> int:
        """The last entry that it uses, directly or as a copy."""
        steps = steps_in(expression)
        entered = [step.index for step in steps if step in self.entries]
        copied = [self._latest_entry(step.twin) for step in steps if step.twin is not None]
        return max(entered + copied, default=-1)

    def value(self, node: Quantity) -> Any:
        if self.habit is Habit.EXACT:
            return node.value
        if node not in self._values:
            if isinstance(node, Step):
                self._work_up_to(node)
            elif isinstance(node, Call):
                args = [self.value(arg) for arg in node.args]
                self._values[node] = self._call(node, args)
            else:
                return node.value
        return self._values[node]

    def _call(self, node: Call, args: list[Any]) -> Any:
        if self.habit is Habit.ROUNDING_TERMS and node.operator is ADD:
            terms = zip(node.args, args, strict=True)
            args = [
                x if _is_exact(term) or is_nan(x) else round_to(x, FIGURES) for term, x in terms
            ]
        if args == [arg.value for arg in node.args]:
            return node.value
        return float("nan") if is_impossible(node.operator, args) else node.operator(args)

    def _work_up_to(self, last: Step) -> None:
        """Only the steps that it is worked from; by a stack, for their chain may be long."""
        values, pending = self._values, [last]
        while pending:
            step = pending[-1]
            if step in values:
                pending.pop()
            elif self._parent is not None and step.index < self._parted_at:
                values[step] = self._parent.value(step)
            elif step in self.entries and self.habit is not Habit.FROM_MEMORY:
                values[step] = self.entries[step]
            elif missing := [s for s in steps_in(self.formula(step)) if s not in values]:
                pending += missing
            else:
                values[step] = self._passed_on(step)

    def _passed_on(self, step: Step) -> Any:
        entry = self.entries.get(step)
        value = self.value(self.formula(step))
        if not is_number(value) or is_nan(value):
            return value if entry is None else entry
        if entry is not None:
            return value if is_rounding_of(entry, value) else entry
        rounds = self.habit in (Habit.ROUNDING, Habit.ROUNDING_TERMS) and not step.term.exact
        return round_to(value, FIGURES) if rounds else value

    def slack(self, node: Quantity) -> float:
        """How far rounding can move it because terms cancel, here or in steps not entered."""
        if node not in self._slacks:
            if isinstance(node, Step):
                self._slacken_up_to(node)
            elif isinstance(node, Call):
                self._slacks[node] = self._call_slack(node)
            else:
                return 0.0
        return self._slacks[node]

    def _slacken_up_to(self, last: Step) -> None:
        # Only the steps that `last` is worked from, for an integral's slack is costly.
        pending = [last]
        while pending:
            step = pending[-1]
            settled = step in self.entries or step.kind is not Kind.FORMULA or step.term.exact
            inputs = [] if settled else steps_in(self.formula(step))
            if missing := [s for s in inputs if s not in self._slacks]:
                pending += missing
            else:
                self._slacks[pending.pop()] = 0.0 if settled else self._slack_passed_on(step)

    def _slack_passed_on(self, step: Step) -> float:
        """Only what exceeds ordinary rounding: slack is for values near zero, and dies out."""
        value = self.value(step)
        if not is_number(value) or is_nan(value):
            return 0.0
        return max(0.0, self.slack(self.formula(step)) - 2 * ROUNDING * float(abs(value)))

    def _call_slack(self, node: Call) -> float:
        value = self.value(node)
        if not is_number(value) or is_nan(value):
            return 0.0
        args = [self.value(arg) for arg in node.args]
        if node.operator.opaque:
            gross = node.operator.gross
            return 0.0 if gross is None else ROUNDING * max(0.0, gross(*args) - abs(value))
        slack = _cancellation(node, args, value) if node.operator is ADD else 0.0
        # A quotient is large, not near zero, when its divisor is.
        for index, arg in enumerate(node.args[:1] if node.operator is DIVIDE else node.args):
            if shift := self.slack(arg):
                moved = [
                    node.operator([*args[:index], args[index] + way * shift, *args[index + 1 :]])
                    for way in (1, -1)
                ]
                slack += max((abs(x - value) for x in moved if not is_nan(x)), default=0.0)
        return slack


class Values(Mapping[Step, Any]):
    """A track's value of every step, each worked out when it is first wanted."""

    def __init__(self, track: Track) -> None:
        self._track = track

    def __getitem__(self, step: Step) -> Any:
        return self._track.value(step)

    def __iter__(self) -> Iterator[Step]:
        return iter(self._track.steps)

    def __len__(self) -> int:
        return len(self._track.steps)


def _cancellation(node: Call, terms: list[float], value: float) -> float:
    """What rounding the terms can do or, close to zero, what rounding all before them can."""
    gross = sum(map(abs, terms))
    if _is_exact(node) or not gross:
        return 0.0
    rough = [x for term, x in zip(node.args, terms, strict=True) if x and not _is_exact(term)]
    of_terms = sum(map(half_unit, rough)) * (1 - abs(value) / gross)
    return max(of_terms, ROUNDING * (gross - abs(value) / NEAR_ZERO))


def _is_exact(node: Quantity) -> bool:
    """Nobody rounds a sum of given numbers, such as the arm z₂ − z₁."""
    if isinstance(node, Call):
        return node.operator in (ADD, NEGATE) and all(map(_is_exact, node.args))
    return not isinstance(node, Step) or node.term.exact
