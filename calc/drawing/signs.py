"""Roughness signs (GOST 2.309), tolerance frames and datums (2.308), leaders and breaks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from .dimensions import LIFT, arrow
from .items import Arc, Box, Clearance, Item, Line, Pen, Point, Solid, Text, moved, polar, rectangle
from .lettering import HEIGHT, LARGE, number, width_of

CELL = 7.0
SIGN_HEIGHT = 8.0
_SLOPE = math.tan(math.radians(30))
SIGN_REACH = _SLOPE * HEIGHT  # to the left of its tip


def _lines(*paths: Sequence[Point]) -> list[Item]:
    return [Line(path, Pen.LEADER) for path in paths]


def _strokes(*paths: Sequence[Point]) -> list[Item]:
    return [Line(path, Pen.SIGN) for path in paths]


def _circle(radius: float) -> Item:
    return Arc((0, 0), radius, 0, 360, Pen.SIGN)


# Drawn as paths, since fonts often lack them.
SYMBOLS: dict[str, list[Item]] = {
    "straightness": _strokes([(-2.4, 0), (2.4, 0)]),
    "roundness": [_circle(1.9)],
    "cylindricity": [
        _circle(1.3),
        *_strokes(*([(x - 1.2, -2.1), (x + 1.2, 2.1)] for x in (-1.55, 1.55))),
    ],
    "coaxiality": [_circle(1.1), _circle(2.1)],
    "parallelism": _strokes([(-2, -2), (0.3, 2)], [(-0.3, -2), (2, 2)]),
    "perpendicularity": _strokes([(-2.2, -2), (2.2, -2)], [(0, -2), (0, 2.2)]),
    "symmetry": _strokes([(-2.5, 0), (2.5, 0)], *([(-1.4, y), (1.4, y)] for y in (-1.3, 1.3))),
    "runout": [*_strokes([(-1.9, -2.3), (1.9, 2.3)]), arrow((1.9, 2.3), (0, 0))],
}
_PREFIXES = {"coaxiality": "⌀", "symmetry": "T"}


@dataclass(frozen=True)
class Tolerance:
    kind: str
    value: float
    datum: str = ""

    @property
    def text(self) -> str:
        return _PREFIXES.get(self.kind, "") + number(self.value, 4)

    @property
    def cells(self) -> list[float]:
        datum = [max(CELL, width_of(self.datum) + 3)] if self.datum else []
        return [CELL, width_of(self.text) + 3, *datum]


def centred(text: str, x: float, y: float, height: float = HEIGHT) -> Text:
    return Text((x - width_of(text, height) / 2, y - height / 2), text, height)


def frames(tolerances: Sequence[Tolerance]) -> list[Item]:
    """A stack, with its lower left corner at the origin."""
    items: list[Item] = []
    for row, tolerance in enumerate(reversed(tolerances)):
        left, y = 0.0, CELL * row
        items += moved(SYMBOLS[tolerance.kind], CELL / 2, y + CELL / 2)
        for width, text in zip(
            tolerance.cells, ("", tolerance.text, tolerance.datum), strict=False
        ):
            if text:
                items.append(centred(text, left + width / 2, y + CELL / 2))
                items += _strokes([(left, y), (left, y + CELL)])
            left += width
        box = Box(0, y, left, y + CELL)
        items += [rectangle(box, Pen.SIGN), Clearance(box.corners)]
    return items


def datum(foot: Point, direction: float, aside: float, letter: str, reach: float) -> list[Item]:
    """On a horizontal feature. Its box is `reach` up or down from it, and moved `aside`."""
    (x, y), half = foot, _SLOPE * HEIGHT
    middle = y + direction * (reach + CELL / 2)
    box = Box(x + aside, middle, x + aside, middle).grown(CELL / 2)
    stem = [(x, middle), (box.left if aside > 0 else box.right, middle)]
    return [
        *_lines([foot, *(stem if aside else [(x, y + direction * reach)])]),
        Solid([(x - half, y), (x + half, y), (x, y + HEIGHT * direction)]),
        rectangle(box, Pen.SIGN),
        Clearance(box.corners),
        centred(letter, x + aside, middle),
    ]


def tick(tip: Point, size: float = 1.0) -> list[Point]:
    (x, y), short, long = tip, HEIGHT * size, SIGN_HEIGHT * size
    return [(x - _SLOPE * short, y + short), tip, (x + _SLOPE * long, y + long)]


def roughness_width(Ra: float, size: float = 1.0) -> float:
    """To the right of its tip."""
    return size * (_SLOPE * SIGN_HEIGHT + width_of(f"Ra {number(Ra)}") + 0.5)


def roughness(tip: Point, Ra: float, size: float = 1.0) -> list[Item]:
    legs, (x, y) = tick(tip, size), tip
    (left, _y), (knee, top), end = legs[0], legs[2], x + roughness_width(Ra, size)
    return [
        *_lines([*legs, (end, top)]),
        Text((knee, top - size * (HEIGHT + 1)), f"Ra {number(Ra)}", size * HEIGHT),
        Clearance([(left + 0.3, y + 2.2), (end, top)]),
    ]


def pointer(*path: Point) -> list[Item]:
    """A leader with an arrow at its first point."""
    return [*_lines(path), arrow(path[0], path[1])]


def shelf(knee: Point, way: int, lines: Sequence[str], height: float = HEIGHT) -> list[Item]:
    """A line of text on it, and a second one under it."""
    (x, y), width = knee, max(width_of(line, height) for line in lines) + 3
    left = min(x, x + way * width) + 1.5
    lift = LIFT * height / HEIGHT
    texts = [
        Text((left, y + up), line, height)
        for line, up in zip(lines, (lift, -lift - height), strict=False)
    ]
    return [*_lines([knee, (x + way * width, y)]), *texts]


def cutting_stroke(start: Point, direction: float, letter: str) -> list[Item]:
    """One end of a vertical cutting plane that is looked at from the left."""
    x, y = start
    level = y + direction * 6
    return [
        Line([start, (x, y + direction * 8)], Pen.CUT),
        *pointer((x, level), (x - 8, level)),
        centred(letter, x - 5.2, level + direction * (LARGE / 2 + 2.6), LARGE),
    ]


def wavy(path: Sequence[Point]) -> list[Point]:
    """A freehand line along `path`, through its points."""
    points = [path[0]]
    for start, end in pairwise(path):
        length = math.dist(start, end)
        heading = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
        waves = max(1, round(length / 14))
        for step in range(1, 8 * waves + 1):
            swing = min(0.6, length / 15) * math.sin(math.pi * step / 4)
            points.append(
                polar(polar(start, length * step / 8 / waves, heading), swing, heading + 90)
            )
    return points
