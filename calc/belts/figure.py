"""The drive from the side, to the scale of the reader's own choices."""

import math
from dataclasses import dataclass

from calc.figures.beam_scheme import LOAD_PEN
from calc.figures.canvas import (
    CENTRE_LINE,
    FINE,
    GREY,
    MEDIUM,
    Canvas,
    Pen,
    Point,
    arc,
    label_width,
    polar,
)
from calc.figures.sketching import CAPTION_SIZE, caption, size_of
from calc.i18n import _
from calc.sequence import View
from calc.sheet import Step, Working
from calc.sheet.symbols import markup_of
from calc.sheet.units import DEGREE

from .traction import Drive

BELT_PEN = Pen(0.7, "#1d4ed8", layer=3)
LEGEND_WIDTH, MARGIN, TALLEST, LINE = 42.0, 14.0, 80.0, 5.5


@dataclass(frozen=True)
class Outline:
    """The radii and the centre distance. The small pulley's centre is the origin."""

    r1: float
    r2: float
    a: float

    @classmethod
    def of(cls, d1: float | None, d2: float | None, a: float | None) -> "Outline | None":
        """None while a size is missing, or if the sizes make no drive."""
        if d1 is None or d2 is None or a is None or d2 < d1 or a <= (d1 + d2) / 2:
            return None
        return cls(d1 / 2, d2 / 2, a)

    def scaled(self, scale: float) -> "Outline":
        return Outline(self.r1 * scale, self.r2 * scale, self.a * scale)

    def span(self, share: float) -> tuple[float, float]:
        """Its ends along an axis on which the centre distance projects by `share`."""
        return min(-self.r1, self.a * share - self.r2), self.a * share + self.r2

    @property
    def half_wrap(self) -> float:
        return math.degrees(math.acos((self.r2 - self.r1) / self.a))

    def draw(self, canvas: Canvas, small: Point, incline: float, pen: Pen) -> None:
        large, back = polar(small, self.a, incline), incline + 180
        for centre, radius in ((small, self.r1), (large, self.r2)):
            canvas.line(*_fine_arc(centre, radius, 0, 360), pen=Pen(min(MEDIUM, pen.width / 2)))
        belt = _fine_arc(small, self.r1, back - self.half_wrap, back + self.half_wrap)
        belt += _fine_arc(large, self.r2, back + self.half_wrap, back + 360 - self.half_wrap)
        canvas.line(*belt, belt[0], pen=pen)


def _fine_arc(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    return [polar(centre, radius, start + (end - start) * n / 90) for n in range(91)]


def _outline(drive: Drive, working: Working) -> tuple[Outline, bool]:
    """Also whether it is to scale."""
    d1, d2, a = (size_of(working, x) for x in (drive.pulleys.d1, drive.pulleys.d2, drive.loop.a))
    if outline := Outline.of(d1, d2, a):
        return outline, True
    apart = 1.5 * (d1 + d2) if d1 and d2 else None
    return Outline.of(d1, d2, apart) or Outline(1, 2.2, 8), False


def _with_unit(working: Working, step: Step) -> str:
    gap = "" if step.term.unit is DEGREE else " "
    return f"{caption(working, step)}{gap}{step.term.unit}"


def draw_drive(drive: Drive, view: View) -> Canvas:
    canvas, working = Canvas(view.width), view.working
    outline, is_to_scale = _outline(drive, working)
    incline = drive.duty.task.incline.value
    pair, loop = drive.pulleys, drive.loop
    listed = (pair.d1, pair.d2, loop.a, loop.L, drive.alpha1, pair.v, drive.F_shaft)
    legend = [_with_unit(working, step) for step in listed if working.of(step) is not None]
    room = view.width - 2 * MARGIN - (LEGEND_WIDTH if legend else 0)
    (left, right), (bottom, top) = (outline.span(share) for share in polar((0, 0), 1, incline))
    scale = min(room / (right - left), (TALLEST if incline else TALLEST / 2) / (top - bottom))
    small = (MARGIN + room / 2 - scale * (left + right) / 2, 0.0)
    outline = outline.scaled(scale)
    outline.draw(canvas, small, incline, BELT_PEN)
    _annotate(canvas, drive, outline, small, incline)

    for row, text in enumerate(legend):
        half = label_width(text, CAPTION_SIZE, True) / 2
        x = min(view.width - LEGEND_WIDTH + 4 + half, view.width - half)
        canvas.label(
            text, [(x, scale * top - LINE * row)], size=CAPTION_SIZE, symbol=True, escape=-1
        )
    if not is_to_scale:
        place = MARGIN + room / 2, canvas.extent.bottom - 2
        canvas.label(_("not to scale"), [place], size=CAPTION_SIZE, colour=GREY, escape=-1)
    return canvas


def _annotate(canvas: Canvas, drive: Drive, outline: Outline, small: Point, incline: float) -> None:
    r1, r2, a = outline.r1, outline.r2, outline.a
    large = polar(small, a, incline)

    def name(step: Step, place: Point, colour: str = FINE.colour) -> None:
        canvas.label(markup_of(step), [place], size=CAPTION_SIZE, symbol=True, colour=colour)

    canvas.line(polar(small, -r1 - 1, incline), polar(large, r2 + 2, incline), pen=CENTRE_LINE)
    ends = [polar(centre, r2 + 6, incline + 90) for centre in (small, large)]
    middle = polar(ends[0], a / 2, incline)
    for centre, end in zip((small, large), ends, strict=True):
        canvas.line(centre, polar(end, 1.2, incline + 90))
        canvas.arrow(middle, end, head=2)
    name(drive.loop.a, polar(middle, 2.6, incline + 90))

    for step, centre, radius in ((drive.pulleys.d1, small, r1), (drive.pulleys.d2, large, r2)):
        way = incline - 70
        canvas.arrow(polar(centre, radius + 4, way), polar(centre, radius, way), head=2)
        name(step, polar(centre, radius + 6.8, way))

    back = incline + 180
    first, last = back - outline.half_wrap, back + outline.half_wrap
    canvas.line(polar(small, r1 + 4, first), small, polar(small, r1 + 4, last))
    canvas.line(*arc(small, r1 + 3, first, last))
    name(drive.alpha1, polar(small, r1 + 6.5, back))

    reach = max(4.0, min(r1 + 10, a - r2 - 2))
    canvas.arrow(small, polar(small, reach, incline), pen=LOAD_PEN)
    name(drive.F_shaft, polar(polar(small, reach + 4, incline), 3, incline + 90), LOAD_PEN.colour)
    if incline:
        canvas.line(large, polar(large, r2 + 6, 0))
        canvas.line(*arc(large, 0.6 * r2, 0, incline))
        canvas.label("θ", [polar(large, 0.6 * r2 + 2.2, incline / 2)], size=CAPTION_SIZE)
