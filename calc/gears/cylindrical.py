"""The sequences `spur-gear` and `helical-gear`: a closed pair, sized by contact stress."""

import math
from dataclasses import replace

from calc.i18n import _
from calc.sheet import (
    POSITIVE,
    ZERO,
    Number,
    Quantity,
    Sheet,
    Step,
    Term,
    apply,
    between,
    both,
    cbrt,
    cos,
    largest,
    one_of,
    select,
    smallest,
)
from calc.sheet.expression import EPSILON, is_nan
from calc.sheet.in_force import LiveList
from calc.sheet.limits import Kept, around, at_least, at_most, within_reason
from calc.sheet.rounding import from_up, nearest, nearest_whole, whole_below
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import DEGREE, MM

from . import slips, stages
from .basis import Basis, ClosedBasis, prepare_closed
from .duty import COUNTS, Duty, Teeth, check_ratio, choose_count, near_the_count
from .materials import Materials
from .mesh import CALCULATED_WIDTH, WHEEL_WIDTH, Mesh, mesh_cylindrical, repeat
from .pair import CylindricalPair
from .search import Trial, best_of, narrowing
from .strength import Stresses, check_closed, virtual_teeth
from .tables import (
    ALL_MODULES,
    CENTRE_DISTANCES,
    MODULES,
    PREFERRED_MODULES,
    PSI_BA_SERIES,
    SIZING_CONSTANTS,
)
from .task import Task

BY_DISTANCE = "centre-distance"
SIZINGS = {
    BY_DISTANCE: _("by the centre distance"),
    "pinion-diameter": _("by the pinion's diameter"),
}
DISTANCES = LiveList(lambda: CENTRE_DISTANCES.column("aw_mm"))
LEAST_HELIX, LARGEST_HELIX = 8, 18
NEIGHBOUR = 1.35  # a little over one step of the series of ψba

SIZING = Term("sizing", "", _("The pair is sized"))
CALCULATED_PSI_BA = Term("psi_ba_calc", "ψ′_{ba}", _("Calculated face-width ratio"))
PSI_BA = Term(
    "psi_ba",
    "ψ_{ba}",
    _("Ratio of face width to centre distance"),
    note=_("Usually the standard value nearest to the calculated one."),
    source=PSI_BA_SERIES.source,
)
CONSTANTS = {
    "K_a": Term("K_a", "K_{a}", _("Sizing constant"), source=table_of(DRIVE_MANUAL, "22")),
    "K_d": Term("K_d", "K_{d}", _("Sizing constant"), source=table_of(DRIVE_MANUAL, "22")),
}
LEAST_DIAMETER = Term("d1_min", "d_{1 min}", _("Least diameter of the pinion"), MM)
LEAST_DISTANCE = Term("aw_min", "a_{w min}", _("Least centre distance"), MM)
DISTANCE = Term(
    "aw",
    "a_{w}",
    _("Centre distance"),
    MM,
    exact=True,
    remedy=_(
        "No standard centre distance is large enough. Lower the torque or take harder steels."
    ),
    source=CENTRE_DISTANCES.source,
)
LOWEST_MODULE = Term("m_lo", "m_{min}", _("Smallest recommended module"), MM)
HIGHEST_MODULE = Term("m_hi", "m_{max}", _("Largest recommended module"), MM)
MODULE = Term(
    "m",
    "m",
    _("Normal module"),
    MM,
    exact=True,
    remedy=_("No standard module is large enough. Lower the torque or take harder steels."),
    source=MODULES.source,
)
GUIDED_MODULE = replace(
    MODULE, note=_("Usually 0.01…0.02 of the centre distance; for hard teeth, 0.016…0.031.")
)
TRIAL_HELIX = Term("beta0", "β_{0}", _("Trial helix angle"), DEGREE)
CALCULATED_SUM = Term("z_sum_calc", "z′_{Σ}", _("Calculated total number of teeth"))
SUM = Term(
    "z_sum",
    "z_{Σ}",
    _("Total number of teeth"),
    exact=True,
    note=_("Usually the calculated number, rounded down."),
)
PINION_COUNT = replace(COUNTS[0], note=_("Usually z_{Σ}/(u + 1), to the nearest whole number."))
HELIX = Term("beta", "β", _("Helix angle"), DEGREE)
ACTUAL_HELIX = replace(HELIX, rule="arccos(m·z_{Σ}/(2·a_{w}))")
HELIX_CHECK = Term(
    "helix_angle",
    "",
    _("The helix angle is within its range"),
    remedy=_("Change the total number of teeth: fewer teeth give a larger angle."),
)
DISTANCE_CHECK = Term(
    "centre_distance",
    "",
    _("The teeth give the chosen centre distance (advisory)"),
    remedy=_("Take a module that goes a whole number of times into twice the centre distance."),
    ask=False,
)


