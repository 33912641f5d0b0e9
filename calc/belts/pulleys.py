"""The two pulleys, and the search for the small one."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from calc.i18n import _
from calc.mechanics import pitch_speed
from calc.sheet import (
    POSITIVE,
    CaseError,
    Origin,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    between,
)
from calc.sheet.limits import around
from calc.sheet.rounding import nearest
from calc.sheet.searching import worth_trying
from calc.sheet.steps import Limits
from calc.sheet.units import M_PER_S, MM, PERCENT

from .duty import Duty
from .tables import PULLEYS, at_most

FASTEST = 50
LARGEST_RATIO_ERROR = 5

STAGE = Stage(
    "pulleys",
    _("Pulleys"),
    _("Choose both diameters. Check the speed of the belt and the ratio that they give."),
)

_STANDARD = _("GOST 17383")
SMALL = Term("d1", "d_{1}", _("Diameter of the small pulley"), MM, exact=True, source=_STANDARD)
SPEED = Term("v", "v", _("Belt speed"), M_PER_S)
LARGE_NEEDED = Term("d2_calc", "d′_{2}", _("Calculated diameter of the large pulley"), MM)
LARGE = Term(
    "d2",
    "d_{2}",
    _("Diameter of the large pulley"),
    MM,
    exact=True,
    note=_("As a rule, the nearest standard one."),
    source=_STANDARD,
)
ACTUAL_RATIO = Term("i_act", "i_{f}", _("Actual ratio of the belt drive"))
RATIO_ERROR = Term(
    "di",
    "Δi",
    _("Deviation from the required ratio"),
    PERCENT,
    rule="100·|i_{f} − i| / i",
    tolerance=0.05,
)
SPEED_CHECK = Term(
    "speed",
    "",
    _("The belt is not too fast"),
    rule="v ≤ v_{max}",
    remedy=_("Take a smaller driving pulley."),
)
RATIO_CHECK = Term(
    "ratio", "", _("The ratio is close enough"), remedy=_("Take another pair of pulleys.")
)

DIAMETER_FOR_RADIUS = Slip(
    "diameter-for-radius", _("The belt speed is the angular speed times the radius: halve d₁.")
)
CREEP_MISPLACED = Slip(
    "belt-slip-misplaced",
    _("The belt's creep is left out or on the wrong side: it slows the large pulley."),
)


@dataclass(frozen=True)
class Pulleys:
    d1: Step
    d2: Step
    v: Step
    i_act: Step


def best_trial(
    work: Callable[[Sheet], object],
    pins: Mapping[str, Any],
    least: float,
    sheet: Sheet | None = None,
) -> Sheet:
    """The design on the standard d1 that fails the fewest checks, the smallest of those.

    A student's later choices play no part: a d1 that the task states must not move with them.
    The trials follow the book of `sheet`.
    """
    sheet = sheet or Sheet()
    sizes = [d for d in PULLEYS.column("d_mm") if at_most(least, d)]
    if SMALL.key in pins:
        sizes = [pins[SMALL.key]]
    elif sheet.method_of(SMALL.key) is not None:
        allowed = worth_trying(sheet.apart(pins).choice(SMALL, POSITIVE, least), sizes)
        sizes = [d for d in allowed if at_most(least, d)] or allowed[-1:]
    trials, errors = [], []
    for d1 in sizes:
        trial = sheet.apart({**pins, SMALL.key: d1}).strict()
        try:
            work(trial)
        except CaseError as error:
            errors.append(error)
            continue
        if not trial.failed_here:
            return trial
        trials.append(trial)
    if trials:
        return min(trials, key=lambda trial: len(trial.failed_here))
    too_large = _("No standard pulley is large enough. Pin d1, or raise the speed.")
    raise errors[0] if errors else CaseError(SMALL.key, too_large)


def choose_small(
    sheet: Sheet,
    least: float,
    search: Callable[[], Sheet | float] | None = None,
    term: Term = SMALL,
    limits: Limits | None = None,
) -> Step:
    """`search` gives the best trial or its diameter. It runs only if nobody has decided."""
    sheet = sheet.during(STAGE)
    _refuse_pin_below(sheet, SMALL, least)

    def choose(sheet: Sheet, default: float) -> Step:
        bounds = between(least, math.inf, open_below=not least)
        return sheet.choice(term, bounds, default, key=True, table=PULLEYS, limits=limits)

    if search is None:
        return choose(sheet, least)
    decided = choose(sheet.scratch(), 1)
    if decided.origin is not Origin.RULE:
        return choose(sheet, decided.value)
    try:
        found = search()
    except CaseError as error:
        sheet.refuse(error.field, error.message)
    return choose(sheet, found.step(SMALL.key).value if isinstance(found, Sheet) else found)


def _refuse_pin_below(sheet: Sheet, term: Term, least: float) -> None:
    pin = sheet.pins_here.get(term.key)
    if isinstance(pin, int | float) and pin > 0 and sheet.method_of(term.key) is None:
        refuse_below(sheet, term, pin, least)


def refuse_below(sheet: Sheet, term: Term, size: float, least: float) -> None:
    if not at_most(least, size):
        sheet.refuse(term.key, _("This must not be less than %(limit)s.") % {"limit": least})


def _standard_large(needed: float, d1: float) -> float:
    return nearest([d for d in PULLEYS.column("d_mm") if at_most(d1, d)] or [d1], needed)


def _ratio_error(actual: float, required: float) -> float:
    """Opaque: as a recorded difference it would be marked with a slack of about its own size."""
    return 0.0 if math.isclose(actual, required) else 100 * abs(actual - required) / required


def size_pulleys(sheet: Sheet, duty: Duty, d1: Step, top_speed: Quantity | float) -> Pulleys:
    sheet, i, kept = sheet.during(STAGE), duty.i, 1 - duty.eps
    v = sheet.formula(
        SPEED,
        pitch_speed(duty.omega1, d1),
        key=True,
        slips=lambda: {DIAMETER_FOR_RADIUS: duty.omega1 * d1 / 1000},
    )
    if (v > FASTEST).value:
        message = _("The belt would run faster than %(limit)s m/s. Take a smaller pulley.")
        sheet.refuse(SMALL.key, message % {"limit": FASTEST})
    sheet.check(SPEED_CHECK, v <= top_speed, key=True)
    needed = sheet.formula(LARGE_NEEDED, i * d1 * kept, key=True)
    _refuse_pin_below(sheet, LARGE, d1.value)
    standard = apply(_standard_large, needed, d1)
    d2 = sheet.choice(
        LARGE,
        between(d1, math.inf),
        standard,
        key=True,
        table=PULLEYS,
        limits=lambda: around(needed, 0.8, 1.25),
    )
    refuse_below(sheet, LARGE, d2.value, d1.value)
    i_act = sheet.formula(
        ACTUAL_RATIO,
        d2 / (d1 * kept),
        key=True,
        slips=lambda: {CREEP_MISPLACED: [d2 / d1, d2 * kept / d1]},
    )
    error = sheet.formula(RATIO_ERROR, apply(_ratio_error, i_act, i), key=True)
    sheet.check(RATIO_CHECK, error <= LARGEST_RATIO_ERROR, key=True)
    return Pulleys(d1, d2, v, i_act)
