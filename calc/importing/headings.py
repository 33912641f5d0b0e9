"""What a heading names: an input, by key, symbol or name, and the unit of its values."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache, partial

from calc.i18n import Label, _
from calc.marking.reading import clean
from calc.sheet import units
from calc.sheet.in_force import per_book
from calc.sheet.inputs import Group, Select

from .manuals import manual_symbols
from .places import ANY_ITEM, Place, at_key, places_of
from .rows import quoted
from .speeds import SPEED_UNITS, under_other_name
from .words import stems, symbol, words

LONGEST_HEADING = 250
MOST_WORDS = 30

_UNITS = [unit for unit in vars(units).values() if isinstance(unit, units.Unit)]
# The worksheet's units ignore case, so they cannot tell mega from milli.
_OTHER_SPELLINGS = {"MN": "10^3 kN", "МН": "10^3 kN", "rev/min": "rpm", "degrees": "deg"}
_NO_UNIT = re.compile(r"-+|б/р|безразм\w*\.?|безрозм\w*\.?", re.IGNORECASE)
_THOUSANDS = re.compile(r"(?:тыс|тис|thousand)\w*\.? ?|[×x·*]? ?10\^3 ?·? ?", re.IGNORECASE)
_BEFORE_UNIT = re.compile(r"[,;]? (?:in|в|у) |[,;] ?| ?[(\[]| ?/ ?|[ _]", re.IGNORECASE)
_UNIT_IN_TEXT = re.compile(r"(?:[,(\[] ?|\b(?:in|в|у) )([^\s,;()\[\]]{2,}|[WNНmм]\b)")
# Units and multipliers that we cannot convert, which must not pass for words of a name.
_FOREIGN = re.compile(
    r"\b(?:hp|[лк]\.? ?с|кгс?|kgf|тс|lbf?|psi|ksi|inch\w*|дюйм\w*|тыс\w*|тис|тисяч\w*|thousands?"
    r"|млн|years?|лет|год\w*|рок\w*|\w*ватт?\w*|\w*watts?|\w*метрах|\w*met[er]{2}s)\b|%",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Heading:
    """Without a `problem`, it has the places that it may mean: usually one."""

    places: tuple[Place, ...] = ()
    unit: str = ""
    problem: Label = ""


def factor_of(place: Place, unit: str) -> float | None:
    """The size of the heading's unit in the input's own."""
    return _plain_factor(place, unit) or _speed_factor(place, unit)


def _speed_factor(place: Place, unit: str) -> float | None:
    for known, size in SPEED_UNITS.get(place.unit, {}).items():
        if factor := _factor(known, unit):
            return factor * size
    return None


def _plain_factor(place: Place, unit: str) -> float | None:
    if not unit or _NO_UNIT.fullmatch(unit):
        return 1
    if unit == "%" and isinstance(place.input, Select):
        are_percents = all(isinstance(o, int | float) and o > 1 for o in place.input.options)
        return 1 if are_percents else None
    return _factor(place.unit, unit)


def _factor(unit: units.Unit, spelling: str) -> float | None:
    spelling = _OTHER_SPELLINGS.get(spelling.replace(" ", ""), spelling)
    if thousands := _THOUSANDS.match(spelling):
        factor = unit.factor(spelling[thousands.end() :])
        return factor and 1000 * factor
    return unit.factor(spelling)


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    text = _bare(clean(text))
    return bool(_NO_UNIT.fullmatch(text)) or any(_factor(unit, text) for unit in _UNITS)


def mentions_unit(text: str) -> bool:
    return any(is_unit(word) and word.strip("-") for word in _UNIT_IN_TEXT.findall(clean(text)))


def _bare(unit: str) -> str:
    return unit.strip("[] ").removeprefix("(").removesuffix(")")


@per_book  # a heading may name a pin of a step that only a book has
def read_heading(sequence: str, *cells: str) -> Heading:
    """A name, a symbol and a unit may stand in one cell, or each in its own."""
    shown = quoted(", ".join(cells))
    if sum(map(len, cells)) <= LONGEST_HEADING and len(words(" ".join(cells))) <= MOST_WORDS:
        splits = list(_splits(_joined(sequence, cells)))
        named, fitting = _find(
            splits, partial(_meanings, sequence, _single(sequence)), _plain_factor
        )
        if fitting:
            return fitting
        speeds, converted = _find(splits, partial(_speeds_meant, sequence), _speed_factor)
        if converted:
            return converted
        if named:
            return Heading(named, problem=_wrong_unit(named[0], shown))
        if speeds:
            message = _("Give the unit of %(heading)s in its heading: rpm or rad/s.")
            return Heading(speeds, problem=message % {"heading": shown})
    unknown = _("%(heading)s is no input of this calculation. Their keys are: %(keys)s.")
    keys = ", ".join(place.key for place in _single(sequence) if len(place.path) == 2)
    return Heading(problem=unknown % {"heading": shown, "keys": keys})


def _joined(sequence: str, cells: Iterable[str]) -> str:
    """A unit goes last, and a name that only repeats what a key says is not needed."""
    *first, last = _without_idle_units([clean(cell) for cell in cells])
    for index, cell in enumerate(first[1:], 1):
        if is_unit(cell) and not is_unit(last):
            first[index], last = last, cell
    return ", ".join(_without_title(sequence, [*first, last])).rstrip(":= ")


def _find(
    splits: list[tuple[str, str]],
    meanings: Callable[[str], Iterator[list[Place]]],
    factor: Callable[[Place, str], float | None],
) -> tuple[tuple[Place, ...], Heading | None]:
    """What the words name, whatever the unit; and the first reading whose unit fits as well."""
    named: tuple[Place, ...] = ()
    for body, unit in splits:
        for places in meanings(body):
            named = named or tuple(places)
            if fitting := tuple(place for place in places if factor(place, unit)):
                return named, Heading(fitting, unit)
    return named, None


def _wrong_unit(place: Place, heading: Label) -> Label:
    if place.unit is units.NONE:
        message = _("%(heading)s has a unit or a remark, and this input takes none.")
    else:
        message = _("The unit in %(heading)s cannot be converted. Give the values in %(unit)s.")
    return message % {"heading": heading, "unit": place.unit}


def _without_idle_units(cells: list[str]) -> list[str]:
    """A cell for the unit may hold a dash, or repeat the heading's."""
    first, *others = cells
    return [first, *(c for c in others if c.strip("-") and not first.endswith(f", {c}"))]


