"""A cell's text as the value of an input."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from calc.entering.form import whole_if_it_is
from calc.i18n import Label, _, in_every_language
from calc.marking.reading import LONGEST_ENTRY, Unreadable, read_number, read_option
from calc.sheet import CaseError
from calc.sheet.given import checked_option
from calc.sheet.inputs import Amount, Group, Input, Rows, Select
from calc.sheet.numbers import round_to
from calc.sheet.units import NONE

from .rows import DATE, FIGURED_DATE, WORDED_DATE, damage_of
from .speeds import FIGURES, SPEED_UNITS, is_converted
from .steels import names_a_steel, read_steel
from .words import stems

_DAYS_OF_OUR_TIME = range(40_000, 55_000)  # from 2009 to 2050
_DASHES = ("—", "–", "--")
_MINUSES = ("-", "−")
# What may stand before a number: Ø55, Ra 0,8 or R = 3500.
_BEFORE_A_NUMBER = re.compile(r"^(?:[^=]+= ?|[^\d+−.,-]+)")
_STEEL = re.compile(r"^(?:steel|сталь) ", re.IGNORECASE)
_NEGATION = re.compile(r"^(?:не|non-?|not) ?", re.IGNORECASE)
_TRUTHS = {"1": True, "0": False, "истина": True, "істина": True, "ложь": False, "хибність": False}
_MAY_BE_THOUSANDS = re.compile(r"[-−+]?[1-9]\d{0,2}([.,])\d{3}(?!\d|[eE])")
_DECIMAL = re.compile(r"[-−+]?[\d ]*([.,])\d+")


def is_absent(one: Input, text: str) -> bool:
    """A dash says that a variant has no such value. Opposite a plus, a minus says no."""
    return not text or text in _DASHES or (text in _MINUSES and not _is_yes_or_no(one))


def may_be_date(text: str, others: list[float]) -> bool:
    """5.5 that became the 5th of May, and then a number again, is a count of days since 1900."""
    is_a_day = text.isdecimal() and len(text) == 5 and int(text) in _DAYS_OF_OUR_TIME
    rest = [size for size in others if size < _DAYS_OF_OUR_TIME.start]
    return is_a_day and bool(rest) and max(rest) < 100


def read_value(one: Input, text: str, factor: float = 1) -> Any:
    """`factor` is the size of the heading's unit. A unit after the number overrides it."""
    is_date = WORDED_DATE.fullmatch(text) or FIGURED_DATE.fullmatch(text)
    if damage := damage_of(DATE if is_date and isinstance(one, Amount) else text):
        raise Unreadable(damage)
    if isinstance(one, Group | Rows):
        return _read_whole(one, text)
    if isinstance(one, Select):
        return _read_word(one, text)
    if not isinstance(one, Amount):
        return text
    if one.words:
        with suppress(Unreadable):
            return read_option(text, one.words)
    number, factor = _read_amount(text, one, factor)
    scaled = float(f"{number * factor:.15g}")
    if is_converted(one.unit, factor) and math.isfinite(scaled):
        scaled = round_to(scaled, FIGURES)
    return whole_if_it_is(scaled)


def _read_amount(text: str, one: Amount, factor: float) -> tuple[float, float]:
    """The number, and the factor that brings it to the input's unit."""
    scale = one.key.rpartition(".")[2]  # so that an Rz is not taken for an Ra
    for written, size in {NONE: factor, **SPEED_UNITS.get(one.unit, {})}.items():
        with suppress(Unreadable):
            return read_number(text, written, scale), size
    return read_number(text, one.unit, scale), factor if is_number(figures_of(text)) else 1


def figures_of(text: str) -> str:
    return _BEFORE_A_NUMBER.sub("", text)


def is_number(text: str) -> bool:
    """A number alone: `n = 960` may be a line of common data."""
    with suppress(Unreadable):
        read_number(text)
        return "=" not in text[1:]
    return False


def decimal_signs(texts: Iterable[str]) -> set[str]:
    """Those that some number uses beyond doubt."""
    sure = (text for text in map(figures_of, texts) if not _MAY_BE_THOUSANDS.match(text))
    return {match[1] for text in sure if (match := _DECIMAL.match(text))}


def may_be_thousands(text: str, signs: set[str], largest: float) -> bool:
    """1,440 is in doubt where other numbers have a decimal point, or its neighbours are large."""
    match = _MAY_BE_THOUSANDS.match(figures_of(text))
    if match is None:
        return False
    if signs and match[1] not in signs:
        return True
    return largest > 50 * abs(read_number(match[0]))


def _is_yes_or_no(one: Input) -> bool:
    return isinstance(one, Select) and all(isinstance(option, bool) for option in one.options)


def _read_word(one: Select, text: str) -> Any:
    if names_a_steel(one):
        return read_steel(text)
    if _is_yes_or_no(one):
        if text.casefold() in _TRUTHS:
            return _TRUTHS[text.casefold()]
        if _begins_like(_NEGATION.sub("", text), one.label):
            return not _NEGATION.match(text)
    for option, label in one.options.items():
        if f"({text.upper()})" in str(label):  # the Cyrillic belt section В is C, and not B
            return option
    for spelling in (text, _STEEL.sub("", text)):
        with suppress(Unreadable, CaseError):
            return checked_option(one.key, read_number(spelling.rstrip("% ")), one.options)
        with suppress(Unreadable):
            return read_option(spelling, one.options)
    likely = [key for key, label in one.options.items() if _begins_like(text, label, one.label)]
    return likely[0] if len(likely) == 1 else read_option(text, one.options)


def _begins_like(text: str, label: Label, subject: Label = "") -> bool:
    """A label cut short or with another ending, such as “умеренная” for “умеренные колебания”."""
    said = set(stems(text[:LONGEST_ENTRY]))
    spare = {stem for name in in_every_language(subject) for stem in stems(name)}
    return any(
        own and own[0] in said and said <= spare.union(own)
        for own in map(stems, in_every_language(label))
    )


def _read_whole(one: Group | Rows, text: str) -> Any:
    """JSON; or a list of words; or the word that an object starts with, such as a steel's grade."""
    if text[0] in "[{":
        with suppress(ValueError, RecursionError):
            value = json.loads(text, parse_constant=str)
            # This raises for what could be neither stored nor shown, such as 1e999.
            stored = json.dumps(value, ensure_ascii=False, allow_nan=False).encode()
            if rb"\u0000" not in stored and isinstance(
                value, Mapping if isinstance(one, Group) else list
            ):
                return value
    first = one.inputs[0]
    if isinstance(one, Group) and isinstance(first, Select):
        return {first.key: _read_word(first, text)}
    if isinstance(first, Select) and not first.key:
        with suppress(Unreadable):
            return [_read_word(first, word.strip()) for word in re.split(r"[;+→/|]|->| - ", text)]
        return [
            _read_word(first, word) for word in re.split(r"[,;] ?" if "," in text else " ", text)
        ]
    message = _("Give each of its values under a key of its own, such as %(key)s.")
    key = ".".join([one.key, *(["0"] if isinstance(one, Rows) else []), first.key])
    raise Unreadable(message % {"key": key})
