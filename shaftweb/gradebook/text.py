"""Users' text on its way into a spreadsheet."""

import html
import re
from collections.abc import Iterable

# Control characters but the tab and the line feed, and what else XML cannot hold.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c\x85]")
_FORMULA = re.compile(r"\t|\s*[=+\-@＝＋－＠]")
# Where commas are decimal, a spreadsheet begins a cell at each semicolon, tab or new line.
_FORMULA_IN_ANY_CELL = re.compile(r"(?:^|(?<=[;\t\n]))(?:[^\S\n]*[=+\-@＝＋－＠])+")


def writable(text: str) -> str:
    return _UNWRITABLE.sub("", _LINE_BREAK.sub("\n", text))


def one_line(text: str) -> str:
    return " ".join(writable(text).split())


def looks_like_a_formula(text: str) -> bool:
    return bool(_FORMULA.match(text))


def inert(text: str) -> str:
    """A CSV has no types, so only an apostrophe keeps a spreadsheet from running a cell."""
    text = writable(text)
    return f"'{text}" if looks_like_a_formula(text) else text


def as_html(text: str) -> str:
    """Shown on a page as typed, with nothing that a spreadsheet would run or PHP would misread.

    PHP takes a backslash before a quote for an escape, and then reads on into the next rows.
    """
    escaped = html.escape(writable(text).strip(), quote=False).replace("\\", "&#92;")
    return _FORMULA_IN_ANY_CELL.sub(lambda run: "".join(f"&#{ord(c)};" for c in run[0]), escaped)


def distinct(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """A repeat gets a number. Not in brackets, where Canvas would take it for its own ID."""
    seen, result = {name.casefold() for name in taken}, []
    for name in names:
        candidate, count = name, 1
        while candidate.casefold() in seen:
            count += 1
            candidate = f"{name} #{count}"
        seen.add(candidate.casefold())
        result.append(candidate)
    return result
