"""What a pair of bearings must carry, and for how long."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calc.i18n import _
from calc.mechanics import rotational_speed
from calc.sheet import (
    PI,
    POSITIVE,
    Datum,
    Number,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    between,
    hypot,
    largest,
)
from calc.sheet.slips import COMPONENTS_ADDED, OMEGA_FOR_N
from calc.sheet.tables import DRIVE_MANUAL, PRACTICE
from calc.sheet.units import HOURS, MILLION_TURNS, RPM, N

from . import tables
from .inputs import RADIAL as RADIAL_LOADS
from .inputs import SIDE_MARKS, SIDE_TITLES, SIDES, Service

SLOWEST_COUNTED = 10

STAGE = Stage(
    "duty",
    _("Duty of the bearings"),
    _("Find the life that is required, the radial loads and the service factors."),
)

SPEED = Term("n", "n", _("Rotational speed"), RPM)
COUNTED_SPEED = Term("n_calc", _("n_{calc}"), _("Speed for the calculation"), RPM, source=PRACTICE)
TURNS = Term("L_req", _("L_{req}"), _("Required life"), MILLION_TURNS)
TIME = Term("Lh_req", _("L_{h req}"), _("Required life in hours"), HOURS)
RADIAL = Term("Fr", "F_{r#}", _("Radial load"), N)
ROTATION = Term("V", "V", _("Rotation factor"))
SAFETY = Term("K_b", _("K_{b}"), _("Safety factor of the bearing"))
TEMPERATURE = Term("K_T", "K_{T}", _("Temperature factor"))
RELIABILITY = Term("a1", "a_{1}", _("Reliability factor"), source=tables.RELIABILITY.source)
SERVICE = Term("a23", "a_{23}", _("Factor of material and lubrication"))
JUDGED_LOAD = Term("Fr_type", "F_{r}", _("Radial load by which the type is judged"), N, ask=False)
AXIAL_SHARE = Term("Fa_Fr", "F_{a}/F_{r}", _("Ratio of axial to radial load"))
RECOMMENDED = Term("type_rec", "", _("Recommended type"))

MINUTES_LOST = Slip("minutes-lost", _("The 60 minutes of an hour are left out."))


@dataclass(frozen=True)
class Duty:
    service: Service
    n: Step
    L_req: Step
    Fr: Mapping[str, Step]
    V: Step
    K_b: Step
    K_T: Step
    a1: Step
    a23: Step
    recommended: Step


def on_side(sheet: Sheet, side: str) -> Sheet:
    return sheet.scope(side, SIDE_MARKS[side], SIDE_TITLES[side])


def offer_service(sheet: Sheet, service: Service) -> None:
    """For a book's formulas, where a shaft hands the service over and there is no `given`."""
    sheet.offer(
        **dict((service.speed, service.life)),
        **{
            one.key: load
            for side, loads in service.radial.items()
            for one, load in zip(RADIAL_LOADS[side][1:], loads, strict=True)
        },
        Fa=service.Fa,
        gear=service.gear,
        load=service.load,
        rotating_ring="outer" if service.outer_ring_turns else "inner",
        t=service.t,
        reliability=service.reliability,
    )


def find_duty(
    sheet: Sheet, service: Service, reactions: Mapping[str, Quantity] | None = None
) -> Duty:
    """`reactions` are the resultants, if a shaft's calculation has already found them."""
    sheet = sheet.strict().during(STAGE).citing(DRIVE_MANUAL)
    n, L_req = _speed_and_life(sheet, service)
    V = sheet.given(ROTATION, Datum(1.2 if service.outer_ring_turns else 1.0, ROTATION.symbol))
    usual = tables.SAFETY.row(load=service.load)["K_b_default"]
    K_b = sheet.choice(SAFETY, between(1, 3), usual, key=True, table=tables.SAFETY)
    cells = apply(lambda t: tables.TEMPERATURE.read("K_T", quiet=("t_degC",), t_degC=t), service.t)
    K_T = sheet.reading(TEMPERATURE, tables.TEMPERATURE, cells, key=cells.value.high > 1)
    a1 = tables.RELIABILITY.row(reliability=service.reliability)["a1"]
    reliability = sheet.lookup(RELIABILITY, a1, key=a1 != 1, table=tables.RELIABILITY)
    a23 = sheet.choice(SERVICE, between(0.1, 1.5), default=1.0)

    Fr = {
        side: _radial(on_side(sheet, side), service.radial[side], (reactions or {}).get(side))
        for side in SIDES
    }
    sheet = sheet.under(_("Type of the bearings"))
    judged = sheet.choice(JUDGED_LOAD, POSITIVE, largest(*Fr.values()))
    share = sheet.formula(AXIAL_SHARE, abs(service.Fa) / judged, key=reactions is None)
    by_load = tables.TYPE_BY_LOAD.cell_up_to("type", "Fa_Fr_up_to", share)
    recommended = sheet.formula(
        RECOMMENDED,
        by_load if service.gear == "cylindrical" else Number("tapered"),
        key=reactions is None,
        table=tables.TYPE_BY_LOAD,
        options=tables.TYPES,
    )
    return Duty(service, n, L_req, Fr, V, K_b, K_T, reliability, a23, recommended)


def _speed_and_life(sheet: Sheet, service: Service) -> tuple[Step, Step]:
    (speed_key, speed), (life_key, life) = service.speed, service.life
    if speed_key == SPEED.key:
        n = sheet.given(SPEED, speed)
    else:
        n = sheet.formula(SPEED, rotational_speed(speed), key=True)
    if n.value < 1:
        sheet.refuse(
            speed_key,
            _("Below 1 rpm a bearing is chosen by its static rating, which is not covered."),
        )
    counted = sheet.formula(COUNTED_SPEED, largest(n, SLOWEST_COUNTED))
    if life_key == TURNS.key:
        turns = sheet.given(TURNS, life)
        sheet.formula(TIME, Number(10) ** 6 * turns / (60 * counted))
        return counted, turns
    hours = sheet.given(TIME, life)
    required, at_true_speed = (60 * rpm * hours / Number(10) ** 6 for rpm in (counted, n))
    return counted, sheet.formula(
        TURNS,
        required,
        key=True,
        slips=lambda: {
            OMEGA_FOR_N: [turns * PI / 30 for turns in (required, at_true_speed)],
            MINUTES_LOST: [required / 60, at_true_speed / 60],
        },
    )


def _radial(sheet: Sheet, load: Sequence[Quantity], reaction: Quantity | None) -> Step:
    if len(load) == 1:
        return sheet.given(RADIAL, load[0])
    x, y = load
    resultant = hypot(x, y)
    if not resultant.value:
        sheet.refuse(RADIAL.key, _("This bearing carries no radial load, so it cannot be rated."))
    return sheet.formula(
        RADIAL,
        resultant,
        key=True,
        same_as=reaction,
        slips=lambda: {COMPONENTS_ADDED: abs(x) + abs(y)},
    )
