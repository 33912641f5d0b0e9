"""The places that each kind of annotation may take, each with its cost."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from . import signs
from .dimensions import OVERSHOOT, angular, linear, radial, text_places
from .items import Arc, Item, Line, Pen, Point, Size, extent, moved, polar
from .lettering import HEIGHT
from .placing import Option
from .signs import CELL, SIGN_REACH, Tolerance, pointer, roughness, roughness_width

# Leaders grow in these steps. The long ones get out of any crowd.
REACHES = (7, 10, 13, 16, 20, 24, 28, 33, 38, 44, 50, 57, 65, 74, 84, 96, 110, 130)
# A point of the part, the way out of the material (up 1, down -1), and the cost of using it.
Anchor = tuple[Point, int, float]
Shelf = Callable[[Point, int], Sequence[Item]]


def length_options(
    ends: tuple[Point, Point],
    size: Size,
    edge: float,
    out: int,
    *,
    vertical: bool = False,
    cost: float = 0,
) -> list[Option]:
    """Its line is 10 mm or more beyond the outline's `edge`, on the side `out`."""

    def build(middle: float, reach: float) -> list[Item]:
        return [linear(*ends, edge + out * reach, size, middle, vertical=vertical)]

    low, high = sorted(end[vertical] for end in ends)
    places = text_places(low, high, size, reach=16)
    return [Option(cost + extra, partial(build, middle), REACHES[1:]) for extra, middle in places]


def angle_options(
    arcs: Iterable[Arc], features: tuple[float, float], subject: str = ""
) -> list[Option]:
    """The first arc is the best."""
    return [
        Option.fixed(4 * rank, [angular(arc, features, subject)]) for rank, arc in enumerate(arcs)
    ]


def radius_options(arc: Arc, size: Size, cost: float = 0) -> list[Option]:
    def build(angle: float, way: int, reach: float) -> list[Item]:
        return [radial(arc, angle, reach + 1, way, size)]

    found = []
    for share in (0.5, 0.3, 0.7, 0.15, 0.85):
        angle = arc.start + share * (arc.end - arc.start)
        dx, dy = polar((0, 0), -1, angle)
        if abs(dx) < 0.1:  # it would read as a centre line
            continue
        onward = 1 if dx > 0 else -1
        # A shelf that turns back over a falling leader would put the text across it.
        for way in (onward, -onward) if dy > 0.7 else (onward,):
            price = cost + 8 * abs(share - 0.5) + 4 * (way != onward)
            found.append(Option(price, partial(build, angle, way), REACHES))
    return found


def _leader(tip: Point, angle: float, shelf: Shelf, rim: float, reach: float) -> list[Item]:
    start, knee = polar(tip, rim, angle), polar(tip, rim + reach, angle)
    line = [Line([start, knee], Pen.LEADER)] if rim else pointer(tip, knee)
    return [*line, *shelf(knee, 1 if knee[0] > tip[0] else -1)]


def leader_options(anchors: Iterable[Anchor], shelf: Shelf, rim: float = 0) -> list[Option]:
    """A slanting leader to a shelf. With a `rim`, it starts that far off, and has no arrow."""
    return [
        Option(cost + extra, partial(_leader, tip, out * angle, shelf, rim), REACHES)
        for tip, out, cost in anchors
        for slant, extra in ((60, 0), (75, 2), (38, 3), (85, 12))
        for angle in (slant, 180 - slant)
    ]


def end_face_options(tip: Point, way: int, shelf: Shelf) -> list[Option]:
    """A leader from a face that looks `way`."""
    return [
        Option(0, partial(_leader, tip, slant if way > 0 else 180 - slant, shelf, 0), REACHES)
        for slant in (45, 25, 65, 80, -25, -45, -65)
    ]


def note_shelf(*lines: str, height: float = HEIGHT) -> Shelf:
    return lambda knee, way: signs.shelf(knee, way, lines, height)


def roughness_shelf(Ra: float) -> Shelf:
    def build(knee: Point, way: int) -> list[Item]:
        x = knee[0] + (SIGN_REACH + 2.5 if way > 0 else -roughness_width(Ra) - 1)
        end = x + way * (SIGN_REACH + 1)
        return [Line([knee, (end, knee[1])], Pen.LEADER), *roughness((x, knee[1]), Ra)]

    return build


