"""The tolerance zones of the surfaces, against the zero line of their nominal sizes."""

from calc.figures.canvas import GREY, MEDIUM, THICK, Canvas, Pen, Rect
from calc.i18n import _
from calc.sequence import View
from calc.sheet.numbers import format_number

from .calculation import Tolerances
from .fits import SHAFT_FIELDS

HEIGHT, LEFT = 42.0, 14.0
PER_ROW = 7
WIDEST_DRAWN = 2.0  # mm; a larger deviation is a slip, and would flatten the others


def draw_zones(tolerances: Tolerances, view: View) -> Canvas:
    canvas, working = Canvas(view.width), view.working
    fits = [
        fit for fit in tolerances.fits if fit.surface.is_key and fit.surface.role != "free"
    ] or list(tolerances.fits)
    top = 0.0
    for first in range(0, len(fits), PER_ROW):
        row = fits[first : first + PER_ROW]
        zones = [[working.of(fit.es), working.of(fit.ei)] for fit in row]
        zones = [
            [] if None in zone or max(map(abs, zone)) > WIDEST_DRAWN else zone for zone in zones
        ]
        ends = [0.0, *(deviation for zone in zones for deviation in zone)]
        scale = HEIGHT / max(max(ends) - min(ends), 0.05)
        zero = top - 6 - scale * max(ends)
        canvas.line((LEFT, zero), (view.width - 2, zero), pen=Pen(THICK))
        canvas.label("0", [(LEFT - 3, zero)])
        canvas.label(_("µm"), [(LEFT - 5, zero + 4)], size=3.2)
        pitch = (view.width - LEFT - 2) / len(row)
        bottom = zero + scale * min(ends) - 8
        for column, (fit, zone) in enumerate(zip(row, zones, strict=True)):
            x = LEFT + pitch * (column + 0.5)
            if zone:
                low, high = (zero + scale * deviation for deviation in sorted(zone))
                canvas.shape(
                    Rect(x - 4.5, low, x + 4.5, high).corners, Pen(MEDIUM, "#1d4ed8"), "#dbe5fb"
                )
                for deviation, y, way in ((max(zone), high + 2.4, 1), (min(zone), low - 2.6, -1)):
                    text = "+" * (deviation > 0) + format_number(1000 * deviation)
                    # Off the zero line, which a small deviation lies close to.
                    canvas.label(
                        text,
                        [(x, zero + 2.2 * way if abs(y - zero) < 1.8 else y)],
                        size=3.2,
                        escape=way,
                    )
            else:
                canvas.label("?", [(x, zero + 3)], colour=GREY)
            field = working.of(fit.field)
            name = field if field in SHAFT_FIELDS else ""
            canvas.label(
                f"{fit.surface.mark}: {name}" if name else fit.surface.mark,
                [(x, bottom)],
                escape=-1,
            )
        top = canvas.extent.bottom
    return canvas
