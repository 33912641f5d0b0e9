"""The largest moments anywhere on the shaft."""

from collections.abc import Mapping
from functools import partial
from operator import itemgetter

import numpy as np

from calc.i18n import _
from calc.sheet import ZERO, Quantity, Sheet, Step, Term, apply, largest
from calc.sheet.units import NM

from .beam import Moments
from .curves import Curves
from .internal import LEFT_HAND_SUMS, MEQ3, MEQ4, MOMENT, THEORIES_EXCHANGED, Cut, combined
from .model import Point, Section

_BETWEEN = _("Under a distributed load the largest value may lie between the points.")
MAXIMA = {
    MOMENT: Term(
        "M_max", "M_{max}", _("Largest bending moment"), NM, rule="max M(z)", note=_BETWEEN
    ),
    MEQ3: Term(
        "Meq3_max",
        _("M_{eqIII max}"),
        _("Largest equivalent moment, third theory"),
        NM,
        rule="max (M² + T²)^{1/2}",
        note=_BETWEEN,
    ),
    MEQ4: Term(
        "Meq4_max",
        _("M_{eqIV max}"),
        _("Largest equivalent moment, fourth theory"),
        NM,
        rule="max (M² + 3T²/4)^{1/2}",
        note=_BETWEEN,
    ),
}


def largest_moments(sheet: Sheet, curves: Curves, cuts: Mapping[Point, Cut]) -> dict[Term, Step]:
    loaded = [
        piece
        for piece, z in enumerate(curves.grid.value.middles.tolist())
        if any(load.start < z < load.end for load in curves.shaft.distributed)
    ]
    peaks = [
        (
            apply(partial(_peak, piece), curves.vertical, curves.horizontal),
            apply(itemgetter(piece), curves.torques),
        )
        for piece in loaded
    ]

    def maximum(term: Term, everywhere: bool = False) -> Quantity:
        """A student reads it off their diagram, which has the stations and closes at the ends."""
        points = [point for point in cuts if everywhere or not isinstance(point, Section)]
        steps = [step for point in points for step in cuts[point][term]]
        values: list[Quantity] = [step for step in steps if everywhere or step.value != 0]
        values += [M if term is MOMENT else combined(term, M, T) for M, T in peaks]
        return largest(*values) if values else ZERO

    def write(term: Term) -> Step:
        other = MEQ3 if term is MEQ4 else MEQ4
        return sheet.formula(
            MAXIMA[term],
            maximum(term),
            key=term is MEQ3,
            slips=None if term is MOMENT else lambda: {THEORIES_EXCHANGED: maximum(other)},
            routes={LEFT_HAND_SUMS: lambda: maximum(term, everywhere=True)},
        )

    return {term: write(term) for term in MAXIMA}


def _peak(piece: int, vertical: Moments, horizontal: Moments) -> float:
    return float(np.hypot(vertical.sampled[piece], horizontal.sampled[piece]).max()) / 1000
