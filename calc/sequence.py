"""What a sequence offers to the rest of the product."""

import logging
from collections.abc import Callable, Collection, Iterable, Mapping
from collections.abc import Sequence as Items
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from calc.cases import Case
from calc.drawing import Drawing, TitleBlock
from calc.figures.canvas import Canvas
from calc.i18n import Label, _
from calc.recipe import Lots, Option, Range
from calc.sheet import Book, CaseError, Origin, Sheet, Stage, Step, Way, Working, following
from calc.sheet.book import Lookup
from calc.sheet.given import OTHER_UNIT, with_doubts
from calc.sheet.in_force import bound_to
from calc.sheet.inputs import Input, as_they_stand
from calc.sheet.questions import Question
from calc.sheet.settling import fatal_faults, refusal_of, settle
from calc.sheet.sheet import Chooser
from calc.sheet.sources import is_recalled
from calc.sheet.tables import UNVERIFIED, Grid, Table
from calc.sheet.units import MPA

ANY_STRESS = (1, 5000)  # MPa: from a belt's to a hardened tooth's

logger = logging.getLogger(__name__)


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


@dataclass(frozen=True, eq=False)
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
    ways: Items[Way] = ()  # of working, from which a book may select
    # Data that no variant has by default, and that bring further steps. Samples take them in turn.
    rare_data: Items[Mapping[str, Any]] = ()
    # Other words for its statement and its stages' intros, where ours are untrue of a book.
    rewording: Callable[[Book], Mapping[Label, Label]] | None = None
    # Data that all variants of a new assignment carry, since the default must stay as released.
    for_new_assignments: Mapping[str, Any] = field(default_factory=dict)
    book: Book | None = None  # see `by`
    plain: "Sequence | None" = None  # the same without the book

    def by(self, book: Book | None) -> "Sequence":
        """As a book has it: with its tables and options, which its figures and tasks then read."""
        plain = self.plain or self
        return plain if book is None else _by_book(plain, book)

    def intro_of(self, stage: Stage) -> Label:
        """As its book has it. The stage of a step still has our own words."""
        if self.book is None:
            return stage.intro
        return _other_words(self.plain or self, self.book).get(stage.intro, stage.intro)

    @property
    def with_parts(self) -> "list[Sequence]":
        """Itself, and each sequence that it runs, at any depth."""
        found = [self, *(inner for part in self.holds for inner in part.with_parts)]
        return list({sequence.name: sequence for sequence in found}.values())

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
        book = case.book
        if parts is not None and book is not None:
            parts = {*parts, *_parts_named(self, book)}
        sheet = Sheet(case.choices, chooser, parts, book=book, sequence=self.name)
        design = self.write(sheet, case)
        if sheet.amender is not None:

            def results() -> set[str]:
                own = {step.key for step in self.summary(design)}
                return own if parts is None else own | _kept_in_full(self, _Given(case))

            with following(book):
                settle(sheet, sheet.amender, results)
        return Solution(self.by(book), sheet, design)

    def write(self, sheet: Sheet, case: Case) -> Any:
        """Returns the design. If it refuses, the sheet holds the steps that it had come to."""
        sheet.read(dict.fromkeys(case.unknown_members, True))
        try:
            with following(case.book):
                design = (self.plain or self).run(sheet, case.given)
        except CaseError as error:
            _refuse_the_book(sheet)
            _doubt_pinned_stresses(sheet, case.choices)
            raise with_doubts(error, sheet.warnings) from None
        except (ArithmeticError, AssertionError, LookupError, StopIteration, TypeError, ValueError):
            if case.book is None or case.book.name:
                raise
            # An instructor's book can empty any table, and give any step any value.
            logger.info("a book leaves no design", exc_info=True)
            _refuse_the_book(sheet)
            raise CaseError("book", _dead_end(sheet)) from None
        _refuse_the_book(sheet)
        _doubt_pinned_stresses(sheet, case.choices)
        return design


