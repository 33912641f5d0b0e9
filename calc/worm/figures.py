"""The pair in two views, and its members drawn apart with the forces on each.

The worm is right-handed and lies under the wheel. The second view is from the left.
"""

from dataclasses import dataclass

from calc.figures.beam_scheme import LOAD_PEN, REACTION_PEN
from calc.figures.canvas import (
    CENTRE_LINE,
    FINE,
    OUTLINE,
    Canvas,
    Pen,
    Point,
    Rect,
    arc,
    label_width,
    polar,
)
from calc.figures.sketching import CAPTION_SIZE, caption, dimension
from calc.sequence import View
from calc.sheet import Term
from calc.sheet.expression import is_number

from . import forces, geometry
from .calculation import WormPair

WHEEL_RADIUS = 24.0
APART = 17.0
ARROW = 11.0
TOOTH = 1.3


@dataclass(frozen=True)
class _Sizes:
    """On paper, with the wheel's centre at y = 0."""

    worm_radius: float
    half_length: float
    half_width: float
    front_x: float
    side_x: float


def _meshing(pair: WormPair) -> Term:
    """The worm's circle that touches the wheel's pitch circle."""
    return geometry.working_circle(pair.steps)[0].declared


def _sizes(pair: WormPair, view: View) -> _Sizes:
    """In the proportions of the reader's own numbers, or in usual ones while those are missing."""

    def share(term: Term, of: Term, usual: float, low: float, high: float) -> float:
        part, whole = (view.working.of(pair.steps[t]) for t in (term, of))
        is_known = is_number(part) and is_number(whole) and part > 0 and whole > 0
        return min(max(part / whole, low), high) if is_known else usual

    radius = WHEEL_RADIUS * share(_meshing(pair), geometry.D2, 0.27, 0.14, 0.6)
    return _Sizes(
        radius,
        WHEEL_RADIUS * share(geometry.B1, geometry.D2, 0.5, 0.2, 0.8),
        radius * share(geometry.B2, geometry.D1, 0.85, 0.4, 0.94),
        front_x=0.33 * view.width,
        side_x=0.72 * view.width,
    )


def _circles(canvas: Canvas, centre: Point, radius: float) -> None:
    """The tips, the pitch circle and the axes."""
    x, y = centre
    reach = radius + TOOTH + 2
    canvas.shape(arc(centre, radius + TOOTH), OUTLINE, fill=None)
    canvas.line(*arc(centre, radius), pen=CENTRE_LINE)
    canvas.line((x - reach, y), (x + reach, y), pen=CENTRE_LINE)
    canvas.line((x, y - reach), (x, y + reach), pen=CENTRE_LINE)


def _draw_wheel(canvas: Canvas, sizes: _Sizes) -> None:
    _circles(canvas, (sizes.front_x, 0), WHEEL_RADIUS)
    canvas.shape(arc((sizes.front_x, 0), 4), OUTLINE, fill=None)
    x, half, tip = sizes.side_x, sizes.half_width, WHEEL_RADIUS + TOOTH
    # The rim is hollowed to wrap the worm.
    throat = [(half * k / 4, tip + TOOTH * (k / 4) ** 2) for k in range(-4, 5)]
    outline = [(x + dx, y) for dx, y in throat] + [(x - dx, -y) for dx, y in throat]
    canvas.shape(outline, OUTLINE, fill=None)
    for way in (1, -1):
        stub = Rect(x + way * half, -4, x + way * (half + 6), 4)
        canvas.shape(stub.corners, OUTLINE, fill=None)
    canvas.line((x - half - 8, 0), (x + half + 8, 0), pen=CENTRE_LINE)


