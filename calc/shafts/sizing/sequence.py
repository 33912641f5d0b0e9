"""The sequence `fatigue-shaft`, as the registry sees it."""

from functools import partial
from operator import attrgetter
from typing import Any

from calc.i18n import Label, _
from calc.recipe import VARIES, Lots, Option, Range
from calc.sequence import Figure, Sequence
from calc.sheet import Sheet
from calc.sheet.inputs import Amount
from calc.sheet.numbers import format_exact
from calc.sheet.stating import data_table, if_stated, listed, stated
from calc.sheet.tables import Grid

from .. import diagrams, schemes, stages
from ..concentration import Notch
from ..inputs import CYCLE
from ..material import MATERIAL, grades_between
from ..model import FIT_CLASSES, HARDENINGS, RAISERS, SPLINE_FORMS, TORQUE_CYCLES, Load
from ..questions import OF_A_SIZED_SHAFT
from ..section_inputs import RAISER_LIST, RZ
from ..tables import GOST_TABLES
from ..variants import LAYOUTS
from . import asymmetric, figures, inputs
from .calculation import SIZING, SizedShaft, size_shaft

_STRENGTHS = (500, 1000)
# A layout that varies never comes out as the sprocket, so that seeded variants stay as they are.
OFFERED_LAYOUTS = {**LAYOUTS, "sprocket": _("a gear and a sprocket")}
# The name and the type of the part that drives the shaft from its overhang, by the layout.
_DRIVERS = {
    "coupling": ("coupling", "coupling"),
    "pulley": ("pulley", "belt"),
    "sprocket": ("sprocket", "sprocket"),
}
STEEP_CHAIN_OVER, STEEP_CHAIN_FACTOR = 40, 1.05


def _notch(notch: Notch) -> str:
    variant = {**FIT_CLASSES, **SPLINE_FORMS}.get(notch.variant, "")
    words = RAISERS[notch.type], if_stated(notch.r_d), if_stated(notch.a_d), variant
    return ", ".join(str(word) for word in words if word)


def _of_a_part(one: Amount, part: Load) -> str:
    """The chain's factor is named, since other factors of the task are called k too."""
    text = one.stated(part.data[one.key])
    return f"{str(one.label).lower()} {text}" if one is inputs.CHAIN_FACTOR else text


def describe(design: SizedShaft) -> list[Grid]:
    task = design.task
    general = data_table(
        inputs.POWER.row(task.P),
        inputs.SPEED.row(task.n),
        (MATERIAL.label, design.material.name),
        (RAISER_LIST.label, listed(map(_notch, task.notches)) or _("no raiser")),
        (_("Surface"), listed((RZ.stated(task.finish.Rz), HARDENINGS[task.finish.hardening]))),
        CYCLE.row(design.shaft.torque_cycle),
        (_("Rise of the largest stress in the asymmetric cycle"), stated(task.sigma_max_factor)),
    )
    rows = []
    for point in design.shaft.stations:
        data: list[Label] = []
        if isinstance(point, Load):
            data = [_("share of the torque %(share)s") % {"share": stated(task.shares[point.name])}]
            data += [_of_a_part(one, point) for one in inputs.PART_AMOUNTS if one.key in point.data]
            data += [if_stated(point.data.get(inputs.RADIAL_SHARE.key))]
        rows.append([point.title, format_exact(point.z.value), listed(data)])
    return [general, Grid(_("Supports and loads"), ["", _("z, mm"), _("Data")], rows)]


def chain_factor(angle: float) -> float:
    """A steep chain sags less, and so loads the shaft less. The x axis is horizontal."""
    incline = min(angle % 180, -angle % 180)
    return STEEP_CHAIN_FACTOR if incline > STEEP_CHAIN_OVER else float(inputs.CHAIN_FACTOR.default)


