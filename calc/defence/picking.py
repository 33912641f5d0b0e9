"""Choosing a few questions for one student."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain, zip_longest
from random import Random
from typing import TypeVar

from calc.i18n import _
from calc.sequence import Solution, part_of
from calc.sheet import Step
from calc.sheet.questions import Question

from .bank import subjects_of

T = TypeVar("T")
OnStage = Callable[[str], list[Question]]  # by the stage's key

FEWEST, MOST = 3, 5
BY_THE_BOOK = Question(
    _("How does your textbook find this, and what does it depend on?"),
    _("The course’s book has its own rule here. The answer key shows the rule and its source."),
    stages="",
    steps="",
)


@dataclass(frozen=True)
class Pick:
    question: Question
    missed: Sequence[Step]  # those that it is asked for; none for a general question


def pick_questions(
    solution: Solution, asked: Collection[Step], missed: Iterable[Step], seed: int = 0
) -> list[Pick]:
    """For `missed`, the gravest first; then general ones on what was asked, varied by `seed`."""
    on_stage = _questions_on(solution)
    picked = _for_misses(missed, on_stage)
    general = _general(asked, on_stage, Random(seed)) if len(picked) < FEWEST else ()
    for question in general:
        if len(picked) < FEWEST:
            picked.setdefault(question, [])
    return [Pick(question, steps) for question, steps in picked.items()]


def _questions_on(solution: Solution) -> OnStage:
    subjects = subjects_of(solution)
    terms: dict[str, dict[str, Step]] = defaultdict(dict)  # one step of each, by stage
    for step in solution.sheet.steps.values():
        terms[step.stage][step.term.key] = step
    replaced = [step for step in solution.sheet.steps.values() if step.is_replaced]
    replaced += solution.sheet.cut_steps.values()

    @cache
    def on_stage(stage: str) -> list[Question]:
        """Only those that this design gives cause for: no cones for a spur pair.

        A model answer explains our rule, so it goes where the book has another.
        """
        steps = terms[stage].values()
        outdated = [step for step in replaced if part_of(step.stage) == part_of(stage)]
        return [
            question
            for question in subjects[stage]
            if any(map(question.is_about, steps)) and not any(map(question.is_about, outdated))
        ]

    return on_stage


def _for_misses(missed: Iterable[Step], on_stage: OnStage) -> dict[Question, list[Step]]:
    """One for each step, shared where it can be; a second only while there are too few."""
    picked: dict[Question, list[Step]] = {}
    spare: list[tuple[Question, Step]] = []
    for step in missed:
        near = on_stage(step.stage)
        fitting = [question for question in near if question.is_about(step)] or near
        if step.is_replaced or (step.scope.book is not None and not fitting):
            fitting = [BY_THE_BOOK]
        spare += [(question, step) for question in fitting]
        if known := next((question for question in fitting if question in picked), None):
            picked[known].append(step)
        elif fitting and len(picked) < MOST:
            picked[fitting[0]] = [step]
    for question, step in spare:
        if len(picked) < FEWEST:
            picked.setdefault(question, [step])
    return picked


def _general(asked: Collection[Step], on_stage: OnStage, random: Random) -> Iterator[Question]:
    """One from each stage before a second from any."""
    stages = list(dict.fromkeys(step.stage for step in asked))
    lots = [_shuffled(on_stage(stage), random) for stage in _shuffled(stages, random)]
    return filter(None, chain.from_iterable(zip_longest(*lots)))


def _shuffled(items: Sequence[T], random: Random) -> list[T]:
    return random.sample(items, len(items))
