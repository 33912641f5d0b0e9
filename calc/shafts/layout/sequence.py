"""The sequence `shaft-layout`, as the registry sees it."""

import math
from typing import Any

from calc.i18n import Label, _
from calc.recipe import Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet import ZERO, Quantity
from calc.sheet.stating import data_table, if_stated, listed
from calc.sheet.tables import Grid

from . import diameters, inputs, lengths, shoulders
from .calculation import LayoutTask, solve_layout
from .distances import distance_rows
from .ends import MATE_DIAMETER
from .figure import draw_layout
from .lengths import Parts
from .questions import QUESTIONS
from .schemes import OVERHANGS, SCHEMES
from .tables import TABLES

STAGES = (diameters.STAGE, shoulders.STAGE, lengths.STAGE)
USUAL_TORQUES = {"input": (20, 200), "intermediate": (80, 600), "output": (100, 1000)}


def room_rows(span_min: Quantity | None, side_space: Quantity | None) -> list[tuple[Label, Label]]:
    return [
        (_("Least distance between the bearings"), if_stated(span_min, inputs.LEAST_SPAN.unit)),
        (inputs.SIDE_SPACE.label, if_stated(side_space, inputs.SIDE_SPACE.unit)),
    ]


def describe(task: LayoutTask) -> list[Grid]:
    layout = task.layout
    parts = Parts(ZERO) if layout.lengths is None else layout.lengths.parts
    return [
        data_table(
            inputs.SCHEME.row(layout.sizes.scheme.name),
            (_("Applied torque"), inputs.TORQUE.stated(task.T)),
            (_("The end carries"), OVERHANGS.get(task.overhang, "")),
            inputs.MATE.row(task.d_mate),
            (_("Width of a bearing"), if_stated(parts.B, inputs.BEARING_WIDTH.unit)),
            (
                inputs.HUB.label,
                listed(
                    if_stated(hub, inputs.HUB.unit) for hub in (parts.hub_length, parts.hub_length2)
                ),
            ),
            (
                _("Pinion or worm"),
                listed(
                    if_stated(size, inputs.PINION_TIP.unit)
                    for size in (parts.da1, task.df1, parts.b1)
                ),
            ),
            *room_rows(parts.span_min, parts.side_space),
            *distance_rows(parts.distances),
        )
    ]


def draw_variant(lots: Lots) -> dict[str, Any]:
    scheme = SCHEMES[lots.option("scheme", SCHEMES)]
    T = lots.number("T", usual=USUAL_TORQUES[scheme.shaft])
    d = math.cbrt(1000 * T / (0.2 * diameters.TAU_ALLOW_BY_SHAFT[scheme.shaft]))
    d += 12 * scheme.has_end  # about the bearing seat
    given: dict[str, Any] = {
        "scheme": scheme.name,
        "T": T,
        "B": round(8 + lots.between(0.2, 0.3) * d),
    }
    if scheme.has_end:
        given["overhang"] = lots.random.choice(
            ("coupling", "pulley" if scheme.shaft == "input" else "sprocket")
        )
    if scheme.has_wheel:
        given["hub_length"] = round(lots.between(1.2, 1.6) * d)
    if scheme.form == "two-wheels":
        given["hub_length2"] = round(lots.between(1.3, 1.7) * d)
    if scheme.has_pinion:
        tip = round(lots.between(1.7, 2.1) * d)
        given |= {
            "da1": tip,
            "b1": round(lots.between(0.45, 0.55) * tip * (1 if scheme.form == "overhung" else 2)),
        }
        given |= {} if scheme.form == "overhung" else {"df1": round(0.85 * tip)}
    if scheme.name == "worm-input":
        given["span_min"] = 10 * round(0.32 * given["da1"])
    if scheme.name in ("two-stage-input", "two-stage-output"):
        given["side_space"] = lots.random.randrange(50, 95, 5)
    return given


LAYOUT = Sequence(
    name="shaft-layout",
    title=_("Layout of a reducer shaft"),
    statement=_(
        "Proportion the shaft below from its torque: choose its diameters from the standard "
        "series, give the bearings and wheels their shoulders, and lay out the lengths. "
        "The projecting end is on the right."
    ),
    stages=STAGES,
    run=solve_layout,
    describe=describe,
    figures=(
        Figure(
            "layout",
            _("Layout of the shaft"),
            lambda task, view: draw_layout(task.layout, view),
            tuple(stage.key for stage in STAGES),
            shows_task=True,
        ),
    ),
    summary=lambda task: task.layout.summary,
    parameters=(
        Option.of(inputs.SCHEME),
        Range.of(inputs.TORQUE, label=_("Applied torque")),
    ),
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=TABLES,
    advisory=(MATE_DIAMETER.key, shoulders.CUTTER_EXIT.key),
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
)
