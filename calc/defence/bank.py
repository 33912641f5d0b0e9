"""Which questions a stage may get, as the registry has them."""

from collections.abc import Mapping, Sequence

from calc.registry import SEQUENCES
from calc.sequence import Solution
from calc.sheet.questions import Question

Questions = Sequence[Question]

BY_SEQUENCE: Mapping[str, Questions] = {name: one.questions for name, one in SEQUENCES.items()}


def subjects_of(solution: Solution) -> dict[str, Questions]:
    """By the key of each stage on the sheet. In a project, each chapter has its own subject."""
    sequence = solution.sequence
    stages = {step.stage for step in solution.sheet.steps.values()}
    if (questions_at := sequence.questions_at) is None:
        return dict.fromkeys(stages, sequence.questions)
    return {stage: questions_at(solution, stage) for stage in stages}
