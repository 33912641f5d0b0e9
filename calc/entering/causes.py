"""Which inputs a refusal comes from, when it is about a step and not about an input.

A search or a table stands between most such steps and the data, so the causes are found by trial:
an input is one if the case solves once that input alone is put back or scaled.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from calc.cases import Case
from calc.marking.reading import Unreadable, read_number
from calc.sheet import CaseError, Step
from calc.sheet.inputs import Amount

from .draft import Draft, number_text
from .form import Control, Form

MOST_TRIED = 6  # each trial is a whole calculation, and somebody is typing
MOST_BLAMED = 3
# A slip of the decimal point or rpm for rad/s; then another unit.
FACTORS = ((0.1, 10), (0.001, 1000))


def step_name(field: str, steps: Mapping[str, Step]) -> str:
    """Empty if it is not known. A refused case may have scopes that `steps` lack, such as B.d1."""
    parts = field.split(".")
    for start in range(len(parts)):
        if (step := steps.get(".".join(parts[start:]))) is not None and step.term.name:
            return str(step.term.name) if start else step.full_name
    return ""


def likely_causes(
    form: Form, earlier: Iterable[Case], is_refused: Callable[[Case], bool]
) -> list[Control]:
    """The likeliest first. Inputs are compared with the first of `earlier` that solves.

    There are none if only the pins are to blame.
    """
    sound = next((case for case in earlier if not is_refused(case)), None)
    before = {} if sound is None else Form(Draft.of(sound)).texts
    inputs = [c for c in form.all if c.is_leaf and c.applies and c.input.key != "name"]
    changed = [c for c in inputs if c.typed != before.get(c.name, "")]
    suspects = sorted(changed, key=lambda c: -_distance(c, before.get(c.name, "")))[:MOST_TRIED]

    def cures(control: Control, text: str) -> bool:
        draft = form.draft
        texts = form.texts | {control.name: text}
        trial = Draft.posted(draft.sequence, texts, draft.choices, draft.book)
        with suppress(CaseError):
            return not is_refused(Form(trial).case())
        return False

    for factors in FACTORS:
        causes = [
            control
            for control in suspects
            if any(cures(control, text) for text in _other_texts(control, before, factors))
        ]
        if causes:
            return causes[:MOST_BLAMED]
    if form.draft.choices and not is_refused(replace(form.case(), choices={})):
        return []
    return (suspects or [control for control in inputs if control.typed])[:MOST_BLAMED]


def _other_texts(
    control: Control, before: Mapping[str, str], factors: tuple[float, ...]
) -> Iterator[str]:
    if factors is FACTORS[0]:
        yield before.get(control.name, "")
    if number := _number(control, control.typed):
        yield from (number_text(number * factor) for factor in factors)


def _number(control: Control, text: str) -> float | None:
    if isinstance(control.input, Amount):
        with suppress(Unreadable):
            return read_number(text, control.input.unit)
    return None


def _distance(control: Control, earlier: str) -> float:
    """In powers of ten. A number that is new counts as one, and anything else as little."""
    now, then = _number(control, control.typed), _number(control, earlier)
    if now and then:
        return abs(math.log10(abs(now)) - math.log10(abs(then)))
    return 1 if now else 0.1
