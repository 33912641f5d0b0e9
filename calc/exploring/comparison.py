"""Designs side by side, and one shaft under each method of fatigue."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from calc.cases import Case
from calc.entering.causes import step_name
from calc.entering.draft import Draft
from calc.entering.form import Form
from calc.entering.pins import nearest_sheet, pin_text
from calc.i18n import Label, _
from calc.registry import solve
from calc.sequence import Solution
from calc.shafts.methods import METHODS
from calc.sheet import CaseError, Kind, Step
from calc.sheet.numbers import format_exact, format_number
from calc.sheet.typeset import value_text

from .shafts import Subject, subject_of, subjects_in
from .survey import Survey, survey

INPUTS = _("Inputs that differ")
RESULTS = _("Main results")
FATIGUE = _("Safety factors against fatigue")
YIELD = _("Safety factors against yield")
FACTOR_FIGURES = 3
MOST_INPUTS_FIRST = 15  # more would push the results out of sight
# Each method has its own.
_OF_THE_METHOD = ("S_allow", "psi_sigma", "psi_tau")


@dataclass(frozen=True)
class Cell:
    text: str
    fails: bool = False
    is_stated: bool = field(default=False, compare=False)  # an input, and not by default


Entry = tuple[Label, str, Label, Cell]  # the block, what matches it across columns, its label


@dataclass(frozen=True)
class Comparison:
    blocks: dict[Label, list[tuple[Label, list[Cell | None]]]]
    refusals: list[str]  # for each column, or empty

    @property
    def refused(self) -> list[tuple[int, str]]:
        return [(index, refusal) for index, refusal in enumerate(self.refusals) if refusal]


def factor_text(value: float) -> str:
    return format_number(value, FACTOR_FIGURES) if math.isfinite(value) else "∞"


def compare(cases: Sequence[Case], books: Sequence[str] = ()) -> Comparison:
    """`books` names the book of each case."""
    pinned = dict.fromkeys(key for case in cases for key in case.choices)
    columns, refusals = [], []
    for case in cases:
        try:
            solution = solve(case)
            entries = [*_data(case, solution), *_pins(case, solution, pinned)]
            entries += _results(case, solution)
            refusal = ""
        except CaseError as error:
            entries = [*_data(case, None), *_pins(case, None, pinned)]
            refusal = _worded(case, error)
        columns.append(entries)
        refusals.append(refusal)
    if len({case.book for case in cases}) > 1:
        for entries, name in zip(columns, books, strict=False):
            entries.insert(0, (INPUTS, "book", _("Book"), Cell(name, is_stated=True)))
    return _side_by_side(columns, refusals)


def compare_methods(subject: Subject) -> Comparison:
    """In the order of METHODS. Pinned readings belong to one method's tables, so they go."""
    dropped = {*_OF_THE_METHOD, *subject.pinned_readings}
    pins = {key: pin for key, pin in subject.case.choices.items() if key not in dropped}
    titles = {section.name: section.title for section in subject.checked.shaft.sections}
    columns: list[list[Entry]] = []
    refusals: list[str] = []
    for method in METHODS:
        case = replace(subject.case, given={**subject.case.given, "method": method}, choices=pins)
        try:
            other = subject_of(case)
            checked = replace(other.checked, is_given=subject.checked.is_given)
            seen = survey(replace(other, checked=checked))
        except CaseError as error:
            columns.append([])
            refusals.append(_worded(case, error))
            continue
        spots = [replace(s, place=titles.get(s.section.name, s.place)) for s in seen.spots]
        columns.append([e for e in _of_a_shaft(replace(seen, spots=spots)) if e[0] is not YIELD])
        refusals.append("")
    return _side_by_side(columns, refusals)


def _worded(case: Case, error: CaseError) -> str:
    form = Form(Draft.of(case))
    if (control := form.refuse(error)) is not None:
        return f"{control.title}: {control.refusal}"
    nearest = nearest_sheet(case, error.field, case)
    name = step_name(error.field, {} if nearest is None else nearest.steps)
    return ": ".join(filter(None, (name, form.worded(error.message))))


