"""Users' text on its way into a spreadsheet."""

import re
from collections.abc import Iterable

# Control characters but the tab and the line feed, and what else XML cannot hold.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c\x85]")
_FORMULA = re.compile(r"\t|\s*[=+\-@＝＋－＠]")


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
