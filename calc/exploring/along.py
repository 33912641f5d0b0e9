"""Forces, stress, displacements and safety at many points of the axis."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from calc.shafts import fatigue, internal, static
from calc.shafts.beam import Array, Moments
from calc.shafts.curves import Curves
from calc.shafts.methods import Method, check_fatigue, reduction_factors, required_safety
from calc.shafts.model import Section, Segment, Shaft
from calc.shafts.section_inputs import read_section
from calc.sheet import Datum, Fields, Kind, Sheet, Step, Working, following
from calc.sheet.steps import steps_in

from .shafts import Subject

POINTS = 90
# In N·m. Stands in for no load, against which a safety factor cannot be calculated.
_NEXT_TO_NOTHING = 1e-9
_UNBOUNDED = 1e6


@dataclass(frozen=True)
class Along:
    """Each piece has both its ends, so a z comes twice where a value may jump.

    `sigma_eq` and `S` are those of the plain shaft. S is infinite where nothing is stressed.
    """

    z: Array
    Qx: Array
    Qy: Array
    Mx: Array
    My: Array
    M: Array
    T: Array
    ux: Array
    uy: Array
    u: Array
    slope: Array
    twist: Array  # from the left end
    sigma_eq: Array
    S: Array | None  # None without a steel


def along_the_axis(subject: Subject) -> Along:
    checked = subject.checked
    shaft, x, y = (
        checked.shaft,
        checked.stiffness.horizontal.value,
        checked.stiffness.vertical.value,
    )
    curves = Curves(shaft, checked.cuts, [*checked.loads, *checked.reactions])
    grid = curves.grid.value
    lengths = np.diff(grid.edges)
    counts = np.ceil(POINTS * lengths / shaft.length).astype(int) + 1
    piece = np.repeat(np.arange(len(lengths)), counts)
    s = np.concatenate([np.linspace(0, h, n) for h, n in zip(lengths, counts, strict=True)])
    z = grid.edges[piece] + s

    def shear_and_moment(m: Moments) -> tuple[Array, Array]:
        Q, q = m.Q[piece], m.q[piece]
        return Q + q * s, (m.M[piece] + s * (Q + s * q / 2)) / 1000

    (Qx, sagging), (Qy, Mx) = shear_and_moment(x.moments), shear_and_moment(y.moments)
    torques = np.array(curves.torques.value)
    rates = 1000 * torques / (shaft.G.value * 2 * grid.inertia)
    twist = (np.cumsum(rates * lengths) - rates * lengths)[piece] + rates[piece] * s
    ux, uy = (np.array([plane.deflection(at) for at in z.tolist()]) for plane in (x, y))
    slope = np.array([math.hypot(x.slope(at), y.slope(at)) for at in z.tolist()])

    M, T = np.hypot(Mx, sagging), torques[piece]
    N = np.array([_normal_force(subject, middle) for middle in grid.middles])[piece]
    ends = [segment.end for segment in shaft.segments[:-1]]
    sigma_eq, S = _plain_strength(subject, np.searchsorted(ends, grid.middles)[piece], M, T, N)
    safety = None if checked.material is None else S
    return Along(
        z, Qx, Qy, Mx, -sagging, M, T, ux, uy, np.hypot(ux, uy), slope, twist, sigma_eq, safety
    )


def _normal_force(subject: Subject, z: float) -> float:
    passed = [point for point in subject.checked.shaft.stations if point.at < z]
    return float(subject.checked.cuts[passed[-1]][internal.NORMAL].right.value) if passed else 0.0


def _plain_strength(subject: Subject, segments: Array, M: Array, T: Array, N: Array) -> Array:
    """Two rows: the equivalent stress and the safety factor."""
    with following(subject.case.book):
        probes = [_Probe(subject, segment) for segment in subject.checked.shaft.segments]
    points = zip(segments.tolist(), M.tolist(), T.tolist(), N.tolist(), strict=True)
    return np.array([probes[index].under(*forces) for index, *forces in points]).T


class _Probe:
    """The steps of a plain section of one segment, written once and worked again for each point."""

    def __init__(self, subject: Subject, segment: Segment) -> None:
        shaft, material = subject.checked.shaft, subject.checked.material
        sheet = subject.blank_sheet()
        own = sheet.scope("~")  # no section has this name, so no reading is pinned
        stresses = _unit_stresses(sheet, own, shaft, segment)
        self.forces = [own.step(term.key) for term in (static.MOMENT, static.TORQUE, static.NORMAL)]
        self.stress, self.safety = static.equivalent_stress(own, stresses), None
        if material is not None:
            method, finish = Method.on(sheet, shaft.method), _plain_section(shaft, segment).finish
            factors = reduction_factors(own, method, material, stresses.d, [], finish)
            cycles = fatigue.stress_cycles(own, stresses, shaft.torque_cycle)
            required = required_safety(sheet, shaft.method)
            self.safety = check_fatigue(
                own, shaft.method, material, cycles, factors, required
            ).overall
        self.following = list(_following(sheet, self.forces))
        inputs = steps_in(*(step.expression for step in self.following))
        self.values = {step: step.value for step in inputs}
        self.known: dict[tuple[float, ...], tuple[float, float]] = {}

    def under(self, M: float, T: float, N: float) -> tuple[float, float]:
        forces = max(M, _NEXT_TO_NOTHING), max(abs(T), _NEXT_TO_NOTHING), N
        if forces not in self.known:
            values, working = self.values, Working(self.values)
            values.update(zip(self.forces, forces, strict=True))
            for step in self.following:
                values[step] = working.of(step.expression)
            S = None if self.safety is None else values[self.safety]
            self.known[forces] = values[self.stress] or 0.0, S if S and S < _UNBOUNDED else np.inf
        return self.known[forces]


def _plain_section(shaft: Shaft, segment: Segment) -> Section:
    middle = (segment.start + segment.end) / 2
    return read_section(Fields({"z": middle}), "", middle, [segment], shaft.method, None)


def _unit_stresses(sheet: Sheet, own: Sheet, shaft: Shaft, segment: Segment) -> static.Stresses:
    # In step with the section, so that no stress is small enough to be left out.
    force = own.record("force", Datum(segment.d.value**3 / 1000, ""))
    terms = internal.MOMENT, internal.MX, internal.MY, internal.TORQUE, internal.NORMAL
    cut = dict.fromkeys(terms, internal.Sides(force, force))
    conventions = static.Conventions.on(sheet)
    return static.section_stresses(own, _plain_section(shaft, segment), cut, conventions)


def _following(sheet: Sheet, forces: list[Step]) -> Iterator[Step]:
    moved = set(forces)
    for step in sheet.steps.values():
        if step.kind is not Kind.CHECK and step not in moved and moved.intersection(step.inputs):
            moved.add(step)
            yield step
