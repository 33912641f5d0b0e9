"""The four gear sequences, as the registry sees them."""

from collections.abc import Callable, Mapping
from collections.abc import Sequence as Items
from functools import partial
from operator import attrgetter
from typing import Any

from calc.i18n import Label, _
from calc.recipe import VARIES, WHETHER, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet import Sheet, Table
from calc.sheet.stating import data_table, stated
from calc.sheet.tables import Grid
from calc.sheet.units import HOURS, KW, RAD_PER_S

from . import figures, stages, tables
from .bevel import design_bevel
from .cylindrical import design_cylindrical
from .duty import RATIO, SPEEDS
from .open_pair import design_open
from .pair import Pair
from .search import ADVISORY_CHECKS
from .tables import LAYOUTS, TEETH
from .task import BEVEL, HELICAL, OPEN, SPUR, Pace, Task, read_task
from .variants import LIFE, draw_variant

DESIGNERS: Mapping[str, Callable[[Sheet, Task], Pair]] = {
    SPUR: design_cylindrical,
    HELICAL: design_cylindrical,
    OPEN: design_open,
    BEVEL: design_bevel,
}

POWER = _("Power on the pinion's shaft")
SPEED = _("Angular speed of the pinion")
PLACE = _("Place of the pinion")
REVERSING = _("Reversing load")


def design_pair(name: str, sheet: Sheet, data: Mapping[str, Any]) -> Pair:
    return DESIGNERS[name](sheet, read_task(sheet.read(data), name))


def pace_row(pace: Pace) -> tuple[Label, Label]:
    key, quantity = pace
    term = RATIO if key == "u" else SPEEDS[1]
    return term.name, stated(quantity, term.unit)


def describe(pair: Pair) -> list[Grid]:
    task = pair.basis.task
    return [
        data_table(
            (POWER, stated(task.P1, KW)),
            (SPEED, stated(task.omega1, RAD_PER_S)),
            pace_row(task.pace),
            (LIFE.label, stated(task.life, HOURS)),
            (REVERSING, WHETHER["yes" if task.reversing else "no"]),
            (PLACE, LAYOUTS[task.layout]),
            (_("Teeth"), TEETH[task.teeth]),
        )
    ]


def _sequence(
    name: str,
    title: Label,
    statement: Label,
    own_tables: Items[Table],
    *,
    P1: tuple[float, float] = (1, 15),
    omega1: tuple[float, float] = (30, 150),
    u: tuple[float, float] = (2, 6.3),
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
            Range("P1", POWER, P1, (0.2, 60), KW),
            Range("omega1", SPEED, omega1, (2, 320), RAD_PER_S),
            Range("u", RATIO.name, u, (1, 8)),
            LIFE,
            Option("reversing", REVERSING, WHETHER),
            Option("layout", PLACE, {**VARIES, **LAYOUTS}),
            *([Option("teeth", _("Teeth"), {**VARIES, **TEETH})] if is_open else []),
        ),
        draw_variant=partial(draw_variant, layouts),
        suits_a_student=is_sound,
        tables=own_tables,
        advisory=ADVISORY_CHECKS,
    )


_CLOSED = _(
    "Design a closed pair of steel gears without profile shift. Size it by contact stress, find "
    "its geometry and mesh forces, and check the teeth in contact and in bending."
)
SPUR_GEAR = _sequence(SPUR, _("Closed spur gear pair"), _CLOSED, tables.OF_CYLINDRICAL_PAIRS)
HELICAL_GEAR = _sequence(
    HELICAL, _("Closed helical gear pair"), _CLOSED, tables.OF_CYLINDRICAL_PAIRS
)
OPEN_GEAR = _sequence(
    OPEN,
    _("Open gear pair"),
    _(
        "Design an open pair of steel gears without profile shift. Size it by bending stress, "
        "find its geometry and mesh forces, and check the teeth in bending."
    ),
    tables.OF_OPEN_PAIRS,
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
    P1=(1, 8),
    omega1=(70, 150),
    u=(2, 5),
    layouts=("overhung-ball", "overhung-roller"),
)
GEAR_PAIRS = (SPUR_GEAR, HELICAL_GEAR, OPEN_GEAR, BEVEL_GEAR)
