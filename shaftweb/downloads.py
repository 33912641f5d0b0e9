"""Files for the browser to save, under names made from users' text."""

import io
import re
import unicodedata
from typing import IO, Any

from django.http import FileResponse
from django.utils.translation import gettext as _

from .assignments.models import Variant

LONGEST_STEM_BYTES = 220  # of the 255 that file systems allow
LONGEST_PART_BYTES = 70  # of a name or a title, so that what follows it is not cut off
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def file_stem(text: str) -> str:
    """Letters of any alphabet, digits and hyphens: no path, and nothing that Windows refuses."""
    stem = " ".join(re.findall(r"[\w’-]+", unicodedata.normalize("NFC", text.replace("'", "’"))))
    return _cut(stem, LONGEST_STEM_BYTES) or "_"


def _cut(text: str, most_bytes: int) -> str:
    return text.encode()[:most_bytes].decode(errors="ignore").strip(" -")


def stem_of(variant: Variant) -> str:
    return file_stem(f"{variant.number:02} {variant.student.name[:60]}")


def name_in_work(variant: Variant, what: str, version: int) -> str:
    """Tells a file from those of other students, of this student's other works, and of rework."""

    def short(text: str) -> str:
        return _cut(file_stem(text), LONGEST_PART_BYTES)

    title = short(variant.assignment.title)
    earlier = Variant.objects.filter(student=variant.student_id, pk__lt=variant.pk)
    titles = earlier.values_list("assignment__title", flat=True)
    if namesakes := sum(short(other).casefold() == title.casefold() for other in titles):
        title += f"-{namesakes + 1}"
    edition = _("version %(number)s") % {"number": version}
    return f"{variant.number:02} {short(variant.student.name)} {title} {edition} {what}"


def download(
    content: bytes | IO[Any], name: str, ending: str, kind: str, *, inline: bool = False
) -> FileResponse:
    """`name` may be any text. `ending` follows it as it is, and `kind` is the content type."""
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    file_name = file_stem(name) + ending
    return FileResponse(file, as_attachment=not inline, filename=file_name, content_type=kind)
