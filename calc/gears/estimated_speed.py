"""Closed pairs whose speed is estimated first, so that all load factors are read before sizing."""

import math
from dataclasses import dataclass, replace

from calc.i18n import _
from calc.mechanics import pitch_speed
from calc.sheet import (
    POSITIVE,
    Number,
    Quantity,
    Sheet,
    Step,
    Term,
    apply,
    between,
    cbrt,
    one_of,
    smallest,
    sqrt,
)
from calc.sheet.expression import EPSILON
from calc.sheet.limits import around, at_least, within_reason
from calc.sheet.rounding import from_up, whole_below
from calc.sheet.units import M_PER_S, MM

from . import bevel, cylindrical, stages, strength
from .basis import WIDTH_RATIO, Allowables, ClosedBasis, read_concentration
from .contact import allow_contact
from .duty import COUNTS, Duty, check_ratio, choose_count, choose_wheel_count, find_duty
from .materials import Materials, choose_materials
from .members import Steps
from .mesh import Mesh
from .pair import BevelPair, CylindricalPair
from .search import Trial, best_of
from .strength import BEVEL_FACTOR, FEWEST_TEETH, Stresses
from .tables import ALL_MODULES, MODULES, PREFERRED_MODULES, PSI_BA_SERIES
from .task import BEVEL, Task

# For no hard member, for one and for two.
ESTIMATES, BEVEL_ESTIMATES = (10, 8, 6), (30, 25, 22)
USUAL_PSI_BA = {"symmetric": 0.4, "asymmetric": 0.315}
OVERHUNG_PSI_BA = 0.25
MODULE_CONSTANTS = {"spur": 3400, "helical": 2800}
LEAST_POWER_MODULE = 1.5
# The multiples of 5, with those normal sizes of the series Ra40 that are not.
ROUND_DISTANCES = tuple(map(float, range(40, 1001, 5)))
DISTANCES = tuple(sorted((*ROUND_DISTANCES, 42.0, 48.0, 53.0, 56.0, 63.0, 67.0, 71.0)))

CONSTANT = Term(
    "K_est",
    "K",
    _("Constant of the first estimate"),
    note=_("K is 10 for two soft members, 8 for one hard member and 6 for two."),
)
BEVEL_CONSTANT = replace(
    CONSTANT, note=_("K is 30 for two soft members, 25 for one hard member and 22 for two.")
)
FIRST_DISTANCE = Term("aw_est", "a_{w0}", _("Estimated centre distance"), MM)
FIRST_DIAMETER = Term("d1_est", "d_{10}", _("Estimated mean diameter of the pinion"), MM)
FIRST_SPEED = Term("v_est", "v_{0}", _("Estimated pitch-line speed"), M_PER_S)
PSI_BA = replace(cylindrical.PSI_BA, note="")
FOUND_RATIO = replace(WIDTH_RATIO, note="", source="")
CONTACT_LOAD = Term("K_H", "K_{H}", _("Load factor for contact"))
BENDING_LOAD = Term("K_F", "K_{F}", _("Load factor for bending"))
DISTANCE = replace(
    cylindrical.DISTANCE, note=_("A multiple of 5 mm, or a normal size of series Ra40."), source=""
)
MODULE_CONSTANT = Term(
    "K_m",
    "K_{m}",
    _("Constant of the least module"),
    note=_("K_{m} is 3400 for straight teeth and 2800 for helical."),
)
LEAST_HELIX = replace(cylindrical.TRIAL_HELIX, rule="max(8°; arcsin(4·m/b_{2}))")
LEAST_OUTER = Term("de1_min", "d_{e1 min}", _("Least outer diameter of the pinion"), MM)
BEVEL_COUNT = replace(
    COUNTS[0], note=_("Usually 17 to 25, and no more than d_{e1 min}/m_{e min} if that allows.")
)
BEVEL_MODULE = replace(
    bevel.FREE_MODULE,
    exact=True,
    note=_("Usually d_{e1 min}/z_{1}, rounded up. It need not be standard."),
)

FASTER_THAN_ESTIMATED = _(
    "The pair runs faster than was estimated, and beyond the limit of its accuracy grade. A finer "
    "grade would suit it better."
)


@dataclass(frozen=True)
class Factors:
    basis: ClosedBasis
    v_est: Step
    grade: Step
    K_H: Step
    K_F: Step


def _prepare(sheet: Sheet, task: Task) -> tuple[Allowables, Step]:
    duty = find_duty(sheet.during(stages.DUTY), task)
    sheet = sheet.during(stages.MATERIALS)
    materials = choose_materials(sheet, task, duty.omega2)
    v_est = _estimate_speed(sheet.citing(""), duty, materials)
    return Allowables(duty, materials, allow_contact(sheet, task, materials)), v_est