def draw_variant(lots: Lots) -> dict[str, Any]:
    random, span = lots.random, 10 * round(lots.number("span") / 10)

    def part(name: str, kind: str, low: float, high: float, share: int) -> dict[str, Any]:
        data: dict[str, Any] = {
            "name": name,
            "type": kind,
            "z": 5 * round(random.uniform(low, high) * span / 5),
            "share": share,
        }
        if kind == "gear":
            data |= {"d": random.randrange(80, 305, 5), "angle": random.randrange(0, 360, 90)}
        if kind == "belt":
            data |= {"d": random.randrange(120, 410, 10), "ratio": random.choice((2, 2.5, 3, 4, 5))}
            data |= {"angle": random.randrange(0, 360, 30)}
        if kind == "sprocket":
            data |= {"d": random.randrange(120, 410, 10), "angle": random.randrange(0, 360, 30)}
            data |= {inputs.CHAIN_FACTOR.key: chain_factor(data["angle"])}
        return data

    layout = lots.option("layout", LAYOUTS)
    if layout == "two-gears":
        parts = [part("wheel", "gear", 0.25, 0.4, 1), part("pinion", "gear", 0.6, 0.75, -1)]
    else:
        parts = [
            part("pinion", "gear", 0.25, 0.75, -1),
            part(*_DRIVERS[layout], *random.choice(((1.2, 1.4), (-0.4, -0.2))), 1),
        ]
    first = random.choice(("fillet", "fillet", "groove", "hole"))
    size = (
        {"a_d": random.choice((0.05, 0.1, 0.2))}
        if first == "hole"
        else {"r_d": random.choice((0.02, 0.03, 0.05, 0.08, 0.1, 0.15))}
    )
    return {
        "P": lots.number("P", 2),
        "n": lots.number("n", 2),
        "span": span,
        "material": {"grade": random.choice(grades_between(*_STRENGTHS))},
        "Rz": random.choice((1.6, 3.2, 6.3, 10, 12.5, 20, 25)),
        "torque_cycle": lots.option("torque_cycle", TORQUE_CYCLES),
        "sigma_max_factor": lots.number("sigma_max_factor", 2),
        "parts": parts,
        "raisers": [
            {"type": first, **size},
            {"type": random.choice(("keyway", "keyway", "splines"))},
        ],
    }


def suits_a_student(sheet: Sheet) -> bool:
    """Part II may fail: that is a valid outcome."""
    return bool(20 <= sheet.steps["d"].value <= 100)


FATIGUE_SHAFT = Sequence(
    name="fatigue-shaft",
    title=_("A shaft under cyclic stress"),
    statement=_(
        "Find the diameter of a plain solid shaft and its safety factor by GOST 25.504, with all "
        "the stress raisers at the critical section. Then check it under an asymmetric cycle. "
        "z runs to the right from the left support, y points up, and x completes a right-handed "
        "set. An angle θ runs from +x towards +y. A part with a positive share drives the shaft."
    ),
    stages=(
        *(stages.LOADS, stages.REACTIONS, stages.SHEAR, stages.MOMENTS, stages.MATERIAL),
        *(SIZING, stages.FATIGUE, asymmetric.STAGE),
    ),
    run=size_shaft,
    describe=describe,
    figures=(
        Figure("scheme", schemes.TITLE, partial(schemes.draw_task, sizes=False), shows_task=True),
        diagrams.SHEAR,
        diagrams.MOMENTS,
        Figure("cycles", _("Cycles of stress"), figures.draw_cycles, (stages.FATIGUE.key,)),
        Figure(
            "cycle",
            _("The asymmetric cycle"),
            figures.draw_asymmetric_cycle,
            (asymmetric.STAGE.key,),
        ),
        Figure(
            "limits",
            _("Diagram of limit amplitudes"),
            figures.draw_limit_amplitudes,
            (asymmetric.STAGE.key,),
        ),
    ),
    summary=attrgetter("summary"),
    parameters=(
        *map(Range.of, (inputs.POWER, inputs.SPEED, inputs.SPAN, inputs.RISE)),
        Option("layout", _("The shaft carries"), {**VARIES, **OFFERED_LAYOUTS}),
        Option.of(CYCLE),
    ),
    draw_variant=draw_variant,
    suits_a_student=suits_a_student,
    tables=GOST_TABLES,
    keeps_inside_tables=True,
    advisory=("II.fatigue",),  # the shaft is not sized for part II, so it may fail there
    inputs=inputs.INPUTS,
    questions=OF_A_SIZED_SHAFT,
)
