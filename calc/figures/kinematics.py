"""The strokes of a kinematic scheme, to which each stage adds its symbol. Nothing is to scale.

The scheme is a staircase that only ever goes right and down, so no part lands on another.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from .canvas import GREY, MEDIUM, OUTLINE, THIN, Pen, Point, Rect

SHAFT = Pen(0.6, layer=1)
PART = OUTLINE
DETAIL = Pen(THIN, layer=3)
HOUSING = Pen(MEDIUM, GREY, layer=0.5)

PINION, WHEEL, HALF_FACE = 4.5, 9.5, 2.5
LEAD = 11.0  # of bare shaft before each stage, where its number stands
WALL = 7.0  # from a wheel's middle to its bearings


@dataclass(frozen=True)
class Stroke:
    points: Sequence[Point]
    pen: Pen
    is_solid: bool = False  # closed, and hides what lies under it


@dataclass(frozen=True)
class Anchor:
    """Where a label belongs, and the direction in which there is room for it."""

    point: Point
    outwards: Point


@dataclass
class Scheme:
    """Drawn as by a turtle: u runs along the present shaft, and w across it, onwards."""

    strokes: list[Stroke] = field(default_factory=list)
    shafts: list[Anchor] = field(default_factory=list)
    stages: list[Anchor] = field(default_factory=list)
    origin: Point = (0.0, 0.0)
    heads_down: bool = False

    def at(self, u: float, w: float) -> Point:
        right, down = (w, u) if self.heads_down else (u, w)
        return self.origin[0] + right, self.origin[1] - down

    def anchor(self, u: float, w: float) -> Anchor:
        return Anchor(self.at(u, w), (-1, 0) if self.heads_down else (0, 1))

    def move(self, u: float, w: float = 0, *, turn: bool = False) -> None:
        self.origin = self.at(u, w)
        self.heads_down ^= turn

    def line(self, *points: Point, pen: Pen = DETAIL) -> None:
        self.strokes.append(Stroke([self.at(*point) for point in points], pen))

    def solid(self, points: Sequence[Point], pen: Pen = PART) -> None:
        self.strokes.append(Stroke([self.at(*point) for point in points], pen, is_solid=True))

    def block(self, u: float, w: float, half_u: float, half_w: float) -> None:
        self.solid(Rect(u - half_u, w - half_w, u + half_u, w + half_w).corners)

    def housing(self, box: Rect) -> None:
        self.line(*box.corners, box.corners[0], pen=HOUSING)

    def bearing(self, u: float, w: float, *, across: bool = False) -> None:
        for side in (-1.3, 1.3):
            ends = [(side, end) if across else (end, side) for end in (-1.5, 1.5)]
            self.line(*((u + du, w + dw) for du, dw in ends), pen=PART)

    def lead_on(self) -> None:
        self.line((0, 0), (LEAD, 0), pen=SHAFT)
        self.shafts.append(self.anchor(LEAD / 2, 0))
        self.move(LEAD)

    def parallel_shafts(
        self, members: Callable[[float, float], None], *, gap: float = 0, is_closed: bool = False
    ) -> None:
        """An open stage is overhung, and a closed one stands in its housing.

        `members` draws the two wheels, given their u and the distance between their axes.
        """
        centres = PINION + WHEEL + gap
        u = WALL if is_closed else HALF_FACE
        self.line((0, 0), (2 * u + 2 * is_closed, 0), pen=SHAFT)
        self.line((-2 * is_closed, centres), (u + WALL, centres), pen=SHAFT)
        members(u, centres)
        self.bearing(u + WALL, centres)
        if is_closed:
            self.housing(Rect(0, -PINION - 2, 2 * WALL, centres + WHEEL + 2))
            for place in ((0, 0), (2 * WALL, 0), (0, centres)):
                self.bearing(*place)
        self.stages.append(self.anchor(u, -PINION - 2 * is_closed))
        self.move(u + WALL, centres)