def _estimate_speed(sheet: Sheet, duty: Duty, materials: Materials) -> Step:
    is_bevel, omega1, u = duty.task.sequence == BEVEL, duty.task.omega1, duty.u
    constants = BEVEL_ESTIMATES if is_bevel else ESTIMATES
    classes = (steel.cell("class") for steel in materials.steels)
    K = sheet.lookup(
        BEVEL_CONSTANT if is_bevel else CONSTANT,
        apply(lambda *own: float(constants[own.count("hard")]), *classes),
    )
    if is_bevel:
        d1 = sheet.formula(FIRST_DIAMETER, 0.857 * K * cbrt(duty.T1 / (BEVEL_FACTOR * u)))
        return sheet.formula(FIRST_SPEED, pitch_speed(omega1, d1), key=True)
    aw = sheet.formula(FIRST_DISTANCE, K * (u + 1) * cbrt(duty.T1 / u), key=True)
    return sheet.formula(FIRST_SPEED, omega1 * aw / (1000 * (u + 1)), key=True)


def _read_factors(sheet: Sheet, start: Allowables, v_est: Step, ratio: Quantity) -> Factors:
    own = sheet.citing("")
    basis = read_concentration(sheet, start, own.formula(FOUND_RATIO, ratio, key=True))
    grade = strength.choose_grade(sheet, basis.task, v_est)
    K_H = basis.K_Hbeta * strength.find_contact_dynamic(sheet, basis, v_est)
    K_F = basis.K_Fbeta * strength.find_bending_dynamic(sheet, basis, v_est)
    if basis.task.is_helical:
        K_H *= strength.choose_sharing(sheet, grade)
    return Factors(
        basis,
        v_est,
        grade,
        own.formula(CONTACT_LOAD, K_H, key=True),
        own.formula(BENDING_LOAD, K_F, key=True),
    )


def _check(sheet: Sheet, factors: Factors, mesh: Mesh, write_zv: strength.WriteSteps) -> Stresses:
    basis = factors.basis
    v = strength.find_speed(sheet, basis.task, mesh)
    limit = strength.check_grade(sheet, basis.task, factors.v_est, factors.grade)
    if factors.v_est.value <= limit.value < v.value:
        sheet.warn(v.term.key, FASTER_THAN_ESTIMATED)
    sigma_H = strength.check_contact_under(sheet, basis, mesh, factors.K_H)
    form = strength.find_form(sheet, basis, write_zv())
    sigma_F = strength.check_bending_under(sheet, basis, mesh, form, factors.K_F, factors.K_H)
    return strength.with_peaks(sheet, basis, sigma_H, sigma_F)


def _find_least(sheet: Sheet, basis: ClosedBasis, term: Term, size: Quantity) -> Step:
    return sheet.citing("").formula(term, size, key=True, slips=lambda: basis.sizing_slips(size))


def design_cylindrical(sheet: Sheet, task: Task) -> CylindricalPair:
    start, v_est = _prepare(sheet, task)
    sheet, duty = sheet.during(stages.SIZING), start.duty
    u, series = duty.u, PSI_BA_SERIES.column("psi_ba")
    usual = USUAL_PSI_BA.get(task.layout, OVERHUNG_PSI_BA)
    bounds = between(min(usual, *series), max(usual, *series))
    psi_ba = sheet.choice(PSI_BA, bounds, usual, key=True, table=PSI_BA_SERIES)
    factors = _read_factors(sheet, start, v_est, 0.5 * psi_ba * (u + 1))
    K_a = cylindrical.state_constant(sheet, "K_a", task.teeth)
    size = K_a * (u + 1) * cbrt(factors.K_H * duty.T1 / (u * psi_ba * start.contact.pair**2))
    least = _find_least(sheet, factors.basis, cylindrical.LEAST_DISTANCE, size)
    return best_of(sheet, lambda sheet, trial: _work(sheet, trial, factors, psi_ba, least))


def _work(
    sheet: Sheet, trial: Trial, factors: Factors, psi_ba: Step, least: Step
) -> CylindricalPair:
    basis = factors.basis
    task, duty = basis.task, basis.duty
    aw = trial.choose(
        sheet.citing(""),
        DISTANCE,
        one_of(DISTANCES),
        from_up(ROUND_DISTANCES, least.value)[:5],
        limits=lambda: around(least, 0.9, 2),
    )
    b2 = cylindrical.choose_width(sheet, trial, psi_ba, aw)
    m = _choose_module(sheet.citing(""), trial, factors, aw, b2)
    beta0 = (
        sheet.lookup(LEAST_HELIX, apply(_least_helix, m, b2), key=True) if task.is_helical else None
    )
    fitting = cylindrical.find_room(sheet, task, aw, m, beta0)
    teeth, beta = cylindrical.share_teeth(sheet, duty, aw, m, fitting)
    mesh = cylindrical.lay_out(sheet, duty, teeth, aw, m, beta, b2)

    sheet = sheet.during(stages.STRENGTH)
    stresses = _check(
        sheet, factors, mesh, lambda: strength.virtual_teeth(sheet, basis, teeth.z, beta)
    )
    return cylindrical.pair_of(basis, mesh, aw, beta, stresses)


