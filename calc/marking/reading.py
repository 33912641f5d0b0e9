"""Numbers and words as people type them."""

import math
import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from typing import Any

from calc.i18n import Label, _, in_every_language
from calc.sheet import Kind, Step, units
from calc.sheet.given import MOST_OPTIONS_LISTED

LONGEST_ENTRY = 200

_SUPERSCRIPT_RUN = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_INVISIBLE_MARKS = re.compile("[\u034f\ufe00-\ufe0f\u115f\u1160\u3164]")
_WHOLE = r"(?:[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9])|[0-9]+)"
_FRACTION = r"(?:(?:[0-9]{3} )+[0-9]{1,3}(?![0-9])|[0-9]+)"
_EXPONENT = r"(?:[+-] ?)?[0-9]{1,4}(?![0-9])"
_TIMES = r" ?[·⋅∙•*×xXхХ] ?"
_RAISED = r" ?(?:\^|\*\*) ?"
_NUMBER = re.compile(
    r"[=≈]? ?(?P<sign>[+-]?) ?"
    rf"(?P<digits>{_WHOLE}(?:[.,]{_FRACTION}?)?|[.,]{_FRACTION})"
    rf"(?: ?[eEеЕ] ?({_EXPONENT})"
    # A superscript copied from a page loses its height, but a minus still shows where it began.
    rf"|{_TIMES}10(?:{_RAISED}|(?=-))(?:({_EXPONENT})|\(({_EXPONENT})\)))?"
    r" ?(?P<unit>.*)"
)
_BARE_POWER = re.compile(rf"^([+-]? ?)(10{_RAISED})")

# For a designation such as k6 or 18x11x90, where the case of a letter matters.
_TO_LATIN = str.maketrans("крхХ×*КРН", "kpxxxxKPH")

_YES = {"yes", "y", "true", "ok", "pass", "passes", "+", "да", "так"}
_NO = {"no", "n", "false", "fail", "fails", "-", "нет", "ні"}


class Unreadable(Exception):
    def __init__(self, advice: Label) -> None:
        super().__init__(advice)
        self.advice = advice


def clean(text: str) -> str:
    """Without invisible characters, with one kind of space and of dash, and ^ for superscripts."""
    if text.isascii():
        return " ".join(text.split())
    text = "".join(c for c in _INVISIBLE_MARKS.sub("", text) if unicodedata.category(c) != "Cf")
    text = unicodedata.normalize("NFKC", _SUPERSCRIPT_RUN.sub(r"^\g<0>", text).replace("º", "°"))
    text = "".join("-" if c in "−˗⁃➖" or unicodedata.category(c) == "Pd" else c for c in text)
    return " ".join(text.split())


def is_blank(text: str) -> bool:
    return not clean(text)


def read_number(text: str, unit: units.Unit = units.NONE) -> float:
    """The number in `unit`. A comma is always the decimal sign: 1,250 is 1.25."""
    not_a_number = Unreadable(_("Write one number, such as 12.5, 12,5 or 1.25e3."))
    if len(text) > LONGEST_ENTRY:
        raise not_a_number
    match = _NUMBER.fullmatch(_bare_power_as_product(clean(text)))
    if match is None:
        raise not_a_number
    digits = match["digits"].replace(" ", "").replace(",", ".")
    exponent = (match[3] or match[4] or match[5] or "0").replace(" ", "")
    number = float(f"{match['sign']}{digits}e{exponent}")
    if spelling := match["unit"]:
        factor = unit.factor(spelling)
        if factor is None:
            raise _wrong_unit(unit) if _looks_like_a_unit(spelling) else not_a_number
        number = float(f"{number * factor:.15g}")
    if not math.isfinite(number) or (number == 0 and float(digits) != 0):
        raise not_a_number
    return number + 0.0


def _bare_power_as_product(text: str) -> str:
    return _BARE_POWER.sub(r"\g<1>1·\2", text) if _BARE_POWER.match(text) else text


def _looks_like_a_unit(spelling: str) -> bool:
    return spelling[0] in "%°" or (spelling[0].isalpha() and spelling[0] not in "eEеЕ")


def _wrong_unit(unit: units.Unit) -> Unreadable:
    if unit is units.NONE:
        return Unreadable(_("This value has no unit: write the number alone."))
    return Unreadable(_("Write the value in %(unit)s.") % {"unit": unit})


def read_conclusion(text: str) -> bool | None:
    word = clean(text).casefold()
    return True if word in _YES else False if word in _NO else None


def read_option(text: str, options: Mapping[Any, Label]) -> Any:
    """By its key or by its label in any language; Latin and Cyrillic look-alikes are one."""
    word = clean(text)
    if word in options:
        return word
    if (conclusion := read_conclusion(word)) is not None and any(o is conclusion for o in options):
        return conclusion
    for option, label in options.items():
        if _folded(word) in _spellings(option, label):
            return option
    if len(options) > MOST_OPTIONS_LISTED:
        raise Unreadable(_("There is no such entry in the table."))
    labels = ", ".join(map(str, options.values()))
    raise Unreadable(_("Choose one of: %(options)s.") % {"options": labels})


@cache
def _spellings(option: Any, label: Label) -> frozenset[str]:
    return frozenset(map(_folded, {str(option), *in_every_language(label)}))


def _folded(word: str) -> str:
    return units.skeleton(clean(word))


def read_entry(step: Step, text: str) -> Any:
    if step.options is None and isinstance(step.value, str):
        return clean(text).replace(" ", "").translate(_TO_LATIN)
    if step.options is None:
        return read_number(text, step.term.unit)
    if step.kind is Kind.CHECK and clean(text) in ("0", "1"):
        return clean(text) == "1"
    return read_option(text, step.options)
