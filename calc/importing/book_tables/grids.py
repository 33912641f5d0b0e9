"""Tables as textbooks print them: numbers or limits along the top, and merged cells at the side."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

from calc.importing.rows import Row
from calc.marking.reading import Unreadable, clean, read_number

from .columns import DASHES, INFINITY

_NUMBER = r"(\d[\d ]*(?:[.,]\d+)?)"
_UP_TO = r"(?:up to|to|до|не более|не більше|≤|<=|<)"
_OVER = r"(?:over|above|from|св\.?|свыше|более|от|понад|більше|від|≥|>=|>)"
_UPPER_LIMIT = re.compile(
    rf"(?:{_UP_TO}|(?:{_OVER} ?)?{_NUMBER} ?(?:{_UP_TO}|\.{{2,3}}|-|÷)) ?{_NUMBER}(?: ?вкл\w*\.?)?",
    re.IGNORECASE,
)
_NO_LIMIT = re.compile(
    rf"{_OVER} ?{_NUMBER}|{_NUMBER} (?:and over|и более|і більше)", re.IGNORECASE
)
UP_TO_IN_A_HEADING = re.compile(rf"[ ,]+{_UP_TO}(?=,|$)", re.IGNORECASE)


def number_in(text: str) -> float | None:
    if text.casefold() in (INFINITY, "inf"):
        return math.inf
    with suppress(Unreadable):
        return None if "=" in text else read_number(text)
    return None


def limit_in(text: str) -> float | None:
    """The upper end of “up to 5”, “5…10” or “over 10”."""
    if found := _UPPER_LIMIT.fullmatch(clean(text)):
        return number_in(found[2])
    return math.inf if _NO_LIMIT.fullmatch(clean(text)) else None


def tick_in(text: str) -> float | None:
    number = number_in(text)
    return limit_in(text) if number is None else number


def first_tick(row: Row) -> int | None:
    """The column from which a row holds only numbers or limits, if there are several."""
    columns = list(row.filled)
    words = [column for column in columns if tick_in(row[column]) is None]
    ticks = [column for column in columns if column > max(words, default=-1)]
    if len(ticks) < 2 or len({tick_in(row[column]) for column in ticks}) < len(ticks):
        return None
    return ticks[0] or None


def filled_down(rows: Sequence[Row], width: int) -> list[Row]:
    """A cell at the side that was merged over several rows comes as text only in the first."""
    filled: list[Row] = []
    for row in rows:
        start = min(min(row.filled), width) if filled else 0
        above = [filled[-1][column] for column in range(start)]
        filled.append(Row(row.number, (*above, *row.cells[start:])))
    return filled


def rejoined(rows: Sequence[Row]) -> list[Row]:
    """Lines that were cut at commas which were decimal signs."""
    return [Row(row.number, (",".join(row.cells).strip(","),)) for row in rows]


def is_a_gap(text: str) -> bool:
    return not text or text in DASHES
