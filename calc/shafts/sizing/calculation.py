"""Part I: the diameter of a plain shaft, and its safety factor, by GOST 25.504."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from calc.i18n import _
from calc.mechanics import angular_speed, find_torque
from calc.sheet import (
    PI,
    POSITIVE,
    ZERO,
    Kind,
    Quantity,
    Route,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    cbrt,
    ceil,
    hypot,
    largest,
    select,
)
from calc.sheet.limits import at_least, within_reason
from calc.sheet.tables import FATIGUE_MANUAL
from calc.sheet.units import MM, MPA, NM, RAD_PER_S

from .. import internal, stages, static
from ..calculation import LoadedShaft
from ..fatigue import Cycle, stress_cycles
from ..loads import reduce_loads
from ..material import MATERIAL, Material, warn_of_a_thick_blank
from ..methods import Method, check_fatigue, read_material, reduction_factors, required_safety
from ..model import WHOLE_SHAFT, Point
from ..reactions import solve_reactions
from ..reduction import Reduction
from ..stress_kinds import Stress
from ..ties import with_the_largest
from .asymmetric import AsymmetricCycle, check_asymmetric
from .inputs import PARTS, POWER, SPEED, Task, read_task

SIZING = Stage(
    "sizing",
    _("Diameter"),
    _(
        "Guess a diameter, find what lowers the endurance limit at it, and size the shaft by "
        "the third theory."
    ),
)

OMEGA = Term("omega", "ω", _("Angular speed"), RAD_PER_S)
TORQUE = Term("T0", "T_{0}", _("Transmitted torque"), NM)
Z_CRITICAL = Term(
    "z_critical",
    _("z_{crit}"),
    _("Position of the critical section"),
    MM,
    exact=True,
    signed=True,
    note=_("That of the part or support with the largest equivalent moment."),
)
MOMENT = Term("M", "M", _("Bending moment in the section"), NM)
SECTION_TORQUE = Term("T", "T", _("Torque in the section"), NM)
EQUIVALENT = Term("Meq3", _("M_{eqIII}"), _("Equivalent moment, third theory"), NM)
TRIAL_D = Term("d", "d_{0}", _("First guess at the diameter"), MM, exact=True)
SIGMA_ALLOW = Term("sigma_allow", "[σ]", _("Allowable stress"), MPA)
D = Term("d", "d", _("Diameter of the shaft"), MM, exact=True)

BENDING_ALONE = Slip(
    "bending-alone", _("The bending moment is used in place of the equivalent one.")
)
TORSION_MODULUS = Slip(
    "torsion-modulus", _("The modulus in torsion is used in place of the one in bending.")
)
NOT_RECALCULATED = Slip(
    "not-recalculated", _("This is the factor of the first guess: find it again at your diameter.")
)
FROM_THE_GUESS = Route("as at the first guess")


@dataclass(frozen=True)
class SizedShaft(LoadedShaft):
    task: Task
    material: Material
    stresses: static.Stresses
    cycles: Mapping[Stress, Cycle]
    asymmetric: AsymmetricCycle
    summary: list[Step]


def size_shaft(sheet: Sheet, data: Mapping[str, Any]) -> SizedShaft:
    given, sheet = sheet.read(data), sheet.citing(FATIGUE_MANUAL)
    P, n, loading = given[POWER], given[SPEED], sheet.during(stages.LOADS)
    omega = loading.formula(OMEGA, angular_speed(n), key=True)
    T0 = find_torque(loading, TORQUE, P, omega, n)
    task = read_task(given, P, n, T0)
    shaft = task.shaft
    loads = reduce_loads(loading, shaft.loads)
    _span, reactions = solve_reactions(sheet.during(stages.REACTIONS), shaft.supports, loads, ())
    cuts = internal.internal_forces(sheet, shaft.points, [*loads, *reactions], ())
    M, T, Meq = _critical_section(sheet.during(stages.MOMENTS).under(WHOLE_SHAFT), cuts)

    material = read_material(sheet.during(stages.MATERIAL), given[MATERIAL], shaft.method)
    if material.sigma_y.value <= material.sigma_end.value:
        sheet.refuse("sigma_y", _("The yield strength must be above the endurance limit."))
    sizing, checking = sheet.during(SIZING), sheet.during(stages.FATIGUE)
    method, required = Method.on(sizing, shaft.method), required_safety(sizing, shaft.method)

    def reductions(sheet: Sheet, d: Step, *needed: Stress) -> dict[Stress, Reduction]:
        return reduction_factors(
            sheet, method, material, d, list(task.notches), task.finish, needed
        )

    trial = sizing.scope("trial", title=_("First guess"))
    guess = trial.choice(
        TRIAL_D, POSITIVE, 50.0, key=True, limits=lambda: at_least(10) | within_reason(200)
    )
    guessed_KD = reductions(trial, guess, Stress.BENDING)[Stress.BENDING].KD
    d = _diameter(sizing.under(_("Choosing the diameter")), material, required, guessed_KD, M, Meq)

    warn_of_a_thick_blank(sizing, material, d.value)

    stresses = _stresses(checking, task, d, M, T)
    reduced = reductions(checking, d, *Stress)
    KD = reduced[Stress.BENDING].KD
    KD.add_slips(lambda: {NOT_RECALCULATED: guessed_KD})
    _allow_copies(sheet)
    cycles = stress_cycles(checking, stresses, shaft.torque_cycle)
    safety = check_fatigue(checking, shaft.method, material, cycles, reduced, required)
    asymmetric = check_asymmetric(
        sheet, task.sigma_max_factor, stresses.sigma, material, KD, safety.torsion, required
    )
    summary = [step for step in (Meq, d, safety.overall, asymmetric.S) if step is not None]
    return SizedShaft(
        shaft, loads, cuts, True, task, material, stresses, cycles, asymmetric, summary
    )


def _allow_copies(sheet: Sheet) -> None:
    """A factor that the diameter does not change may be taken over from the first guess."""
    for key, step in sheet.steps.items():
        first = sheet.steps.get(f"trial.{key}")
        if first is not None and step.kind is not Kind.CHOICE and first.value == step.value:
            step.add_route(FROM_THE_GUESS, first)


def _critical_section(sheet: Sheet, cuts: Mapping[Point, internal.Cut]) -> tuple[Step, Step, Step]:
    places = [point.z.value for point in cuts]
    moments = [largest(*map(internal.ordinate, cut[internal.MOMENT])) for cut in cuts.values()]
    torques = [largest(*map(abs, cut[internal.TORQUE])) for cut in cuts.values()]
    most_loaded = partial(with_the_largest, places)
    z = sheet.pick(Z_CRITICAL, apply(most_loaded, *map(hypot, moments, torques)), key=True)
    M = sheet.formula(MOMENT, select(z, dict(zip(places, moments, strict=True))), key=True)
    T = sheet.formula(SECTION_TORQUE, select(z, dict(zip(places, torques, strict=True))), key=True)
    # With a wrong reaction the sums do not close, and may peak where the true moment is zero.
    sums = [largest(*cut[internal.MOMENT]) for cut in cuts.values()]
    peak = apply(lambda *at: most_loaded(*at).options[0], *map(hypot, sums, torques))
    z.add_route(internal.LEFT_HAND_SUMS, peak)
    M.add_route(internal.LEFT_HAND_SUMS, select(z, dict(zip(places, sums, strict=True))))
    if M.value < static.NO_STRESS:
        sheet.refuse(
            PARTS.key,
            _("The critical section has no bending: put a gear or a pulley on the shaft."),
        )
    slips = internal.combining_slips(internal.MEQ3, M, T)
    return M, T, sheet.formula(EQUIVALENT, hypot(M, T), key=True, slips=slips)


def _diameter(
    sheet: Sheet, material: Material, required: Step, KD: Step, M: Step, Meq: Step
) -> Step:
    allowable = sheet.formula(SIGMA_ALLOW, material.sigma_end / (required * KD), key=True)

    def by(moment: Quantity, factor: float = 32000) -> Quantity:
        return cbrt(factor * moment / (PI * allowable))

    least = sheet.formula(
        static.D_MIN,
        by(Meq),
        key=True,
        slips=lambda: {BENDING_ALONE: by(M), TORSION_MODULUS: by(Meq, 16000)},
        routes={static.OTHER_MODULI: lambda: cbrt(1000 * Meq / (0.1 * allowable))},
    )
    return sheet.choice(
        D,
        POSITIVE,
        ceil(least),
        key=True,
        limits=lambda: at_least(least) | within_reason(least, times=2),
    )


def _stresses(sheet: Sheet, task: Task, d: Step, M: Step, T: Step) -> static.Stresses:
    """Of all raisers, only a hole is deducted from the section."""
    rounded = sheet.convention(static.MODULI, static.ROUNDED_FIRST).value == "rounded"
    a_d = next((notch.a_d for notch in task.notches if notch.a_d is not None), ZERO)
    W = static.plain_modulus(sheet, static.W, d, rounded, 1 - 1.54 * a_d)
    Wk = static.plain_modulus(sheet, static.WK, d, rounded, 1 - a_d, None if a_d.value else W)
    return static.Stresses(d, *static.nominal_stresses(sheet, M, T, W, Wk), ZERO)
