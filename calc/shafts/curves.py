"""The moment diagrams as curves through their ordinates."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from calc.sheet import Quantity, Term, apply

from .beam import Moments, Patch, patch_moment
from .grid import Grid, grid_of
from .internal import MX, MY, TORQUE, Cut, ordinate
from .loads import Action
from .model import Point, Shaft


def patches(shaft: Shaft, plane: Term) -> list[Patch]:
    """The distributed loads that bend the shaft in the plane of MX or of MY."""
    return [
        (load.start, load.end, (load.qy if plane is MX else load.qx).value)
        for load in shaft.distributed
    ]


def _at_stations(grid: Grid, points: Sequence[Point], values: Sequence[float]) -> list[float]:
    """From values listed point by point. The first point at a place counts; a bare face has 0."""
    known: dict[float, float] = {}
    for point, value in zip(points, values, strict=True):
        known.setdefault(grid.places[point], value)
    return [known.get(z, 0.0) for z in grid.stations]


class Curves:
    """Curves follow the ordinates, so a student's deflections follow their own diagrams."""

    def __init__(self, shaft: Shaft, cuts: Mapping[Point, Cut], actions: Sequence[Action]) -> None:
        self.shaft, self.actions = shaft, actions
        self.cuts = {point: cuts[point] for point in shaft.stations}
        self.grid = grid_of(shaft)

    @cached_property
    def vertical(self) -> Quantity:
        return self._moments(MX, 1000)

    @cached_property
    def horizontal(self) -> Quantity:
        return self._moments(MY, -1000)

    def _moments(self, plane: Term, to_sagging_nmm: float) -> Quantity:
        loads, points = patches(self.shaft, plane), list(self.cuts)

        def through(grid: Grid, *ordinates: float) -> Moments:
            sagging = [to_sagging_nmm * moment for moment in ordinates]
            left, right = (_at_stations(grid, points, sagging[side::2]) for side in (0, 1))
            return Moments.through(grid.edges, grid.stations, left, right, loads)

        ordinates = (ordinate(side) for cut in self.cuts.values() for side in cut[plane])
        return apply(through, self.grid, *ordinates)

    def by_forces(self, plane: Term) -> Quantity:
        """The left-hand sums as they stand, even if a wrong reaction keeps them from closing."""
        loads = patches(self.shaft, plane)

        def summed(grid: Grid, *values: float) -> Moments:
            stations = np.array(grid.stations)
            arms = stations[:, None] - np.array([grid.places[a.point] for a in self.actions])
            forces, couples = np.array(values).reshape(-1, 2).T
            base = np.maximum(arms, 0) @ forces + [patch_moment(loads, z) for z in grid.stations]
            left, right = (base + 1000 * (side @ couples) for side in (arms > 0, arms >= 0))
            return Moments.through(grid.edges, grid.stations, left.tolist(), right.tolist(), loads)

        pairs = [(a.Fy, a.Cx) if plane is MX else (a.Fx, -a.Cy) for a in self.actions]
        return apply(summed, self.grid, *(value for pair in pairs for value in pair))

    @cached_property
    def torques(self) -> Quantity:
        """A tuple: the torque on each piece."""
        points = list(self.cuts)

        def on_pieces(grid: Grid, *torques: float) -> tuple[float, ...]:
            right_of = _at_stations(grid, points, torques)
            return tuple(right_of[bisect_left(grid.stations, z) - 1] for z in grid.middles.tolist())

        torques = (ordinate(cut[TORQUE].right) for cut in self.cuts.values())
        return apply(on_pieces, self.grid, *torques)
