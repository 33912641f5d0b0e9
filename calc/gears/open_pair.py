"""The sequence `open-gear`: a cylindrical pair outside a housing, sized by bending."""

from dataclasses import replace

from calc.i18n import _
from calc.sheet import POSITIVE, ZERO, Sheet, Step, Term, apply, between, cbrt, one_of, smallest
from calc.sheet.limits import around, at_least, within_reason
from calc.sheet.rounding import from_up, nearest_whole
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import MM

from . import slips, stages
from .basis import Basis, prepare_open
from .cylindrical import DISTANCE, HELIX, LARGEST_HELIX, LEAST_HELIX, MODULE
from .duty import COUNTS, Teeth, check_ratio, choose_count, choose_wheel_count, find_duty
from .mesh import CALCULATED_WIDTH, WHEEL_WIDTH, mesh_cylindrical, over_helix, repeat
from .pair import CylindricalPair
from .peaks import check_peaks
from .search import Trial, best_of
from .strength import (
    Form,
    check_bending,
    check_speed,
    find_bending_dynamic,
    find_form,
    virtual_teeth,
)
from .tables import ALL_MODULES, MODULES, PREFERRED_MODULES
from .task import Task

PINION_COUNT = replace(COUNTS[0], note=_("Usually 20."))
CONSTANT = Term(
    "K_m",
    "K_{m}",
    _("Sizing constant"),
    note=_("Usually 1.4 for straight teeth, 1.28 for helical."),
)
LEAST_MODULE = Term("m_min", "m_{min}", _("Least module"), MM)
OWN_DISTANCE = Term("aw", DISTANCE.symbol, DISTANCE.name, MM)


def design_open(sheet: Sheet, task: Task) -> CylindricalPair:
    sheet = sheet.strict().citing(DRIVE_MANUAL).during(stages.OPEN_DUTY)
    duty = find_duty(sheet, task)
    z1 = choose_count(sheet, PINION_COUNT, 20, lambda: at_least(12) | within_reason(50))
    teeth = check_ratio(sheet, duty, (z1, choose_wheel_count(sheet, z1, duty.u)))
    if task.is_helical:
        beta = sheet.choice(HELIX, between(LEAST_HELIX, LARGEST_HELIX), 10, key=True)
    else:
        beta = sheet.formula(HELIX, ZERO)
    basis = prepare_open(sheet, duty, teeth.omega2)

    sheet = sheet.during(stages.SIZING)
    form = find_form(sheet, basis, virtual_teeth(sheet, basis, teeth.z, beta))
    K_m = sheet.choice(CONSTANT, between(1.12, 1.41), 1.28 if task.is_helical else 1.4, key=True)
    volume = 1000 * duty.T1 * basis.K_Fbeta / (basis.psi_bd * z1**2 * smallest(*form.strength))
    least = sheet.formula(LEAST_MODULE, K_m * cbrt(volume), key=True)
    return best_of(sheet, lambda sheet, trial: _work(sheet, trial, basis, teeth, beta, form, least))


def _work(
    sheet: Sheet, trial: Trial, basis: Basis, teeth: Teeth, beta: Step, form: Form, least: Step
) -> CylindricalPair:
    modules = from_up(PREFERRED_MODULES, least.value)[:3]
    m = trial.choose(
        sheet, MODULE, one_of(ALL_MODULES), modules, MODULES, lambda: around(least, 0.9, 2)
    )
    calculated = over_helix(basis.duty, basis.psi_bd * m * teeth.z[0], beta)
    width = sheet.formula(
        CALCULATED_WIDTH,
        calculated,
        key=True,
        slips=lambda: {slips.TIP_DIAMETER: calculated + basis.psi_bd * 2 * m},
    )
    rounded = apply(lambda b: max(1.0, nearest_whole(b)), width)
    b2 = sheet.choice(
        WHEEL_WIDTH, POSITIVE, rounded, key=True, limits=lambda: around(width, 0.5, 1.4)
    )

    sheet = sheet.during(stages.MESH)
    mesh, actual = mesh_cylindrical(sheet, basis.duty, teeth, m, beta, b2)
    aw = repeat(sheet, OWN_DISTANCE, actual)

    sheet = sheet.during(stages.STRENGTH)
    v, _grade = check_speed(sheet, basis, mesh)
    sigma_F = check_bending(sheet, basis, mesh, form, find_bending_dynamic(sheet, basis, v))
    summary = [m, *teeth.z, actual, b2, *sigma_F, *check_peaks(sheet, basis, None, sigma_F)]
    return CylindricalPair(basis, mesh, summary, aw, beta)
