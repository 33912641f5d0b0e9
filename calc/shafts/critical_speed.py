"""The first critical speed by Rayleigh's method: an upper bound, usually within 3 %."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from calc.i18n import _
from calc.mechanics import rotational_speed
from calc.sheet import PI, Number, Sheet, Step, Term, apply, either, total
from calc.sheet.units import KG, RAD_PER_S, RPM

from .beam import Bending, Moments, with_reactions
from .curves import Curves
from .grid import Grid
from .model import Load

GRAVITY = 9.81
# Five Gauss points integrate the square of a quartic exactly. These are for the range 0 to 1.
_GAUSS = np.polynomial.legendre.leggauss(5)
_NODES, _WEIGHTS = (_GAUSS[0] + 1) / 2, _GAUSS[1] / 2

MASS = Term("shaft_mass", "m", _("Mass of the shaft"), KG)
OMEGA = Term(
    "omega_cr",
    _("ω_{cr}"),
    _("Critical angular speed"),
    RAD_PER_S,
    rule="(g·Σ m·w / Σ m·w^{2})^{1/2}",
    note=_(
        "The sums cover the mounted masses and the shaft itself. w is the deflection in metres "
        "under their weights, with the weights on the overhangs reversed."
    ),
)
SPEED = Term("n_cr", _("n_{cr}"), _("Critical speed"), RPM)
CLEAR_OF_RESONANCE = Term("critical_speed", "", _("Condition of running clear of resonance"))


def check_critical_speed(sheet: Sheet, curves: Curves) -> Step:
    shaft = curves.shaft
    volume = total((s.d**2 - s.bore**2) * s.length for s in shaft.segments)
    sheet.formula(MASS, PI * shaft.density / (4 * Number(10) ** 9) * volume, key=True)
    omega = sheet.formula(
        OMEGA, apply(partial(_rayleigh, shaft.loads), curves.grid, shaft.E, shaft.density)
    )
    n_cr = sheet.formula(SPEED, rotational_speed(omega), key=True)
    if (n := shaft.n) is not None:
        sheet.check(CLEAR_OF_RESONANCE, either(n <= 0.7 * n_cr, n >= 1.3 * n_cr), key=True)
    return n_cr


def _rayleigh(loads: Sequence[Load], grid: Grid, E: float, density: float) -> float:
    edges, lengths = grid.edges, grid.edges[1:] - grid.edges[:-1]
    left, right = grid.supports
    masses = dict.fromkeys(edges.tolist(), 0.0)
    for load in loads:
        masses[grid.places[load]] += load.mass
    mass_per_mm = density * grid.area / 1e9

    def gravity_at(z: float) -> float:
        return GRAVITY if left <= z <= right else -GRAVITY

    weights = np.array([mass * gravity_at(z) for z, mass in masses.items()])
    q = mass_per_mm * [gravity_at(z) for z in grid.middles.tolist()]
    moments = Moments.of_forces(edges, with_reactions(edges, weights, q, grid.supports), q)
    bending = Bending(moments, E * grid.inertia, np.zeros(len(q)), grid.supports)

    along = bending.along(lengths[:, None] * _NODES) / 1000
    work = float((q * lengths) @ (along @ _WEIGHTS))
    inertia = float((mass_per_mm * lengths) @ (along**2 @ _WEIGHTS))
    for z, mass in masses.items():
        if mass:
            w = bending.deflection(z) / 1000
            work += mass * gravity_at(z) * w
            inertia += mass * w**2
    return math.sqrt(work / inertia)
