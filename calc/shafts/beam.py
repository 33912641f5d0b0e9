"""Bending of a stepped beam on two supports, in closed form. Units are N and mm.

The axis is cut into pieces at every step and load, so that on each the section is constant
and the bending moment is a parabola. A moment is positive when it sags.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# Finds the largest value of a smooth curve to about 0.01 %.
_SAMPLES = np.linspace(0, 1, 101)

Patch = tuple[float, float, float]  # a uniform load: from, to, N/mm


def patch_moment(patches: Sequence[Patch], z: Array) -> Array:
    """The moment at z of the uniform loads to its left."""
    moment = np.zeros_like(z)
    for start, end, q in patches:
        moment += q * (np.maximum(z - start, 0) ** 2 - np.maximum(z - end, 0) ** 2) / 2
    return moment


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
        stations: Array,
        left: Array,
        right: Array,
        patches: Sequence[Patch],
    ) -> "Moments":
        """The diagram with these ordinates either side of each station, ends included."""
        start, lengths = edges[:-1], np.diff(edges)
        i = np.searchsorted(stations, start, side="right") - 1
        sag = patch_moment(patches, stations)
        first, last = (right - sag)[i], (left - sag)[i + 1]
        gradient = (last - first) / (stations[i + 1] - stations[i])
        q = np.zeros_like(start)
        Q = gradient.copy()
        for low, high, intensity in patches:
            q += intensity * ((start + lengths / 2 > low) & (start + lengths / 2 < high))
            Q += intensity * (np.clip(start, low, high) - low)
        M = first + gradient * (start - stations[i]) + patch_moment(patches, start)
        return cls(edges, M, Q, q)

    @classmethod
    def of_forces(cls, edges: Array, forces: Array, q: Array) -> "Moments":
        """`forces` act at the edges and, with `q` on the pieces, must be in balance."""
        lengths = np.diff(edges)
        Q = np.cumsum(forces[:-1]) + _before(q * lengths)
        return cls(edges, _before(Q * lengths + q * lengths**2 / 2), Q, q)

    @cached_property
    def samples(self) -> Array:
        """Distances into each piece, a row for each."""
        return np.diff(self.edges)[:, None] * _SAMPLES

    @property
    def sampled_z(self) -> Array:
        return self.edges[:-1, None] + self.samples

    @property
    def sampled(self) -> Array:
        s = self.samples
        return self.M[:, None] + s * (self.Q[:, None] + s * self.q[:, None] / 2)


def _before(increments: Array) -> Array:
    """The sum of the increments before each one."""
    return np.concatenate(([0.0], np.cumsum(increments)[:-1]))


class Bending:
    """Slope and deflection. `shear` is k/(G·A) of each piece, or zero to leave shear out."""

    def __init__(
        self, moments: Moments, EI: Array, shear: Array, supports: tuple[float, float]
    ) -> None:
        self.moments, self.EI, self.supports = moments, EI, supports
        self.edges = moments.edges
        M, Q, q = moments.M, moments.Q, moments.q
        h = np.diff(self.edges)
        # Both are polynomials in s on each piece: a row for each power.
        slope = np.array([0 * h, M / EI, Q / (2 * EI), q / (6 * EI)])
        slope[0] = _before(_polynomial(slope, h))
        u = np.array(
            [0 * h, slope[0] - shear * Q, (slope[1] - shear * q) / 2, slope[2] / 3, slope[3] / 4]
        )
        u[0] = _before(_polynomial(u, h))
        self._slope, self._u = slope, u

        left, right = supports
        at_left, at_right = self._at(u, left), self._at(u, right)
        turn = (at_right - at_left) / (right - left)
        u[0] -= at_left + turn * (self.edges[:-1] - left)
        u[1] -= turn
        slope[0] -= turn

    def _at(self, coefficients: Array, z: float) -> float:
        piece = min(max(int(self.edges.searchsorted(z, "right")) - 1, 0), len(self.edges) - 2)
        return float(_polynomial(coefficients[:, piece], z - self.edges[piece]))

    def slope(self, z: float) -> float:
        value = self._at(self._slope, z)
        return 0.0 if abs(value) < 1e-10 * np.abs(self._slope[0]).max() else value

    def deflection(self, z: float) -> float:
        return 0.0 if z in self.supports else self._at(self._u, z)

    def along(self, distances: Array) -> Array:
        """Deflections at these distances into each piece, a row for each."""
        return _polynomial(self._u[:, :, None], distances)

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


def _polynomial(coefficients: Array, s: Array | float) -> Array:
    result: Array = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        result = result * s + coefficient
    return result
