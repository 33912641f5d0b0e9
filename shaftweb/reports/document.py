"""What goes into a report. What a reader may not see is left out here, not in the template."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from calc.cases import Case
from calc.drawing import Drawing
from calc.entering.draft import Draft
from calc.entering.form import Form
from calc.exploring.shafts import subjects_in
from calc.exploring.survey import survey
from calc.figures.canvas import Canvas
from calc.i18n import Label
from calc.marking import Marking, Verdict
from calc.marking.disclosure import as_typed, before_release, in_full
from calc.sequence import Draughting, Figure, Solution, View, part_of
from calc.sheet import CaseError, Kind, Step, Working
from calc.sheet.expression import is_number
from calc.sheet.typeset import line_html
from shaftweb.assignments.task import Task, task_of
from shaftweb.books.models import title_of
from shaftweb.submissions.checked_table import CheckedTable, checked_table
from shaftweb.submissions.models import StepNote

from .covers import Cover
from .lines import Line, WorkedStage, plain_line, steps_on_the_way, worked_stages
from .notches import NotchFailure, notch_failures


@dataclass(frozen=True)
class Plate:
    """A figure, and the numbers that it is drawn from."""

    figure: Figure
    working: Working
    caption: str
    after: str  # the key of a stage; empty for the task

    def drawn(self, solution: Solution) -> Canvas:
        return self.figure.draw(solution.design, View(self.working))


@dataclass(frozen=True)
class Document:
    cover: Cover
    solution: Solution
    task: Task
    stages: list[WorkedStage]
    plates: list[Plate]
    results: list[Line]
    conditions: list[Line]
    failed: list[Line] | None  # by the reference; None while that is withheld
    warnings: list[str]
    table: CheckedTable | None = None
    score: float | None = None
    drafts: Sequence[tuple[Draughting, Working]] = ()
    design_share: tuple[float, bool] | None = None  # as HandIn.design_share
    notch_failures: Sequence[NotchFailure] = ()

    @property
    def book(self) -> str:
        """The one that the calculation follows, by its edition if it has one."""
        book = self.solution.sequence.book
        return "" if book is None else self.cover.edition or title_of(book)

    @property
    def has_recalled_steps(self) -> bool:
        lines = (line for stage in self.stages for _title, group in stage.groups for line in group)
        return any(line.step.is_recalled for line in lines)

    def drawings(self) -> list[Drawing]:
        """Those that have a part on them."""
        solution = self.solution
        drawn = (
            offered.draw(solution.design, working, self.cover.title_block(solution, offered))
            for offered, working in self.drafts
        )
        return [drawing for drawing in drawn if not drawing.notice]

    @property
    def has_contents(self) -> bool:
        """Only a project, which is made of parts, is long enough to need them."""
        return any(worked.stage.short_title for worked in self.stages)

    @cached_property
    def chapters(self) -> list[tuple[Label, list[WorkedStage]]]:
        """Of a project. Any other report is one chapter without a title."""
        grouped = groupby(self.stages, lambda worked: part_of(worked.key))
        return [(self._part_titles.get(part, ""), list(stages)) for part, stages in grouped]

    @cached_property
    def _part_titles(self) -> dict[str, Label]:
        return {part.key: part.title for part in self.solution.sequence.parts}

    @property
    def conclusions(self) -> list[tuple[Label, list[Line]]]:
        """The results and then the conditions, chapter by chapter."""
        parts: dict[str, list[Line]] = {key: [] for key in self._part_titles}
        for line in (*self.results, *self.conditions):
            parts.setdefault(part_of(line.step.stage), []).append(line)
        return [(self._part_titles.get(key, ""), lines) for key, lines in parts.items() if lines]

    @cached_property
    def told_by_place(self) -> set[Step]:
        """The conclusions whose name alone does not say which part they are about."""
        steps = {line.step for line in (*self.results, *self.conditions)}
        names = Counter((step.scope.part, str(step.term.name)) for step in steps)
        return {s for s in steps if s.scope.mark or names[s.scope.part, str(s.term.name)] > 1}


def solved_document(solution: Solution, cover: Cover, case: Case | None = None) -> Document:
    """With the `case` that was solved, the notches that its shafts' geometry implies count too."""
    steps = list(solution.sheet.steps.values())
    working = Working.answer_key(solution.sheet)
    task = task_of(solution, steps)
    document = _document(solution, cover, task, steps, working, plain_line, True)
    document = replace(document, drafts=[(offered, working) for offered in solution.drawings()])
    if case is None:
        return document
    remarks = _remarks(solution, steps, Form(Draft.of(case)))
    try:
        failures = notch_failures(map(survey, subjects_in(case, solution)))
    except CaseError as error:
        doubt = _("An assumed notch cannot be checked. %(reason)s") % {"reason": error.message}
        return replace(document, failed=document.failed or None, warnings=[doubt, *remarks])
    return replace(document, notch_failures=failures, warnings=remarks)


