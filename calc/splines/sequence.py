"""The sequence `spline`, as the registry sees it, and its variants."""

import math
from typing import Any

from calc.i18n import _
from calc.recipe import Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet import Sheet, Step
from calc.sheet.stating import data_table
from calc.sheet.tables import Grid

from . import crushing, inputs, size
from .design import Splines, design_splines
from .figure import draw_splines
from .questions import QUESTIONS
from .tables import FLANKS, TABLES

# Nearer than this to what is allowed, rounding could tip the check against crushing.
CLEAR_MARGIN = 0.02


def describe(splines: Splines) -> list[Grid]:
    task = splines.task
    return [
        data_table(
            inputs.TORQUE.row(task.T),
            inputs.D_MIN.row(task.d_min),
            inputs.HUB.row(task.hub_length),
            inputs.JOINT.row(task.joint),
            inputs.HARDNESS.row(task.flanks),
            inputs.LOAD.row(task.load),
        )
    ]


def summary(splines: Splines) -> list[Step]:
    check = splines.crushing
    return [splines.size.designation, check.l_work, check.stress, check.allowed]


def draw_variant(lots: Lots) -> dict[str, Any]:
    T = lots.number("T")
    d_min = round(math.cbrt(200 * T), 1)  # for a torsional stress of 25 MPa
    joint = lots.settings["joint"]
    return {
        "T": T,
        "d_min": d_min,
        "hub_length": round(lots.between(1, 1.5 if joint == "fixed" else 2) * d_min),
        "joint": joint,
        "flanks": lots.option("flanks", ("hard",) if joint == "sliding-loaded" else FLANKS),
        "load": lots.option("load", ("steady", "variable")),
    }


def suits_a_student(sheet: Sheet) -> bool:
    values = sheet.values
    return is_sound(sheet) and values["sigma_allow"] >= (1 + CLEAR_MARGIN) * values["sigma_crush"]


SPLINE = Sequence(
    name="spline",
    title=_("A splined joint"),
    statement=_(
        "Choose straight-sided splines for the joint below, and check them against crushing."
    ),
    stages=(size.STAGE, crushing.STAGE),
    run=design_splines,
    describe=describe,
    figures=(
        Figure("splines", _("The splined joint"), draw_splines, (size.STAGE.key,), shows_task=True),
    ),
    summary=summary,
    parameters=(
        Range.of(inputs.TORQUE),
        Option(inputs.JOINT.key, inputs.JOINT.label, inputs.JOINT.options),
        Option.of(inputs.HARDNESS),
        Option.of(inputs.LOAD),
    ),
    draw_variant=draw_variant,
    suits_a_student=suits_a_student,
    tables=TABLES,
    advisory=(crushing.HUB_RATIO.key,),
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
)
