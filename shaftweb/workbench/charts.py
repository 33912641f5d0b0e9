"""The curves along a shaft, as paths in a box of 100 by 100 that the page stretches."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from django.utils.translation import gettext as _

from calc.exploring.comparison import factor_text
from calc.exploring.survey import Spot, Survey
from calc.i18n import Label
from calc.shafts.beam import Array
from calc.sheet import units
from calc.sheet.numbers import format_exact, format_number

from .scale import Scale, percent

# Smaller values are the rounding of sums that cancel.
NOISE = 1e-9


@dataclass(frozen=True)
class Curve:
    symbol: str
    style: str
    path: str
    peak: str = ""  # the value that is farthest from zero


@dataclass(frozen=True)
class Dot:
    x: str
    y: str
    foot: str  # the y of the plain shaft there
    title: str
    style: str


@dataclass(frozen=True)
class Chart:
    key: str
    title: Label
    unit: Label
    curves: list[Curve]
    level: str  # the y of zero, or of the required factor
    dots: list[Dot] = field(default_factory=list)
    required: str = ""


Series = tuple[str, str, Array]  # symbol, style, values


def charts(seen: Survey, scale: Scale) -> Iterator[Chart]:
    a = seen.along

    def chart(
        key: str, title: str, unit: units.Unit, *series: Series, spots: Sequence[Spot] = ()
    ) -> Chart:
        """Each of `spots` is a dot at its equivalent stress."""
        stresses = [spot.value("sigma_eq") for spot in spots]
        values = np.concatenate([*(values for *_words, values in series), stresses, [0]])
        low, high = values.min(), values.max()
        if high - low < NOISE:
            low, high = -1, 1

        def down(value: Array | float) -> Array:
            return np.asarray((high - value) / (high - low))

        curves = [
            Curve(symbol, style, _path(a.z / scale.span, down(v), float(down(0))), _peak(v))
            for symbol, style, v in series
        ]
        dots = [
            _dot(seen, scale, spot, float(down(stress)), down(a.sigma_eq), format_number(stress))
            for spot, stress in zip(spots, stresses, strict=True)
        ]
        return Chart(key, title, unit.label, curves, percent(float(down(0))), dots)

    shears = ("Q_{y}", "vertical", a.Qy), ("Q_{x}", "horizontal", a.Qx)
    yield chart("shear", _("Shear forces"), units.N, *shears)
    moments = ("M", "sum", a.M), ("M_{x}", "vertical", a.Mx), ("M_{y}", "horizontal", a.My)
    yield chart("moments", _("Bending moments"), units.NM, *moments)
    yield chart("torque", _("Torque"), units.NM, ("T", "sum", a.T))
    stress = _("σ_{eq}"), "sum", a.sigma_eq
    yield chart("stress", _("Equivalent stress"), units.MPA, stress, spots=seen.spots)
    shifts = ("u", "sum", a.u), ("u_{y}", "vertical", a.uy), ("u_{x}", "horizontal", a.ux)
    yield chart("deflection", _("Deflection"), units.MM, *shifts)
    yield chart("slope", _("Slope"), units.RAD, ("φ", "sum", a.slope))
    yield chart("twist", _("Twist from the left end"), units.RAD, ("γ", "sum", a.twist))


def safety_chart(seen: Survey, scale: Scale) -> Chart | None:
    """On a logarithmic scale, cut off at the top: the factor has no bound where nothing acts."""
    critical, plain = seen.critical, seen.along.S
    if critical is None or plain is None:
        return None
    levels = critical.S, critical.required
    low, high = min(levels) / 1.4, max(5 * max(levels), 2 * min(plain.min(), 20 * max(levels)))

    def down(value: Array | float) -> Array:
        return np.asarray(np.log(high / np.clip(value, low, high)) / math.log(high / low))

    curve = Curve(_("plain shaft"), "plain", _path(seen.along.z / scale.span, down(plain)))
    dots = [
        _dot(seen, scale, spot, float(down(spot.S)), down(plain), factor_text(spot.S))
        for spot in seen.spots
    ]
    level, required = percent(float(down(critical.required))), format_exact(critical.required)
    return Chart("safety", _("Safety factor against fatigue"), "", [curve], level, dots, required)


def _dot(seen: Survey, scale: Scale, spot: Spot, y: float, plain: Array, value: str) -> Dot:
    foot = plain[np.abs(seen.along.z - spot.section.at).argmin()]
    style = "critical" if spot is seen.critical else "found" if spot.is_found else "given"
    return Dot(scale.x(spot.section.at), percent(y), percent(foot), f"{spot.place}: {value}", style)


def _path(x: Array, y: Array, zero: float | None = None) -> str:
    points: Sequence[tuple[float, float]] = list(zip(x.tolist(), y.tolist(), strict=True))
    if zero is not None:
        points = [(points[0][0], zero), *points, (points[-1][0], zero)]
    return "M" + " ".join(f"{100 * across:.2f},{100 * down:.1f}" for across, down in points)


def _peak(values: Array) -> str:
    peak = float(values[np.abs(values).argmax()])
    return format_number(peak if abs(peak) > NOISE else 0)
