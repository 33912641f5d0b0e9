"""The rows around a table of variants: values common to all of them, or mere titles."""

import re
from collections.abc import Iterator
from contextlib import suppress

from calc.i18n import _
from calc.marking.reading import Unreadable

from .headings import LONGEST_HEADING, is_unit, mentions_unit, read_heading
from .layout import Line
from .numbering import EVERY
from .rows import Refused, Row, in_row
from .values import read_value


def common_lines(sequence: str, row: Row, separator: str) -> list[Line]:
    """`load = heavy; incline = 30°`, `Load: heavy`, or a heading and a value in two cells."""
    cells = list(dict.fromkeys(row.filled.values()))
    text = (separator if separator == "," else "; ").join(cells)
    pairs = list(_equations(text) if "=" in text else _named_values(sequence, cells))
    if not pairs and mentions_unit(text):
        advice = _("A unit stands outside the table. Put it in the heading of each input.")
        raise Refused(in_row(row.number, advice))
    return [Line(heading, row.number, False, {EVERY: value}) for heading, value in pairs]


def _equations(text: str) -> Iterator[tuple[tuple[str, ...], str]]:
    first, *others = re.sub(r"[;,] ?=|=[;,]", "=", text).split("=")
    heading = first.rpartition(":")[2]
    for index, piece in enumerate(others, 1):
        value, following = piece, ""
        if index < len(others) and (gap := re.search(r"; ?|[,.] |,(?=[^\W\d])", piece)):
            value, following = piece[: gap.start()], piece[gap.end() :]
        yield (heading.strip(" ;,#"),), value.strip(" ;,").removesuffix(".")
        heading = following


def _named_values(sequence: str, cells: list[str]) -> Iterator[tuple[tuple[str, ...], str]]:
    if len(cells) > 1:
        if len(cells) > 2 and is_unit(cells[-1]):
            cells = [*cells[:-2], cells[-1], cells[-2]]
        for start in (0, 1):  # the first cell may only say that the value is common
            heading = tuple(cells[start:-1])
            if heading and read_heading(sequence, heading[0]).places:
                yield heading, cells[-1]
                return
        return
    text = cells[0][:LONGEST_HEADING].removesuffix(".")
    for gap in reversed(list(re.finditer(r": ?| [-–—] | ", text))):
        name, value = text[: gap.start()].rpartition(": ")[2], text[gap.end() :]
        heading_read = read_heading(sequence, name)
        if not value or not heading_read.places:
            continue
        if gap[0].strip():
            yield (name,), value
            return
        with suppress(Unreadable):
            read_value(heading_read.places[0].input, value)
            yield (name,), value
            return
