"""The power, speed and torque of each shaft, from the motor outwards."""

from dataclasses import dataclass

from calc.i18n import _
from calc.mechanics import angular_speed
from calc.sheet import Route, Sheet, Slip, Stage, Step, Term
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import KW, NM, RAD_PER_S, RPM

from .motor import SYNCHRONOUS_FOR_RATED, Motor
from .power import find_torque, product
from .ratios import BY_ANGULAR_SPEEDS, Link

STAGE = Stage(
    "shafts",
    _("Powers, speeds and torques of the shafts"),
    _(
        "Shaft 1 is the motor's. It carries the required power, not the rated one, at the motor's "
        "rated speed. Each stage, a coupling too, drives the next shaft."
    ),
)

POWER = Term("P", "P_{#}", _("Power on the shaft"), KW)
SPEED = Term("n", "n_{#}", _("Rotational speed"), RPM)
OMEGA = Term("omega", "ω_{#}", _("Angular speed"), RAD_PER_S)
TORQUE = Term("T", "T_{#}", _("Torque on the shaft"), NM)

RATED_POWER_CARRIED = Slip(
    "rated-power-carried", _("The shafts carry the required power, not the motor's rated power.")
)
LOSSES_FORGOTTEN = Slip("losses-forgotten", _("The losses of the stage are left out."))

FROM_THE_SHAFT_BEFORE = Route("from-the-shaft-before")


@dataclass(frozen=True)
class DriveShaft:
    P: Step
    n: Step
    omega: Step
    T: Step


def _of_shaft(sheet: Sheet, number: int) -> Sheet:
    title = _("Shaft %(number)s") % {"number": number}
    # Not the bare number: in a project, ω₂ and T₂ also belong to each pair's wheel.
    mark = _("sh%(number)s") % {"number": number}
    return sheet.during(STAGE).citing(DRIVE_MANUAL).scope(f"shaft{number}", mark, title)


def load_motor_shaft(sheet: Sheet, motor: Motor, P_req: Step) -> DriveShaft:
    sheet = _of_shaft(sheet, 1)
    P = sheet.formula(POWER, P_req, same_as=P_req, slips=lambda: {RATED_POWER_CARRIED: motor.P})
    n = sheet.formula(SPEED, motor.n, same_as=motor.n)
    if (n_sync := motor.n_sync) is not None:
        n.add_slips(lambda: {SYNCHRONOUS_FOR_RATED: n_sync})
    omega = sheet.formula(OMEGA, angular_speed(n), key=True)
    return DriveShaft(P, n, omega, find_torque(sheet, TORQUE, P, n, omega))


def load_next_shaft(
    sheet: Sheet, before: DriveShaft, link: Link, i_act: Step, eta_bearing: Step | None
) -> DriveShaft:
    """Without `eta_bearing`, the stage's own efficiency includes this shaft's bearings."""
    sheet = _of_shaft(sheet, link.number + 1)
    losses = [link.eta] if eta_bearing is None else [link.eta, eta_bearing]
    P = sheet.formula(
        POWER,
        product([before.P, *losses]),
        key=True,
        slips=lambda: {LOSSES_FORGOTTEN: before.P},
    )
    if link.kind.is_coupling:
        n = sheet.formula(SPEED, before.n, same_as=before.n)
        omega = sheet.formula(OMEGA, before.omega, same_as=before.omega)
    else:
        n = sheet.formula(SPEED, before.n / i_act, key=True)
        omega = sheet.formula(
            OMEGA,
            angular_speed(n),
            key=True,
            routes={BY_ANGULAR_SPEEDS: lambda: before.omega / i_act},
        )
    T = find_torque(sheet, TORQUE, P, n, omega)
    T.add_route(FROM_THE_SHAFT_BEFORE, product([before.T, i_act, *losses]))
    T.add_slips(lambda: {LOSSES_FORGOTTEN: before.T * i_act})
    return DriveShaft(P, n, omega, T)
