"""The series and the size of the splines."""

from collections.abc import Callable
from dataclasses import dataclass

from calc.i18n import _
from calc.sheet import Origin, Sheet, Stage, Step, Term, apply, one_of
from calc.sheet.expression import AT_LEAST
from calc.sheet.limits import OVERSIZE, Kept, rule
from calc.sheet.units import MM

from .inputs import D_MIN, Task
from .tables import (
    CENTRINGS,
    DESIGNATIONS,
    NAMES,
    RECALLED,
    SERIES,
    SIZES,
    STANDARD,
    designation_of,
    size_row,
)

STAGE = Stage(
    "size",
    _("Size of the splines"),
    _("Choose the series, the size and the centring surface, and write out the sizes."),
)

SERIES_TERM = Term(
    "series",
    "",
    _("Series of the splines"),
    note=_("As a rule, the lightest that passes the check against crushing."),
)
SIZE = Term(
    "size",
    "",
    _("Size of the splines, z×d×D"),
    note=_("As a rule, the first of the series whose d is at least d_{min}."),
)
COUNT = Term("z", "z", _("Number of splines"), exact=True)
INNER = Term("d", "d", _("Inner diameter of the splines"), MM, exact=True)
OUTER = Term("D", "D", _("Outer diameter of the splines"), MM, exact=True)
WIDTH = Term("b", "b", _("Width of a spline"), MM, exact=True)
CENTRING = Term(
    "centring",
    "",
    _("Centring"),
    note=_("As a rule, on D for unhardened flanks and on d for hardened ones."),
    source=RECALLED,
)
DESIGNATION = Term("designation", "", _("Designation"), ask=False, source=RECALLED)
DIAMETER_CHECK = Term(
    "diameter",
    "",
    _("The shaft’s core is thick enough"),
    remedy=_("The core is too thin for the torque, so take the next size."),
)


@dataclass(frozen=True)
class Size:
    name: Step
    designation: Step
    z: Step
    d: Step
    D: Step
    b: Step


def choose_size(sheet: Sheet, task: Task, search: Callable[[list[str]], str]) -> Size:
    """`search` finds the best of some sizes. It runs only if nobody has chosen one."""
    sheet = sheet.during(STAGE).citing(STANDARD)
    names = _allowed_by_pins(sheet)
    series_options = {series: SERIES[series] for series in map(_series_of, names)}
    size_options = {name: NAMES[name] for name in names}

    asking = sheet.scratch()
    series_taken = asking.option(SERIES_TERM, series_options, key=True)
    taken = asking.option(SIZE, size_options, key=True)
    usual = taken.value
    if taken.origin is Origin.RULE:
        is_free = series_taken.origin is Origin.RULE
        firsts = [
            _first_fitting(series, task.d_min.value)
            for series in (series_options if is_free else [series_taken.value])
        ]
        if not (candidates := [name for name in firsts if name]):
            sheet.refuse(D_MIN.key, _("No standard splines have so large an inner diameter."))
        usual = search(candidates)

    series = sheet.option(SERIES_TERM, series_options, _series_of(usual), key=True)
    name = sheet.choice(
        SIZE,
        one_of(names),
        usual,
        key=True,
        table=SIZES,
        options=size_options,
        limits=lambda: _rules(task, series),
    )
    z, d, D, b = (
        sheet.formula(term, SIZES.cell_at(column, "size", name), key=True, table=SIZES)
        for term, column in ((COUNT, "z"), (INNER, "d_mm"), (OUTER, "D_mm"), (WIDTH, "b_mm"))
    )
    centring = sheet.option(CENTRING, CENTRINGS, "D" if task.flanks == "soft" else "d", key=True)
    text = apply(designation_of, name, centring)
    designation = sheet.formula(DESIGNATION, text, same_as=text, options=DESIGNATIONS)
    sheet.citing("").check(DIAMETER_CHECK, d >= task.d_min, key=True)
    return Size(name, designation, z, d, D, b)


def _series_of(name: str) -> str:
    return str(size_row(name)["series"])


def _fits(name: str, d_min: float) -> bool:
    return AT_LEAST((size_row(name)["d_mm"], d_min)) is True


def _first_fitting(series: str, d_min: float) -> str | None:
    return next((n for n in SIZES.where(series=series).column("size") if _fits(n, d_min)), None)


def _allowed_by_pins(sheet: Sheet) -> list[str]:
    pinned = sheet.scratch(heeding=())
    series, size = pinned.option(SERIES_TERM, SERIES), pinned.option(SIZE, NAMES)
    if size.origin is not Origin.PINNED:
        is_free = series.origin is not Origin.PINNED
        return [name for name in NAMES if is_free or _series_of(name) == series.value]
    if series.origin is Origin.PINNED and series.value != _series_of(size.value):
        sheet.refuse(SERIES_TERM.key, _("The pinned size belongs to another series."))
    return [size.value]


def _rules(task: Task, series: Step) -> Kept:
    def is_within_reason(name: str, d_min: float) -> bool:
        is_first = name == _first_fitting(_series_of(name), d_min)
        return is_first or bool(size_row(name)["d_mm"] <= 2 * d_min)

    other_series = _("The size must belong to the series that you chose.")
    by_the_outer = _("It is the inner diameter d, not the outer one, that must reach d_{min}.")
    too_large = _("The inner diameter must not exceed 2·d_{min}.")
    return (
        rule("other-series", other_series, lambda name, series: _series_of(name) == series, series)
        | rule("outer-for-inner", by_the_outer, _fits, task.d_min)
        | rule(OVERSIZE, too_large, is_within_reason, task.d_min)
    )
