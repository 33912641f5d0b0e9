"""The choice of a chain, and the pressure in its joints."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from calc import mechanics
from calc.i18n import _
from calc.sheet import (
    Origin,
    Quantity,
    Route,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    between,
    cbrt,
    largest,
    one_of,
    sin,
    smallest,
    sqrt,
)
from calc.sheet.limits import Kept, rule
from calc.sheet.slips import OMEGA_FOR_N
from calc.sheet.units import KG_PER_M, M_PER_S, MM, MM2, MPA, N, Unit

from .service import Service
from .steps import read_cells
from .tables import CHAIN_STANDARD, CHAINS, DESIGNATIONS, PRESSURES, RECALLED, SIZES, cells_by_speed
from .teeth import Teeth

MIDDLE_PITCH = 25.4
KN = Unit(_("kN"), {"kN кН": 1, "N Н": 1e-3})

STAGE = Stage(
    "pitch",
    _("Pitch and joint pressure"),
    _("Estimate the pitch, choose a chain, and check the pressure in its joints."),
)

TEETH_FACTOR = Term("K_z", "K_{z}", _("Correction of the pressure for the teeth"))
ROWS = Term(
    "rows",
    "m",
    _("Number of rows"),
    exact=True,
    note=_("One or two; one, if a single chain will do."),
)
ROWS_FACTOR = Term(
    "K_rows",
    "K_{m}",
    _("Row factor"),
    note=_("1 for one row, and 1.7 for two."),
    source=RECALLED,
)
FIRST_PRESSURE = Term(
    "p_est",
    "[p]′",
    _("Preliminary allowable pressure"),
    MPA,
    note=_("Your own estimate: as a rule, K_{z} times the table’s value for the pitch 25.4 mm."),
)
LEAST_PITCH = Term("t_min", "t′", _("Estimated pitch"), MM)
CHAIN = Term(
    "chain",
    "",
    _("Roller chain"),
    note=_("As a rule, the smallest that passes the checks. The estimated pitch is only a guide."),
    source=CHAIN_STANDARD,
)
DESIGNATION = Term("designation", "", _("Designation"), ask=False, source=CHAIN_STANDARD)
PITCH = Term("t", "t", _("Pitch of the chain"), MM, exact=True)
BREAKING_LOAD = Term("Q", "Q", _("Breaking load"), KN, exact=True)
MASS = Term("q", "q", _("Mass of one metre of chain"), KG_PER_M, exact=True)
AREA = Term("A", "A", _("Projected area of a joint"), MM2, exact=True)
ROLLER = Term("d_roller", _("d_{r}"), _("Diameter of a roller"), MM, exact=True)
SPEED = Term("v", "v", _("Chain speed"), M_PER_S)
PULL = Term("Ft", "F_{t}", _("Effective pull of the chain"), N)
PRESSURE = Term("p", "p", _("Pressure in the joints"), MPA)
TABLE_PRESSURE = Term(
    "p_table", "[p_{0}]", _("Allowable pressure at 17 teeth"), MPA, source=PRESSURES.source
)
ALLOWED_PRESSURE = Term("p_allow", "[p]", _("Allowable pressure in the joints"), MPA)
PRESSURE_CHECK = Term(
    "pressure",
    "",
    _("The joints bear the pressure"),
    remedy=_("Take the next pitch, two rows or more teeth."),
)

BY_TORQUE = Route("by-torque")
TORQUE_IN_NM = Slip(
    "torque-in-nm", _("The torque is left in N·m: with sizes in mm it must be in N·mm.")
)
SQUARE_ROOT = Slip("square-root", _("This takes a cube root, not a square root."))
PITCH_IN_MM = Slip("pitch-in-mm", _("The pitch is left in mm, and the speed must be in m/s."))
SERVICE_LEFT_OUT = Slip("service-left-out", _("The service factor is left out."))
TEETH_LEFT_OUT = Slip(
    "teeth-left-out", _("The table is for 17 teeth: correct its value for your sprocket.")
)


@dataclass(frozen=True)
class Demand:
    """What any chain must meet."""

    P1: Quantity
    teeth: Teeth
    service: Service


@dataclass(frozen=True)
class Chain:
    name: Step
    designation: Step
    rows: Step
    t: Step
    Q: Step
    q: Step
    d_roller: Step
    v: Step
    Ft: Step


def choose_chain(sheet: Sheet, demand: Demand, search: Callable[[list[str]], str]) -> Chain:
    """`search` finds the best of some chains. It runs only if nobody has chosen one."""
    sheet = sheet.during(STAGE)
    names = _allowed_by_pins(sheet)

    @cache
    def best(rows: float | None) -> str:
        return search([name for name in names if rows in (None, _rows_of(name))])

    asking = sheet.scratch()
    row_counts = one_of(dict.fromkeys(map(_rows_of, names)))
    rows_taken = asking.choice(ROWS, row_counts, _rows_of(names[0]), key=True)
    taken = asking.option(CHAIN, {name: CHAINS[name] for name in names}, key=True)
    usual = taken.value
    if taken.origin is Origin.RULE:
        usual = best(None if rows_taken.origin is Origin.RULE else rows_taken.value)

    K_z = sheet.formula(TEETH_FACTOR, 1 + 0.01 * (demand.teeth.z1 - 17), key=True)
    rows = sheet.citing("").choice(ROWS, row_counts, _rows_of(usual), key=True)
    K_rows = sheet.formula(ROWS_FACTOR, apply(lambda rows: 1.7 if rows == 2 else 1.0, rows))
    t_min = _estimate_pitch(sheet, demand, K_z, K_rows)
    name = sheet.choice(
        CHAIN,
        one_of(names),
        usual,
        key=True,
        table=SIZES,
        options=taken.options,
        limits=lambda: _rules(rows, t_min, best(rows.value)),
    )
    return _load_joints(sheet, demand, name, rows, K_z, K_rows)


def _rows_of(name: str) -> float:
    return float(SIZES.row(chain=name)["rows"])


def _pitch_of(name: str) -> float:
    return float(SIZES.row(chain=name)["t_mm"])


def _allowed_by_pins(sheet: Sheet) -> list[str]:
    pinned = sheet.scratch(heeding=())
    rows, chain = pinned.choice(ROWS, one_of((1.0, 2.0)), 1.0), pinned.option(CHAIN, CHAINS)
    names = [chain.value] if chain.origin is Origin.PINNED else list(CHAINS)
    if rows.origin is Origin.PINNED:
        names = [name for name in names if _rows_of(name) == rows.value]
    if not names:
        sheet.refuse(ROWS.key, _("The pinned chain has another number of rows."))
    return names


def _rules(rows: Step, t_min: Step, best: str) -> Kept:
    """The estimate rests on a guess, so the chain that the checks call for is never ruled out."""
    words = _("The pitch must lie between 0.8·t′ and 2·t′, unless the checks call for another.")
    low, high = smallest(0.8 * t_min, _pitch_of(best)), largest(2 * t_min, _pitch_of(best))
    return rule(
        "other-rows",
        _("The chain must have the number of rows that you chose."),
        lambda name, rows: _rows_of(name) == rows,
        rows,
    ) | rule("far-pitch", words, lambda name, low, high: low <= _pitch_of(name) <= high, low, high)


def _estimate_pitch(sheet: Sheet, demand: Demand, K_z: Step, K_rows: Step) -> Step:
    teeth, K_e = demand.teeth, demand.service.K_e
    cells = cells_by_speed(PRESSURES, "p_MPa", MIDDLE_PITCH, teeth.n1)
    usual = apply(lambda K_z, cells: K_z * cells.value, K_z, cells)
    p_est = sheet.citing("").choice(
        FIRST_PRESSURE, between(10, 60), usual, key=True, table=PRESSURES
    )
    cube = 1000 * teeth.T1 * K_e / (teeth.z1 * p_est * K_rows)
    return sheet.formula(
        LEAST_PITCH,
        2.8 * cbrt(cube),
        key=True,
        slips=lambda: {TORQUE_IN_NM: 2.8 * cbrt(cube / 1000), SQUARE_ROOT: 2.8 * sqrt(cube)},
    )


def size_of_chain(sheet: Sheet, term: Term, column: str, name: Step, *, key: bool = False) -> Step:
    cell = SIZES.cell_at(column, "chain", name)
    is_in_doubt = any(column in flag.columns for flag in SIZES.flags)
    source = SIZES.source if is_in_doubt else CHAIN_STANDARD
    return sheet.citing(source).formula(term, cell, key=key, table=SIZES)


def _load_joints(
    sheet: Sheet, demand: Demand, name: Step, rows: Step, K_z: Step, K_rows: Step
) -> Chain:
    teeth, K_e = demand.teeth, demand.service.K_e
    z1, n1 = teeth.z1, teeth.n1
    designation = sheet.formula(DESIGNATION, name, same_as=name, options=DESIGNATIONS)
    t = size_of_chain(sheet, PITCH, "t_mm", name, key=True)
    Q = size_of_chain(sheet, BREAKING_LOAD, "Q_kN", name)
    q = size_of_chain(sheet, MASS, "q_kg_m", name)
    A = size_of_chain(sheet, AREA, "A_mm2", name, key=True)
    d_roller = size_of_chain(sheet, ROLLER, "d_roller_mm", name)

    v = sheet.formula(
        SPEED,
        z1 * t * n1 / 60000,
        key=True,
        slips=lambda: {
            PITCH_IN_MM: z1 * t * n1 / 60,
            OMEGA_FOR_N: z1 * t * mechanics.angular_speed(n1) / 60000,
        },
    )
    Ft = sheet.formula(
        PULL,
        1000 * demand.P1 / v,
        key=True,
        slips=lambda: {mechanics.POWER_IN_KW: demand.P1 / v},
        routes={BY_TORQUE: lambda: mechanics.tangential_force(teeth.T1, t / sin(180 / z1))},
    )
    p = sheet.formula(
        PRESSURE,
        Ft * K_e / (A * K_rows),
        key=True,
        slips=lambda: {SERVICE_LEFT_OUT: Ft / (A * K_rows)},
    )
    cells = cells_by_speed(PRESSURES, "p_MPa", t, n1)
    p_table = read_cells(sheet, TABLE_PRESSURE, PRESSURES, cells, (10, 50))
    p_allow = sheet.formula(
        ALLOWED_PRESSURE, K_z * p_table, key=True, slips=lambda: {TEETH_LEFT_OUT: p_table}
    )
    sheet.check(PRESSURE_CHECK, p <= p_allow, key=True)
    return Chain(name, designation, rows, t, Q, q, d_roller, v, Ft)
