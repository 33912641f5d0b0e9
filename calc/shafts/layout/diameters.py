"""The diameters that follow from the torque: the end, the bearing seats and the wheel's seat."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from calc.i18n import _
from calc.sheet import (
    PI,
    POSITIVE,
    Number,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Table,
    Term,
    apply,
    between,
    both,
    cbrt,
    largest,
    one_of,
    sqrt,
    such_that,
)
from calc.sheet.tables import next_down, next_up
from calc.sheet.units import MM, MPA

from ..keys.calculation import TORQUE_IN_NM
from ..keys.section import NO_KEY, NO_WOODRUFF_ON_A_CONE, KeySection
from ..keys.tables import CONICAL_ENDS, KEY_TYPES
from ..static import BENDING_MODULUS, OTHER_MODULI, TAU
from . import tables
from .schemes import Scheme
from .tables import BORE_SERIES, RA40, end_diameters, up

TAU_ALLOW_BY_SHAFT = {"input": 15.0, "intermediate": 20.0, "output": 25.0}
# The lock nut of an overhung pinion's bearings must pass over the seal seat.
NUT_CLEARANCE = 5
THINNEST_WHEEL_SEAT = 22

STAGE = Stage(
    "diameters",
    _("Diameters"),
    _(
        "Size the shaft by torsion alone, then choose standard diameters. The sizes are yours "
        "to choose."
    ),
)

_TOO_LARGE = _("No standard size is large enough: lower the torque, or raise the allowable stress.")
SHOULDER_TABLE = Term("shoulder_table", "", _("Table of shoulders"), ask=False)
TAU_ALLOW = Term(
    "tau_allow",
    "[τ]",
    _("Allowable torsional stress"),
    MPA,
    note=_(
        "Lowered to allow for bending: about 15 MPa for an input shaft and 25 for an output shaft."
    ),
)
D_MIN = Term("d_min", "d_{min}", _("Calculated diameter"), MM)
K_KEYWAY = Term("k_keyway", "k", _("Allowance for a keyway"), may_be_zero=True)
D_REQ = Term("d_req", _("d_{req}"), _("Required diameter"), MM)
END_TYPE = Term("end_type", "", _("Type of the shaft end"))
KEY_TYPE = Term("key_type", "", _("Key of the shaft end"))
D_END = Term(
    "d_end",
    _("d_{end}"),
    _("Diameter of the shaft end"),
    MM,
    exact=True,
    note=_("A standard end, not below the required diameter."),
    remedy=_TOO_LARGE,
)
END_LENGTH = Term("end_length", "", _("Series of the shaft end"))
L_END = Term("l_end", _("l_{end}"), _("Length of the shaft end"), MM, exact=True)
D_MID = Term("d_mid", _("d_{mid}"), _("Mean diameter of the cone"), MM, exact=True)
R_END = Term("r_end", _("r_{end}"), _("Fillet of the shaft end"), MM, exact=True)
C_END = Term("c_end", _("c_{end}"), _("Chamfer of the shaft end"), MM, exact=True)
T = Term("t", "t", _("Height of the shoulder"), MM, exact=True)
D_SEAL_MIN = Term("d_seal_min", _("d_{seal min}"), _("Least diameter of the seal seat"), MM)
T2_END = Term("t2_end", "t_{2}", _("Depth of the keyway in the hub"), MM, exact=True)
D_KEY_MIN = Term("d_key_min", _("d_{key min}"), _("Least bore that passes over the key"), MM)
D_BEARING = Term(
    "d_bearing",
    _("d_{brg}"),
    _("Diameter of the bearing seats"),
    MM,
    exact=True,
    note=_("A standard bore that clears what it must pass over, and is below the wheel's seat."),
    remedy=_("No standard bearing bore suits the other diameters: change them."),
)
D_SEAL = Term("d_seal", _("d_{seal}"), _("Diameter of the seal seat"), MM, exact=True)
D_WHEEL = Term(
    "d_wheel",
    _("d_{wh}"),
    _("Diameter of the wheel's seat"),
    MM,
    exact=True,
    note=_("A normal size above the bearing seat, and not below the required diameter."),
    remedy=_TOO_LARGE,
)

TORSION = Term("torsion", "", _("Torsion condition"), remedy=_("Round the diameter up, not down."))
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
ASSEMBLY_ORDER = Term(
    "assembly_order",
    "",
    _("The wheel passes over the bearing seat"),
    remedy=_(
        "Make the wheel's seat larger than the bearing's, or pressing the wheel on will spoil it."
    ),
)

SQUARE_ROOT = Slip("square-root", _("A square root is taken in place of the cube root."))
ALLOWANCE_ON_TORQUE = Slip(
    "allowance-on-torque", _("The allowance is on the diameter, not on the torque.")
)
ROUNDED_DOWN = Slip(
    "rounded-down", _("This is below the least size: round up, not to the nearest.")
)
NO_SHAFT_END = Slip(
    "no-shaft-end", _("This is a normal size, but not that of a standard shaft end.")
)
NO_BORE = Slip("no-bore", _("This is a normal size, but no bearing has such a bore."))
ADDED_ONCE = Slip("added-once", _("A radial size adds to a diameter twice."))
OTHER_END_COLUMN = Slip("other-end-column", _("This is the column for the other type of end."))
SHAFT_DEPTH = Slip(
    "shaft-depth", _("The depth of the keyway in the shaft is used for that in the hub.")
)
LARGE_DIAMETER = Slip("large-diameter", _("On a cone the key sits at the mean diameter."))
SAME_AS_BEARING = Slip("same-as-bearing", _("The wheel's seat must be larger than the bearing's."))


@dataclass(frozen=True)
class End:
    conical: bool
    key_type: str
    d: Step
    length: Step
    d_mid: Step | None
    fillet: Step
    d_seal: Step


@dataclass(frozen=True)
class Diameters:
    scheme: Scheme
    shoulders: Table
    end: End | None
    d_bearing: Step
    d_wheel: Step | None


def below(least: Quantity) -> Quantity:
    return such_that(lambda size, limit: 0.8 * limit < size < limit * (1 - 1e-9), least)


def choose_diameters(
    sheet: Sheet,
    scheme: Scheme,
    torque: Quantity,
    d_mate: Quantity | None,
    defaults: Mapping[str, Any],
) -> Diameters:
    """`defaults`, by key, stand in for the rules: they come from a search for a sound design."""
    sheet = sheet.strict().during(STAGE)
    sheet.record("form", Number(scheme.form))
    shoulders = tables.SHOULDERS.where(
        table=sheet.option(SHOULDER_TABLE, tables.SHOULDER_SOURCES).value
    )
    d_req = _required_diameter(sheet, scheme, torque)

    def choose(term: Term, domain: Quantity, rule: Quantity, **more: Any) -> Step:
        return sheet.choice(term, domain, defaults.get(term.key, rule), key=True, **more)

    def choose_bore(rule: Quantity) -> Step:
        normal = such_that(lambda d: d in RA40 and d not in BORE_SERIES)
        return choose(
            D_BEARING,
            one_of(BORE_SERIES),
            rule,
            table=tables.BORES,
            slips=lambda: {NO_BORE: normal},
        )

    end = d_wheel = None
    if scheme.has_end:
        end, d_bearing = _with_an_end(
            sheet, scheme, shoulders, d_req, d_mate, defaults, choose_bore
        )
        if scheme.has_wheel:
            d_wheel = choose(
                D_WHEEL,
                POSITIVE,
                apply(partial(next_up, RA40, strictly=True), d_bearing),
                table=tables.SIZES,
                slips=lambda: {SAME_AS_BEARING: d_bearing},
            )
        thinnest = end.d
    else:
        rule = apply(up, largest(d_req, THINNEST_WHEEL_SEAT))
        thinnest = d_wheel = choose(
            D_WHEEL, POSITIVE, rule, table=tables.SIZES, slips=lambda: {ROUNDED_DOWN: below(d_req)}
        )
        d_bearing = choose_bore(apply(partial(next_down, BORE_SERIES, strictly=True), d_wheel))
    sheet.formula(TAU, 1000 * torque / (0.2 * thinnest**3))
    sheet.check(TORSION, thinnest >= d_req, key=True)
    if d_wheel is not None:
        sheet.check(ASSEMBLY_ORDER, d_wheel > d_bearing)
    return Diameters(scheme, shoulders, end, d_bearing, d_wheel)


def _required_diameter(sheet: Sheet, scheme: Scheme, torque: Quantity) -> Step:
    allowable = sheet.choice(TAU_ALLOW, between(10, 30), TAU_ALLOW_BY_SHAFT[scheme.shaft], key=True)
    cube = 1000 * torque / (0.2 * allowable)
    d_min = sheet.formula(
        D_MIN,
        cbrt(cube),
        key=True,
        slips=lambda: {
            TORQUE_IN_NM: cbrt(cube / 1000),
            BENDING_MODULUS: cbrt(2 * cube),
            SQUARE_ROOT: sqrt(cube),
        },
        routes={OTHER_MODULI: lambda: cbrt(16000 * torque / (PI * allowable))},
    )
    k = sheet.choice(K_KEYWAY, between(0, 0.07), default=0.0)
    return sheet.formula(
        D_REQ, d_min * (1 + k), slips=lambda: {ALLOWANCE_ON_TORQUE: d_min * cbrt(1 + k)}
    )


def _with_an_end(
    sheet: Sheet,
    scheme: Scheme,
    shoulders: Table,
    d_req: Step,
    d_mate: Quantity | None,
    defaults: Mapping[str, Any],
    choose_bore: Callable[[Quantity], Step],
) -> tuple[End, Step]:
    end_types = {"cylindrical": _("cylindrical"), "conical": _("conical, taper 1:10")}
    conical = sheet.option(END_TYPE, end_types, key=True).value == "conical"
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
        series = sheet.option(
            END_LENGTH,
            {"short": _("short"), "long": _("long")},
            defaults.get(END_LENGTH.key),
            key=True,
        )
        cell = apply(lambda series, d: ends.row(d_mm=d)[f"l_{series}_mm"], series, d)
        length = sheet.lookup(L_END, cell, key=True, table=ends)
    fillet = sheet.lookup(R_END, ends.cell_at("r_mm", "d_mm", d), table=ends)
    sheet.lookup(C_END, ends.cell_at("c_mm", "d_mm", d), table=ends)

    own, other = (
        shoulders.cell_up_to(f"t_{kind}_mm", "d_to_mm", d)
        for kind in sorted(end_types, reverse=not conical)
    )
    t = sheet.lookup(T, own, key=True, table=shoulders, slips=lambda: {OTHER_END_COLUMN: other})
    least = [sheet.formula(D_SEAL_MIN, d + 2 * t, key=True, slips=lambda: {ADDED_ONCE: d + t})]
    if key_type == "parallel":
        least.append(_over_the_key(sheet, key, d if d_mid is None else d_mid))

    clearance = NUT_CLEARANCE if scheme.form == "overhung" else 0
    d_bearing = choose_bore(apply(partial(next_up, BORE_SERIES), largest(*least) + clearance))
    d_seal = sheet.formula(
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
    )
    if d_mate is not None:
        sheet.check(MATE_DIAMETER, both(d >= 0.75 * d_mate, d <= 1.1 * d_mate))
    return d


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
