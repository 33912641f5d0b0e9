"""An xlsx workbook as rows of the text that its cells show."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import product
from typing import Any

from calc.i18n import _

from .rows import (
    DATE,
    LARGEST_UNPACKED,
    MEGABYTE,
    MOST_COLUMNS,
    UNCALCULATED,
    Page,
    Refused,
    Row,
    collect,
)

MOST_PARTS = 1000
MOST_SHEETS = 100
MOST_CELLS = 1_500_000  # with the empty ones before a far cell, and those that are merged

_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s+ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_AROUND_DIGITS = re.compile(r'((?:"[^"]*"|\\.)*)(General|[#0][-#0,./\\ ]*?)((?:"[^"]*"|\\.| )*)')


def read_workbook(content: bytes) -> list[Page]:
    """The visible sheets."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            return _Reader(content).pages()
    except Refused:
        raise
    except Exception as error:  # openpyxl lets out whatever its parsers raise
        raise _no_workbook() from error


def _no_workbook() -> Refused:
    return Refused(_("This is not an xlsx workbook, or it is damaged. Save it as xlsx or CSV."))


class _Reader:
    def __init__(self, content: bytes) -> None:
        self.content = content
        self.parts = _unpacked(content)
        self.cells_left = MOST_CELLS

    def pages(self) -> list[Page]:
        sheets = self._sheets(values=True)
        has_formulas = any(_FORMULA.search(self._source(sheet)) for sheet in sheets)
        formulas = self._sheets(values=False) if has_formulas else [None] * len(sheets)
        return [
            Page(self._unmerged(collect(self._records(sheet, twin)), sheet), sheet.title)
            for sheet, twin in zip(sheets, formulas, strict=True)
        ]

    def _sheets(self, *, values: bool) -> list[Any]:
        from openpyxl import load_workbook  # slow to import, and seldom needed

        file = io.BytesIO(self.content)
        book = load_workbook(file, read_only=True, data_only=values, keep_links=False)
        sheets: list[Any] = [s for s in book.worksheets if s.sheet_state == "visible"]
        if len(sheets) > MOST_SHEETS:
            raise _too_vast()
        for sheet in sheets:
            sheet.reset_dimensions()  # what a file declares may be anything
        return sheets

    def _source(self, sheet: Any) -> bytes:
        return self.parts[sheet._worksheet_path]

    def _spend(self, cells: int) -> None:
        self.cells_left -= cells
        if self.cells_left < 0:
            raise _too_vast()

    def _records(self, sheet: Any, twin: Any) -> Iterator[tuple[int, list[str]]]:
        formulas = twin.iter_rows() if twin else None
        for number, cells in enumerate(sheet.iter_rows(), 1):
            self._spend(len(cells) + 1)
            written = next(formulas) if formulas else ()
            if not cells:
                continue
            texts = ["" if cell.value is None else _shown(cell) for cell in cells]
            for column, cell in enumerate(written):
                if cell.data_type == "f" and not texts[column] and cells[column].data_type == "n":
                    texts[column] = UNCALCULATED
            yield number, texts

    def _unmerged(self, rows: list[Row], sheet: Any) -> list[Row]:
        """A merged value stands in each of its cells, unless it is a title, alone in its row."""
        from openpyxl.utils import range_boundaries

        width = min(Page(rows).width, MOST_COLUMNS)
        cells = {row.number: [row[column] for column in range(width)] for row in rows}
        titles = {row.number for row in rows if len(row.filled) == 1}
        for reference in _MERGED.findall(self._source(sheet)):
            left, top, right, bottom = (n or 1 for n in range_boundaries(reference.decode()))
            if top not in cells or top in titles or left > width:
                continue
            numbers, columns = range(top, min(bottom, rows[-1].number) + 1), range(left - 1, right)
            self._spend(len(numbers) * len(columns[:width]))
            for number, column in product(numbers, columns[: width - left + 1]):
                if number in cells:
                    cells[number][column] = cells[top][left - 1]
        return [Row(number, tuple(row)) for number, row in cells.items() if any(row)]


def _unpacked(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if len(members) > MOST_PARTS or sum(m.file_size for m in members) > LARGEST_UNPACKED:
            message = _("A workbook may hold at most %(limit)s MB when it is unpacked.")
            raise Refused(message % {"limit": LARGEST_UNPACKED // MEGABYTE})
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise _no_workbook()
        # Asking for the declared size keeps a part that lies about it from being unpacked whole.
        parts = {m.filename: archive.open(m).read(m.file_size + 1) for m in members}
    if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts.values()):
        raise _no_workbook()
    return parts


def _too_vast() -> Refused:
    return Refused(_("The workbook has too many sheets or cells. Copy the table to a new one."))


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date | time | timedelta):
        return f"{DATE} {value}"
    if not isinstance(value, int | float):
        return str(value)
    text = f"{value:.15g}"
    # A format may add the zeros of an ID, or a unit. It never takes figures away here.
    parts = _AROUND_DIGITS.fullmatch(re.sub(r"\[[^]]*\]", "", cell.number_format).split(";")[0])
    if parts is None:
        return text
    before, mask, after = (_LITERAL.sub(r"\1\2", part) for part in parts.groups())
    if text.isdecimal() and re.fullmatch(r"0[-0/ ]*", mask) and len(text) <= mask.count("0"):
        digits = iter(text.zfill(mask.count("0")))
        text = "".join(next(digits) if sign == "0" else sign for sign in mask)
    return before + text + after