def _refuse_the_book(sheet: Sheet) -> None:
    if faults := fatal_faults(sheet):
        raise refusal_of(faults[0], sheet) from None


def _dead_end(sheet: Sheet) -> Label:
    last = next((step for step in reversed(list(sheet.steps.values())) if step.term.name), None)
    if last is None:
        return _("The book’s tables lack a row that the calculation needs.")
    message = _(
        "The calculation cannot go on after “%(step)s”. A table of the book lacks a row that is "
        "needed next, or a rule gives an impossible value."
    )
    return message % {"step": last.term.name}


@lru_cache(maxsize=512)
def _parts_named(project: Sequence, book: Book) -> frozenset[str]:
    """A project's own rule may work a step of one part from another, which must then be there."""
    named = {
        name.partition(".")[0]
        for rule in book.rules_in(project.name)
        for formula in rule.formulas
        for name in formula.names
        if name.partition(".")[0] != rule.step.partition(".")[0]
    }
    return frozenset(named.intersection(part.key for part in project.parts))


class _Given:
    """A case as the key of a cache."""

    def __init__(self, case: Case) -> None:
        self.case, self.key = case, (case.book, repr(case.given), repr(case.choices))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Given) and other.key == self.key

    def __hash__(self) -> int:
        return hash(self.key)


@lru_cache(maxsize=512)
def _kept_in_full(sequence: Sequence, given: _Given) -> frozenset[str]:
    """The steps that only a later part of a project uses. It may have been left out."""
    steps = sequence.solve(given.case).sheet.steps.values()
    return frozenset(
        earlier.key
        for step in steps
        for earlier in step.inputs
        if part_of(earlier.stage) != part_of(step.stage)
    )


@lru_cache(maxsize=512)
def _by_book(plain: Sequence, book: Book) -> Sequence:
    unread = _left_unread(plain, book)
    tables = [table for table in plain.tables if table not in unread]
    for part in plain.with_parts:
        for way in part.ways:
            tables += way.tables.get(book.fixed(part.name, way.term.key), ())
        methods = (rule.method for rule in book.rules_in(part.name))
        tables += [book.table(method.table) for method in methods if isinstance(method, Lookup)]
    with following(book):
        inputs = as_they_stand(plain.inputs)
    words = _other_words(plain, book)
    return replace(
        plain,
        statement=words.get(plain.statement, plain.statement),
        stages=[replace(one, intro=words.get(one.intro, one.intro)) for one in plain.stages],
        book=book,
        plain=plain,
        inputs=inputs,
        tables=list({table.name: table.in_book(book) for table in tables}.values()),
        describe=bound_to(book, plain.describe),
        summary=bound_to(book, plain.summary),
        draw_variant=bound_to(book, plain.draw_variant),
        suits_a_student=bound_to(book, plain.suits_a_student),
        figures=[replace(one, draw=bound_to(book, one.draw)) for one in plain.figures],
        drawings=[replace(one, draw=bound_to(book, one.draw)) for one in plain.drawings],
        holds=[part.by(book) for part in plain.holds],
    )


@lru_cache(maxsize=512)
def _other_words(plain: Sequence, book: Book) -> dict[Label, Label]:
    rewordings = (part.rewording(book) for part in plain.with_parts if part.rewording)
    return {ours: other for rewording in rewordings for ours, other in rewording.items()}


def _left_unread(plain: Sequence, book: Book) -> set[Table]:
    """Tables of our ways of working that the book has left, unless another part reads them."""
    unread: set[Table] = set()
    read: set[Table] = set()
    for part in (part for part in plain.with_parts if not part.holds):
        left = (w for w in part.ways if book.fixed(part.name, w.term.key) not in (None, w.usual))
        own = {table for way in left for table in way.tables.get(way.usual, ())}
        unread |= own
        read |= set(part.tables) - own
    return unread - read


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
