"""The common z axis under which schemes and diagrams are stacked."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from calc.sheet.numbers import format_number

from .canvas import FINE, GUIDE, Canvas, label_width

LEFT_MARGIN, RIGHT_MARGIN = 24.0, 9.0
DIMENSION_SIZE = 3.2


@dataclass
class Stack:
    """Each row is drawn below `top`, and then moves it down."""

    canvas: Canvas
    length: float
    top: float = 0.0

    @property
    def scale(self) -> float:
        return (self.canvas.width - LEFT_MARGIN - RIGHT_MARGIN) / self.length

    def x(self, z: float) -> float:
        return LEFT_MARGIN + self.scale * z

    def close_row(self, gap: float = 1.5) -> None:
        self.top = self.canvas.extent.bottom + 1 - gap

    def guides(self, positions: Iterable[float], top: float, bottom: float) -> None:
        for z in set(positions):
            self.canvas.line((self.x(z), top), (self.x(z), bottom), pen=GUIDE)

    def dimensions(self, positions: Sequence[float]) -> float:
        """A chain of distances. Returns its height."""
        canvas, y = self.canvas, self.top - 4.5
        ticks = sorted(set(positions))
        canvas.line((self.x(ticks[0]) - 1.5, y), (self.x(ticks[-1]) + 1.5, y))
        for x in map(self.x, ticks):
            canvas.line((x - 0.8, y - 0.8), (x + 0.8, y + 0.8))
            canvas.line((x, y - 1.4), (x, y + 1.4), pen=FINE)
        for start, end in pairwise(ticks):
            text = format_number(round(end - start, 2), 6)
            middle = self.x((start + end) / 2)
            fits = label_width(text, DIMENSION_SIZE) + 1 < self.scale * (end - start)
            places = [(middle, y + 2)] if fits else [(middle, y - 3.2)]
            canvas.label(text, places, size=DIMENSION_SIZE, escape=-1)
        self.close_row()
        return y
