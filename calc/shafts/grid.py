"""The shaft cut into pieces at every step, station and end of a distributed load."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from calc.sheet import Quantity, apply

from .beam import Array
from .model import Point, Shaft


@dataclass(frozen=True, eq=False)
class Grid:
    places: dict[Point, float]  # of the stations
    stations: Array  # with the two faces
    edges: Array
    inertia: Array
    area: Array
    supports: tuple[float, float]

    @cached_property
    def middles(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @cached_property
    def in_span(self) -> np.ndarray:
        left, right = self.supports
        return (self.middles > left) & (self.middles < right)


def grid_of(shaft: Shaft) -> Quantity:
    """A Grid that follows the positions and sizes of a student who has laid the shaft out."""
    sizes = [size for s in shaft.segments for size in (s.length, s.d, s.bore)]
    return apply(partial(_cut_up, shaft), *(point.z for point in shaft.stations), *sizes)


def _cut_up(shaft: Shaft, *numbers: float) -> Grid:
    count = len(shaft.stations)
    places = dict(zip(shaft.stations, _places(shaft.stations, numbers[:count]), strict=True))
    lengths, d, bore = np.array(numbers[count:]).reshape(-1, 3).T
    # Shifts, not sums: the sheet's own steps must stay exactly on its stations.
    shifts = np.cumsum(lengths - [segment.length.value for segment in shaft.segments])
    steps = shifts + [segment.end for segment in shaft.segments]
    left, right = (places[support] for support in shaft.supports)
    if left >= right or lengths.min() <= 0:
        raise ValueError("no such shaft")

    stations = np.array(sorted({0.0, float(steps[-1]), *places.values()}))
    ends = [z for load in shaft.distributed for z in (load.start, load.end)]
    edges = np.array(sorted({*stations, *ends, *steps}))
    segment = np.searchsorted(steps[:-1], (edges[:-1] + edges[1:]) / 2)
    inertia, area = np.pi * (d**4 - bore**4) / 64, np.pi * (d**2 - bore**2) / 4
    return Grid(places, stations, edges, inertia[segment], area[segment], (left, right))


def _places(points: Sequence[Point], zs: Sequence[float]) -> list[float]:
    return [point.at + (z - point.z.value) for point, z in zip(points, zs, strict=True)]
