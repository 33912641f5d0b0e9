"""Whether an entry is the number that a track arrives at."""

import math
from typing import Any

from calc.sheet import Kind, Quantity, Slip, Step
from calc.sheet.domains import SuchThat
from calc.sheet.expression import is_nan, is_number
from calc.sheet.in_force import bound_to
from calc.sheet.numbers import round_to

from .tracks import FIGURES, Track, is_rounding_of

# Smaller than any result that matters, and larger than the dust of another program's zero.
DUST = 1e-10


def is_close(step: Step, entry: Any, value: Any, tolerance: float) -> bool:
    """Within the tolerance, edges included, or the same to three figures."""
    if isinstance(entry, str) and isinstance(value, str):
        return entry.replace(",", ".") == value.replace(",", ".")
    if not is_number(entry) or not is_number(value):
        return bool(entry == value)
    if is_nan(value):
        return False
    if step.term.exact:
        shortened = (round_to(value, figures) for figures in range(FIGURES, 8))
        return math.isclose(entry, value, rel_tol=1e-9) or entry in shortened
    # Dust counts only at a true zero, or one tiny slip would pay for a page of zeros.
    dust = DUST if is_number(step.value) and abs(step.value) <= DUST else 0.0
    margin = tolerance * abs(value) * (1 + 1e-9) + dust
    return abs(entry - value) <= margin or is_rounding_of(entry, value)


def gives(track: Track, expression: Quantity, step: Step, entry: Any, tolerance: float) -> bool:
    value = track.value(expression)
    if isinstance(value, SuchThat):
        return value.allows(entry)
    if is_close(step, entry, value, tolerance):
        return True
    if not is_number(value) or not is_number(entry) or step.term.exact or not tolerance:
        return False
    if entry < 0 <= value and not step.term.signed:
        return False
    return bool(abs(entry - value) <= track.slack(expression))


def is_allowed(track: Track, step: Step, entry: Any) -> bool:
    """Within a choice's bounds, between a table's cells, or one of a tie."""
    if step.domain is None:
        return False
    domain = track.value(step.domain)
    return not is_nan(domain) and bool(domain.allows(entry))


def broken_limits(step: Step, entry: Any, track: Track | None = None) -> list[Slip]:
    """The rules of design that a choice breaks: on a track's numbers, or else on the sheet's."""
    broken = []
    for limit, kept in (bound_to(step.scope.book, step.limits)() if step.limits else {}).items():
        values = kept.value if track is None else track.value(kept)
        if is_nan(values) or not values.allows(entry):
            broken.append(limit)
    return broken


def reaches(track: Track, step: Step, entry: Any, tolerance: float) -> bool:
    if is_allowed(track, step, entry):
        return not broken_limits(step, entry, track)
    if step.kind is Kind.CHOICE:
        # A bound has no tolerance; a pinned or default value is right even outside the bounds.
        return is_close(step, entry, track.value(step.expression), 0)
    formulas = {track.formula(step), step.expression, step.twin}
    if track.route is not None and step.routes and track.route in step.routes:
        formulas = {track.formula(step), step.routes[track.route]()}
    return any(gives(track, f, step, entry, tolerance) for f in formulas if f is not None)
