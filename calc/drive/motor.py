"""The motor: one from the table, or one's own."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from calc.i18n import Label, _
from calc.sheet import (
    Kind,
    Number,
    OneOf,
    Origin,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    limits,
    one_of,
    per_book,
    such_that,
)
from calc.sheet.expression import EPSILON
from calc.sheet.in_force import book_in_force
from calc.sheet.limits import Kept
from calc.sheet.searching import kept, worth_trying
from calc.sheet.steps import CHECK_PREFIX
from calc.sheet.tables import DRIVE_MANUAL, Row
from calc.sheet.units import KW, MM, RPM

from .inputs import DriveTask, OwnMotor
from .power import Demand
from .tables import MOTORS

SYNCHRONOUS_SPEEDS = (1500.0, 1000.0, 3000.0, 750.0)  # in the order that they are tried
HALVINGS = 20  # of the range of powers in which a book's own check is tried
USUAL_BREAKDOWN = 2  # an induction motor stalls at about this many times its rated torque

STAGE = Stage(
    "motor",
    _("Choice of the motor"),
    _(
        "The motor must be strong enough, and its speed must leave a total ratio that the stages "
        "can give."
    ),
)

SYNCHRONOUS = Term(
    "n_sync",
    _("n_{s}"),
    _("Synchronous speed"),
    RPM,
    exact=True,
    note=_("The synchronous speeds are 3000, 1500, 1000 and 750 rpm."),
)
MOTOR = Term(
    "motor",
    "",
    _("Motor"),
    note=_("Usually the weakest motor of this speed that is strong enough."),
)
RATED_POWER = Term("P_motor", _("P_{mot}"), _("Rated power of the motor"), KW, exact=True)
RATED_SPEED = Term("n_motor", _("n_{mot}"), _("Rated speed of the motor"), RPM, exact=True)
END_DIAMETER = Term("d_motor", _("d_{mot}"), _("Diameter of the motor's shaft end"), MM, exact=True)
END_LENGTH = Term("l_motor", _("l_{mot}"), _("Length of the motor's shaft end"), MM, exact=True)
STRONG_ENOUGH = Term(
    "motor_power", "", _("The motor is not overloaded"), remedy=_("Take a stronger motor.")
)

OTHER_SPEED = Slip("other-speed", _("This motor has another synchronous speed."))
FOR_OUTPUT_POWER = Slip(
    "motor-for-output", _("This motor covers the power at the output, but not the losses.")
)
TOO_WEAK = Slip("motor-too-weak", _("No overload is allowed: take the next power up, not down."))
OVERLOADED = Slip(TOO_WEAK.code, _("This motor would be overloaded by more than is allowed."))
OVERSIZED = Slip("motor-oversized", _("A weaker motor of this speed would do."))
SYNCHRONOUS_FOR_RATED = Slip(
    "synchronous-for-rated",
    _("Under load the motor turns at its rated speed, not the synchronous."),
)

# Given the rated speeds of the candidates, returns the index of the one to take.
SpeedRule = Callable[[Sequence[float]], int]


@dataclass(frozen=True)
class Motor:
    designation: Step
    n_sync: Step | None  # one's own has none
    P: Step
    n: Step


@per_book
def _names() -> Mapping[str, Label]:
    labels = MOTORS.in_book(book_in_force()).labels
    return {name: labels.get(name, name) for name in MOTORS.column("motor")}


@per_book
def _by_power() -> Sequence[Row]:
    return sorted(MOTORS.rows, key=lambda row: row["P_kW"])


@per_book
def synchronous_speeds() -> tuple[float, ...]:
    """Those of the table, in the order that they are tried."""
    present = set(MOTORS.column("n_sync_rpm"))
    others = sorted(present.difference(SYNCHRONOUS_SPEEDS), reverse=True)
    return (*(speed for speed in SYNCHRONOUS_SPEEDS if speed in present), *others)


@per_book
def _synchronous() -> Term:
    speeds = sorted(synchronous_speeds(), reverse=True)
    if set(speeds) == set(SYNCHRONOUS_SPEEDS):
        return SYNCHRONOUS
    note = _("The synchronous speeds are %(speeds)s rpm.")
    return replace(SYNCHRONOUS, note=note % {"speeds": ", ".join(f"{n:g}" for n in speeds)})


def _row(name: str) -> Row:
    return MOTORS.row(motor=name)


def _covers(name: str, power: float) -> bool:
    return bool(power <= _row(name)["P_kW"] * (1 + EPSILON))


def _strong_enough(n_sync: float, power: float) -> list[str]:
    """The weakest first."""
    least = power / (1 + EPSILON)
    return [r["motor"] for r in _by_power() if r["n_sync_rpm"] == n_sync and r["P_kW"] >= least]


def _weakest(n_sync: float, power: float) -> str:
    if not (names := _strong_enough(n_sync, power)):
        raise ValueError(power)
    return names[0]


def choose_motor(
    sheet: Sheet,
    task: DriveTask,
    P_out: Step,
    demand: Demand,
    rule: SpeedRule,
    advised: float | None = None,
) -> Motor:
    """An `advised` synchronous speed comes before the `rule`, if there is such a motor."""
    sheet.offer(P_rated=demand.P_rated)
    sheet = sheet.strict().during(STAGE).citing(DRIVE_MANUAL)
    if task.own_motor is None:
        motor = _from_the_table(sheet, task, P_out, demand.P_rated, rule, advised)
    else:
        motor = _as_given(sheet, task.own_motor)
    field = MOTOR.key if task.own_motor is None else "own_motor.P"
    if not sheet.check(STRONG_ENOUGH, demand.P_rated <= motor.P, key=True).value:
        message = _(
            "The motor gives %(rated)s kW, and %(needed)s kW is needed. Take a stronger one."
        )
        sheet.warn(field, message % {"rated": motor.P.value, "needed": demand.P_rated.value})
    _warn_of_stalling(sheet, task, demand, motor)
    return motor


def _warn_of_stalling(sheet: Sheet, task: DriveTask, demand: Demand, motor: Motor) -> None:
    peak = max((load.value for load, _time in task.spectrum), default=0) * demand.P_req.value
    if peak > USUAL_BREAKDOWN * motor.P.value:
        message = _(
            "The heaviest step draws over twice the motor's rated power, so the motor may stall. "
            "Check its breakdown torque, or take a stronger one."
        )
        sheet.warn("spectrum", message)


def _as_given(sheet: Sheet, own: OwnMotor) -> Motor:
    motor = Motor(
        sheet.given(MOTOR, Number(own.designation or "—")),
        None,
        sheet.given(RATED_POWER, own.P),
        sheet.given(RATED_SPEED, own.n),
    )
    sheet.given(END_DIAMETER, own.d)
    if own.length is not None:
        sheet.given(END_LENGTH, own.length)
    return motor


def _from_the_table(
    sheet: Sheet,
    task: DriveTask,
    P_out: Step,
    needed: Step,
    rule: SpeedRule,
    advised: float | None,
) -> Motor:
    names, scratch = _names(), sheet.scratch()
    named = scratch.choice(MOTOR, one_of(names), next(iter(names)), key=True, options=names)
    if sheet.fixes(MOTOR.key):
        n_sync = _speed_of_pinned(sheet, named.value)
        # A pin that is too weak fails the check. A student's choice of it is a mistake.
        motor = sheet.choice(MOTOR, one_of(names), named.value, table=MOTORS, options=names)
    else:
        power = _least_power(scratch, needed)
        too_weak = TOO_WEAK if power is needed else OVERLOADED
        _refuse_beyond_the_table(sheet, task, power.value)
        n_sync = _choose_speed(sheet, named, power.value, rule, advised)
        motor = sheet.choice(
            MOTOR,
            apply(lambda n, P: OneOf(_strong_enough(n, P)), n_sync, power),
            apply(_weakest, n_sync, power),
            key=True,
            slips=lambda: _motor_slips(n_sync, power, P_out, too_weak),
            table=MOTORS,
            options=names,
            limits=lambda: _not_too_strong(n_sync, power, spare=3 if task.spectrum else 1),
        )

    def read(term: Term, column: str, key: bool = True) -> Step:
        return sheet.formula(term, MOTORS.cell_at(column, "motor", motor), key=key, table=MOTORS)

    P, n = read(RATED_POWER, "P_kW"), read(RATED_SPEED, "n_rpm")
    n.add_slips(lambda: {SYNCHRONOUS_FOR_RATED: n_sync})
    read(END_DIAMETER, "d_shaft_mm")
    read(END_LENGTH, "l_shaft_mm", key=False)
    return Motor(motor, n_sync, P, n)


def _least_power(sheet: Sheet, needed: Step) -> Quantity:
    """The rated power at which the check just holds. A book's own may allow some overload."""
    if not sheet.settles(CHECK_PREFIX + STRONG_ENOUGH.key):
        return needed

    def tried(share: float) -> Sheet:
        trial = sheet.scratch()
        rated = trial.formula(RATED_POWER, Number(share * needed.value))
        trial.check(STRONG_ENOUGH, needed <= rated)
        return trial

    def least_share() -> float:
        low, high = 0.5, 2.0
        for _halving in range(HALVINGS):
            share = (low + high) / 2
            low, high = (share, high) if tried(share).failed_here else (low, share)
        return low

    # A trial also holds what a student has chosen for any step that the book puts before these.
    return kept(tried(1), STRONG_ENOUGH, least_share) * needed


