"""A list of lines and labels in mm, with y up. It keeps labels from landing on each other."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from calc.i18n import Label
from calc.sheet.symbols import split_markup

from .typeface import ITALIC, REGULAR, text_width

Point = tuple[float, float]

INK, GREY, PAPER = "#111111", "#8a8f98", "#ffffff"
THIN, MEDIUM, THICK = 0.18, 0.3, 0.5
TEXT_SIZE = 3.5
_SCRIPT_SCALE = 0.72
_SCRIPT_SHIFT = {"": 0.0, "sub": -0.2, "sup": 0.38}


@dataclass(frozen=True)
class Pen:
    width: float = MEDIUM
    colour: str = INK
    dashes: tuple[float, ...] = ()  # in mm
    layer: float = 2


GUIDE = Pen(THIN, GREY, (1.2, 0.9), layer=0)
CENTRE_LINE = Pen(THIN, INK, (6, 1, 0.6, 1))
FINE = Pen(THIN)
OUTLINE = Pen(THICK)


@dataclass(frozen=True)
class Rect:
    left: float
    bottom: float
    right: float
    top: float

    def touches(self, other: "Rect") -> bool:
        apart_x = self.right <= other.left or other.right <= self.left
        return not (apart_x or self.top <= other.bottom or other.top <= self.bottom)

    @property
    def corners(self) -> list[Point]:
        left, bottom, right, top = self.left, self.bottom, self.right, self.top
        return [(left, bottom), (right, bottom), (right, top), (left, top)]


@dataclass(frozen=True)
class Run:
    """Text on one baseline in one face."""

    x: float
    y: float
    text: str
    size: float
    italic: bool
    colour: str
    upright: bool = False  # turned to read from below


class Canvas:
    def __init__(self, width: float) -> None:
        self.width = width
        self.lines: dict[Pen, list[Sequence[Point]]] = {}
        self.fills: dict[tuple[str, float], list[Sequence[Point]]] = {}
        self.runs: list[Run] = []
        self.labels: list[Rect] = []
        self.obstacles: list[Rect] = []

    @property
    def extent(self) -> Rect:
        points = [point for lines in self.lines.values() for line in lines for point in line]
        xs, ys = zip(*points, *(corner for r in self.labels for corner in r.corners), strict=True)
        return Rect(min(0, min(xs) - 1), min(ys) - 1, max(self.width, max(xs) + 1), max(ys) + 1)

    def line(self, *points: Point, pen: Pen = FINE) -> None:
        self.lines.setdefault(pen, []).append(points)

    def fill(self, points: Sequence[Point], colour: str = INK, layer: float = 3) -> None:
        self.fills.setdefault((colour, layer), []).append(points)

    def shape(self, points: Sequence[Point], pen: Pen = FINE, fill: str | None = PAPER) -> None:
        if fill:
            self.fill(points, fill, pen.layer - 0.5)
        self.line(*points, points[0], pen=pen)

    def arrow(self, *points: Point, pen: Pen = FINE, head: float = 2.4) -> None:
        (x0, y0), (x1, y1) = points[-2:]
        length = math.hypot(x1 - x0, y1 - y0)
        dx, dy = head * (x1 - x0) / length, head * (y1 - y0) / length
        back_x, back_y = x1 - dx, y1 - dy
        self.line(*points[:-1], (x1 - dx / 2, y1 - dy / 2), pen=pen)
        barbs = [(back_x - way * dy, back_y + way * dx) for way in (0.22, -0.22)]
        self.fill([(x1, y1), *barbs], pen.colour)

    def keep_clear(self, *points: Point, margin: float = 0.5) -> None:
        """No label will be placed over the box round these points."""
        xs, ys = zip(*points, strict=True)
        box = Rect(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)
        self.obstacles.append(box)

    def is_free(self, box: Rect) -> bool:
        return not any(map(box.touches, self.labels + self.obstacles))

    def label(
        self,
        markup: Label,
        places: Iterable[Point],
        *,
        size: float = TEXT_SIZE,
        colour: str = INK,
        symbol: bool = False,
        escape: float = 1,
    ) -> Rect:
        """Centre it on the first free place. With none, move from the first: up if `escape` > 0."""
        half_width, half_height = label_width(markup, size, symbol) / 2 + 0.25, 0.52 * size
        boxes = [
            Rect(x - half_width, y - half_height, x + half_width, y + half_height)
            for x, y in places
        ]
        box = next(filter(self.is_free, boxes), boxes[0])
        while not self.is_free(box):
            shift = math.copysign(0.5, escape)
            box = Rect(box.left, box.bottom + shift, box.right, box.top + shift)
        self.labels.append(box)
        self.fill(box.corners, PAPER, layer=0.2)  # hides the guides, and nothing else
        x, y = box.left + 0.25, box.bottom + 0.24 * size
        for text, level, italic in _runs(markup, symbol):
            run_size = size * (_SCRIPT_SCALE if level else 1)
            self.runs.append(
                Run(x, y + size * _SCRIPT_SHIFT[level], text, run_size, italic, colour)
            )
            x += text_width(text, run_size, ITALIC if italic else REGULAR)
        return box

    def upright_label(self, text: str, x: float, y: float, size: float) -> Rect | None:
        """Centred on (x, y) and read from below; left out if there is no room."""
        half = text_width(text, size) / 2
        box = Rect(x - size / 2, y - half, x + size / 2, y + half)
        if not self.is_free(box):
            return None
        self.labels.append(box)
        self.fill(box.corners, PAPER, layer=2.5)
        self.runs.append(Run(x + 0.33 * size, y - half, text, size, False, INK, upright=True))
        return box


def _runs(markup: Label, symbol: bool) -> list[tuple[str, str, bool]]:
    return [
        (
            text.replace(" ", "\u00a0"),
            level,
            symbol and not level and len(text) == 1 and text.isascii() and text.isalpha(),
        )
        for text, level in split_markup(str(markup))
    ]


def label_width(markup: Label, size: float = TEXT_SIZE, symbol: bool = False) -> float:
    return sum(
        text_width(text, size * (_SCRIPT_SCALE if level else 1), ITALIC if italic else REGULAR)
        for text, level, italic in _runs(markup, symbol)
    )


def arc(centre: Point, radius: float, start: float = 0, end: float = 360) -> list[Point]:
    """Angles in degrees, anticlockwise from the right."""
    count = max(2, round(abs(end - start) / 10))
    angles = (start + (end - start) * index / count for index in range(count + 1))
    return [polar(centre, radius, angle) for angle in angles]


def polar(centre: Point, radius: float, degrees: float) -> Point:
    angle = math.radians(degrees)
    return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)