def _side_by_side(columns: list[list[Entry]], refusals: list[str]) -> Comparison:
    rows: dict[tuple[Label, str], tuple[Label, list[Cell | None]]] = {}
    for index, entries in enumerate(columns):
        for block, key, label, cell in entries:
            rows.setdefault((block, key), (label, [None] * len(columns)))[1][index] = cell
    blocks = {
        block: [
            (label, cells)
            for (own, _key), (label, cells) in rows.items()
            if own is block and (block is not INPUTS or _differ(cells))
        ]
        for block in (INPUTS, RESULTS, FATIGUE, YIELD)
    }
    if len(blocks[INPUTS]) > MOST_INPUTS_FIRST:
        blocks[INPUTS] = blocks.pop(INPUTS)
    return Comparison({block: lines for block, lines in blocks.items() if lines}, refusals)


def _differ(cells: list[Cell | None]) -> bool:
    """A default that only some columns know is no difference: a refused design shows none."""
    known = [cell for cell in cells if cell is not None]
    return len(set(known)) > 1 or (None in cells and any(cell.is_stated for cell in known))


def _data(case: Case, solution: Solution | None) -> Iterator[Entry]:
    form = Form(Draft.of(case))
    if solution is not None:
        form.show_defaults(solution.sheet.defaults)
    for control in form.all:
        text = (control.shown or control.default) if control.is_leaf and control.applies else ""
        if text and control.input.key != "name":
            cell = Cell(text, is_stated=bool(control.shown))
            yield INPUTS, control.addresses[-1], control.title, cell


def _pins(case: Case, solution: Solution | None, keys: Iterable[str]) -> Iterator[Entry]:
    """Where only another design pins a step, this one shows what its rule gives."""
    for key in keys:
        step = None if solution is None else solution.sheet.steps.get(key)
        if step is not None and step.term.name:
            label = _("%(name)s (pinned)") % {"name": _named(step)}
            cell = Cell(value_text(step, step.value), is_stated=key in case.choices)
            yield INPUTS, f"pin:{key}", label, cell
        elif key in case.choices:
            yield INPUTS, f"pin:{key}", key, Cell(pin_text(None, case.choices[key]), is_stated=True)


def _named(step: Step) -> str:
    return ", ".join(filter(None, (step.full_name, str(step.term.unit))))


def _results(case: Case, solution: Solution) -> Iterator[Entry]:
    steps, subjects = solution.sheet.steps.values(), subjects_in(case, solution)
    surveys = [survey(subject) for subject in subjects]
    failed = sum(step.kind is Kind.CHECK and not step.value for step in steps)
    failed += sum(len(spot.failed) for seen in surveys for spot in seen.spots if spot.is_found)
    yield RESULTS, "failed", _("Conditions that do not hold"), Cell(str(failed), failed > 0)
    for seen in surveys:
        yield from _of_a_shaft(seen)
    shown = solution.sequence.summary(solution.design)
    if not subjects:
        shown = [*shown, *filter(_is_safety_factor, steps)]
    for step in shown:
        if not (subjects and step.term.key in ("S_min", "critical_section")):
            key = step.key.removeprefix("shaft.")  # so that a reducer shaft meets a plain one
            yield RESULTS, key, _named(step), Cell(value_text(step, step.value))


def _is_safety_factor(step: Step) -> bool:
    """By its English name: the subjects give them different keys."""
    name = getattr(step.term.name, "message", "")
    return step.kind is Kind.FORMULA and name.startswith(("Safety factor", "Overall safety"))


def _of_a_shaft(seen: Survey) -> Iterator[Entry]:
    subject, critical = seen.subject, seen.critical

    def entry(block: Label, key: str, label: Label, text: str, fails: bool = False) -> Entry:
        title = ". ".join(filter(None, (str(subject.title), str(label))))
        return block, f"{subject.part}:{key}", title, Cell(text, fails)

    if (mass := subject.step("shaft_mass")) is not None:
        yield entry(
            RESULTS, "mass", f"{mass.term.name}, {mass.term.unit}", format_number(mass.value)
        )
    if critical is not None:
        least = factor_text(critical.S)
        yield entry(
            RESULTS, "S", _("Smallest safety factor"), least, not critical.passes("fatigue")
        )
        required = _("Required safety factor against fatigue")
        yield entry(RESULTS, "required", required, format_exact(critical.required))
        yield entry(RESULTS, "critical", _("Critical section"), str(critical.place))
    for block, key, check in ((FATIGUE, "S", "fatigue"), (YIELD, "ST", "static")):
        for spot in seen.spots:
            text = factor_text(spot.value(key))
            yield entry(block, spot.section.name, spot.place, text, not spot.passes(check))
