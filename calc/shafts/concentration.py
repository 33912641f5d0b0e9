"""Stress concentration: each raiser's factor, and the raiser that governs."""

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

from . import tables
from .model import CUTTERS, RAISERS, Raiser
from .stress_kinds import Stress, for_both
from .ties import with_the_largest

LOW_STRENGTH_UP_TO = 700
LARGE_HOLE_FROM = 0.15
SMALL_HOLE_FROM = 0.05
NO_RAISER = "none"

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

OTHER_CUTTER = Slip("other-cutter", _("This is the reading for the other kind of cutter."))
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


def concentration(
    sheet: Sheet, x: Stress, notches: list[Notch], method: str, d: Quantity, sigma_u: Step, Kd: Step
) -> Concentration:
    ratios: dict[str, Step] = {}
    factors: dict[str, Step] = {}
    for notch in notches:
        own = _scope(sheet, notch.type)
        term = _of(RAISER_RATIO[x], notch.type)
        if notch.type == "fit" and method != "simplified":
            ratios["fit"] = _fit_ratio(own, term, x, notch, d, sigma_u, Kd)
            continue
        table, cells = _cells(f"K_{x}", notch, method, sigma_u)
        factor = factors[notch.type] = own.reading(
            _of(K[x], notch.type),
            table,
            cells,
            key=True,
            slips=_cutter_slips(x, notch, method, sigma_u),
        )
        ratios[notch.type] = own.formula(
            term, factor / Kd, slips=partial(lambda K: {MULTIPLIED_BY_SIZE: K * Kd}, factor)
        )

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


def _fit_ratio(
    sheet: Sheet, term: Term, x: Stress, notch: Notch, d: Quantity, sigma_u: Step, Kd: Step
) -> Step:
    table = tables.FIT.where(fit_class=notch.variant)

    def read(d: float, strength: float) -> Reading:
        return table.read(f"ratio_{x}", quiet=("d_mm",), d_mm=d, sigma_u_MPa=strength)

    cells = apply(read, d, sigma_u)
    return sheet.reading(
        term,
        table,
        cells,
        key=True,
        slips=lambda: {FIT_DIVIDED_AGAIN: [r / Kd for r in readings(cells)]},
    )


def readings(cells: Quantity) -> list[Quantity]:
    """What people take from a table: the interpolated value, or a cell next to it."""
    return [apply(attrgetter(name), cells) for name in ("value", "low", "high")]


def _cutter_slips(x: Stress, notch: Notch, method: str, sigma_u: Step) -> Slips | None:
    if notch.type != "keyway" or method != "tabular":
        return None

    def slips() -> dict[Slip, list[Quantity]]:
        other = next(cutter for cutter in CUTTERS if cutter != notch.variant)
        _table, cells = _cells(f"K_{x}", replace(notch, variant=other), method, sigma_u)
        return {OTHER_CUTTER: readings(cells)}

    return slips


def _cells(column: str, notch: Notch, method: str, sigma_u: Step) -> tuple[Table, Quantity]:
    """The table that this method reads for this raiser, and the reading."""
    kind = notch.type
    if method == "simplified" and kind in ("fillet", "keyway", "fit", "thread"):
        banded = tables.RAISERS_SIMPLIFIED.where(raiser=kind)

        def by_band(strength: float, r_d: float | None = None) -> Reading:
            rows = banded.where(strength_band=strength_band(strength))
            return rows.read(column) if r_d is None else rows.read(column, r_over_d=r_d)

        return banded, apply(by_band, sigma_u, *([] if notch.r_d is None else [notch.r_d]))

    if kind == "fillet" and method == "tabular":
        assert notch.t_r is not None
        assert notch.r_d is not None
        axes = {"t_over_r": notch.t_r, "r_over_d": notch.r_d, "sigma_u_MPa": sigma_u}
        return tables.FILLET_TABULAR, tables.FILLET_TABULAR.cells(column, **axes)
    if notch.r_d is not None:
        table = tables.NOTCH_GOST.where(raiser=kind)
        return table, table.cells(column, r_over_d=notch.r_d, sigma_u_MPa=sigma_u)

    # A method whose manual has no such table borrows the tabular one.
    has_own = method == "gost-25504" and kind != "thread" and notch.variant != "involute"
    table = tables.RAISERS_BY_STRENGTH.where(method=method if has_own else "tabular", raiser=kind)
    if notch.a_d is not None:
        return table, apply(partial(_hole, table, column), notch.a_d, sigma_u)
    variant = "any" if kind == "thread" or (kind == "keyway" and has_own) else notch.variant
    return table, table.where(variant=variant).cells(column, sigma_u_MPa=sigma_u)


def _hole(table: Table, column: str, a_d: float, strength: float) -> Reading:
    variant = "small" if a_d < LARGE_HOLE_FROM - EPSILON else "large"
    reading = table.where(variant=variant).read(column, sigma_u_MPa=strength)
    if a_d >= SMALL_HOLE_FROM - EPSILON:
        return reading
    warning = _("The table starts at a/d = 0.05; the factor of a smaller hole may be higher.")
    return replace(reading, warnings=(*reading.warnings, warning))
