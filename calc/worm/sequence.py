"""The sequence `worm-gear`, as the registry sees it."""

from dataclasses import replace
from typing import Any

from calc.gears import inputs as gears
from calc.gears import loading
from calc.gears.margin import CONTACT_STRESS
from calc.gears.sequence import pace_row
from calc.gears.tables import LOAD_REGIMES
from calc.gears.variants import LIFE, draw_duty
from calc.i18n import Label, _
from calc.recipe import ANY, WHETHER, Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet import Book, Step
from calc.sheet.inputs import Amount
from calc.sheet.stating import data_table, listed
from calc.sheet.tables import Grid
from calc.usual_inputs import SPECTRUM

from . import figures, forces, geometry, heat, inputs, materials, shifting, sizing, strength, teeth
from .calculation import WormPair, run_worm_gear
from .questions import QUESTIONS
from .tables import TABLES, WHEEL_MATERIALS

USUAL_RATIOS = (8, 10, 12.5, 16, 20, 25, 31.5, 40, 50, 63, 80)
QUOTED = (
    materials.MATERIAL2,
    teeth.Z1,
    teeth.Z2,
    sizing.Q,
    sizing.M,
    geometry.AW,
    shifting.SHIFT,
    forces.ETA,
    forces.T2,
    CONTACT_STRESS,
    strength.SIGMA_F2,
    loading.PEAK_CONTACT,
    loading.PEAK_BENDING[1],
    heat.COOLING,
    heat.T_OIL,
)

# The task's table and the ranges name these two otherwise than the form does.
LOAD = replace(inputs.LOAD, label=_("Kind of load"))
REVERSING = replace(gears.REVERSING, label=_("Reversing drive"))


def describe(pair: WormPair) -> list[Grid]:
    task = pair.task
    return [
        data_table(
            inputs.P1.row(task.P1),
            inputs.OMEGA1.row(task.omega1),
            pace_row(task.pace),
            gears.SERVICE_LIFE.row(task.life),
            LOAD.row(task.load),
            *task.loading.rows,
            REVERSING.row(task.reversing),
            inputs.T_AIR.row(task.t_air),
            (
                _("Height, width and depth of the housing"),
                listed(map(Amount.stated, inputs.HOUSING, task.housing)),
            ),
        )
    ]


def summary(pair: WormPair) -> list[Step]:
    return [pair.steps[term] for term in QUOTED if term in pair.steps]


def draw_variant(lots: Lots) -> dict[str, Any]:
    given = {**draw_duty(lots, USUAL_RATIOS), LOAD.key: lots.option(LOAD.key, LOAD.options)}
    given |= loading.draw_loading(lots)
    if lots.settings[LOAD.key] == ANY and given.keys() & {SPECTRUM.key, loading.REGIME.key}:
        given[LOAD.key] = "variable"
    return given


def rewording(book: Book) -> dict[Label, Label]:
    words: dict[Label, Label] = {}
    if WHEEL_MATERIALS.name in book.tables or any(
        rule.step == materials.VS_MAX.key and rule.method for rule in book.rules_in(WORM_GEAR.name)
    ):
        words[materials.STAGE.intro] = _(
            "Choose a rim that bears the sliding speed. Only the wheel's teeth are calculated: the "
            "steel thread is stronger."
        )
    if book.fixed(WORM_GEAR.name, shifting.WAY.term.key) == shifting.SHIFTED:
        words[WORM_GEAR.statement] = _(
            "Design a reducer in which a cylindrical steel worm drives a wheel at a right angle. "
            "The pressure angle is 20°, and a profile shift makes the centre distance standard. "
            "Size the pair by contact stress, find its efficiency and forces, and check the "
            "wheel's teeth and the oil's temperature."
        )
        words[sizing.STAGE.intro] = _(
            "Find the least centre distance and take a standard one. Then take a standard module "
            "and diameter factor, and find the profile shift that fits them to it."
        )
        words[geometry.STAGE.intro] = _(
            "The shift moves the wheel's tips and roots. The worm is cut as without it, and meshes "
            "at its working diameter."
        )
    return words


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
        *map(Range.of, (inputs.P1, inputs.OMEGA1, inputs.RATIO)),
        LIFE,
        Option(REVERSING.key, REVERSING.label, WHETHER),
        Option.of(LOAD),
        *loading.PARAMETERS,
    ),
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=(*TABLES, LOAD_REGIMES),
    keeps_inside_tables=True,
    advisory=(strength.UNDERLOAD.key,),
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
    ways=(shifting.WAY,),
    rare_data=loading.RARE_DATA,
    rewording=rewording,
)
