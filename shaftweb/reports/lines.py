"""A calculation as lines of symbol = formula = numbers = result, stage by stage."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from django.utils.safestring import SafeString, mark_safe

from calc.i18n import Label
from calc.marking import Marking, Verdict
from calc.marking.disclosure import feeders
from calc.marking.rules import is_zero
from calc.sheet import Kind, Stage, Step, Working
from calc.sheet.book_wording import cited, named_html
from calc.sheet.symbols import markup_text, symbol_html
from calc.sheet.typeset import line_html, note_of


@dataclass(frozen=True)
class Line:
    step: Step
    html: SafeString
    verdict: Verdict | None = None  # only where the entry is not right


@dataclass(frozen=True)
class WorkedStage:
    key: str
    stage: Stage
    groups: list[tuple[str, list[Line]]]
    notes: list[Label]

    @property
    def sources(self) -> list[tuple[str, SafeString]]:
        """Of the book's rules and tables, each with the steps that follow it."""
        found: dict[str, dict[str, None]] = {}
        for step in (line.step for _title, lines in self.groups for line in lines):
            for source in _sources_in_the_book(step):
                found.setdefault(source, {})[named_html(step)] = None
        return [(source, mark_safe(", ".join(names))) for source, names in found.items()]


def _sources_in_the_book(step: Step) -> Iterator[str]:
    book, table = step.scope.book, step.table
    if step.amendment is not None and step.amendment.source is not None and step.source:
        yield cited(step)
    if book is not None and table is not None and table.name in book.tables:
        yield f"{markup_text(table.title)} ({table.source})"


def steps_on_the_way(marking: Marking) -> list[Step]:
    """Those asked, and those that they are worked from."""
    asked = {mark.step for mark in marking.marks.values()}
    return sorted(asked | feeders(asked, asked), key=lambda step: step.index)


def plain_line(step: Step, working: Working) -> Line:
    return Line(step, mark_safe(line_html(step, working)))


def worked_stages(
    steps: Iterable[Step], working: Working, line: Callable[[Step, Working], Line] = plain_line
) -> list[WorkedStage]:
    """Repeats, zeros and the task's own data get no line, unless the student typed them."""

    def is_news(step: Step) -> bool:
        is_data = step.kind is Kind.CONVENTION or (step.is_data and step.kind is Kind.FORMULA)
        if not step.term.name:
            return False
        return step in working.typed or not (is_data or step.twin is not None or is_zero(step))

    by_stage: dict[str, list[Line]] = {}
    for step in filter(is_news, steps):
        one = line(step, working)
        # A number that is withheld, and has no formula, would leave a bare symbol.
        if one.verdict is not None or one.html not in ("", symbol_html(step)):
            by_stage.setdefault(step.stage, []).append(one)
    return [_worked(key, lines) for key, lines in by_stage.items()]


def _worked(key: str, lines: list[Line]) -> WorkedStage:
    by_title = groupby(lines, lambda line: str(line.step.scope.title))
    notes = (note_of(line.step) for line in lines if line.step.term.rule)
    return WorkedStage(
        key,
        lines[0].step.scope.stage,
        [(title, list(group)) for title, group in by_title],
        list(dict.fromkeys(filter(None, notes))),
    )
