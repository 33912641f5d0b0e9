"""Small parts shared by sketches: a size to draw, a caption to put by it, a dimension line."""

import math

from calc.sheet import Quantity, Step, Working
from calc.sheet.expression import is_number
from calc.sheet.symbols import markup_of
from calc.sheet.typeset import value_text

from .canvas import FINE, Canvas, Point, label_width

CAPTION_SIZE = 3.2


def size_of(
    working: Working, quantity: Quantity, low: float = 1e-3, high: float = 1e6
) -> float | None:
    """What to draw it at; None if it is not chosen yet, or a student's number is absurd."""
    value = working.sketched(quantity)
    return float(value) if is_number(value) and low <= value <= high else None


def caption(working: Working, step: Step) -> str:
    """Its symbol, with its value if the reader may see that."""
    value = working.of(step)
    return markup_of(step) if value is None else f"{markup_of(step)} = {value_text(step, value)}"


def dimension(canvas: Canvas, start: Point, end: Point, offset: float, text: str) -> None:
    """Horizontal or vertical, drawn `offset` above or to the right of the two points."""
    horizontal = abs(end[0] - start[0]) >= abs(end[1] - start[1])
    axis, pick = (1 if horizontal else 0), (max if offset > 0 else min)
    level = pick(start[axis], end[axis]) + offset

    def at(point: Point, across: float) -> Point:
        return (point[0], across) if horizontal else (across, point[1])

    for point in (start, end):
        canvas.line(point, at(point, level + math.copysign(1.2, offset)), pen=FINE)
    first, last = at(start, level), at(end, level)
    middle = (first[0] + last[0]) / 2, (first[1] + last[1]) / 2
    if (length := math.dist(first, last)) > 1e-6:
        for tip in (first, last):
            canvas.arrow(middle, tip, head=min(2.0, length / 2.2))
    if horizontal:
        place = middle[0], level + 2.2
    else:
        place = (
            level + math.copysign(label_width(text, CAPTION_SIZE, True) / 2 + 1.6, offset),
            middle[1],
        )
    canvas.label(text, [place], size=CAPTION_SIZE, symbol=True)