def _refuse_beyond_the_table(sheet: Sheet, task: DriveTask, power: float) -> None:
    strongest = max(MOTORS.column("P_kW"))
    if power / (1 + EPSILON) > strongest:
        message = _(
            "The drive needs a motor of %(needed)s kW, and the strongest in the table gives "
            "%(most)s kW. Lower the load, or give own_motor."
        )
        sheet.refuse(task.load[0], message % {"needed": power, "most": strongest})


def _speed_of_pinned(sheet: Sheet, name: str) -> Step:
    speed, term = _row(name)["n_sync_rpm"], _synchronous()
    decided = sheet.scratch().choice(term, one_of(synchronous_speeds()), speed)
    if decided.value != speed and decided.origin is not Origin.STUDENT:
        is_a_default = decided.origin is Origin.RULE and decided.kind is Kind.CHOICE
        if not is_a_default or decided.domain is None or not decided.domain.value.allows(speed):
            message = _(
                "The pinned motor's synchronous speed is %(speed)s rpm. Pin only one of them."
            )
            sheet.refuse(term.key, message % {"speed": speed})
    if decided.is_replaced and decided.kind is Kind.CHOICE:
        sheet.pin(term.key, speed)  # or the book would leave a choice that the motor has made
    return sheet.choice(term, one_of([speed]), speed)


