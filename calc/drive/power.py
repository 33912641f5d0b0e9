"""The load at the output, the losses, and the power that the motor must give."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import mul

from calc import mechanics
from calc.i18n import Label, _
from calc.sheet import (
    Number,
    Quantity,
    Route,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    Way,
    between,
    sqrt,
    total,
)
from calc.sheet.inputs import Amount
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import KW
from calc.usual_inputs import Spectrum

from . import inputs
from .inputs import DriveTask
from .tables import KIND_NAMES, KINDS, StageKind

OUTPUT = Stage(
    "output",
    _("Load at the output"),
    _("Find the speed, the power and the torque of the driven machine's shaft."),
)
POWER = Stage(
    "power",
    _("Efficiency and required power"),
    _("Choose each stage's efficiency from the table, and find the power that the drive draws."),
)
WHOLE_DRIVE = _("The whole drive")


def _term(one: Amount, name: Label = "") -> Term:
    return Term(one.key, one.symbol, name or one.label, one.unit)


OMEGA_OUT = _term(inputs.ANGULAR_SPEED, _("Angular speed at the output"))
N_OUT = _term(inputs.SPEED, _("Rotational speed at the output"))
P_OUT = _term(inputs.POWER)
T_OUT = _term(inputs.TORQUE)
STAGE_ETA = Term("eta", "η_{#}", _("Efficiency of the stage"))
BEARING_ETA = Term("eta_bearing", _("η_{brg}"), _("Efficiency of one pair of bearings"))
ETA = Term("eta", "η", _("Efficiency of the whole drive"))
REQUIRED = Term("P_req", _("P_{req}"), _("Required motor power"), KW)
RMS_FACTOR = Term("K_rms", _("K_{rms}"), _("Root-mean-square share of the load"))
RMS_POWER = Term(
    "P_rms",
    _("P_{rms}"),
    _("Root-mean-square power"),
    KW,
    note=_("It heats the motor as the stepped load does, so the motor is chosen by it."),
)

AT_THE_MACHINE = "machine"
BEARING_LOSSES = Way(
    Term("bearing_losses", "", _("Losses in the bearings are counted")),
    {
        "each-shaft": _("for the shaft after each stage"),
        AT_THE_MACHINE: _("only for the shaft of the driven machine"),
    },
)

DIAMETER_FOR_RADIUS = Slip("diameter-for-radius", _("The drum's diameter is used as its radius."))
AVERAGED = Slip("efficiencies-averaged", _("Efficiencies are multiplied, not averaged."))
STAGE_LEFT_OUT = Slip("stage-left-out", _("The efficiency of one stage is left out."))
TIMES_EFFICIENCY = Slip(
    "times-efficiency", _("The motor also covers the losses: divide by the efficiency.")
)
PLAIN_MEAN = Slip("plain-mean", _("Heating goes with the square of the load: average the squares."))
ROOT_LEFT_OUT = Slip("root-left-out", _("The square root of the mean square is not taken."))

BY_RPM = Route("by-rpm")
AT_THE_DRUM = Route("at-the-drum")


@dataclass(frozen=True)
class Output:
    omega: Step
    n: Step
    P: Step


@dataclass(frozen=True)
class Demand:
    stage_etas: Mapping[int, Step]  # by the stage's number
    eta_bearing: Step
    P_req: Step  # under the nominal load
    P_rated: Step  # what the motor is chosen by: P_req, or P_rms
    only_at_the_machine: bool = False  # the other shafts' bearings are in the stages' efficiencies

    def bearings_after(self, stage: int) -> Step | None:
        is_counted = not self.only_at_the_machine or stage == len(self.stage_etas)
        return self.eta_bearing if is_counted else None


def product(factors: Iterable[Quantity]) -> Quantity:
    listed = list(factors)
    return reduce(mul, listed) if listed else Number(1.0)


def stage_title(number: int, kind: StageKind) -> Label:
    return _("Stage %(number)s: %(kind)s") % {"number": number, "kind": KIND_NAMES[kind.name]}


def of_stage(sheet: Sheet, number: int, kind: StageKind) -> Sheet:
    return sheet.scope(f"stage{number}", str(number), stage_title(number, kind))


def find_torque(sheet: Sheet, term: Term, P: Step, n: Step, omega: Step) -> Step:
    T = mechanics.find_torque(sheet, term, P, omega, n)
    T.add_route(BY_RPM, 9550 * P / n)
    return T


def find_output(sheet: Sheet, task: DriveTask) -> Output:
    sheet = sheet.during(OUTPUT).citing(DRIVE_MANUAL)
    omega, n = _find_speeds(sheet, task)
    key, load = task.load
    if key == "T_out":
        T = sheet.given(T_OUT, load)
        P = sheet.formula(
            P_OUT,
            T * omega / 1000,
            key=True,
            slips=lambda: {mechanics.RPM_FOR_OMEGA: T * n / 1000},
            routes={BY_RPM: lambda: T * n / 9550},
        )
        return Output(omega, n, P)
    if key == "F":
        P = sheet.formula(P_OUT, load * task.speed[1] / 1000, key=True)
    else:
        P = sheet.given(P_OUT, load)
    T = find_torque(sheet, T_OUT, P, n, omega)
    if key == "F" and task.D_drum is not None:
        T.add_route(AT_THE_DRUM, mechanics.moment_of(load, task.D_drum))
        right = T.expression
        T.add_slips(lambda: {DIAMETER_FOR_RADIUS: 2 * right})
    return Output(omega, n, P)


def _find_speeds(sheet: Sheet, task: DriveTask) -> tuple[Step, Step]:
    (key, speed), drum = task.speed, task.D_drum
    if key == "n_out":
        n = sheet.given(N_OUT, speed)
        return sheet.formula(OMEGA_OUT, mechanics.angular_speed(n), key=True), n
    if drum is None:
        omega = sheet.given(OMEGA_OUT, speed)
    else:
        omega = sheet.formula(
            OMEGA_OUT,
            2000 * speed / drum,
            key=True,
            slips=lambda: {DIAMETER_FOR_RADIUS: 1000 * speed / drum},
        )
    return omega, sheet.formula(N_OUT, mechanics.rotational_speed(omega), key=True)


def find_demand(
    sheet: Sheet, task: DriveTask, P_out: Step, default_etas: Mapping[int, float]
) -> Demand:
    sheet = sheet.strict().during(POWER).citing(DRIVE_MANUAL)
    etas = {
        number: of_stage(sheet, number, kind).choice(
            STAGE_ETA,
            between(kind.eta_min, kind.eta_max),
            default_etas.get(number, kind.eta_default),
            key=True,
            table=KINDS,
        )
        for number, kind in enumerate(task.kinds, 1)
    }
    sheet = sheet.under(WHOLE_DRIVE)
    # The manual has no term for the bearings, and no stepped load.
    added = sheet.citing("")
    only_at_the_machine = added.way(BEARING_LOSSES) == AT_THE_MACHINE
    pairs = 1 if only_at_the_machine else len(etas)
    bearing = added.choice(BEARING_ETA, between(0.98, 1), default=1.0)
    overall = product(etas.values()) * (bearing**pairs if pairs > 1 else bearing)
    eta = sheet.formula(
        ETA,
        overall,
        key=True,
        slips=lambda: {
            AVERAGED: total(etas.values()) / len(etas),
            STAGE_LEFT_OUT: [overall / left_out for left_out in etas.values()],
        },
    )
    P_req = sheet.formula(
        REQUIRED, P_out / eta, key=True, slips=lambda: {TIMES_EFFICIENCY: P_out * eta}
    )
    P_rated = _find_rms_power(added, task.spectrum, P_req) if task.spectrum else P_req
    return Demand(etas, bearing, P_req, P_rated, only_at_the_machine)


def _find_rms_power(sheet: Sheet, spectrum: Spectrum, P_req: Step) -> Step:
    cycle = total(time for _load, time in spectrum)
    mean_square = total(load**2 * time for load, time in spectrum) / cycle
    factor = sheet.formula(
        RMS_FACTOR,
        sqrt(mean_square),
        key=True,
        slips=lambda: {
            PLAIN_MEAN: total(load * time for load, time in spectrum) / cycle,
            ROOT_LEFT_OUT: mean_square,
        },
    )
    return sheet.formula(RMS_POWER, factor * P_req, key=True)
