"""What a worm pair is to transmit, as it is given."""

from collections.abc import Mapping
from dataclasses import dataclass

from calc.gears.task import Pace, read_pace
from calc.i18n import Label, _
from calc.sheet import Fields, Interval, Quantity

LOADS: Mapping[str, Label] = {"steady": _("steady load"), "variable": _("variable load")}
RATIOS = Interval(7.0, 80.0)
HOUSING = {"housing_h": "h", "housing_b": "b", "housing_c": "c"}


@dataclass(frozen=True)
class Task:
    P1: Quantity
    omega1: Quantity
    pace: Pace
    life: Quantity
    reversing: bool
    load: str
    t_air: Quantity
    housing: tuple[Quantity, ...]  # height, width and depth, or empty


def read_task(given: Fields) -> Task:
    P1 = given.quantity("P1", "P_{1}", above=0)
    omega1 = given.quantity("omega1", "ω_{1}", above=0)
    return Task(
        P1,
        omega1,
        read_pace(given, omega1, RATIOS),
        life=given.quantity("life", "L_{h}", above=0),
        reversing=given.option("reversing", (False, True), False),
        load=given.option("load", LOADS, "steady"),
        t_air=given.quantity("t_air", _("t_{air}"), default=20, at_least=-40, at_most=60),
        housing=_read_housing(given),
    )


def _read_housing(given: Fields) -> tuple[Quantity, ...]:
    missing = [key for key in HOUSING if key not in given]
    if len(missing) == len(HOUSING):
        return ()
    if missing:
        given.refuse(missing[0], _("Give all three sizes of the housing, or none."))
    return tuple(given.quantity(key, symbol, above=0) for key, symbol in HOUSING.items())
