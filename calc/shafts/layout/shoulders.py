"""Shoulders, the collar, and the fillets or grooves beside them."""

from dataclasses import dataclass, replace

from calc.i18n import Label, _
from calc.sheet import (
    POSITIVE,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Table,
    Term,
    apply,
    between,
    largest,
)
from calc.sheet.limits import at_least, at_most, under, within_reason
from calc.sheet.sources import table_of
from calc.sheet.tables import PRACTICE, SHAFT_MANUAL, next_down
from calc.sheet.units import MM

from . import tables
from .diameters import Diameters
from .standard import ROUNDED_DOWN, a_normal_size, below
from .tables import RA40, up

FILLET_RADII = (0.4, 0.6, 1, 1.6, 2, 2.5, 3)

STAGE = Stage("shoulders", _("Shoulders"), _("Give each bearing and each wheel a face to bear on."))

_BEYOND_SIZES = _("This is beyond the series of normal sizes.")
R_BEARING = Term("r_bearing", "r", _("Corner coordinate of the bearing"), MM, exact=True)
T_MIN = Term("t_min", "t_{min}", _("Least height of the bearing's shoulder"), MM, exact=True)
D_SHOULDER_MIN = Term("d_shoulder_min", _("d_{sh min}"), _("Least diameter of the shoulder"), MM)
D_SHOULDER = Term(
    "d_shoulder",
    _("d_{sh}"),
    _("Diameter of the shoulder or spacer ring"),
    MM,
    exact=True,
    note=_("A normal size that gives both the least diameter and the least height."),
    remedy=_BEYOND_SIZES,
)
F = Term("f", "f", _("Chamfer of the hub"), MM, exact=True)
D_COLLAR_MIN = Term("d_collar_min", _("d_{col min}"), _("Least diameter of the collar"), MM)
D_COLLAR = Term(
    "d_collar",
    _("d_{col}"),
    _("Diameter of the collar"),
    MM,
    exact=True,
    note=_("A normal size, not below the least. If a bearing bears on it, not below the shoulder."),
    remedy=_BEYOND_SIZES,
)
T_SHOULDER = Term("t_shoulder", _("t_{sh}"), _("Height of the bearing's shoulder"), MM)
C_LEAD = Term("c_lead", "c", _("Lead-in chamfer"), MM, exact=True)
TRANSITION = Term("transition", "", _("Transition at the seats"))
R_SEAT_MAX = Term("r_seat_max", _("r_{brg max}"), _("Largest fillet at a bearing"), MM, exact=True)
R_SEAT = Term("r_seat", _("r_{brg}"), _("Fillet at the bearings"), MM, exact=True)
R_WHEEL = Term(
    "r_wheel",
    _("r_{wh}"),
    _("Fillet at the wheel"),
    MM,
    exact=True,
    note=_("By the table, but less than the chamfer of the hub."),
    remedy=_("The chamfer of the hub is too small for any fillet: enlarge it, or take a groove."),
)
GROOVE = {
    "b_mm": Term("groove_b", _("b_{gr}"), _("Width of the groove"), MM, exact=True),
    "h_mm": Term("groove_h", _("h_{gr}"), _("Depth of the groove"), MM, exact=True),
    "r_mm": Term("groove_r", _("r_{gr}"), _("Radius of the groove"), MM, exact=True),
}

WHEEL_COLLAR = Term(
    "wheel_collar",
    "",
    _("The wheel has a collar to bear on"),
    remedy=_("Enlarge the collar: the hub's chamfer takes up its face."),
)
BEARING_SHOULDER = Term(
    "bearing_shoulder",
    "",
    _("The bearing has a shoulder to bear on"),
    remedy=_("Take the next size: the ring would rest on its corner."),
)
STANDARD_SIZES = Term(
    "standard_sizes",
    "",
    _("The diameters are normal sizes"),
    remedy=_("Take sizes of the series Ra40."),
    is_a_formality=True,
)
CUTTER_EXIT = Term(
    "cutter_exit",
    "",
    _("The gear cutter has room to run out"),
    remedy=_("The cutter runs into the neighbouring step: draw its run-out, or neck the shaft."),
)
FILLET_BEARING = Term(
    "fillet_bearing",
    "",
    _("The bearing clears the fillet"),
    remedy=_("Take a smaller radius or a groove."),
)
FILLET_WHEEL = Term(
    "fillet_wheel",
    "",
    _("The hub clears the fillet"),
    remedy=_("Take a smaller radius or a groove."),
)

TWO_FOR_THREE = Slip("two-for-three", _("The factor here is 3, not 2."))
OTHER_CHAMFER = Slip(
    "other-chamfer", _("The bearing's corner and the hub's chamfer are exchanged.")
)
NOT_HALVED = Slip("height-not-halved", _("A height is half the difference of two diameters."))


@dataclass(frozen=True)
class Shoulders:
    d_shoulder: Step
    d_collar: Step | None
    face: Step  # whichever of the two a bearing bears on
    r_seat: Step | None = None
    r_wheel: Step | None = None
    groove: tuple[Step, ...] = ()  # width, depth, radius


