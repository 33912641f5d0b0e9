"""The stress cycles against time, and the diagram of limit amplitudes with its construction."""

import math
from dataclasses import replace

from calc.figures.canvas import FINE, GREY, GUIDE, MEDIUM, THICK, Canvas, Pen, Point, arc
from calc.sequence import View
from calc.sheet import Quantity, Step, Working
from calc.sheet.numbers import format_number
from calc.sheet.units import MPA

from ..diagrams import AMBER, BLUE
from ..stress_kinds import Stress
from .calculation import SizedShaft

LEFT = 18.0
WAVE_HEIGHT = 24.0
LARGEST_STRESS = 1e5
CONSTRUCTION = replace(GUIDE, layer=0.5)  # over the shading
# Where to try the letter of a point, in mm from it.
USUAL_OFFSETS = [(2.8, 2.6), (3.2, -1.6), (-2.8, 2.8)]
LABEL_OFFSETS = {"O": [(-3.0, -2.6)], "A": [(-3.0, 2.6)]}


def _stress(working: Working, quantity: Quantity, shown_by: Step | None = None) -> float | None:
    """From the reader's own numbers, once they have entered the step that it is `shown_by`."""
    value = working.sketched(quantity)
    is_shown = shown_by is None or working.complete or working.of(shown_by) is not None
    return float(value) if is_shown and value is not None and 0 <= value < LARGEST_STRESS else None


def draw_cycles(design: SizedShaft, view: View) -> Canvas:
    canvas, working, top = Canvas(view.width), view.working, 0.0
    bending, torsion = design.cycles[Stress.BENDING], design.cycles[Stress.TORSION]
    sigma, tau = design.stresses.sigma, design.stresses.tau
    waves = [
        ("σ", BLUE, bending.amplitude, bending.mean, sigma),
        ("τ", AMBER, torsion.amplitude, torsion.mean, tau),
    ]
    for symbol, colour, amplitude, mean, entered in waves:
        a, m = _stress(working, amplitude, entered), _stress(working, mean, entered)
        top = _draw_wave(canvas, top, symbol, colour, None if not a or m is None else (a, m))
    return canvas


def draw_asymmetric_cycle(design: SizedShaft, view: View) -> Canvas:
    canvas, cycle = Canvas(view.width), design.asymmetric
    a, m = (_stress(view.working, step, step) for step in (cycle.amplitude, cycle.mean))
    _draw_wave(canvas, 0.0, "σ", BLUE, None if not a or m is None else (a, m))
    return canvas


def _draw_wave(
    canvas: Canvas, top: float, symbol: str, colour: str, wave: tuple[float, float] | None
) -> float:
    amplitude, mean = wave or (1.0, 0.0)
    low, high = min(0.0, mean - amplitude), mean + amplitude
    scale, right = WAVE_HEIGHT / (high - low), canvas.width - 22
    zero = top - 9 - scale * high
    canvas.arrow((LEFT, zero + scale * low - 2), (LEFT, top - 2))
    canvas.arrow((LEFT, zero), (right + 8, zero))
    canvas.label(f"{symbol}, {MPA.label}", [(LEFT + 9, top - 2.5)], size=3.2)
    canvas.label("t", [(right + 10, zero)], symbol=True)
    if wave is None:
        canvas.label("?", [((LEFT + right) / 2, zero + 4)], colour=GREY)
        return canvas.extent.bottom
    turns = (step / 120 for step in range(121))
    points = [
        (LEFT + t * (right - LEFT), zero + scale * (mean + amplitude * math.sin(5 * math.pi * t)))
        for t in turns
    ]
    canvas.line(*points, pen=Pen(THICK, colour))
    levels = [
        ("max", mean + amplitude),
        ("min", mean - amplitude),
        *([("m", mean)] if mean else []),
    ]
    for name, level in levels:
        y = zero + scale * level
        canvas.line((LEFT, y), (right, y), pen=GUIDE)
        canvas.label(format_number(level), [(LEFT - 7.5, y)], size=3.2)
        heights = [y, y - 2.6]
        if abs(y - zero) <= 2.4:  # keep off the axis
            heights = [zero + math.copysign(2.6, level or -1)]
        canvas.label(f"{symbol}_{{{name}}}", [(right + 4, height) for height in heights])
    return canvas.extent.bottom


