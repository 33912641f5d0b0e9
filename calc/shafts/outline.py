"""The shaft in side view, with its bearings, mounted parts and sections."""

from calc.figures.axis import Stack
from calc.figures.canvas import CENTRE_LINE, FINE, MEDIUM, OUTLINE, THIN, Canvas, Pen, Rect, arc
from calc.sheet.numbers import format_number

from .model import Load, Section, Segment, Shaft
from .shapes import PART_FILL, PART_PEN, draw_bearing, slot

# Diameters keep the scale of the lengths unless that makes the shaft too fat or too thin to read.
THICKEST, THINNEST = 24.0, 9.0
PART_HEIGHT = 7.0


def draw_outline(stack: Stack, shaft: Shaft, *, sizes: bool) -> float:
    """Returns the height of the axis. `sizes` adds the diameters and the lengths."""
    canvas = stack.canvas
    widest: float = max(segment.d.value for segment in shaft.segments)
    scale = min(max(stack.scale * widest, THINNEST), THICKEST) / widest
    reach = scale * widest / 2 + PART_HEIGHT
    y = stack.top - reach - 9

    def radius(z: float) -> float:
        return scale * max(float(s.d.value) for s in shaft.segments if s.start <= z <= s.end) / 2

    for segment in shaft.segments:
        left, right, r = stack.x(segment.start), stack.x(segment.end), scale * segment.d.value / 2
        canvas.shape(Rect(left, y - r, right, y + r).corners, OUTLINE)
        for side in (-1, 1) if segment.bore.value else ():
            level = y + side * scale * segment.bore.value / 2
            canvas.line((left, level), (right, level), pen=Pen(THIN, dashes=(1.5, 0.8)))
    canvas.line((stack.x(0) - 3, y), (stack.x(shaft.length) + 3, y), pen=CENTRE_LINE)
    for support in shaft.supports:
        x, r = stack.x(support.at), radius(support.at)
        draw_bearing(canvas, x - 2.3, x + 2.3, r, r + 4.6, y)
    for load in shaft.loads:
        _part(stack, load, y, radius(load.at), reach)
    for section in shaft.sections:
        _section(stack, section, y, reach, scale)
    for point in shaft.stations:
        x, level = stack.x(point.at), y + reach + 3.2
        canvas.label(point.mark, [(x, level), (x - 3, level), (x + 3, level)])
    if sizes:
        for segment in shaft.segments:
            _diameter(stack, segment, y)
    stack.close_row()
    if sizes:
        edges = [0.0, *(segment.end for segment in shaft.segments)]
        level = stack.dimensions(edges)
        for z in edges:
            canvas.line(
                (stack.x(z), y - radius(z)), (stack.x(z), level), pen=Pen(THIN * 0.7, layer=0)
            )
    return y


def _part(stack: Stack, load: Load, y: float, radius: float, reach: float) -> None:
    if load.type == "force":
        return
    canvas, x = stack.canvas, stack.x(load.at)
    if load.type == "sprocket":
        _sprocket(canvas, x, y, reach)
        return
    top = radius + 4 if load.type in ("coupling", "torque") else reach
    canvas.shape(Rect(x - 2.6, y - top, x + 2.6, y + top).corners, PART_PEN, PART_FILL)
    for side in (-1, 1):
        rim = y + side * top
        if load.type == "gear":
            canvas.line((x - 3.6, rim - side * 1.3), (x + 3.6, rim - side * 1.3), pen=FINE)
        elif load.type in ("coupling", "torque"):
            canvas.line((x, rim), (x, y + side * radius), pen=FINE)
        else:
            canvas.line((x - 1.5, rim), (x, rim - side * 2), (x + 1.5, rim), pen=FINE)


def _sprocket(canvas: Canvas, x: float, y: float, top: float) -> None:
    """A plate with pointed teeth, and its pitch circle across them."""
    root = top - 3.2
    side = [(-1.8, root), (-0.4, top), (0.4, top), (1.8, root)]
    corners = [(x + way * dx, y + way * dy) for way in (1, -1) for dx, dy in side]
    canvas.shape(corners, PART_PEN, PART_FILL)
    for way in (1, -1):
        pitch = y + way * (top - 1.8)
        canvas.line((x - 3.6, pitch), (x + 3.6, pitch), pen=FINE)


def _section(stack: Stack, section: Section, y: float, reach: float, scale: float) -> None:
    canvas, x = stack.canvas, stack.x(section.at)
    for side in (-1, 1):
        ends = (x, y + side * (reach + 0.8)), (x, y + side * (reach + 4))
        canvas.line(*ends, pen=Pen(0.7))
        canvas.keep_clear(*ends, margin=0.4)
    canvas.label(section.mark, [(x, y + reach + 6.6)], size=4, symbol=True)
    if "keyway" in section.raisers:
        room = stack.scale * min(
            section.at - section.segment.start, section.segment.end - section.at
        )
        r = min(scale * section.raisers["keyway"].sizes["b"].value / 2, 0.3 * room)
        if r > 0.5:
            keyway = slot((x, y), min(0.5 * room, 8), r)
            canvas.shape(keyway, Pen(MEDIUM), fill=None)
            canvas.keep_clear(*keyway, margin=0.2)
    if "hole" in section.raisers:
        hole = arc((x, y), scale * section.raisers["hole"].sizes["a"].value / 2)
        canvas.shape(hole, Pen(MEDIUM), fill=None)
        canvas.keep_clear(*hole, margin=0.2)


def _diameter(stack: Stack, segment: Segment, y: float) -> None:
    """Left out where it does not fit: the task's table has it too."""
    size, left, right = 3.0, stack.x(segment.start), stack.x(segment.end)
    if right - left < size + 0.6:
        return
    text = "Ø" + format_number(segment.d.value, 6)
    for x in ((left + right) / 2, left + size / 2 + 0.5, right - size / 2 - 0.5):
        if stack.canvas.upright_label(text, x, y, size):
            return
