"""The group of each row of a class list, wherever the list names it, under one spelling."""

import re
import unicodedata
from collections.abc import Iterable
from hashlib import sha256

from django.utils.translation import gettext as _

from calc.importing.rows import Row, quoted

from .roles import GROUP_NAME, mostly

LONGEST_GROUP = 50

_WORD = r"(?:group|section|групп[аы]|груп[аи]|гр\.)"
_TITLE = re.compile(rf"(?:список |list of )?{_WORD}[:№ ]+(\S.{{0,20}})|(\S*\d\S*) {_WORD}", re.I)
_IN_CAPTION = re.compile(rf"\b{_WORD}[:№ ]+(\S*\d[^\s,.;:]*)", re.I)
_UNNAMED_SHEET = re.compile(r"(?:sheet|table|лист|аркуш|таблиц[ая])? ?#?\d{0,2}", re.I)
_DASH = re.compile(r"\s*[-‐‑‒–—―−_]\s*")
_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХІУ", "ABEKMHOPCTXIY")


def group_key(name: str) -> str:
    """The same for names that differ only in case, in dashes, or in letters that look alike."""
    text = unicodedata.normalize("NFKC", name).upper().translate(_LOOK_ALIKES)
    return re.sub(r"(?<!\d)-|-(?!\d)", "", re.sub(r"\s+", "-", _DASH.sub("-", text)))


def looks_like_group(text: str) -> bool:
    """“ТМ-21”, but not “Test 1”."""
    text = _DASH.sub("-", re.sub(r" \(.*\)$", "", text[: 2 * LONGEST_GROUP]))
    is_a_word = re.fullmatch(r"[^\W\d]{3,} ?\d+", text) and not text[1:3].isupper()
    return bool(GROUP_NAME.fullmatch(text)) and not is_a_word


def group_title(row: Row) -> str:
    match = len(row.filled) == 1 and _TITLE.fullmatch("".join(row.cells))
    name = (match[1] or match[2]) if match else ""
    return name if re.search(r"\d", name) or " " not in name else ""


def group_lines(rows: list[Row]) -> dict[int, str]:
    """The rows that only name a group, by their numbers."""
    full = [row for row in rows if len(row.filled) > 1] or rows
    alike: dict[int, bool] = {}  # a column of IDs may look like groups throughout
    lines = {}
    for row in (row for row in rows if len(row.filled) == 1):
        ((column, text),) = row.filled.items()
        if named := group_title(row):
            lines[row.number] = named
        elif looks_like_group(text):
            if column not in alike:
                others = (one[column] for one in full if one[column] and one is not row)
                alike[column] = mostly(map(looks_like_group, others))
            if not alike[column]:
                lines[row.number] = text
    return lines


def group_of_sheet(title: str) -> str:
    if found := _IN_CAPTION.search(title):
        return found[1]
    is_unnamed = _UNNAMED_SHEET.fullmatch(title) and not title.isdecimal()
    return "" if is_unnamed else group_title(Row(0, (title,))) or title


def names_a_group(title: str) -> bool:
    group = group_of_sheet(title)
    return bool(group) and (group != title or group.isdecimal() or looks_like_group(group))


def merged_groups(rows: list[Row], column: int) -> dict[int, str]:
    """A merged cell is saved in CSV as one value, and then nothing. Gives those gaps' groups."""
    named = [row[column] for row in rows if row[column]]
    is_merged = len(set(named)) == len(named) and 2 * len(named) <= len(rows)
    if not named or not is_merged or not rows[0][column]:
        return {}
    gaps, group = {}, ""
    for row in rows:
        if row[column]:
            group = row[column]
        else:
            gaps[row.number] = group
    return gaps


def one_spelling(names: Iterable[str]) -> tuple[dict[str, str], list[str]]:
    """The name that each is imported under, and remarks on those that change."""
    first: dict[str, str] = {}
    spellings = {name: first.setdefault(group_key(name), _shortened(name)) for name in names}
    message = _("The group %(written)s is read as %(name)s.")
    return spellings, [
        message % {"written": quoted(written), "name": quoted(name)}
        for written, name in spellings.items()
        if written != name
    ]


def _shortened(name: str) -> str:
    """Canvas's sections may differ only in the part that is cut, so a digest stands for it."""
    if len(name) <= LONGEST_GROUP:
        return name
    digest = sha256(group_key(name).encode()).hexdigest()[:4]
    return f"{name[:24].rstrip()}…{name[-18:].lstrip()} ({digest})"
