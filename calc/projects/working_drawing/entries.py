"""The numbers that a drawing may show: the reader's own, and what follows from them alone."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from calc.sheet import Origin, Quantity, Sheet, Step, Working
from calc.sheet.expression import Call, is_nan, is_number
from calc.sheet.steps import upstream

# Beyond these a size is a slip of the pen, and is left off.
SMALLEST, LARGEST = 0.01, 20_000.0


class Entries:
    def __init__(self, sheet: Sheet, working: Working, twins: Iterable[Iterable[Step]]) -> None:
        """Among `twins`, a step that is not asked would print the answer to one that is."""
        self._sheet, self._working = sheet, working
        self._asked = frozenset(working.asked)
        self._found: dict[Quantity, Any] = {}
        self._stand_ins: Mapping[Step, Step] = {
            step: asked
            for group in map(list, twins)
            for asked in reversed(group)
            for step in group
            if asked in self._asked and step not in self._asked and step.value == asked.value
        }

    def step(self, key: str) -> Step | None:
        return step_in(self._sheet, key)

    def is_blank(self, key: str) -> bool:
        step = self.step(key)
        return step in self._asked and step not in self._working.values

    def are_missing(self, steps: Sequence[Step]) -> bool:
        """Whether any of them waits for an entry that is still blank."""
        values = self._working.values
        needed = upstream(steps, lambda step: step not in self._asked and step not in values)
        unknown = any(self.of(step) is None for step in steps)
        return unknown and any(s in self._asked and s not in values for s in (*steps, *needed))

    def of(self, what: Quantity | str | None) -> Any:
        """By key, too. None if there is no such step, or it waits for an entry."""
        node = self.step(what) if isinstance(what, str) else what
        if node is None:
            return None
        if node not in self._found:
            self._found[node] = self._work_out(node)
        return self._found[node]

    def number(
        self, what: Quantity | str | None, low: float = SMALLEST, high: float = LARGEST
    ) -> float | None:
        value = self.of(what)
        return float(value) if is_number(value) and low <= value <= high else None

    def deviation(self, key: str) -> float | None:
        """One that is typed in µm is still shown."""
        return self.number(key, -1000, 1000)

    def _work_out(self, node: Quantity) -> Any:
        if isinstance(node, Step):
            if node in self._stand_ins:
                return self.of(self._stand_ins[node])
            if node in self._working.values or node in self._asked:
                return self._working.values.get(node)
            if node.origin is Origin.STUDENT:
                return node.value
            return self.of(node.expression if node.twin is None else node.twin)
        if not isinstance(node, Call):
            return node.value
        args = [self.of(arg) for arg in node.args]
        if not any(arg is None for arg in args):
            with suppress(LookupError):  # an entry that no table has a row for
                result = node.operator(args)
                return None if is_nan(result) else result
        return None


def step_in(sheet: Sheet, key: str) -> Step | None:
    with suppress(KeyError):
        return sheet.step(key)
    return None
