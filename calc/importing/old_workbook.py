"""An xls workbook of Excel 97–2003, as rows of the text that its cells show."""

import io
from typing import Any

from calc.i18n import _

from .archive import damaged
from .cells import Budget, Cells, require_few_sheets, shown
from .rows import DATE, Page, Refused


def read_xls(content: bytes) -> list[Page]:
    """The visible sheets."""
    import xlrd  # seldom needed

    log = io.StringIO()  # or its remarks would go to standard output
    _check_container(xlrd.compdoc.CompDoc(content, logfile=log))
    book = xlrd.open_workbook(
        file_contents=content, logfile=log, formatting_info=True, on_demand=True, ragged_rows=True
    )
    require_few_sheets(book.sheet_names())
    budget, pages = Budget(), []
    for index in range(book.nsheets):
        if not (sheet := book.sheet_by_index(index)).visibility:
            pages.append(_page(book, sheet, Cells(sheet.name, budget)))
        book.unload_sheet(index)
    return pages


def _check_container(container: Any) -> None:
    if any(entry.name == "WordDocument" for entry in container.dirlist):
        raise Refused(_("This is an old doc file. Save it as docx."))
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and (
            entry.tot_size < container.min_size_std_stream
        ):
            # xlrd would follow a circular chain of short sectors for ever.
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise damaged()
                seen.add(sector)
                sector = container.SSAT[sector]


def _page(book: Any, sheet: Any, found: Cells) -> Page:
    for index in range(sheet.nrows):
        cells = sheet.row(index)
        texts = [_text(book, cell) for cell in cells]
        fonts = {i: book.xf_list[cells[i].xf_index].font_index for i, t in enumerate(texts) if t}
        found.add(index + 1, texts, [i for i, n in fonts.items() if book.font_list[n].struck_out])
    found.hidden_rows = {index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden}
    found.hidden_columns = {index for index, column in sheet.colinfo_map.items() if column.hidden}
    found.merged = [
        (range(top + 1, bottom + 1), range(left, right))
        for top, bottom, left, right in sheet.merged_cells
    ]
    return found.page()


def _text(book: Any, cell: Any) -> str:
    import xlrd

    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return shown(cell.value, getattr(number_format, "format_str", None) or "")
        case xlrd.XL_CELL_DATE:
            return DATE
        case xlrd.XL_CELL_BOOLEAN:
            return shown(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
    return str(cell.value)
