"""The sequence `bevel-gear`: straight teeth, with the shafts at a right angle."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from calc.i18n import _
from calc.mechanics import find_bevel_forces, tangential_force
from calc.sheet import (
    POSITIVE,
    Quantity,
    Sheet,
    Step,
    Term,
    apply,
    between,
    both,
    cbrt,
    cos,
    one_of,
    sin,
    smallest,
    sqrt,
)
from calc.sheet.expression import EPSILON
from calc.sheet.in_force import LiveList
from calc.sheet.limits import Kept, around, at_least, at_most, within_reason
from calc.sheet.rounding import from_up, nearest, nearest_whole, whole_below
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import DEGREE, MM

from . import slips, stages
from .basis import ClosedBasis, prepare_closed
from .duty import COUNTS, Duty, Teeth, check_ratio, choose_count, near_the_count
from .members import Steps, each, terms
from .mesh import (
    ACTUAL_WIDTH_RATIO,
    AXIAL,
    RADIAL,
    WIDTH_CHECK,
    Forces,
    Mesh,
    find_couples,
    find_tangential,
    repeat,
)
from .pair import BevelPair
from .search import Trial, best_of, narrowing
from .strength import BEVEL_FACTOR, VIRTUAL, Stresses, check_closed
from .tables import ALL_MODULES, BEVEL_WIDTHS, MODULES, PREFERRED_MODULES
from .task import Task

DIAMETERS = LiveList(lambda: sorted(set(BEVEL_WIDTHS.column("de2_mm"))))
RATIOS = LiveList(lambda: sorted(set(BEVEL_WIDTHS.column("u"))))
USUAL_SHARE, WIDEST_SHARE = 0.285, 0.3  # of the cone distance
USUAL_COUNT = 25  # of the pinion, where the module follows from the teeth

LEAST_MEAN = Term("d1_min", "d_{1 min}", _("Least mean diameter of the pinion"), MM)
CALCULATED_WIDTH = Term("b_calc", "b′", _("Calculated face width"), MM)
LEAST_OUTER = Term("de2_min", "d_{e2 min}", _("Least outer diameter of the wheel"), MM)
STANDARD_OUTER = Term(
    "de2_std",
    "d′_{e2}",
    _("Standard outer diameter of the wheel"),
    MM,
    exact=True,
    source=BEVEL_WIDTHS.source,
)
STANDARD_WIDTH = Term(
    "b_std",
    "b″",
    _("Standard face width"),
    MM,
    exact=True,
    note=_("At the nearest ratio. Where the table has none, 0.285 of the cone distance, rounded."),
    source=table_of(DRIVE_MANUAL, "25"),
)
LOWEST_MODULE = Term("me_lo", "m_{e min}", _("Smallest recommended module"), MM)
HIGHEST_MODULE = Term("me_hi", "m_{e max}", _("Largest recommended module"), MM)
OUTER_MODULE = Term(
    "me",
    "m_{e}",
    _("Outer module"),
    MM,
    exact=True,
    note=_("Usually such that the pinion has 18 to 28 teeth."),
    remedy=_("No preferred module suits this diameter and ratio. Choose the module yourself."),
    source=MODULES.source,
)
FREE_MODULE = Term(OUTER_MODULE.key, OUTER_MODULE.symbol, OUTER_MODULE.name, MM)
WHEEL_COUNT = replace(COUNTS[1], note=_("Usually d′_{e2}/m_{e}, to the nearest whole number."))
PINION_COUNT = replace(COUNTS[0], note=_("Usually z_{2}/u, to the nearest whole number."))
_CONES = terms("delta", "δ_{#}", _("Pitch cone angle"), DEGREE)
PINION_CONE, WHEEL_CONE = replace(_CONES[0], rule=_("arctan(z_{1}/z_{2})")), _CONES[1]
OUTER_DISTANCE = Term("Re", "R_{e}", _("Outer cone distance"), MM)
WIDTH = Term(
    "b",
    "b",
    _("Face width"),
    MM,
    exact=True,
    note=_("The standard width, but at most 10 outer modules and 0.3 of the cone distance."),
)
NOT_TOO_WIDE = _("It must not exceed 10 outer modules, nor 0.3 of the cone distance.")
WIDTH_SHARE = Term("K_be", "K_{be}", _("Ratio of face width to cone distance"))
ACTUAL_SHARE = Term("K_be_actual", "K′_{be}", _("Actual ratio of face width to cone distance"))
WIDTH_BY_SHARE = replace(WIDTH, note=_("Usually K_{be}·R_{e}, in whole millimetres."))
NEAR_THE_SHARE = _("It must lie between 0.5 and 1.1 times K_{be}·R_{e}.")
AT_THE_SHARE = _("It must lie within a tenth of K_{be}·R_{e}.")
OUTER = terms("de", "d_{e#}", _("Outer pitch diameter"), MM)
OUTER_TIP = terms("dae", "d_{ae#}", _("Outer tip diameter"), MM)
OUTER_ROOT = terms("dfe", "d_{fe#}", _("Outer root diameter"), MM)
MEAN_DISTANCE = Term("R", "R_{m}", _("Mean cone distance"), MM)
MEAN_MODULE = Term("m", "m", _("Mean module"), MM)
MEAN = terms("d", "d_{#}", _("Mean pitch diameter"), MM)


def design_bevel(sheet: Sheet, task: Task) -> BevelPair:
    sheet = sheet.strict().citing(DRIVE_MANUAL)
    basis = prepare_closed(sheet, task)
    sheet = sheet.during(stages.SIZING)
    u, load = basis.duty.u, basis.duty.T1 * basis.K_Hbeta
    slant = sqrt(u**2 + 1)
    size = 770 * cbrt(load * slant / (BEVEL_FACTOR * basis.psi_bd * u * basis.contact.pair**2))
    d1 = sheet.formula(LEAST_MEAN, size, key=True, slips=lambda: basis.sizing_slips(size))
    width = sheet.formula(CALCULATED_WIDTH, basis.psi_bd * d1)
    least = sheet.formula(LEAST_OUTER, u * (d1 + width / slant), key=True)
    return best_of(sheet, lambda sheet, trial: _work(sheet, trial, basis, least))


def _standard_width(de2: float, u: float) -> float:
    if RATIOS[0] - EPSILON <= u <= RATIOS[-1] + EPSILON:
        with suppress(ValueError):
            return float(BEVEL_WIDTHS.row(de2_mm=de2, u=nearest(RATIOS, u))["b_mm"])
    return nearest_whole(USUAL_SHARE * 0.5 * de2 * math.hypot(u, 1) / u)


def choose_diameter(sheet: Sheet, trial: Trial, least: Step) -> Step:
    return trial.choose(
        sheet,
        STANDARD_OUTER,
        one_of(DIAMETERS),
        from_up(DIAMETERS, nearest(DIAMETERS, least.value))[:5],
        BEVEL_WIDTHS,
        lambda: around(least, 0.85, 2),
    )


def _choose_teeth(
    sheet: Sheet, trial: Trial, basis: ClosedBasis, least: Step
) -> tuple[Step, Step, Teeth]:
    """The standard width, the outer module and the teeth."""
    u = basis.duty.u
    de2 = choose_diameter(sheet, trial, least)
    standard = sheet.lookup(STANDARD_WIDTH, apply(_standard_width, de2, u), table=BEVEL_WIDTHS)
    low = sheet.formula(LOWEST_MODULE, de2 / (28 * u))
    high = sheet.formula(HIGHEST_MODULE, de2 / (18 * u))
    modules = [m for m in from_up(PREFERRED_MODULES, low.value) if m <= high.value + EPSILON]
    me = trial.choose(
        sheet,
        OUTER_MODULE,
        one_of(ALL_MODULES),
        modules[::-1],
        MODULES,
        lambda: at_least(low, times=0.5) | within_reason(high, times=1.5),
    )

    def count(term: Term, needed: Quantity) -> Step:
        return choose_count(
            sheet, term, apply(nearest_whole, needed), lambda: near_the_count(needed)
        )

    z2 = count(WHEEL_COUNT, de2 / me)
    z1 = count(PINION_COUNT, z2 / u)
    return standard, me, check_ratio(sheet, basis.duty, (z1, z2))


def _choose_width(sheet: Sheet, trial: Trial, standard: Step, me: Step, Re: Step) -> Step:
    widest = whole_below(min(standard.value, 10 * me.value, WIDEST_SHARE * Re.value))
    b = trial.choose(
        sheet,
        WIDTH,
        POSITIVE,
        narrowing(widest),
        BEVEL_WIDTHS,
        lambda: (
            at_least(Re, times=0.1) | at_most(smallest(10 * me, WIDEST_SHARE * Re), NOT_TOO_WIDE)
        ),
    )
    _stop_short_of_the_apex(sheet, b, Re)
    sheet.check(WIDTH_CHECK, both(sheet.formula(WIDTH_SHARE, b / Re) <= WIDEST_SHARE, b <= 10 * me))
    return b


def choose_share(sheet: Sheet) -> Step:
    """For a pair that is sized by the face's share of the cone distance."""
    return sheet.citing("").choice(WIDTH_SHARE, between(0.2, WIDEST_SHARE), USUAL_SHARE, key=True)


