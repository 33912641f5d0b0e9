"""The sequence `bearing`, as the registry sees it."""

from typing import Any

from calc.i18n import Label, _
from calc.recipe import WHETHER, Lots, Option, Range
from calc.sequence import Figure, Sequence, is_sound
from calc.sheet import Datum, Quantity
from calc.sheet.inputs import Amount, Group
from calc.sheet.numbers import format_exact
from calc.sheet.stating import data_table, if_stated, listed, stated
from calc.sheet.tables import Grid
from calc.usual_inputs import draw_steps, spectrum_row

from . import duty, inputs, rating, selection
from .calculation import Bearings, solve_bearing
from .catalogue import Bearing
from .figure import draw_forces
from .inputs import SIDE_TITLES, SIDES
from .questions import QUESTIONS
from .tables import TABLES

FORCES_TITLE = _("Forces on the bearings")


def own_bearing_row(bearing: Bearing) -> tuple[Label, Label]:
    if not bearing.is_own:
        return _("Bearing"), ""
    values = vars(bearing) | {inputs.CONTACT.key: bearing.alpha}
    data = [
        if_stated(Datum(values[one.key] or 0, one.symbol), one.unit) for one in inputs.OWN_AMOUNTS
    ]
    return _("Bearing"), listed([bearing.designation, bearing.type_name, *data])


def describe(bearings: Bearings) -> list[Grid]:
    service = bearings.duty.service
    return [
        data_table(
            inputs.BORE.row(bearings.d),
            own_bearing_row(bearings.selection.bearing),
            (inputs.SPEED.label, _the_one_given(inputs.SPEEDS, *service.speed)),
            (inputs.LIVES.label, _the_one_given(inputs.LIVES, *service.life)),
            *(
                (
                    SIDE_TITLES[side],
                    listed(map(inputs.RADIAL[side][0].stated, service.radial[side])),
                )
                for side in SIDES
            ),
            (_("Axial force, positive to the right"), inputs.AXIAL.stated(service.Fa)),
            spectrum_row(service.spectrum),
            (_("Gearing"), inputs.GEAR.options[service.gear]),
            (_("Load"), inputs.SHOCKS.options[service.load]),
            (_("Rotation factor"), stated(bearings.duty.V)),
            inputs.TEMPERATURE.row(service.t),
            (inputs.RELIABILITY.label, format_exact(service.reliability)),
            inputs.CENTRES.row(bearings.l_centres),
        )
    ]


def _the_one_given(ways: Group, key: str, value: Quantity) -> str:
    return next(
        one.stated(value) for one in ways.inputs if isinstance(one, Amount) and one.key == key
    )


def draw_spectrum(lots: Lots) -> dict[str, Any]:
    return draw_steps(lots) if lots.whether("spectrum", 0.3) else {}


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


SPECTRUM = Option(inputs.SPECTRUM.key, inputs.SPECTRUM.label, WHETHER)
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
        *map(Range.of, (inputs.BORE, inputs.SPEED, inputs.LIFE)),
        Option.of(inputs.SHOCKS, _("Load")),
        SPECTRUM,
    ),
    draw_variant=draw_variant,
    suits_a_student=is_sound,
    tables=TABLES,
    inputs=inputs.INPUTS,
    questions=QUESTIONS,
    rare_data=({inputs.CENTRES.key: 150},),
)
