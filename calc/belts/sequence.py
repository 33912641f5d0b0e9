"""The sequences `flat-belt` and `v-belt`, as the registry sees them."""

from calc.i18n import Label, _
from calc.sequence import Figure, Sequence
from calc.sheet import Step
from calc.sheet.inputs import Amount
from calc.sheet.stating import data_table, if_stated, listed
from calc.sheet.tables import Grid
from calc.usual_inputs import ANGULAR_SPEED1, ANGULAR_SPEED2, SPEED1, SPEED2

from . import duty, geometry, inputs, pulleys, tables, traction, variants
from .comparison import draw_comparison
from .figure import draw_drive
from .flat import design_flat_belt
from .questions import OF_RATED_POWER, QUESTIONS
from .rated_power import SIZING, RatedDuty
from .traction import Drive
from .v_belt import VDrive, design_v_belt

STAGES = (duty.STAGE, pulleys.STAGE, geometry.STAGE, traction.STAGE, traction.FORCES)
DRIVE_FIGURE = Figure(
    "belt-drive",
    _("Pulleys and belt"),
    draw_drive,
    (pulleys.STAGE.key, geometry.STAGE.key, traction.FORCES.key),
    shows_task=True,
)
SECTIONS_FIGURE = Figure(
    "belt-sections",
    _("Sections of the belt compared"),
    draw_comparison,
    (duty.STAGE.key, traction.STAGE.key, traction.FORCES.key),
)


def service_rows(task: inputs.Task) -> list[tuple[Label, Label]]:
    shifts = [] if task.shifts is None else [inputs.SHIFTS.row(task.shifts)]
    return [inputs.LOAD.row(task.load), *shifts, inputs.INCLINE.row(task.incline)]


def describe(drive: Drive) -> list[Grid]:
    task = drive.duty.task

    def speeds(*ways: Amount) -> str:
        return listed(if_stated(task.speeds.get(one.key), one.unit) for one in ways)

    return [
        data_table(
            (inputs.P1.label, if_stated(task.P1, inputs.P1.unit)),
            (inputs.DRIVING.label, speeds(ANGULAR_SPEED1, SPEED1)),
            (_("Speed of the large pulley"), speeds(ANGULAR_SPEED2, SPEED2)),
            (inputs.RATIO.label, speeds(inputs.RATIO)),
            *service_rows(task),
        )
    ]


def summary(drive: Drive) -> list[Step]:
    section = [drive.section] if isinstance(drive, VDrive) else []
    if isinstance(drive.duty, RatedDuty):
        section.append(drive.duty.belt_class)
    pair, loop = drive.pulleys, drive.loop
    return [*section, *drive.sizes, pair.d1, pair.d2, pair.i_act, loop.L, loop.a, drive.F_shaft]


FLAT_BELT = Sequence(
    name="flat-belt",
    title=_("Design of a flat-belt drive"),
    statement=_(
        "Design an open flat-belt drive by traction. Choose the belt and the pulleys, lay the "
        "drive out, and find the belt's width and its load on the shaft. The small pulley drives."
    ),
    stages=STAGES,
    run=design_flat_belt,
    describe=describe,
    figures=(DRIVE_FIGURE,),
    summary=summary,
    parameters=variants.parameters((1.5, 15), 4, 5),
    draw_variant=variants.draw_variant,
    suits_a_student=variants.suits_a_student,
    tables=tables.OF_FLAT_BELTS,
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
)
V_BELT = Sequence(
    name="v-belt",
    title=_("Design of a V-belt drive"),
    statement=_(
        "Design an open V-belt drive. Choose the section and the pulleys, lay the drive out, and "
        "find the number of belts and their load on the shaft. The small pulley drives."
    ),
    stages=STAGES,
    run=design_v_belt,
    describe=describe,
    figures=(DRIVE_FIGURE, SECTIONS_FIGURE),
    summary=summary,
    parameters=variants.parameters((0.75, 22), 5, 7),
    draw_variant=variants.draw_v_variant,
    suits_a_student=variants.suits_a_student,
    tables=tables.OF_V_BELTS,
    inputs=inputs.V_INPUTS,
    questions=(*QUESTIONS, *OF_RATED_POWER),
    ways=(SIZING,),
)
