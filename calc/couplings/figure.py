"""A coupling from the side and from the end. It is not to scale: its sizes are to be found."""

from calc.figures.canvas import CENTRE_LINE, GREY, MEDIUM, Canvas, Pen, Point, Rect, arc, polar
from calc.figures.sketching import CAPTION_SIZE, caption, dimension
from calc.i18n import _
from calc.sequence import View
from calc.sheet import Quantity, Step, Working
from calc.sheet.numbers import format_exact

from .design import Coupling
from .inputs import D1, D2
from .tables import PIN_BUSH

METAL, RUBBER = "#e5e7eb", "#93c5fd"
PART, INSERT, PIN = Pen(MEDIUM), Pen(MEDIUM, layer=3), Pen(MEDIUM, layer=4)
OUTER, CIRCLE, HUB, SHAFT = 22.0, 15.5, 9.0, 5.0  # radii
FLANGE, HALF, END = 10.0, 21.0, 28.0  # distances from the middle


def draw_coupling(coupling: Coupling, view: View) -> Canvas:
    canvas, working = Canvas(view.width), view.working
    side, end = 0.31 * view.width, (0.8 * view.width, 0.0)
    # Until the reader has chosen a type, the parts between the halves are not known.
    kind = working.sketched(coupling.size.kind)
    is_known = kind == coupling.size.kind.value
    gap = 1.2 if kind == PIN_BUSH or not is_known else 4.0
    _draw_halves(canvas, coupling, working, side, gap)
    canvas.shape(arc(end, OUTER), PART, METAL)
    if is_known:
        draw = _draw_pins if kind == PIN_BUSH else _draw_spider
        draw(canvas, coupling, working, side, end, gap)
    canvas.shape(arc(end, SHAFT), PIN)
    for angle in (0, 90):
        ends = polar(end, OUTER + 2, angle), polar(end, -OUTER - 2, angle)
        canvas.line(*ends, pen=CENTRE_LINE)
    _across(canvas, end, OUTER, OUTER + 5, caption(working, coupling.size.D))
    place = view.width / 2, canvas.extent.bottom - 2
    canvas.label(_("not to scale"), [place], size=CAPTION_SIZE, colour=GREY, escape=-1)
    return canvas


def _across(canvas: Canvas, centre: Point, radius: float, offset: float, text: str) -> None:
    x, y = centre
    dimension(canvas, (x - radius, y), (x + radius, y), offset, text)


def _note(canvas: Canvas, working: Working, step: Step, place: Point, escape: int = -1) -> None:
    canvas.label(caption(working, step), [place], size=CAPTION_SIZE, symbol=True, escape=escape)


def _draw_halves(
    canvas: Canvas, coupling: Coupling, working: Working, x: float, gap: float
) -> None:
    def name(symbol: str, d: Quantity) -> str:
        value = working.of(d)
        return symbol if value is None else f"{symbol} = {format_exact(value)}"

    task = coupling.task
    for way, symbol, d in ((-1, D1.symbol, task.d1), (1, D2.symbol, task.d2)):
        upper = ((gap, OUTER), (FLANGE, OUTER), (FLANGE, HUB), (HALF, HUB))
        outline = [*upper, *((along, -up) for along, up in reversed(upper))]
        canvas.shape([(x + way * along, up) for along, up in outline], PART, METAL)
        canvas.shape(Rect(x + way * gap, -SHAFT, x + way * END, SHAFT).corners, INSERT)
        tip = x + way * END
        dimension(canvas, (tip, -SHAFT), (tip, SHAFT), 4 * way, name(str(symbol), d))
    canvas.line((x - END - 2, 0), (x + END + 2, 0), pen=CENTRE_LINE)


def _draw_pins(
    canvas: Canvas, coupling: Coupling, working: Working, x: float, end: Point, gap: float
) -> None:
    parts = coupling.elements
    d_pin, l_bush, between_halves = parts.sizes
    left, right = x + gap, x + FLANGE
    canvas.shape(Rect(left, CIRCLE - 3.5, right, CIRCLE + 3.5).corners, INSERT, RUBBER)
    canvas.shape(Rect(x - FLANGE - 2, CIRCLE - 1.5, right + 1, CIRCLE + 1.5).corners, PIN)
    dimension(canvas, (left, OUTER), (right, OUTER), 5, "")
    _note(canvas, working, l_bush, ((left + right) / 2, OUTER + 8.5), escape=1)
    tip = x - FLANGE - 2
    dimension(canvas, (tip, CIRCLE - 1.5), (tip, CIRCLE + 1.5), -4, caption(working, d_pin))
    _across(canvas, (x, -OUTER), gap, -9, "")
    _note(canvas, working, between_halves, (x, -OUTER - 12))

    count = working.of(parts.count)
    count = int(count) if count in range(3, 17) else 1
    canvas.line(*arc(end, CIRCLE), pen=CENTRE_LINE)
    radius = min(3.5, 44 / count)
    for number in range(count):
        centre = polar(end, CIRCLE, 90 + 360 * number / count)
        canvas.shape(arc(centre, radius), INSERT, RUBBER)
        canvas.shape(arc(centre, 0.43 * radius), PIN)
    _across(canvas, end, CIRCLE, -OUTER - 9, caption(working, parts.D0))
    _note(canvas, working, parts.count, (end[0], -OUTER - 12))


def _draw_spider(
    canvas: Canvas, coupling: Coupling, working: Working, x: float, end: Point, gap: float
) -> None:
    outer, inner, thickness = coupling.elements.sizes
    tip = OUTER - 1.5
    canvas.shape(Rect(x - gap, -tip, x + gap, tip).corners, INSERT, RUBBER)
    dimension(canvas, (x - gap, OUTER), (x + gap, OUTER), 5, "")
    _note(canvas, working, thickness, (x, OUTER + 8.5), escape=1)
    lobe = ((HUB, -15), (tip, -10), (tip, 0), (tip, 10), (HUB, 15), (HUB, 30))
    star = [polar(end, radius, 60 * n + turn) for n in range(6) for radius, turn in lobe]
    canvas.shape(star, INSERT, RUBBER)
    _across(canvas, end, HUB, -OUTER - 8, caption(working, inner))
    _across(canvas, end, tip, -OUTER - 15, caption(working, outer))
