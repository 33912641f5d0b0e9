"""The order of a project's parts, and the count of its failed checks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.projects.pins import refuse_stray_pins
from calc.projects.reducer_shaft.search import ADVISORY
from calc.sheet import Sheet

from .arrangement import OWN_CHOICES, Arrangement, arrange
from .inputs import Slot, Task, read_task
from .loading import warn_of_a_short_reach
from .parts import KINDS_OF, OUTER_STAGES, PREFIXES, SHAFTS
from .shafts import design_couplings, design_shafts
from .transmissions import design_transmissions

PROJECT_ADVISORY = {
    *(
        f"{chapter.prefix}.{check}"
        for chapter, kinds in KINDS_OF.items()
        for kind in kinds
        for check in kind.sequence.advisory
    ),
    *(check for kind in OUTER_STAGES.values() for check in kind.advisory),
    *(f"{shaft}.{check}" for shaft in SHAFTS for check in ADVISORY),
}


@dataclass(frozen=True)
class Project:
    task: Task
    arrangement: Arrangement
    designs: Mapping[str, Any]  # by part, each as its own sequence returns it


def design_project(sheet: Sheet, data: Mapping[str, Any]) -> Project:
    refuse_stray_pins(sheet, OWN_CHOICES, PREFIXES, "output.shaft.S_allow")
    task = read_task(sheet.read(data), has_a_book=sheet.book is not None)
    warn_of_a_short_reach(sheet, task.given, task.loading)
    stages = design_transmissions(sheet, task, data)
    arrangement = arrange(sheet, task)
    shafts = design_shafts(sheet, task, stages.drive, arrangement)
    couplings = design_couplings(sheet, task, stages.drive, arrangement)
    unmentioned = _unmentioned_couplings(sheet, task)
    sheet.record("failed", sum(not name.startswith(unmentioned) for name in failed_checks(sheet)))
    designs = {"drive": stages.drive, **stages.designs, **shafts, **couplings}
    return Project(task, arrangement, designs)


def _unmentioned_couplings(sheet: Sheet, task: Task) -> tuple[str, ...]:
    """A case that says nothing of a coupling is as sound as its reducer, even if no size fits."""

    def is_mentioned(slot: Slot) -> bool:
        has_data = any(one.key in task.given for one in slot.kind.inputs)
        return has_data or bool(sheet.scope(slot.chapter.prefix).pins_here)

    return tuple(f"{slot.chapter.prefix}." for slot in task.couplings if not is_mentioned(slot))


def failed_checks(sheet: Sheet) -> list[str]:
    return [name for name in sheet.failed_here if name not in PROJECT_ADVISORY]
