"""The diameters that follow from the torque: the end, the bearing seats and the wheel's seat."""

from collections.abc import Mapping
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
    Slips,
    Stage,
    Step,
    Table,
    Term,
    apply,
    between,
    cbrt,
    largest,
    sqrt,
)
from calc.sheet.limits import above, at_least, under, within_reason
from calc.sheet.steps import Limits
from calc.sheet.tables import PRACTICE, SHAFT_MANUAL, next_down, next_up
from calc.sheet.units import MM, MPA

from ..keys.calculation import TORQUE_IN_NM
from ..static import BENDING_MODULUS, D_MIN, OTHER_MODULI, TAU
from . import tables
from .ends import End, choose_end
from .schemes import Scheme
from .standard import ROUNDED_DOWN, TOO_LARGE, a_normal_size, below, choose_bore
from .tables import BORE_SERIES, RA40, up

TAU_ALLOW_BY_SHAFT = {"input": 15.0, "intermediate": 20.0, "output": 25.0}
THINNEST_WHEEL_SEAT = 22

STAGE = Stage(
    "diameters",
    _("Diameters"),
    _(
        "Size the shaft by torsion alone, then choose standard diameters. The sizes are yours "
        "to choose."
    ),
)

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
K_KEYWAY = Term(
    "k_keyway", "k", _("Allowance for a keyway"), may_be_zero=True, source=tables.LAYOUT_MANUAL
)
D_REQ = Term("d_req", _("d_{req}"), _("Required diameter"), MM, source=tables.LAYOUT_MANUAL)
D_WHEEL = Term(
    "d_wheel",
    _("d_{wh}"),
    _("Diameter of the wheel's seat"),
    MM,
    exact=True,
    note=_("A normal size above the bearing seat, and not below the required diameter."),
    remedy=TOO_LARGE,
)

TORSION = Term("torsion", "", _("Torsion condition"), remedy=_("Round the diameter up, not down."))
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
SAME_AS_BEARING = Slip("same-as-bearing", _("The wheel's seat must be larger than the bearing's."))


@dataclass(frozen=True)
class Diameters:
    scheme: Scheme
    shoulders: Table
    end: End | None
    d_bearing: Step
    d_wheel: Step | None


def choose_diameters(
    sheet: Sheet,
    scheme: Scheme,
    torque: Quantity,
    d_mate: Quantity | None,
    defaults: Mapping[str, Any],
) -> Diameters:
    """`defaults`, by key, stand in for the rules: they come from a search for a sound design."""
    sheet = sheet.strict().during(STAGE).citing(SHAFT_MANUAL)
    sheet.record("form", Number(scheme.form))
    shoulders = tables.SHOULDERS.where(
        table=sheet.option(SHOULDER_TABLE, tables.SHOULDER_SOURCES).value
    )
    d_req = _required_diameter(sheet, scheme, torque)

    def choose_wheel(rule: Quantity, slips: Slips, limits: Limits) -> Step:
        return sheet.choice(
            D_WHEEL,
            POSITIVE,
            defaults.get(D_WHEEL.key, rule),
            key=True,
            table=tables.SIZES,
            slips=slips,
            limits=lambda: {**limits(), **a_normal_size()},
        )

    end = d_wheel = None
    if scheme.has_end:
        end, d_bearing = choose_end(sheet, scheme, shoulders, d_req, d_mate, defaults)
        thinnest = end.d
        if scheme.has_wheel:
            rule = apply(partial(next_up, RA40, strictly=True), d_bearing)
            d_wheel = choose_wheel(
                rule,
                lambda: {SAME_AS_BEARING: d_bearing},
                lambda: above(d_bearing) | within_reason(d_bearing, times=1.5),
            )
    else:
        rule = apply(up, largest(d_req, THINNEST_WHEEL_SEAT))
        thinnest = d_wheel = choose_wheel(
            rule,
            lambda: {ROUNDED_DOWN: below(d_req)},
            lambda: at_least(d_req) | within_reason(d_req, times=2.5),
        )
        rule = apply(partial(next_down, BORE_SERIES, strictly=True), d_wheel)
        d_bearing = choose_bore(
            sheet.citing(PRACTICE),
            rule,
            defaults,
            lambda: under(thinnest) | at_least(thinnest, times=0.6),
        )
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
