"""The loop of the belt: its length, the centre distance, the runs and the wrap."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from calc.i18n import Label, _
from calc.sheet import (
    PI,
    POSITIVE,
    CaseError,
    Number,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    both,
    sqrt,
)
from calc.sheet.limits import around
from calc.sheet.searching import kept, worth_trying
from calc.sheet.steps import CHECK_PREFIX, Limits
from calc.sheet.units import DEGREE, MM, PER_SECOND

from .duty import Duty
from .pulleys import Pulleys

STAGE = Stage(
    "geometry",
    _("Belt length and centre distance"),
    _("Lay the drive out. Check how often the belt runs round, and how far it wraps the pulley."),
)

FIRST_DISTANCE = Term("a0", "a_{0}", _("Preliminary centre distance"), MM, exact=True)
LENGTH_NEEDED = Term("L_calc", "L′", _("Calculated length of the belt"), MM)
LENGTH = Term("L", "L", _("Belt length"), MM, exact=True)
DISTANCE = Term("a", "a", _("Centre distance of the pulleys"), MM)
RUNS = Term("U", "U", _("Runs of the belt per second"), PER_SECOND)
WRAP_ANGLE = Term("alpha1", "α_{1}", _("Wrap angle on the small pulley"), DEGREE)
DISTANCE_CHECK = Term(
    "centre",
    "",
    _("The centre distance is within its limits"),
    remedy=_("Change the preliminary centre distance or the belt length."),
)
_MOVE_APART = _("Move the pulleys further apart.")
RUNS_CHECK = Term("runs", "", _("The belt does not run round too often"), remedy=_MOVE_APART)
WRAP_CHECK = Term("wrap", "", _("The wrap is sufficient"), remedy=_MOVE_APART)

_OF_THE_LOOP = (
    *(term.key for term in (FIRST_DISTANCE, LENGTH_NEEDED, LENGTH, DISTANCE, RUNS, WRAP_ANGLE)),
    *(CHECK_PREFIX + term.key for term in (DISTANCE_CHECK, RUNS_CHECK, WRAP_CHECK)),
)

SUM_FOR_DIFFERENCE = Slip(
    "sum-for-difference", _("The last term holds the difference of the diameters, not their sum.")
)
CUT_LENGTH = Slip("cut-length", _("The allowance for the joint is no part of the running loop."))
NOT_THE_DISTANCE = Slip(
    "not-the-centre-distance",
    _("Divide by the final centre distance, not by the belt length or the preliminary distance."),
)


@dataclass(frozen=True)
class Loop:
    a0: Step
    L: Step
    a: Step
    L_cut: Step | None = None


def length(d1: Quantity, d2: Quantity, a: Quantity) -> Quantity:
    return 2 * a + PI * (d1 + d2) / 2 + (d2 - d1) ** 2 / (4 * a)


def distance(d1: Quantity, d2: Quantity, L: Quantity) -> Quantity:
    spans = 2 * L - PI * (d1 + d2)
    return (spans + sqrt(spans**2 - 8 * (d2 - d1) ** 2)) / 8


def runs(v: Quantity, L: Quantity) -> Quantity:
    return 1000 * v / L


def wrap(d1: Quantity, d2: Quantity, a: Quantity) -> Quantity:
    return 180 - 57 * (d2 - d1) / a


def _refuse_overlap(sheet: Sheet, pulleys: Pulleys, a: Quantity, key: str, why: Label) -> None:
    if (a > (pulleys.d1 + pulleys.d2) / 2).value is not True:  # NaN if there is no such distance
        sheet.refuse(key, why)


def is_the_books(sheet: Sheet) -> bool:
    """Whether a book has a hand in the loop. Our own rule for the distance may then not suit."""
    return sheet.book is not None and any(sheet.method_of(key) for key in _OF_THE_LOOP)


def best_distance(
    sheet: Sheet, distances: Sequence[float], lay_out: Callable[[Sheet, Quantity], object]
) -> Quantity:
    """The first with which the fewest checks of the loop fail. The student plays no part in it."""
    sheet = sheet.scratch(heeding=())

    def search() -> float:
        decided = sheet.scratch().choice(FIRST_DISTANCE, POSITIVE, distances[0])
        failures = {}
        for a0 in worth_trying(decided, distances):
            with suppress(CaseError):
                lay_out(trial := sheet.scratch(), Number(a0))
                failures[a0] = len(trial.failed_here)
                if not failures[a0]:
                    break
        return float(min(failures, key=failures.__getitem__, default=decided.value))

    return Number(kept(sheet, (FIRST_DISTANCE, *distances, repr(sheet.pins_here)), search))


def usual_limits(sheet: Sheet, pulleys: Pulleys, low: float, high: float, words: Label) -> Limits:
    """Of the preliminary distance, in sums of the diameters. A book's own check may allow more."""
    if sheet.settles(CHECK_PREFIX + DISTANCE_CHECK.key):
        low, high, words = 0.5, 10, _("It must be 0.5 to 10 times the sum of the diameters.")
    return lambda: around(pulleys.d1 + pulleys.d2, low, high, words)


def first_layout(
    sheet: Sheet, pulleys: Pulleys, term: Term, usual: Quantity, limits: Limits | None = None
) -> tuple[Step, Step]:
    """The preliminary centre distance, and the length that it needs."""
    d1, d2 = pulleys.d1, pulleys.d2
    a0 = sheet.choice(term, POSITIVE, usual, key=True, limits=limits)
    overlap = _("The pulleys would overlap. Take more than half the sum of their diameters.")
    _refuse_overlap(sheet, pulleys, a0, term.key, overlap)
    return a0, sheet.formula(
        LENGTH_NEEDED,
        length(d1, d2, a0),
        key=True,
        slips=lambda: {SUM_FOR_DIFFERENCE: 2 * a0 + PI * (d1 + d2) / 2 + (d1 + d2) ** 2 / (4 * a0)},
    )


def fit_to_length(sheet: Sheet, pulleys: Pulleys, L: Step) -> Step:
    a = distance(pulleys.d1, pulleys.d2, L)
    short = _("The belt is too short for these pulleys. Take a longer belt or smaller pulleys.")
    _refuse_overlap(sheet, pulleys, a, LENGTH.key, short)
    return sheet.formula(DISTANCE, a, key=True)


def check_loop(
    sheet: Sheet,
    duty: Duty,
    pulleys: Pulleys,
    loop: Loop,
    limits: Sequence[Quantity | float],
    least_wrap: float,
    distance_check: Term = DISTANCE_CHECK,
) -> tuple[Step, Step]:
    """`limits` are those of the centre distance. Returns the runs and the wrap angle."""
    d1, d2, v = pulleys.d1, pulleys.d2, pulleys.v
    cut = [] if loop.L_cut is None else [loop.L_cut]
    guess = [] if loop.a.twin is loop.a0 else [loop.a0]
    sheet.check(distance_check, both(loop.a >= limits[0], loop.a <= limits[1]), key=True)
    U = sheet.formula(
        RUNS, runs(v, loop.L), key=True, slips=lambda: {CUT_LENGTH: [runs(v, L) for L in cut]}
    )
    sheet.check(RUNS_CHECK, U <= duty.U_allow, key=True)
    alpha1 = sheet.formula(
        WRAP_ANGLE,
        wrap(d1, d2, loop.a),
        key=True,
        slips=lambda: {NOT_THE_DISTANCE: [wrap(d1, d2, x) for x in (loop.L, *cut, *guess)]},
    )
    sheet.check(WRAP_CHECK, alpha1 >= least_wrap, key=True)
    return U, alpha1
