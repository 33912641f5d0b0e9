"""What an assignment asks, and how strictly it is marked."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from calc.i18n import _
from calc.sequence import part_of
from calc.sheet import Fields, Interval, Kind, Number, OneOf, Origin, Sheet, Step

LARGEST_TOLERANCE = 0.2


@dataclass(frozen=True)
class Rules:
    tolerance: float = 0.01
    either_sign: bool = False
    approximations: bool = True  # such as 0.1·d³ for π·d³/32
    carried_credit: float = 1.0
    # By stage: how many times each of its steps counts. Once, unless it is listed.
    weights: Mapping[str, float] = field(default_factory=dict, hash=False)
    design_share: float = 0.0  # of the score, earned by a design that holds

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Rules":
        fields = Fields(data, "marking.")
        rules = cls(
            fields.number("tolerance", cls.tolerance, at_least=0, at_most=LARGEST_TOLERANCE),
            fields.option("either_sign", (True, False), cls.either_sign),
            fields.option("approximations", (True, False), cls.approximations),
            fields.number("carried_credit", cls.carried_credit, at_least=0, at_most=1),
            design_share=fields.number("design_share", cls.design_share, at_least=0, at_most=1),
        )
        for name in fields.unread():
            fields.refuse(name.removeprefix(fields.path), _("There is no such marking rule."))
        return rules


@dataclass(frozen=True)
class Questions:
    stages: Collection[str]
    every_step: bool = False
    idle_steps: bool = True  # false for work that was issued before these were asked
    excused: Collection[str] = ()  # keys that a later book added, when the work was already closed

    def asks(self, step: Step) -> bool:
        is_wanted = (self.every_step or step.key_result) and step.stage in self.stages
        if step.scope.idle and not self.idle_steps:
            is_wanted = is_wanted and self.every_step and not _comes_to_zero(step)
        return is_wanted and step.key not in self.excused and _leaves_work_to_do(step)

    def on(self, sheet: Sheet) -> list[Step]:
        return [step for step in sheet.steps.values() if self.asks(step)]


@dataclass(frozen=True)
class Standing:
    """What a student can no longer change, and what they may not be told yet."""

    is_open: bool = False  # the work is still to be handed in
    tries: Mapping[str, int] = field(default_factory=dict)  # by chapter; empty for no limit
    spent: Mapping[str, int] = field(default_factory=dict)  # by key
    closed: Collection[str] = ()  # the chapters that are handed in
    unruled: Collection[str] = ()  # of those, any that went in before choices had rules of design

    @property
    def guards_tries(self) -> bool:
        """Whether a verdict that costs no try would be a way round the limit."""
        return self.is_open and bool(self.tries)

    def is_out_of_tries(self, step: Step) -> bool:
        if step.key not in self.spent:
            return False
        return self.spent[step.key] >= self.tries.get(part_of(step.stage), math.inf)

    def is_final(self, step: Step) -> bool:
        return self.is_out_of_tries(step) or part_of(step.stage) in self.closed


def _leaves_work_to_do(step: Step) -> bool:
    """Not so for data, repeats, constants and zeros: copying them would earn marks."""
    if step.origin in (Origin.GIVEN, Origin.PINNED) or step.kind is Kind.CONVENTION:
        return False
    if step.twin is not None or is_zero(step) or not step.term.ask:
        return False
    if step.kind is Kind.CHOICE:
        return has_alternatives(step)
    return not isinstance(step.expression, Number) or step.table is not None


def has_alternatives(choice: Step) -> bool:
    if choice.options is not None:  # finding the one that fits is work too
        return len(choice.options) > 1
    bounds = choice.domain.value if choice.domain is not None else OneOf(())
    return bounds.low < bounds.high if isinstance(bounds, Interval) else len(bounds.options) > 1


def is_zero(step: Step) -> bool:
    """One that the task itself shows to be zero. That a book's formula gives it must be found."""
    if not _comes_to_zero(step) or step.scope.idle:
        return False
    return not (step.is_replaced and step.inputs)


def _comes_to_zero(step: Step) -> bool:
    return step.options is None and step.expression.value == 0 and step.kind is Kind.FORMULA
