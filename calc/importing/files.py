"""The tables of a file, whatever the file is called."""

import re
from pathlib import Path

from calc.i18n import Label, _

from .archive import damaged, unpacked
from .decoding import decode
from .delimited import first_words, read_text
from .document import read_docx
from .old_workbook import read_xls
from .open_workbook import read_ods
from .rows import LARGEST_FILE, MEGABYTE, IsHeading, Page, Refused, quoted
from .unseen import as_seen
from .workbook import read_workbook

_ARCHIVE = b"PK\x03\x04"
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
    pages = read_pages(content, is_heading, sheet)
    likely = [page for page in pages if has_headings(page, is_heading)] if pages[1:] else pages
    if len(likely) != 1:
        raise WhichSheet([page.title for page in pages])
    (page,) = likely
    page.notes.extend(not_read(other) for other in pages if other is not page and other.width > 1)
    return page


def read_pages(content: bytes, is_heading: IsHeading, sheet: str = "") -> list[Page]:
    """The chosen sheet, or else all that show anything."""
    check_size(len(content))
    every = [as_seen(page) for page in _pages(content, is_heading)]
    pages = [page for page in every if page.rows]
    if not pages:
        raise Refused(_("The file is empty."), *(note for page in every for note in page.notes))
    if not sheet or not pages[0].title:
        return pages
    if chosen := [page for page in pages if page.title == sheet]:
        return chosen[:1]
    raise WhichSheet([page.title for page in pages])


def not_read(page: Page) -> Label:
    return _("The sheet %(name)s is left out.") % {"name": quoted(page.title)}


def _pages(content: bytes, is_heading: IsHeading) -> list[Page]:
    if content.startswith((_ARCHIVE, _OLD_OFFICE)):
        try:
            return _office_pages(content)
        except Refused:
            raise
        except Exception as error:  # the libraries let out whatever their parsers raise
            raise damaged() from error
    text = decode(content)
    if _OTHER_DOCUMENT.match(text):
        raise Refused(_("This is not a table. Save it as xlsx or CSV."))
    return [read_text(text, is_heading)]


def _office_pages(content: bytes) -> list[Page]:
    if content.startswith(_OLD_OFFICE):
        return read_xls(content)
    parts = unpacked(content)
    if "word/document.xml" in parts:
        return read_docx(parts)
    if parts.get("mimetype", b"").startswith(b"application/vnd.oasis.opendocument."):
        return read_ods(parts)
    return read_workbook(content)


def has_headings(page: Page, is_heading: IsHeading) -> bool:
    return any(map(is_heading, first_words(row.cells for row in page.rows)))