def _choose_speed(
    sheet: Sheet, named: Step, power: float, rule: SpeedRule, advised: float | None
) -> Step:
    speeds, term = synchronous_speeds(), _synchronous()
    decided = sheet.scratch().choice(term, one_of(speeds), speeds[0], key=True)
    allowed = worth_trying(decided, speeds)
    tried = [speed for speed in speeds if speed in allowed and _strong_enough(speed, power)]
    if not tried:
        message = _("The table has no motor of this synchronous speed that is strong enough.")
        sheet.refuse(term.key, message)
    if decided.origin is not Origin.RULE:
        default = decided.value
    elif named.origin is Origin.STUDENT and _row(named.value)["n_sync_rpm"] in tried:
        default = _row(named.value)["n_sync_rpm"]
    elif advised in tried:
        default = advised
    else:
        default = tried[rule([_row(_weakest(speed, power))["n_rpm"] for speed in tried])]
    return sheet.choice(term, one_of(speeds), default, key=True)


def _not_too_strong(n_sync: Step, power: Quantity, spare: int) -> Kept:
    """A stepped load may stall a motor that is strong enough on average."""

    def is_modest(name: str, n: float, P: float) -> bool:
        return name not in _strong_enough(n, P)[1 + spare :]

    words = _("It must be among the %(count)s weakest motors of this speed that are strong enough.")
    return limits.rule("too-strong", words % {"count": 1 + spare}, is_modest, n_sync, power)


def _motor_slips(
    n_sync: Step, power: Quantity, P_out: Step, too_weak: Slip
) -> dict[Slip, Quantity]:
    def is_for_output(name: str, P: float, P_out: float) -> bool:
        return _covers(name, P_out) and not _covers(name, P)

    return {
        OTHER_SPEED: such_that(lambda name, n: _row(name)["n_sync_rpm"] != n, n_sync),
        FOR_OUTPUT_POWER: such_that(is_for_output, power, P_out),
        too_weak: such_that(lambda name, P: not _covers(name, P), power),
        OVERSIZED: such_that(lambda name, n, P: name in _strong_enough(n, P)[1:], n_sync, power),
    }
