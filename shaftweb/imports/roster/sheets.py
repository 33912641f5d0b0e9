"""Which sheets of a workbook hold the class list, and the header of each."""

from collections import Counter
from dataclasses import replace

from calc.importing.files import WhichSheet, has_headings
from calc.importing.rows import Page, Row

from .columns import find_columns, find_header
from .groups import names_a_group
from .outsiders import lists_no_students
from .roles import NAMES, is_heading
from .students import name_key


def sheets_of_list(pages: list[Page]) -> list[Page]:
    """Raises WhichSheet unless they are parts of one list."""
    if len(pages) == 1:
        return pages
    headed = [page for page in pages if has_headings(page, is_heading) and find_header(page)]
    lists = [page for page in pages if _names(page) and (page in headed or _fits(page, headed))]
    lists = [page for page in lists if not lists_no_students(page.title)]
    groups = [page for page in lists if names_a_group(page.title)]
    # Beside the groups' sheets, another is a summary, or a list of those who have left.
    lists = groups if len(groups) > 1 else lists
    times = Counter(name for page in lists for name in _names(page))
    if not lists or 2 * sum(count > 1 for count in times.values()) >= len(times):
        raise WhichSheet([page.title for page in pages])
    return lists


def borrowed_header(page: Page, others: list[Page]) -> Row | None:
    """For a sheet that has none, and whose cells stand as under the header of another."""
    for other in others:
        header = find_header(other)
        if header and page.width == other.width and _name_columns(page) == _name_columns(other):
            return replace(header, number=0)
    return None


def _fits(page: Page, headed: list[Page]) -> bool:
    """Any words pass for names, so a sheet without a header needs another sign."""
    is_alike = page.width > 1 and borrowed_header(page, headed) is not None
    return names_a_group(page.title) or is_alike


def _name_columns(page: Page) -> list[int]:
    header = find_header(page)
    body = [row for row in page.rows if not header or row.number > header.number]
    return [column.index for column in find_columns(header, body, {}) if column.role in NAMES]


def _names(page: Page) -> set[tuple[str, ...]]:
    header, columns = find_header(page), _name_columns(page)
    body = (row for row in page.rows if not header or row.number > header.number)
    return {name_key(" ".join(row[column] for column in columns)) for row in body} - {()}
