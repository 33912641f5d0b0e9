"""Our own design of each section, by the default rules."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.i18n import Label
from calc.sheet import CaseError, Kind, Number, Sheet, Step
from calc.sheet.searching import kept

from .duty import Duty
from .pulleys import best_trial
from .v_section import PINNABLE, design_section, first_pulley

SECTION_KEY = "section"


@dataclass(frozen=True)
class Outcome:
    """What is compared of one section's design."""

    values: Mapping[str, Any]
    failures: int

    @classmethod
    def of(cls, steps: list[Step]) -> "Outcome":
        checks = [step for step in steps if step.kind is Kind.CHECK]
        values = {step.term.key: step.value for step in steps if step.kind is not Kind.CHECK}
        return cls(values, sum(not check.value for check in checks))


def try_section(
    duty: Duty, section: str, pins: Mapping[str, Any], sheet: Sheet | None = None
) -> Sheet:
    """Its design with these `pins`, on a sheet of its own, by the book of `sheet`."""
    sheet = sheet or Sheet()

    def work(trial: Sheet) -> None:
        # A book's formula here must find this section, and not the chosen one.
        design_section(trial, duty, trial.record(SECTION_KEY, Number(section)))

    least = first_pulley(sheet.apart({}), duty, section)
    return best_trial(work, _own(sheet, pins), least, sheet)


def outcome_of(sheet: Sheet, duty: Duty, section: str, pins: Mapping[str, Any]) -> Outcome:
    def design() -> Outcome | tuple[str, Label]:
        """Or the field and the message of its refusal."""
        try:
            _section, *steps = try_section(duty, section, pins, sheet).steps.values()
        except CaseError as error:
            return error.field, error.message
        return Outcome.of(steps)

    task, pinned = duty.task, json.dumps(_own(sheet, pins), default=repr)
    numbers = [step.value for step in vars(duty).values() if isinstance(step, Step)]
    found = kept(sheet, (section, task.P1.value, task.load, task.shifts, *numbers, pinned), design)
    if isinstance(found, Outcome):
        return found
    raise CaseError(*found)


def _own(sheet: Sheet, pins: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a section's steps, and of any that the book adds."""
    return {key: pin for key, pin in pins.items() if key in PINNABLE or sheet.method_of(key)}
