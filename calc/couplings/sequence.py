"""The sequence `coupling`, as the registry sees it, and its variants."""

import math
from typing import Any

from calc.i18n import _
from calc.recipe import Lots, Option, Range
from calc.sequence import Figure, Sequence
from calc.sheet import LiveList, Sheet, Step
from calc.sheet.rounding import nearest
from calc.sheet.stating import data_table, if_stated
from calc.sheet.tables import Grid

from . import design, elements, inputs, size
from .design import ADVISORY, Coupling, design_coupling
from .figure import draw_coupling
from .questions import QUESTIONS
from .tables import PIN_BUSH, SIZES, TABLES, bores_of

STAGES = (size.STAGE, elements.STAGE, design.STAGE)
FIGURE = Figure(
    "coupling",
    _("The coupling"),
    draw_coupling,
    (size.STAGE.key, elements.STAGE.key),
    shows_task=True,
)
SHAFT_ENDS = LiveList(lambda: sorted({d for row in SIZES[PIN_BUSH].rows for d in bores_of(row)}))
# Nearer than this to the nominal torque, rounding could tip the choice of a size.
CLEAR_MARGIN = 0.01


def describe(coupling: Coupling) -> list[Grid]:
    task = coupling.task
    amounts = ((inputs.TORQUE, task.T), (inputs.SPEED, task.n), (inputs.D1, task.d1))
    rows = [(one.label, if_stated(value, one.unit)) for one, value in amounts]
    second = _("the same") if task.d2 is task.d1 else if_stated(task.d2, inputs.D2.unit)
    return [data_table(*rows, (inputs.D2.label, second), inputs.LOAD.row(task.load))]


def summary(coupling: Coupling) -> list[Step]:
    chosen = coupling.size
    return [chosen.designation, chosen.T_calc, *coupling.elements.stresses, coupling.F_shaft]


def draw_variant(lots: Lots) -> dict[str, Any]:
    T = lots.number("T")
    d1 = nearest(SHAFT_ENDS, math.cbrt(1000 * T / (0.2 * lots.between(15, 25))))
    d2 = lots.random.choice([d for d in SHAFT_ENDS if d1 <= d <= 1.2 * d1])
    load = lots.option("load", ("steady", "moderate"))
    return {"T": T, "n": lots.number("n"), "d1": d1, "d2": d2, "load": load}


def suits_a_student(sheet: Sheet) -> bool:
    values = sheet.values
    has_margin = values["T_nom"] >= (1 + CLEAR_MARGIN) * values["T_calc"]
    return has_margin and set(sheet.failed_here) <= set(ADVISORY)


COUPLING = Sequence(
    name="coupling",
    title=_("Choice of an elastic coupling"),
    statement=_(
        "Choose a standard elastic coupling for the two shafts below. Check its elastic parts, "
        "and find its load on the shafts."
    ),
    stages=STAGES,
    run=design_coupling,
    describe=describe,
    figures=(FIGURE,),
    summary=summary,
    parameters=(Range.of(inputs.TORQUE), Range.of(inputs.SPEED), Option.of(inputs.LOAD)),
    draw_variant=draw_variant,
    suits_a_student=suits_a_student,
    tables=TABLES,
    advisory=ADVISORY,
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
)
