"""The beam solver and a whole `shaft` sheet against anastruct, on one stepped shaft.

anastruct is under the GPL, so no requirements file lists it: `pip install anastruct` first.
"""

import math
import os
import time
from collections.abc import Callable
from itertools import accumulate, pairwise
from pathlib import Path
from statistics import mean
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # more only slow matrices this small

import numpy as np
from anastruct import SystemElements

from calc.cases import Case
from calc.registry import solve
from calc.shafts.beam import Bending, Moments, with_reactions
from shaftweb.operations.memory import collect_seldom

EXAMPLE = Case.load(Path(__file__).parents[1] / "fixtures/examples/shaft-manual-4-1-unpinned.json")
E, SUPPORTS, POINTS, ROUNDS = 210_000, (14.0, 154.0), 26, 300
FORCES = ({84.0: -4500.0, 234.0: 3248.0}, {84.0: -1800.0, 234.0: 1000.0})  # in each plane
SHARES = np.linspace(0, 1, POINTS)


def pieces() -> tuple[list[float], list[float]]:
    segments = EXAMPLE.given["segments"]
    ends = list(accumulate(float(segment["length"]) for segment in segments))
    edges = sorted({0.0, *ends, *SUPPORTS, *FORCES[0]})
    diameters = (
        next(s["d"] for s, end in zip(segments, ends, strict=True) if z < end) for z in edges[:-1]
    )
    return edges, [E * math.pi * d**4 / 64 for d in diameters]


def ours() -> list[float]:
    """Each returns the left reaction and the deflection of the right end, in each plane."""
    at, stiffness = pieces()
    edges, EI, nothing = np.array(at), np.array(stiffness), np.zeros(len(stiffness))
    s = (edges[1:] - edges[:-1])[:, None] * SHARES
    found = []
    for forces in FORCES:
        balanced = with_reactions(
            edges, np.array([forces.get(z, 0) for z in at]), nothing, SUPPORTS
        )
        moments = Moments.of_forces(edges, balanced, nothing)
        _shear = moments.Q[:, None] + moments.q[:, None] * s
        _moment = moments.M[:, None] + moments.Q[:, None] * s
        deflection = Bending(moments, EI, nothing, SUPPORTS).along(s)
        found += [balanced[at.index(SUPPORTS[0])], deflection[-1, -1]]
    return found


def peer() -> list[float]:
    edges, stiffness = pieces()
    found = []
    for forces in FORCES:
        beam = SystemElements(mesh=POINTS)
        for (start, end), EI in zip(pairwise(edges), stiffness, strict=True):
            beam.add_element([[start, 0], [end, 0]], EA=1e12, EI=EI)
        left, right = (edges.index(z) + 1 for z in SUPPORTS)
        beam.add_support_hinged(left)
        beam.add_support_roll(right)
        for z, force in forces.items():
            beam.point_load(edges.index(z) + 1, Fy=force)
        beam.solve()
        beam.get_element_results(verbose=True)
        found += [
            beam.get_node_results_system(left)["Fy"],
            beam.get_node_results_system(len(edges))["uy"],
        ]
    return found


def main() -> None:
    assert np.allclose(np.abs(ours()), np.abs(peer()), rtol=1e-6)
    solve(EXAMPLE)
    collect_seldom()  # as the server does; it serves both sides
    runs: dict[str, Callable[[], Any]] = {
        "anastruct, statics": peer,
        "ours, statics": ours,
        "ours, whole sheet": lambda: solve(EXAMPLE),
    }
    times: dict[str, list[float]] = {name: [] for name in runs}
    for _round in range(ROUNDS // 10):  # in turn, so that a change of load falls on all
        for name, run in runs.items():
            for _repeat in range(10):
                start = time.process_time()
                run()
                times[name].append(1000 * (time.process_time() - start))
    slowest = mean(times["anastruct, statics"])
    for name, taken in times.items():
        ratio = slowest / mean(taken)
        print(f"{name:20}{mean(taken):7.3f} ms{ratio:7.2f} times as fast")


if __name__ == "__main__":
    main()
