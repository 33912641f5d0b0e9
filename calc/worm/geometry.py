"""The sizes of the worm and the wheel."""

import math
from dataclasses import replace

from calc.gears.mesh import DIAMETER, ROOT, TIP
from calc.gears.open_pair import OWN_DISTANCE
from calc.i18n import _
from calc.sheet import (
    POSITIVE,
    Quantity,
    Route,
    Sheet,
    Slip,
    Slips,
    Stage,
    Step,
    Term,
    apply,
    between,
    ceil,
    select,
)
from calc.sheet.limits import at_least, at_most, within_reason
from calc.sheet.rounding import whole_below
from calc.sheet.units import DEGREE, MM

from .materials import GROUND
from .search import Found, with_note, written_beside
from .shifting import GAMMA_W, SHIFT, SHIFT_LEFT_OUT, SOURCE
from .sizing import GAMMA, M, Q
from .teeth import Z1, Z2

STAGE = Stage(
    "geometry",
    _("Sizes of the worm and the wheel"),
    _("There is no profile shift, so the centre distance need not be a standard one."),
)

WIDEST_RIM = _("At most 0.75 of the worm's tip diameter, or 0.67 of it for four starts.")

AW = OWN_DISTANCE
# Exact, for a wrong dedendum moves a diameter by less than the tolerance.
D1 = Term("d1", "d_{1}", _("Pitch diameter of the worm"), MM, exact=True)
DA1 = Term("da1", "d_{a1}", _("Tip diameter of the worm"), MM, exact=True)
DF1 = Term("df1", "d_{f1}", _("Root diameter of the worm"), MM, exact=True)
DW1 = Term("dw1", "d_{w1}", _("Working diameter of the worm"), MM, exact=True)
D2, DA2, DF2 = (replace(terms[1], exact=True) for terms in (DIAMETER, TIP, ROOT))
DAM2 = Term("daM2", "d_{aM2}", _("Outside diameter of the wheel"), MM)
B1_CALC = Term(
    "b1_calc",
    "b′_{1}",
    _("Calculated threaded length"),
    MM,
    note=_("m·(11 + 0.06·z₂) for one or two starts; m·(12.5 + 0.09·z₂) for four."),
)
B1_MIN = Term(
    "b1_min",
    "b_{1 min}",
    _("Least threaded length"),
    MM,
    note=_("The calculated one, plus three modules if the worm is ground."),
)
B1 = Term(
    "b1",
    "b_{1}",
    _("Threaded length of the worm"),
    MM,
    exact=True,
    note=_(
        "At least m·(11 + 0.06·z₂), or m·(12.5 + 0.09·z₂) for four starts. Add 3·m for a ground "
        "worm."
    ),
)
WORM_LENGTH = Term(
    "worm_length", "", _("The thread is long enough"), remedy=_("Lengthen the thread.")
)
B2_MAX = Term("b2_max", "b_{2 max}", _("Greatest width of the rim"), MM, note=WIDEST_RIM)
B2 = Term("b2", "b_{2}", _("Width of the wheel's rim"), MM, exact=True, note=WIDEST_RIM)
WRAP_ANGLE = Term(
    "wrap_angle",
    "2δ",
    _("Angle by which the rim wraps the worm"),
    DEGREE,
    rule="2·arcsin(b_{2}/(d_{a1} − m/2))",
)

FROM_PITCH_DIAMETER = Route("from-pitch-diameter")
STARTS_FOR_TWO = Slip(
    "starts-for-two", _("The addendum is one module on each side, whatever the number of starts.")
)
GEAR_DEDENDUM = Slip(
    "gear-dedendum", _("That is a gear's dedendum. A worm pair has a smaller clearance.")
)


def working_circle(found: Found) -> tuple[Step, Step]:
    """The diameter and the lead angle at which the worm meets the wheel's pitch circle."""
    return (found[DW1], found[GAMMA_W]) if SHIFT in found else (found[D1], found[GAMMA])


def find_sizes(sheet: Sheet, found: Found) -> Found:
    sheet = sheet.during(STAGE)
    b2 = _choose_lengths(sheet, found, _find_diameters(sheet, found))
    return {**found, **written_beside(b2, sheet)}


