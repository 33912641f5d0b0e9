"""The sequence `bearing`, as the registry sees it."""

from typing import Any

from calc.i18n import Label, _
from calc.recipe import VARIES, WHETHER, Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet import Datum
from calc.sheet.numbers import format_exact
from calc.sheet.stating import data_table, if_stated, listed, stated
from calc.sheet.tables import Grid
from calc.sheet.units import CELSIUS, DEGREE, HOURS, MILLION_TURNS, MM, NONE, RAD_PER_S, RPM, N

from . import duty, rating, selection
from .calculation import Bearings, solve_bearing
from .catalogue import Bearing
from .duty import SIDE_TITLES, SIDES
from .figure import draw_forces
from .inputs import Spectrum
from .tables import LOADS, TABLES

FORCES_TITLE = _("Forces on the bearings")
GEARS = {"cylindrical": _("spur or helical"), "bevel": _("bevel"), "worm": _("worm gear")}
_SYMBOLS = {"C0": "C_{0}", "alpha": "α"}
_UNITS = {
    **dict.fromkeys(("d", "D", "B", "T", "r"), MM),
    **dict.fromkeys(("C", "C0"), N),
    "alpha": DEGREE,
    **dict.fromkeys(("e", "X", "Y"), NONE),
}


def own_bearing_row(bearing: Bearing) -> tuple[Label, Label]:
    if not bearing.is_own:
        return _("Bearing"), ""
    data = [
        if_stated(Datum(getattr(bearing, key) or 0, _SYMBOLS.get(key, key)), unit)
        for key, unit in _UNITS.items()
    ]
    return _("Bearing"), listed([bearing.designation, bearing.type_name, *data])


def spectrum_row(spectrum: Spectrum) -> tuple[Label, Label]:
    steps = (f"{stated(load)}, {stated(time)}" for load, time in spectrum)
    return _("Load spectrum: shares of the load k and of the time t"), listed(steps)


def describe(bearings: Bearings) -> list[Grid]:
    service = bearings.duty.service
    (speed_key, speed), (life_key, life) = service.speed, service.life
    return [
        data_table(
            (_("Bore"), stated(bearings.d, MM)),
            own_bearing_row(bearings.selection.bearing),
            (_("Rotational speed"), stated(speed, RPM if speed_key == "n" else RAD_PER_S)),
            (_("Required life"), stated(life, HOURS if life_key == "Lh_req" else MILLION_TURNS)),
            *(
                (SIDE_TITLES[side], listed(stated(load, N) for load in service.radial[side]))
                for side in SIDES
            ),
            (_("Axial force, positive to the right"), stated(service.Fa, N)),
            spectrum_row(service.spectrum),
            (_("Gearing"), GEARS[service.gear]),
            (_("Load"), LOADS[service.load]),
            (_("Rotation factor"), stated(bearings.duty.V)),
            (_("Working temperature"), stated(service.t, CELSIUS)),
            (_("Reliability"), format_exact(service.reliability)),
            (_("Distance between the bearings' middles"), if_stated(bearings.l_centres, MM)),
        )
    ]


def draw_spectrum(lots: Lots) -> dict[str, Any]:
    if not lots.whether("spectrum", 0.3):
        return {}
    first, second = lots.random.choice((0.2, 0.3, 0.4)), lots.random.choice((0.3, 0.4, 0.5))
    loads = (1, lots.random.choice((0.6, 0.7, 0.8)), lots.random.choice((0.3, 0.4, 0.5)))
    times = (first, second, round(1 - first - second, 1))
    return {
        "spectrum": [{"load": load, "time": time} for load, time in zip(loads, times, strict=True)]
    }


def draw_variant(lots: Lots) -> dict[str, Any]:
    d, n = 5 * round(lots.number("d") / 5), lots.number("n", 2)
    radial = {f"{side}.Fr": lots.between(30 * d, (70 if n > 750 else 110) * d) for side in SIDES}
    return {
        "d": d,
        "n": n,
        "Lh_req": lots.number("life", 2),
        **radial,
        "Fa": lots.sign() * lots.between(0.1 * max(radial.values()), 1.2 * max(radial.values())),
        "load": lots.option("load", ("light", "moderate")),
        "t": lots.random.randrange(40, 160, 10),
        **draw_spectrum(lots),
    }


SPECTRUM = Option("spectrum", _("Stepped load spectrum"), WHETHER)
BEARING = Sequence(
    name="bearing",
    title=_("Choosing rolling bearings"),
    statement=_(
        "Choose one rolling bearing for both supports of a shaft, so that the pair lasts the "
        "required life."
    ),
    stages=(duty.STAGE, selection.STAGE, rating.STAGE),
    run=solve_bearing,
    describe=describe,
    figures=(
        Figure(
            "forces",
            FORCES_TITLE,
            draw_forces,
            (selection.STAGE.key, rating.STAGE.key),
            shows_task=True,
        ),
    ),
    summary=lambda bearings: [
        bearings.selection.designation,
        bearings.rating.P,
        bearings.rating.Lh,
    ],
    parameters=(
        Range("d", _("Bore"), (25, 75), (20, 100), MM),
        Range("n", _("Rotational speed"), (50, 1500), (10, 5000), RPM),
        Range("life", _("Required life"), (5000, 20000), (500, 100000), HOURS),
        Option("load", _("Load"), {**VARIES, **LOADS}),
        SPECTRUM,
    ),
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=TABLES,
)
