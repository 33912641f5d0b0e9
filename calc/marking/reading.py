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
from calc.sheet.tables import RESTORED, UNVERIFIED

LONGEST_ENTRY = 200

_SUPERSCRIPT_RUN = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_INVISIBLE_MARKS = re.compile("[\u034f\ufe00-\ufe0f\u115f\u1160\u3164]")
_WHOLE = r"(?:[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9])|[0-9]+)"
_FRACTION = r"(?:(?:[0-9]{3} )+[0-9]{1,3}(?![0-9/])|[0-9]+)"  # not the 1 of 1/s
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

_PRIME = "['′’‘`ʹʼ\u0301]"
_MINUTE = rf"(?:{_PRIME}|min|мин|хв)\.?"
_SECOND = rf'(?:["”“ʺ]|{_PRIME} ?{_PRIME}|sec|сек|с)\.?'
_PART = r"[0-5]?[0-9](?:[.,][0-9]+)?"
_DEGREES_AND_MINUTES = re.compile(
    r"(?P<sign>[+-]?) ?(?:(?P<degrees>[0-9]{1,3}) ?(?:°|deg|град)\.? ?)?"
    rf"(?P<minutes>{_PART}) ?{_MINUTE}(?: ?(?P<seconds>{_PART}) ?{_SECOND})?"
)

# What people and drawings write round a value. None of it changes the value.
_TABLE_MARKS = str.maketrans("", "", RESTORED + UNVERIFIED)
_NAMED = re.compile(r"(?P<name>(?:[^\W\d]|[0-9][α-ω]|[\[|])[^=≈<>≤≥;]{0,24}?) ?[=≈] ?")
_SCALE = re.compile(r"(?<![^\W\d_])(?:Ra|Rz|HB|HRC|HV)(?![^\W\d_])", re.IGNORECASE)
_CYRILLIC_SCALES = {"НВ": "HB", "Rа": "Ra"}
_DIAMETER_SIGNS = "Øø⌀∅ΦφФф"
_ISO_LETTERS = "(?:js|cd|ef|fg|z[abc]|[a-hjkmnprs-vx-z])"
_FIELD = rf"(?i:{_ISO_LETTERS})(?:1[0-8]|[4-9])"
_DEVIATIONS = r"(?: ?\([-+±0-9.,;/ ]+\))?"
_TOLERANCED = re.compile(
    rf"[{_DIAMETER_SIGNS}]? ?(?:[0-9]+(?:[.,][0-9]+)?)? ?"
    rf"(?P<field>{_FIELD}(?: ?/ ?{_FIELD})?){_DEVIATIONS}"
)
_BEFORE_A_SIZE = re.compile(rf"^[{_DIAMETER_SIGNS}RMМ] ?(?=[0-9])")
_AFTER_A_SIZE = re.compile(
    rf"(?:{_FIELD}(?: ?/ ?{_FIELD})?)?{_DEVIATIONS}|±[0-9.,]+|x ?45 ?°|x ?[0-9.,]+-[0-9][gh]"
)
_AFTER_A_GRADE = re.compile("- ?[A-EHАВСДЕН]")  # the kind of backlash, as in 8-B
_SIZES = re.compile(
    r"(?:[^\W\d]+ )?(?:[1-3] ?- ?)?([0-9.,]+) ?x ?([0-9.,]+) ?x ?([0-9.,]+)(?: ?mm)?"
)
_STANDARD = re.compile(r",? ?\b(?:(?:по|за|to) )?(?:ГОСТ|ДСТУ|GOST|DSTU|ТУ)(?![^\W\d]).*", re.I)
_NOUN = re.compile(
    r"^(?:сталь|steel|ст|st|подшипник|підшипник|bearing|no|№)(?:\.|(?![^\W\d])) ?", re.IGNORECASE
)
_CLIMATE = re.compile("(?<=[0-9]) ?[УU][1-5]$")  # after a motor's type
# A name is the same with either decimal sign, and with a space or a hyphen after its letters.
_PUNCTUATION = re.compile(r"(?<=[0-9]),(?=[0-9])|(?<=[^\W\d])-")
# The case of a field's letter matters. A small н could be n or h, so it is not guessed at.
_TO_LATIN = str.maketrans("кмпргитдехХX×*·КМРНЕ", "kmnprutdexxxxxxKMPHE")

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


def read_number(text: str, unit: units.Unit = units.NONE, symbol: Label = "") -> float:
    """The number in `unit`. A comma is always the decimal sign: 1,250 is 1.25.

    `symbol` tells the scale of a roughness or a hardness, so that another scale is refused.
    """
    not_a_number = Unreadable(_("Write one number, such as 12.5, 12,5 or 1.25e3."))
    if len(text) > LONGEST_ENTRY:
        raise not_a_number
    text = _bare_value(text, unit, symbol)
    if (degree := unit.factor("°")) and (angle := _DEGREES_AND_MINUTES.fullmatch(text)):
        return degree * _in_degrees(angle)
    match = _NUMBER.fullmatch(_bare_power_as_product(text))
    if match is None:
        raise not_a_number
    digits = match["digits"].replace(" ", "").replace(",", ".")
    exponent = (match[3] or match[4] or match[5] or "0").replace(" ", "")
    number = float(f"{match['sign']}{digits}e{exponent}")
    if (spelling := match["unit"]) and not _is_a_remark(spelling, unit):
        factor = unit.factor(spelling)
        if factor is None:
            raise _wrong_unit(unit) if _looks_like_a_unit(spelling) else not_a_number
        number = float(f"{number * factor:.15g}")
    if not math.isfinite(number) or (number == 0 and float(digits) != 0):
        raise not_a_number
    return number + 0.0


