"""An ods workbook of LibreOffice, as rows of the text that its cells show."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

from .cells import Budget, Cells, require_few_sheets, shown
from .rows import DATE, MOST_COLUMNS, UNCALCULATED, Page

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_GAPS = (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break")
_AROUND_NUMBER = re.compile(r"([^\d.,(−-]*)(.*\d)([^\d%)]*)")


def read_ods(parts: dict[str, bytes]) -> list[Page]:
    """The visible sheets."""
    content = fromstring(parts["content.xml"])
    styles = _Styles(fromstring(parts.get("styles.xml", b"<none/>")), content)
    tables = content.findall(f"{OFFICE}body/*/{TABLE}table")
    require_few_sheets(tables)
    budget = Budget()
    return [
        _page(table, styles, Cells(table.get(f"{TABLE}name", ""), budget))
        for table in tables
        if table.get(f"{TABLE}style-name") not in styles.hidden
    ]


class _Styles:
    """The names of those that hide a sheet, or strike text out."""

    def __init__(self, *roots: Element) -> None:
        self.hidden: set[str] = set()
        self.struck: set[str] = set()
        for style in (one for root in roots for one in root.iter(f"{STYLE}style")):
            name = style.get(f"{STYLE}name", "")
            values = {key: value for part in style for key, value in part.items()}
            inherited = "solid" if style.get(f"{STYLE}parent-style-name") in self.struck else "none"
            if values.get(f"{STYLE}text-line-through-style", inherited) != "none":
                self.struck.add(name)
            if values.get(f"{TABLE}display") == "false":
                self.hidden.add(name)


def _page(table: Element, styles: _Styles, found: Cells) -> Page:
    column_styles: list[str | None] = []
    for column in table.iter(f"{TABLE}table-column"):
        for _ in range(min(_count(column, "columns-repeated"), MOST_COLUMNS - len(column_styles))):
            found.hidden_columns.update([len(column_styles)] if _is_hidden(column) else [])
            column_styles.append(column.get(f"{TABLE}default-cell-style-name"))
    start = 1
    for row in table.iter(f"{TABLE}table-row"):
        numbers = range(start, start := start + _count(row, "rows-repeated"))
        texts: list[str] = []
        struck = []
        for index, cell, text in _filled(row):
            found.budget.spend(1)
            texts += [""] * (index - len(texts)) + [text]
            usual = row.get(f"{TABLE}default-cell-style-name") or next(
                iter(column_styles[index : index + 1]), None
            )
            if cell.get(f"{TABLE}style-name", usual) in styles.struck:
                struck.append(index)
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                top = numbers.start
                found.merged.append((range(top, top + down), range(index, index + across)))
        for number in numbers if texts else ():
            found.add(number, texts, struck)
            found.hidden_rows.update([number] if _is_hidden(row) else [])
    return found.page()


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{TABLE}number-{what}", 1)), 1)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{TABLE}visibility", "visible") != "visible"


def _filled(row: Element) -> Iterator[tuple[int, Element, str]]:
    """It stops at the first cell past the limit, which is enough for a refusal."""
    start = 0
    for cell in row:
        indices = range(start, start := start + _count(cell, "columns-repeated"))
        text = _text(cell) if cell.tag == f"{TABLE}table-cell" else ""
        for index in indices if text else ():
            yield min(index, MOST_COLUMNS), cell, text
            if index >= MOST_COLUMNS:
                return


def _text(cell: Element) -> str:
    paragraphs = cell.findall(f"{TEXT}p")
    text = " ".join(map(_words, paragraphs))
    kind = cell.get(f"{OFFICE}value-type")
    if f"{TABLE}formula" in cell.attrib:
        if text.startswith(("#", "Err:")):
            return text if text.startswith("#") else "#VALUE!"
        if kind is None and not paragraphs:
            return UNCALCULATED
    if kind in ("date", "time"):
        return f"{DATE} {text}"
    if kind == "boolean":
        return cell.get(f"{OFFICE}boolean-value", "")
    if kind not in ("float", "percentage", "currency"):
        return text
    # A format may add the zeros of an ID, or a unit. It never takes figures away here.
    number = shown(float(cell.attrib[f"{OFFICE}value"]))
    parts = _AROUND_NUMBER.fullmatch(text[:100]) if kind == "float" else None
    if parts is None:
        return number
    before, figures, after = parts.groups()
    is_masked = re.fullmatch(r"0[-\d/ ]+|\d+[-/][-\d/]+", figures)
    is_whole = re.sub(r"\D", "", figures).lstrip("0") == number
    return before + (figures if is_masked and is_whole else number) + after


def _words(element: Element) -> str:
    inner = ((" " if one.tag in _GAPS else _words(one)) + (one.tail or "") for one in element)
    return (element.text or "") + "".join(inner)
