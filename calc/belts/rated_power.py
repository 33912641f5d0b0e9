"""V-belts by the rated power of one belt: the steps that stand in for those by traction."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calc.i18n import Label, _
from calc.sheet import (
    Number,
    Origin,
    Quantity,
    Reading,
    Sheet,
    Slip,
    Step,
    Term,
    Way,
    apply,
    per_book,
)
from calc.sheet.expression import is_nan
from calc.sheet.sources import partly_recalled
from calc.sheet.units import KG_PER_M, KW, N

from . import duty as duties
from . import power_tables as tables
from . import tables as by_traction
from . import traction
from .duty import Duty
from .inputs import Task
from .power_tables import CLASSES, POWER_COLUMNS, RATED_POWERS, STANDARD
from .pulleys import SMALL, Pulleys
from .tables import SECTION_NAMES, at_most
from .v_count import (
    ANY_COUNT,
    BELTS,
    BELTS_NEEDED,
    ONE_BELT,
    count_belts,
    refuse_a_broken_pin,
    usual_count,
)

BY_POWER = "rated-power"
SIZING = Way(
    Term("sizing", "", _("The belts are sized")),
    {"traction": _("by the useful stress"), BY_POWER: _("by the rated power of one belt")},
    {
        "traction": (
            by_traction.DUTY_FACTORS,
            by_traction.INCLINES,
            by_traction.WRAP,
            by_traction.V_K0,
        ),
        BY_POWER: tables.TABLES,
    },
)
MOST_ROUNDS = 20  # of trying a number of belts with its own factor

DESIGN_POWER = Term("P_design", _("P_{des}"), _("Design power"), KW)
BELT_CLASS = Term("belt_class", "", _("Class of the belt"))
RATED_POWER = Term("P0", "P_{0}", _("Rated power of one belt"), KW)
LENGTH_FACTOR = Term("C_L", "C_{L}", _("Belt length factor"))
EXPECTED_BELTS = Term(
    "z_est",
    _("z_{est}"),
    _("Expected number of belts"),
    exact=True,
    note=_(
        "Your own estimate. It only picks the factor of the number of belts. If more belts turn "
        "out to be needed, come back and raise it."
    ),
)
COUNT_FACTOR = Term("C_z", "C_{z}", _("Factor of the number of belts"))
GREATEST_COUNT_FACTOR = Term("C_z_max", "C_{z max}", _("Greatest factor for the number taken"))
SHARING_CHECK = Term(
    "sharing",
    "",
    _("The factor of the number of belts suits the number taken"),
    remedy=_("Expect as many belts as you have taken, and find their number again."),
)
ONE_SHIFT_FACTOR = Term("C_p1", "C_{p1}", _("Duty factor for work in one shift"))
MASS = Term("mass", "q", _("Mass of one metre of belt"), KG_PER_M)
BELT_PRETENSION = Term(
    "F0_belt", _("F_{0 belt}"), _("Pretension of one belt"), N, source=partly_recalled(STANDARD)
)

DIVIDED_BY_DUTY = Slip("divided-by-duty", _("This duty factor multiplies the power."))
DUTY_LEFT_OUT = Slip("duty-left-out", _("The design power is used here, not the nominal one."))
SHARING_LEFT_OUT = Slip("sharing-left-out", _("The factor of the number of belts is left out."))
ALL_SHIFTS = Slip("all-shifts", _("The pretension takes the duty factor of one shift."))


@dataclass(frozen=True)
class RatedDuty(Duty):
    P_design: Step
    belt_class: Step


def is_selected(sheet: Sheet) -> bool:
    return sheet.fixes(SIZING.term.key) and sheet.scratch().way(SIZING) == BY_POWER


def _duty_factor(task: Task, shifts: int | None) -> float:
    return float(tables.DUTY_FACTORS.row(load=task.load, shifts=shifts)["C_p"])


def read_duty_factor(sheet: Sheet, task: Task) -> Step:
    cell = _duty_factor(task, task.shifts)
    return sheet.citing(STANDARD).lookup(
        duties.DUTY_FACTOR, cell, key=True, table=tables.DUTY_FACTORS
    )


def find_design_power(sheet: Sheet, duty: Duty) -> Step:
    P1, C_p = duty.task.P1, duty.C_p
    return sheet.citing(STANDARD).formula(
        DESIGN_POWER, P1 * C_p, key=True, slips=lambda: {DIVIDED_BY_DUTY: P1 / C_p}
    )


@per_book
def least_pulleys() -> Mapping[tuple[str, str], float]:
    """By the class and the section. It lists all that the table has."""
    found: dict[tuple[str, str], float] = {}
    for row in RATED_POWERS.rows:
        belt = row["belt_class"], row["section"]
        found[belt] = min(found.get(belt, row["d1_mm"]), row["d1_mm"])
    return found


@per_book
def section_names() -> Mapping[str, Label]:
    rated = {section for _class, section in least_pulleys()}
    return {name: shown for name, shown in SECTION_NAMES.items() if name in rated}


@per_book
def class_names() -> Mapping[str, Label]:
    return {name: CLASSES.get(name, name) for name, _section in least_pulleys()}


def choose_class(sheet: Sheet, sections: Sequence[str]) -> Step:
    """By default the first in which any of these sections is rated."""
    names, rated = class_names(), least_pulleys()
    having = (name for name in names if any((name, section) in rated for section in sections))
    return sheet.citing(STANDARD).option(BELT_CLASS, names, next(having, None), key=True)


def least_pulley(sheet: Sheet, duty: RatedDuty, section: str) -> float:
    least = least_pulleys().get((duty.belt_class.value, section))
    if least is None:
        message = _("The table of rated power has no belt of this section in this class.")
        sheet.refuse("section", message)
    return least


def _read_power(belt_class: str, section: str, d1: float, n1: float, i: float) -> Reading:
    table = RATED_POWERS.where(belt_class=belt_class, section=section)
    if not at_most(least_pulleys().get((belt_class, section), d1), d1):
        raise ValueError(d1)
    below = max((ratio for ratio in POWER_COLUMNS if at_most(ratio, i)), default=1)
    above = min((ratio for ratio in POWER_COLUMNS if at_most(i, ratio)), default=below)
    first, last = (
        table.read(POWER_COLUMNS[ratio], quiet=("d1_mm",), d1_mm=d1, n1_rpm=n1)
        for ratio in (below, above)
    )
    if first.warnings:
        raise ValueError(n1)
    share = (i - below) / (above - below) if above > below else 0.0
    value = first.value + share * (last.value - first.value)
    return Reading(min(first.low, last.low), max(first.high, last.high), value)


def _read_length_factor(section: str, L: float) -> Reading:
    return tables.LENGTH_FACTORS.where(section=section).read("C_L", L_mm=L)


def _read_count_factor(z: float) -> Reading:
    """Anything in the range of its row is right, and the upper end is the default."""
    rows = tables.COUNT_FACTORS.rows
    row = [rows[0], *(row for row in rows if at_most(row["z_from"], z))][-1]
    return Reading(row["C_z_min"], row["C_z_max"], row["C_z_max"])


def size_belts(
    sheet: Sheet, duty: RatedDuty, section: Quantity, pulleys: Pulleys, L: Step, alpha1: Step
) -> tuple[Step, Step]:
    """Returns the number of belts, and the pretension of the whole set."""
    sheet = sheet.during(traction.STAGE).citing(STANDARD)
    cells = apply(_read_power, duty.belt_class, section, pulleys.d1, duty.n1, pulleys.i_act)
    if is_nan(cells.value) and sheet.method_of(RATED_POWER.key) is None:
        message = _(
            "The table of rated power does not reach this pulley at this speed. Take another "
            "pulley or another section."
        )
        sheet.refuse(SMALL.key, message)
    P0 = sheet.reading(RATED_POWER, RATED_POWERS, cells, key=True)
    cells = tables.WRAP_FACTORS.cells("C_alpha", alpha_deg=alpha1)
    C_alpha = sheet.reading(traction.WRAP_FACTOR, tables.WRAP_FACTORS, cells, key=True)
    cells = apply(_read_length_factor, section, L)
    C_L = sheet.reading(LENGTH_FACTOR, tables.LENGTH_FACTORS, cells, key=True)
    z = _count(sheet, duty, P0 * C_alpha * C_L)
    return z, _pretension(sheet.during(traction.FORCES), duty, section, pulleys.v, C_alpha, z)


def _count(sheet: Sheet, duty: RatedDuty, of_one_belt: Quantity) -> Step:
    """The factor depends on the number, so the designer expects one and then checks it."""

    def require(sheet: Sheet, expected: float) -> tuple[Step, Step]:
        z_est = sheet.citing("").choice(EXPECTED_BELTS, Number(ANY_COUNT), expected, key=True)
        cells = apply(_read_count_factor, z_est)
        C_z = sheet.reading(COUNT_FACTOR, tables.COUNT_FACTORS, cells, key=True)
        return C_z, sheet.formula(
            BELTS_NEEDED,
            duty.P_design / (of_one_belt * C_z),
            key=True,
            slips=lambda: {
                DUTY_LEFT_OUT: duty.task.P1 / (of_one_belt * C_z),
                SHARING_LEFT_OUT: duty.P_design / of_one_belt,
            },
        )

    for term in (EXPECTED_BELTS, BELTS):
        refuse_a_broken_pin(sheet, term)
    decided = sheet.scratch().choice(BELTS, Number(ANY_COUNT), 1.0, key=True)
    expected = decided.value
    for _round in range(MOST_ROUNDS if decided.origin is Origin.RULE else 0):
        trial = sheet.scratch(heeding=())
        enough = usual_count(trial, require(trial, expected)[1]).value
        if enough <= expected:
            break
        expected = enough
    C_z, needed = require(sheet, expected)
    z = count_belts(sheet, needed)
    if not sheet.settles(COUNT_FACTOR.key):
        cell = apply(lambda z: _read_count_factor(z).high, z)
        greatest = sheet.formula(GREATEST_COUNT_FACTOR, cell, table=tables.COUNT_FACTORS)
        sheet.citing("").check(SHARING_CHECK, C_z <= greatest, key=True)
    return z


def _pretension(
    sheet: Sheet, duty: RatedDuty, section: Quantity, v: Step, C_alpha: Step, z: Step
) -> Step:
    task = duty.task
    if task.shifts == 1:
        C_p = sheet.formula(ONE_SHIFT_FACTOR, duty.C_p, same_as=duty.C_p)
    else:
        cell = _duty_factor(task, 1)
        C_p = sheet.lookup(ONE_SHIFT_FACTOR, cell, key=True, table=tables.DUTY_FACTORS)
    cell_of_mass = tables.MASSES.cell_at("mass_kg_m", "section", section)
    mass = sheet.lookup(MASS, cell_of_mass, key=True, table=tables.MASSES)

    def of_one_belt(C_p: Step) -> Quantity:
        return 500 * (2.5 - C_alpha) * task.P1 * C_p / (C_alpha * v * z) + mass * v**2

    F0_belt = sheet.formula(
        BELT_PRETENSION,
        of_one_belt(C_p),
        key=True,
        slips=lambda: {ALL_SHIFTS: of_one_belt(duty.C_p)},
    )
    return sheet.formula(
        traction.PRETENSION, z * F0_belt, key=True, slips=lambda: {ONE_BELT: F0_belt}
    )
