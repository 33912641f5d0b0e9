"""The sequence `worm-gear`, as the registry sees it."""

from typing import Any

from calc.gears.duty import RATIO
from calc.gears.margin import CONTACT_STRESS
from calc.gears.sequence import pace_row
from calc.gears.variants import LIFE, draw_duty
from calc.i18n import _
from calc.recipe import VARIES, WHETHER, Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet import Step
from calc.sheet.stating import data_table, listed, stated
from calc.sheet.tables import Grid
from calc.sheet.units import CELSIUS, HOURS, KW, MM, RAD_PER_S

from . import figures, forces, geometry, heat, materials, sizing, strength, teeth
from .calculation import WormPair, run_worm_gear
from .tables import TABLES
from .task import LOADS, RATIOS

USUAL_RATIOS = (8, 10, 12.5, 16, 20, 25, 31.5, 40, 50, 63, 80)
QUOTED = (
    materials.MATERIAL2,
    teeth.Z1,
    teeth.Z2,
    sizing.Q,
    sizing.M,
    geometry.AW,
    forces.ETA,
    forces.T2,
    CONTACT_STRESS,
    strength.SIGMA_F2,
    heat.COOLING,
    heat.T_OIL,
)

POWER, SPEED = _("Power on the worm"), _("Speed of the worm")
LOAD, REVERSING = _("Kind of load"), _("Reversing drive")


def describe(pair: WormPair) -> list[Grid]:
    task = pair.task
    return [
        data_table(
            (POWER, stated(task.P1, KW)),
            (SPEED, stated(task.omega1, RAD_PER_S)),
            pace_row(task.pace),
            (LIFE.label, stated(task.life, HOURS)),
            (LOAD, LOADS[task.load]),
            (REVERSING, WHETHER["yes" if task.reversing else "no"]),
            (_("Temperature of the air"), stated(task.t_air, CELSIUS)),
            (
                _("Height, width and depth of the housing"),
                listed(stated(size, MM) for size in task.housing),
            ),
        )
    ]


def summary(pair: WormPair) -> list[Step]:
    return [pair.steps[term] for term in QUOTED]


def draw_variant(lots: Lots) -> dict[str, Any]:
    return {**draw_duty(lots, USUAL_RATIOS), "load": lots.option("load", LOADS)}


WORM_GEAR = Sequence(
    name="worm-gear",
    title=_("Worm pair and its heat balance"),
    statement=_(
        "Design a reducer in which a cylindrical steel worm drives a wheel at a right angle. The "
        "pressure angle is 20°, and there is no profile shift. Size the pair by contact stress, "
        "find its efficiency and forces, and check the wheel's teeth and the oil's temperature."
    ),
    stages=tuple(
        part.STAGE for part in (teeth, materials, sizing, geometry, forces, strength, heat)
    ),
    run=run_worm_gear,
    describe=describe,
    figures=(
        Figure(
            "pair", _("The worm pair"), figures.draw_pair, (geometry.STAGE.key,), shows_task=True
        ),
        Figure(
            "forces",
            _("Forces on the wheel and on a right-hand worm, N"),
            figures.draw_forces,
            (forces.STAGE.key,),
        ),
    ),
    summary=summary,
    parameters=(
        Range("P1", POWER, (0.5, 5), (0.1, 15), KW),
        Range("omega1", SPEED, (70, 150), (20, 310), RAD_PER_S),
        Range("u", RATIO.name, (8, 50), (RATIOS.low, RATIOS.high)),
        LIFE,
        Option("reversing", REVERSING, WHETHER),
        Option("load", LOAD, {**VARIES, **LOADS}),
    ),
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=TABLES,
    keeps_inside_tables=True,
    advisory=(strength.UNDERLOAD.key,),
)
