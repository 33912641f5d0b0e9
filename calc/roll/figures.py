"""The roll's scheme, and its curves scaled to the ordinates that the reader may see."""

import numpy as np

from calc.figures.axis import Stack
from calc.figures.beam_scheme import Arrow, Plane, draw_plane
from calc.figures.canvas import CENTRE_LINE, OUTLINE, Canvas, Rect
from calc.figures.diagram import Arc, Diagram, Ordinate, draw_diagram
from calc.sequence import View
from calc.shafts.beam import Array, Bending, Moments
from calc.shafts.diagrams import BLUE, PLUM, SLATE, drawable
from calc.sheet.numbers import format_number

from .calculation import CheckedRoll
from .inputs import Roll

TALLEST = 26.0


def _edges(roll: Roll) -> Array:
    a, b, c = roll.a.value, roll.b.value, roll.c.value
    return np.unique([0.0, c, max(c, (a - b) / 2), a / 2, min(a - c, (a + b) / 2), a - c, a])


def _begin(roll: Roll, view: View) -> tuple[Stack, float]:
    a, b, c = roll.a.value, roll.b.value, roll.c.value
    stack = Stack(Canvas(view.width), a)
    scale = min(stack.scale, TALLEST / roll.D.value)
    y = -scale * roll.D.value / 2 - 1
    for start, end, d in (
        (0, c, roll.d_neck.value),
        (c, a - c, roll.D.value),
        (a - c, a, roll.d_neck.value),
    ):
        stack.canvas.shape(
            Rect(stack.x(start), y - scale * d / 2, stack.x(end), y + scale * d / 2).corners,
            OUTLINE,
        )
        stack.canvas.upright_label(f"Ø{format_number(d, 6)}", stack.x((start + end) / 2), y, 3.0)
    stack.canvas.line((stack.x(0) - 3, y), (stack.x(a) + 3, y), pen=CENTRE_LINE)
    stack.close_row()
    plane = Plane("y", [(0, True), (a, False)], [Arrow(0, "R", 1), Arrow(a, "R", 1)])
    plane.distributed.append(Arrow((a - b) / 2, "q", -1, (a + b) / 2))
    draw_plane(stack, plane)
    return stack, y


def _finish(stack: Stack, roll: Roll, axis: float) -> Canvas:
    edges = [float(z) for z in _edges(roll) if z != roll.a.value / 2]
    stack.guides(edges, axis, stack.dimensions(edges))
    return stack.canvas


def draw_scheme(design: CheckedRoll, view: View) -> Canvas:
    stack, axis = _begin(design.roll, view)
    return _finish(stack, design.roll, axis)


def _unit_moments(roll: Roll) -> Moments:
    """Under a rolling force of 1 N."""
    edges = _edges(roll)
    middles, forces = (edges[:-1] + edges[1:]) / 2, np.zeros_like(edges)
    forces[[0, -1]] = 0.5
    return Moments.of_forces(
        edges, forces, (np.abs(middles - roll.a.value / 2) < roll.b.value / 2) / -roll.b.value
    )


def _in_barrel(roll: Roll, moments: Moments) -> list[bool]:
    """Of each piece."""
    a, c = roll.a.value, roll.c.value
    return [c < middle < a - c for middle in moments.sampled_z.mean(axis=1).tolist()]


def draw_strength(design: CheckedRoll, view: View) -> Canvas:
    roll, strength = design.roll, design.strength
    stack, axis = _begin(roll, view)
    moments, middle, arm = _unit_moments(roll), roll.a.value / 2, strength.arm.value
    z, shape = moments.sampled_z, moments.sampled
    in_barrel = _in_barrel(roll, moments)

    def arcs(peak: float | None, at_arm: float | None) -> list[Arc]:
        # Each part is scaled to its own ordinate, so the stress jumps where the diameter does.
        scales = [
            None if peak is None else peak / shape.max(),
            None if at_arm is None else at_arm / (arm / 2),
        ]
        return [
            Arc(zs, scale * ms)
            for zs, ms, is_barrel in zip(z, shape, in_barrel, strict=True)
            if (scale := scales[not is_barrel]) is not None
        ]

    for barrel, neck, colour in (
        (strength.barrel_moment, strength.neck_moment, BLUE),
        (strength.barrel_stress, strength.neck_stress, PLUM),
    ):
        peak, at_arm = drawable(view.working, barrel), drawable(view.working, neck)
        beneath = arcs(*map(view.beneath.of, (barrel, neck))) if view.beneath else []
        known = [(middle, peak), (arm, at_arm)]
        ordinates = [
            Ordinate(at, value, 0 if at == middle else -1)
            for at, value in known
            if value is not None
        ]
        missing = [at for at, value in known if value is None]
        symbol, unit = barrel.term.symbol, barrel.term.unit.label
        draw_diagram(
            stack, Diagram(symbol, unit, colour, arcs(peak, at_arm), ordinates, missing, beneath)
        )
    return _finish(stack, roll, axis)


def draw_deflection(design: CheckedRoll, view: View) -> Canvas:
    roll, step = design.roll, design.deflection
    stack, axis = _begin(roll, view)
    moments, middle = _unit_moments(roll), roll.a.value / 2
    d = np.where(_in_barrel(roll, moments), roll.D.value, roll.d_neck.value)
    shear = design.shear_factor.value / (roll.G.value * np.pi * d**2 / 4)
    shape = Bending(moments, roll.E.value * np.pi * d**4 / 64, shear, (0.0, roll.a.value)).sampled

    def arcs(peak: float | None) -> list[Arc]:
        pieces = zip(moments.sampled_z, shape, strict=True)
        return [] if peak is None else [Arc(z, peak * u / shape.min()) for z, u in pieces]

    peak = drawable(view.working, step)
    beneath = arcs(view.beneath.of(step)) if view.beneath else []
    ordinates, missing = ([], [middle]) if peak is None else ([Ordinate(middle, peak)], [])
    symbol, unit = step.term.symbol, step.term.unit.label
    draw_diagram(stack, Diagram(symbol, unit, SLATE, arcs(peak), ordinates, missing, beneath))
    return _finish(stack, roll, axis)
