"""The loads on each bearing of a pair, and the life of the more loaded one."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from calc.i18n import _
from calc.sheet import (
    ZERO,
    Number,
    OneOf,
    Quantity,
    Reading,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    cbrt,
    largest,
    select,
    such_that,
    total,
)
from calc.sheet.expression import EPSILON
from calc.sheet.tables import DRIVE_MANUAL, PRACTICE
from calc.sheet.units import HOURS, MILLION_TURNS, MM, N

from .catalogue import Bearing
from .duty import Duty, on_side
from .inputs import SIDES
from .selection import SIDE_NAMES, Selection, find_thrust_support
from .tables import CATALOGUE, FACTORS

OTHER = {"left": "right", "right": "left"}

STAGE = Stage(
    "life",
    _("Life of the bearings"),
    _("Share the axial forces between the bearings, and rate the more loaded one."),
)

# The manual leaves the service factors out of the equivalent load. We follow the standards.
STANDARDS = _("GOST 18855, ISO 281")

EXTERNAL_SHARE = Term("Fa_C0", "F_{a}/C_{0}", _("Relative axial force"))
E0 = Term("e0", "e_{0}", _("Axial load parameter for the induced forces"))
INDUCED = Term("S", "S_{#}", _("Induced axial force"), N)
CASE = Term(
    "axial_case",
    "",
    _("Case of axial loading"),
    note=_(
        "1 if the external force and the induced force on its side together outweigh the other "
        "induced force."
    ),
)
AXIAL = Term(
    "Fa",
    "F_{a#}",
    _("Axial load"),
    N,
    note=_(
        "The bearing that takes F_{a} carries the other's S + |F_{a}|, and the other carries the "
        "first one's S − |F_{a}|; but neither carries less than its own S."
    ),
)
SHARE = Term("Fa_C0", "F_{a#}/C_{0}", _("Relative axial load"))
E = Term("e", "e_{#}", _("Axial load parameter"))
RATIO = Term("Fa_VFr", "F_{a#}/(V·F_{r#})", _("Ratio of axial to radial load"))
_UP_TO_E = _(
    "X = 1 and Y = 0 where the ratio of the loads does not exceed e. Above it, a tapered bearing "
    "has X = 0.4."
)
X = Term("X", "X_{#}", _("Radial factor"), note=_UP_TO_E)
Y = Term("Y", "Y_{#}", _("Axial factor"), may_be_zero=True, note=_UP_TO_E)
EQUIVALENT = Term("P", "P_{#}", _("Equivalent dynamic load"), N, source=STANDARDS)
GOVERNING = Term("governing", "", _("The more loaded bearing"))
GOVERNING_LOAD = Term("P", "P", _("Equivalent load of the more loaded bearing"), N)
EXPONENT = Term(
    "p",
    "p",
    _("Exponent of life"),
    note=_("p is 3 for ball bearings, and 10/3 for roller bearings."),
    ask=False,
)
SPECTRUM = Term("K_E", "K_{E}", _("Factor of the load spectrum"), source=PRACTICE)
MEAN_LOAD = Term("P_E", "P_{E}", _("Mean equivalent load"), N, source=PRACTICE)
REQUIRED = Term("C_req", _("C_{req}"), _("Required dynamic rating"), N)
BASIC = Term("L10", "L_{10}", _("Basic rating life"), MILLION_TURNS)
ADJUSTED = Term("L", "L", _("Adjusted rating life"), MILLION_TURNS)
IN_HOURS = Term("Lh", "L_{h}", _("Life in hours"), HOURS)
SPAN = Term("span", "l", _("Distance between the reaction points"), MM)
_HEAVIER = _("Take a heavier series, a roller bearing or a larger bore.")
LIFE = Term("life", "", _("Life condition"), remedy=_HEAVIER)
LOAD_LIMIT = Term("load_limit", "", _("The life formula holds at this load"), remedy=_HEAVIER)

DYNAMIC_FOR_STATIC = Slip(
    "dynamic-for-static", _("The dynamic rating is used in place of the static one.")
)
TAPER_FACTOR = Slip(
    "taper-factor", _("The factor 0.83 belongs to tapered bearings, and only to them.")
)
INDUCED_IGNORED = Slip("induced-ignored", _("The induced axial forces are left out."))
OWN_INDUCED_ADDED = Slip(
    "own-induced-added",
    _("The external force adds to the other bearing's induced force, not to this one's."),
)
WRONG_SUPPORT = Slip("wrong-support", _("The external axial force is sent to the wrong bearing."))
ABOVE_E = Slip(
    "above-e", _("The table's factors hold only where the ratio of the loads exceeds e.")
)
SERVICE_FORGOTTEN = Slip("service-forgotten", _("The safety and temperature factors are left out."))
LESS_LOADED = Slip("less-loaded", _("The equivalent load decides, not the radial one."))
OTHER_EXPONENT = Slip("other-exponent", _("The exponents of balls and of rollers are exchanged."))
OFFSET_REVERSED = Slip(
    "offset-reversed", _("The offset of the reactions is applied the wrong way.")
)


@dataclass(frozen=True)
class Rating:
    induced: Mapping[str, Step]
    axial: Mapping[str, Step]
    P: Step
    L: Step
    Lh: Step
    holds: bool


def rate(sheet: Sheet, duty: Duty, chosen: Selection, l_centres: Quantity | None) -> Rating:
    sheet, Fa = sheet.strict().during(STAGE).citing(DRIVE_MANUAL), duty.service.Fa
    if chosen.bearing.type == "cylindrical-roller" and Fa.value:
        sheet.refuse(
            "Fa", _("A cylindrical roller bearing takes no axial force: choose another type.")
        )
    thrust = find_thrust_support(sheet, chosen.mounting, Fa)
    induced = _induced_forces(sheet, duty, chosen)
    axial = _axial_loads(sheet, thrust, induced, Fa)
    loads = {
        side: _equivalent_load(on_side(sheet, side), duty, chosen, duty.Fr[side], axial[side])
        for side in SIDES
    }

    sheet = sheet.under(_("The more loaded bearing"))
    governing = sheet.pick(GOVERNING, apply(_more_loaded, *loads.values()), SIDE_NAMES)
    lighter_side = OTHER[governing.value]
    lighter = loads[lighter_side]
    governing.add_slips(lambda: {LESS_LOADED: Number(lighter_side)})
    P = sheet.formula(
        GOVERNING_LOAD, select(governing, loads), key=True, slips=lambda: {LESS_LOADED: lighter}
    )
    required, life, hours = _life(sheet, duty, chosen, P)
    if l_centres is not None:
        apart, together = l_centres + 2 * chosen.shift, l_centres - 2 * chosen.shift
        span, other = (
            (apart, together) if chosen.mounting.value == "back-to-back" else (together, apart)
        )
        sheet.formula(SPAN, span, slips=lambda: {OFFSET_REVERSED: other})
    shares = [load for load, _time in duty.service.spectrum]
    peak = P * largest(*shares) if shares else P
    checks = (
        sheet.check(LIFE, required <= chosen.C, key=True),
        sheet.check(LOAD_LIMIT, peak <= 0.5 * chosen.C),
    )
    return Rating(induced, axial, P, life, hours, all(check.value for check in checks))


def _read_factor(sheet: Sheet, term: Term, chosen: Selection, cells: Quantity, **more: Any) -> Step:
    bearing = chosen.bearing
    table = CATALOGUE if bearing.is_tapered else FACTORS.where(alpha_deg=bearing.alpha)
    has_table = not bearing.is_own or bearing.reads_the_table
    return sheet.reading(term, table if has_table else None, cells, **more)


def _relative(sheet: Sheet, term: Term, chosen: Selection, load: Quantity) -> Quantity:
    if not chosen.bearing.reads_the_table or chosen.C0 is None:
        return ZERO
    return sheet.formula(
        term, load / chosen.C0, slips=lambda: {DYNAMIC_FOR_STATIC: load / chosen.C}
    )


def _e(bearing: Bearing, share: float) -> Reading:
    return bearing.factor("e", share)


def _induced_forces(sheet: Sheet, duty: Duty, chosen: Selection) -> dict[str, Step]:
    if chosen.bearing.is_radial:
        return {side: on_side(sheet, side).formula(INDUCED, ZERO) for side in SIDES}
    share = _relative(sheet, EXTERNAL_SHARE, chosen, abs(duty.service.Fa))
    e0 = _read_factor(sheet, E0, chosen, chosen.of_the_bearing(_e, share), key=True)

    def write(side: str) -> Step:
        ways = e0 * duty.Fr[side], 0.83 * e0 * duty.Fr[side]
        right, other = reversed(ways) if chosen.bearing.is_tapered else ways
        return on_side(sheet, side).formula(
            INDUCED, right, key=True, slips=lambda: {TAPER_FACTOR: other}
        )

    return {side: write(side) for side in SIDES}


def _axial_loads(
    sheet: Sheet, thrust: Step, S: Mapping[str, Step], Fa: Quantity
) -> dict[str, Step]:
    force = abs(Fa)
    outweighs = select(thrust, {side: S[OTHER[side]] + force >= S[side] for side in SIDES})
    case = sheet.under("").formula(
        CASE, apply(lambda first: 1 if first else 2, outweighs), options={1: "1", 2: "2"}
    )

    def write(side: str) -> Step:
        own, other = S[side], S[OTHER[side]]
        taking = {1: other + force, 2: own}
        relieved = {1: own, 2: other - force}
        load = select(thrust, {side: select(case, taking), OTHER[side]: select(case, relieved)})
        takes_it = thrust.value == side
        return (
            on_side(sheet, side)
            .idle(bool(force.value) and not load.value)
            .formula(
                AXIAL,
                load,
                key=True,
                slips=lambda: {
                    WRONG_SUPPORT: largest(own, other - force if takes_it else other + force),
                    INDUCED_IGNORED: force if takes_it else ZERO,
                    OWN_INDUCED_ADDED: own + force,
                },
            )
        )

    return {side: write(side) for side in SIDES}


def _factor_at(name: str, bearing: Bearing, share: float, ratio: float, e: float) -> Reading:
    if ratio <= e * (1 + EPSILON):
        return Reading.cell(1.0 if name == "X" else 0.0)
    return bearing.factor(name, share)


def _equivalent_load(sheet: Sheet, duty: Duty, chosen: Selection, Fr: Step, Fa: Step) -> Step:
    # Both bearings have the same fields, or those would tell which one takes the thrust.
    sheet = sheet.idle(Fa.scope.idle)
    share = _relative(sheet, SHARE, chosen, Fa)
    is_loaded = bool(Fa.value) or Fa.scope.idle
    is_read = is_loaded and chosen.bearing.reads_the_table
    e = _read_factor(sheet, E, chosen, chosen.of_the_bearing(_e, share), key=is_read)
    ratio = sheet.formula(RATIO, Fa / (duty.V * Fr), key=True)

    def factor(term: Term) -> Step:
        def slips() -> dict[Slip, Quantity]:
            tabled = chosen.of_the_bearing(
                lambda bearing, share: bearing.factor(term.key, share), share
            )
            return {ABOVE_E: such_that(lambda entry, cells: cells.allows(entry), tabled)}

        cells = chosen.of_the_bearing(partial(_factor_at, term.key), share, ratio, e)
        return _read_factor(sheet, term, chosen, cells, key=is_loaded, slips=slips)

    load = factor(X) * duty.V * Fr + factor(Y) * Fa
    return sheet.idle(False).formula(
        EQUIVALENT, load * duty.K_b * duty.K_T, key=True, slips=lambda: {SERVICE_FORGOTTEN: load}
    )


def _more_loaded(left: float, right: float) -> OneOf:
    top = max(left, right) - EPSILON * abs(max(left, right))
    return OneOf([side for side, load in zip(SIDES, (left, right), strict=True) if load >= top])


def _life(sheet: Sheet, duty: Duty, chosen: Selection, P: Step) -> tuple[Step, Step, Step]:
    exponents = Number(10) / 3, Number(3.0)
    right, other = exponents if chosen.bearing.has_rollers else reversed(exponents)
    p = sheet.formula(EXPONENT, right, slips=lambda: {OTHER_EXPONENT: other})
    if spectrum := duty.service.spectrum:
        damage = total(load**p * time for load, time in spectrum)
        mean = damage / total(time for _load, time in spectrum)
        P = sheet.formula(MEAN_LOAD, sheet.formula(SPECTRUM, mean ** (1 / p), key=True) * P)
    elif (read_mean_cube := duty.service.read_mean_cube) is not None:
        factor = sheet.formula(SPECTRUM, cbrt(read_mean_cube(sheet)), key=True)
        P = sheet.formula(MEAN_LOAD, factor * P)
    turns = duty.L_req / (duty.a1 * duty.a23)
    required = sheet.formula(
        REQUIRED,
        P * turns ** (1 / p),
        key=True,
        slips=lambda: {OTHER_EXPONENT: P * turns ** (1 / other)},
    )
    basic = sheet.formula(
        BASIC,
        (chosen.C / P) ** p,
        key=True,
        slips=lambda: {OTHER_EXPONENT: (chosen.C / P) ** other},
    )
    life = sheet.formula(ADJUSTED, duty.a1 * duty.a23 * basic)
    return required, life, sheet.formula(IN_HOURS, Number(10) ** 6 * life / (60 * duty.n), key=True)
