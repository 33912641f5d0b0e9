"""The sequence `roller-chain`, as the registry sees it."""

from calc.i18n import Label, _
from calc.sequence import Figure, Sequence
from calc.sheet import Step
from calc.sheet.inputs import Amount
from calc.sheet.stating import data_table, if_stated, listed
from calc.sheet.tables import Grid

from . import geometry, inputs, pitch, service, strength, teeth, variants
from .design import ADVISORY, ChainDrive, design_chain
from .figure import draw_drive
from .questions import QUESTIONS
from .tables import TABLES

STAGES = (teeth.STAGE, service.STAGE, pitch.STAGE, geometry.STAGE, strength.STAGE)
DRIVE_FIGURE = Figure(
    "chain-drive",
    _("Sprockets and chain"),
    draw_drive,
    (geometry.STAGE.key, strength.STAGE.key),
    shows_task=True,
)


def service_rows(task: inputs.Task) -> list[tuple[Label, Label]]:
    return [
        inputs.LOAD.row(task.load),
        inputs.INCLINE.row(task.incline),
        inputs.SHIFTS.row(task.shifts),
        inputs.OILING.row(task.oiling),
        inputs.ADJUSTMENT.row(task.adjustment),
    ]


def describe(drive: ChainDrive) -> list[Grid]:
    given = {inputs.P1.key: drive.task.P1, **drive.task.speeds}

    def row(label: Label, *ways: Amount) -> tuple[Label, Label]:
        return label, listed(if_stated(given.get(one.key), one.unit) for one in ways)

    return [
        data_table(
            row(inputs.P1.label, inputs.P1),
            row(inputs.DRIVING.label, inputs.OMEGA1, inputs.N1),
            row(_("Speed of the large sprocket"), inputs.OMEGA2, inputs.N2),
            row(inputs.RATIO.label, inputs.RATIO),
            *service_rows(drive.task),
        )
    ]


def summary(drive: ChainDrive) -> list[Step]:
    pair, loop = drive.teeth, drive.geometry
    return [
        *(drive.chain.designation, pair.z1, pair.z2, pair.i_act, loop.links, loop.a_mount),
        *(loop.small.d, loop.large.d, drive.strength.S, drive.strength.F_shaft),
    ]


ROLLER_CHAIN = Sequence(
    name="roller-chain",
    title=_("Design of a roller chain drive"),
    statement=_(
        "Design an open drive with a roller chain. Choose the teeth and the chain by the pressure "
        "in its joints, lay the drive out, check the chain’s strength, and find its load on the "
        "shafts. The small sprocket drives."
    ),
    stages=STAGES,
    run=design_chain,
    describe=describe,
    figures=(DRIVE_FIGURE,),
    summary=summary,
    parameters=variants.PARAMETERS,
    draw_variant=variants.draw_variant,
    suits_a_student=variants.suits_a_student,
    tables=TABLES,
    advisory=ADVISORY,
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
)
