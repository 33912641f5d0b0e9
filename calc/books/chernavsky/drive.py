"""The drive's efficiencies, and the ratings of bearings. The motors are ours, of series 4A."""

from typing import Any

from calc.books.csv_rows import rows_of
from calc.books.current_catalogues import BALL_AND_TAPERED_BEARINGS
from calc.books.titles import CHERNAVSKY
from calc.i18n import _
from calc.sheet.sources import recalled

RULES: list[dict[str, Any]] = [
    {
        "in": ["drive"],
        "step": "eta_bearing",
        "between": [0.99, 0.995],
        "default": 0.99,
        "source": recalled(CHERNAVSKY),
    }
]
TABLES: dict[str, dict[str, Any]] = {
    "drive-stages": {
        "rows": rows_of("textbook-efficiencies", textbook="chernavsky"),
        "source": recalled(CHERNAVSKY),
        "note": _(
            "A worm pair’s efficiency is 0.70…0.75‡ with one start and 0.80…0.85‡ with two. The "
            "range for four starts, 0.82…0.92, is our own."
        ),
    },
    "bearing-catalogue": BALL_AND_TAPERED_BEARINGS,
}
