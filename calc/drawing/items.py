"""The display list that every writer reads. Sizes are mm on paper, and y points up."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

from .lettering import HEIGHT, ink

Point = tuple[float, float]


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def corners(self) -> list[Point]:
        left, bottom, right, top = self
        return [(left, bottom), (right, bottom), (right, top), (left, top)]

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.bottom < other.top
            and other.bottom < self.top
        )


class Pen(Enum):
    """The lines of GOST 2.303: a layer, a width, and a chain line's dash and gap."""

    OUTLINE = ("OUTLINE", 0.6)
    THIN = ("THIN", 0.25)
    AXIS = ("AXES", 0.25, 15.0, 3.0)
    ZONE = ("HEAT_TREATMENT", 0.4, 6.0, 3.0)
    CUT = ("CUTTING_PLANES", 0.8)
    DIMENSION = ("DIMENSIONS", 0.25)
    EXTENSION = ("EXTENSION_LINES", 0.25)
    LEADER = ("LEADERS", 0.25)
    SIGN = ("SIGNS", 0.25)
    HATCH = ("HATCHING", 0.25)
    FRAME = ("FRAME", 0.6)
    RULING = ("RULING", 0.25)

    __hash__ = object.__hash__  # quicker than an enum's own, and placing asks for it often

    def __init__(self, layer: str, width: float, dash: float = 0.0, gap: float = 0.0) -> None:
        self.layer, self.width, self.dash, self.gap = layer, width, dash, gap


@dataclass(frozen=True, slots=True)
class Line:
    points: Sequence[Point]
    pen: Pen


@dataclass(frozen=True, slots=True)
class Arc:
    """Anticlockwise from `start` to `end`, in degrees."""

    centre: Point
    radius: float
    start: float
    end: float
    pen: Pen

    def at(self, angle: float) -> Point:
        return polar(self.centre, self.radius, angle)

    def mirrored(self) -> "Arc":
        """About y = 0."""
        x, y = self.centre
        return Arc((x, -y), self.radius, -self.end, -self.start, self.pen)

    @property
    def points(self) -> list[Point]:
        """Chords that stay within 0.1 mm of it."""
        sweep = self.end - self.start
        count = max(1, math.ceil(math.radians(sweep) * math.sqrt(self.radius / 0.8)))
        return [self.at(self.start + sweep * i / count) for i in range(count + 1)]


@dataclass(frozen=True, slots=True)
class Solid:
    """A filled triangle: an arrowhead, or the foot of a datum."""

    points: Sequence[Point]


@dataclass(frozen=True, slots=True)
class Hatch:
    """The boundary of cut metal."""

    points: Sequence[Point]


@dataclass(frozen=True, slots=True)
class Text:
    at: Point  # the start of its baseline
    text: str
    height: float = HEIGHT  # of a capital
    angle: int = 0  # 0, 90 or 180

    @property
    def box(self) -> Box:
        (x, y), (width, low, high) = self.at, ink(self.text, self.height)
        if self.angle == 90:
            return Box(x - high, y, x - low, y + width)
        if self.angle == 180:
            return Box(x - width, y - high, x, y - low)
        return Box(x, y + low, x + width, y + high)


@dataclass(frozen=True, slots=True)
class Clearance:
    """Not drawn: the inside of a sign, which nothing else may enter."""

    points: Sequence[Point]


@dataclass(frozen=True, slots=True)
class Size:
    """What a dimension says. `value` is the true size, whatever the scale."""

    value: float
    prefix: str = ""
    suffix: str = ""  # a tolerance field, or the like of ×45°
    deviations: tuple[float, float] | None = None  # upper, lower
    remark: str = ""  # under the line
    subject: str = ""  # not drawn: which size of the part it is


@dataclass(frozen=True, slots=True)
class Dimension:
    """Whole, so that CAD gets a real dimension; `parts` are how it looks.

    The `points` of a length are the two that it measures, then one of its line. Of a radius: the
    centre, and the arrow's tip. Of an angle: the vertex, a point of each side, one of its arc.
    """

    kind: Literal["horizontal", "vertical", "radius", "angle"]
    points: Sequence[Point]
    size: Size
    parts: Sequence["Item"]


Item = Line | Arc | Solid | Hatch | Text | Clearance | Dimension


@dataclass(frozen=True)
class View:
    name: str
    scale: float  # paper to true
    items: Sequence[Item]
    clashes: int = 0  # annotations that found no free place


@dataclass(frozen=True)
class Drawing:
    title: str
    format: str
    width: float
    height: float
    scale: float
    views: Sequence[View]  # the sheet itself comes first
    notice: str = ""  # what the sheet says in place of the part, if that cannot be drawn

    @property
    def items(self) -> list[Item]:
        return [item for view in self.views for item in view.items]

    @property
    def is_crowded(self) -> bool:
        return any(view.clashes for view in self.views)

    @property
    def texts(self) -> list[str]:
        return [item.text for item in flat(self.items) if isinstance(item, Text)]


def polar(origin: Point, distance: float, degrees: float) -> Point:
    angle = math.radians(degrees)
    return origin[0] + distance * math.cos(angle), origin[1] + distance * math.sin(angle)


def rectangle(box: Box, pen: Pen) -> Line:
    return Line([*box.corners, box.corners[0]], pen)


def flat(items: Iterable[Item]) -> Iterator[Line | Arc | Solid | Hatch | Text | Clearance]:
    for item in items:
        if isinstance(item, Dimension):
            yield from flat(item.parts)
        else:
            yield item


def extent(items: Iterable[Item]) -> Box:
    return Box.around(
        point
        for item in flat(items)
        for point in (item.box.corners if isinstance(item, Text) else item.points)
    )


def moved(items: Iterable[Item], dx: float, dy: float) -> list[Item]:
    def move(item: Item) -> Item:
        if isinstance(item, Text):
            return Text((item.at[0] + dx, item.at[1] + dy), item.text, item.height, item.angle)
        if isinstance(item, Arc):
            centre = item.centre[0] + dx, item.centre[1] + dy
            return Arc(centre, item.radius, item.start, item.end, item.pen)
        points = [(x + dx, y + dy) for x, y in item.points]
        if isinstance(item, Dimension):
            return Dimension(item.kind, points, item.size, moved(item.parts, dx, dy))
        return Line(points, item.pen) if isinstance(item, Line) else type(item)(points)

    return [move(item) for item in items]
