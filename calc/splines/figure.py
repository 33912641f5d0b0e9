"""A splined joint from the side and in section."""

import math
from dataclasses import replace

from calc.figures.canvas import CENTRE_LINE, GREY, MEDIUM, Canvas, Pen, Point, Rect, arc, polar
from calc.figures.sketching import CAPTION_SIZE, caption, dimension
from calc.i18n import _
from calc.sequence import View
from calc.sheet import Working

from .design import Splines
from .inputs import HUB
from .tables import NAMES, size_row

HUB_FILL, SHAFT_PEN = "#e5e7eb", Pen(0.45, layer=3)
AXIS = replace(CENTRE_LINE, layer=4)
OUTER, HUB_RADIUS, HALF_HUB = 17.0, 23.0, 20.0
# What is drawn until the reader has chosen a size.
ANY_SIZE = {"z": 6, "d_mm": 14.0, "D_mm": 18.0, "b_mm": 4.0}


def draw_splines(splines: Splines, view: View) -> Canvas:
    canvas, working, size = Canvas(view.width), view.working, splines.size
    # Only a size that the reader may see is drawn, since its splines can be counted.
    name = working.of(size.name)
    row = size_row(name) if name in NAMES else ANY_SIZE
    inner, half_width = OUTER * row["d_mm"] / row["D_mm"], OUTER * row["b_mm"] / row["D_mm"]
    _draw_side(canvas, splines, working, 0.28 * view.width, inner)

    x = 0.74 * view.width
    canvas.shape(arc((x, 0), HUB_RADIUS), Pen(MEDIUM), HUB_FILL)
    canvas.shape(_profile((x, 0), int(row["z"]), inner, half_width), SHAFT_PEN)
    for angle in (0, 90):
        ends = (polar((x, 0), way * (HUB_RADIUS + 2), angle) for way in (1, -1))
        canvas.line(*ends, pen=AXIS)
    top = (x - half_width, OUTER), (x + half_width, OUTER)
    dimension(canvas, *top, HUB_RADIUS - OUTER + 4, "")  # too narrow to hold its label
    dimension(canvas, (x, -OUTER), (x, OUTER), HUB_RADIUS + 4, caption(working, size.D))
    dimension(canvas, (x - inner, 0), (x + inner, 0), -HUB_RADIUS - 8, caption(working, size.d))
    for step, place in ((size.b, (x, HUB_RADIUS + 7.5)), (size.z, (x + HUB_RADIUS, HUB_RADIUS))):
        canvas.label(caption(working, step), [place], size=CAPTION_SIZE, symbol=True)
    if name not in NAMES:
        place = view.width / 2, canvas.extent.bottom - 2
        canvas.label(_("not to scale"), [place], size=CAPTION_SIZE, colour=GREY, escape=-1)
    return canvas


def _draw_side(canvas: Canvas, splines: Splines, working: Working, x: float, inner: float) -> None:
    left, right = x - HALF_HUB, x + HALF_HUB
    canvas.shape(Rect(left, -HUB_RADIUS, right, HUB_RADIUS).corners, Pen(MEDIUM), HUB_FILL)
    canvas.shape(Rect(left - 12, -OUTER, right + 12, OUTER).corners, SHAFT_PEN)
    for root in (inner, -inner):
        canvas.line((left - 12, root), (right + 12, root), pen=Pen(0.18, layer=4))
    canvas.line((left - 15, 0), (right + 15, 0), pen=AXIS)
    hub = HUB.stated(splines.task.hub_length)
    dimension(canvas, (left, HUB_RADIUS), (right, HUB_RADIUS), 4, hub)


def _profile(centre: Point, z: int, inner: float, half_width: float) -> list[Point]:
    at_tip, at_root = (math.degrees(math.asin(half_width / radius)) for radius in (OUTER, inner))
    points = []
    for number in range(z):
        middle = 90 + 360 * number / z
        points += arc(centre, OUTER, middle - at_tip, middle + at_tip)
        points += arc(centre, inner, middle + at_root, middle + 360 / z - at_root)
    return points
