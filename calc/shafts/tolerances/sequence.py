"""The sequence `shaft-tolerances`, as the registry sees it."""

from typing import Any

from calc.i18n import Label, _
from calc.recipe import WHETHER, Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet.stating import data_table, if_stated, listed
from calc.sheet.tables import Grid, next_down, next_up
from calc.usual_inputs import REVERSING

from ..keys.tables import KEY_TYPES, LENGTHS, PARALLEL
from ..layout.tables import BORE_SERIES, RA40, end_diameters, up
from . import fits, geometry, inputs
from .calculation import Tolerances, solve_tolerances
from .figure import draw_zones
from .inputs import Surface
from .questions import QUESTIONS
from .tables import BEARING_GROUPS, GEARS, TABLES

STAGES = (fits.STAGE, geometry.STAGE)


def describe(tolerances: Tolerances) -> list[Grid]:
    duty = tolerances.duty
    general = data_table(
        (inputs.SPEED.label, if_stated(duty.n, inputs.SPEED.unit)),
        inputs.BEARING_TYPE.row(duty.bearing_type),
        REVERSING.row(duty.reversing),
    )
    surfaces = ((fit.surface.title, _data(fit.surface)) for fit in tolerances.fits)
    return [general, data_table(*surfaces, title=_("Surfaces"))]


def _data(surface: Surface) -> str:
    data: list[Label] = [
        inputs.DIAMETER.stated(surface.d),
        inputs.SHOULDER.stated(surface.d_shoulder),
    ]
    if (gear := surface.gear) is not None:
        grade = _("grade %(grade)s") % {"grade": gear.grade}
        data += [
            GEARS[gear.kind],
            grade,
            inputs.PITCH.stated(gear.d_pitch),
            inputs.HUB.stated(gear.hub_length),
        ]
    return listed(
        [*data, KEY_TYPES.get(surface.key or "", ""), inputs.KEY_LENGTH.stated(surface.key_length)]
    )


def draw_variant(lots: Lots) -> dict[str, Any]:
    random = lots.random
    bore = next_up(BORE_SERIES, lots.number("d"))
    d_wheel = next_up(RA40, bore + random.randint(1, 5))
    d_collar, hub = up(d_wheel + 7), round(random.choice((0.65, 0.75, 1.2, 1.5)) * d_wheel)
    conical = lots.whether("conical", 0.3)
    d_end = next_down(end_diameters(conical=conical), max(bore - 6, 20))
    wheel = {
        "name": "wheel",
        "role": "wheel",
        "d": d_wheel,
        "d_shoulder": d_collar,
        "hub_length": hub,
        "gear": random.choice(list(GEARS)),
        "grade": random.choice((7, 8, 8, 9)),
        "d_pitch": random.randint(3 * int(d_wheel), 5 * int(d_wheel)),
        "key": "parallel",
        "key_length": next_down(LENGTHS.column("l_mm"), hub - 5),
    }
    return {
        "n": lots.number("n", 2),
        "bearing_type": lots.option("bearing_type", BEARING_GROUPS),
        "reversing": lots.whether("reversing"),
        "surfaces": [
            wheel,
            {"name": "bearing", "role": "bearing", "d": bore, "d_shoulder": d_collar},
            {"name": "seal", "role": "seal", "d": bore},
            {"name": "end", "role": "cone" if conical else "end", "d": d_end, "key": "parallel"},
        ],
    }


TOLERANCES = Sequence(
    name="shaft-tolerances",
    title=_("Fits and tolerances of a shaft"),
    statement=_(
        "For each surface of the shaft, choose a tolerance field and a roughness, find the limit "
        "deviations, and set the tolerances of form and position for the working drawing."
    ),
    stages=STAGES,
    run=solve_tolerances,
    describe=describe,
    figures=(Figure("zones", _("Tolerance zones"), draw_zones, (fits.STAGE.key,)),),
    summary=lambda tolerances: [fit.field for fit in tolerances.fits],
    parameters=(
        Range.of(inputs.DIAMETER, (30, 90), (25, 120), _("Diameter of the bearing seats")),
        Range.of(inputs.SPEED),
        Option.of(inputs.BEARING_TYPE),
        Option(REVERSING.key, REVERSING.label, WHETHER),
        Option("conical", _("Conical seat"), WHETHER),
    ),
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=(*TABLES, PARALLEL),
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
)