def choose_shoulders(
    sheet: Sheet,
    sizes: Diameters,
    df1: Quantity | None,
    corner: tuple[Quantity, Table | None] | None = None,
) -> Shoulders:
    """`corner` is the chosen bearing's own corner coordinate, with the table that has it."""
    sheet = sheet.strict().during(STAGE).citing(SHAFT_MANUAL)
    d_bearing, d_wheel, table = sizes.d_bearing, sizes.d_wheel, sizes.shoulders
    cell, source = corner or (table.cell_up_to("r_mm", "d_to_mm", d_bearing), table)
    by_the_table = sheet.citing(tables.source_of_shoulders(table))
    r = (by_the_table if corner is None else sheet.citing("")).lookup(
        R_BEARING, cell, key=True, table=source, stated=source is None, limits=between(0.1, 5)
    )
    by_corner = tables.BEARING_SHOULDERS
    t_min = sheet.citing(table_of(SHAFT_MANUAL, "2.5")).lookup(
        T_MIN, by_corner.cell_up_to("t_min_mm", "r_bearing_mm", r), key=True, table=by_corner
    )

    def choose(term: Term, least: Step, also: Quantity | None = None, why: Label = "") -> Step:
        """`also` is a second least size, and `why` the rule that it stands for."""
        needed = least if also is None else largest(least, also)
        return sheet.choice(
            term,
            POSITIVE,
            apply(up, needed),
            key=True,
            table=tables.SIZES,
            slips=lambda: {ROUNDED_DOWN: below(needed)},
            limits=lambda: (
                at_least(least)
                | ({} if also is None else at_least(also, why))
                | within_reason(least, times=1.5)
                | a_normal_size()
            ),
        )

    def hub_chamfer() -> Quantity:
        return table.cell_up_to("f_mm", "d_to_mm", d_bearing if d_wheel is None else d_wheel)

    least = sheet.formula(
        D_SHOULDER_MIN,
        d_bearing + 3 * r,
        key=True,
        slips=lambda: {
            TWO_FOR_THREE: d_bearing + 2 * r,
            OTHER_CHAMFER: d_bearing + 3 * hub_chamfer(),
        },
    )
    high_enough = _("It must stand at least t_{min} above the bearing seat on each side.")
    face = d_shoulder = choose(D_SHOULDER, least, d_bearing + 2 * t_min, high_enough)
    d_collar = f = None
    if d_wheel is not None:
        chamfer = f = by_the_table.lookup(F, hub_chamfer(), key=True, table=table)
        least = sheet.formula(
            D_COLLAR_MIN,
            d_wheel + 3 * chamfer,
            key=True,
            slips=lambda: {TWO_FOR_THREE: d_wheel + 2 * chamfer, OTHER_CHAMFER: d_wheel + 3 * r},
        )
        bears_a_bearing = sizes.scheme.form == "wheel"
        d_collar = choose(D_COLLAR, least, d_shoulder if bears_a_bearing else None)
        face = d_collar if bears_a_bearing else d_shoulder
        sheet.check(WHEEL_COLLAR, d_collar >= least)
    height = sheet.formula(
        T_SHOULDER, (face - d_bearing) / 2, key=True, slips=lambda: {NOT_HALVED: face - d_bearing}
    )
    sheet.check(BEARING_SHOULDER, height >= t_min, key=True)
    steps = [d for d in (d_shoulder, d_collar) if d is not None]
    chosen = steps if d_wheel is None else [d_wheel, *steps]
    sheet.check(
        STANDARD_SIZES, apply(lambda *diameters: all(d in RA40 for d in diameters), *chosen)
    )
    if df1 is not None and sizes.scheme.form != "overhung":
        sheet.citing(PRACTICE).check(CUTTER_EXIT, df1 >= largest(*steps))
    return _transitions(sheet, sizes, Shoulders(d_shoulder, d_collar, face), r, f)


def _transitions(
    sheet: Sheet, sizes: Diameters, shoulders: Shoulders, r: Step, f: Step | None
) -> Shoulders:
    d_bearing, d_wheel = sizes.d_bearing, sizes.d_wheel
    pressed = d_bearing if d_wheel is None else d_wheel
    sheet.citing(table_of(SHAFT_MANUAL, "2.9")).lookup(
        C_LEAD, tables.CHAMFERS.cell_up_to("c_mm", "d_to_mm", pressed), table=tables.CHAMFERS
    )
    kinds = {"fillet": _("fillet"), "groove": _("grinding groove")}
    if sheet.option(TRANSITION, kinds, key=True).value == "groove":
        table = tables.GROOVES
        groove = [
            sheet.lookup(term, table.cell_up_to(column, "d_to_mm", d_bearing), table=table)
            for column, term in GROOVE.items()
        ]
        return replace(shoulders, groove=tuple(groove))

    by_corner = tables.BEARING_SHOULDERS
    limit = sheet.formula(
        R_SEAT_MAX, by_corner.cell_up_to("r_seat_max_mm", "r_bearing_mm", r), table=by_corner
    )
    r_seat = sheet.choice(R_SEAT, POSITIVE, limit, limits=lambda: at_most(limit))
    sheet.check(FILLET_BEARING, r_seat <= limit)
    if f is None:
        return replace(shoulders, r_seat=r_seat)
    r_wheel = sheet.citing(table_of(SHAFT_MANUAL, "2.7")).choice(
        R_WHEEL,
        POSITIVE,
        apply(_wheel_fillet, pressed, f),
        key=True,
        table=tables.FILLETS,
        limits=lambda: under(f),
    )
    sheet.check(FILLET_WHEEL, r_wheel < f)
    return replace(shoulders, r_seat=r_seat, r_wheel=r_wheel)


def _wheel_fillet(d: float, chamfer: float) -> float:
    tabled: float = tables.FILLETS.up_to("d_to_mm", d)["r_mm"]
    return min(tabled, float(next_down(FILLET_RADII, chamfer, strictly=True)))