def _without_title(sequence: str, cells: list[str]) -> list[str]:
    keyed = at_key(sequence, cells[1]) if len(cells) > 1 else []
    return cells[1:] if keyed and set(stems(cells[0])) <= keyed[0].all_stems else cells


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """The heading whole; then less a unit; then less whatever stands in a unit's place."""
    yield text, ""
    cuts = [(text[: gap.start()], text[gap.end() :], gap[0]) for gap in _BEFORE_UNIT.finditer(text)]
    tails = [(body, _bare(tail), gap) for body, tail, gap in cuts if body and _bare(tail)]
    yield from ((body, tail) for body, tail, _gap in tails if is_unit(tail))
    yield from ((body, tail) for body, tail, gap in tails if gap.strip(" _/") and not is_unit(tail))


def _speeds_meant(sequence: str, text: str) -> Iterator[list[Place]]:
    speeds = _speeds(sequence)
    for spelling in (text, text.replace("N", "n")):  # in rpm, N1 is no power
        for places in _meanings(sequence, tuple(speeds), spelling):
            yield list(dict.fromkeys(speeds[place] for place in places if place in speeds))


@cache
def _speeds(sequence: str) -> dict[Place, Place]:
    """Each speed by itself, and by its other name unless that is an input of its own."""
    speeds = [place for place in _single(sequence) if place.unit in SPEED_UNITS]
    keys = {speed.input.key for speed in speeds}
    others = {under_other_name(speed): speed for speed in speeds}
    return {s: s for s in speeds} | {o: s for o, s in others.items() if o.input.key not in keys}


def _meanings(sequence: str, among: tuple[Place, ...], text: str) -> Iterator[list[Place]]:
    """The surest first. A key may name any input, and other words only those `among`."""
    yield from _by_symbol(sequence, among, text)
    tokens = list(re.finditer(r"[^\s,;:()]+", text))
    for token in reversed(tokens if len(tokens) > 1 else []):
        rest = re.split(r"[,;:()]", f"{text[: token.start()]},{text[token.end() :]}")
        for places in _by_symbol(sequence, among, token[0]):
            yield [place for place in places if all(_describes(part, place) for part in rest)]
    said = stems(text)
    if _FOREIGN.search(text) or "°" in text:
        return
    single = [place for place in among if not isinstance(place.input, Group)]
    fitting = [p for p in single if p.own_stems.intersection(said) and p.all_stems.issuperset(said)]
    for places in ([p for p in fitting if not p.is_rare], fitting):
        yield [place for place in places if tuple(said) in place.names]
        yield places
    yield [p for p in places_of(sequence) if len(p.path) == 2 and tuple(said) in p.names]


@cache
def _single(sequence: str) -> tuple[Place, ...]:
    return tuple(place for place in places_of(sequence) if ANY_ITEM not in place.path)


@per_book
def _by_symbol(sequence: str, among: tuple[Place, ...], text: str) -> list[list[Place]]:
    typed = symbol(text)
    # N is a power, or an n in capitals: the unit or the other headings tell which.
    by_usual_symbol = [p for p in among if len(p.path) == 2 and typed in p.symbols]
    by_own_key = [place for place in among if place.input.key == typed]
    in_a_manual = [
        p for p in places_of(sequence) if typed.casefold() in manual_symbols(sequence, p.key)
    ]
    return [
        at_key(sequence, text),
        list(dict.fromkeys([*at_key(sequence, text, any_case=True), *by_usual_symbol])),
        list(dict.fromkeys([*by_own_key, *in_a_manual])),
    ]


def _describes(text: str, place: Place) -> bool:
    """Words beside a symbol may be the department's own, but a unit must not hide among them."""
    if not text.strip(" -."):
        return True
    said = stems(text)
    if said and place.all_stems.issuperset(said):
        return True
    hides_unit = _FOREIGN.search(text) or any(len(w) > 1 and is_unit(w) for w in words(text))
    is_prose = not re.search(r"\d|°|\b(?:in|в|у) \w\b", text)
    return is_prose and not hides_unit and bool(place.own_stems.intersection(said))
