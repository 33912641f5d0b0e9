"""A book's table as a workbook to fill in, which reads back unchanged."""

import io
import math
from collections.abc import Iterator
from typing import Any

from calc.i18n import Label, _
from calc.sheet import Table
from calc.sheet.book_tables import IN_STEPS
from calc.sheet.symbols import markup_text, split_markup
from calc.sheet.tables import RESTORED, UNVERIFIED

from .changes import CODE, needed_columns
from .columns import Column, columns_of, shown_rows
from .reading import letter_of, titles_of

HEADINGS_ROW = 3
SPARE_ROWS = 60  # ready for new rows
LEAST_WIDTH, LONGEST_HEADING_LINE, NOTE_WIDTH = 7, 18, 90
FONT, LINE_HEIGHT = "Calibri", 15
HEADING_COLOUR = "E8EEFC"
MARK_COLOURS = {RESTORED: "EDF0F5", UNVERIFIED: "FDF1DC"}


def advice_on(table: Table, *, is_own: bool = False) -> Iterator[Label]:
    """How to fill it in."""
    columns = columns_of(table)
    yield _("Change cells or add rows. You may leave out the rows and columns that stay the same.")
    keys = titles_of(column for column in columns if column.identifies)
    yield _("A row is known by %(headings)s. Any other row is added.") % {"headings": keys}
    if not is_own:
        yield _("A new row needs %(headings)s.") % {"headings": titles_of(needed_columns(table))}
    for column in columns:
        if column.key == CODE:
            yield _("A new row may leave %(heading)s empty.") % {"heading": titles_of([column])}
        if column.allowed is not None:
            words = "; ".join(map(column.text, column.allowed))
            allows = _("%(heading)s takes only these words: %(words)s.")
            yield allows % {"heading": titles_of([column]), "words": words}
    if any(math.inf in column.values or IN_STEPS in column.key for column in columns):
        yield _("Write ∞ or inf where there is no limit.")
    yield _("An empty cell keeps its value, and a dash clears it.")


def workbook_of(table: Table, *, is_own: bool = False) -> bytes:
    from openpyxl import Workbook  # slow to import, and seldom needed
    from openpyxl.styles import Alignment, Font
    from openpyxl.worksheet.properties import PageSetupProperties

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = str(_("Table"))
    notes = book.create_sheet(str(_("How to fill it in")))
    _put(sheet, 1, 1, markup_text(table.title)).font = Font(FONT, 13, bold=True)
    pointer = _("The second sheet says how to fill this table in.")
    _put(sheet, 2, 1, str(pointer)).font = Font(FONT, 11, italic=True, color="566074")
    for index, column in enumerate(columns_of(table), 1):
        _write_column(sheet, index, column)
    sheet.freeze_panes = f"B{HEADINGS_ROW + 1}"
    for one in (sheet, notes):
        one.page_setup.fitToHeight = 0
        one.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)

    lines = [*advice_on(table, is_own=is_own), f"{_('Source')}: {table.source}"]
    lines += [markup_text(table.note)] if str(table.note) else []
    if table.flags:
        lines.append(_("Grey cells (†) were restored, and yellow ones (‡) are unverified."))
    for number, line in enumerate(lines, 1):
        _put(notes, number, 1, str(line)).alignment = Alignment(wrap_text=True, vertical="top")
        notes.row_dimensions[number].height = LINE_HEIGHT * (len(str(line)) // NOTE_WIDTH + 2)
    notes.column_dimensions["A"].width = NOTE_WIDTH
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _put(sheet: Any, row: int, column: int, value: Any) -> Any:
    cell = sheet.cell(row, column, value)
    if isinstance(value, str):
        cell.data_type = "s"  # or a text that begins with = would be a formula
    return cell


def _write_column(sheet: Any, index: int, column: Column) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill

    table, rows = column.table, shown_rows(column.table)
    head = _put(sheet, HEADINGS_ROW, index, _typeset(column.heading))
    head.font, head.fill = Font(FONT, 11, bold=True), PatternFill("solid", fgColor=HEADING_COLOUR)
    side = "right" if column.is_numeric else "left"
    head.alignment = Alignment(side, "center", wrap_text=True)
    texts = [column.text(row[column.key]) for row in rows]
    for number, (row, text) in enumerate(zip(rows, texts, strict=True), HEADINGS_ROW + 1):
        value = row[column.key]
        is_a_number = isinstance(value, int | float) and math.isfinite(value)
        cell = _put(sheet, number, index, value if is_a_number else text or None)
        if column.is_numeric and not is_a_number:
            cell.alignment = Alignment(side)
        if text and (sign := table.sign_of(row, column.key)):
            cell.fill = PatternFill("solid", fgColor=MARK_COLOURS[sign])
    last = HEADINGS_ROW + len(rows) + SPARE_ROWS
    if not column.is_numeric:  # or Excel would take 1-2 for a date, and 0208 for 208
        for number in range(HEADINGS_ROW + 1, last):
            sheet.cell(number, index).number_format = "@"
    width = max(column.width, min(len(column.title), LONGEST_HEADING_LINE), LEAST_WIDTH) + 3
    sheet.column_dimensions[letter_of(index - 1)].width = width


def _typeset(markup: Label) -> Any:
    from openpyxl.cell.rich_text import CellRichText, TextBlock
    from openpyxl.cell.text import InlineFont

    runs = split_markup(str(markup))
    # A run of spaces alone makes Excel call the file damaged.
    if not any(level for _text, level in runs) or not all(text.strip() for text, _level in runs):
        return markup_text(markup)
    heights: dict[str, Any] = {"sub": "subscript", "sup": "superscript", "": None}
    fonts = {level: InlineFont(FONT, b=True, sz=11, vertAlign=at) for level, at in heights.items()}
    return CellRichText([TextBlock(fonts[level], text) for text, level in runs])
