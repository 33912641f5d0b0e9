"""The service factor: how much harder the chain works than in the conditions of the tables."""

from dataclasses import dataclass
from functools import reduce
from operator import mul

from calc.i18n import _
from calc.sheet import Sheet, Slip, Stage, Step, Term, apply, between, total

from .inputs import Task
from .tables import FACTORS, INCLINES, RECALLED, SERVICE

HARDEST_SERVICE = 3

STAGE = Stage(
    "service",
    _("Service factor"),
    _("Guess the centre distance, and read a factor for each condition of the service."),
)

FIRST_DISTANCE = Term(
    "a_t",
    "a_{t}",
    _("Preliminary centre distance, in pitches"),
    note=_("The books advise 30 to 50."),
)
DYNAMIC = Term("K_dyn", _("K_{dyn}"), FACTORS["K_dyn"])
CENTRE = Term(
    "K_centre",
    "K_{a}",
    _("Centre-distance factor"),
    note=_("1.25 up to 25 pitches, 0.8 from 60 pitches, and 1 between them."),
    source=RECALLED,
)
INCLINE = Term("K_incline", "K_{θ}", _("Incline factor of a chain"), source=INCLINES.source)
ADJUSTMENT = Term("K_adjust", _("K_{adj}"), FACTORS["K_adjust"])
LUBRICATION = Term("K_lube", _("K_{lub}"), FACTORS["K_lube"])
SHIFTS = Term("K_shifts", _("K_{shift}"), FACTORS["K_shifts"])
SERVICE_FACTOR = Term("K_e", _("K_{serv}"), _("Service factor"))
SERVICE_CHECK = Term(
    "service",
    "",
    _("The service is not too hard"),
    remedy=_("Improve the lubrication or the adjustment."),
    source=RECALLED,
)

FACTORS_ADDED = Slip("factors-added", _("The factors are multiplied, not added."))


@dataclass(frozen=True)
class Service:
    a_t: Step
    K_dyn: Step
    K_e: Step


def rate_service(sheet: Sheet, task: Task) -> Service:
    sheet = sheet.during(STAGE)

    def read(term: Term, condition: str, low: float, high: float) -> Step:
        table = SERVICE.where(factor=term.key)
        cell = table.row(condition=condition)["K"]
        return sheet.citing(table.source).lookup(
            term, cell, key=True, table=table, limits=between(low, high)
        )

    a_t = sheet.choice(FIRST_DISTANCE, between(20, 80), 40, key=True)
    by_incline = INCLINES.cell_up_to(INCLINE.key, "incline_to_deg", task.incline)
    factors = (
        K_dyn := read(DYNAMIC, task.load, 1, 2.5),
        sheet.lookup(CENTRE, apply(_centre_factor, a_t), key=True, limits=between(0.8, 1.25)),
        sheet.lookup(INCLINE, by_incline, key=True, table=INCLINES, limits=between(1, 1.3)),
        read(ADJUSTMENT, task.adjustment, 0.8, 1.25),
        read(LUBRICATION, task.oiling, 0.8, 1.5),
        read(SHIFTS, str(task.shifts), 1, 1.5),
    )
    K_e = sheet.formula(
        SERVICE_FACTOR,
        reduce(mul, factors),
        key=True,
        slips=lambda: {FACTORS_ADDED: total(factors)},
    )
    sheet.check(SERVICE_CHECK, K_e <= HARDEST_SERVICE, key=True)
    return Service(a_t, K_dyn, K_e)


def _centre_factor(pitches: float) -> float:
    return 1.25 if pitches <= 25 else 0.8 if pitches >= 60 else 1.0