def design_cylindrical(sheet: Sheet, task: Task) -> CylindricalPair:
    sheet = sheet.strict().citing(DRIVE_MANUAL)
    basis = prepare_closed(sheet, task)
    sheet = sheet.during(stages.SIZING)
    sizing = sheet.convention(SIZING, SIZINGS)
    calculated = sheet.formula(CALCULATED_PSI_BA, 2 * basis.psi_bd / (basis.duty.u + 1))
    if sizing.value == BY_DISTANCE:
        psi_ba, least = _by_distance(sheet, basis, calculated)
    else:
        psi_ba, least = repeat(sheet, PSI_BA, calculated), _by_diameter(sheet, basis)
    return best_of(sheet, lambda sheet, trial: _work(sheet, trial, basis, sizing, psi_ba, least))


def _constant(name: str, teeth: str) -> Quantity:
    return Number(SIZING_CONSTANTS.rows[0][f"{name}_{teeth}_MPa^(1/3)"])


def state_constant(sheet: Sheet, name: str, teeth: str) -> Step:
    return sheet.formula(CONSTANTS[name], _constant(name, teeth), table=SIZING_CONSTANTS)


def _by_distance(sheet: Sheet, basis: ClosedBasis, calculated: Step) -> tuple[Step, Step]:
    series = PSI_BA_SERIES.column("psi_ba")
    standard = apply(lambda psi: nearest(series, psi), calculated)
    psi_ba = sheet.choice(
        PSI_BA,
        between(min(0.1, *series), max(1.25, *series)),
        standard,
        key=True,
        table=PSI_BA_SERIES,
        limits=lambda: _tied_to(calculated, standard),
    )
    K_a = state_constant(sheet, "K_a", basis.task.teeth)
    u, load = basis.duty.u, basis.duty.T1 * basis.K_Hbeta

    def distance(K_a: Quantity, psi: Step) -> Quantity:
        return K_a * (u + 1) * cbrt(load / (u * psi * basis.contact.pair**2))

    size = distance(K_a, psi_ba)
    least = sheet.formula(LEAST_DISTANCE, size, key=True, slips=lambda: basis.sizing_slips(size))
    least.add_slips(lambda: {slips.PSI_BD_FOR_PSI_BA: distance(K_a, basis.psi_bd)})
    if basis.task.is_helical:
        least.add_slips(lambda: {slips.SPUR_CONSTANT: distance(_constant("K_a", "spur"), psi_ba)})
    return psi_ba, least


def _tied_to(calculated: Step, standard: Quantity) -> Kept:
    """Both ratios describe one face, and the load factors have been read at the other."""
    words = _("It must be a neighbour of ψ′_{ba} in the series: within a factor of 1.35 of it.")
    low, high = (
        smallest(calculated / NEIGHBOUR, standard),
        largest(calculated * NEIGHBOUR, standard),
    )
    return at_least(low, words) | at_most(high, words)


def _by_diameter(sheet: Sheet, basis: ClosedBasis) -> Step:
    K_d = state_constant(sheet, "K_d", basis.task.teeth)
    u, load = basis.duty.u, basis.duty.T1 * basis.K_Hbeta
    size = K_d * cbrt(load * (u + 1) / (u * basis.psi_bd * basis.contact.pair**2))
    d1 = sheet.formula(LEAST_DIAMETER, size, key=True, slips=lambda: basis.sizing_slips(size))
    least = d1 * (u + 1) / 2
    # The manual sizes by the diameter without finding this.
    return sheet.citing("").formula(
        LEAST_DISTANCE, least, key=True, slips=lambda: basis.sizing_slips(least)
    )


def _work(
    sheet: Sheet, trial: Trial, basis: ClosedBasis, sizing: Step, psi_ba: Step, least: Step
) -> CylindricalPair:
    distances = one_of(DISTANCES) if sizing.value == BY_DISTANCE else POSITIVE
    aw = trial.choose(
        sheet,
        DISTANCE,
        distances,
        from_up(DISTANCES, least.value)[:5],
        CENTRE_DISTANCES,
        lambda: around(least, 0.9, 2),
    )
    m = choose_module(sheet, trial, basis.materials, aw)
    teeth, beta = share_teeth(sheet, basis.duty, aw, m, find_room(sheet, basis.task, aw, m))
    b2 = choose_width(sheet, trial, psi_ba, aw)
    mesh = lay_out(sheet, basis.duty, teeth, aw, m, beta, b2)

    sheet = sheet.during(stages.STRENGTH)
    stresses = check_closed(sheet, basis, mesh, lambda: virtual_teeth(sheet, basis, teeth.z, beta))
    return pair_of(basis, mesh, aw, beta, stresses)


