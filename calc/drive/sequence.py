"""The sequence `drive`, as the registry sees it."""

from calc.bearings.sequence import spectrum_row
from calc.i18n import Label, _
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet import Step
from calc.sheet.stating import data_table, listed, stated
from calc.sheet.units import Unit

from . import inputs, motor, power, ratios, shafts
from .calculation import Drive, solve_drive
from .figures import draw_scheme, draw_shaft_table
from .inputs import DriveTask, OwnMotor
from .questions import QUESTIONS
from .tables import KIND_NAMES, TABLES
from .variants import PARAMETERS, draw_variant

DATA: dict[str, tuple[Label, Unit]] = {
    **{t.key: (t.name, t.unit) for t in (power.P_OUT, power.T_OUT, power.N_OUT, power.OMEGA_OUT)},
    **{one.key: (one.label, one.unit) for one in (inputs.PULL, inputs.BELT_SPEED)},
}


def _own_motor_data(own: OwnMotor | None) -> str:
    if own is None:
        return ""
    sizes = (
        inputs.MOTOR_POWER.stated(own.P),
        inputs.MOTOR_SPEED.stated(own.n),
        inputs.MOTOR_END.stated(own.d),
        inputs.MOTOR_END_LENGTH.stated(own.length),
    )
    return listed((own.designation, *sizes))


def task_rows(task: DriveTask) -> list[tuple[Label, Label]]:
    return [
        *(
            (_("Stage %(number)s") % {"number": number}, KIND_NAMES[kind.name])
            for number, kind in enumerate(task.kinds, 1)
        ),
        *((DATA[key][0], stated(datum, DATA[key][1])) for key, datum in (task.load, task.speed)),
        inputs.DRUM.row(task.D_drum),
        spectrum_row(task.spectrum),
        (motor.MOTOR.name, _own_motor_data(task.own_motor)),
    ]


def summary(drive: Drive) -> list[Step]:
    plan, last = drive.plan, drive.shafts[-1]
    named = [] if plan.task.own_motor else [plan.motor.designation]
    shares = [link.i for link in plan.links if not link.kind.is_coupling]
    return [plan.demand.P_rated, *named, plan.i_total, *shares, last.n, last.T]


DRIVE = Sequence(
    name="drive",
    title=_("Motor and kinematics of a drive"),
    statement=_(
        "Find the power that the drive needs from its motor, share the total ratio among its "
        "stages, and find the power, speed and torque of every shaft. Stages and shafts are "
        "numbered from the motor."
    ),
    stages=(power.OUTPUT, power.POWER, motor.STAGE, ratios.STAGE, shafts.STAGE),
    run=solve_drive,
    describe=lambda drive: [data_table(*task_rows(drive.plan.task))],
    figures=(
        Figure(
            "scheme",
            _("Kinematic scheme of the drive"),
            draw_scheme,
            (ratios.STAGE.key,),
            shows_task=True,
        ),
        Figure("shafts", _("Table of the shafts"), draw_shaft_table, (shafts.STAGE.key,)),
    ),
    summary=summary,
    parameters=PARAMETERS,
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=TABLES,
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
    ways=(power.BEARING_LOSSES,),
    rare_data=(inputs.RARE_DATA,),
)
