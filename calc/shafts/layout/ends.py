"""The projecting end of a shaft, and the seats of what must pass over it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from calc.i18n import _
from calc.sheet import (
    Quantity,
    Sheet,
    Slip,
    Step,
    Table,
    Term,
    apply,
    both,
    largest,
    one_of,
    such_that,
)
from calc.sheet.limits import Kept, at_least, within_reason
from calc.sheet.tables import PRACTICE, SHAFT_MANUAL, next_up
from calc.sheet.units import MM

from ..keys.section import NO_KEY, NO_WOODRUFF_ON_A_CONE, KeySection
from ..keys.tables import CONICAL_ENDS, KEY_TYPES
from . import tables
from .schemes import Scheme
from .standard import ROUNDED_DOWN, TOO_LARGE, below, choose_bore
from .tables import BORE_SERIES, RA40, end_diameters

# The lock nut of an overhung pinion's bearings must pass over the seal seat.
NUT_CLEARANCE = 5
_PAST_THE_NUT = _("It must be 5 mm more than the seal seat needs, for the lock nut to pass.")
END_TYPES = {"cylindrical": _("cylindrical"), "conical": _("conical, taper 1:10")}
END_LENGTHS = {"short": _("short"), "long": _("long")}

END_TYPE = Term("end_type", "", _("Type of the shaft end"))
KEY_TYPE = Term("key_type", "", _("Key of the shaft end"))
D_END = Term(
    "d_end",
    _("d_{end}"),
    _("Diameter of the shaft end"),
    MM,
    exact=True,
    note=_("A standard end, not below the required diameter."),
    remedy=TOO_LARGE,
)
END_LENGTH = Term("end_length", "", _("Series of the shaft end"))
L_END = Term("l_end", _("l_{end}"), _("Length of the shaft end"), MM, exact=True)
D_MID = Term("d_mid", _("d_{mid}"), _("Mean diameter of the cone"), MM, exact=True)
R_END = Term("r_end", _("r_{end}"), _("Fillet of the shaft end"), MM, exact=True)
C_END = Term("c_end", _("c_{end}"), _("Chamfer of the shaft end"), MM, exact=True)
HEIGHT = Term("t", "t", _("Height of the shoulder"), MM, exact=True)
D_SEAL_MIN = Term("d_seal_min", _("d_{seal min}"), _("Least diameter of the seal seat"), MM)
T2_END = Term("t2_end", "t_{2}", _("Depth of the keyway in the hub"), MM, exact=True)
D_KEY_MIN = Term("d_key_min", _("d_{key min}"), _("Least bore that passes over the key"), MM)
D_SEAL = Term("d_seal", _("d_{seal}"), _("Diameter of the seal seat"), MM, exact=True)

MATE_DIAMETER = Term(
    "mate_diameter",
    "",
    _("The end suits the mating shaft"),
    remedy=_("No stock coupling takes both bores: change the end, or rebore the coupling."),
)
END_SHOULDER = Term(
    "end_shoulder",
    "",
    _("The hub has a shoulder to bear on"),
    remedy=_("Take the next bearing bore."),
)
KEY_MOUNTING = Term(
    "key_mounting",
    "",
    _("The bearing passes over the key"),
    remedy=_("Take the next bearing bore, a conical end or a Woodruff key."),
)

NO_SHAFT_END = Slip(
    "no-shaft-end", _("This is a normal size, but not that of a standard shaft end.")
)
ADDED_ONCE = Slip("added-once", _("A radial size adds to a diameter twice."))
OTHER_END_COLUMN = Slip("other-end-column", _("This is the column for the other type of end."))
SHAFT_DEPTH = Slip(
    "shaft-depth", _("The depth of the keyway in the shaft is used for that in the hub.")
)
LARGE_DIAMETER = Slip("large-diameter", _("On a cone the key sits at the mean diameter."))


@dataclass(frozen=True)
class End:
    conical: bool
    key_type: str
    d: Step
    length: Step
    d_mid: Step | None
    fillet: Step
    d_seal: Step


def choose_end(
    sheet: Sheet,
    scheme: Scheme,
    shoulders: Table,
    d_req: Step,
    d_mate: Quantity | None,
    defaults: Mapping[str, Any],
) -> tuple[End, Step]:
    """Returns it with the bore of the bearings."""
    conical = sheet.option(END_TYPE, END_TYPES, key=True).value == "conical"
    key_type = sheet.option(KEY_TYPE, KEY_TYPES).value
    d = _end_diameter(sheet, conical, d_req, d_mate, defaults)
    key = KeySection.of(d, conical=conical, woodruff=key_type == "woodruff")
    if key_type == "woodruff" and (conical or not key.exists):
        sheet.refuse(KEY_TYPE.key, NO_WOODRUFF_ON_A_CONE if conical else NO_KEY[key.table])

    ends, d_mid = tables.CYLINDRICAL_ENDS, None
    if conical:
        length = sheet.formula(L_END, key.cell("l_cone_mm"), key=True, table=CONICAL_ENDS)
        d_mid = sheet.formula(D_MID, key.cell("d_mid_mm"), table=CONICAL_ENDS)
    else:
        series = sheet.option(END_LENGTH, END_LENGTHS, defaults.get(END_LENGTH.key), key=True)
        cell = apply(lambda series, d: ends.row(d_mm=d)[f"l_{series}_mm"], series, d)
        length = sheet.lookup(L_END, cell, key=True, table=ends)
    fillet = sheet.lookup(R_END, ends.cell_at("r_mm", "d_mm", d), table=ends)
    sheet.lookup(C_END, ends.cell_at("c_mm", "d_mm", d), table=ends)

    t = _shoulder_height(
        sheet.citing(tables.source_of_shoulders(shoulders)), shoulders, d, conical=conical
    )
    least = [sheet.formula(D_SEAL_MIN, d + 2 * t, key=True, slips=lambda: {ADDED_ONCE: d + t})]
    if key_type == "parallel":
        least.append(_over_the_key(sheet, key, d if d_mid is None else d_mid))

    clearance = NUT_CLEARANCE if scheme.form == "overhung" else 0
    rule = apply(partial(next_up, BORE_SERIES), largest(*least) + clearance)

    def limits() -> Kept:
        kept = within_reason(d, times=2)
        if clearance:
            return at_least(largest(*least) + clearance, _PAST_THE_NUT) | kept
        for size in least:
            kept = at_least(size) | kept
        return kept

    d_bearing = choose_bore(sheet, rule, defaults, limits)
    # The lock nut of an overhung pinion is general practice.
    d_seal = sheet.citing(PRACTICE if scheme.form == "overhung" else SHAFT_MANUAL).formula(
        D_SEAL, d_bearing - clearance if clearance else d_bearing, key=bool(clearance)
    )
    for term, limit in zip((END_SHOULDER, KEY_MOUNTING), least, strict=False):
        sheet.check(term, d_seal >= limit)
    return End(conical, key_type, d, length, d_mid, fillet, d_seal), d_bearing


def _end_diameter(
    sheet: Sheet, conical: bool, d_req: Step, d_mate: Quantity | None, defaults: Mapping[str, Any]
) -> Step:
    allowed = end_diameters(conical=conical)
    least = d_req if d_mate is None else largest(d_req, 0.75 * d_mate)
    rule = apply(partial(next_up, end_diameters(conical=conical, preferred=True)), least)
    d = sheet.choice(
        D_END,
        one_of(allowed),
        defaults.get(D_END.key, rule),
        key=True,
        table=CONICAL_ENDS if conical else tables.CYLINDRICAL_ENDS,
        slips=lambda: {
            NO_SHAFT_END: such_that(lambda size: size in RA40 and size not in allowed),
            ROUNDED_DOWN: below(d_req),
        },
        limits=lambda: at_least(d_req) | _not_too_thick(d_req, d_mate),
    )
    if d_mate is not None:
        sheet.check(MATE_DIAMETER, both(d >= 0.75 * d_mate, d <= 1.1 * d_mate))
    return d


def _not_too_thick(d_req: Step, d_mate: Quantity | None) -> Kept:
    if d_mate is None:
        return within_reason(d_req, times=2)
    words = _("It must not exceed twice the required diameter, unless the mating shaft needs it.")
    return within_reason(largest(2 * d_req, 1.2 * d_mate), words)


def _shoulder_height(sheet: Sheet, table: Table, d: Step, *, conical: bool) -> Step:
    def cell(conical: bool) -> Quantity:
        return table.cell_up_to("t_conical_mm" if conical else "t_cylindrical_mm", "d_to_mm", d)

    return sheet.lookup(
        HEIGHT,
        cell(conical),
        key=True,
        table=table,
        slips=lambda: {OTHER_END_COLUMN: cell(not conical)},
    )


def _over_the_key(sheet: Sheet, key: KeySection, seat: Step) -> Step:
    t2 = sheet.lookup(
        T2_END, key.cell("t2_mm"), key=True, table=key.table, slips=partial(key.slips, "t2_mm")
    )
    return sheet.formula(
        D_KEY_MIN,
        seat + 2 * t2 + 0.5,
        key=True,
        slips=lambda: {
            SHAFT_DEPTH: seat + 2 * key.cell("t1_mm") + 0.5,
            ADDED_ONCE: seat + t2 + 0.5,
            LARGE_DIAMETER: key.d + 2 * t2 + 0.5,
        },
    )
