"""The numbers of starts and teeth, and the first estimates of the wheel's load."""

import math
from dataclasses import dataclass
from typing import Any

from calc.i18n import _
from calc.sheet import (
    CaseError,
    Interval,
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
from calc.sheet.expression import EPSILON
from calc.sheet.units import NM, PERCENT, RAD_PER_S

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

U = Term("u", "u", _("Nominal ratio"))
OMEGA2 = Term("omega2", "ω_{2}", _("Nominal speed of the wheel"), RAD_PER_S)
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
    note=_("The whole number nearest to z₁·u."),
)
TEETH = Term(
    "teeth", "", _("The wheel's teeth are not undercut"), remedy=_("Take more starts and teeth.")
)
U_ACTUAL = Term("u_actual", _("u_{act}"), _("Actual ratio"))
OMEGA2_ACTUAL = Term("omega2_actual", _("ω_{2 act}"), _("Actual speed of the wheel"), RAD_PER_S)
RATIO_ERROR = Term("ratio_error", "Δu", _("Deviation of the ratio"), PERCENT)
RATIO = Term(
    "ratio", "", _("The ratio is close enough"), remedy=_("Take a number of teeth nearer to z₁·u.")
)
N2 = Term("N2", "N_{2}", _("Number of stress cycles of the wheel"))
ETA_EST = Term("eta_est", "η′", _("Estimated efficiency"))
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


@dataclass(frozen=True)
class _WholeNumbers(Interval):
    def allows(self, value: Any) -> bool:
        return super().allows(value) and value % 1 == 0


def _rounded(x: float) -> float:
    return float(math.floor(x + 0.5 + EPSILON))


def _fewest_starts(u: float) -> float:
    return next((z1 for z1 in STARTS if _rounded(z1 * u) >= FEWEST_TEETH), STARTS[-1])


def count_teeth(sheet: Sheet, task: Task) -> Found:
    sheet = sheet.during(STAGE)
    stated, other = (U, OMEGA2) if task.output_is_ratio else (OMEGA2, U)
    sheet.formula(other, task.omega1 / sheet.given(stated, task.output), key=other is U)
    u = sheet.step(U.key)
    torque = sheet.formula(T1, 1000 * task.P1 / task.omega1)
    z1 = sheet.choice(Z1, one_of(STARTS), apply(_fewest_starts, u), key=True)
    z2 = _choose_teeth(sheet, z1, u)
    sheet.check(TEETH, z2 >= FEWEST_TEETH)
    actual = sheet.formula(U_ACTUAL, z2 / z1)
    omega2 = sheet.formula(OMEGA2_ACTUAL, task.omega1 / actual)
    sheet.check(RATIO, sheet.formula(RATIO_ERROR, 100 * abs(actual - u) / u) <= 4)
    sheet.formula(
        N2,
        572.4 * omega2 * task.life,
        key=True,
        slips=lambda: {WORM_SPEED: 572.4 * task.omega1 * task.life},
    )
    low, high = (EFFICIENCY.cell_at(column, "z1", z1) for column in ("eta_min", "eta_max"))
    eta = sheet.choice(ETA_EST, between(low, high), (low + high) / 2, key=True, table=EFFICIENCY)
    sheet.formula(
        T2_EST, 1000 * task.P1 * eta / omega2, key=True, slips=lambda: {NO_LOSSES: torque * actual}
    )
    sheet.choice(K_EST, LOAD_FACTORS, 1.0 if task.load == "steady" else 1.25, key=True)
    return written_beside(z1, sheet)


def _choose_teeth(sheet: Sheet, z1: Step, u: Quantity) -> Step:
    try:
        return sheet.choice(
            Z2, apply(_WholeNumbers, z1, math.inf), apply(_rounded, z1 * u), key=True
        )
    except CaseError:
        sheet.refuse(Z2.key, _("This must be a whole number, not below the number of starts."))
