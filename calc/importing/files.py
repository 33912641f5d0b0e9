"""The one table of a file, whatever the file is called."""

import re
from pathlib import Path

from calc.i18n import _

from .decoding import decode
from .delimited import first_words, read_text
from .rows import LARGEST_FILE, MEGABYTE, IsHeading, Page, Refused, quoted
from .workbook import read_workbook

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OTHER_DOCUMENT = re.compile(r"\s*(%PDF|\{\\rtf|<[?!a-zA-Z]|\[\s*\{|\{\s*\")")


class WhichSheet(Refused):
    def __init__(self, titles: list[str]) -> None:
        names = ", ".join(str(quoted(title)) for title in titles)
        super().__init__(_("Choose one sheet of the workbook: %(names)s.") % {"names": names})
        self.titles = titles


def content_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        cause = _("The file cannot be read (%(cause)s).") % {"cause": error.strerror}
        raise Refused(f"{path.name}: {cause}") from error


def check_size(size: int) -> None:
    if size > LARGEST_FILE:
        message = _("A file may be at most %(limit)s MB.")
        raise Refused(message % {"limit": LARGEST_FILE // MEGABYTE})


def read_page(content: bytes, is_heading: IsHeading, sheet: str = "") -> Page:
    """The headings tell which separator is meant, and which sheet holds the table."""
    check_size(len(content))
    pages = [page for page in _pages(content, is_heading) if page.rows]
    if not pages:
        raise Refused(_("The file is empty."))
    if sheet and pages[0].title:
        likely = [page for page in pages if page.title == sheet]
    else:
        likely = [page for page in pages if _has_headings(page, is_heading)] if pages[1:] else pages
    if len(likely) != 1:
        raise WhichSheet([page.title for page in pages])
    return likely[0]


def _pages(content: bytes, is_heading: IsHeading) -> list[Page]:
    if content.startswith(b"PK\x03\x04"):
        return read_workbook(content)
    if content.startswith(_OLD_OFFICE):
        raise Refused(_("This is an old xls file, or one with a password. Save it as xlsx or CSV."))
    text = decode(content)
    if _OTHER_DOCUMENT.match(text):
        raise Refused(_("This is not a table. Save it as xlsx or CSV."))
    return [read_text(text, is_heading)]


def _has_headings(page: Page, is_heading: IsHeading) -> bool:
    return any(map(is_heading, first_words(row.cells for row in page.rows)))
