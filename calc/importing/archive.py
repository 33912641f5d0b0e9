"""The parts of an xlsx, ods or docx file, unpacked within limits."""

import io
import re
import zipfile

from calc.i18n import _

from .rows import LARGEST_UNPACKED, MEGABYTE, Refused

MOST_PARTS = 1000
MOST_ELEMENTS = 1_000_000

_ROOT = re.compile(rb"<(?:[\w.-]+:)?(\w+)")


def damaged() -> Refused:
    return Refused(_("The file is damaged, or has a password. Save it again as xlsx or CSV."))


def too_vast() -> Refused:
    return Refused(_("The workbook has too many sheets or cells. Copy the table to a new one."))


def unpacked(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if len(members) > MOST_PARTS or sum(m.file_size for m in members) > LARGEST_UNPACKED:
            message = _("A workbook may hold at most %(limit)s MB when it is unpacked.")
            raise Refused(message % {"limit": LARGEST_UNPACKED // MEGABYTE})
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise damaged()
        # Asking for the declared size keeps a part that lies about it from being unpacked whole.
        parts = {m.filename: archive.open(m).read(m.file_size + 1) for m in members}
    if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts.values()):
        raise damaged()
    if sum(map(elements_in, parts.values())) > MOST_ELEMENTS:
        raise too_vast()
    return parts


def elements_in(part: bytes) -> int:
    """Parsing costs time and memory by the element, however few bytes each has."""
    return part.count(b"<") - part.count(b"</")


def root_of(part: bytes) -> str:
    found = _ROOT.search(part.replace(b"\0", b""))
    return found[1].decode() if found else ""


def packed(parts: dict[str, bytes]) -> io.BytesIO:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return file
