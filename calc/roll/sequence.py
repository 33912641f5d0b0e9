"""The sequence `roll`, as the registry sees it."""

from operator import attrgetter
from typing import Any

from calc.i18n import _
from calc.recipe import VARIES, Lots, Option, Range
from calc.sequence import Figure, Sequence
from calc.shafts.model import TORQUE_CYCLES
from calc.shafts.stages import MATERIAL
from calc.sheet import Sheet
from calc.sheet.numbers import round_to
from calc.sheet.stating import data_table, listed, stated
from calc.sheet.tables import Grid
from calc.sheet.units import MM, MPA, N_PER_MM, NM, N

from . import figures, strength
from .calculation import DEFLECTION, STRIP, CheckedRoll, check_roll
from .inputs import STEELS


def describe(design: CheckedRoll) -> list[Grid]:
    roll = design.roll
    return [
        data_table(
            (_("Rolling force"), stated(roll.F, N)),
            (_("Torque"), stated(roll.T, NM)),
            (_("Difference of the strip's tensions"), stated(roll.tension, N)),
            (_("The strip"), listed(stated(size, MM) for size in (roll.b, *(roll.strip or ())))),
            (_("Distance between the supports"), stated(roll.a, MM)),
            (_("From a support to the barrel"), stated(roll.c, MM)),
            (strength.BARREL, stated(roll.D, MM)),
            (strength.NECK, stated(roll.d_neck, MM)),
            (strength.END, listed(stated(size, MM) for size in (roll.d_end, *(roll.key or ())))),
            (_("Material"), design.steel.name),
            (_("Torque cycle"), TORQUE_CYCLES[roll.torque_cycle]),
            (_("Elastic moduli"), listed(stated(modulus, MPA) for modulus in (roll.E, roll.G))),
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
        Range("D", _("Diameter of the barrel"), (100, 500), (60, 1000), MM),
        Range("q", _("Force per unit width"), (300, 6000), (100, 12000), N_PER_MM),
        Option("torque_cycle", _("Torque cycle"), {**VARIES, **TORQUE_CYCLES}),
    ),
    draw_variant=draw_variant,
    suits_a_student=suits_a_student,
    tables=(STEELS,),
    is_a_design=False,
)