def draw_limit_amplitudes(design: SizedShaft, view: View) -> Canvas:
    """Mean stress across and amplitude up, at one scale, so that ON/OM can be measured."""
    canvas, working, cycle = Canvas(view.width), view.working, design.asymmetric
    limit, sigma_y = (
        _stress(working, step) for step in (design.material.sigma_end, design.material.sigma_y)
    )
    limit, sigma_y = limit or 1.0, max(sigma_y or 0, limit or 1.0)
    half = (_stress(working, cycle.sigma_0, cycle.sigma_0) or 0) / 2
    mean, amplitude = (_stress(working, step, step) for step in (cycle.mean, cycle.effective))
    tallest = max(limit, min(amplitude or 0, 2 * limit), half)
    scale = min((view.width - LEFT - 26) / max(sigma_y, half), 70 / tallest)

    def at(mean: float, amplitude: float) -> Point:
        return LEFT + scale * mean, scale * amplitude

    canvas.arrow(at(0, 0), (view.width - 12, 0))
    canvas.arrow(at(0, 0), (LEFT, scale * tallest + 9))
    points = {"O": at(0, 0), "A": at(0, limit), "D": at(sigma_y, 0)}
    if limit / 2 < half <= limit:
        slope = (limit - half) / half
        corner = (sigma_y - limit) / (1 - slope)
        points["C"] = at(half, half)
        canvas.line(at(0, 0), points["C"], pen=CONSTRUCTION)
        canvas.line(at(half, 0), points["C"], at(0, half), pen=CONSTRUCTION)
        canvas.line(points["A"], points["C"], pen=FINE)
        if corner < sigma_y:
            points["B"] = at(corner, sigma_y - corner)
            canvas.shape([points[name] for name in "OABD"], Pen(THICK, BLUE, layer=0.6), "#eef3fd")
            canvas.line(*arc(points["D"], 8, 135, 180))
            canvas.label("45°", [(points["D"][0] - 12, 4)], size=3)
        if mean is not None and amplitude and amplitude <= tallest and mean <= sigma_y:
            reach = min(limit / (amplitude + slope * mean), sigma_y / (amplitude + mean))
            points["M"], points["N"] = at(mean, amplitude), at(reach * mean, reach * amplitude)
            for x, y in (points["M"], points["N"]):
                canvas.line((x, 0), (x, y), (LEFT, y), pen=CONSTRUCTION)
            canvas.line(
                at(0, 0), points["N" if reach > 1 else "M"], pen=Pen(MEDIUM, "#b3261e", layer=3)
            )
    _label_limits(canvas, design, working, points, scale * tallest)
    return canvas


def _label_limits(
    canvas: Canvas, design: SizedShaft, working: Working, points: dict[str, Point], height: float
) -> None:
    for point in points.values():
        canvas.fill(arc(point, 0.65), layer=4)
        canvas.keep_clear(point, margin=0.8)
    canvas.label(f"σ_{{m}}, {MPA.label}", [(canvas.width - 8, 3.4)], size=3.2)
    canvas.label(f"σ_{{a}}, {MPA.label}", [(LEFT + 10, height + 8.5)], size=3.2)
    for name, (x, y) in points.items():
        offsets = LABEL_OFFSETS.get(name, USUAL_OFFSETS)
        canvas.label(name, [(x + dx, y + dy) for dx, dy in offsets], symbol=True)
    for step, place in (
        (design.material.sigma_end, (LEFT - 8, points["A"][1] - 1.6)),
        (design.material.sigma_y, (points["D"][0], -3.2)),
    ):
        if (value := working.of(step)) is not None:
            canvas.label(format_number(value), [place], size=3.2, escape=-1)
    if "C" in points:
        canvas.label("σ_{0}/2", [(points["C"][0], -3.2)], size=3.2, escape=-1)
