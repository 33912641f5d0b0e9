"""The sequence `roll`, as the registry sees it."""

from operator import attrgetter
from typing import Any

from calc.i18n import _
from calc.recipe import Lots, Option, Range
from calc.sequence import Figure, Sequence
from calc.shafts.model import TORQUE_CYCLES
from calc.shafts.stages import MATERIAL
from calc.shafts.task import moduli_row
from calc.sheet import Sheet
from calc.sheet.numbers import round_to
from calc.sheet.stating import data_table, listed
from calc.sheet.tables import Grid
from calc.sheet.units import N_PER_MM
from calc.usual_inputs import TORQUE

from . import figures, inputs, strength
from .calculation import DEFLECTION, STRIP, CheckedRoll, check_roll
from .inputs import STEELS
from .questions import ALL_QUESTIONS


def describe(design: CheckedRoll) -> list[Grid]:
    roll = design.roll
    return [
        data_table(
            inputs.FORCE.row(roll.F),
            TORQUE.row(roll.T),
            inputs.TENSION.row(roll.tension),
            (_("The strip"), listed(map(inputs.WIDTH.stated, (roll.b, *(roll.strip or ()))))),
            inputs.SPAN.row(roll.a),
            inputs.TO_THE_BARREL.row(roll.c),
            (strength.BARREL, inputs.BARREL.stated(roll.D)),
            (strength.NECK, inputs.NECK.stated(roll.d_neck)),
            (strength.END, listed(map(inputs.END.stated, (roll.d_end, *(roll.key or ()))))),
            (inputs.MATERIAL.label, design.steel.name),
            inputs.CYCLE.row(roll.torque_cycle),
            moduli_row(roll.E, roll.G),
        )
    ]


def draw_variant(lots: Lots) -> dict[str, Any]:
    def share(of: float, low: float, high: float, step: int = 5) -> int:
        return step * round(lots.random.uniform(low, high) * of / step)

    D = 5 * round(lots.number("D") / 5)
    barrel, d_neck = share(D, 1.5, 3.5, 10), share(D, 0.57, 0.73)
    b = share(barrel, 0.62, 0.88, 10)
    c, d_end = share(d_neck, 0.52, 0.68, 1), share(d_neck, 0.82, 0.93, 1)
    F, h0 = round_to(lots.number("q") * b, 3), lots.between(0.5, 4, 2)
    return {
        "F": F,
        "T": lots.between(0.02 * F * D / 1000, 0.05 * F * D / 1000),
        "tension_diff": lots.between(0.005 * F, 0.05 * F),
        **{"b": b, "a": barrel + 2 * c, "c": c, "D": D, "d_neck": d_neck, "d_end": d_end},
        **{"key_b": round(d_end / 4), "key_h": round(d_end / 7)},
        **{"h0": h0, "h1": lots.between(0.62 * h0, 0.88 * h0, 2)},
        "torque_cycle": lots.option("torque_cycle", TORQUE_CYCLES),
    }


def suits_a_student(sheet: Sheet) -> bool:
    return bool(1 <= sheet.steps["neck.S"].value <= 5)


ROLL = Sequence(
    name="roll",
    title=_("Strength and stiffness of a work roll"),
    statement=_(
        "Check the work roll of a two-high cold-rolling stand. It is a solid beam on two supports, "
        "with the rolling force spread evenly over the strip. Each of the two rolls takes half of "
        "the difference of the strip's tensions, horizontally. Give all results as magnitudes."
    ),
    stages=(STRIP, MATERIAL, strength.STATIC, strength.FATIGUE, DEFLECTION),
    run=check_roll,
    describe=describe,
    figures=(
        Figure(
            "scheme", _("The roll and its loading scheme"), figures.draw_scheme, shows_task=True
        ),
        Figure(
            "strength",
            _("Bending moment and stress along the roll"),
            figures.draw_strength,
            (strength.STATIC.key,),
        ),
        Figure(
            "deflection", _("Deflection along the roll"), figures.draw_deflection, (DEFLECTION.key,)
        ),
    ),
    summary=attrgetter("summary"),
    parameters=(
        Range.of(inputs.BARREL),
        Range("q", _("Force per unit width"), (300, 6000), (100, 12000), N_PER_MM),
        Option.of(inputs.CYCLE),
    ),
    draw_variant=draw_variant,
    suits_a_student=suits_a_student,
    tables=(STEELS,),
    is_a_design=False,
    inputs=inputs.INPUTS,
    questions=ALL_QUESTIONS,
)
