"""Stress concentration: the steps and the tables that the fatigue methods share."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial, reduce
from operator import attrgetter, mul

from calc.i18n import Label, _
from calc.sheet import (
    Quantity,
    Reading,
    Sheet,
    Slip,
    Slips,
    Step,
    Table,
    Term,
    apply,
    largest,
    total,
)
from calc.sheet.expression import EPSILON
from calc.sheet.sources import table_of
from calc.sheet.tables import FATIGUE_MANUAL, SHAFT_MANUAL

from . import tables
from .model import RAISERS, Raiser
from .stress_kinds import Stress, for_both
from .ties import with_the_largest

LOW_STRENGTH_UP_TO = 700
LARGE_HOLE_FROM = 0.15
SMALL_HOLE_FROM = 0.05
NO_RAISER = "none"
_TABULAR_SOURCE = table_of(SHAFT_MANUAL, "3.3")

R_D = Term("r_d", "r/d", _("Relative radius"))
T_R = Term("t_r", "t/r", _("Step height to radius"))
A_D = Term("a_d", "a/d", _("Relative diameter"))
K = for_both("K_%(x)s", "K_{%(x)s #}", _("Effective concentration factor"))
RAISER_RATIO = for_both(
    "ratio_%(x)s", "(K_{%(x)s}/K_{d%(x)s})_{#}", _("Ratio of concentration to size factor")
)
RATIO = for_both("ratio_%(x)s", "(K_{%(x)s}/K_{d%(x)s})", _("Governing ratio"))
GOVERNS = for_both("governs_%(x)s", "", _("Governing raiser"))

_GOVERNORS: Mapping[str, Label] = {**RAISERS, NO_RAISER: _("no raiser")}
_MARKS = {
    "fillet": _("fil"),
    "groove": _("gr"),
    "keyway": _("key"),
    "fit": _("seat"),
    "splines": _("spl"),
    "thread": _("thr"),
    "hole": _("hole"),
}

FIT_DIVIDED_AGAIN = Slip(
    "fit-divided-again",
    _("The table gives the ratio itself: do not divide by the size factor again."),
)
RAISERS_COMBINED = Slip(
    "raisers-combined", _("Raisers are neither multiplied nor added: the largest ratio governs.")
)
FIT_OVERLOOKED = Slip("fit-overlooked", _("The fit is overlooked: it is a stress raiser too."))
MULTIPLIED_BY_SIZE = Slip(
    "multiplied-by-size",
    _("The concentration factor is multiplied by the size factor, not divided."),
)


@dataclass(frozen=True)
class Notch:
    """A raiser by its proportions, which is all that the tables need."""

    type: str
    variant: str = ""
    r_d: Quantity | None = None
    t_r: Quantity | None = None
    a_d: Quantity | None = None


@dataclass(frozen=True)
class Concentration:
    ratio: Step
    governs: Step
    factors: Mapping[str, Step]  # K of each raiser that has one


@dataclass(frozen=True)
class Cells:
    """Where a concentration factor is read."""

    table: Table
    reading: Quantity
    source: Label


@dataclass(frozen=True)
class RaiserRatio:
    ratio: Step
    factor: Step | None  # None where the ratio is read directly


def strength_band(sigma_u: float) -> str:
    return "low" if sigma_u <= LOW_STRENGTH_UP_TO else "high"


def _scope(sheet: Sheet, raiser: str) -> Sheet:
    return sheet.scope(raiser, _MARKS[raiser])


@cache
def _of(term: Term, raiser: str) -> Term:
    name = _("%(quantity)s: %(raiser)s") % {"quantity": term.name, "raiser": RAISERS[raiser]}
    return replace(term, name=name)


def proportions(sheet: Sheet, raiser: Raiser, d: Step) -> Notch:
    own, sizes = _scope(sheet, raiser.type), raiser.sizes
    r_d = t_r = a_d = None
    if "r" in sizes:
        r_d = own.formula(_of(R_D, raiser.type), sizes["r"] / d)
    if "D" in sizes and sizes["D"].value > d.value:
        t_r = own.formula(_of(T_R, raiser.type), (sizes["D"] - d) / (2 * sizes["r"]))
    if "a" in sizes:
        a_d = own.formula(_of(A_D, raiser.type), sizes["a"] / d)
    return Notch(raiser.type, raiser.variant, r_d, t_r, a_d)


def raiser_ratio(
    sheet: Sheet, x: Stress, notch: Notch, cells: Cells, Kd: Step, slips: Slips | None = None
) -> RaiserRatio:
    own = _scope(sheet, notch.type)
    factor = own.citing(cells.source).reading(
        _of(K[x], notch.type), cells.table, cells.reading, key=True, slips=slips
    )
    ratio = own.formula(
        _of(RAISER_RATIO[x], notch.type),
        factor / Kd,
        slips=lambda: {MULTIPLIED_BY_SIZE: factor * Kd},
    )
    return RaiserRatio(ratio, factor)


def governing_raiser(
    sheet: Sheet, x: Stress, raisers: Mapping[str, RaiserRatio], Kd: Step
) -> Concentration:
    """The one with the largest ratio. Without a raiser the ratio is 1/Kd."""
    ratios = {name: raiser.ratio for name, raiser in raisers.items()}
    factors = {name: r.factor for name, r in raisers.items() if r.factor is not None}
    ratio = sheet.formula(
        RATIO[x],
        largest(*ratios.values()) if ratios else 1 / Kd,
        slips=lambda: _ratio_slips(ratios, factors, Kd),
    )
    names = list(ratios) or [NO_RAISER]
    best = apply(partial(with_the_largest, names), *(ratios.values() or [1.0]))
    return Concentration(ratio, sheet.pick(GOVERNS[x], best, _GOVERNORS), factors)


def _ratio_slips(
    ratios: Mapping[str, Step], factors: Mapping[str, Step], Kd: Step
) -> dict[Slip, list[Quantity]]:
    if not ratios:
        return {MULTIPLIED_BY_SIZE: [Kd]}
    values: list[Quantity] = list(ratios.values())
    multiplied = [factors[name] * Kd if name in factors else ratios[name] for name in ratios]
    slips = {MULTIPLIED_BY_SIZE: [largest(*multiplied), largest(*values) * Kd**2]}
    if len(values) > 1:
        slips[RAISERS_COMBINED] = [total(values), reduce(mul, values)]
    if "fit" in ratios:
        others = [ratio for name, ratio in ratios.items() if name != "fit"]
        slips = {FIT_OVERLOOKED: [largest(*others) if others else 1 / Kd], **slips}
    return slips


def fit_ratio(
    sheet: Sheet, x: Stress, notch: Notch, d: Quantity, sigma_u: Step, Kd: Step
) -> RaiserRatio:
    table = tables.FIT.where(fit_class=notch.variant)

    def read(d: float, strength: float) -> Reading:
        return table.read(f"ratio_{x}", quiet=("d_mm",), d_mm=d, sigma_u_MPa=strength)

    cells = apply(read, d, sigma_u)
    ratio = _scope(sheet, notch.type).reading(
        _of(RAISER_RATIO[x], notch.type),
        table,
        cells,
        key=True,
        slips=lambda: {FIT_DIVIDED_AGAIN: [r / Kd for r in readings(cells)]},
    )
    return RaiserRatio(ratio, None)


def readings(cells: Quantity) -> list[Quantity]:
    """What people take from a table: the interpolated value, or a cell next to it."""
    return [apply(attrgetter(name), cells) for name in ("value", "low", "high")]


def by_radius(x: Stress, notch: Notch, sigma_u: Step) -> Cells:
    """The factor of a fillet or a groove, from the fatigue manual."""
    assert notch.r_d is not None
    table = tables.NOTCH_GOST.where(raiser=notch.type)
    cells = table.cells(f"K_{x}", r_over_d=notch.r_d, sigma_u_MPa=sigma_u)
    return Cells(table, cells, table_of(FATIGUE_MANUAL, "1–2"))


def by_strength(
    x: Stress,
    notch: Notch,
    sigma_u: Step,
    rows: Table = tables.RAISERS_TABULAR,
    source: Label = _TABULAR_SOURCE,
) -> Cells:
    """The factor of a keyway, splines, a thread or a hole; by default from the shaft manual."""
    table, column = rows.where(raiser=notch.type), f"K_{x}"
    if notch.a_d is not None:
        return Cells(table, apply(partial(_hole, table, column), notch.a_d, sigma_u), source)
    of_variant = table.where(variant="any" if notch.type == "thread" else notch.variant)
    return Cells(table, of_variant.cells(column, sigma_u_MPa=sigma_u), source)


def _hole(table: Table, column: str, a_d: float, strength: float) -> Reading:
    variant = "small" if a_d < LARGE_HOLE_FROM - EPSILON else "large"
    reading = table.where(variant=variant).read(column, sigma_u_MPa=strength)
    if a_d >= SMALL_HOLE_FROM - EPSILON:
        return reading
    warning = _("The table starts at a/d = 0.05; the factor of a smaller hole may be higher.")
    return replace(reading, warnings=(*reading.warnings, warning))
