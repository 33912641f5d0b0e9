"""A sketch of the radial and axial forces on a pair of bearings."""

from calc.figures.beam_scheme import LOAD_PEN, REACTION_PEN
from calc.figures.canvas import (
    CENTRE_LINE,
    GREY,
    MEDIUM,
    OUTLINE,
    Canvas,
    Pen,
    Rect,
    arc,
    label_width,
    polar,
)
from calc.figures.sketching import caption
from calc.sequence import View
from calc.sheet.expression import is_number
from calc.sheet.numbers import format_number

from .calculation import Bearings
from .catalogue import Bearing
from .inputs import SIDES

SHAFT, RING, WIDTH = 5.0, 11.0, 9.0
INDUCED_PEN = Pen(LOAD_PEN.width, "#0f766e", layer=3)


def draw_forces(bearings: Bearings, view: View) -> Canvas:
    """The bearings are blank boxes until the reader has chosen them."""
    canvas, working, chosen = Canvas(view.width), view.working, bearings.selection
    middle, places = view.width / 2, (0.2 * view.width, 0.8 * view.width)
    canvas.shape(Rect(places[0] - 12, -SHAFT, places[1] + 12, SHAFT).corners, OUTLINE)
    canvas.line((places[0] - 15, 0), (places[1] + 15, 0), pen=CENTRE_LINE)
    bearing, mounting = (
        chosen.stock.get(working.of(chosen.designation)),
        working.of(chosen.mounting),
    )
    is_paired = mounting in ("face-to-face", "back-to-back")
    is_angular = bearing is not None and not bearing.is_radial and is_paired

    def note(text: str, x: float, y: float, pen: Pen, escape: int) -> None:
        if not text:
            return
        half = label_width(text, 3.2, symbol=True) / 2 + 1
        centre = min(max(x, half), view.width - half)
        canvas.label(text, [(centre, y)], size=3.2, symbol=True, colour=pen.colour, escape=escape)

    for side, x, inward in zip(SIDES, places, (1, -1), strict=True):
        # Face to face, each bearing pushes the shaft towards the other.
        push = inward if mounting == "face-to-face" else -inward
        _draw_bearing(canvas, x, bearing, push if is_angular else 0)
        top = SHAFT + RING
        canvas.arrow((x, -top - 10), (x, -top), pen=REACTION_PEN)
        note(caption(working, bearings.duty.Fr[side]), x, -top - 13, REACTION_PEN, -1)
        if working.of(axial := bearings.rating.axial[side]):
            note(caption(working, axial), x, -top - 17.5, Pen(), -1)
        if is_angular:
            canvas.arrow((x - 6 * push, top + 3), (x + 6 * push, top + 3), pen=INDUCED_PEN)
            note(caption(working, bearings.rating.induced[side]), x, top + 7, INDUCED_PEN, 1)

    Fa = working.of(bearings.duty.service.Fa)
    if is_number(Fa) and Fa:
        way = 1 if Fa > 0 else -1
        canvas.arrow((middle - 9 * way, SHAFT + 3), (middle + 9 * way, SHAFT + 3), pen=LOAD_PEN)
        note(f"|F_{{a}}| = {format_number(abs(Fa))}", middle, SHAFT + 7, LOAD_PEN, 1)
    return canvas


def _draw_bearing(canvas: Canvas, x: float, bearing: Bearing | None, push: int) -> None:
    """`push` is the way that it pushes the shaft, and 0 if it does not."""
    for up in (1, -1):
        box = Rect(x - WIDTH / 2, up * SHAFT, x + WIDTH / 2, up * (SHAFT + RING))
        canvas.shape(box.corners, Pen(MEDIUM))
        centre = (x, up * (SHAFT + RING / 2))
        if bearing is None:
            canvas.label("?", [centre], colour=GREY)
        elif bearing.has_rollers:
            roller = [polar(centre, 3.4, 14 * push * up + corner) for corner in (35, 145, 215, 325)]
            canvas.shape(roller, Pen(MEDIUM, layer=3))
        else:
            canvas.shape(arc(centre, 2.8), Pen(MEDIUM, layer=3))
        if push:
            contact = (x - 2.2 * push, up * (SHAFT + RING + 1)), (x + 5.5 * push, 0)
            canvas.line(*contact, pen=Pen(0.18, dashes=(1, 0.6), layer=4))
