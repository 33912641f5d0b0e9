"""An xlsx workbook as rows of the text that its cells show."""

import re
import warnings
from typing import Any

from calc.i18n import _

from .archive import damaged, elements_in, packed, root_of, unpacked
from .cells import Budget, Cells, require_few_sheets, shown
from .rows import MOST_COLUMNS, UNCALCULATED, Page, Refused

# openpyxl makes a costly object of each element in these parts.
MOST_SETTINGS = 30_000
_SETTINGS = ("styleSheet", "workbook", "Types", "Relationships", "Properties", "coreProperties")
# Named styles pile up in a workbook that is copied for years, and no cell's text needs them.
_UNREAD_STYLES = (b"cellStyleXfs", b"cellStyles", b"dxfs")

_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s+ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_ROW_OR_COLUMN = re.compile(rb"<(?:\w+:)?(row|col)\b([^<>]*)>")
_ATTRIBUTE = re.compile(rb"""\s(r|min|max|hidden|ht)=["']([^"']*)""")


def read_workbook(content: bytes) -> list[Page]:
    """The visible sheets."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles
            return _Reader(unpacked(content)).pages()
    except Refused:
        raise
    except Exception as error:  # openpyxl lets out whatever its parsers raise
        raise damaged() from error


class _Reader:
    def __init__(self, parts: dict[str, bytes]) -> None:
        self.parts = parts | {"xl/styles.xml": _slim(parts.get("xl/styles.xml", b"<styleSheet/>"))}
        settings = (part for part in self.parts.values() if root_of(part) in _SETTINGS)
        if sum(map(elements_in, settings)) > MOST_SETTINGS:
            raise Refused(
                _("The workbook has too many styles or names. Copy the values to a new one.")
            )
        self.budget = Budget()

    def pages(self) -> list[Page]:
        sheets = self._sheets(values=True)
        has_formulas = any(_FORMULA.search(self._source(sheet)) for sheet in sheets)
        formulas = self._sheets(values=False) if has_formulas else [None] * len(sheets)
        return [self._page(sheet, twin) for sheet, twin in zip(sheets, formulas, strict=True)]

    def _sheets(self, *, values: bool) -> list[Any]:
        from openpyxl import load_workbook  # slow to import, and seldom needed

        book = load_workbook(packed(self.parts), read_only=True, data_only=values, keep_links=False)
        sheets: list[Any] = [s for s in book.worksheets if s.sheet_state == "visible"]
        require_few_sheets(sheets)
        for sheet in sheets:
            sheet.reset_dimensions()  # what a file declares may be anything
        return sheets

    def _source(self, sheet: Any) -> bytes:
        return self.parts[sheet._worksheet_path]

    def _page(self, sheet: Any, twin: Any) -> Page:
        from openpyxl.utils import range_boundaries

        found = Cells(sheet.title, self.budget)
        formulas = twin.iter_rows() if twin else None
        for number, cells in enumerate(sheet.iter_rows(), 1):
            texts = ["" if c.value is None else shown(c.value, _format_of(c)) for c in cells]
            for column, cell in enumerate(next(formulas) if formulas else ()):
                if cell.data_type == "f" and not texts[column] and cells[column].data_type == "n":
                    texts[column] = UNCALCULATED
            found.add(number, texts, [i for i, t in enumerate(texts) if t and _is_struck(cells[i])])
        for reference in _MERGED.findall(self._source(sheet)):
            left, top, right, bottom = (n or 1 for n in range_boundaries(reference.decode()))
            found.merged.append((range(top, bottom + 1), range(left - 1, right)))
        _find_hidden(self._source(sheet), found)
        return found.page()


def _slim(styles: bytes) -> bytes:
    for name in _UNREAD_STYLES:
        start, end = styles.find(b"<" + name), styles.find(closing := b"</" + name + b">")
        if 0 <= start < end:
            styles = styles[:start] + styles[end + len(closing) :]
    return styles


def _format_of(cell: Any) -> str:
    return str(cell.number_format) if cell.data_type == "n" else ""


def _is_struck(cell: Any) -> bool:
    try:
        return bool(cell.font.strike)
    except IndexError:  # some programs name a style that they do not write
        return False


def _find_hidden(source: bytes, found: Cells) -> None:
    """openpyxl's quick mode does not tell."""
    number = 0
    for tag in _ROW_OR_COLUMN.finditer(source):
        values = dict(_ATTRIBUTE.findall(tag[2]))
        is_hidden = values.get(b"hidden") in (b"1", b"true") or values.get(b"ht") == b"0"
        if tag[1] == b"row":
            number = int(float(values.get(b"r", number + 1)))
            found.hidden_rows.update([number] if is_hidden else [])
        elif is_hidden:
            columns = range(int(values[b"min"]) - 1, int(values[b"max"]))[:MOST_COLUMNS]
            found.budget.spend(len(columns))
            found.hidden_columns.update(columns)
