"""Text as rows: CSV with any separator, or lines copied from a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from calc.i18n import _

from .rows import MOST_ROWS, IsHeading, Page, Refused, collect, in_row, too_many_rows

SEPARATORS = "\t;|,"  # the likelier first: a comma also stands in names and numbers
SAMPLE_ROWS = 60
SAMPLE_CELLS = 60
MOST_LINES = 40 * MOST_ROWS  # with the empty ones

_DECLARED = re.compile(r'\s*"?sep=(\\t|[^\r\n])"?[;,\t ]*(?=[\r\n])', re.IGNORECASE)
# These also stand inside values, so they count only where they make a regular table.
_UNUSUAL = (re.compile(r"\s{2,}"), re.compile(r"\s+"), re.compile(":"), re.compile("~"))
_END = "\0"  # no text holds it


def read_text(text: str, is_heading: IsHeading) -> Page:
    text = re.sub(r"\r\n?", "\n", text.replace(_END, "")).rstrip()
    if text.count("\n") > MOST_LINES:
        raise too_many_rows()
    if declared := _DECLARED.match(text):
        separator = declared[1].replace("\\t", "\t")
        if separator != '"':
            return _page(text[declared.end() :], separator)
    scores = {s: _score(_sample(text, s), is_heading) for s in SEPARATORS}
    separator = max(scores, key=scores.__getitem__)
    if not scores[separator][1] and (page := _unusual(text, is_heading)):
        return page
    return _page(text, separator)


def _page(text: str, separator: str) -> Page:
    return Page(collect(_records(text, separator)), separator=separator)


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.StringIO(f"{text}\n{_END}")
    number = 0
    with suppress(csv.Error):
        for number, cells in enumerate(
            csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
        ):
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                number -= 1
                break
            yield number, cells
    raise Refused(in_row(number + 1, _("A quotation mark is not closed, or a cell is too long.")))


def _sample(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(Refused):
        filled = (cells for _number, cells in _records(text, separator) if any(cells))
        for cells in islice(filled, SAMPLE_ROWS):
            rows.append(cells)
    return rows


def first_words(rows: Iterable[Iterable[str]]) -> list[str]:
    """Enough cells to meet the headings among them. Telling a heading takes time."""
    cells = (cell.strip() for row in rows for cell in row if any(map(str.isalpha, cell[:20])))
    return list(islice(cells, SAMPLE_CELLS))


def _score(rows: list[list[str]], is_heading: IsHeading) -> tuple[int, int]:
    """The headings that a separator sets free, and then the rows that it cuts alike."""
    cut = [row for row in rows if len(row) > 1]
    headings = sum(map(is_heading, first_words(cut)))
    alike = max(Counter(map(len, cut)).values(), default=0)
    # Cutting most rows is enough for a likelier separator to win.
    return headings, 2 if 2 * len(cut) > len(rows) and 2 * alike >= len(cut) else min(alike, 1)


def _unusual(text: str, is_heading: IsHeading) -> Page | None:
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    for gap in _UNUSUAL:
        records = [(number, gap.split(line)) for number, line in lines]
        for start, (_number, cells) in enumerate(records[:SAMPLE_ROWS]):
            is_header = len(cells) > 1 and all(map(is_heading, cells))
            if is_header and all(len(row) == len(cells) for _n, row in records[start:]):
                titles = [(number, [line]) for number, line in lines[:start]]
                return Page(collect(titles + records[start:]), separator=" ")
    return None
