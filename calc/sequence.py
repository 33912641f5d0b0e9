"""What a sequence offers to the rest of the product."""

from collections.abc import Callable, Mapping
from collections.abc import Sequence as Items
from dataclasses import dataclass
from random import Random
from typing import Any

from calc.cases import Case
from calc.figures.canvas import Canvas
from calc.i18n import Label, _
from calc.sheet import CaseError, Sheet, Stage, Step, Working, units
from calc.sheet.given import checked_number, checked_option
from calc.sheet.sheet import Chooser
from calc.sheet.tables import Grid


@dataclass(frozen=True)
class Range:
    """A variant's number is drawn between two values that the instructor sets within `limits`."""

    key: str
    label: Label
    default: tuple[float, float]
    limits: tuple[float, float]
    unit: units.Unit = units.NONE

    def checked(self, value: Any) -> tuple[float, float]:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise CaseError(self.key, _("Give two numbers: from and to."))
        low, high = (checked_number(self.key, number) for number in value)
        if not self.limits[0] <= low <= high <= self.limits[1]:
            message = _("Give two numbers between %(low)s and %(high)s, the smaller first.")
            raise CaseError(self.key, message % {"low": self.limits[0], "high": self.limits[1]})
        return low, high


@dataclass(frozen=True)
class Option:
    """One of a few settings for the variants. The first is the default."""

    key: str
    label: Label
    options: Mapping[str, Label]

    @property
    def default(self) -> str:
        return next(iter(self.options))

    def checked(self, value: Any) -> str:
        return str(checked_option(self.key, value, self.options))


@dataclass(frozen=True)
class View:
    """What a figure may show, and how wide it is in mm."""

    working: Working
    width: float = 172


@dataclass(frozen=True)
class Figure:
    key: str
    title: Label
    draw: Callable[[Any, View], Canvas]
    # Drawn from the entries of these stages and shown beside them. With none, it shows the task.
    stages: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sequence:
    name: str
    title: Label
    statement: Label
    stages: Items[Stage]
    # Writes the steps, and returns the design that `describe` and the figures are made from.
    run: Callable[[Sheet, Mapping[str, Any]], Any]
    describe: Callable[[Any], list[Grid]]
    figures: Items[Figure]
    # The results that a report's conclusions quote.
    summary: Callable[[Any], list[Step]]
    parameters: Items[Range | Option]
    draw_variant: Callable[[Random, Mapping[str, Any]], Case]
    suits_a_student: Callable[[Sheet], bool]

    def solve(self, case: Case, chooser: Chooser | None = None) -> "Solution":
        sheet = Sheet(case.choices, chooser)
        sheet.read(dict.fromkeys(case.unknown_members, True))
        return Solution(self, sheet, self.run(sheet, case.given))


@dataclass(frozen=True)
class Solution:
    sequence: Sequence
    sheet: Sheet
    design: Any
