"""The book has no calculation of belts, so its courses take the standard's."""

from typing import Any

from calc.books.gost_1284 import BY_RATED_POWER, CENTRE_DISTANCE
from calc.books.titles import DUNAEV_LELIKOV
from calc.sheet.sources import recalled

RULES: list[dict[str, Any]] = [
    BY_RATED_POWER | {"source": recalled(DUNAEV_LELIKOV)},
    CENTRE_DISTANCE,
]
TABLES: dict[str, dict[str, Any]] = {}
