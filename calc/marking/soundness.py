"""Whether the design that a student has chosen holds. It may earn a share of the score."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from calc.sequence import Solution, part_of
from calc.sheet import Kind, Step
from calc.sheet.steps import CHECK_PREFIX, upstream


@dataclass(frozen=True)
class Soundness:
    # Each stage that has a required check, or a choice that one depends on: is it in order?
    stages: Mapping[str, bool] = field(default_factory=dict)
    unchosen: tuple[Step, ...] = ()  # the choices without which there is no design to judge
    unworked: tuple[Step, ...] = ()  # the asked checks that open work has yet to reach
    failing: tuple[Step, ...] = ()

    @property
    def holds(self) -> bool | None:
        """None where nothing that is asked can make or break a design."""
        return all(self.stages.values()) if self.stages else None


def required_checks(solution: Solution, asked: Mapping[Step, object]) -> list[Step]:
    """Those of the asked stages that are not advisory, and that an asked choice can move."""
    stages, advisory = {step.stage for step in asked}, solution.sequence.advisory
    moved: set[Step] = set()
    for step in solution.sheet.steps.values():
        if (step.kind is Kind.CHOICE and step in asked) or not moved.isdisjoint(step.inputs):
            moved.add(step)
    return [
        step
        for step in solution.sheet.steps.values()
        if step.kind is Kind.CHECK
        and step in moved
        and not step.term.is_a_formality
        and step.stage in stages
        and step.key.removeprefix(CHECK_PREFIX) not in advisory
    ]


def judge_design(
    solution: Solution,
    entered: Mapping[Step, bool],
    is_chosen: Callable[[Step], bool],
    is_unworked: Callable[[Step], bool],
    fails: Callable[[Step], bool],
) -> Soundness:
    """`entered` has each asked step, and whether anything is typed for it."""
    checks = required_checks(solution, entered)
    feeding = set(upstream(checks, lambda step: True))
    choices = [step for step in entered if step.kind is Kind.CHOICE and step in feeding]
    unchosen = tuple(step for step in choices if not is_chosen(step))
    unworked = tuple(filter(is_unworked, checks))
    # Until the choices are made, the checks are those of our own design, and not of theirs.
    failing = () if unchosen else tuple(filter(fails, checks))
    begun = {part_of(step.stage) for step, is_typed in entered.items() if is_typed}
    stages = {step.stage: part_of(step.stage) in begun for step in (*choices, *checks)}
    stages |= {step.stage: False for step in (*unchosen, *unworked, *failing)}
    return Soundness(stages, unchosen, unworked, failing)
