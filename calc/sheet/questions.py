"""A question for the oral defence, its answer, and the steps that it is about."""

from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatchcase

from calc.i18n import Label

from .steps import Step


@dataclass(frozen=True, eq=False)
class Question:
    """`stages` and `steps` list keys without any prefix, so they hold inside a project too.

    A step's key may have a * for any letters.
    """

    text: Label
    answer: Label  # for the instructor
    stages: str
    steps: str
    only_if: Callable[[Step], bool] | None = None  # where two ways of working share a key

    def is_about(self, step: Step) -> bool:
        if self.only_if is not None and not self.only_if(step):
            return False
        own_stage = step.stage.rpartition(".")[2]
        return own_stage in self.stages.split() and any(
            fnmatchcase(step.term.key, pattern) for pattern in self.steps.split()
        )
