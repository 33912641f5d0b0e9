"""The chain's speed, impacts and strength, and its load on the shafts."""

from dataclasses import dataclass, replace

from calc.i18n import _
from calc.sheet import Sheet, Slip, Stage, Step, Term, apply, between
from calc.sheet.units import PER_SECOND, RPM, N

from .geometry import Geometry
from .inputs import Task
from .pitch import Chain, Demand
from .steps import read_cells
from .tables import INCLINES, RECALLED, SAFETY, cells_by_speed

GRAVITY = 9.81
TOP_SPEEDS = {"periodic": 4, "drip": 10}  # m/s, by the way of oiling. A bath has none.

STAGE = Stage(
    "tensions",
    _("Strength and the load on the shafts"),
    _("Check the chain’s speed, its impacts and its strength, and find its load on the shafts."),
)

ALLOWED_SPEED = Term("n_allow", "[n_{1}]", _("Allowable speed of the small sprocket"), RPM)
IMPACTS = Term("U", "U", _("Impacts per second"), PER_SECOND)
ALLOWED_IMPACTS = Term("U_allow", "[U]", _("Allowable impacts per second"), PER_SECOND)
CENTRIFUGAL = Term("F_v", "F_{v}", _("Centrifugal tension"), N)
SAG_FACTOR = Term("K_sag", "K_{f}", _("Sag factor"), source=INCLINES.source)
SAG = Term("F_sag", "F_{f}", _("Tension from sag"), N)
SAFETY_FACTOR = Term("S", "S", _("Safety factor of the chain"))
LEAST_SAFETY = Term("S_allow", "[S]", SAFETY.title)
SHAFT_FACTOR = Term(
    "K_shaft", _("K_{shaft}"), _("Factor of the chain’s load on a shaft"), source=RECALLED
)
SHAFT_LOAD = Term(
    "F_shaft",
    _("F_{shaft}"),
    _("Load of the chain on a shaft"),
    N,
    note=_("It acts along the line of centres, towards the other sprocket."),
)
SPEED_CHECK = Term(
    "speed",
    "",
    _("The small sprocket is not too fast"),
    remedy=_("Take a smaller pitch with two rows."),
)
IMPACTS_CHECK = Term(
    "impacts", "", _("The impacts are not too frequent"), remedy=_("Lengthen the chain.")
)
STRENGTH_CHECK = Term(
    "strength", "", _("The chain is strong enough"), remedy=_("Take the next pitch.")
)
OILING_CHECK = Term(
    "oiling",
    "",
    _("The lubrication suits the chain’s speed (advisory)"),
    remedy=_("Choose a better way of lubrication."),
    source=RECALLED,
)
OILING_IN_A_BATH = replace(OILING_CHECK, rule=_("an oil bath suits any speed"))

FOUR_LEFT_OUT = Slip(
    "four-left-out", _("A link meets and leaves both sprockets in each run: the 4 is left out.")
)
DISTANCE_IN_MM = Slip("distance-in-mm", _("The centre distance is left in mm: it must be in m."))
GRAVITY_LEFT_OUT = Slip("gravity-left-out", _("This is a mass: multiply it by g to get a force."))
SERVICE_FOR_DYNAMIC = Slip(
    "service-for-dynamic",
    _("The pull is multiplied by the dynamic factor here, not by the whole service factor."),
)
PULL_ALONE = Slip("pull-alone", _("The shaft carries more than the effective pull alone."))
ONE_STRAND = Slip("one-strand", _("Both strands sag, so that tension counts twice."))


@dataclass(frozen=True)
class Strength:
    S: Step
    F_shaft: Step


def check_strength(
    sheet: Sheet, task: Task, demand: Demand, chain: Chain, geometry: Geometry
) -> Strength:
    sheet = sheet.during(STAGE)
    _check_running(sheet, task, demand, chain, geometry.links)
    service, Ft = demand.service, chain.Ft

    def by_incline(term: Term, high: float) -> Step:
        cell = INCLINES.cell_up_to(term.key, "incline_to_deg", task.incline)
        return sheet.lookup(term, cell, key=True, table=INCLINES, limits=between(1, high))

    F_v = sheet.formula(CENTRIFUGAL, chain.q * chain.v**2, key=True)
    weight = GRAVITY * by_incline(SAG_FACTOR, 6) * chain.q * geometry.a
    F_sag = sheet.formula(
        SAG,
        weight / 1000,
        key=True,
        slips=lambda: {DISTANCE_IN_MM: weight, GRAVITY_LEFT_OUT: weight / (1000 * GRAVITY)},
    )
    S = sheet.formula(
        SAFETY_FACTOR,
        1000 * chain.Q / (service.K_dyn * Ft + F_v + F_sag),
        key=True,
        slips=lambda: {SERVICE_FOR_DYNAMIC: 1000 * chain.Q / (service.K_e * Ft + F_v + F_sag)},
    )
    cells = cells_by_speed(SAFETY, LEAST_SAFETY.key, chain.t, demand.teeth.n1)
    S_allow = read_cells(sheet, LEAST_SAFETY, SAFETY, cells, (7, 16))
    sheet.check(STRENGTH_CHECK, S >= S_allow, key=True)

    pull = by_incline(SHAFT_FACTOR, 1.3) * Ft
    F_shaft = sheet.formula(
        SHAFT_LOAD,
        pull + 2 * F_sag,
        key=True,
        slips=lambda: {PULL_ALONE: Ft, ONE_STRAND: pull + F_sag},
    )
    return Strength(S, F_shaft)


def _check_running(sheet: Sheet, task: Task, demand: Demand, chain: Chain, links: Step) -> None:
    z1, n1 = demand.teeth.z1, demand.teeth.n1
    n_allow = sheet.formula(ALLOWED_SPEED, 15000 / chain.t, key=True)
    sheet.check(SPEED_CHECK, n1 <= n_allow, key=True)
    U = sheet.formula(
        IMPACTS,
        4 * z1 * n1 / (60 * links),
        key=True,
        slips=lambda: {FOUR_LEFT_OUT: z1 * n1 / (60 * links)},
    )
    U_allow = sheet.formula(ALLOWED_IMPACTS, 508 / chain.t, key=True)
    sheet.check(IMPACTS_CHECK, U <= U_allow, key=True)
    if task.oiling in TOP_SPEEDS:
        sheet.check(OILING_CHECK, chain.v <= TOP_SPEEDS[task.oiling])
    else:
        sheet.check(OILING_IN_A_BATH, apply(lambda v: True, chain.v))
