"""A keyed joint from the side and in section."""

from calc.figures.canvas import CENTRE_LINE, MEDIUM, OUTLINE, Canvas, Pen, Rect, arc
from calc.figures.sketching import caption, dimension, size_of
from calc.sequence import View
from calc.sheet import Datum
from calc.sheet.stating import stated

from ..shapes import KEY_FILL, PART_FILL, PART_PEN, slot
from .calculation import Key

RADIUS = 15.0


def draw_key(key: Key, view: View) -> Canvas:
    """The section is in the usual proportions, not to scale: its sizes are to be found."""
    canvas, working = Canvas(view.width), view.working
    joint = key.joint
    width, depth, height = 8.4, 3.2, 5.4

    x, hub = 0.3 * view.width, 0.36 * view.width
    canvas.shape(
        Rect(x - hub / 2, -RADIUS - 5, x + hub / 2, RADIUS + 5).corners, PART_PEN, PART_FILL
    )
    canvas.shape(Rect(x - hub / 2 - 8, -RADIUS, x + hub / 2 + 8, RADIUS).corners, OUTLINE)
    canvas.line((x - hub / 2 - 11, 0), (x + hub / 2 + 11, 0), pen=CENTRE_LINE)
    hub_length, length = size_of(working, joint.hub_length), working.of(key.length)
    share = min(max(length / hub_length, 0.2), 1.25) if hub_length and length else 0.75
    half, r = share * hub / 2, width / 2
    plan = slot((x, 0), half, r) if key.round_ends else Rect(x - half, -r, x + half, r).corners
    canvas.shape(plan, Pen(MEDIUM, layer=3), KEY_FILL)
    dimension(canvas, (x - half, 0), (x + half, 0), -RADIUS - 12, caption(working, key.length))
    if isinstance(joint.hub_length, Datum):
        top = RADIUS + 5
        dimension(canvas, (x - hub / 2, top), (x + hub / 2, top), 4, stated(joint.hub_length))

    x = 0.78 * view.width
    canvas.shape(arc((x, 0), RADIUS + 5), PART_PEN, PART_FILL)
    canvas.shape(arc((x, 0), RADIUS), OUTLINE)
    canvas.line((x - RADIUS - 7, 0), (x + RADIUS + 7, 0), pen=CENTRE_LINE)
    floor, top = RADIUS - depth, RADIUS - depth + height
    for side in (1, -1) if working.sketched(key.count) == 2 else (1,):
        canvas.shape(
            Rect(x - r, side * floor, x + r, side * top).corners, Pen(MEDIUM, layer=3), KEY_FILL
        )
    dimension(canvas, (x - r, top), (x + r, top), 7, caption(working, key.b))
    dimension(canvas, (x + r, floor), (x + r, top), 14, caption(working, key.h))
    dimension(canvas, (x - r, floor), (x - r, RADIUS), -14, caption(working, key.t1))
    if isinstance(joint.d, Datum):
        dimension(canvas, (x - RADIUS, 0), (x + RADIUS, 0), -RADIUS - 12, stated(joint.d))
    return canvas