def choose_width_by_share(
    sheet: Sheet, trial: Trial, K_be: Step, Re: Step, *, may_narrow: bool
) -> Step:
    """It may not narrow where the contact stress takes the usual share for granted."""
    sheet, width = sheet.citing(""), K_be * Re
    rounded = max(min(nearest_whole(width.value), whole_below(WIDEST_SHARE * Re.value)), 1)
    low, words = (0.5, NEAR_THE_SHARE) if may_narrow else (0.9, AT_THE_SHARE)
    b = trial.choose(
        sheet,
        WIDTH_BY_SHARE,
        POSITIVE,
        narrowing(rounded) if may_narrow else [rounded],
        limits=lambda: around(width, low, 1.1, words),
    )
    _stop_short_of_the_apex(sheet, b, Re)
    sheet.check(WIDTH_CHECK, sheet.formula(ACTUAL_SHARE, b / Re) <= WIDEST_SHARE)
    return b


def _stop_short_of_the_apex(sheet: Sheet, b: Step, Re: Step) -> None:
    if (b >= Re).value:
        sheet.refuse(
            WIDTH.key, _("The face would reach the apex of the cone. Take a narrower one.")
        )


def sensible_count() -> Kept:
    return at_least(12) | within_reason(50)


def _work(sheet: Sheet, trial: Trial, basis: ClosedBasis, least: Step) -> BevelPair:
    standard, me, teeth = _choose_teeth(sheet, trial, basis, least)
    delta, Re = find_cones(sheet, teeth, me)
    b = _choose_width(sheet, trial, standard, me, Re)
    mesh, de = lay_out(sheet, basis.duty, teeth, me, delta, Re, b)

    sheet = sheet.during(stages.STRENGTH)
    stresses = check_closed(sheet, basis, mesh, lambda: virtual_teeth(sheet, teeth, delta))
    ratios = basis.psi_bd, sheet.step(ACTUAL_WIDTH_RATIO.key)
    return pair_of(basis, mesh, me, delta, de, Re, stresses, ratios)


