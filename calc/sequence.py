"""What a sequence offers to the rest of the product."""

from collections.abc import Callable, Mapping
from collections.abc import Sequence as Items
from dataclasses import dataclass
from typing import Any

from calc.cases import Case
from calc.figures.canvas import Canvas
from calc.i18n import Label
from calc.recipe import Lots, Option, Range
from calc.sheet import Sheet, Stage, Step, Working
from calc.sheet.sheet import Chooser
from calc.sheet.tables import Grid, Table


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
    stages: tuple[str, ...] = ()  # drawn from the entries of these, and shown beside them
    shows_task: bool = False  # it stands with the task, drawn there from the data alone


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
    draw_variant: Callable[[Lots], Mapping[str, Any]]  # its `given`
    suits_a_student: Callable[[Sheet], bool]
    tables: Items[Table]
    # Whether a variant that runs off the edge of a table is drawn again.
    keeps_inside_tables: bool = False

    def solve(self, case: Case, chooser: Chooser | None = None) -> "Solution":
        sheet = Sheet(case.choices, chooser)
        sheet.read(dict.fromkeys(case.unknown_members, True))
        return Solution(self, sheet, self.run(sheet, case.given))


def is_sound(sheet: Sheet) -> bool:
    return not sheet.failed_here


@dataclass(frozen=True)
class Solution:
    sequence: Sequence
    sheet: Sheet
    design: Any
