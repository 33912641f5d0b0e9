"""V-belts by the rated power of one belt. Its steps and tables are a way of working of `v-belt`."""

from typing import Any

from calc.i18n import _

from . import titles

TITLE = titles.GOST_1284
ABOUT = _("V-belts by the rated power of one belt.")

STANDARD = _("GOST 1284.3-96")
BY_RATED_POWER = {"in": ["v-belt"], "step": "sizing", "fixed": "rated-power", "source": STANDARD}
CENTRE_DISTANCE = {
    "in": ["v-belt"],
    "step": "centre",
    "formula": "0.7 * (d1 + d2) <= a <= 2 * (d1 + d2)",
    "source": STANDARD,
}
RULES: list[dict[str, Any]] = [BY_RATED_POWER, CENTRE_DISTANCE]
TABLES: dict[str, dict[str, Any]] = {}