def standing_options(anchors: Iterable[Anchor], Ra: float, inside: bool = False) -> list[Option]:
    """A roughness sign on the surface itself, where that faces up."""
    return [Option.fixed(cost, roughness(tip, Ra), inside) for tip, out, cost in anchors if out > 0]


def extended_option(start: Point, x: float, way: int, Ra: float) -> Option:
    """A roughness sign on the extension line of a surface that faces up, at `x` or beyond."""

    def build(reach: float) -> list[Item]:
        tip = x + way * reach, start[1]
        end = tip[0] + math.copysign(OVERSHOOT, way), tip[1]
        return [Line([start, end], Pen.EXTENSION), *roughness(tip, Ra)]

    return Option(0, build, range(0, 70, 2))


class _Stack:
    """Tolerance frames, perhaps with a roughness sign standing on them."""

    def __init__(self, tolerances: Sequence[Tolerance], Ra: float | None = None) -> None:
        self.items = signs.frames(tolerances)
        if Ra is not None:
            self.items += roughness((SIGN_REACH + 0.5, CELL * len(tolerances)), Ra)
        self.width, self.box = sum(tolerances[-1].cells), extent(self.items)

    def beside(self, path: Sequence[Point], way: int) -> list[Item]:
        """At the end of a leader whose last stretch runs `way`."""
        *before, (x, y) = path
        x -= (way < 0) * (self.box.right - self.width)  # clear of what overhangs the lowest frame
        frames = moved(self.items, x - (way < 0) * self.width, y - CELL / 2)
        return [*pointer(*before, (x, y)), *frames]

    def straight(self, tip: Point, out: int, along: float, reach: float) -> list[Item]:
        x, y = tip[0], tip[1] + out * reach
        return [*pointer(tip, (x, y)), *moved(self.items, x - along, y - (out < 0) * self.box.top)]

    def bent(self, tip: Point, out: int, arm: float, reach: float) -> list[Item]:
        x, y = tip[0], tip[1] + out * reach + CELL / 2 - (out < 0) * self.box.top
        return self.beside([tip, (x, y), (x + arm, y)], 1 if arm > 0 else -1)


def frame_options(
    anchors: Iterable[Anchor], tolerances: Sequence[Tolerance], Ra: float | None = None
) -> list[Option]:
    """The leader is vertical. It ends at the frame's edge, or turns once to reach its side."""
    stack, found = _Stack(tolerances, Ra), []
    narrowest = min(sum(tolerance.cells) for tolerance in tolerances)
    for tip, out, cost in anchors:
        if out > 0 or Ra is None:
            for along in (CELL / 2, narrowest / 2, narrowest - CELL / 2):
                found.append(Option(cost, partial(stack.straight, tip, out, along), REACHES))
        for arm in (5, 13, 24, -5, -13, -24):
            found.append(Option(cost + abs(arm), partial(stack.bent, tip, out, arm), REACHES))
    return found


def sideways_option(tip: Point, way: int, tolerances: Sequence[Tolerance]) -> Option:
    """Frames in line with a horizontal dimension line."""
    stack, (x, y) = _Stack(tolerances), tip
    return Option(0, lambda reach: stack.beside([tip, (x + way * reach, y)], way), REACHES)


def face_options(
    anchors: Iterable[Anchor], way: int, tolerances: Sequence[Tolerance], Ra: float | None
) -> list[Option]:
    """For a face that looks `way`: on its extension line, a frame, a roughness sign or both."""
    stack = _Stack(tolerances, Ra) if tolerances else None

    def build(corner: Point, out: int, arm: float, reach: float) -> list[Item]:
        x, y = corner[0], corner[1] + out * reach
        line, end = Line([corner, (x, y + out * OVERSHOOT)], Pen.EXTENSION), (x + way * arm, y)
        if stack is not None:
            return [line, *stack.beside([(x, y), end], way)]
        assert Ra is not None
        return [line, *pointer((x, y), end), *roughness_shelf(Ra)(end, way)]

    return [
        Option(cost + arm, partial(build, corner, out, arm), (4, *REACHES))
        for corner, out, cost in anchors
        for arm in ((7, 12, 18, 25, 33) if stack else (3, 9, 16, 25))
    ]


def datum_options(anchors: Iterable[Anchor], letter: str) -> list[Option]:
    return [
        Option(cost + abs(aside), partial(signs.datum, foot, out, aside, letter), (6, *REACHES))
        for foot, out, cost in anchors
        for aside in (0, 7, -7, 14, -14)
    ]
