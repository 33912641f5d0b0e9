"""The sequence `key`, as the registry sees it."""

import math
from operator import attrgetter
from typing import Any

from calc.i18n import _
from calc.recipe import WHETHER, Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet.stating import data_table
from calc.sheet.tables import Grid, next_up
from calc.usual_inputs import DIAMETER, HUB

from . import inputs
from .calculation import STAGE, Key, solve_key
from .figure import draw_key
from .questions import QUESTIONS
from .tables import CONICAL_ENDS, HUB_MATERIALS, LOADS, TABLES


def describe(key: Key) -> list[Grid]:
    joint = key.joint
    return [
        data_table(
            (_("Applied torque"), inputs.TORQUE.stated(joint.T)),
            (
                _("Conical seat") if joint.conical else _("Cylindrical seat"),
                DIAMETER.stated(joint.d),
            ),
            HUB.row(joint.hub_length),
            inputs.HUB_MATERIAL.row(joint.hub_material),
            (_("Load"), LOADS[joint.load]),
        )
    ]


def draw_variant(lots: Lots) -> dict[str, Any]:
    T = lots.number("T")
    d = math.ceil(math.cbrt(1000 * T / (0.2 * lots.between(8, 20))))
    given: dict[str, Any] = {"T": T, "d": d, "hub_length": round(lots.between(1.2, 1.8) * d)}
    diameters = CONICAL_ENDS.column("d_mm")
    if lots.whether("conical", 0.25):
        row = CONICAL_ENDS.row(d_mm=next_up(diameters, min(d, diameters[-1])))
        given = {"T": T, "d": row["d_mm"], "hub_length": row["l_cone_mm"], "seat": "conical"}
    return given | {
        "hub_material": lots.option("hub_material", HUB_MATERIALS),
        "load": lots.option("load", LOADS),
    }


KEY = Sequence(
    name="key",
    title=_("A keyed joint"),
    statement=_("Choose a key for the joint below, and check it against crushing and shear."),
    stages=(STAGE,),
    run=solve_key,
    describe=describe,
    figures=(Figure("joint", _("The keyed joint"), draw_key, (STAGE.key,), shows_task=True),),
    summary=attrgetter("summary"),
    parameters=(
        Range.of(inputs.TORQUE, label=_("Applied torque")),
        Option("conical", _("Conical seat"), WHETHER),
        Option.of(inputs.HUB_MATERIAL),
        Option.of(inputs.LOAD, _("Load")),
    ),
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=TABLES,
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
)
