"""Closed pairs that are sized by the wheel's torque and a trial load factor.

The true factors are read once the pair has its sizes.
"""

from dataclasses import replace

from calc.i18n import _
from calc.sheet import Quantity, Sheet, Slip, Step, Term, apply, between, cbrt, one_of
from calc.sheet.limits import around
from calc.sheet.rounding import from_up, nearest, nearest_whole, whole_below

from . import bevel, cylindrical, slips, stages
from .basis import (
    WIDTH_RATIO,
    Allowables,
    ClosedBasis,
    find_allowables,
    read_concentration,
    widest_in_tables,
)
from .duty import COUNTS, Teeth, check_ratio, choose_count, choose_wheel_count, near_the_count
from .mesh import Mesh
from .pair import BevelPair, CylindricalPair
from .search import Trial, best_of
from .strength import check_closed, virtual_teeth
from .tables import CENTRE_DISTANCES, PSI_BA_SERIES
from .task import Task

USUAL_PSI_BA = 0.4

TRIAL = Term("K_Hbeta_est", "K′_{Hβ}", _("Trial load concentration factor"))
PSI_BA = replace(cylindrical.PSI_BA, note="")
DISTANCE = replace(cylindrical.DISTANCE, note=_("Usually the nearest standard value."))
PINION_COUNT = replace(COUNTS[0], note=_("Usually z′_{Σ}/(u + 1), rounded down."))
STRAIGHT_COUNTS = (
    replace(COUNTS[0], note=_("Usually z′_{Σ}/(u + 1), to the nearest whole number.")),
    replace(COUNTS[1], note=_("Usually z′_{Σ} − z_{1}, which keeps the centre distance.")),
)
SUM = replace(cylindrical.SUM, note="")
FOUND_RATIO = replace(WIDTH_RATIO, note="", source="")


def _prepare(sheet: Sheet, task: Task) -> tuple[Allowables, Step]:
    start = find_allowables(sheet, task)
    return start, sheet.during(stages.SIZING).choice(TRIAL, between(1, 1.5), 1.25, key=True)


def _find_least(sheet: Sheet, start: Allowables, term: Term, size: Quantity) -> Step:
    """A `size` that goes with the cube root of the wheel's torque."""
    duty = start.duty

    def mistakes() -> dict[Slip, Quantity]:
        pinions = {slips.PINION_TORQUE: size * cbrt(duty.T1 / duty.T2)}
        return pinions | start.contact.sizing_slips(size, duty.task.is_helical)

    return sheet.formula(term, size, key=True, slips=mistakes)


def _refine(sheet: Sheet, start: Allowables, mesh: Mesh) -> ClosedBasis:
    psi_bd = sheet.citing("").formula(FOUND_RATIO, mesh.b[0] / mesh.d[0], key=True)
    return read_concentration(sheet, start, psi_bd)


def design_cylindrical(sheet: Sheet, task: Task) -> CylindricalPair:
    start, K_trial = _prepare(sheet, task)
    sheet, u = sheet.during(stages.SIZING), start.duty.u
    series, widest = PSI_BA_SERIES.column("psi_ba"), widest_in_tables(sheet, task, start.materials)

    def usual(u: float) -> float:
        """Narrow enough for the tables of load concentration."""
        fitting = [psi for psi in series if psi <= min(USUAL_PSI_BA, 2 * widest / (u + 1))]
        return float(max(fitting, default=min(series)))

    psi_ba = sheet.choice(
        PSI_BA, between(min(series), max(series)), apply(usual, u), key=True, table=PSI_BA_SERIES
    )
    K_a = cylindrical.state_constant(sheet, "K_a", task.teeth)
    volume = start.duty.T2 * K_trial / (u**2 * psi_ba * start.contact.pair**2)
    least = _find_least(
        sheet.citing(""), start, cylindrical.LEAST_DISTANCE, K_a * (u + 1) * cbrt(volume)
    )
    return best_of(sheet, lambda sheet, trial: _work(sheet, trial, start, psi_ba, least))


