"""What a worm pair is to transmit, as it is given."""

from dataclasses import dataclass, replace

from calc.gears.inputs import LIFE, REVERSING
from calc.gears.loading import Loading, read_loading
from calc.gears.task import Pace, read_pace
from calc.sheet import Fields, Quantity

from . import inputs
from .inputs import HOUSING, RATIOS

STEADY = Loading()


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
    loading: Loading = STEADY


def read_task(given: Fields) -> Task:
    P1, omega1 = given[inputs.P1], given[inputs.OMEGA1]
    loading = read_loading(given)
    load = replace(inputs.LOAD, default="variable") if loading.varies else inputs.LOAD
    return Task(
        P1,
        omega1,
        read_pace(given, omega1, RATIOS),
        life=given[LIFE],
        reversing=given[REVERSING],
        load=given[load],
        t_air=given[inputs.T_AIR],
        housing=_read_housing(given),
        loading=loading,
    )


def _read_housing(given: Fields) -> tuple[Quantity, ...]:
    missing = [size.key for size in HOUSING if size.key not in given]
    if len(missing) == len(HOUSING):
        return ()
    if missing:
        given.refuse(missing[0], inputs.ALL_OR_NONE)
    return tuple(given[size] for size in HOUSING)
