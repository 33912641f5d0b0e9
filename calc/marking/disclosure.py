"""Which numbers of a marked sheet each reader may see."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from typing import Any

from calc.sheet import Kind, Origin, Sheet, Step, Working
from calc.sheet.book_wording import is_a_constant_of_the_book
from calc.sheet.expression import is_nan, is_number
from calc.sheet.steps import steps_in, upstream

from .marks import Marking
from .reading import Unreadable, is_blank, read_entry
from .rules import has_alternatives, is_zero


def feeders(steps: Iterable[Step], asked: Collection[Step]) -> set[Step]:
    """The steps that are not asked but must be worked on the way to `steps`."""
    return {step for step in upstream(steps, lambda s: s not in asked) if step not in asked}


def assumed(sheet: Sheet, asked: Collection[Step]) -> list[Step]:
    """What the task must state, since no rule would tell a student what we took."""
    needed = feeders(asked, asked)
    stages = {step.stage for step in (*asked, *needed)}

    def is_assumed(step: Step) -> bool:
        if step.kind is Kind.CONVENTION:
            return step.stage in stages
        if step in needed and is_a_constant_of_the_book(step):
            return True
        if step not in needed or step.kind not in (Kind.CHOICE, Kind.LOOKUP):
            return False
        if step.origin is Origin.PINNED:
            return True
        if step.kind is Kind.CHOICE:
            return has_alternatives(step) and (step.table is None or not step.inputs)
        return step.table is None or not step.inputs  # a reading is for the student to take

    return list(filter(is_assumed, sheet.steps.values()))


def is_plain_number(step: Step) -> bool:
    """Not worked from other steps, whatever its bounds are."""
    return not steps_in(step.expression, step.twin)


def _stated(sheet: Sheet, asked: Collection[Step]) -> dict[Step, Any]:
    stated = list(filter(is_plain_number, assumed(sheet, asked)))
    stated += [s for s in sheet.steps.values() if s.is_data]
    return {step: step.value for step in stated} | {
        step: 0.0 for step in sheet.steps.values() if is_zero(step) and step not in asked
    }


def as_typed(sheet: Sheet, asked: Collection[Step], answers: Mapping[str, str]) -> Working:
    """The task's data and the student's own entries, with nothing worked out for them."""
    typed = {}
    for step in asked:
        if not is_blank(text := answers.get(step.key, "")):
            with suppress(Unreadable):
                typed[step] = read_entry(step, text)
    return Working(_stated(sheet, asked) | typed, typed=typed.keys(), asked=asked)


def before_release(marking: Marking) -> Working:
    """Also the steps not asked that the student has shown that they worked.

    Such a step comes from entries alone, and either stands in the formula of a right number or
    leads to right numbers only. A right conclusion shows nothing, since it can be guessed.
    """
    marks = marking.marks.values()
    asked = {mark.step for mark in marks}
    working = as_typed(marking.solution.sheet, asked, {m.step.key: m.text for m in marks})
    numbers = [mark for mark in marks if mark.step.options is None]
    right = [mark.step for mark in numbers if mark.verdict.is_right]
    proven = feeders(right, asked) - feeders({m.step for m in numbers} - set(right), asked)
    proven |= {step for entry in right for step in entry.inputs if step not in asked}
    proven -= working.values.keys()
    values = dict(working.values)
    for step in sorted(proven, key=lambda step: step.index):
        own = marking.own_values[step]
        entered = [s for s in upstream([step], lambda s: s not in asked) if s in asked]
        if not is_nan(own) and all(_is_carried_on(s, values, marking) for s in entered):
            values[step] = own
    return Working(values, typed=working.typed, asked=asked)


def _is_carried_on(step: Step, values: Mapping[Step, Any], marking: Marking) -> bool:
    """False where our own value stands in for an entry that is missing or unusable."""
    entry, own = values.get(step), marking.own_values[step]
    return abs(entry) == abs(own) if is_number(entry) and entry is not None else bool(entry == own)


def in_full(marking: Marking) -> Working:
    """The student's entries, and each step that was not asked as it follows from them."""
    marks = marking.marks.values()
    typed = {mark.step: mark.value for mark in marks if mark.value is not None}
    asked = {mark.step for mark in marks}
    own = {s: v for s, v in marking.own_values.items() if s not in asked and not is_nan(v)}
    own |= {step: 0.0 for step in own if is_zero(step)}
    return Working(own | typed, complete=len(typed) == len(asked), typed=typed.keys(), asked=asked)
