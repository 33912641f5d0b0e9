"""Finding the known mistake that explains a wrong entry."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from calc.sheet import Kind, Quantity, Slip, Step
from calc.sheet.expression import is_nan, is_number
from calc.sheet.in_force import bound_to
from calc.sheet.slips import WRONG_SIGN

from .matching import gives, reaches
from .tracks import ROUNDING, Track, is_rounding_of

# Further back, so many slips are possible that one of them would fit almost any number.
HIDDEN_DEPTH = 2


@dataclass(frozen=True)
class HiddenSlip:
    """A slip in a step that was not entered, seen in a later one that was."""

    step: Step
    slip: Slip
    expression: Quantity


def known_slips(step: Step) -> Iterator[tuple[Slip, Quantity]]:
    for slip, results in (bound_to(step.scope.book, step.slips)() if step.slips else {}).items():
        for result in results if isinstance(results, list) else [results]:
            yield slip, result


def slip_in(step: Step, entry: Any, tracks: Sequence[Track], tolerance: float) -> Slip | None:
    """The nearest of the step's own slips, on the first track that has one."""
    for track in tracks:
        candidates = list(known_slips(step))
        if is_number(entry) and step.options is None:
            # A step may explain a wrong sign in its own words.
            sign = next((s for s, _ in candidates if s.code == WRONG_SIGN.code), WRONG_SIGN)
            candidates.insert(0, (sign, -track.formula(step)))
        fitting = [
            (_distance(entry, track.value(result)), slip)
            for slip, result in candidates
            if gives(track, result, step, entry, tolerance)
        ]
        if fitting:
            return min(fitting, key=lambda fit: fit[0])[1]
    return None


def doubt_about(step: Step, entry: Any, track: Track) -> Slip | None:
    """The slip that a choice looks like, though it is within its bounds."""
    if step.kind is not Kind.CHOICE or entry == step.expression.value:
        return None
    return next(
        (slip for slip, result in known_slips(step) if gives(track, result, step, entry, 0)), None
    )


def slip_before(step: Step, entry: Any, track: Track) -> HiddenSlip | None:
    if not is_number(entry):
        return None
    fitting = []
    for hidden in _hidden_inputs(step, track):
        candidates = list(known_slips(hidden))
        if hidden.term.signed:
            candidates.append((WRONG_SIGN, -hidden.expression))
        for slip, result in candidates:
            value = track.value(result)
            if not is_number(value) or is_nan(value) or value == track.value(hidden):
                continue
            trial = track.with_slip(hidden, result)
            if reaches(trial, step, entry, ROUNDING):
                distance = _distance(entry, trial.value(trial.formula(step)))
                fitting.append((distance, HiddenSlip(hidden, slip, result)))
    return min(fitting, key=lambda fit: fit[0])[1] if fitting else None


def _hidden_inputs(step: Step, track: Track) -> list[Step]:
    found: dict[Step, None] = {}
    layer = [step]
    for _depth in range(HIDDEN_DEPTH):
        layer = [s for later in layer for s in later.inputs if s not in track.entries]
        found.update(dict.fromkeys(layer))
    return list(found)


def _distance(entry: Any, value: Any) -> float:
    """None between slips that agree to three figures, so that the first listed is named."""
    return (
        abs(entry - value)
        if is_number(value) and not is_nan(value) and not is_rounding_of(entry, value)
        else 0.0
    )
