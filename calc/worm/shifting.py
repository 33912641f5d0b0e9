"""Sizing to a standard centre distance. A profile shift of the wheel makes the pair fit it."""

import math
from collections.abc import Sequence

from calc.gears.cylindrical import LEAST_DISTANCE
from calc.gears.open_pair import OWN_DISTANCE
from calc.i18n import _
from calc.sheet import PI, Quantity, Sheet, Slip, Step, Term, Way, apply, both, cbrt, one_of
from calc.sheet.expression import EPSILON
from calc.sheet.limits import around, at_least, rule
from calc.sheet.rounding import from_up, nearest
from calc.sheet.sources import recalled
from calc.sheet.tables import PRACTICE
from calc.sheet.units import DEGREE, MM

from . import materials, sizing
from .search import Decision, Found, with_note, written_beside
from .sizing import CANDIDATES, STAGE, VS_EST, WORM_TORQUE, M, Q
from .tables import CENTRE_DISTANCES, DIAMETER_FACTORS, MODULES
from .task import Task
from .teeth import K_EST, T1, T2_EST, Z1, Z2

SHIFTED = "standard-distance"
WAY = Way(
    Term("sizing", "", _("Order of sizing")),
    {
        "standard-module": _("the module first, with no profile shift"),
        SHIFTED: _("a standard centre distance first, with a profile shift"),
    },
)
SOURCE = recalled(PRACTICE)

AW = OWN_DISTANCE
M_LOW = Term("m_low", "m_{min}", _("Smallest advised module"), MM)
M_HIGH = Term("m_high", "m_{max}", _("Largest advised module"), MM)
Q_CALC = Term("q_calc", "q′", _("Calculated diameter factor"))
Q_MIN = Term("q_min", "q_{min}", _("Least diameter factor of a stiff worm"))
SHIFT = Term("x", "x", _("Profile shift coefficient"), signed=True)
SHIFT_CHECK = Term(
    "shift",
    "",
    _("The profile shift is within its limits"),
    remedy=_("Take another module, diameter factor or centre distance."),
)
GAMMA_W = Term(
    "gamma_w", "γ_{w}", _("Working lead angle"), DEGREE, rule=_("arctan(z_{1}/(q + 2·x))")
)

NEXT_DISTANCE = _("The next standard one above the calculated, or a larger one if a check fails.")
ADVISED_MODULE = _("A standard one between the smallest and the largest advised, or next to them.")
NEAREST_FACTOR = _("The standard one nearest to the calculated, but not below the least.")
SHIFT_LEFT_OUT = Slip("shift-left-out", _("The profile shift is left out."))


def _find_least_distance(sheet: Sheet, task: Task, found: Found) -> None:
    materials.WHEEL_MATERIAL.work(sheet, task, found)
    found = {**found, **written_beside(found[materials.MATERIAL2], sheet)}
    sheet, torque = sheet.during(STAGE), found[T2_EST]
    own = sheet.citing(SOURCE)
    speed = own.formula(VS_EST, 0.00045 * (30 * task.omega1 / PI) * cbrt(torque), key=True)
    allowed = sizing.allow_for_sizing(sheet, found, speed)

    def distance(torque: Quantity) -> Quantity:
        return 610 * cbrt(found[K_EST] * torque / allowed**2)

    own.formula(
        LEAST_DISTANCE, distance(torque), key=True, slips=lambda: {WORM_TORQUE: distance(found[T1])}
    )


def _next_distances(found: Found, series: Sequence[float] = ()) -> Sequence[float]:
    distances = series or CENTRE_DISTANCES.column("aw_mm")
    return from_up(distances, found[LEAST_DISTANCE].value)[:CANDIDATES] or distances[-1:]


def _choose_distance(sheet: Sheet, default: float) -> Step:
    distances = one_of(CENTRE_DISTANCES.column("aw_mm"))
    sheet = sheet.during(STAGE).citing(CENTRE_DISTANCES.source)
    aw = sheet.choice(AW, distances, default, key=True, table=CENTRE_DISTANCES)
    return with_note(aw, NEXT_DISTANCE)


def _advise_modules(sheet: Sheet, task: Task, found: Found) -> None:
    sheet = sheet.during(STAGE).citing(SOURCE)
    aw, least = found[AW], found[LEAST_DISTANCE]
    aw.limits = lambda: around(least, 0.85, 2.5)
    for term, share in ((M_LOW, 1.4), (M_HIGH, 1.7)):
        sheet.formula(term, share * aw / found[Z2], key=True)


def _within_and_beside(
    modules: Sequence[float], low: float, high: float
) -> tuple[list[float], list[float]]:
    """The range is narrower than a step of the series, so it may hold no module at all."""
    below = [m for m in modules if m < low - EPSILON]
    above = [m for m in modules if m > high + EPSILON]
    return [m for m in modules if m not in (*below, *above)], [*below[-1:], *above[:1]]


def advised_modules(found: Found, series: Sequence[float] = ()) -> Sequence[float]:
    modules = series or MODULES.column("m_mm")
    within, beside = _within_and_beside(modules, found[M_LOW].value, found[M_HIGH].value)
    return within or beside


def _is_advised(m: float, low: float, high: float) -> bool:
    return any(m in some for some in _within_and_beside(MODULES.column("m_mm"), low, high))


def choose_module(sheet: Sheet, default: float) -> Step:
    return with_note(sizing.choose_module(sheet, default), ADVISED_MODULE)


def find_shift(sheet: Sheet, found: Found) -> Found:
    """From the module on."""
    sheet = sheet.during(STAGE)
    own = sheet.citing(SOURCE)
    aw, m, z1, z2 = found[AW], found[M], found[Z1], found[Z2]
    m.limits = lambda: rule("not-advised", ADVISED_MODULE, _is_advised, found[M_LOW], found[M_HIGH])
    calculated = own.formula(Q_CALC, 2 * aw / m - z2, key=True)
    if calculated.value <= 0:
        sheet.refuse(M.key, _("This module leaves no room for the worm. Take a smaller one."))
    least = own.formula(Q_MIN, 0.212 * z2)
    factors = DIAMETER_FACTORS.column("q")
    q = sheet.choice(
        Q,
        one_of(factors),
        apply(lambda q, low: nearest(from_up(factors, low) or factors[-1:], q), calculated, least),
        key=True,
        table=DIAMETER_FACTORS,
        limits=lambda: at_least(least if least.value < factors[-1] else factors[-1]),
    )
    with_note(q, NEAREST_FACTOR)
    # A shift of zero is asked too: its absence would tell that it is one.
    x = own.idle().formula(SHIFT, aw / m - 0.5 * (z2 + q), key=True)
    own.check(SHIFT_CHECK, both(x >= -1, x <= 1), key=True)
    gamma = sizing.find_lead_angle(sheet, z1, q)
    own.formula(
        GAMMA_W,
        apply(lambda lead: math.degrees(math.atan(lead)), z1 / (q + 2 * x)),
        key=True,
        slips=lambda: {SHIFT_LEFT_OUT: gamma},
    )
    return {**found, **written_beside(x, sheet)}


WHEEL_MATERIAL = Decision(
    materials.WHEEL_MATERIAL.candidates, materials.WHEEL_MATERIAL.choose, _find_least_distance
)
CENTRE_DISTANCE = Decision(
    _next_distances, _choose_distance, _advise_modules, among=_next_distances
)
