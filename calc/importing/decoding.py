"""Bytes as text: Unicode where the file is valid as such, or else Windows-1251."""

import codecs
import re
from contextlib import suppress

from calc.i18n import _

from .rows import Refused, in_row

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1b]")
_LETTER = "[А-яЁёІіЇїЄєҐґ]"
# What the DOS and Macintosh code pages, and broken UTF-8, look like when read as Windows-1251.
_STRAY = "[ЂЃѓЉЊЌЋЏђљњќћџЈјЅѕ¤¦§©¬®‡‰†‹›€™‚]"
_OTHER_CYRILLIC = re.compile(f"[ЃѓЉЊЌЏљњќџЅѕ]|{_STRAY}{_LETTER}|{_LETTER}{_STRAY}")
# KOI8 swaps the cases.
_SWAPPED_CASE = re.compile(r"\b[а-я][А-Я]{3}")
_CAPITALISED = re.compile(r"\b[А-Я][а-я]{2}")
# A Western letter, such as é, reads as a Cyrillic one in a Latin word.
_MIXED_WORD = re.compile(f"[A-Za-z]{_LETTER}|{_LETTER}[A-Za-z]")
# But a manual's symbols do have Cyrillic subscripts, as in Fм or lк.
_SYMBOL = re.compile(r"\b[A-Za-z](?:[мкб]|кр|ст|конс|в[ыи]х)\b")
_CYRILLIC_WORD = re.compile(rf"\b{_LETTER}{{2,}}\b")


def decode(content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise _unknown_encoding(content[: error.start].count(b"\n") + 1) from error
        text = content.decode("cp1251", "replace")
        _require_text(text)
        _require_cyrillic(text)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    _require_text(text)
    _require_decoded_once(text)
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    """The high byte of a Latin or a Cyrillic letter is 0 or 4."""
    for name, high in (("utf-16-le", content[1:400:2]), ("utf-16-be", content[:400:2])):
        if high.count(0) + high.count(4) > 0.7 * len(high):
            return name
    return None


def _require_text(text: str) -> None:
    if _CONTROL.search(text.rstrip("\x1a\0")):
        raise Refused(_("This is not a table. Save it as xlsx or CSV."))


def _require_cyrillic(text: str) -> None:
    sign = _OTHER_CYRILLIC.search(text) or re.search("\ufffd", text)
    if not sign and not _CAPITALISED.search(text):
        sign = _SWAPPED_CASE.search(text)
    if not sign and not _CYRILLIC_WORD.search(text):
        sign = _MIXED_WORD.search(_SYMBOL.sub(lambda found: " " * len(found[0]), text))
    if sign:
        raise _unknown_encoding(text.count("\n", 0, sign.start()) + 1)


def _require_decoded_once(text: str) -> None:
    """UTF-8 that was opened in a code page and saved again still has its bytes."""
    if first := re.search("[^\0-\x7f]", text):
        for code_page in ("cp1251", "cp1252", "latin-1"):
            with suppress(UnicodeError):
                text.encode(code_page).decode("utf-8")
                raise _unknown_encoding(text.count("\n", 0, first.start()) + 1)


def _unknown_encoding(line: int) -> Refused:
    advice = _("The letters are garbled or in an unknown encoding. Save as xlsx or UTF-8 CSV.")
    return Refused(in_row(line, advice))
