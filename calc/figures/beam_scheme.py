"""A beam in one plane with its supports and loads. Arrows show directions, never sizes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from calc.i18n import Label

from .axis import Stack
from .canvas import FINE, MEDIUM, THICK, Canvas, Pen, Point, arc, label_width

LOAD_PEN = Pen(THICK * 0.85, "#b3261e", layer=3)
REACTION_PEN = Pen(THICK * 0.85, "#1d4ed8", layer=3)
ARROW = 9.0


@dataclass(frozen=True)
class Arrow:
    z: float
    symbol: Label
    way: int  # 1: up, to the right, or anticlockwise
    end: float = 0.0  # of a distributed load


@dataclass
class Plane:
    axis: str  # the one that points up
    supports: Sequence[tuple[float, bool]]  # z, and whether it holds the beam along its axis
    reactions: list[Arrow] = field(default_factory=list)
    forces: list[Arrow] = field(default_factory=list)
    axial: list[Arrow] = field(default_factory=list)
    couples: list[Arrow] = field(default_factory=list)
    distributed: list[Arrow] = field(default_factory=list)


def draw_plane(stack: Stack, plane: Plane) -> None:
    canvas, y = stack.canvas, stack.top - ARROW - 2.5
    canvas.line((stack.x(0), y), (stack.x(stack.length), y), pen=Pen(0.7))
    canvas.keep_clear((stack.x(0), y), (stack.x(stack.length), y))
    draw_axes(canvas, (4, y - 2), "z", plane.axis)
    for z, fixed in plane.supports:
        _support(canvas, stack.x(z), y, fixed)

    # Everything is drawn before any label is placed, so that labels keep clear of it.
    labels: list[tuple[Arrow, Pen, Point, int]] = []
    for arrows, pen in ((plane.reactions, REACTION_PEN), (plane.forces, LOAD_PEN)):
        for force in arrows:
            tail, tip = (stack.x(force.z), y), (stack.x(force.z), y + force.way * ARROW)
            canvas.arrow(tail, tip, pen=pen)
            canvas.keep_clear(tail, tip)
            labels.append((force, pen, (tip[0], tip[1] - force.way), force.way))
    for couple in plane.couples:
        x = stack.x(couple.z)
        points = arc((x, y), 4.2, *((110, 250) if couple.way > 0 else (250, 110)))
        canvas.arrow(*points[:-3], points[-1], pen=LOAD_PEN, head=2.2)
        canvas.keep_clear(*points, margin=0.1)
        labels.append((couple, LOAD_PEN, (x - 3.8, y + 3), 1))
    for force in plane.axial:
        x = stack.x(force.z)
        ends = [(x + 0.8, y - 2), (x + 8.3, y - 2)][:: force.way]
        canvas.arrow(*ends, pen=LOAD_PEN)
        canvas.keep_clear(*ends)
        labels.append((force, LOAD_PEN, (x + 8.3, y - 2.8), -1))
    for load in plane.distributed:
        left, right, far = stack.x(load.z), stack.x(load.end), y - 4.5 * load.way
        pen = Pen(MEDIUM * 0.8, LOAD_PEN.colour)
        canvas.line((left, far), (right, far), pen=pen)
        for x in np.linspace(left, right, max(2, round((right - left) / 2.5))):
            canvas.arrow((x, far), (x, y - 0.3 * load.way), pen=pen, head=1.6)
        canvas.keep_clear((left, far), (right, y), margin=0.2)
        labels.append((load, pen, ((left + right) / 2, far - 2.3 * load.way), -load.way))

    for arrow, pen, (x, level), way in labels:
        aside = label_width(arrow.symbol, symbol=True) / 2 + 0.9
        if arrow.end:
            reach = stack.scale * (arrow.end - arrow.z) / 2
            places = [(x + share * reach, level) for share in (0, 0.5, -0.5, 0.9, -0.9)]
        else:
            levels = (level, level + 1.5 * way, 2 * y - level)
            places = [(x + side * aside, height) for height in levels for side in (1, -1)]
        canvas.label(arrow.symbol, places, colour=pen.colour, symbol=True, escape=-1)
    stack.close_row()


def draw_axes(canvas: Canvas, origin: Point, across: str, up: str) -> None:
    x, y = origin
    for name, tip, label in (
        (across, (x + 8, y), (x + 9.6, y)),
        (up, (x, y + 8), (x + 2.2, y + 7.6)),
    ):
        canvas.arrow(origin, tip, head=2)
        canvas.label(name, [label], symbol=True)


def _support(canvas: Canvas, x: float, y: float, fixed: bool) -> None:
    pen = Pen(MEDIUM)
    canvas.shape([(x, y), (x - 2, y - 3.4), (x + 2, y - 3.4)], pen)
    ground = y - 3.4 if fixed else y - 4.6
    if not fixed:
        for side in (-1.1, 1.1):
            canvas.line(*arc((x + side, y - 4), 0.6))
    canvas.line((x - 3.2, ground), (x + 3.2, ground), pen=pen)
    for step in np.arange(-2.2, 3.3, 1.08):
        canvas.line((x + step, ground), (x + step - 1, ground - 1.1), pen=FINE)
    canvas.keep_clear((x - 3.2, ground - 1.1), (x + 3.2, y), margin=0.1)