def _bare_value(text: str, unit: units.Unit, symbol: Label) -> str:
    """Without the `R =`, `Ø` or `Ra` before it, and the marks of a table's cell."""
    text = clean(text.translate(_TABLE_MARKS))
    for cyrillic, latin in _CYRILLIC_SCALES.items():
        text = text.replace(cyrillic, latin)
    named = _NAMED.match(text)
    value = text[named.end() :] if named else text
    own = _SCALE.search(str(symbol))
    if typed := _SCALE.search(text):
        if own and typed[0].lower() != own[0].lower():
            raise Unreadable(_("Write the value as %(scale)s.") % {"scale": own[0]})
        if own or unit is units.MICRON:
            return _SCALE.sub("", value, count=1).strip("√ ")
    return _BEFORE_A_SIZE.sub("", value) if unit is units.MM else value


def _is_a_remark(tail: str, unit: units.Unit) -> bool:
    """What a drawing prints after the value: a field, deviations, a chamfer's angle, a pitch."""
    if unit is units.MM:
        return bool(_AFTER_A_SIZE.fullmatch(tail.translate(_TO_LATIN)))
    return unit is units.NONE and bool(_AFTER_A_GRADE.fullmatch(tail))


def _in_degrees(angle: re.Match[str]) -> float:
    degrees, minutes, seconds = (
        float((angle[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    size = degrees + minutes / 60 + seconds / 3600
    return 0.0 - size if angle["sign"] == "-" else size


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


def bare_grade(text: str) -> str:
    """The 45 of `Сталь 45 ГОСТ 1050-2013`, or the 207 of `подшипник 207†`."""
    name = _STANDARD.sub("", clean(text.translate(_TABLE_MARKS)))
    return _CLIMATE.sub("", _NOUN.sub("", name))


def read_option(text: str, options: Mapping[Any, Label]) -> Any:
    """By its key or by its label in any language; Latin and Cyrillic look-alikes are one."""
    word = clean(text)
    if word in options:
        return word
    if (conclusion := read_conclusion(word)) is not None and any(o is conclusion for o in options):
        return conclusion
    # A label may give its Cyrillic name in brackets, and В there is not the Latin B.
    if bracketed := [o for o, label in options.items() if str(label).endswith(f" ({word})")]:
        return bracketed[0]
    folded = _folded(word)
    for option, label in options.items():
        if folded in _spellings(option, label):
            return option
    if (field := _field_in(word)) in options:
        return field
    grade = _folded(bare_grade(word))
    fitting = {o: label for o, label in options.items() if grade in _grades(o, label)}
    if len(fitting) == 1:
        return next(iter(fitting))
    offered = fitting or options
    if len(offered) > MOST_OPTIONS_LISTED:
        raise Unreadable(_("There is no such entry in the table."))
    labels = [str(label) for label in offered.values()]
    listed = ("; " if any("," in label for label in labels) else ", ").join(labels)
    raise Unreadable(_("Choose one of: %(options)s.") % {"options": listed})


@cache
def _spellings(option: Any, label: Label) -> frozenset[str]:
    return frozenset(map(_folded, {str(option), *in_every_language(label)}))


@cache
def _grades(option: Any, label: Label) -> frozenset[str]:
    """A label such as "steel 45, normalised" is also known by its grade alone."""
    names = {str(option), *(name.partition(", ")[0] for name in in_every_language(label))}
    return frozenset(_folded(bare_grade(name)) for name in names if any(map(str.isdigit, name)))


def _folded(word: str) -> str:
    return units.skeleton(_PUNCTUATION.sub(" ", clean(word)))


def _field_in(text: str) -> str | None:
    """The k6 of `Ø45k6(+0,018 +0,002)`."""
    found = _TOLERANCED.fullmatch(text.translate(_TO_LATIN))
    return found["field"].replace(" ", "") if found else None


def _sizes_in(text: str) -> str | None:
    """The 14x9x63 of `Шпонка 14×9×63 ГОСТ 23360-78`."""
    found = _SIZES.fullmatch(_STANDARD.sub("", text).translate(_TO_LATIN))
    return "x".join(f"{read_number(size):g}" for size in found.groups()) if found else None


def _read_designation(text: str, like: str) -> str:
    """One of the same kind as `like`. Other text is unreadable, and so costs no try."""
    text = clean(text[: LONGEST_ENTRY + 1].translate(_TABLE_MARKS))
    if named := _NAMED.match(text):
        text = text[named.end() :]
    for find, advice in (
        (_field_in, _("Write a tolerance field: letters and a grade, such as f8.")),
        (_sizes_in, _("Write three sizes, such as 4×4×10.")),
    ):
        if find(like) == like:
            if (found := find(text)) is None:
                raise Unreadable(advice)
            return found
    return text.replace(" ", "").translate(_TO_LATIN)


def read_entry(step: Step, text: str) -> Any:
    if step.options is None and isinstance(step.value, str):
        return _read_designation(text, step.value)
    if step.options is None:
        return read_number(text, step.term.unit, step.term.symbol)
    if step.kind is Kind.CHECK and clean(text) in ("0", "1"):
        return clean(text) == "1"
    return read_option(text, step.options)
