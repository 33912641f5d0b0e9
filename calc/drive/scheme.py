"""The symbols of a kinematic scheme, laid out for any chain of stages. Nothing is to scale.

The chain is a staircase that only ever goes right and down, so no part lands on another.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from calc.figures.canvas import FINE, GREY, MEDIUM, OUTLINE, THIN, Pen, Point, Rect, arc

from .tables import StageKind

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


MOTOR_BODY = Rect(0, -6, 18, 6)


def lay_out(kinds: Sequence[StageKind], *, has_drum: bool) -> Scheme:
    scheme = Scheme()
    scheme.solid(MOTOR_BODY.corners)
    scheme.move(MOTOR_BODY.right)
    for kind in kinds:
        scheme.lead_on()
        SYMBOLS.get(kind.name, _parallel)(scheme, kind)
    scheme.lead_on()
    _machine(scheme, has_drum)
    return scheme


def _coupling(scheme: Scheme, _kind: StageKind) -> None:
    for u in (0, 1.6):
        scheme.line((u, -3.5), (u, 3.5), pen=PART)
    scheme.stages.append(scheme.anchor(0.8, -3.5))
    scheme.move(1.6)


def _parallel(scheme: Scheme, kind: StageKind) -> None:
    """A belt or a cylindrical pair. An open one is overhung, and a closed one in its housing."""
    is_closed = kind.name in ("spur", "helical")
    centres = PINION + WHEEL + (10 if kind.is_belt else 0)
    u = WALL if is_closed else HALF_FACE
    scheme.line((0, 0), (2 * u + 2 * is_closed, 0), pen=SHAFT)
    scheme.line((-2 * is_closed, centres), (u + WALL, centres), pen=SHAFT)
    for w, radius, lean in ((0, PINION, 1), (centres, WHEEL, -1)):
        scheme.block(u, w, HALF_FACE, radius)
        if kind.name == "helical":
            for shift in (-1.3, 0, 1.3):
                scheme.line((u - HALF_FACE, w + shift - lean), (u + HALF_FACE, w + shift + lean))
        elif not kind.is_belt:
            for shift in (-1.3, 0, 1.3):
                scheme.line((u - HALF_FACE, w + shift), (u + HALF_FACE, w + shift))
    strands = {"flat-belt": (-1.6, 1.6), "v-belt": (-1.3, 0, 1.3)}.get(kind.name, ())
    for shift in strands:
        scheme.line((u + shift, -PINION), (u + shift, centres + WHEEL))
    scheme.bearing(u + WALL, centres)
    if is_closed:
        scheme.housing(Rect(0, -PINION - 2, 2 * WALL, centres + WHEEL + 2))
        for place in ((0, 0), (2 * WALL, 0), (0, centres)):
            scheme.bearing(*place)
    scheme.stages.append(scheme.anchor(u, -PINION - 2 * is_closed))
    scheme.move(u + WALL, centres)


def _bevel(scheme: Scheme, _kind: StageKind) -> None:
    """The pitch cones meet where the axes cross."""
    apex, inner, reach = 6 + WHEEL, 0.6, 13.0
    scheme.line((0, 0), (6, 0), pen=SHAFT)
    scheme.line((apex, -PINION - 6), (apex, reach), pen=SHAFT)
    near_u, near_w = inner * WHEEL, inner * PINION
    scheme.solid([(6, -PINION), (apex - near_u, -near_w), (apex - near_u, near_w), (6, PINION)])
    scheme.solid(
        [(6, PINION), (apex - near_u, near_w), (apex + near_u, near_w), (apex + WHEEL, PINION)]
    )
    scheme.housing(Rect(0, -PINION - 4, apex + WHEEL + 2, reach))
    scheme.bearing(0, 0)
    for w in (-PINION - 4, reach):
        scheme.bearing(apex, w, across=True)
    scheme.stages.append(scheme.anchor(apex, -PINION - 6))
    scheme.move(apex, reach, turn=True)


def _worm(scheme: Scheme, _kind: StageKind) -> None:
    """The wheel is seen face on, and its shaft is folded into the page."""
    middle, radius = WHEEL + 3, 2.5
    centres = radius + WHEEL
    reach = centres + WHEEL + 3
    scheme.line((0, 0), (2 * middle + 2, 0), pen=SHAFT)
    scheme.block(middle, 0, 6, radius)
    for shift in (-4, -2, 0, 2, 4):
        scheme.line((middle + shift - 0.8, -radius), (middle + shift + 0.8, radius))
    scheme.solid(arc((middle, centres), WHEEL))
    scheme.line(*arc((middle, centres), 1), pen=PART)
    scheme.line((middle, centres + 1), (middle, reach), pen=Pen(SHAFT.width))
    scheme.housing(Rect(0, -radius - 3, 2 * middle, reach))
    for u in (0, 2 * middle):
        scheme.bearing(u, 0)
    scheme.bearing(middle, reach, across=True)
    scheme.stages.append(scheme.anchor(middle, -radius - 3))
    scheme.move(middle, reach, turn=True)


def _machine(scheme: Scheme, has_drum: bool) -> None:
    if not has_drum:
        scheme.block(7, 0, 7, 6)
        scheme.line((0, -6), (14, 6))
        scheme.line((0, 6), (14, -6))
        return
    scheme.line((0, 0), (28, 0), pen=SHAFT)
    scheme.block(14, 0, 9, 5.5)
    scheme.line((7, 14), (7, -5.5), (21, -5.5), (21, 14), pen=DETAIL)
    scheme.line((7, 14), (12, 13), (16, 15), (21, 14), pen=FINE)
    for u in (1.5, 26):
        scheme.bearing(u, 0)


SYMBOLS = {"coupling": _coupling, "bevel": _bevel, "worm": _worm}
