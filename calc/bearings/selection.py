"""Which bearing, and how the pair is mounted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from calc.i18n import Label, _
from calc.sheet import (
    ZERO,
    CaseError,
    Datum,
    Number,
    OneOf,
    Origin,
    Quantity,
    Sheet,
    Stage,
    Step,
    Term,
    apply,
    one_of,
    per_book,
    tan,
)
from calc.sheet.tables import DRIVE_MANUAL, GOST_NUMBERS
from calc.sheet.units import MM, N

from .catalogue import OWN_TYPES, Bearing, catalogue, series_names
from .tables import CATALOGUE, TYPES

MOUNTINGS: Mapping[str, Label] = {
    "face-to-face": _("face to face"),
    "back-to-back": _("back to back"),
    "fixed-left": _("left fixed, right floating"),
    "fixed-right": _("right fixed, left floating"),
}
SIDE_NAMES: Mapping[str, Label] = {"left": _("the left one"), "right": _("the right one")}

STAGE = Stage(
    "bearing",
    _("Choice of the bearing"),
    _("Choose one bearing for both supports, and how to mount the pair. %(numbers)s")
    % {"numbers": GOST_NUMBERS},
)

MOUNTING = Term(
    "mounting",
    "",
    _("Mounting"),
    note=_("Only radial bearings may be fixed at one support and float at the other."),
)
THRUST_SUPPORT = Term(
    "thrust_support",
    "",
    _("The bearing that takes the axial force"),
    note=_("Face to face, the one that the force points at; back to back, the other."),
)
DESIGNATION = Term("bearing", "", _("Designation of the bearing"))
TYPE = Term("type", "", _("Type"), ask=False)
SERIES_TERM = Term("series", "", _("Series"), ask=False)
OUTSIDE = Term("D", "D", _("Outside diameter"), MM, exact=True)
WIDTH = Term("B", "B", _("Width of a bearing"), MM, exact=True)
ASSEMBLED = Term("T", _("T_{brg}"), _("Assembled width"), MM, exact=True)
DYNAMIC = Term("C", "C", _("Dynamic load rating"), N)
STATIC = Term("C0", "C_{0}", _("Static load rating"), N)
TAPER_E = Term("e_catalogue", "e", _("Axial load parameter"))
SHIFT = Term("shift", "δ", _("Offset of the reaction from the bearing's middle"), MM)
POINT = Term("a", "a", _("Reaction point from the wide face of the outer ring"), MM)


@dataclass(frozen=True)
class Selection:
    bearing: Bearing
    designation: Step
    mounting: Step
    D: Step
    width: Step  # assembled
    C: Step
    C0: Step | None
    shift: Step
    stock: Mapping[str, Bearing]

    def attribute(self, name: str) -> Quantity:
        return apply(partial(_attribute, self.stock, name), self.designation)

    def of_the_bearing(self, read: Callable[..., Any], *args: Quantity) -> Quantity:
        """`read(bearing, *args)`, for whichever bearing a student has named."""
        return apply(
            lambda name, *values: read(_named(self.stock, name), *values), self.designation, *args
        )


def _named(stock: Mapping[str, Bearing], name: str) -> Bearing:
    if name not in stock:
        raise ValueError(name)
    return stock[name]


def _attribute(stock: Mapping[str, Bearing], attribute: str, name: str) -> Any:
    if (value := getattr(_named(stock, name), attribute)) is None:
        raise ValueError(attribute)
    return value


def stock_of(own: Bearing | None) -> Mapping[str, Bearing]:
    return catalogue() if own is None else {own.designation: own}


def _choose_mounting(sheet: Sheet, default: str) -> Step:
    return sheet.strict().during(STAGE).option(MOUNTING, MOUNTINGS, default, key=True)


def decided_bore(sheet: Sheet, own: Bearing | None) -> float | None:
    """That of the bearing which the case or the student names."""
    if own is not None:
        return own.d
    named = sheet.scratch().during(STAGE).option(DESIGNATION, _designations(), key=True)
    return None if named.origin is Origin.RULE else catalogue()[named.value].d


@per_book
def _designations() -> Mapping[str, str]:
    return {name: name for name in catalogue()}


def candidates(sheet: Sheet, d: float, own: Bearing | None, mounting: str) -> list[Bearing]:
    """Those of this bore that agree with what is decided; `mounting` is the default one."""
    sheet = sheet.scratch().strict().during(STAGE)
    stock = stock_of(own)
    found = [bearing for bearing in stock.values() if bearing.d == d]
    if not found and own is not None:
        message = _("The bore of own_bearing is %(own)s mm, but the seat is %(d)s mm.")
        sheet.refuse("d", message % {"own": own.d, "d": d})
    if not found:
        bores = sorted({bearing.d for bearing in stock.values()})
        message = _(
            "There is no bearing with a bore of %(d)s mm. The bores are %(bores)s; or give "
            "own_bearing."
        )
        sheet.refuse("d", message % {"d": d, "bores": ", ".join(f"{bore:g}" for bore in bores)})
    if _choose_mounting(sheet, mounting).value.startswith("fixed"):
        found = [bearing for bearing in found if bearing.is_radial]
        if not found:
            sheet.refuse(MOUNTING.key, MOUNTING.note)
    if own is None:
        found = _as_decided(sheet, found, TYPE, "type", OWN_TYPES)
        found = _as_decided(sheet, found, SERIES_TERM, "series", series_names())
        found = _as_decided(sheet, found, DESIGNATION, "designation", _designations())
    return found


def _as_decided(
    sheet: Sheet, bearings: list[Bearing], term: Term, attribute: str, options: Mapping[str, Label]
) -> list[Bearing]:
    """Those whose attribute is what the case pins or the student chooses; else all."""
    present = list(dict.fromkeys(getattr(bearing, attribute) for bearing in bearings))
    try:
        step = sheet.choice(term, one_of(present), present[0], key=True, options=options)
    except CaseError:
        message = _("With this bore and mounting, and the other pins, there is only: %(options)s.")
        sheet.refuse(term.key, message % {"options": ", ".join(present)})
    if step.origin is Origin.RULE:
        return bearings
    return [bearing for bearing in bearings if getattr(bearing, attribute) == step.value]


def starting_at(bearings: Sequence[Bearing], first_type: str) -> list[Bearing]:
    """The order of the types wraps round."""
    types = list(TYPES)
    order = types[types.index(first_type) :] + types[: types.index(first_type)]
    return sorted(
        bearings, key=lambda bearing: order.index(bearing.type) if bearing.type in order else 0
    )


def select_bearing(
    sheet: Sheet,
    bearing: Bearing,
    among: Sequence[Bearing],
    d: Quantity,
    mounting: str,
    *,
    is_rated: bool = True,
) -> Selection:
    """Record `bearing` as the default, which the search has already made agree with any choice.

    Unless it `is_rated` for its life, its load ratings are no key results.
    """
    sheet = sheet.strict().during(STAGE).citing(DRIVE_MANUAL)
    stock = stock_of(bearing if bearing.is_own else None)
    mounted = _choose_mounting(sheet, mounting)
    if bearing.is_own:
        designation = sheet.given(DESIGNATION, Number(bearing.designation))
        sheet.record(TYPE.key, Number(bearing.type))
    else:
        designation = _choose_from_catalogue(sheet, bearing, among, d)

    def read(term: Term, attribute: str, key: bool = False) -> Step:
        if bearing.is_own:
            return sheet.given(term, Datum(getattr(bearing, attribute), term.symbol))
        cell = apply(partial(_attribute, stock, attribute), designation)
        return sheet.formula(term, cell, key=key, table=CATALOGUE)

    D, width = read(OUTSIDE, "D"), read(WIDTH, "B", key=not bearing.is_tapered)
    if bearing.is_tapered:
        width = read(ASSEMBLED, "T", key=True)
    C = read(DYNAMIC, "C", key=is_rated)
    C0 = (
        None if bearing.C0 is None else read(STATIC, "C0", key=is_rated and bearing.reads_the_table)
    )
    if bearing.is_tapered:
        offset = (d + D) * read(TAPER_E, "e") / 6
    else:
        offset = (d + D) * tan(bearing.alpha) / 4 if bearing.alpha else ZERO
    shift = sheet.formula(SHIFT, offset, key=True)
    sheet.formula(POINT, width / 2 + shift)
    return Selection(bearing, designation, mounted, D, width, C, C0, shift, stock)


def _choose_from_catalogue(
    sheet: Sheet, default: Bearing, among: Sequence[Bearing], d: Quantity
) -> Step:
    stock = catalogue()

    def of_the_bore(d: float) -> OneOf:
        """`among` was sifted at the sheet's own bore, and says nothing of another."""
        found = (bearing for bearing in stock.values() if bearing.d == d)
        return OneOf([b.designation for b in found if d != default.d or b in among])

    designation = sheet.choice(
        DESIGNATION,
        apply(of_the_bore, d),
        default.designation,
        key=True,
        table=CATALOGUE,
        options=_designations(),
    )
    for term, options in ((TYPE, TYPES), (SERIES_TERM, series_names())):
        cell = apply(partial(_attribute, stock, term.key), designation)
        sheet.choice(term, one_of([cell.value]), cell, options=options)
    return designation


def thrust_side(mounting: str, Fa: float) -> str:
    if mounting.startswith("fixed-"):
        return mounting.removeprefix("fixed-")
    return "right" if (Fa >= 0) == (mounting == "face-to-face") else "left"


def find_thrust_support(sheet: Sheet, mounting: Step, Fa: Quantity) -> Step:
    return sheet.formula(
        THRUST_SUPPORT, apply(thrust_side, mounting, Fa), key=bool(Fa.value), options=SIDE_NAMES
    )
