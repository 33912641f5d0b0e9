"""Where in a case a table's value may go: the sequence's inputs, by their paths."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import islice
from random import Random

from calc.common import Common
from calc.i18n import Label, in_every_language
from calc.registry import sequence_named, solve
from calc.sheet import CaseError, Number, OneOf, Step, units
from calc.sheet.in_force import book_in_force, per_book
from calc.sheet.inputs import Amount, Group, Input, Rows, Select
from calc.variants import variants

from .words import stems, symbol

Path = tuple[str, ...]
GIVEN, CHOICES = "given", "choices"
ANY_ITEM = "*"
SAMPLES = 4


@dataclass(frozen=True, eq=False)
class Place:
    path: Path  # from the top of the case; an item of a list goes by its number or its name
    input: Input
    around: tuple[Group | Rows, ...] = ()

    @property
    def key(self) -> str:
        return key_of(self.path)

    @property
    def unit(self) -> units.Unit:
        return self.input.unit if isinstance(self.input, Amount) else units.NONE

    @property
    def title(self) -> str:
        owners = [_title_of(owner) for owner in self.around if owner.key]
        return ". ".join(map(str, (*owners, self.input.label)))

    @property
    def is_rare(self) -> bool:
        return any(isinstance(owner, Group) and owner.folded for owner in self.around)

    @cached_property
    def own_stems(self) -> set[str]:
        return _stems_of(self.input.label) | set(stems(self.input.synonyms.words))

    @cached_property
    def symbols(self) -> set[str]:
        """Those that task sheets have for it, besides its key."""
        return set(map(symbol, self.input.synonyms.symbols.split()))

    @cached_property
    def all_stems(self) -> set[str]:
        return self.own_stems.union(*(_stems_of(_title_of(owner)) for owner in self.around))

    @cached_property
    def names(self) -> set[tuple[str, ...]]:
        return {tuple(stems(name)) for name in in_every_language(self.input.label)}

    def rules_out(self, other: "Place") -> bool:
        """It is the same, or the other of two ways to give one thing."""
        if self.path == other.path:
            return True
        group = self.around[-1] if self.around else None
        return isinstance(group, Group) and group.is_either and other.input in group.inputs


def key_of(path: Path) -> str:
    return ".".join(path[1:] if path[0] == GIVEN else path)


def _title_of(owner: Group | Rows) -> Label:
    return owner.item if isinstance(owner, Rows) else owner.label


@cache
def _stems_of(label: Label) -> set[str]:
    return {stem for name in in_every_language(label) for stem in stems(name)}


@cache
def places_of(sequence: str) -> list[Place]:
    return list(_walk(sequence_named(sequence).inputs, (GIVEN,), ()))


def _walk(inputs: Sequence[Input], path: Path, around: tuple[Group | Rows, ...]) -> Iterator[Place]:
    for one in inputs:
        here = (*path, one.key) if one.key else path
        if one.key or not isinstance(one, Group):
            yield Place(here, one, around)
        if isinstance(one, Group):
            yield from _walk(one.inputs, here, (*around, one))
        elif isinstance(one, Rows):
            yield from _walk(one.inputs, (*here, ANY_ITEM), (*around, one))


def at_key(sequence: str, text: str, *, any_case: bool = False) -> list[Place]:
    """`gear.d`, `loads.0.z`, `loads[wheel].z`, or `choices.d1` for a pin."""
    key = re.sub(r"\[([^][]+)\]", r".\1", text).removeprefix(f"{GIVEN}.")
    if re.fullmatch(rf"{CHOICES}\.[^\s,()]+", key):
        return [_pin(sequence, key.partition(".")[2])]
    typed = key.split(".")
    folded = [symbol(part).casefold() if any_case else symbol(part) for part in typed]
    found = []
    for place, wanted in _keys(sequence, any_case).get(len(typed), ()):
        if wanted[0] != folded[0]:
            continue
        pairs = list(zip(wanted, folded, typed, strict=True))
        if all(w == f or (w == ANY_ITEM and re.fullmatch(r"[\w-]+", t)) for w, f, t in pairs):
            items = iter(t for w, _f, t in pairs if w == ANY_ITEM)
            path = tuple(_item(next(items)) if part == ANY_ITEM else part for part in place.path)
            found.append(replace(place, path=path) if ANY_ITEM in wanted else place)
    # `stages.0` is an item; a word in its place would be a name, which a bare value has not.
    return [place for place in found if place.input.key or place.path[-1].isdecimal()]


def title_at(sequence: str, field: str) -> Label:
    """What the form calls the input, or the worksheet the step, that a refusal names by its key."""
    places = at_key(sequence, field) or at_key(sequence, field.removeprefix("drive."))
    if places and places[0].input.label:
        return places[0].title
    step = _sample_steps(sequence).get(field)
    return step.full_name if step is not None and step.term.name else field


def _item(text: str) -> str:
    return str(int(text)) if text.isdecimal() else text


@cache
def _keys(sequence: str, any_case: bool) -> dict[int, list[tuple[Place, list[str]]]]:
    by_length: dict[int, list[tuple[Place, list[str]]]] = {}
    for place in places_of(sequence):
        parts = symbol(place.key.casefold() if any_case else place.key).split(".")
        by_length.setdefault(len(parts), []).append((place, parts))
    return by_length


def _pin(sequence: str, key: str) -> Place:
    """A key that no sample has is read without a unit; solving shows whether it is used."""
    step = _sample_steps(sequence).get(key)
    one: Input = Amount(key, key)
    if step is not None and step.options is not None:
        one = Select(key, step.term.name, step.options)
    elif step is not None and isinstance(step.value, str):
        one = Input(key, step.term.name)
        if isinstance(step.domain, Number) and isinstance(step.domain.value, OneOf):
            one = Select(key, step.term.name, {word: word for word in step.domain.value.options})
    elif step is not None:
        one = Amount(key, step.term.name, step.term.unit)
    return Place((CHOICES, key), one)


@per_book
def _sample_steps(sequence: str) -> dict[str, Step]:
    samples = variants(sequence, {}, Random(0), common=Common(book=book_in_force()))
    steps: dict[str, Step] = {}
    with suppress(CaseError):  # a book need not suit the usual ranges
        for case in islice(samples, SAMPLES):
            steps |= solve(case).sheet.steps
    return steps
