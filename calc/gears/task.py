"""A pair's task as it is given."""

from dataclasses import dataclass, field

from calc.i18n import _
from calc.sheet import Fields, Interval, Quantity

from . import inputs
from .inputs import LARGEST_RATIO, LEAST_RATIO
from .loading import Loading, read_loading

SPUR, HELICAL, OPEN, BEVEL = "spur-gear", "helical-gear", "open-gear", "bevel-gear"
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
    loading: Loading = field(default_factory=Loading)
    keeps_soft: bool = False  # a book's usual steels are the defaults only if they are soft

    @property
    def is_helical(self) -> bool:
        return self.teeth == "helical"

    @property
    def is_closed(self) -> bool:
        return self.sequence != OPEN


def read_pace(given: Fields, omega1: Quantity, ratios: Interval) -> Pace:
    key, pace = given.one_of(inputs.PACE)
    u = pace.value if key == "u" else omega1.value / pace.value
    if not ratios.allows(u):
        given.refuse("u", OUT_OF_REACH % {"low": ratios.low, "high": ratios.high, "ratio": u})
    return key, pace


def read_task(given: Fields, sequence: str) -> Task:
    P1, omega1 = given[inputs.P1], given[inputs.OMEGA1]
    pace = read_pace(given, omega1, Interval(LEAST_RATIO, LARGEST_RATIO))
    if sequence == OPEN:
        teeth = given[inputs.TEETH]
    else:
        teeth = "helical" if sequence == HELICAL else "spur"
    return Task(
        sequence,
        P1,
        omega1,
        pace,
        given[inputs.LIFE],
        given[inputs.REVERSING],
        given[inputs.BEVEL_LAYOUT if sequence == BEVEL else inputs.LAYOUT],
        teeth,
        HELICAL_STEELS if sequence == HELICAL else USUAL_STEELS,
        loading=read_loading(given),
    )
