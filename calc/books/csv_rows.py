"""The rows of a shipped book's tables, which stand as CSV files beside it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from calc.sheet.tables import load_rows

FOLDER = Path(__file__).parent / "tables"


def rows_of(
    name: str, *dropped: str, renamed: Mapping[str, str] | None = None, **only: Any
) -> list[dict[str, Any]]:
    """Those that have the cells of `only`, without those columns and the `dropped` ones.

    A row's `flag` is "memory" if all of it was recalled, or else lists the cells that were.
    """
    names, left_out = renamed or {}, {*dropped, *only}
    return [
        {names.get(column, column): cell for column, cell in row.items() if column not in left_out}
        for row in load_rows(FOLDER / f"{name}.csv")
        if all(row[column] == cell for column, cell in only.items())
    ]
