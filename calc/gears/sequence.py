"""The four gear sequences, as the registry sees them."""

from collections.abc import Callable, Mapping
from collections.abc import Sequence as Items
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any

from calc.i18n import Label, _
from calc.recipe import Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet import Sheet, Table, Way
from calc.sheet.inputs import Input, Span
from calc.sheet.questions import Question
from calc.sheet.stating import data_table
from calc.sheet.tables import DRIVE_MANUAL, Grid

from . import (
    estimated_speed,
    figures,
    inputs,
    loading,
    questions,
    stages,
    tables,
    trial_factor,
    ways,
)
from .bevel import design_bevel
from .cylindrical import design_cylindrical
from .duty import SPEEDS
from .open_pair import design_open
from .pair import Pair
from .search import ADVISORY_CHECKS
from .tables import LAYOUTS
from .task import BEVEL, HELICAL, OPEN, SPUR, Pace, Task, read_task
from .variants import LIFE, REVERSES, draw_variant

Designer = Callable[[Sheet, Task], Pair]


def _in_the_books_order(usual: Designer, by_trial: Designer, by_speed: Designer) -> Designer:
    others = {ways.TRIAL_FACTOR: by_trial, ways.ESTIMATED_SPEED: by_speed}

    def design(sheet: Sheet, task: Task) -> Pair:
        sheet = sheet.strict().citing(DRIVE_MANUAL)
        order = ways.way_of(sheet.during(stages.DUTY), ways.SIZING_ORDER)
        return others.get(order, usual)(sheet, task)

    return design


_CYLINDRICAL = _in_the_books_order(
    design_cylindrical, trial_factor.design_cylindrical, estimated_speed.design_cylindrical
)
DESIGNERS: Mapping[str, Designer] = {
    SPUR: _CYLINDRICAL,
    HELICAL: _CYLINDRICAL,
    OPEN: design_open,
    BEVEL: _in_the_books_order(
        design_bevel, trial_factor.design_bevel, estimated_speed.design_bevel
    ),
}
_WHEEL_SPEED = replace(inputs.OMEGA2, label=SPEEDS[1].name)


def design_pair(name: str, sheet: Sheet, data: Mapping[str, Any]) -> Pair:
    return DESIGNERS[name](sheet, read_task(sheet.read(data), name))


def pace_row(pace: Pace) -> tuple[Label, Label]:
    key, quantity = pace
    return (inputs.RATIO if key == inputs.RATIO.key else _WHEEL_SPEED).row(quantity)


def pinion_rows(task: Task) -> list[tuple[Label, Label]]:
    return [inputs.LAYOUT.row(task.layout), inputs.TEETH.row(task.teeth)]


def describe(pair: Pair) -> list[Grid]:
    task = pair.basis.task
    return [
        data_table(
            inputs.P1.row(task.P1),
            inputs.OMEGA1.row(task.omega1),
            pace_row(task.pace),
            inputs.SERVICE_LIFE.row(task.life),
            inputs.REVERSING.row(task.reversing),
            *pinion_rows(task),
            *task.loading.rows,
        )
    ]


def _sequence(
    name: str,
    title: Label,
    statement: Label,
    own_tables: Items[Table],
    own_inputs: Items[Input],
    own_questions: Items[Question],
    own_ways: Items[Way],
    *,
    P1: Span | None = None,
    omega1: Span | None = None,
    u: Span | None = None,
    layouts: Items[str] = ("symmetric", "asymmetric"),
) -> Sequence:
    is_bevel, is_open = name == BEVEL, name == OPEN
    return Sequence(
        name=name,
        title=title,
        statement=statement,
        stages=stages.OF_OPEN_PAIRS if is_open else stages.OF_CLOSED_PAIRS,
        run=partial(design_pair, name),
        describe=describe,
        figures=(
            Figure(
                "pair",
                _("Sketch of the gear pair"),
                figures.draw_bevel if is_bevel else figures.draw_cylindrical,
                (stages.SIZING.key, stages.MESH.key),
                shows_task=True,
            ),
            Figure(
                "forces",
                _("Mesh forces, with the members drawn apart"),
                figures.draw_bevel_forces if is_bevel else figures.draw_cylindrical_forces,
                (stages.MESH.key,),
            ),
        ),
        summary=attrgetter("summary"),
        parameters=(
            Range.of(inputs.P1, P1),
            Range.of(inputs.OMEGA1, omega1),
            Range.of(inputs.RATIO, u),
            LIFE,
            REVERSES,
            Option.of(inputs.LAYOUT),
            *([Option.of(inputs.TEETH)] if is_open else []),
            *loading.PARAMETERS,
        ),
        draw_variant=partial(draw_variant, layouts),
        suits_a_student=is_sound,
        tables=own_tables,
        advisory=ADVISORY_CHECKS,
        inputs=own_inputs,
        questions=own_questions,
        ways=own_ways,
        rewording=partial(stages.rewording, name),
        rare_data=loading.RARE_DATA,
    )


_CLOSED = _(
    "Design a closed pair of steel gears without profile shift. Size it by contact stress, find "
    "its geometry and mesh forces, and check the teeth in contact and in bending."
)
SPUR_GEAR = _sequence(
    SPUR,
    _("Closed spur gear pair"),
    _CLOSED,
    tables.OF_CYLINDRICAL_PAIRS,
    inputs.OF_CYLINDRICAL_PAIRS,
    questions.OF_SPUR_PAIRS,
    ways.OF_CYLINDRICAL_PAIRS,
)
HELICAL_GEAR = _sequence(
    HELICAL,
    _("Closed helical gear pair"),
    _CLOSED,
    tables.OF_CYLINDRICAL_PAIRS,
    inputs.OF_CYLINDRICAL_PAIRS,
    questions.OF_HELICAL_PAIRS,
    ways.OF_CYLINDRICAL_PAIRS,
)
OPEN_GEAR = _sequence(
    OPEN,
    _("Open gear pair"),
    _(
        "Design an open pair of steel gears without profile shift. Size it by bending stress, "
        "find its geometry and mesh forces, and check the teeth in bending."
    ),
    tables.OF_OPEN_PAIRS,
    inputs.OF_OPEN_PAIRS,
    questions.OF_OPEN_PAIRS,
    ways.OF_OPEN_PAIRS,
    P1=(1, 10),
    omega1=(5, 40),
    layouts=tuple(LAYOUTS),
)
BEVEL_GEAR = _sequence(
    BEVEL,
    _("Straight bevel gear pair"),
    _(
        "Design a closed pair of steel bevel gears on shafts at a right angle. Size it by contact "
        "stress, find its geometry and mesh forces, and check the teeth in contact and in bending."
    ),
    tables.OF_BEVEL_PAIRS,
    inputs.OF_BEVEL_PAIRS,
    questions.OF_BEVEL_PAIRS,
    ways.OF_BEVEL_PAIRS,
    P1=(1, 8),
    omega1=(70, 150),
    u=(2, 5),
    layouts=("overhung-ball", "overhung-roller"),
)
GEAR_PAIRS = (SPUR_GEAR, HELICAL_GEAR, OPEN_GEAR, BEVEL_GEAR)
