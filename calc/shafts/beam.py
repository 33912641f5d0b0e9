"""Bending of a stepped beam on two supports, in closed form. Units are N and mm.

The axis is cut into pieces at every step and load, so that on each the section is constant
and the bending moment is a parabola. A moment is positive when it sags.

Work from piece to piece is done in plain floats: a dozen are too few to pay for numpy's calls.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# Finds the largest value of a smooth curve to about 0.01 %.
_SAMPLES = np.linspace(0, 1, 101)

Patch = tuple[float, float, float]  # a uniform load: from, to, N/mm


def patch_shear(patches: Sequence[Patch], z: float) -> float:
    """The resultant of the uniform loads to the left of z."""
    return sum(q * (min(z, end) - start) for start, end, q in patches if z > start)


def patch_moment(patches: Sequence[Patch], z: float) -> float:
    """Their moment at z."""
    return sum(
        q * ((z - start) ** 2 - max(z - end, 0) ** 2) / 2 for start, end, q in patches if z > start
    )


@dataclass(frozen=True, eq=False)
class Moments:
    """M(z) = M + Q·s + q·s²/2 on each piece, with s measured from its left edge."""

    edges: Array
    M: Array
    Q: Array
    q: Array

    @classmethod
    def through(
        cls,
        edges: Array,
        stations: Sequence[float],
        left: Sequence[float],
        right: Sequence[float],
        patches: Sequence[Patch],
    ) -> "Moments":
        """The diagram with these ordinates either side of each station, ends included."""
        sags = [patch_moment(patches, z) for z in stations]
        rows = []
        for start, end in pairwise(edges.tolist()):
            i = bisect_right(stations, start) - 1
            first, last = right[i] - sags[i], left[i + 1] - sags[i + 1]
            gradient = (last - first) / (stations[i + 1] - stations[i])
            M, Q, q = first + gradient * (start - stations[i]), gradient, 0.0
            if patches:
                M, Q = M + patch_moment(patches, start), Q + patch_shear(patches, start)
                q = sum(load for low, high, load in patches if low < (start + end) / 2 < high)
            rows.append((M, Q, q))
        return cls(edges, *np.array(rows).T)

    @classmethod
    def of_forces(cls, edges: Array, forces: Array, q: Array) -> "Moments":
        """`forces` act at the edges and, with `q` on the pieces, must be in balance."""
        at, M, Q, rows = edges.tolist(), 0.0, 0.0, []
        for start, end, force, load in zip(at, at[1:], forces.tolist(), q.tolist(), strict=False):
            Q, h = Q + force, end - start
            rows.append((M, Q))
            M, Q = M + h * (Q + load * h / 2), Q + load * h
        moments, shears = np.array(rows).T
        return cls(edges, moments, shears, q)

    @cached_property
    def samples(self) -> Array:
        """Distances into each piece, a row for each."""
        return (self.edges[1:] - self.edges[:-1])[:, None] * _SAMPLES

    @property
    def sampled_z(self) -> Array:
        return self.edges[:-1, None] + self.samples

    @property
    def sampled(self) -> Array:
        s = self.samples
        return self.M[:, None] + s * (self.Q[:, None] + s * self.q[:, None] / 2)


def with_reactions(edges: Array, forces: Array, q: Array, supports: tuple[float, float]) -> Array:
    """The forces at the edges, with those added at the supports that put all in balance."""
    (left, right), at, balanced = supports, edges.tolist(), forces.tolist()
    loads = [*zip(at, balanced, strict=True)]
    loads += [
        ((a + b) / 2, load * (b - a)) for a, b, load in zip(at, at[1:], q.tolist(), strict=False)
    ]
    at_right = -sum(force * (z - left) for z, force in loads) / (right - left)
    balanced[bisect_left(at, left)] -= sum(force for _z, force in loads) + at_right
    balanced[bisect_left(at, right)] += at_right
    return np.array(balanced)


class Bending:
    """Slope and deflection. `shear` is k/(G·A) of each piece, or zero to leave shear out."""

    def __init__(
        self, moments: Moments, EI: Array, shear: Array, supports: tuple[float, float]
    ) -> None:
        self.moments, self.EI, self.supports = moments, EI, supports
        self.edges = moments.edges
        at = self._edges = self.edges.tolist()
        columns = (column.tolist() for column in (moments.M, moments.Q, moments.q, EI, shear))
        # Both are polynomials in s on each piece, from the constant up.
        self._slope: list[list[float]] = []
        self._u: list[list[float]] = []
        angle = sag = 0.0
        for start, end, M, Q, q, stiffness, k in zip(at, at[1:], *columns, strict=False):
            slope = [angle, M / stiffness, Q / (2 * stiffness), q / (6 * stiffness)]
            u = [sag, angle - k * Q, (slope[1] - k * q) / 2, slope[2] / 3, slope[3] / 4]
            self._slope.append(slope)
            self._u.append(u)
            angle, sag = _polynomial(slope, end - start), _polynomial(u, end - start)

        left, right = supports
        at_left = self._at(self._u, left)
        turn = (self._at(self._u, right) - at_left) / (right - left)
        for start, slope, u in zip(at, self._slope, self._u, strict=False):
            u[0] -= at_left + turn * (start - left)
            u[1] -= turn
            slope[0] -= turn
        self._dust = 1e-10 * max([abs(slope[0]) for slope in self._slope])

    def _at(self, polynomials: list[list[float]], z: float) -> float:
        piece = bisect_right(self._edges, z, 1, len(polynomials)) - 1
        return float(_polynomial(polynomials[piece], z - self._edges[piece]))

    def slope(self, z: float) -> float:
        value = self._at(self._slope, z)
        return 0.0 if abs(value) < self._dust else value

    def deflection(self, z: float) -> float:
        return 0.0 if z in self.supports else self._at(self._u, z)

    def along(self, distances: Array) -> Array:
        """Deflections at these distances into each piece, a row for each."""
        deflections: Array = _polynomial(list(np.array(self._u).T[:, :, None]), distances)
        return deflections

    @cached_property
    def sampled(self) -> Array:
        return self.along(self.moments.samples)

    def gross(self, z0: float, *, slope: bool) -> float:
        """Mohr's integral for z0 with every term taken as positive."""
        z = self.moments.sampled_z
        left, right = self.supports
        at_right = (1 if slope else left - z0) / (right - left)
        at_left = -at_right - (0 if slope else 1)
        unit = at_left * np.maximum(z - left, 0) + at_right * np.maximum(z - right, 0)
        unit += (z > z0) if slope else np.maximum(z - z0, 0)
        terms = np.abs(self.moments.sampled * unit) / self.EI[:, None]
        return float(np.trapezoid(terms, z).sum())


def _polynomial(coefficients: list[Any], s: Any) -> Any:
    """Of floats or of arrays."""
    result = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        result = result * s + coefficient
    return result