def _draw_worm(canvas: Canvas, sizes: _Sizes, y: float) -> None:
    x, half, radius = sizes.front_x, sizes.half_length, sizes.worm_radius
    tip, root = radius + TOOTH, radius - 1.2 * TOOTH
    canvas.shape(Rect(x - half, y - tip, x + half, y + tip).corners, OUTLINE, fill=None)
    for way in (1, -1):
        stub = Rect(x + way * half, y - root, x + way * (WHEEL_RADIUS + 2), y + root)
        canvas.shape(stub.corners, OUTLINE, fill=None)
        canvas.line((x - half, y + way * radius), (x + half, y + way * radius), pen=CENTRE_LINE)
    for turn in (-1, 0, 1):
        middle = x + turn * half / 2
        canvas.line((middle - 1.2, y + tip), (middle + 1.2, y - tip))
    canvas.line((x - WHEEL_RADIUS - 4, y), (x + WHEEL_RADIUS + 4, y), pen=CENTRE_LINE)
    _circles(canvas, (sizes.side_x, y), radius)


def draw_pair(pair: WormPair, view: View) -> Canvas:
    canvas, sizes = Canvas(view.width), _sizes(pair, view)
    front, side, radius = sizes.front_x, sizes.side_x, sizes.worm_radius
    y = -WHEEL_RADIUS - radius
    _draw_wheel(canvas, sizes)
    _draw_worm(canvas, sizes, y)
    left, under, top = front - WHEEL_RADIUS - 3, y - radius - TOOTH, WHEEL_RADIUS + 2 * TOOTH
    beyond = max(sizes.half_width + 8, radius + TOOTH) + 4
    for term, start, end, offset in (
        (geometry.AW, (left, y), (left, 0.0), -4.0),
        (geometry.B1, (front - sizes.half_length, under), (front + sizes.half_length, under), -8.0),
        (geometry.B2, (side - sizes.half_width, top), (side + sizes.half_width, top), 4.0),
        (geometry.D2, (side, -WHEEL_RADIUS), (side, WHEEL_RADIUS), beyond),
        (_meshing(pair), (side, y - radius), (side, y + radius), beyond),
    ):
        dimension(canvas, start, end, offset, caption(view.working, pair.steps[term]))
    return canvas


def draw_forces(pair: WormPair, view: View) -> Canvas:
    canvas, sizes = Canvas(view.width), _sizes(pair, view)
    front, side, radius = sizes.front_x, sizes.side_x, sizes.worm_radius
    on_wheel, on_worm = -WHEEL_RADIUS, -WHEEL_RADIUS - APART
    y = on_worm - radius
    _draw_wheel(canvas, sizes)
    _draw_worm(canvas, sizes, y)

    def note(text: str, x: float, y: float, way: int, pen: Pen) -> None:
        """It runs from x to the left or to the right."""
        half = label_width(text, CAPTION_SIZE, symbol=True) / 2 + 1
        place = min(max(x + way * half, half), view.width - half), y
        canvas.label(text, [place], size=CAPTION_SIZE, symbol=True, colour=pen.colour)

    def text_of(term: Term) -> str:
        return caption(view.working, pair.steps[term])

    for term, x, level, way, pen in (
        (forces.FT2, front, on_wheel, 1, LOAD_PEN),
        (forces.FA2, side, on_wheel, -1, LOAD_PEN),
        (forces.FA1, front, on_worm, -1, REACTION_PEN),
        (forces.FT1, side, on_worm, 1, REACTION_PEN),
    ):
        canvas.arrow((x, level), (x + way * (ARROW + 5), level), pen=pen)
        note(text_of(term), x + way * 7, level + (-5.5 if level == on_wheel else 4), way, pen)
    for x in (front, side):
        canvas.arrow((x, on_wheel), (x, on_wheel + ARROW), pen=LOAD_PEN)
        canvas.arrow((x, on_worm), (x, y - radius - TOOTH - 5), pen=REACTION_PEN)
    note(text_of(forces.FR2), side + sizes.half_width + 1, on_wheel + ARROW - 2, 1, LOAD_PEN)
    note(text_of(forces.FR1), side + 1, y - radius - TOOTH - 5, 1, REACTION_PEN)

    for symbol, centre, reach, start, end in (
        ("ω_{2}", (front, 0.0), WHEEL_RADIUS + 5, 120, 150),
        ("ω_{1}", (side, y), radius + 5, 150, 220),
    ):
        canvas.arrow(*arc(centre, reach, start, end), pen=FINE)
        note(symbol, *polar(centre, reach + 1.5, (start + end) / 2), -1, FINE)
    return canvas
