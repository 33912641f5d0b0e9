"""Sketches of a pair and of its mesh forces, in the proportions of the reader's own choices."""

import math
from collections.abc import Sequence

from calc.figures.canvas import CENTRE_LINE, FINE, OUTLINE, Canvas, Pen, Point, Rect, arc, polar
from calc.figures.sketching import CAPTION_SIZE, caption, dimension, size_of
from calc.sequence import View
from calc.sheet import Step, Working
from calc.sheet.symbols import markup_of

from .members import MEMBERS, PINION, WHEEL
from .pair import BevelPair, CylindricalPair, Pair

WHEEL_RADIUS = 27.0
CONE_DISTANCE = 42.0
ARROW = 13.0
FORCE_PENS = (Pen(0.5, "#1f5fa8", layer=4), Pen(0.5, "#a8321f", layer=4))


def _ratio(pair: Pair, working: Working) -> float:
    actual, nominal = pair.mesh.teeth.u, pair.basis.duty.u
    return size_of(working, actual, 1, 9) or size_of(working, nominal, 1, 9) or 3.0


def _legend(canvas: Canvas, working: Working, steps: Sequence[Step], x: float, top: float) -> None:
    for line, step in enumerate(step for step in steps if working.of(step) is not None):
        unit = str(step.term.unit)
        text = caption(working, step) + (unit if unit in ("", "°") else f" {unit}")
        canvas.label(text, [(x, top - 6 * line)], size=CAPTION_SIZE, symbol=True)


def _pitch_circle(canvas: Canvas, centre: Point, radius: float) -> None:
    (x, y), reach = centre, radius + 2
    canvas.line(*arc(centre, radius, 0, 180), *arc(centre, radius, 180, 360), pen=OUTLINE)
    canvas.line((x - reach, y), (x + reach, y), pen=CENTRE_LINE)
    canvas.line((x, y - reach), (x, y + reach), pen=CENTRE_LINE)


def draw_cylindrical(pair: CylindricalPair, view: View) -> Canvas:
    """Seen along the shafts, and below that from above."""
    canvas, working, mesh = Canvas(view.width), view.working, pair.mesh
    radii = WHEEL_RADIUS / _ratio(pair, working), WHEEL_RADIUS
    pole = view.width / 2 - radii[WHEEL] + radii[PINION]
    centres = pole - radii[PINION], pole + radii[WHEEL]
    share = size_of(working, mesh.b[WHEEL] / mesh.d[PINION], 0.15, 2) or 0.9
    half_width = min(share * radii[PINION], 16)
    plan = -WHEEL_RADIUS - 20 - half_width
    for i, side in zip(MEMBERS, (-1, 1), strict=True):
        x, r, half = centres[i], radii[i], half_width + (0.8 if i == PINION else 0)
        _pitch_circle(canvas, (x, 0), r)
        dimension(canvas, (x, -r), (x, r), side * (r + 6), caption(working, mesh.d[i]))
        canvas.shape(Rect(x - r, plan - half, x + r, plan + half).corners, OUTLINE)
        canvas.line((x, plan - half - 3), (x, plan + half + 3), pen=CENTRE_LINE)
        lean = side * min(0.3 * half, 0.4 * r) if pair.basis.task.is_helical else 0
        for shift in (-1.2, 0, 1.2) if lean else ():
            canvas.line((x + shift - lean, plan - half), (x + shift + lean, plan + half))
        edge, text = x + side * r, caption(working, mesh.b[i])
        dimension(canvas, (edge, plan - half), (edge, plan + half), side * 6, text)
    ends = (centres[PINION], -radii[PINION]), (centres[WHEEL], -WHEEL_RADIUS)
    dimension(canvas, *ends, -9, caption(working, pair.aw))
    helix = [pair.beta] if pair.basis.task.is_helical else []
    _legend(canvas, working, [mesh.m, *mesh.teeth.z, *helix], 18, WHEEL_RADIUS)
    return canvas


def _force(
    canvas: Canvas,
    i: int,
    step: Step,
    start: Point,
    degrees: float,
    *,
    beside: Point,
    length: float = ARROW,
) -> None:
    pen, tip = FORCE_PENS[i], polar(start, length, degrees)
    canvas.arrow(start, tip, pen=pen, head=3)
    place = tip[0] + beside[0], tip[1] + beside[1]
    canvas.label(markup_of(step), [place], colour=pen.colour, symbol=True)


def _force_across(canvas: Canvas, i: int, step: Step, at: Point, label: Point) -> None:
    """The pinion's points at the reader, and the wheel's away."""
    pen = FORCE_PENS[i]
    canvas.shape(arc(at, 1.8), Pen(0.35, pen.colour, layer=5))
    if i == PINION:
        canvas.fill(arc(at, 0.6), pen.colour, layer=6)
    for angle in (45, 135) if i == WHEEL else ():
        canvas.line(
            polar(at, 1.8, angle), polar(at, -1.8, angle), pen=Pen(0.35, pen.colour, layer=6)
        )
    canvas.label(
        markup_of(step), [(at[0] + label[0], at[1] + label[1])], colour=pen.colour, symbol=True
    )


