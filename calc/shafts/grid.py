"""The shaft cut into pieces at every step, station and end of a distributed load."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise

import numpy as np

from calc.sheet import Quantity, apply

from .beam import Array
from .model import Point, Shaft


@dataclass(frozen=True, eq=False)
class Grid:
    places: dict[Point, float]  # of the stations
    stations: list[float]  # with the two faces
    supports: tuple[float, float]
    edges: Array
    # Of each piece:
    middles: Array
    inertia: Array
    area: Array

    @property
    def in_span(self) -> slice:
        """The pieces between the supports."""
        return slice(*self.edges.searchsorted(self.supports))


def grid_of(shaft: Shaft) -> Quantity:
    """A Grid that follows the positions and sizes of a student who has laid the shaft out."""
    sizes = [size for s in shaft.segments for size in (s.length, s.d, s.bore)]
    return apply(partial(_cut_up, shaft), *(point.z for point in shaft.stations), *sizes)


def _cut_up(shaft: Shaft, *numbers: float) -> Grid:
    """In plain floats: a shaft has a dozen pieces, too few to pay for numpy's calls."""
    points, segments = shaft.stations, shaft.segments
    zs, sizes = numbers[: len(points)], numbers[len(points) :]
    lengths, diameters, bores = sizes[0::3], sizes[1::3], sizes[2::3]
    # Shifts, not sums: the sheet's own steps must stay exactly on its stations.
    places = {point: point.at + (z - point.z.value) for point, z in zip(points, zs, strict=True)}
    shifts = accumulate(new - s.length.value for new, s in zip(lengths, segments, strict=True))
    *steps, face = (segment.end + shift for segment, shift in zip(segments, shifts, strict=True))
    left, right = (places[support] for support in shaft.supports)
    if left >= right or min(lengths) <= 0:
        raise ValueError("no such shaft")

    stations = sorted({0.0, face, *places.values()})
    edges = sorted({*stations, *steps, *shaft.ends_of_distributed})
    middles = [(start + end) / 2 for start, end in pairwise(edges)]
    rings = [(diameters[i], bores[i]) for i in (bisect_left(steps, z) for z in middles)]
    inertia = [math.pi * (d**4 - bore**4) / 64 for d, bore in rings]
    area = [math.pi * (d**2 - bore**2) / 4 for d, bore in rings]
    return Grid(places, stations, (left, right), *map(np.array, (edges, middles, inertia, area)))
