"""The sequence `bearing`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calc.sheet import Quantity, Sheet

from .catalogue import Bearing
from .duty import Duty, find_duty
from .inputs import BORE, CENTRES, read_own_bearing, read_service
from .rating import Rating, rate
from .selection import STAGE, Selection, candidates, select_bearing, starting_at

USUAL_MOUNTING = "face-to-face"


@dataclass(frozen=True)
class Bearings:
    d: Quantity
    duty: Duty
    selection: Selection
    rating: Rating
    l_centres: Quantity | None


def first_that_lasts(
    bearings: Iterable[Bearing], rated: Callable[[Bearing], Rating | None]
) -> Bearing | None:
    """Else the one that lasts longest. `rated` returns None for one that cannot be mounted."""
    lives = {}
    for bearing in bearings:
        if (rating := rated(bearing)) is not None:
            if rating.holds:
                return bearing
            lives[bearing] = rating.L.value
    return max(lives, key=lives.__getitem__, default=None)


def solve_bearing(sheet: Sheet, data: Mapping[str, Any]) -> Bearings:
    given = sheet.read(data)
    own = read_own_bearing(given)
    d = given.amount(BORE, default=None if own is None else own.d)
    l_centres = given.optional(CENTRES)
    duty = find_duty(sheet, read_service(given))
    among = candidates(sheet, d.value, own, USUAL_MOUNTING)

    def mount(sheet: Sheet, bearing: Bearing) -> Bearings:
        selection = select_bearing(sheet, bearing, among, d, USUAL_MOUNTING)
        return Bearings(d, duty, selection, rate(sheet, duty, selection, l_centres), l_centres)

    def rated(bearing: Bearing) -> Rating:
        return mount(sheet.scratch(heeding=[STAGE]), bearing).rating

    if len(among) == 1:
        return mount(sheet, among[0])
    found = first_that_lasts(starting_at(among, duty.recommended.value), rated)
    return mount(sheet, found or among[0])