def draw_cylindrical_forces(pair: CylindricalPair, view: View) -> Canvas:
    """The members are drawn apart, each with the forces that the other puts on it."""
    canvas, forces = Canvas(view.width), pair.mesh.forces
    radii = max(WHEEL_RADIUS / _ratio(pair, view.working), 12), WHEEL_RADIUS
    is_helical = pair.basis.task.is_helical
    for i, side in zip(MEMBERS, (-1, 1), strict=True):
        pole = (0.33 * view.width + side * 12, 0.0)
        centre = (pole[0] + side * radii[i], 0.0)
        _pitch_circle(canvas, centre, radii[i])
        # Both pitch points move down the page, so the pinion's force opposes its rotation.
        sweep = (170, 120) if i == PINION else (35, 65)
        canvas.arrow(*arc(centre, radii[i] + 3, *sweep), pen=FINE)
        name = polar(centre, radii[i] + 7.5, sum(sweep) / 2)
        canvas.label(f"ω_{{{i + 1}}}", [name], symbol=True)
        _force(canvas, i, forces.Ft[i], pole, 90 if i == PINION else 270, beside=(-4 * side, 0))
        _force(canvas, i, forces.Fr[i], pole, 180 if i == PINION else 0, beside=(-7 * side, -3.6))
        if is_helical:
            _force_across(canvas, i, forces.Fa[i], pole, (-5.5 * side, 0))
    shown = [forces.Ft[0], forces.Fr[0], *([forces.Fa[0]] if is_helical else [])]
    _legend(canvas, view.working, shown, 0.9 * view.width, 6)
    return canvas


def _cones(pair: BevelPair, working: Working) -> tuple[float, float, float]:
    """The outer radii of the pinion and of the wheel, and the small end's share of them."""
    angle = math.atan2(1, _ratio(pair, working))
    face = size_of(working, pair.mesh.b[0] / pair.Re, 0.1, 0.6) or 0.285
    return CONE_DISTANCE * math.sin(angle), CONE_DISTANCE * math.cos(angle), 1 - face


def _cone(canvas: Canvas, apex: Point, i: int, r1: float, r2: float, inner: float) -> None:
    """The pinion lies to the left of its apex, and the wheel below."""

    def at(along: float, across: float) -> Point:
        x, y = (-along * r2, across * r1) if i == PINION else (across * r2, -along * r1)
        return apex[0] + x, apex[1] + y

    canvas.shape([at(1, 1), at(inner, inner), at(inner, -inner), at(1, -1)], OUTLINE)
    for way in (1, -1):
        canvas.line(apex, at(inner, way * inner))
    height = r2 if i == PINION else r1
    canvas.line(at(-3 / height, 0), at(1 + 5 / height, 0), pen=CENTRE_LINE)


def draw_bevel(pair: BevelPair, view: View) -> Canvas:
    canvas, working = Canvas(view.width), view.working
    r1, r2, inner = _cones(pair, working)
    x = 0.47 * view.width
    for i in MEMBERS:
        _cone(canvas, (x, 0), i, r1, r2, inner)
    dimension(canvas, (x - r2, -r1), (x - r2, r1), -9, caption(working, pair.de[PINION]))
    dimension(canvas, (x - r2, -r1), (x + r2, -r1), -13, caption(working, pair.de[WHEEL]))
    angle = math.degrees(math.atan2(r1, r2))
    canvas.line(*arc((x, 0), 20, 180 - angle, 180))
    canvas.label(markup_of(pair.delta[PINION]), [polar((x, 0), 20, 168 - angle)], symbol=True)
    slant = polar((x, 0), 0.55 * CONE_DISTANCE, 11 - angle)
    canvas.label(markup_of(pair.Re), [slant], symbol=True)
    face = polar((x, 0), (1 + inner) / 2 * CONE_DISTANCE, 5.5 - angle)
    canvas.label(markup_of(pair.mesh.b[0]), [face], symbol=True)
    shown = [*pair.mesh.teeth.z, pair.delta[PINION], pair.Re, pair.mesh.b[0]]
    _legend(canvas, working, shown, 0.88 * view.width, 10)
    return canvas


def draw_bevel_forces(pair: BevelPair, view: View) -> Canvas:
    canvas, forces = Canvas(view.width), pair.mesh.forces
    r1, r2, inner = _cones(pair, view.working)
    middle, x = (1 + inner) / 2, 0.42 * view.width
    for i, y in zip(MEMBERS, (0, -20), strict=True):
        _cone(canvas, (x, y), i, r1, r2, inner)
        pole = x - middle * r2, y - middle * r1
        if i == PINION:
            _force(canvas, i, forces.Fr[i], pole, 90, beside=(0, 2), length=r1 * (1 + middle) + 4)
            _force(canvas, i, forces.Fa[i], pole, 180, beside=(-4, -1))
            _force_across(canvas, i, forces.Ft[i], pole, (4, -4.5))
        else:
            _force(canvas, i, forces.Fr[i], pole, 0, beside=(0, -(1 - middle) * r1 - 3))
            _force(canvas, i, forces.Fa[i], pole, 270, beside=(-4, 0))
            _force_across(canvas, i, forces.Ft[i], pole, (-4, 4.5))
    _legend(canvas, view.working, [forces.Ft[0], forces.Fr[0], forces.Fa[0]], 0.88 * view.width, 0)
    return canvas
