"""Files for the browser to save, under names made from users' text."""

import io
import re
import unicodedata
from typing import IO, Any

from django.http import FileResponse

from .assignments.models import Variant

LONGEST_STEM_BYTES = 220  # of the 255 that file systems allow
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def file_stem(text: str) -> str:
    """Letters of any alphabet, digits and hyphens: no path, and nothing that Windows refuses."""
    stem = " ".join(re.findall(r"[\w’-]+", unicodedata.normalize("NFC", text.replace("'", "’"))))
    return stem.encode()[:LONGEST_STEM_BYTES].decode(errors="ignore").strip(" -") or "_"


def stem_of(variant: Variant) -> str:
    return file_stem(f"{variant.number:02} {variant.student.name[:60]}")


def download(
    content: bytes | IO[Any], name: str, ending: str, kind: str, *, inline: bool = False
) -> FileResponse:
    """`name` may be any text. `ending` follows it as it is, and `kind` is the content type."""
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    file_name = file_stem(name) + ending
    return FileResponse(file, as_attachment=not inline, filename=file_name, content_type=kind)
