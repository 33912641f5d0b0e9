"""The shaft cut into pieces, and its moment diagrams as curves through their ordinates."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from calc.sheet import ZERO, Quantity, Term, apply

from .beam import Array, Moments, Patch, patch_moment
from .internal import MX, MY, TORQUE, Cut, ordinate
from .loads import Action
from .model import Point, Shaft


def patches(shaft: Shaft, plane: Term) -> list[Patch]:
    """The distributed loads that bend the shaft in the plane of MX or of MY."""
    return [
        (load.start, load.end, (load.qy if plane is MX else load.qx).value)
        for load in shaft.distributed
    ]


class Curves:
    """Curves follow the ordinates, so a student's deflections follow their own diagrams."""

    def __init__(self, shaft: Shaft, cuts: Mapping[Point, Cut], actions: Sequence[Action]) -> None:
        self.shaft, self.actions = shaft, actions
        self.cuts = {point.at: cuts[point] for point in reversed(shaft.stations)}
        self.stations = np.array(sorted({0.0, shaft.length, *self.cuts}))
        ends = [z for load in shaft.distributed for z in (load.start, load.end)]
        steps = [segment.end for segment in shaft.segments]
        self.edges: Array = np.array(sorted({*self.stations, *ends, *steps}))
        self.middles: Array = (self.edges[:-1] + self.edges[1:]) / 2

        segment = np.searchsorted(steps, self.middles)
        d = np.array([s.d.value for s in shaft.segments])[segment]
        bore = np.array([s.bore.value for s in shaft.segments])[segment]
        self.inertia: Array = np.pi * (d**4 - bore**4) / 64
        self.area: Array = np.pi * (d**2 - bore**2) / 4

    @property
    def supports(self) -> tuple[float, float]:
        left, right = self.shaft.supports
        return left.at, right.at

    @cached_property
    def in_span(self) -> np.ndarray:
        left, right = self.supports
        return (self.middles > left) & (self.middles < right)

    @cached_property
    def vertical(self) -> Quantity:
        return self._moments(MX, 1000)

    @cached_property
    def horizontal(self) -> Quantity:
        return self._moments(MY, -1000)

    def _moments(self, plane: Term, to_sagging_nmm: float) -> Quantity:
        loads = patches(self.shaft, plane)

        def through(*ordinates: float) -> Moments:
            left, right = to_sagging_nmm * np.array(ordinates).reshape(-1, 2).T
            return Moments.through(self.edges, self.stations, left, right, loads)

        sides = [self.cuts[z][plane] if z in self.cuts else None for z in self.stations]
        pairs = [(ZERO, ZERO) if pair is None else map(ordinate, pair) for pair in sides]
        return apply(through, *(value for pair in pairs for value in pair))

    def by_forces(self, plane: Term) -> Quantity:
        """The left-hand sums as they stand, even if a wrong reaction keeps them from closing."""
        loads = patches(self.shaft, plane)
        arms = self.stations[:, None] - np.array([action.point.at for action in self.actions])

        def summed(*values: float) -> Moments:
            forces, couples = np.array(values).reshape(-1, 2).T
            base = np.maximum(arms, 0) @ forces + patch_moment(loads, self.stations)
            left, right = (base + 1000 * (side @ couples) for side in (arms > 0, arms >= 0))
            return Moments.through(self.edges, self.stations, left, right, loads)

        pairs = [(a.Fy, a.Cx) if plane is MX else (a.Fx, -a.Cy) for a in self.actions]
        return apply(summed, *(value for pair in pairs for value in pair))

    @cached_property
    def torques(self) -> list[Quantity]:
        """On each piece."""
        behind = self.stations[np.searchsorted(self.stations, self.middles) - 1]
        return [ordinate(self.cuts[z][TORQUE].right) if z in self.cuts else ZERO for z in behind]
