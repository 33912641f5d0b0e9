"""The first critical speed by Rayleigh's method: an upper bound, usually within 3 %."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from calc.i18n import _
from calc.sheet import PI, Number, Sheet, Step, Term, apply, either, total
from calc.sheet.units import KG, RAD_PER_S, RPM

from .beam import Bending, Moments, with_reactions
from .curves import Curves
from .grid import Grid
from .model import Load

GRAVITY = 9.81
# Five Gauss points integrate the square of a quartic exactly.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)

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
    n_cr = sheet.formula(SPEED, 30 * omega / PI, key=True)
    if (n := shaft.n) is not None:
        sheet.check(CLEAR_OF_RESONANCE, either(n <= 0.7 * n_cr, n >= 1.3 * n_cr), key=True)
    return n_cr


def _rayleigh(loads: Sequence[Load], grid: Grid, E: float, density: float) -> float:
    edges, lengths = grid.edges, np.diff(grid.edges)
    left, right = grid.supports
    masses = np.zeros_like(edges)
    for load in loads:
        masses[edges.searchsorted(grid.places[load])] += load.mass
    mass_per_mm = density * grid.area / 1e9

    weights = GRAVITY * masses * np.where((edges >= left) & (edges <= right), 1, -1)
    q = GRAVITY * mass_per_mm * np.where(grid.in_span, 1, -1)
    moments = Moments.of_forces(edges, with_reactions(edges, weights, q, grid.supports), q)
    bending = Bending(moments, E * grid.inertia, np.zeros_like(q), grid.supports)
    at_masses = (
        np.array([bending.deflection(z) if m else 0 for z, m in zip(edges, masses, strict=True)])
        / 1000
    )
    along = bending.along(lengths[:, None] * (_NODES + 1) / 2) / 1000
    work = weights @ at_masses + (q * lengths / 2) @ (along @ _WEIGHTS)
    inertia = masses @ at_masses**2 + (mass_per_mm * lengths / 2) @ (along**2 @ _WEIGHTS)
    return math.sqrt(float(work) / float(inertia))
