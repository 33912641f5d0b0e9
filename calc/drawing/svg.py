"""A drawing as SVG, at its true size and with its own font."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import pairwise

from .font import FAMILY, font_face
from .items import Arc, Drawing, Hatch, Line, Pen, Point, Solid, Text, flat
from .lettering import CAPITAL

HATCH_PITCH = 2.5
_DOT = 0.6


def to_svg(drawing: Drawing, *, embed_font: bool = True) -> str:
    """It needs no other file. Leave the font out only where the page supplies it."""
    width, height = drawing.width, drawing.height
    strokes: dict[Pen, list[str]] = {}
    solids, texts = [], []

    def at(point: Point) -> str:
        return f"{point[0]:.3f} {height - point[1]:.3f}"

    def path(points: Sequence[Point]) -> str:
        closed = len(points) > 2 and points[0] == points[-1]
        return "M" + "L".join(map(at, points)) + "Z" * closed

    for item in flat(drawing.items):
        if isinstance(item, Line):
            pieces = _chain(item) if item.pen.dash else [item.points]
            strokes.setdefault(item.pen, []).extend(map(path, pieces))
        elif isinstance(item, Arc):
            halves = item.at((item.start + item.end) / 2), item.at(item.end)
            turns = "".join(f"A{item.radius:.3f} {item.radius:.3f} 0 0 0 {at(p)}" for p in halves)
            strokes.setdefault(item.pen, []).append(f"M{at(item.at(item.start))}{turns}")
        elif isinstance(item, Hatch):
            strokes.setdefault(Pen.HATCH, []).extend(map(path, _hatching(item.points)))
        elif isinstance(item, Solid):
            solids.append(path(item.points) + "Z")
        elif isinstance(item, Text):
            turn = f" rotate({-item.angle})" if item.angle else ""
            texts.append(
                f'<text transform="translate({at(item.at)}){turn}" '
                f'font-size="{item.height / CAPITAL:.3f}">{escape(item.text)}</text>'
            )
    lines = "".join(
        f'<path class="{pen.layer.lower()}" stroke-width="{pen.width}" d="{"".join(paths)}"/>'
        for pen, paths in strokes.items()
    )
    characters = "".join(sorted(set("".join(drawing.texts))))
    style = f"<style>{font_face(characters)}</style>" if embed_font else ""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}mm" height="{height:g}mm" '
        f'viewBox="0 0 {width:g} {height:g}" role="img"><title>{escape(drawing.title)}</title>'
        f'{style}<rect width="{width:g}" height="{height:g}" fill="white"/>'
        '<g fill="none" stroke="black" stroke-linecap="round" stroke-linejoin="round">'
        f'{lines}</g><path class="arrows" d="{"".join(solids)}"/>'
        f'<g font-family="{FAMILY}, sans-serif" text-rendering="geometricPrecision">'
        f"{''.join(texts)}</g></svg>"
    )


def _chain(line: Line) -> Iterator[list[Point]]:
    """An odd number of dashes, so that the ends and the middle fall on one."""
    dash, gap = line.pen.dash, line.pen.gap
    for start, end in pairwise(line.points):
        length = math.dist(start, end)
        count = 2 * round(((length + gap) / (dash + gap) - 1) / 2) + 1
        count = 3 if count < 3 and length > 3 * gap else max(count, 1)
        pitch, spans = (length + gap) / count, []
        for index in range(count):
            spans.append((pitch * index, pitch * (index + 1) - gap))
            if index:
                spans.append((pitch * index - (gap + _DOT) / 2, pitch * index - (gap - _DOT) / 2))
        for span in spans if length else ():
            yield [_between(start, end, distance / length) for distance in span]


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _hatching(boundary: Sequence[Point]) -> Iterator[list[Point]]:
    """Lines y − x = constant, cut to the boundary."""
    step, offsets = HATCH_PITCH * math.sqrt(2), [y - x for x, y in boundary]
    sides = list(pairwise([*zip(boundary, offsets, strict=True), (boundary[0], offsets[0])]))
    for index in range(math.ceil(min(offsets) / step), math.floor(max(offsets) / step) + 1):
        level = index * step
        cuts = sorted(
            _between(start, end, (level - low) / (high - low))
            for (start, low), (end, high) in sides
            if (low <= level) != (high <= level)
        )
        yield from (cuts[first : first + 2] for first in range(0, len(cuts), 2))
