"""What a sequence offers to the rest of the product."""

from collections.abc import Callable, Collection, Iterable, Mapping
from collections.abc import Sequence as Items
from dataclasses import dataclass
from typing import Any

from calc.cases import Case
from calc.drawing import Drawing, TitleBlock
from calc.figures.canvas import Canvas
from calc.i18n import Label
from calc.recipe import Lots, Option, Range
from calc.sheet import CaseError, Origin, Sheet, Stage, Step, Working
from calc.sheet.given import OTHER_UNIT, with_doubts
from calc.sheet.inputs import Input
from calc.sheet.questions import Question
from calc.sheet.sheet import Chooser
from calc.sheet.sources import is_recalled
from calc.sheet.tables import UNVERIFIED, Grid, Table
from calc.sheet.units import MPA

ANY_STRESS = (1, 5000)  # MPa: from a belt's to a hardened tooth's


@dataclass(frozen=True)
class View:
    """What a figure may show, and how wide it is in mm."""

    working: Working
    width: float = 172
    beneath: Working | None = None  # a diagram shows these ordinates too, in grey


@dataclass(frozen=True)
class Figure:
    key: str
    title: Label
    draw: Callable[[Any, View], Canvas]
    stages: tuple[str, ...] = ()  # drawn from the entries of these, and shown beside them
    shows_task: bool = False  # it stands with the task, drawn there from the data alone
    applies_to: Callable[[Any], bool] | None = None  # a design, where its stages do not tell


@dataclass(frozen=True)
class Part:
    """A chapter of a project. Its stages' keys start with its own and a dot."""

    key: str
    title: Label
    needs: tuple[str, ...] = ()  # every part that it may be worked from, however indirectly


def part_of(stage: str) -> str:
    """Empty for a stage of a sequence that has no parts."""
    return stage.rpartition(".")[0]


def parts_of(stages: Iterable[str]) -> set[str] | None:
    """What `solve` must be asked for to reach these stages."""
    return set(filter(None, map(part_of, stages))) or None


@dataclass(frozen=True)
class Draughting:
    """A working drawing that a sequence offers."""

    key: str
    title: Label
    draw: Callable[[Any, Working, TitleBlock], Drawing]  # from the design
    stages: tuple[str, ...] = ()  # drawn from the entries of these
    applies: Callable[[Any], bool] = lambda design: True  # whether the design has this part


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
    parts: Items[Part] = ()  # of a project, in the order of work
    drawings: Items[Draughting] = ()
    advisory: Collection[str] = ()  # the checks that a sound design may fail
    is_a_design: bool = True  # false where the task gives the part, and the student only checks it
    inputs: Items[Input] = ()  # of its `given`, in the order of its form
    questions: Items[Question] = ()  # for the oral defence
    # Of a project, whose questions depend on which sequence a stage belongs to.
    questions_at: "Callable[[Solution, str], Items[Question]] | None" = None
    holds: "Items[Sequence]" = ()  # the sequences that it runs as its parts

    @property
    def unverified_tables(self) -> list[Table]:
        """Those with cells that nobody has checked against the book."""
        return [
            table
            for table in {table.name: table for table in self.tables}.values()
            if is_recalled(table.source) or any(flag.sign == UNVERIFIED for flag in table.flags)
        ]

    def solve(
        self, case: Case, chooser: Chooser | None = None, parts: Collection[str] | None = None
    ) -> "Solution":
        """With `parts`, a project may leave out the parts that these are not worked from."""
        sheet = Sheet(case.choices, chooser, parts)
        sheet.read(dict.fromkeys(case.unknown_members, True))
        try:
            design = self.run(sheet, case.given)
        except CaseError as error:
            _doubt_pinned_stresses(sheet, case.choices)
            raise with_doubts(error, sheet.warnings) from None
        _doubt_pinned_stresses(sheet, case.choices)
        return Solution(self, sheet, design)


def _doubt_pinned_stresses(sheet: Sheet, pins: Iterable[str]) -> None:
    """A strength from a table may be pinned at any value, so one in pascals needs a warning."""
    low, high = ANY_STRESS
    for key in pins:
        step = sheet.steps.get(key)
        if step is None or step.origin is not Origin.PINNED or step.term.unit is not MPA:
            continue
        if not low <= step.value <= high and all(w.field != key for w in sheet.warnings):
            numbers = {"value": step.value, "low": low, "high": high, "unit": MPA.label}
            sheet.warn(key, OTHER_UNIT % numbers)


def is_sound(sheet: Sheet) -> bool:
    return not sheet.failed_here


@dataclass(frozen=True)
class Solution:
    sequence: Sequence
    sheet: Sheet
    design: Any

    @property
    def figures(self) -> list[Figure]:
        figures = self.sequence.figures
        return [f for f in figures if f.applies_to is None or f.applies_to(self.design)]

    def drawings(self, stages: Collection[str] | None = None) -> list[Draughting]:
        """Those that the design has; with `stages`, only those drawn from any of them."""
        return [
            drawing
            for drawing in self.sequence.drawings
            if drawing.applies(self.design)
            and (stages is None or any(stage in stages for stage in drawing.stages))
        ]
