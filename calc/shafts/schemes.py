"""The loading scheme of a shaft: both planes, and each load seen from the end."""

from calc.figures.axis import Stack
from calc.figures.beam_scheme import LOAD_PEN, Arrow, Plane, draw_axes, draw_plane
from calc.figures.canvas import CENTRE_LINE, MEDIUM, Canvas, Pen, Point, arc, label_width, polar
from calc.i18n import _
from calc.sequence import View
from calc.sheet import Quantity
from calc.sheet.numbers import format_exact

from .calculation import LoadedShaft
from .loads import Action
from .model import Load
from .outline import draw_outline

TITLE = _("The shaft and its loading scheme")
END_VIEW_WIDTH = 46.0


def _way(quantity: Quantity) -> int:
    return 1 if quantity.value > 0 else -1


def plane(design: LoadedShaft, axis: str, *, signs: bool = True) -> Plane:
    """Reactions are drawn in their positive direction; without `signs`, the loads too."""

    def way_of(quantity: Quantity) -> int:
        return _way(quantity) if signs else 1

    shaft, vertical = design.shaft, axis == "y"
    scheme = Plane(axis, [(support.at, support.axial) for support in shaft.supports])
    scheme.reactions = [Arrow(s.at, f"R_{{{axis}{s.mark}}}", 1) for s in shaft.supports]
    for load in design.loads:
        z, mark = load.point.at, load.point.mark
        force, couple = (load.Fy, load.Cx) if vertical else (load.Fx, load.Cy)
        if force.value:
            scheme.forces.append(Arrow(z, f"F_{{{axis}{mark}}}", way_of(force)))
        if couple.value:  # x points into the page in the vertical plane, y out of it in the other
            about, way = ("x", -way_of(couple)) if vertical else ("y", way_of(couple))
            scheme.couples.append(Arrow(z, f"C_{{{about}{mark}}}", way))
        if vertical and load.Fz.value:
            scheme.axial.append(Arrow(z, f"F_{{z{mark}}}", way_of(load.Fz)))
    for spread in shaft.distributed:
        if (q := spread.qy if vertical else spread.qx).value:
            symbol = f"q_{{{axis}{spread.mark}}}"
            scheme.distributed.append(Arrow(spread.start, symbol, _way(q), spread.end))
    return scheme


def positions(design: LoadedShaft) -> list[float]:
    shaft = design.shaft
    points = shaft.points if design.is_given else shaft.stations
    return [*(point.at for point in points), *shaft.ends_of_distributed]


def draw_task(design: LoadedShaft, view: View, *, sizes: bool = True) -> Canvas:
    stack = Stack(Canvas(view.width), design.shaft.length)
    axis = draw_outline(stack, design.shaft, sizes=sizes)
    for name in "yx":
        draw_plane(stack, plane(design, name))
    stack.guides(positions(design), axis, stack.dimensions([0.0, *positions(design)]))
    angled = [a for a in design.loads if isinstance(a.point, Load) and "angle" in a.point.data]
    _end_views(stack, angled)
    return stack.canvas


def _end_views(stack: Stack, loads: list[Action]) -> None:
    if not loads:
        return
    canvas = stack.canvas
    heading = _("Seen from the right end")
    canvas.label(heading, [(2 + label_width(heading, 3.2) / 2, stack.top - 2.5)], size=3.2)
    stack.close_row(gap=0)
    per_row = int((canvas.width - 18) // END_VIEW_WIDTH)
    for first in range(0, len(loads), per_row):
        y = stack.top - 19
        draw_axes(canvas, (4, y - 4), "x", "y")
        for column, load in enumerate(loads[first : first + per_row]):
            _end_view(canvas, (18 + END_VIEW_WIDTH * (column + 0.5), y), load)
        stack.close_row()


def _end_view(canvas: Canvas, centre: Point, action: Action) -> None:
    load = action.point
    assert isinstance(load, Load)
    angle, radius = load.data["angle"].value, 11.0
    canvas.shape(arc(centre, radius), Pen(MEDIUM))
    for start in (0, 90):
        ways = start, start + 180
        canvas.line(*(polar(centre, radius + 2, way) for way in ways), pen=CENTRE_LINE)
        canvas.keep_clear(*(polar(centre, radius, way) for way in ways), margin=0.1)

    arrows: list[tuple[str, Point, float, float]] = []  # symbol, tail, direction, length
    if load.type == "gear":
        mesh = polar(centre, radius, angle)
        if action.T.value:
            arrows.append(("F_{t#}", mesh, angle + 90 * _way(action.T), 10))
        if "Fr" not in load.data or load.data["Fr"].value:
            arrows.append(("F_{r#}", mesh, angle + 180, 8))
        canvas.fill(arc(mesh, 0.7))
    else:
        arrows.append(("F_{#}", centre, angle, 15))
    for _symbol, tail, direction, length in arrows:
        canvas.arrow(tail, polar(tail, length, direction), pen=LOAD_PEN)
        for step in range(int(length) + 1):
            canvas.keep_clear(polar(tail, step, direction), margin=0.4)
    for symbol, tail, direction, length in arrows:
        tip = polar(tail, length, direction)
        turns = (
            (120, -120, 90, -90, 45, -45) if symbol.startswith("F_{r") else (0, 45, -45, 90, -90)
        )
        places = [polar(tip, gap, direction + turn) for gap in (4.2, 5.5) for turn in turns]
        canvas.label(symbol.replace("#", load.mark), places, colour=LOAD_PEN.colour, symbol=True)
    x, y = centre
    canvas.label(load.title, [(x, y - 21)], size=3.2, escape=-1)
    canvas.label(
        f"θ_{{{load.mark}}} = {format_exact(angle)}°", [(x, y - 24.6)], size=3.2, escape=-1
    )
