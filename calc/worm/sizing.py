"""The centre distance that contact stress asks for, and the modules that come near it."""

import math
from collections.abc import Sequence

from calc.gears.cylindrical import LEAST_DISTANCE
from calc.i18n import _
from calc.mechanics import pitch_speed
from calc.sheet import (
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    between,
    cbrt,
    cos,
    one_of,
    smallest,
)
from calc.sheet.limits import around, at_least
from calc.sheet.rounding import from_up, nearest
from calc.sheet.units import DEGREE, M_PER_S, MM, MPA

from .materials import C_H, GROUP, K_HL, MATERIAL2, SIGMA_B, contact_cells
from .search import Decision, Found
from .tables import (
    CENTRE_DISTANCES,
    CONTACT_ALLOWABLE,
    CONTACT_SOURCE,
    DIAMETER_FACTORS,
    MODULES,
    TIN_BRONZE,
)
from .task import Task
from .teeth import K_EST, T1, T2_EST, Z1, Z2

CANDIDATES = 3
STIFF_ENOUGH = 0.2

STAGE = Stage(
    "sizing",
    _("Sizing by contact stress"),
    _("Choose the diameter factor, find the least centre distance, and take a standard module."),
)

Q = Term(
    "q",
    "q",
    _("Diameter factor of the worm"),
    exact=True,
    note=_("Usually at least a quarter of the wheel's teeth."),
    source=DIAMETER_FACTORS.source,
)
NOT_TOO_SLENDER = _("It must be at least a fifth of the wheel's teeth, or the worm is too slender.")
GAMMA = Term("gamma", "γ", _("Lead angle"), DEGREE, rule=_("arctan(z_{1}/q)"))
D1_EST = Term("d1_est", "d′_{1}", _("Estimated diameter of the worm"), MM)
VS_EST = Term("vs_est", "v′_{s}", _("Estimated sliding speed"), M_PER_S)
SIGMA_HP_EST = Term("sigma_HP_est", "[σ_{H}]′", _("Allowable contact stress for sizing"), MPA)
AW_STD = Term(
    "aw_std",
    _("a_{w std}"),
    _("Next standard centre distance"),
    MM,
    exact=True,
    source=CENTRE_DISTANCES.source,
)
M_MIN = Term("m_min", "m′", _("Calculated module"), MM)
M = Term(
    "m",
    "m",
    _("Module"),
    MM,
    exact=True,
    note=_("The standard one nearest to the calculated, or a larger one if a check fails."),
    source=MODULES.source,
)

WORM_TORQUE = Slip("worm-torque", _("The pair is sized by the wheel's torque, not the worm's."))
TORQUE_IN_NM = Slip("torque-in-nm", _("The torque is left in N·m: this formula takes N·mm."))
NO_COSINE = Slip(
    "cosine-left-out", _("That is the worm's pitch speed. Divide it by the lead angle's cosine.")
)


def _stiff_factors(found: Found, series: Sequence[float] = ()) -> list[float]:
    factors = series or DIAMETER_FACTORS.column("q")
    least = min(0.25 * found[Z2].value, factors[-1])
    return from_up(factors, least)[:CANDIDATES]


def _choose_factor(sheet: Sheet, default: float) -> Step:
    factors = one_of(DIAMETER_FACTORS.column("q"))
    return sheet.during(STAGE).choice(Q, factors, default, key=True, table=DIAMETER_FACTORS)


def find_sliding_speed(sheet: Sheet, term: Term, task: Task, d1: Step, gamma: Step) -> Step:
    return sheet.formula(
        term,
        task.omega1 * d1 / (2000 * cos(gamma)),
        key=True,
        slips=lambda: {NO_COSINE: pitch_speed(task.omega1, d1)},
    )


def find_lead_angle(sheet: Sheet, z1: Step, q: Step) -> Step:
    return sheet.formula(GAMMA, apply(lambda lead: math.degrees(math.atan(lead)), z1 / q), key=True)


def allow_for_sizing(sheet: Sheet, found: Found, speed: Step) -> Step:
    if found[GROUP].value == TIN_BRONZE:
        allowed = sheet.formula(SIGMA_HP_EST, found[C_H] * found[SIGMA_B] * found[K_HL], key=True)
    else:
        cells = contact_cells(found[MATERIAL2], speed)
        allowed = sheet.citing(CONTACT_SOURCE).reading(
            SIGMA_HP_EST, CONTACT_ALLOWABLE, cells, key=True
        )
    return require_strength(sheet, allowed)


def require_strength(sheet: Sheet, allowed: Step) -> Step:
    """A book's allowable may fall with the sliding speed, and past zero."""
    if allowed.value <= 0:
        sheet.refuse(MATERIAL2.key, _("This material does not bear such a sliding speed."))
    return allowed


def _size(sheet: Sheet, task: Task, found: Found) -> None:
    sheet = sheet.during(STAGE)
    q, z2, torque = found[Q], found[Z2], found[T2_EST]
    stoutest = DIAMETER_FACTORS.column("q")[-1]
    q.limits = lambda: at_least(smallest(STIFF_ENOUGH * z2, stoutest), NOT_TOO_SLENDER)
    gamma = find_lead_angle(sheet, found[Z1], q)
    d1 = sheet.choice(D1_EST, between(40, 50), 45.0)
    speed = find_sliding_speed(sheet.minor(), VS_EST, task, d1, gamma)
    allowed = allow_for_sizing(sheet, found, speed)

    def distance(torque: Quantity) -> Quantity:
        return (z2 / q + 1) * cbrt((170 * q / (z2 * allowed)) ** 2 * torque * found[K_EST])

    least = sheet.formula(
        LEAST_DISTANCE,
        distance(1000 * torque),
        key=True,
        slips=lambda: {WORM_TORQUE: distance(1000 * found[T1]), TORQUE_IN_NM: distance(torque)},
    )
    sheet.formula(
        AW_STD, CENTRE_DISTANCES.cell_up_to("aw_mm", "aw_mm", least), table=CENTRE_DISTANCES
    )
    sheet.formula(M_MIN, 2 * least / (q + z2), key=True)


def near_modules(found: Found, series: Sequence[float] = ()) -> list[float]:
    """The nearest, which is the larger on a tie, and those after it."""
    modules = series or MODULES.column("m_mm")
    return from_up(modules, nearest(modules, found[M_MIN].value))[:CANDIDATES]


def choose_module(sheet: Sheet, default: float) -> Step:
    modules = one_of(MODULES.column("m_mm"))
    return sheet.during(STAGE).choice(M, modules, default, key=True, table=MODULES)


def limit_module(found: Found) -> None:
    calculated = found[M_MIN]
    found[M].limits = lambda: around(calculated, 0.8, 2)


DIAMETER_FACTOR = Decision(_stiff_factors, _choose_factor, _size, among=_stiff_factors)
