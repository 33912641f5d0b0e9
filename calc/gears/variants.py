"""Variants of a gear pair, and the duty that those of a worm pair share with them."""

from collections.abc import Sequence
from typing import Any

from calc.recipe import WHETHER, Lots, Option, Range

from .inputs import REVERSING, SERVICE_LIFE
from .loading import draw_loading
from .tables import TEETH

STANDARD_RATIOS = (1.25, 1.4, 1.6, 1.8, 2, 2.24, 2.5, 2.8, 3.15, 3.55, 4, 4.5, 5, 5.6, 6.3, 7.1, 8)
USUAL_LIVES = (1000, 2000, 5000, 10000, 15000, 20000, 25000, 30000)

LIFE = Range.of(SERVICE_LIFE)
REVERSES = Option(REVERSING.key, REVERSING.label, WHETHER)


def _draw_usual(lots: Lots, key: str, series: Sequence[float]) -> float:
    """A value of the series if the instructor's range holds one."""
    low, high = lots.settings[key]
    inside = [value for value in series if low <= value <= high]
    return lots.random.choice(inside) if inside else lots.number(key)


def draw_duty(lots: Lots, ratios: Sequence[float]) -> dict[str, Any]:
    return {
        "P1": lots.number("P1", 2),
        "omega1": lots.number("omega1"),
        "u": _draw_usual(lots, "u", ratios),
        "life": _draw_usual(lots, "life", USUAL_LIVES),
        "reversing": lots.whether("reversing"),
    }


def draw_variant(layouts: Sequence[str], lots: Lots) -> dict[str, Any]:
    teeth = {"teeth": lots.option("teeth", TEETH)} if "teeth" in lots.settings else {}
    duty = draw_duty(lots, STANDARD_RATIOS)
    return {**duty, "layout": lots.option("layout", layouts), **teeth, **draw_loading(lots)}