def choose_module(sheet: Sheet, trial: Trial, materials: Materials, aw: Step) -> Step:
    hardness = materials.hardness_class
    low = sheet.formula(LOWEST_MODULE, select(hardness, {"soft": 0.01 * aw, "hard": 0.016 * aw}))
    high = sheet.formula(HIGHEST_MODULE, select(hardness, {"soft": 0.02 * aw, "hard": 0.031 * aw}))
    is_ours = not low.is_replaced and not high.is_replaced
    return trial.choose(
        sheet,
        GUIDED_MODULE if is_ours else MODULE,
        one_of(ALL_MODULES),
        from_up(PREFERRED_MODULES, low.value)[:4],
        MODULES,
        lambda: (
            around(aw, 0.005, 0.05)
            if is_ours
            else at_least(low, times=0.5) | within_reason(high, times=2.5)
        ),
    )


def choose_width(sheet: Sheet, trial: Trial, psi_ba: Step, aw: Step) -> Step:
    width = sheet.formula(CALCULATED_WIDTH, psi_ba * aw)
    return trial.choose(
        sheet,
        WHEEL_WIDTH,
        POSITIVE,
        narrowing(nearest_whole(width.value)),
        limits=lambda: around(width, 0.5, 1.4),
    )


def lay_out(
    sheet: Sheet, duty: Duty, teeth: Teeth, aw: Step, m: Step, beta: Step, b2: Step
) -> Mesh:
    sheet = sheet.during(stages.MESH)
    mesh, actual = mesh_cylindrical(sheet, duty, teeth, m, beta, b2)
    # Rounded diameters miss by more than this check allows, so it is never asked.
    sheet.check(DISTANCE_CHECK, abs(actual - aw) <= 0.01)
    return mesh


def pair_of(basis: Basis, mesh: Mesh, aw: Step, beta: Step, stresses: Stresses) -> CylindricalPair:
    helix = [beta] if basis.task.is_helical else []
    summary = [aw, mesh.m, *mesh.teeth.z, *helix, mesh.b[1], *stresses.all]
    return CylindricalPair(basis, mesh, summary, aw, beta)


def _helix_angle(cosine: float) -> float:
    return math.degrees(math.acos(1 if abs(cosine - 1) <= EPSILON else cosine))


def find_room(sheet: Sheet, task: Task, aw: Step, m: Step, beta0: Step | None = None) -> Step:
    """How many teeth fit. A trial helix angle is chosen, unless `beta0` has been found."""
    room = 2 * aw
    if task.is_helical:
        if beta0 is None:
            beta0 = sheet.choice(TRIAL_HELIX, between(LEAST_HELIX, LARGEST_HELIX), 10)
        room = room * cos(beta0)
    return sheet.formula(CALCULATED_SUM, room / m)


def share_teeth(sheet: Sheet, duty: Duty, aw: Step, m: Step, fitting: Step) -> tuple[Teeth, Step]:
    """Also returns the helix angle."""
    z_sum = choose_count(
        sheet, SUM, apply(whole_below, fitting), lambda: around(fitting, 0.9, 1.05)
    )
    share = z_sum / (duty.u + 1)
    z1 = choose_count(
        sheet, PINION_COUNT, apply(nearest_whole, share), lambda: near_the_count(share)
    )
    teeth = check_ratio(sheet, duty, (z1, sheet.formula(COUNTS[1], z_sum - z1)))
    return teeth, find_helix(sheet, duty.task, aw, m, z_sum, SUM.key)


def find_helix(sheet: Sheet, task: Task, aw: Step, m: Step, z_sum: Step, chosen: str) -> Step:
    """`chosen` is the key of the count to blame if the teeth do not fit."""
    if not task.is_helical:
        return sheet.formula(HELIX, ZERO)
    angle = apply(_helix_angle, m * z_sum / (2 * aw))
    if is_nan(angle.value):
        message = _(
            "So many teeth do not fit this centre distance. Take fewer, or a smaller module."
        )
        sheet.refuse(chosen, message)
    beta = sheet.formula(ACTUAL_HELIX, angle, key=True)
    sheet.check(HELIX_CHECK, both(beta >= LEAST_HELIX, beta <= LARGEST_HELIX))
    return beta
