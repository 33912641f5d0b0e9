"""The sequence `key`, as the registry sees it."""

import math
from operator import attrgetter
from typing import Any

from calc.i18n import _
from calc.recipe import VARIES, WHETHER, Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet.stating import data_table, stated
from calc.sheet.tables import Grid, next_up
from calc.sheet.units import MM, NM

from .calculation import STAGE, Key, solve_key
from .figure import draw_key
from .tables import CONICAL_ENDS, HUB_MATERIALS, LOADS, TABLES


def describe(key: Key) -> list[Grid]:
    joint = key.joint
    return [
        data_table(
            (_("Applied torque"), stated(joint.T, NM)),
            (_("Conical seat") if joint.conical else _("Cylindrical seat"), stated(joint.d, MM)),
            (_("Length of the hub"), stated(joint.hub_length, MM)),
            (_("Hub"), HUB_MATERIALS[joint.hub_material]),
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
        Range("T", _("Applied torque"), (40, 2000), (5, 10000), NM),
        Option("conical", _("Conical seat"), WHETHER),
        Option("hub_material", _("Hub"), {**VARIES, **HUB_MATERIALS}),
        Option("load", _("Load"), {**VARIES, **LOADS}),
    ),
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=TABLES,
)
