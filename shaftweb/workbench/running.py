"""A draft read, solved and reported on, as the pages of a design show it."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from calc.cases import Case
from calc.entering.causes import likely_causes, step_name
from calc.entering.draft import Draft
from calc.entering.form import Form
from calc.entering.pins import nearest_sheet, pin_shown
from calc.exploring.shafts import Subject, subjects_in
from calc.exploring.survey import Survey, survey
from calc.registry import solve
from calc.sequence import Figure, Solution
from calc.sheet import CaseError, Kind, Step, Working
from calc.sheet.typeset import line_html
from shaftweb.reference.shelf import Volume
from shaftweb.reports.lines import Line, plain_line
from shaftweb.reports.notches import NotchFailure, notch_failures

from .books import Books, books_of, key_of
from .examples import starting_case
from .models import Design

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Remark:
    about: str
    message: str
    control: str = ""  # the name of the control that it is about, if any


def _is_refused(case: Case) -> bool:
    try:
        for subject in subjects_in(case, solve(case)):
            survey(subject)
    except CaseError:
        return True
    return False


class Run:
    """Without a solution, `refusals` say why."""

    def __init__(self, design: Design, draft: Draft | None = None) -> None:
        self.design, draft = design, draft or design.draft
        self.form = Form(draft)
        self.case: Case | None = None
        self.solution: Solution | None = None
        self.error: CaseError | None = None
        self.refusals: list[Remark] = []
        try:
            self.case = self.form.case()
            self.solution = solve(self.case)
        except CaseError as error:
            self.refuse(error)
        except Exception:
            logger.exception("a case of %s failed", draft.sequence)
            self.refusals = [Remark("", _("The calculation failed through a fault of ours."))]
        else:
            self.form.show_defaults(self.solution.sheet.defaults)

    @cached_property
    def books(self) -> Books:
        return books_of(self.design, self.form.draft.book)

    @property
    def book_key(self) -> str:
        return key_of(self.form.draft.book)

    @property
    def followed(self) -> Volume:
        return self.books.volume_of(self.form.draft.book)

    def refuse(self, error: CaseError) -> None:
        self.error = error
        if self.case is not None and error.field not in self.case.choices:
            self.form.refuse(error)
        if not self.form.refused:
            name = step_name(error.field, self.steps)
            if self.case is not None and error.field not in self.case.choices:
                sound = self.design.saved_case, starting_case(self.case.sequence, self.case.book)
                self.form.blame(likely_causes(self.form, sound, _is_refused), error, name)
            self.refusals = [Remark(name, self.form.worded(error.message))]
        if refused := self.form.refused:
            self.refusals = [Remark(c.title, c.refusal, c.name) for c in refused]

    @cached_property
    def surveys(self) -> list[Survey]:
        """A shaft that solves may still have a notch that cannot be checked: that is a refusal."""
        try:
            return [survey(subject) for subject in self.subjects]
        except CaseError as error:
            self.refuse(error)
            return []

    @cached_property
    def notch_failures(self) -> list[NotchFailure]:
        return notch_failures(self.surveys)

    @property
    def failure_count(self) -> int:
        return len(self.failed) + len(self.notch_failures)

    @cached_property
    def steps(self) -> Mapping[str, Step]:
        """Of a refused case, those of the nearest one that solves: they still name its pins."""
        if self.solution is not None:
            return self.solution.sheet.steps
        if self.case is None or self.error is None:
            return {}
        sheet = nearest_sheet(self.case, self.error.field, self.design.saved_case)
        return {} if sheet is None else sheet.steps

    @cached_property
    def working(self) -> Working:
        assert self.solution is not None
        return Working.answer_key(self.solution.sheet)

    @cached_property
    def subjects(self) -> list[Subject]:
        return subjects_in(self.case, self.solution) if self.case and self.solution else []

    @cached_property
    def checks(self) -> list[Step]:
        return [step for step in self.steps.values() if step.kind is Kind.CHECK and step.term.name]

    @cached_property
    def failed(self) -> list[Line]:
        return [plain_line(step, self.working) for step in self.checks if not step.value]

    @property
    def results(self) -> list[Line]:
        assert self.solution is not None
        return [
            Line(step, mark_safe(line_html(step, self.working, formula=False)))
            for step in self.solution.sequence.summary(self.solution.design)
        ]

    @cached_property
    def warnings(self) -> list[Remark]:
        assert self.solution is not None
        sheet = self.solution.sheet

        def about(field: str) -> str:
            step, control = sheet.steps.get(field), self.form.at(field)
            if step is not None and step.term.name:
                return step.full_name
            return field if control is None else control.title

        return [Remark(about(notice.field), str(notice.message)) for notice in sheet.warnings]

    @cached_property
    def advice(self) -> list[Remark]:
        assert self.solution is not None
        parts = {step.stage: str(step.scope.part_title) for step in self.steps.values()}
        advice = self.solution.sheet.advice
        return [Remark(parts.get(notice.stage, ""), str(notice.message)) for notice in advice]

    @cached_property
    def figures(self) -> list[Figure]:
        """A project also lists the figures of parts that it does not have."""
        stages = {step.stage for step in self.steps.values()}
        figures = self.solution.figures if self.solution else ()
        return [f for f in figures if not f.stages or stages.intersection(f.stages)]

    @property
    def pins(self) -> list[tuple[str, str, str]]:
        """Key, name and value."""
        steps = self.steps
        return [
            (key, step.full_name, f"{pin_shown(step, pin)} {step.term.unit}")
            if (step := steps.get(key)) is not None and step.term.name
            else (key, key, pin_shown(None, pin))
            for key, pin in self.form.draft.choices.items()
        ]
