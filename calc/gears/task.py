"""A pair's task as it is given."""

from dataclasses import dataclass

from calc.i18n import _
from calc.sheet import Fields, Interval, Quantity

from .tables import LAYOUTS, TEETH

SPUR, HELICAL, OPEN, BEVEL = "spur-gear", "helical-gear", "open-gear", "bevel-gear"
LEAST_RATIO, LARGEST_RATIO = 1, 8
USUAL_STEELS = ("40Kh-improved-780", "45-improved-690")
HELICAL_STEELS = ("40KhNMA-nitrided", "40Kh-improved-780")

OUT_OF_REACH = _(
    "One pair of this kind gives a ratio of %(low)s to %(high)s, not %(ratio)s. Change the "
    "speeds, or share the ratio with another stage."
)

Pace = tuple[str, Quantity]  # `u` or `omega2`, whichever is given


@dataclass(frozen=True)
class Task:
    sequence: str
    P1: Quantity
    omega1: Quantity
    pace: Pace
    life: Quantity
    reversing: bool
    layout: str
    teeth: str
    steels: tuple[str, str]  # the defaults
    eta: Quantity | None = None  # where a whole drive has settled it

    @property
    def is_helical(self) -> bool:
        return self.teeth == "helical"

    @property
    def is_closed(self) -> bool:
        return self.sequence != OPEN


def read_pace(given: Fields, omega1: Quantity, ratios: Interval) -> Pace:
    key = given.which_of("u", "omega2")
    pace = given.quantity(key, "u" if key == "u" else "ω_{2}", above=0)
    u = pace.value if key == "u" else omega1.value / pace.value
    if not ratios.allows(u):
        given.refuse("u", OUT_OF_REACH % {"low": ratios.low, "high": ratios.high, "ratio": u})
    return key, pace


def read_task(given: Fields, sequence: str) -> Task:
    P1 = given.quantity("P1", "P_{1}", above=0)
    omega1 = given.quantity("omega1", "ω_{1}", above=0)
    pace = read_pace(given, omega1, Interval(LEAST_RATIO, LARGEST_RATIO))
    if sequence == OPEN:
        teeth = given.option("teeth", TEETH, "spur")
    else:
        teeth = "helical" if sequence == HELICAL else "spur"
    return Task(
        sequence,
        P1,
        omega1,
        pace,
        given.quantity("life", "L_{h}", above=0),
        given.option("reversing", (True, False), False),
        given.option("layout", LAYOUTS, "overhung-ball" if sequence == BEVEL else "symmetric"),
        teeth,
        HELICAL_STEELS if sequence == HELICAL else USUAL_STEELS,
    )
