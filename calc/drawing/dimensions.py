"""Dimensions to GOST 2.307: lengths, radii and angles."""

import math
from functools import lru_cache

from calc.i18n import decimal_sign
from calc.sheet.numbers import format_fixed

from .items import Arc, Dimension, Item, Line, Pen, Point, Size, Solid, Text, polar
from .lettering import HEIGHT, SMALL, ink, number, plain, width_of

ARROW = 3.5
OVERSHOOT = 2.0
LIFT = 1.4  # of a baseline over its line, which commas and descenders must clear
# Between extension lines closer than this, the arrows go outside.
ROOM_FOR_ARROWS = 2 * ARROW + 1
_BRACKET = 5.0
_OVER_AN_ARROW = 1.15

Run = tuple[float, float, str, float]  # along, across, text, height


def arrow(tip: Point, tail: Point) -> Solid:
    """`tail` is any point behind it."""
    back = math.degrees(math.atan2(tail[1] - tip[1], tail[0] - tip[0]))
    return Solid([tip, polar(tip, ARROW, back - 10), polar(tip, ARROW, back + 10)])


def degrees_and_minutes(angle: float) -> str:
    whole, minutes = divmod(round(angle * 60), 60)
    return f"{whole}°{minutes:02d}'" if minutes else f"{whole}°"


def deviation_texts(upper: float, lower: float) -> tuple[str, str]:
    """Signed, to the same number of places. A zero is left out."""
    places = max(len(f"{x:.4f}".rstrip("0").partition(".")[2]) for x in (upper, lower))
    high, low = (
        plain("+" * (x > 0) + format_fixed(x, places)) if x else "" for x in (upper, lower)
    )
    return high, low


def lettered(size: Size) -> tuple[list[Run], float]:
    """The pieces of its text, and their whole width."""
    return _lettered(size, decimal_sign())


@lru_cache(maxsize=256)
def _lettered(size: Size, _decimal_sign: str) -> tuple[list[Run], float]:
    main = size.prefix + number(size.value) + size.suffix
    upper, lower = size.deviations or (0, 0)
    if upper == -lower:
        if upper:
            both = f"±{number(abs(upper), 4)}"
            main += f"({both})" if size.suffix else both
        return [(0, 0, main, HEIGHT)], width_of(main)
    runs: list[Run] = [(0, 0, main, HEIGHT)]
    along, texts = width_of(main) + 0.3, deviation_texts(upper, lower)
    if size.suffix:
        runs.append((along, 0, "(", _BRACKET))
        along += width_of("(", _BRACKET)
    runs += [(along, up, text, SMALL) for up, text in zip((3.2, -0.2), texts, strict=True) if text]
    along += max(width_of(text, SMALL) for text in texts)
    if size.suffix:
        runs.append((along + 0.2, 0, ")", _BRACKET))
        along += width_of(")", _BRACKET) + 0.2
    return runs, along


def text_length(size: Size) -> float:
    return max(lettered(size)[1], width_of(size.remark))