def _work(
    sheet: Sheet, trial: Trial, start: Allowables, psi_ba: Step, least: Step
) -> CylindricalPair:
    distances = cylindrical.DISTANCES
    aw = trial.choose(
        sheet,
        DISTANCE,
        one_of(distances),
        from_up(distances, nearest(distances, least.value))[:5] if _is_in_reach(least) else [],
        CENTRE_DISTANCES,
        lambda: around(least, 0.85, 2),
    )
    m = cylindrical.choose_module(sheet, trial, start.materials, aw)
    teeth, beta = _count_teeth(sheet, start, aw, m)
    b2 = cylindrical.choose_width(sheet, trial, psi_ba, aw)
    mesh = cylindrical.lay_out(sheet, start.duty, teeth, aw, m, beta, b2)

    sheet = sheet.during(stages.STRENGTH)
    basis = _refine(sheet, start, mesh)
    stresses = check_closed(sheet, basis, mesh, lambda: virtual_teeth(sheet, basis, teeth.z, beta))
    return cylindrical.pair_of(basis, mesh, aw, beta, stresses)


def _is_in_reach(least: Step) -> bool:
    return bool(0.85 * least.value <= max(cylindrical.DISTANCES))


def _count_teeth(sheet: Sheet, start: Allowables, aw: Step, m: Step) -> tuple[Teeth, Step]:
    duty = start.duty
    fitting = cylindrical.find_room(sheet, duty.task, aw, m)
    share = fitting / (duty.u + 1)
    if duty.task.is_helical:
        usual = apply(whole_below, share)
        z1 = choose_count(sheet, PINION_COUNT, usual, lambda: near_the_count(share))
        z2 = choose_wheel_count(sheet, z1, duty.u)
    else:  # straight teeth have no angle that would make up the centre distance
        usual = apply(nearest_whole, share)
        z1 = choose_count(sheet, STRAIGHT_COUNTS[0], usual, lambda: near_the_count(share))
        rest = fitting - z1
        usual = apply(whole_below, rest)
        z2 = choose_count(sheet, STRAIGHT_COUNTS[1], usual, lambda: near_the_count(rest))
    z_sum = sheet.formula(SUM, z1 + z2)
    teeth = check_ratio(sheet, duty, (z1, z2))
    return teeth, cylindrical.find_helix(sheet, duty.task, aw, m, z_sum, z2.term.key)


def design_bevel(sheet: Sheet, task: Task) -> BevelPair:
    start, K_trial = _prepare(sheet, task)
    sheet, duty = sheet.during(stages.SIZING), start.duty
    K_be = bevel.choose_share(sheet)
    load = duty.T2 * K_trial * duty.u
    size = 990 * cbrt(load / (start.contact.pair**2 * (1 - 0.5 * K_be) ** 2 * K_be))
    least = _find_least(sheet.citing(""), start, bevel.LEAST_OUTER, size)
    return best_of(sheet, lambda sheet, trial: _work_bevel(sheet, trial, start, K_be, least))


def _work_bevel(
    sheet: Sheet, trial: Trial, start: Allowables, K_be: Step, least: Step
) -> BevelPair:
    duty = start.duty
    de2 = bevel.choose_diameter(sheet, trial, least)
    z1 = choose_count(sheet, COUNTS[0], bevel.USUAL_COUNT, bevel.sensible_count)
    z2 = choose_wheel_count(sheet, z1, duty.u)
    me = sheet.citing("").formula(bevel.FREE_MODULE, de2 / z2, key=True)
    teeth = check_ratio(sheet, duty, (z1, z2))
    delta, Re = bevel.find_cones(sheet, teeth, me)
    b = bevel.choose_width_by_share(sheet, trial, K_be, Re, may_narrow=True)
    mesh, de = bevel.lay_out(sheet, duty, teeth, me, delta, Re, b)

    sheet = sheet.during(stages.STRENGTH)
    basis = _refine(sheet, start, mesh)
    stresses = check_closed(sheet, basis, mesh, lambda: bevel.virtual_teeth(sheet, teeth, delta))
    return bevel.pair_of(basis, mesh, me, delta, de, Re, stresses)
