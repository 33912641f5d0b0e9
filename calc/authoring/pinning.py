"""All that an assignment can pin, merged from samples of its own variants."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from random import Random
from typing import Any

from calc.cases import Case
from calc.common import Common
from calc.entering.draft import option_text
from calc.entering.pins import pinnable
from calc.i18n import Label
from calc.recipe import ANY, Lots, Option
from calc.registry import SEQUENCES
from calc.sheet import Book, CaseError, Kind, Number, Origin, Step
from calc.sheet.steps import Scope
from calc.sheet.typeset import value_text
from calc.variants import full_recipe
from calc.vetting import other_words

from .outline import WAYS, Sample, merge_in_order
from .statements import Statement, statement_of

FEWEST_SAMPLES = 6
MOST_VALUES_SHOWN = 3


@dataclass(eq=False)
class Pinnable:
    step: Step  # from a sample in which it is not pinned, if there is one
    options: dict[Any, Label] = field(default_factory=dict)  # the words of all the samples
    values: dict[Any, None] = field(default_factory=dict)  # that it takes when it is left open
    is_rare: bool = False  # some variants do not have it

    @property
    def statement(self) -> Statement:
        return statement_of(self.step)

    @property
    def option_labels(self) -> dict[str, Label]:
        return {option_text(option): label for option, label in self.options.items()}

    @property
    def samples(self) -> list[Label]:
        values = list(self.values)[:MOST_VALUES_SHOWN]
        texts = [self.options.get(value) or value_text(self.step, value) for value in values]
        return [*dict.fromkeys(texts), *["…"] * (len(self.values) > MOST_VALUES_SHOWN)]


def drawn_data(name: str, recipe: Mapping[str, Any], book: Book | None) -> list[Mapping[str, Any]]:
    """Enough variants' `given` for each setting that varies to take each of its values."""
    sequence = SEQUENCES[name].by(book)
    usual = full_recipe(sequence, recipe)
    settings = {
        one.key: [value for value in one.options if value != ANY]
        for one in sequence.parameters
        if isinstance(one, Option) and usual[one.key] == ANY
    }
    drawn = []
    for number in range(max([FEWEST_SAMPLES, *map(len, settings.values())])):
        turn = {key: values[number % len(values)] for key, values in settings.items()}
        for settled in (usual | turn, usual):  # some settings do not go together
            with suppress(CaseError):
                drawn.append(sequence.draw_variant(Lots(Random(number), settled)))
                break
    return drawn


def pinnable_in(name: str, drawn: Sequence[Mapping[str, Any]], common: Common) -> list[Pinnable]:
    """In the order of work. The list is shared, so leave it as it is."""
    return _pinnable_in(name, json.dumps([drawn, common.given, common.choices]), common.book)


@lru_cache(maxsize=8)
def _pinnable_in(name: str, text: str, book: Book | None) -> list[Pinnable]:
    drawn, given, pins = json.loads(text)
    found: dict[str, Pinnable] = {}
    order: list[str] = []
    solved = []
    for sample in _samples(name, drawn, Common(given, pins, book)):
        steps, is_usual = _steps_of(sample), sample.case.choices.keys() <= pins.keys()
        merge_in_order(order, steps)
        solved += [set(steps)] if sample.refusal is None else []
        for key, step in steps.items():
            one = found.setdefault(key, Pinnable(step))
            one.options.update(step.options or {})
            if key not in sample.case.choices and (is_usual or not one.values):
                one.step = step if one.step.origin is Origin.PINNED and not one.values else one.step
                one.values[step.value] = None
    for key, one in found.items():
        one.is_rare = any(key not in keys for keys in solved)
    return [found[key] for key in order]


def _samples(name: str, drawn: Sequence[Mapping[str, Any]], common: Common) -> Iterator[Sample]:
    """With the pins; then without, in case they hide a step or leave no design at all."""
    cases: list[Case] = []
    for given in drawn:
        try:
            cases.append(common.case(name, given))
        except CaseError:
            cases.append(Case(name, given, dict(common.choices), book=common.book))
    others: dict[tuple[str, Any], Case] = {}
    solves = False
    for case in cases:
        yield (sample := Sample.of(case))
        solves |= sample.refusal is None
        for key, word in () if SEQUENCES[name].holds else other_words(sample.sheet):
            if key not in case.choices and sample.sheet.steps[key].kind is not Kind.CONVENTION:
                others.setdefault((key, word), replace(case, choices={**case.choices, key: word}))
    yield from map(Sample.of, others.values())  # the steps of another steel, say
    if not solves:
        yield from (Sample.of(Case(name, given, book=common.book)) for given in drawn)
    elif common.choices:
        yield from (Sample.of(replace(case, choices={})) for case in cases[:MOST_VALUES_SHOWN])


def _steps_of(sample: Sample) -> dict[str, Step]:
    """Our own way of working writes no step, so each is put before the steps of its sequence."""
    assert sample.case.book is not None
    steps: dict[str, Step] = {}
    for key, step in pinnable(sample.sheet.steps).items():
        sequence, own_key = sample.home_of(step)
        root = key.removesuffix(own_key)
        for way in SEQUENCES[sequence].ways:
            if root + way.term.key not in steps:
                scope = Scope(root, step.scope.part, step.scope.part_title, stage=WAYS)
                taken = sample.case.book.fixed(sequence, way.term.key) or way.usual
                offered = Step(way.term, scope, Kind.CONVENTION, Number(taken))
                offered.options, steps[offered.key] = way.options, offered
        steps.setdefault(key, step)
    return steps
