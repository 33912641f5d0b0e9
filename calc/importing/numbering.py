"""The numbers of variants, and the headings of a table that name no input."""

import re

from calc.i18n import Label, _
from calc.marking.reading import read_number

from .rows import Refused, in_row, quoted
from .values import is_number
from .words import words

EVERY = 0  # in place of a variant's number: the value is common to all
MOST_VARIANTS = 500

VARIANT = r"(?:variants?|var|вариант\w*|варіант\w*|вар)"
_NUMBER_WORD = r"(?:no|nr|number|номер\w*)"  # № is “no” once it is normalised
VARIANT_HEADING = re.compile(
    rf"(?:{_NUMBER_WORD} )?{VARIANT}(?: {_NUMBER_WORD})?|.*(?:цифр|digit).*"
)
COUNT_HEADING = re.compile(rf"{_NUMBER_WORD}(?: [пз] п| пп)?")
_NUMBERED = re.compile(rf"(?:(?:{VARIANT}|[вv]) ?)?(?:no ?)?([0-9]{{1,4}})(?: {VARIANT})?")
_EVERY = re.compile(
    rf"(?:(?:for|для) )?(?:all|common|все|всех|вс[іе]х?|ус[іе]х?|общ\w+|спільн\w+|загальн\w+)"
    rf"(?: (?:{VARIANT}|data|values|данные|дані))?"
)
REMARKS = re.compile(r"notes?|comments?|remarks?|примечани.|комментари.|примітк.|коментар.?")
ABOUT_INPUT = re.compile(r"units?|symbol|key|ед\w*( изм\w*)?|од\w*( вим\w*)?|р[ао]зм.рн\w+")


def says(pattern: re.Pattern[str], cell: str) -> bool:
    return bool(pattern.fullmatch(" ".join(words("no" if cell == "#" else cell[:100]))))


def number_in(cell: str) -> int | None:
    """0 is the tenth, and 00 the hundredth."""
    if cell == "*" or says(_EVERY, cell):
        return EVERY
    if not cell.isdecimal() and is_number(cell):  # such as 2,0
        cell = f"{read_number(cell):g}"
    match = _NUMBERED.fullmatch(" ".join(words(cell[:100])))
    if match is None or cell[0] in "-−.,":
        return None
    return int(match[1]) or (100 if match[1] == "00" else 10)


def require_distinct(numbers: list[tuple[int, int]]) -> None:
    if len(numbers) > MOST_VARIANTS:
        raise too_many_variants()
    seen = set()
    for row, number in numbers:
        if number in seen and number != EVERY:
            message = _("Variant %(number)s stands twice. Variant 0 counts as the tenth.")
            raise Refused(in_row(row, message % {"number": number}))
        if number in seen:
            raise Refused(in_row(row, _("Give the values for all variants in one place.")))
        seen.add(number)


def too_many_variants() -> Refused:
    return Refused(_("A table may have at most %(limit)s variants.") % {"limit": MOST_VARIANTS})


def no_number(cell: str) -> Label:
    if not cell:
        return _("The number of the variant is missing.")
    return _("%(text)s is not the number of a variant.") % {"text": quoted(cell)}