def linear(
    first: Point,
    second: Point,
    level: float,
    size: Size,
    middle: float | None = None,
    *,
    vertical: bool = False,
    broken_at: float | None = None,
) -> Dimension:
    """Its line lies at `level`, with the text centred at `middle` along it.

    Where `second` is outside the view, the line is `broken_at` some place on the way to it.
    """
    axis = int(vertical)

    def point(along: float, across: float) -> Point:
        return (across, along) if vertical else (along, across)

    ends = [first] if broken_at is not None else [first, second]
    low, high = sorted((first[axis], second[axis] if broken_at is None else broken_at))
    way = 1 if high - low >= ROOM_FOR_ARROWS else -1
    parts: list[Item] = []
    for end in ends:
        if abs(gap := level - end[1 - axis]) > 1e-6:
            beyond = point(end[axis], level + math.copysign(OVERSHOOT, gap))
            parts.append(Line([end, beyond], Pen.EXTENSION))
        inward = way if end[axis] == low else -way
        parts.append(arrow(point(end[axis], level), point(end[axis] + inward, level)))

    (runs, width), half = lettered(size), text_length(size) / 2
    middle = (low + high) / 2 if middle is None else middle
    tail = 0 if way > 0 else ARROW + 2
    reach = min(low - tail, middle - half), max(high + tail, middle + half)
    line = Line([point(along, level) for along in reach], Pen.DIMENSION)
    parts.insert(len(parts) if isinstance(parts[0], Line) else 0, line)  # a line comes first
    up, start = -1 if vertical else 1, middle - width / 2
    lift = max(LIFT, _OVER_AN_ARROW - ink(runs[0][2], HEIGHT)[1])
    if size.remark:
        runs = [
            *runs,
            ((width - width_of(size.remark)) / 2, -lift - LIFT - HEIGHT, size.remark, HEIGHT),
        ]
    parts += [
        Text(point(start + along, level + up * (lift + across)), text, height, 90 * axis)
        for along, across, text, height in runs
    ]
    points = [first, second, point(first[axis], level)]
    return Dimension("vertical" if vertical else "horizontal", points, size, parts)


def text_places(
    low: float, high: float, size: Size, reach: float = 30
) -> list[tuple[float, float]]:
    """Cost and middle of each place for the text: between the arrows, then beyond them."""
    half, centre = text_length(size) / 2, (low + high) / 2
    roomy = high - low >= ROOM_FOR_ARROWS
    slack = (high - low) / 2 - half - 0.8
    places = [
        (abs(shift) / 10, centre + shift)
        for shift in (0, *(way * step for step in (4, 8, 14, 22, 35, 50) for way in (1, -1)))
        if abs(shift) <= slack
    ]
    for step in range(0, int(reach), 3):
        away = half + step + (2 if roomy else ARROW + 0.5)
        places += [(6 + step, high + away), (6.5 + step, low - away)]
    return places


def radial(arc: Arc, angle: float, length: float, way: int, size: Size) -> Dimension:
    """Of a concave arc: the line runs from it through the centre, to a shelf that points `way`."""
    tip = arc.at(angle)
    knee, text = polar(tip, -length, angle), size.prefix + number(size.value) + size.suffix
    end = knee[0] + way * (width_of(text) + 2)
    parts: list[Item] = [
        Line([tip, knee, (end, knee[1])], Pen.LEADER),
        arrow(tip, knee),
        Text((min(knee[0], end) + 1, knee[1] + LIFT), text),
    ]
    return Dimension("radius", [arc.centre, tip], size, parts)


def angular(arc: Arc, features: tuple[float, float], subject: str = "") -> Dimension:
    """`features`: how far from the vertex each side's extension line starts."""
    sides, sweep = (arc.start, arc.end), arc.end - arc.start
    parts: list[Item] = [arc]
    for side, start, inward in zip(sides, features, (1, -1), strict=True):
        stop = arc.radius + math.copysign(OVERSHOOT, arc.radius - start)
        parts.append(Line([polar(arc.centre, r, side) for r in (start, stop)], Pen.EXTENSION))
        parts.append(arrow(arc.at(side), arc.at(side + inward * math.degrees(ARROW / arc.radius))))
    text, halfway = degrees_and_minutes(sweep), arc.start + sweep / 2
    width = width_of(text)
    # On the side away from the part, beyond the ends of the extension lines.
    away = math.copysign(OVERSHOOT + 0.4 + math.hypot(width, HEIGHT) / 2, arc.radius - features[1])
    x, y = polar(arc.centre, arc.radius + away, halfway)
    parts.append(Text((x - width / 2, y - HEIGHT / 2), text))
    points = [arc.centre, *map(arc.at, sides), arc.at(halfway)]
    return Dimension("angle", points, Size(sweep, subject=subject), parts)
