"""The heat balance of the housing."""

import math
from collections.abc import Mapping

from calc.i18n import Label, _
from calc.sheet import Number, Quantity, Sheet, Slip, Stage, Step, Term, between, select
from calc.sheet.limits import within_reason
from calc.sheet.units import CELSIUS, KW, M2, W_PER_M2_DEGREE

from .forces import ETA
from .geometry import AW
from .search import Decision, Found
from .task import Task

COOLINGS: Mapping[str, Label] = {"natural": _("natural cooling"), "fan": _("cooling by a fan")}

STAGE = Stage(
    "heat",
    _("Heat balance"),
    _("The housing gives the lost power to the air. Find how hot the oil runs."),
)

COOLING = Term("cooling", "", _("Cooling"))
A_HOUSING = Term("A_housing", _("A_{hsg}"), _("Area of the housing, without its bottom"), M2)
A_FINS = Term(
    "A_fins",
    _("A_{fin}"),
    _("Area of the fins"),
    M2,
    may_be_zero=True,
    note=_("Half of it counts towards the cooling area."),
)
A_COOL = Term("A_cool", "A", _("Cooling area"), M2)
K_T = Term(
    "K_t",
    "K_{t}",
    _("Heat-transfer coefficient"),
    W_PER_M2_DEGREE,
    note=_("8 to 17 with natural cooling; 18 to 30 with a fan."),
)
T_ALLOW = Term("t_allow", "[t]", _("Allowable temperature of the oil"), CELSIUS)
P_LOSS = Term("P_loss", "ΔP", _("Lost power"), KW)
T_OIL = Term("t_oil", _("t_{oil}"), _("Temperature of the oil"), CELSIUS)
A_REQUIRED = Term("A_required", "A_{min}", _("Least cooling area"), M2)
THERMAL = Term(
    "thermal", "", _("The oil does not overheat"), remedy=_("Add fins, a fan or a larger housing.")
)

POWER_IN_KW = Slip("power-in-kw", _("The lost power is left in kW: this formula takes watts."))
USEFUL_POWER = Slip(
    "useful-power", _("Only the lost power heats the oil, not the power that is passed on.")
)
BOTTOM_COUNTED = Slip("bottom-counted", _("The bottom of the housing gives off no heat."))


def _choose_cooling(sheet: Sheet, default: str) -> Step:
    return sheet.during(STAGE).option(COOLING, COOLINGS, default, key=True)


def _find_area(sheet: Sheet, task: Task, aw: Step) -> Step:
    if not task.housing:
        return sheet.citing("").formula(A_HOUSING, 12 * (aw / 1000) ** 1.71, key=True)
    h, b, c = task.housing
    walls, million = 2 * h * b + 2 * h * c, Number(1e6, "10⁶")
    return sheet.formula(
        A_HOUSING,
        (walls + b * c) / million,
        key=True,
        slips=lambda: {BOTTOM_COUNTED: (walls + 2 * b * c) / million},
    )


def _balance(sheet: Sheet, task: Task, found: Found) -> None:
    sheet = sheet.during(STAGE)
    cooling, eta = found[COOLING], found[ETA]
    housing = _find_area(sheet, task, found[AW])
    fins = sheet.choice(
        A_FINS, between(0, math.inf), 0.0, key=True, limits=lambda: within_reason(housing, times=2)
    )
    area = sheet.formula(A_COOL, housing + 0.5 * fins)
    # The manual gives no coefficient for a fan.
    transfer = (sheet.citing("") if cooling.value == "fan" else sheet).choice(
        K_T,
        select(cooling, {"natural": between(8, 17), "fan": between(18, 30)}),
        select(cooling, {"natural": Number(15.0), "fan": Number(25.0)}),
        key=True,
    )
    allowed = sheet.choice(T_ALLOW, between(70, 90), 90.0)
    useful = task.P1 * eta
    lost = sheet.formula(P_LOSS, task.P1 * (1 - eta), slips=lambda: {USEFUL_POWER: useful})

    def heated_by(watts: Quantity) -> Quantity:
        return task.t_air + watts / (transfer * area)

    oil = sheet.formula(
        T_OIL,
        heated_by(1000 * lost),
        key=True,
        slips=lambda: {POWER_IN_KW: heated_by(lost), USEFUL_POWER: heated_by(1000 * useful)},
    )
    sheet.citing("").formula(A_REQUIRED, 1000 * lost / (transfer * (allowed - task.t_air)))
    sheet.check(THERMAL, oil <= allowed, key=True)


HEAT_BALANCE = Decision(lambda found: tuple(COOLINGS), _choose_cooling, _balance)
