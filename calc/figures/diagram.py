"""A hatched diagram along the axis, with its ordinates labelled."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calc.i18n import Label
from calc.sheet.numbers import format_number

from .axis import LEFT_MARGIN, Stack
from .canvas import GREY, INK, MEDIUM, THICK, THIN, Pen, label_width

HEIGHT = 13.0
HATCH_PITCH = 1.3
LABEL_SIZE = 3.2
SHADE = "#cfd4dc"


@dataclass(frozen=True)
class Ordinate:
    z: float
    value: float
    side: int = 0  # where it holds at a jump: -1 left, 1 right


@dataclass(frozen=True)
class Arc:
    """A stretch of the curve without a jump."""

    z: NDArray[np.float64]
    values: NDArray[np.float64]


@dataclass(frozen=True)
class Diagram:
    symbol: Label
    unit: Label
    colour: str
    arcs: Sequence[Arc]
    ordinates: Sequence[Ordinate]
    missing: Sequence[float] = ()  # where an ordinate is still to be entered
    beneath: Sequence[Arc] = ()


def draw_diagram(stack: Stack, diagram: Diagram) -> None:
    canvas = stack.canvas
    values = [0.0, *(o.value for o in diagram.ordinates)]
    arcs = (*diagram.arcs, *diagram.beneath)
    values += [float(extreme(arc.values)) for arc in arcs for extreme in (np.min, np.max)]
    low, high = min(values), max(values)
    scale = HEIGHT / (high - low) if high - low > 1e-200 else 0.0
    base = stack.top - 4.5 - (high * scale if scale else 1.5)
    outline, hatch = Pen(MEDIUM + 0.05, diagram.colour), Pen(THIN * 0.8, diagram.colour, layer=1)

    for arc in diagram.beneath:
        xs, ys = stack.x(0) + stack.scale * arc.z, base + scale * arc.values
        canvas.fill([(xs[0], base), *zip(xs, ys, strict=True), (xs[-1], base)], SHADE, layer=0)
    curves = [(stack.x(0) + stack.scale * arc.z, base + scale * arc.values) for arc in diagram.arcs]
    for xs, ys in curves:
        canvas.line((xs[0], base), *zip(xs, ys, strict=True), (xs[-1], base), pen=outline)
        for x in np.arange(np.ceil(xs[0] / HATCH_PITCH), xs[-1] / HATCH_PITCH) * HATCH_PITCH:
            canvas.line((x, base), (x, float(np.interp(x, xs, ys))), pen=hatch)
    canvas.line((stack.x(0), base), (stack.x(stack.length), base), pen=Pen(THICK * 0.8))

    for text, y, symbol in ((diagram.symbol, base + 1.9, True), (diagram.unit, base - 2.1, False)):
        canvas.label(text, [(LEFT_MARGIN / 2 - 3, y)], symbol=symbol, size=3.7 if symbol else 3.2)

    def height_over(left: float, right: float, way: int) -> float:
        """How far the curve reaches from the axis on that side, between two x."""
        reach = [0.0]
        for xs, ys in curves:
            if xs[0] < right and left < xs[-1]:
                at = np.linspace(max(left, xs[0]), min(right, xs[-1]), 7)
                reach += list(way * (np.interp(at, xs, ys) - base))
        return float(max(reach))

    for ordinate in diagram.ordinates:
        x, way = stack.x(ordinate.z), 1 if ordinate.value >= 0 else -1
        if not any(xs[0] <= x <= xs[-1] for xs, _ys in curves):
            canvas.line((x, base), (x, base + scale * ordinate.value), pen=outline)
        text = format_number(ordinate.value)
        half = label_width(text, LABEL_SIZE) / 2 + 0.45
        places = []
        for centre in (
            x + side * half for side in ((ordinate.side,) if ordinate.side else (0, 1, -1))
        ):
            reach = max(
                height_over(centre - half + 0.2, centre + half - 0.2, way),
                scale * abs(ordinate.value),
            )
            places.append((centre, base + way * (reach + 2.4)))
        places.sort(key=lambda place: round(abs(place[1] - base) / 1.5))
        canvas.label(text, places, size=LABEL_SIZE, colour=INK, escape=way)
    for z in diagram.missing:
        canvas.label("?", [(stack.x(z), base + 2.3), (stack.x(z), base - 2.3)], colour=GREY)
    if not diagram.ordinates and not diagram.missing:
        canvas.label("0", [(stack.x(stack.length / 2), base + 2.1)], size=LABEL_SIZE)
    stack.close_row(gap=0.5)