def _find_diameters(sheet: Sheet, found: Found) -> Step:
    """Returns that of the worm's tips."""
    m, q, z1, z2 = found[M], found[Q], found[Z1], found[Z2]

    def diameter(
        term: Term, pitch: Step, modules: Quantity, more: Quantity, slips: Slips | None
    ) -> Step:
        routes = {FROM_PITCH_DIAMETER: lambda: pitch + more}
        return sheet.formula(term, m * modules, key=bool(slips), slips=slips, routes=routes)

    if (x := found.get(SHIFT)) is None:
        sheet.formula(AW, m * (q + z2) / 2, key=True)
    d1 = sheet.formula(D1, m * q, key=True)
    da1 = diameter(DA1, d1, q + 2, 2 * m, lambda: {STARTS_FOR_TWO: m * (q + z1)})
    diameter(DF1, d1, q - 2.4, -2.4 * m, lambda: {GEAR_DEDENDUM: m * (q - 2.5)})
    if x is None:
        sheet.offer(x=0.0, dw1=d1, gamma_w=found[GAMMA])
        d2 = sheet.formula(D2, m * z2, key=True)
        da2 = diameter(DA2, d2, z2 + 2, 2 * m, None)
        diameter(DF2, d2, z2 - 2.4, -2.4 * m, lambda: {GEAR_DEDENDUM: m * (z2 - 2.5)})
    else:
        da2 = _find_shifted_diameters(sheet, found, d1, x)
    sheet.formula(DAM2, da2 + 6 * m / (z1 + 2))
    return da1


def _find_shifted_diameters(sheet: Sheet, found: Found, d1: Step, x: Step) -> Step:
    """Returns that of the wheel's tips."""
    m, q, z2, own = found[M], found[Q], found[Z2], sheet.citing(SOURCE)
    own.formula(DW1, m * (q + 2 * x), key=True, slips=lambda: {SHIFT_LEFT_OUT: d1})
    d2 = sheet.formula(D2, m * z2, key=True)
    da2 = own.formula(
        DA2, d2 + 2 * m * (1 + x), key=True, slips=lambda: {SHIFT_LEFT_OUT: d2 + 2 * m}
    )
    own.formula(
        DF2,
        d2 - 2 * m * (1.2 - x),
        key=True,
        slips=lambda: {SHIFT_LEFT_OUT: d2 - 2.4 * m, GEAR_DEDENDUM: d2 - 2 * m * (1.25 - x)},
    )
    return da2


def _drop_our_note(size: Step, *bounds: Step) -> None:
    """It states our rule for these bounds, which a book may have replaced."""
    if any(bound.is_replaced for bound in bounds):
        with_note(size, "")


def _choose_lengths(sheet: Sheet, found: Found, da1: Step) -> Step:
    """Of the thread and of the rim. Returns the rim's."""
    m, z2, few_starts = found[M], found[Z2], found[Z1] <= 2
    length = sheet.formula(
        B1_CALC, select(few_starts, {True: m * (11 + 0.06 * z2), False: m * (12.5 + 0.09 * z2)})
    )
    least = sheet.formula(B1_MIN, select(found[GROUND], {True: length + 3 * m, False: length}))
    b1 = sheet.choice(
        B1,
        POSITIVE,
        ceil(least),
        key=True,
        limits=lambda: at_least(least) | within_reason(least, times=2),
    )
    _drop_our_note(b1, length, least)
    sheet.check(WORM_LENGTH, b1 >= least)
    widest = sheet.formula(B2_MAX, select(few_starts, {True: 0.75 * da1, False: 0.67 * da1}))
    b2 = sheet.choice(
        B2,
        between(0, widest, open_below=True),
        apply(whole_below, widest),
        key=True,
        limits=lambda: at_most(widest) | at_least(widest, times=0.5),
    )
    _drop_our_note(b2, widest)
    sheet.formula(
        WRAP_ANGLE, apply(lambda sine: 2 * math.degrees(math.asin(sine)), b2 / (da1 - 0.5 * m))
    )
    return b2