def find_cones(sheet: Sheet, teeth: Teeth, me: Step) -> tuple[Steps, Step]:
    """The pitch cone angles and the outer cone distance."""
    angle = apply(lambda u: math.degrees(math.atan2(1, u)), teeth.u)
    delta1 = sheet.formula(PINION_CONE, angle, key=True)
    delta = delta1, sheet.formula(WHEEL_CONE, 90 - delta1)
    return delta, sheet.formula(OUTER_DISTANCE, me * teeth.z[0] / (2 * sin(delta1)), key=True)


def lay_out(
    sheet: Sheet, duty: Duty, teeth: Teeth, me: Step, delta: Steps, Re: Step, b: Step
) -> tuple[Mesh, Steps]:
    """Also returns the outer diameters."""
    sheet = sheet.during(stages.MESH)
    de = each(lambda i: sheet.formula(OUTER[i], me * teeth.z[i]))
    each(lambda i: sheet.formula(OUTER_TIP[i], de[i] + 2 * me * cos(delta[i])))
    added = sheet.citing("")  # to the manual
    each(lambda i: added.formula(OUTER_ROOT[i], de[i] - 2.4 * me * cos(delta[i])))
    sheet.formula(MEAN_DISTANCE, Re - 0.5 * b)
    m = sheet.formula(MEAN_MODULE, me - b * sin(delta[0]) / teeth.z[0], key=True)
    d = each(lambda i: sheet.formula(MEAN[i], m * teeth.z[i], key=i == 0))
    sheet.formula(ACTUAL_WIDTH_RATIO, b / d[0])
    return Mesh(teeth, m, d, (b, b), _find_forces(sheet, duty, d, de[0], delta[0])), de


def virtual_teeth(sheet: Sheet, teeth: Teeth, delta: Steps) -> Steps:
    return each(lambda i: sheet.formula(VIRTUAL[i], teeth.z[i] / cos(delta[i])))


def pair_of(
    basis: ClosedBasis,
    mesh: Mesh,
    me: Step,
    delta: Steps,
    de: Steps,
    Re: Step,
    stresses: Stresses,
    ratios: Iterable[Step] = (),
) -> BevelPair:
    """The conclusions also quote the `ratios`."""
    for stress in stresses.sigma_F:
        _add_bending_slips(stress, mesh.m / me)
    summary = [de[1], me, *mesh.teeth.z, mesh.b[0], *ratios, *stresses.all]
    return BevelPair(basis, mesh, summary, delta, de, Re)


def _find_forces(sheet: Sheet, duty: Duty, d: Steps, de1: Step, delta1: Step) -> Forces:
    Ft = find_tangential(sheet, duty, d[0], {slips.OUTER_DIAMETER: tangential_force(duty.T1, de1)})
    sheet = sheet.citing("")  # the manual finds only the tangential force
    Fr1, Fa1 = find_bevel_forces(sheet, RADIAL[0], AXIAL[0], Ft[0], delta1)
    forces = Forces(Ft, (Fr1, repeat(sheet, RADIAL[1], Fa1)), (Fa1, repeat(sheet, AXIAL[1], Fr1)))
    find_couples(sheet, forces.Fa, d)
    return forces


def _add_bending_slips(stress: Step, mean_to_outer: Quantity) -> None:
    right = stress.expression
    stress.add_slips(
        lambda: {
            slips.OUTER_MODULE: right * mean_to_outer,
            slips.NO_BEVEL_FACTOR: right * BEVEL_FACTOR,
        }
    )
