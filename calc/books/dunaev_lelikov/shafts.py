"""The fatigue check of a shaft. The book's tables were not recalled, so ours serve."""

from typing import Any

from calc.books.titles import DUNAEV_LELIKOV as BOOK
from calc.sheet.sources import recalled

_OF_A_SHAFT = {"in": ["shaft"], "source": recalled(BOOK), "when": {"method": "tabular"}}

RULES: list[dict[str, Any]] = [
    {**_OF_A_SHAFT, "step": "*.sigma_m", "formula": 0},
    {**_OF_A_SHAFT, "step": "S_allow"},  # its bounds are the same as ours
]
TABLES: dict[str, dict[str, Any]] = {}
