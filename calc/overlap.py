"""Which sequences would give away what an assignment asks. It is read off their sheets.

Each sequence is solved on a few fixed cases that go through its branches. Two steps are the same
if they have one name and are worked by one formula or from one table.
"""

import math
from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from random import Random
from typing import Any

from calc.cases import Case
from calc.i18n import Label, Text
from calc.marking import Questions
from calc.recipe import ANY, Lots, Option
from calc.registry import sequence_named
from calc.sequence import Sequence
from calc.sheet import Book, CaseError, Kind, Number, OneOf, Origin, Quantity, Sheet, Step
from calc.sheet.expression import ABS, ADD, DIVIDE, MULTIPLY, NEGATE, Call, is_number
from calc.variants import full_recipe

FEWEST_SAMPLES = 6
DRAWS_PER_SAMPLE = 20
TRIVIAL_SHARE = 0.2  # of the asked steps: beyond it, even trivial ones give too much away
# How many terms a sum has, and their signs, depend on the data and not on the formula.
_OF_THE_DATA = (ADD, NEGATE, ABS)
_PLAIN = (*_OF_THE_DATA, MULTIPLY, DIVIDE)


@dataclass(frozen=True)
class Signature:
    """What a step is, wherever it stands and whatever its numbers."""

    key: str
    name: str
    method: Hashable


@dataclass(frozen=True)
class _Question:
    signature: Signature
    stage: str
    is_key_result: bool
    is_trivial: bool


@dataclass(frozen=True)
class _Sample:
    written: frozenset[Signature]
    questions: frozenset[_Question]


def gives_away(solver: str, assigned: str, questions: Questions, book: Book | None = None) -> bool:
    """Whether the sequence `solver` works out a step that `questions` ask of `assigned`.

    Questions that name no stage stand for all of them. A `book` may add steps that both have, and
    opens nothing: whoever solves may choose our own method, which differs from it in little.
    """
    asked = assigned, frozenset(questions.stages), questions.every_step
    if solver == assigned or _gives_away(solver, *asked, None):
        return True
    may_share = not _ruled_steps(book, assigned).isdisjoint(_ruled_steps(book, solver))
    return may_share and _gives_away(solver, *asked, book)


def _ruled_steps(book: Book | None, name: str) -> set[str]:
    """Their keys without any scope."""
    if book is None:
        return set()
    rules = (rule for part in sequence_named(name).with_parts for rule in book.rules_in(part.name))
    return {rule.step.rpartition(".")[2] for rule in rules}


@lru_cache(maxsize=4096)
def _gives_away(
    solver: str, assigned: str, stages: frozenset[str], every_step: bool, book: Book | None
) -> bool:
    questions = [
        question
        for sample in _samples(assigned, book)
        for question in sample.questions
        if (question.stage in stages or not stages) and (every_step or question.is_key_result)
    ]
    asked = {question.signature for question in questions}
    telling = asked - {question.signature for question in questions if question.is_trivial}
    most_trivial = TRIVIAL_SHARE * len({signature.key for signature in asked})
    shared: set[Signature] = set()
    for sample in _samples(solver, book):
        shared |= asked & sample.written
        if shared & telling or len({signature.key for signature in shared}) > most_trivial:
            return True
    return False


def _samples(name: str, book: Book | None = None) -> Iterator[_Sample]:
    """Enough for each setting of the variants to take each of its values. Solved when needed."""
    settings = _settings(sequence_named(name))
    count = max([FEWEST_SAMPLES, *map(len, settings.values())])
    return (_sample(name, number, book) for number in range(count))


def _settings(sequence: Sequence) -> dict[str, list[str]]:
    options = (one for one in sequence.parameters if isinstance(one, Option) and not one.is_rare)
    return {one.key: [value for value in one.options if value != ANY] for one in options}


@lru_cache(maxsize=2048)
def _sample(name: str, number: int, book: Book | None = None) -> _Sample:
    sheets = _sheets(sequence_named(name).by(book), number)
    steps = [step for sheet in sheets for step in sheet.steps.values()]
    everything = Questions({step.stage for step in steps}, every_step=True)
    worked = {s: _signature(s) for s in steps if s.term.name and s.origin is not Origin.GIVEN}
    return _Sample(
        frozenset(worked.values()),
        frozenset(
            _Question(signature, step.stage, step.key_result, _is_trivial(step))
            for step, signature in worked.items()
            if everything.asks(step)
        ),
    )


def _sheets(sequence: Sequence, number: int) -> Iterator[Sheet]:
    """Of one case: by the default rules, and then with other choices among words."""
    turn = {key: values[number % len(values)] for key, values in _settings(sequence).items()}
    random = Random(number)
    for draw in range(DRAWS_PER_SAMPLE):
        # Some settings do not go together, so the later draws are left free.
        recipe = full_recipe(sequence, turn if draw < DRAWS_PER_SAMPLE / 2 else {})
        try:
            case = Case(
                sequence.name, sequence.draw_variant(Lots(random, recipe)), book=sequence.book
            )
            sheet = sequence.solve(case).sheet
        except CaseError:
            continue
        yield sheet
        if not sequence.parts and (pins := _other_choices(sheet.steps, random)):
            with suppress(CaseError):  # a project's choices are those of its parts, and slow
                yield sequence.solve(replace(case, choices=pins)).sheet
        return


def _other_choices(steps: Mapping[str, Step], random: Random) -> dict[str, Any]:
    return {
        key: random.choice(list(step.domain.value.options))
        for key, step in steps.items()
        if step.kind in (Kind.CHOICE, Kind.CONVENTION)
        and step.options
        and step.table is None
        and step.domain is not None
        and isinstance(step.domain.value, OneOf)
        and step.domain.value.options
    }


def _signature(step: Step) -> Signature:
    method: Hashable = None
    if step.table is not None:
        method = step.table.name
    elif step.kind is Kind.FORMULA:
        method = frozenset(_ingredients(step.expression))
    return Signature(step.term.key, _untranslated(step.term.name), method)


def _untranslated(label: Label) -> str:
    return label.message if isinstance(label, Text) else label


def _ingredients(node: Quantity) -> Iterator[Hashable]:
    """The operations and the constants of a formula."""
    if isinstance(node, Number) and is_number(node.value):
        yield abs(node.value)
    elif isinstance(node, Call) and node.operator.opaque:
        yield getattr(node.operator.function, "__qualname__", "")
    elif isinstance(node, Call):
        if node.operator not in _OF_THE_DATA:
            yield node.operator
        for argument in node.args:
            yield from _ingredients(argument)


def _is_trivial(step: Step) -> bool:
    """A conclusion, a choice that needs no table, or plain arithmetic, such as 1000·P/ω."""
    if step.table is not None:
        return False
    return step.kind is not Kind.FORMULA or _operands(step.expression) <= 2


def _operands(node: Quantity) -> float:
    """How many quantities plain arithmetic is done on. Anything harder counts as endless."""
    if isinstance(node, Call):
        return sum(map(_operands, node.args)) if node.operator in _PLAIN else math.inf
    return 0 if isinstance(node, Number) else 1
