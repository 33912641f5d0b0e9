"""The diagrams of a shaft, drawn through whichever ordinates the reader may see."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from calc.figures.axis import Stack
from calc.figures.beam_scheme import draw_plane
from calc.figures.canvas import Canvas
from calc.figures.diagram import Arc, Diagram, Ordinate, draw_diagram
from calc.i18n import _
from calc.sequence import Figure, View
from calc.sheet import Step, Term, Working

from . import stages
from .beam import Array, patch_moment, patch_shear
from .calculation import CheckedShaft, LoadedShaft
from .curves import patches
from .internal import MEQ3, MOMENT, MX, MY, NORMAL, QX, QY, TORQUE
from .outline import draw_outline
from .schemes import plane, positions
from .stiffness import U

BLUE, GREEN, PLUM, AMBER, SLATE = "#1d4ed8", "#0f766e", "#7e22ce", "#b45309", "#334155"
COLOURS = {MX: BLUE, QY: BLUE, MY: GREEN, QX: GREEN, MOMENT: PLUM, TORQUE: AMBER}
# A student's stray number must not overflow the scale.
LARGEST_DRAWN = 1e100
# What distributed loads add to a diagram, and what turns that into its own unit and sign.
_BENT_BY_PATCHES = {
    MX: (patch_moment, 1000),
    MY: (patch_moment, -1000),
    QX: (patch_shear, 1),
    QY: (patch_shear, 1),
}

Pair = tuple[float | None, float | None]


def drawable(working: Working, step: Step) -> float | None:
    value = working.of(step)
    return None if value is None or abs(value) > LARGEST_DRAWN else float(value)


class _Plotter:
    def __init__(self, design: LoadedShaft, working: Working) -> None:
        self.design, self.working, self.shaft = design, working, design.shaft
        self.points = {point.at: point for point in reversed(self.shaft.stations)}
        self.stations = sorted({0.0, self.shaft.length, *self.points})
        ends = self.shaft.ends_of_distributed
        self.grids = [
            np.union1d(np.linspace(a, b, 41), [z for z in ends if a < z < b])
            for a, b in pairwise(self.stations)
        ]

    def sides(self, term: Term) -> list[Pair]:
        """Either side of each station."""
        cuts = [
            self.design.cuts[self.points[z]] if z in self.points else None for z in self.stations
        ]
        return [
            (0.0, 0.0) if cut is None else (self.seen(cut[term].left), self.seen(cut[term].right))
            for cut in cuts
        ]

    def seen(self, step: Step) -> float | None:
        return drawable(self.working, step)

    def curves(self, term: Term) -> list[Array | None]:
        """Between each two stations: the shape of the curve, bent to meet the ordinates."""
        return _through(self.sides(term), self.grids, self.shapes(term))

    def shapes(self, term: Term) -> list[Array | None]:
        if term in (MOMENT, MEQ3):
            first, second = (MX, MY) if term is MOMENT else (MOMENT, TORQUE)
            pairs = zip(self.curves(first), self.curves(second), strict=True)
            return [None if a is None or b is None else np.hypot(a, b) for a, b in pairs]
        loads = patches(self.shaft, MX if term in (MX, QY) else MY)
        if term not in _BENT_BY_PATCHES or not loads:
            return [None] * len(self.grids)
        of_patches, divisor = _BENT_BY_PATCHES[term]
        return [
            np.array([of_patches(loads, z) / divisor for z in grid.tolist()]) for grid in self.grids
        ]

    def row(self, term: Term) -> Diagram:
        return self.deflection() if term is U else self.diagram(term)

    def diagram(self, term: Term) -> Diagram:
        sides, curves = self.sides(term), self.curves(term)
        ordinates = _ordinates(self.stations, sides, curves, self.grids)
        if self.working.complete and term in (MX, MY, MOMENT, MEQ3):
            ordinates += _peaks(self.grids, curves, ordinates)
        cuts = {z: self.design.cuts[point][term] for z, point in self.points.items()}
        missing = [
            z
            for z, pair in cuts.items()
            if any(s.twin is None and self.seen(s) is None for s in pair)
        ]
        return _diagram(term, self.grids, curves, ordinates, missing)

    def deflection(self) -> Diagram:
        assert isinstance(self.design, CheckedShaft)
        stiffness = self.design.stiffness
        known = {z: self.seen(stiffness.deflections[point]) for z, point in self.points.items()}

        def at(z: float) -> float:
            x, y = stiffness.horizontal.value, stiffness.vertical.value
            return float(np.hypot(x.deflection(z), y.deflection(z)))

        shapes: list[Array | None] = [None] * len(self.grids)
        if self.working.complete:  # otherwise the curve's shape would tell the missing values
            shapes = [np.array([at(z) for z in grid]) for grid in self.grids]
            known = {**{z: at(z) for z in self.stations}, **known}
        sides = [(known.get(z), known.get(z)) for z in self.stations]
        curves = _through(sides, self.grids, shapes)
        ordinates = [Ordinate(z, u) for z, u in known.items() if u]
        return _diagram(
            U, self.grids, curves, ordinates, [z for z, u in known.items() if u is None]
        )


def _through(
    sides: Sequence[Pair], grids: Sequence[Array], shapes: Sequence[Array | None]
) -> list[Array | None]:
    curves: list[Array | None] = []
    for ((_left, start), (end, _right)), z, shape in zip(
        pairwise(sides), grids, shapes, strict=True
    ):
        if start is None or end is None:
            curves.append(None)
            continue
        shape = 0 * z if shape is None else shape
        curves.append(shape + np.interp(z, z[[0, -1]], [start - shape[0], end - shape[-1]]))
    return curves


def _ordinates(
    stations: Sequence[float],
    sides: Sequence[Pair],
    curves: Sequence[Array | None],
    grids: Sequence[Array],
) -> list[Ordinate]:
    """A level stretch is labelled once, in its middle."""
    ordinates: list[Ordinate] = []
    level = [curve is not None and bool(np.ptp(curve) <= 1e-9 * abs(curve[0])) for curve in curves]
    for index, (z, (left, right)) in enumerate(zip(stations, sides, strict=True)):
        level_left = index > 0 and level[index - 1]
        level_right = index < len(level) and level[index]
        if right and level_right and not (level_left and left == right):
            ordinates.append(Ordinate(float(grids[index].mean()), right))
        if left == right:
            ordinates += [Ordinate(z, left)] if left and not (level_left or level_right) else []
            continue
        ordinates += [Ordinate(z, left, -1)] if left and not level_left else []
        ordinates += [Ordinate(z, right, 1)] if right and not level_right else []
    return ordinates


def _peaks(
    grids: Sequence[Array], curves: Sequence[Array | None], labelled: Sequence[Ordinate]
) -> list[Ordinate]:
    """The largest value, where a distributed load puts it between two stations."""
    peaks = []
    for z, curve in zip(grids, curves, strict=True):
        if curve is not None and 0 < (top := int(np.abs(curve).argmax())) < len(z) - 1:
            # The vertex of the parabola through the three samples round it.
            a, b, c = np.polyfit(z[top - 1 : top + 2] - z[top], curve[top - 1 : top + 2], 2)
            peaks.append(Ordinate(float(z[top]), float(c - b**2 / (4 * a)) if a else float(c)))
    highest = max((abs(ordinate.value) for ordinate in labelled), default=0.0)
    return [peak for peak in peaks if abs(peak.value) > 1.005 * highest + 1e-9]


def _diagram(
    term: Term,
    grids: Sequence[Array],
    curves: Sequence[Array | None],
    ordinates: Sequence[Ordinate],
    missing: Sequence[float],
) -> Diagram:
    arcs = [Arc(z, curve) for z, curve in zip(grids, curves, strict=True) if curve is not None]
    symbol = str(term.symbol).replace("#", "").replace("_{}", "")
    return Diagram(symbol, term.unit.label, COLOURS.get(term, SLATE), arcs, ordinates, missing)


def _stacked(design: LoadedShaft, view: View, rows: Sequence[str | Term]) -> Canvas:
    """A row is a diagram, or the scheme of the plane whose axis it names."""
    stack, plotter = Stack(Canvas(view.width), design.shaft.length), _Plotter(design, view.working)
    # The sizes and the loads of a shaft that the student designs are answers themselves.
    is_known = design.is_given or view.working.complete
    top = draw_outline(stack, design.shaft, sizes=False) if is_known else stack.top
    for row in rows:
        if isinstance(row, str):
            draw_plane(stack, plane(design, row, signs=is_known))
        else:
            diagram = plotter.row(row)
            if view.beneath is not None:
                diagram = replace(diagram, beneath=_Plotter(design, view.beneath).row(row).arcs)
            draw_diagram(stack, diagram)
    if is_known:
        stack.guides(positions(design), top, stack.dimensions([0.0, *positions(design)]))
    else:
        stack.guides((point.at for point in design.shaft.stations), top - 3, stack.top)
    return stack.canvas


def draw_moments(design: LoadedShaft, view: View) -> Canvas:
    return _stacked(design, view, ("y", MX, "x", MY, MOMENT, TORQUE, MEQ3))


def draw_shear(design: LoadedShaft, view: View) -> Canvas:
    return _stacked(design, view, ("y", QY, "x", QX, NORMAL))


def draw_deflection(design: LoadedShaft, view: View) -> Canvas:
    return _stacked(design, view, (U,))


SHEAR = Figure("shear", _("Diagrams of shear and normal force"), draw_shear, (stages.SHEAR.key,))
MOMENTS = Figure(
    "moments", _("Diagrams of bending moments and torque"), draw_moments, (stages.MOMENTS.key,)
)
DEFLECTION = Figure("deflection", _("Total deflection"), draw_deflection, (stages.STIFFNESS.key,))