def _least_helix(m: float, b2: float) -> float:
    """At it, one tooth enters the mesh before another has left."""
    return max(float(cylindrical.LEAST_HELIX), math.degrees(math.asin(4 * m / b2)))


def _choose_module(sheet: Sheet, trial: Trial, factors: Factors, aw: Step, b2: Step) -> Step:
    basis = factors.basis
    u, allowed = basis.duty.u, smallest(*basis.materials.sigma_FP)
    K_m = sheet.formula(MODULE_CONSTANT, Number(MODULE_CONSTANTS[basis.task.teeth]))
    by_bending = K_m * factors.K_F * basis.duty.T1 * (u + 1) / (aw * b2 * allowed)
    low = sheet.formula(cylindrical.LOWEST_MODULE, by_bending, key=True)
    high = sheet.formula(cylindrical.HIGHEST_MODULE, 2 * aw / (FEWEST_TEETH * (u + 1)))
    return trial.choose(
        sheet,
        cylindrical.MODULE,
        one_of(ALL_MODULES),
        from_up(PREFERRED_MODULES, low.value)[:4],
        MODULES,
        lambda: at_least(low, times=0.5) | within_reason(high, times=1.5),
    )


def design_bevel(sheet: Sheet, task: Task) -> BevelPair:
    start, v_est = _prepare(sheet, task)
    sheet, duty = sheet.during(stages.SIZING), start.duty
    own, u, slant = sheet.citing(""), duty.u, sqrt(duty.u**2 + 1)
    K_be = bevel.choose_share(sheet)
    factors = _read_factors(sheet, start, v_est, K_be * slant / (2 - K_be))
    size = 1650 * cbrt(factors.K_H * duty.T1 / (BEVEL_FACTOR * u * start.contact.pair**2))
    de1 = _find_least(sheet, factors.basis, LEAST_OUTER, size)
    width = own.formula(bevel.CALCULATED_WIDTH, 0.5 * K_be * de1 * slant)
    section = BEVEL_FACTOR * de1 * width * smallest(*start.materials.sigma_FP)
    low = own.formula(bevel.LOWEST_MODULE, 14000 * factors.K_F * duty.T1 / section, key=True)
    return best_of(sheet, lambda sheet, trial: _work_bevel(sheet, trial, factors, K_be, (de1, low)))


def _usual_count(de1: float, least_module: float) -> float:
    fitting = whole_below(de1 / max(least_module, LEAST_POWER_MODULE))
    return float(min(max(fitting, FEWEST_TEETH), bevel.USUAL_COUNT))


def _work_bevel(
    sheet: Sheet, trial: Trial, factors: Factors, K_be: Step, least: Steps
) -> BevelPair:
    """`least` are the pinion's outer diameter and the module."""
    basis, (de1, low), own = factors.basis, least, sheet.citing("")
    z1 = choose_count(own, BEVEL_COUNT, apply(_usual_count, de1, low), bevel.sensible_count)
    teeth = check_ratio(sheet, basis.duty, (z1, choose_wheel_count(sheet, z1, basis.duty.u)))
    needed = max(de1.value / z1.value, low.value)
    me = trial.choose(
        own,
        BEVEL_MODULE,
        POSITIVE,
        [math.ceil((100 + 5 * more) * needed - EPSILON) / 100 for more in range(5)],
        limits=lambda: (
            at_least(low, times=0.9)
            | around(de1 / z1, 0.9, 2, _("It must lie between 0.9 and 2 times d_{e1 min}/z_{1}."))
        ),
    )
    delta, Re = bevel.find_cones(sheet, teeth, me)
    b = bevel.choose_width_by_share(sheet, trial, K_be, Re, may_narrow=False)
    mesh, de = bevel.lay_out(sheet, basis.duty, teeth, me, delta, Re, b)

    sheet = sheet.during(stages.STRENGTH)
    stresses = _check(sheet, factors, mesh, lambda: bevel.virtual_teeth(sheet, teeth, delta))
    return bevel.pair_of(basis, mesh, me, delta, de, Re, stresses)
