"""The sequence `shaft-tolerances`, as the registry sees it."""

from typing import Any

from calc.i18n import Label, _
from calc.recipe import VARIES, WHETHER, Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet.stating import data_table, if_stated, listed, stated
from calc.sheet.tables import Grid, next_down, next_up
from calc.sheet.units import MM, RPM

from ..keys.tables import KEY_TYPES, LENGTHS, PARALLEL
from ..layout.tables import BORE_SERIES, RA40, end_diameters, up
from . import fits, geometry
from .calculation import Tolerances, solve_tolerances
from .figure import draw_zones
from .surfaces import Surface
from .tables import BEARING_GROUPS, GEARS, TABLES

STAGES = (fits.STAGE, geometry.STAGE)


def describe(tolerances: Tolerances) -> list[Grid]:
    duty = tolerances.duty
    general = data_table(
        (_("Rotational speed"), if_stated(duty.n, RPM)),
        (_("Bearing"), BEARING_GROUPS[duty.bearing_type]),
        (_("Reversing load"), WHETHER["yes" if duty.reversing else "no"]),
    )
    surfaces = ((fit.surface.title, _data(fit.surface)) for fit in tolerances.fits)
    return [general, data_table(*surfaces, title=_("Surfaces"))]


def _data(surface: Surface) -> str:
    data: list[Label] = [stated(surface.d, MM), if_stated(surface.d_shoulder, MM)]
    if (gear := surface.gear) is not None:
        grade = _("grade %(grade)s") % {"grade": gear.grade}
        data += [GEARS[gear.kind], grade, stated(gear.d_pitch, MM), if_stated(gear.hub_length, MM)]
    return listed([*data, KEY_TYPES.get(surface.key or "", ""), if_stated(surface.key_length, MM)])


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
        Range("d", _("Diameter of the bearing seats"), (30, 90), (25, 120), MM),
        Range("n", _("Rotational speed"), (100, 3000), (10, 10000), RPM),
        Option("bearing_type", _("Bearing"), {**VARIES, **BEARING_GROUPS}),
        Option("reversing", _("Reversing load"), WHETHER),
        Option("conical", _("Conical seat"), WHETHER),
    ),
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=(*TABLES, PARALLEL),
)
