"""The design of a splined joint from first step to last, and the search for its size."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.sheet import Sheet

from .crushing import Crushing, check_crushing
from .inputs import Task, read_task
from .size import SIZE, Size, choose_size
from .tables import NOTES


@dataclass(frozen=True)
class Splines:
    task: Task
    size: Size
    crushing: Crushing


def design_splines(sheet: Sheet, data: Mapping[str, Any]) -> Splines:
    return _work(sheet.strict().citing(NOTES), read_task(sheet.read(data)))


def _work(sheet: Sheet, task: Task) -> Splines:
    size = choose_size(sheet, task, lambda names: _best_size(sheet, task, names))
    return Splines(task, size, check_crushing(sheet, task, size))


def _best_size(sheet: Sheet, task: Task, names: list[str]) -> str:
    """The first that is not crushed, or else the one with the least stress.

    A student's later choices play no part: a size that the task states must not move with them.
    """
    stresses = {}
    for name in names:
        trial = sheet.scratch(heeding=())
        trial.pin(SIZE.key, name)
        crushing = _work(trial, task).crushing
        if crushing.check.value:
            return name
        stresses[name] = crushing.stress.value
    return min(stresses, key=stresses.__getitem__)
