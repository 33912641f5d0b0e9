"""The chain drive from the side, to the scale of the reader's own choices."""

import math
from dataclasses import dataclass

from calc.figures.beam_scheme import LOAD_PEN
from calc.figures.canvas import CENTRE_LINE, GREY, THIN, Canvas, Pen, Point, arc, polar
from calc.figures.sketching import CAPTION_SIZE, caption, size_of
from calc.i18n import _
from calc.sequence import View
from calc.sheet import Step, Working
from calc.sheet.symbols import markup_of

from .design import ChainDrive

CHAIN_PEN = Pen(0.7, "#1d4ed8", (1.5, 0.6), layer=3)
MARGIN, TALLEST, LINE = 16.0, 75.0, 5.5
SAG = 0.025  # of the span, as drawn


@dataclass(frozen=True)
class Proportions:
    """The teeth, and the centre distance in pitches. The chain itself changes none of them."""

    z1: int = 13
    z2: int = 29
    a: float = 16

    @property
    def radii(self) -> tuple[float, float]:
        return 0.5 / math.sin(math.pi / self.z1), 0.5 / math.sin(math.pi / self.z2)


def _proportions(drive: ChainDrive, working: Working) -> Proportions | None:
    """None while a choice is missing, or if the numbers make no drive."""
    z1, z2 = (size_of(working, z, 6, 250) for z in (drive.teeth.z1, drive.teeth.z2))
    a = size_of(working, drive.geometry.a / drive.chain.t, 5, 200)
    a = a or size_of(working, drive.service.a_t, 5, 200)
    if z1 is None or z2 is None or a is None or z2 < z1:
        return None
    found = Proportions(round(z1), round(z2), a)
    return found if a > sum(found.radii) + 1 else None


def draw_drive(drive: ChainDrive, view: View) -> Canvas:
    canvas, incline = Canvas(view.width), drive.task.incline.value
    known = _proportions(drive, view.working)
    shape = known or Proportions()
    (r1, r2), (dx, dy) = shape.radii, polar((0, 0), shape.a, incline)
    left, right, height = min(-r1, dx - r2), dx + r2, dy + r2 - min(-r1, dy - r2)
    tallest = TALLEST if incline else 0.6 * TALLEST
    pitch = min((view.width - 2 * MARGIN) / (right - left), tallest / height)
    small = (view.width - pitch * (left + right)) / 2, 0.0
    large = polar(small, pitch * shape.a, incline)
    r1, r2 = pitch * r1, pitch * r2

    for centre, radius, z in ((small, r1, shape.z1), (large, r2, shape.z2)):
        canvas.shape(_toothed(centre, radius, z, pitch), Pen(THIN), "#eef0f3")
        canvas.shape(arc(centre, 0.22 * r1), Pen(THIN))
    canvas.line(*_loop(small, large, r1, r2, incline), pen=CHAIN_PEN)
    _annotate(canvas, drive, small, large, (r1 + pitch / 2, r2 + pitch / 2))
    _list_results(canvas, drive, view.working)
    if known is None:
        place = view.width / 2, canvas.extent.bottom - 2
        canvas.label(_("not to scale"), [place], size=CAPTION_SIZE, colour=GREY, escape=-1)
    return canvas


def _toothed(centre: Point, radius: float, z: int, pitch: float) -> list[Point]:
    profile = ((0, -0.3), (0.2, -0.3), (0.5, 0.4), (0.7, 0.4))
    return [
        polar(centre, radius + rise * pitch, 360 * (tooth + share) / z)
        for tooth in range(z)
        for share, rise in profile
    ]


def _loop(small: Point, large: Point, r1: float, r2: float, incline: float) -> list[Point]:
    """The upper strand pulls, and the lower one sags."""
    half_wrap = math.degrees(math.acos((r2 - r1) / math.dist(small, large)))
    upper, lower = incline + 180 - half_wrap, incline + 180 + half_wrap
    on_small, on_large = arc(small, r1, upper, lower), arc(large, r2, lower, upper + 360)
    (x0, y0), (x1, y1) = on_small[-1], on_large[0]
    slack = [
        (x0 + (x1 - x0) * s, y0 + (y1 - y0) * s - 4 * SAG * abs(x1 - x0) * s * (1 - s))
        for s in (n / 16 for n in range(1, 16))
    ]
    return [*on_small, *slack, *on_large, on_small[0]]


def _annotate(
    canvas: Canvas, drive: ChainDrive, small: Point, large: Point, tips: tuple[float, float]
) -> None:
    incline, a = drive.task.incline.value, math.dist(small, large)
    up = incline + 90

    def name(step: Step, place: Point, colour: str = CENTRE_LINE.colour) -> None:
        canvas.label(markup_of(step), [place], size=CAPTION_SIZE, symbol=True, colour=colour)

    ends = polar(small, -tips[0] - 2, incline), polar(large, tips[1] + 2, incline)
    canvas.line(*ends, pen=CENTRE_LINE)
    middle = polar(polar(small, a / 2, incline), tips[1] + 4, up)
    for centre, tip, z in zip((small, large), tips, (drive.teeth.z1, drive.teeth.z2), strict=True):
        canvas.line(centre, polar(centre, tips[1] + 5.2, up))
        canvas.arrow(middle, polar(centre, tips[1] + 4, up), head=2)
        name(z, polar(centre, tip + 4.5, min(incline - 90, -25)))  # below the level of θ
    name(drive.geometry.a, polar(middle, 2.6, up))

    head = polar(small, max(4.0, min(tips[0] + 10, a - tips[1] - 9)), incline)
    canvas.arrow(small, head, pen=LOAD_PEN)
    aside = 3 + 2 * math.sin(math.radians(incline))  # a label is wider than it is tall
    name(drive.strength.F_shaft, polar(polar(head, 3.5, incline), aside, up), LOAD_PEN.colour)
    if incline:
        reach = 0.55 * tips[1]
        canvas.line(large, polar(large, tips[1] + 4, 0))
        canvas.line(*arc(large, reach, 0, incline))
        canvas.label("θ", [polar(large, reach + 2.2, incline / 2)], size=CAPTION_SIZE)


def _list_results(canvas: Canvas, drive: ChainDrive, working: Working) -> None:
    teeth, geometry = drive.teeth, drive.geometry
    steps = (
        *(teeth.z1, geometry.small.d, drive.chain.t, geometry.a),
        *(teeth.z2, geometry.large.d, geometry.links, drive.strength.F_shaft),
    )
    top = canvas.extent.bottom - 3
    for index, step in enumerate(step for step in steps if working.of(step) is not None):
        row, column = divmod(index, 4)
        place = canvas.width * (column + 0.5) / 4, top - LINE * row
        text = f"{caption(working, step)} {step.term.unit}".strip()
        canvas.label(text, [place], size=CAPTION_SIZE, symbol=True, escape=-1)