def marked_document(
    marking: Marking,
    cover: Cover,
    *,
    with_reference: bool,
    show_formulas: bool = True,
    whole_sheet: bool = False,
    notes: Iterable[StepNote] = (),
    with_drawings: bool = True,
) -> Document:
    """The student's own calculation, then its marks."""
    solution = marking.solution
    steps = list(solution.sheet.steps.values()) if whole_sheet else steps_on_the_way(marking)
    asked = steps if whole_sheet else [mark.step for mark in marking.marks.values()]
    working = in_full(marking) if with_reference else before_release(marking)

    def line(step: Step, working: Working) -> Line:
        mark = marking.marks.get(step.key)
        flaw = mark.verdict if mark is not None and not mark.verdict.is_right else None
        # With its numbers put in, a line that is not right would be as good as its answer.
        is_open = with_reference or (flaw is None and working.of(step) is not None)
        html = line_html(step, working, formula=is_open or show_formulas, numbers=is_open)
        return Line(step, mark_safe(html), flaw)

    document = _document(
        solution, cover, task_of(solution, asked), steps, working, line, with_reference
    )
    stages = {step.stage for step in asked}
    plates = [plate for plate in document.plates if not plate.after or plate.after in stages]
    if with_reference:
        slipped = _stages_gone_astray(marking, steps, working)
        plates = [one for plate in plates for one in _with_true_one(plate, solution, slipped)]
    if with_reference and not whole_sheet:
        key = Working.answer_key(solution.sheet)
        document = replace(document, failed=[plain_line(step, key) for step in marking.failures])
    typed = {key: mark.text for key, mark in marking.marks.items()}
    own = as_typed(solution.sheet, {mark.step for mark in marking.marks.values()}, typed)
    return replace(
        document,
        plates=plates,
        table=checked_table(marking, with_reference=with_reference, notes=notes),
        score=marking.score,
        design_share=marking.design_share,
        drafts=[(offered, own) for offered in solution.drawings(stages) if with_drawings],
    )


def _stages_gone_astray(marking: Marking, steps: Sequence[Step], working: Working) -> set[str]:
    """Until the first slip, only rounding parts the student's figure from the reference."""
    flawed = [m.step.index for m in marking.marks.values() if m.verdict is not Verdict.CORRECT]
    first_slip = min(flawed, default=len(marking.solution.sheet.steps))
    return {step.stage for step in steps if step.index >= first_slip and _differs(step, working)}


def _with_true_one(plate: Plate, solution: Solution, astray: set[str]) -> list[Plate]:
    """The student's figure, followed by the reference's if that shows other numbers."""
    if not plate.after or astray.isdisjoint(plate.figure.stages):
        return [plate]
    caption = _("%(figure)s, by the reference calculation") % {"figure": plate.caption}
    true = Plate(plate.figure, Working.answer_key(solution.sheet), caption, plate.after)
    return [plate] if true.drawn(solution).runs == plate.drawn(solution).runs else [plate, true]


def _document(
    solution: Solution,
    cover: Cover,
    task: Task,
    steps: Sequence[Step],
    working: Working,
    line: Callable[[Step, Working], Line],
    with_reference: bool,
) -> Document:
    stages = worked_stages(steps, working, line)
    keys = [stage.key for stage in stages]
    plates = [
        Plate(
            figure,
            task.working,
            _("%(figure)s: the task") % {"figure": figure.title}
            if figure.stages
            else str(figure.title),
            "",
        )
        for figure in task.figures
    ]
    for figure in solution.figures:
        if shown := [key for key in keys if key in figure.stages]:
            plates.append(Plate(figure, working, str(figure.title), shown[-1]))
    plates.sort(key=lambda plate: ["", *keys].index(plate.after))

    def brief(step: Step) -> Line:
        return Line(step, mark_safe(line_html(step, working, formula=False)))

    summary = [s for s in solution.sequence.summary(solution.design) if s in steps]
    checks = [step for step in steps if step.kind is Kind.CHECK and step.term.name]
    key = Working.answer_key(solution.sheet)
    return Document(
        cover,
        solution,
        task,
        stages,
        plates,
        results=[brief(step) for step in summary if working.of(step) is not None],
        conditions=[line(step, working) for step in checks],
        failed=[plain_line(step, key) for step in checks if not step.value]
        if with_reference
        else None,
        warnings=_remarks(solution, steps) if with_reference else [],
    )


def _differs(step: Step, working: Working) -> bool:
    """Whether a figure would show the student's value apart from the reference, or not at all."""
    own = working.of(step)
    return own is None or (is_number(own) and abs(own - step.value) > 0.02 * abs(step.value))


def _remarks(solution: Solution, shown: Sequence[Step], form: Form | None = None) -> list[str]:
    """Warnings about the steps in the report, or about no step; then the advice."""
    sheet, stages = solution.sheet, {step.stage for step in shown}

    def title(field: str) -> str:
        control = None if form is None else form.at(field)
        return field if control is None else control.title

    remarks = [
        f"{title(warning.field) if step is None else step.full_name}. {warning.message}"
        for warning in sheet.warnings
        if form is not None or not warning.is_for_the_author
        if (step := sheet.steps.get(warning.field)) is None or step in shown
    ]
    titles = {part.key: f"{part.title}. " for part in solution.sequence.parts}
    return remarks + [
        f"{titles.get(part_of(advice.stage), '')}{advice.message}"
        for advice in sheet.advice
        if advice.stage in stages
    ]
