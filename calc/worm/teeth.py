"""The numbers of starts and teeth, and the first estimates of the wheel's load."""

import math
from dataclasses import replace

from calc.books.titles import CHERNAVSKY
from calc.gears import duty, loading
from calc.gears.materials import CYCLES, CYCLES_PER_RADIAN_HOUR
from calc.i18n import _
from calc.sheet import (
    CaseError,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    between,
    one_of,
)
from calc.sheet.rounding import WholeNumbers, nearest_whole
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import NM

from .search import Found, written_beside
from .tables import EFFICIENCY
from .task import Task

STARTS = (1.0, 2.0, 4.0)
FEWEST_TEETH = 28
LOAD_FACTORS = between(1, 1.4)

STAGE = Stage(
    "teeth",
    _("Starts, teeth and first estimates"),
    _("Choose the numbers of starts and teeth, and estimate the torque on the wheel."),
)

T1 = Term("T1", "T_{1}", _("Torque on the worm"), NM)
Z1 = Term(
    "z1",
    "z_{1}",
    _("Number of starts of the worm"),
    exact=True,
    note=_("Usually the fewest that give the wheel at least 28 teeth."),
)
Z2 = Term(
    "z2",
    "z_{2}",
    _("Number of teeth of the worm wheel"),
    exact=True,
    note=_("Usually the whole number nearest to z₁·u."),
)
TEETH = Term(
    "teeth", "", _("The wheel's teeth are not undercut"), remedy=_("Take more starts and teeth.")
)
U_ACTUAL, OMEGA2_ACTUAL = duty.ACTUAL_RATIO, duty.ACTUAL_SPEED
RATIO = replace(duty.RATIO_CHECK, note="", remedy=_("Take a number of teeth nearer to z₁·u."))
N2 = CYCLES[1]
N_HE2, N_FE2 = loading.CONTACT_CYCLES[1], loading.BENDING_CYCLES[1]
ETA_EST = Term("eta_est", "η′", _("Estimated efficiency"), source=table_of(DRIVE_MANUAL, "28"))
T2_EST = Term("T2_est", "T′_{2}", _("Estimated torque on the wheel"), NM)
K_EST = Term(
    "K_est",
    "K′",
    _("Estimated load factor"),
    note=_("1 for a steady load; 1.1 to 1.4 for a variable one."),
)

WORM_SPEED = Slip("worm-speed", _("The cycles are counted at the wheel's speed, not the worm's."))
NO_LOSSES = Slip(
    "efficiency-left-out", _("The efficiency is left out: a worm pair loses much of its power.")
)


def _fewest_starts(u: float) -> float:
    return next((z1 for z1 in STARTS if nearest_whole(z1 * u) >= FEWEST_TEETH), STARTS[-1])


def count_teeth(sheet: Sheet, task: Task) -> Found:
    sheet = sheet.during(STAGE)
    u, _omega2 = duty.find_nominal(sheet.minor(task.pace[0] == "u"), task.omega1, task.pace)
    torque = duty.find_torque(sheet.minor(), T1, task.P1, task.omega1)
    z1 = sheet.choice(Z1, one_of(STARTS), apply(_fewest_starts, u), key=True)
    z2 = _choose_teeth(sheet, z1, u)
    sheet.check(TEETH, z2 >= FEWEST_TEETH)
    actual, omega2 = duty.find_actual(sheet, task.omega1, (z1, z2))
    sheet.check(RATIO, duty.find_deviation(sheet, actual, u) <= 4)
    cycles = sheet.formula(
        N2,
        CYCLES_PER_RADIAN_HOUR * omega2 * task.life,
        key=True,
        slips=lambda: {WORM_SPEED: CYCLES_PER_RADIAN_HOUR * task.omega1 * task.life},
    )
    _find_equivalent_cycles(sheet, task.loading, cycles)
    low, high = (EFFICIENCY.cell_at(column, "z1", z1) for column in ("eta_min", "eta_max"))
    eta = sheet.choice(ETA_EST, between(low, high), (low + high) / 2, key=True, table=EFFICIENCY)
    sheet.formula(
        T2_EST, 1000 * task.P1 * eta / omega2, key=True, slips=lambda: {NO_LOSSES: torque * actual}
    )
    sheet.choice(K_EST, LOAD_FACTORS, 1.0 if task.load == "steady" else 1.25, key=True)
    return written_beside(z1, sheet)


def _find_equivalent_cycles(sheet: Sheet, load: loading.Loading, cycles: Step) -> None:
    """Bronze wears by the 4th power of the torque in contact, and by the 9th in bending."""
    sheet.offer(varying_load=load.varies)
    if not load.varies:
        sheet.offer(N_HE2=cycles, N_FE2=cycles)
        return
    for term, factor, power in (
        (N_HE2, loading.CONTACT_EQUIVALENCE, 4),
        (N_FE2, loading.BENDING_EQUIVALENCE[1], 9),
    ):
        mean = load.find_mean(sheet, factor, power)
        sheet.citing(CHERNAVSKY).formula(term, mean * cycles, key=True)


def _choose_teeth(sheet: Sheet, z1: Step, u: Quantity) -> Step:
    needed = z1 * u
    try:
        return sheet.choice(
            Z2,
            apply(WholeNumbers, z1, math.inf),
            apply(nearest_whole, needed),
            key=True,
            limits=lambda: duty.near_the_count(needed),
        )
    except CaseError:
        if sheet.method_of(Z2.key) is not None:
            raise
        sheet.refuse(Z2.key, _("This must be a whole number, not below the number of starts."))
