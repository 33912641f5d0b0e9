"""The checked-calculation table, for a page or a report."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby

from django.utils.safestring import SafeString, mark_safe

from calc.i18n import Label
from calc.marking import Mark, Marking, Verdict
from calc.marking.wording import explanation_html
from calc.sheet import Interval, Origin, Step
from calc.sheet.numbers import format_fixed, format_number
from calc.sheet.typeset import value_text

from .models import StepNote

LONGEST_SHOWN = 40
LARGEST_DEVIATION = 9.995


@dataclass(frozen=True)
class Row:
    step: Step
    value: str
    verdict: Verdict
    explanation: SafeString
    reference: str = ""
    deviation: str = ""
    is_overridden: bool = False
    comment: str = ""


@dataclass(frozen=True)
class CheckedTable:
    groups: list[tuple[str, list[Row]]]
    has_reference: bool
    counts: list[tuple[Verdict, int]]


def checked_table(
    marking: Marking, *, with_reference: bool, notes: Iterable[StepNote] = ()
) -> CheckedTable:
    """Without the reference, no row holds a comment, or a number that the student did not type."""
    marks, noted = marking.marks.values(), {note.key: note for note in notes}

    def row(mark: Mark) -> Row:
        plain, note = _row(mark, with_reference), noted.get(mark.step.key)
        if note is None:
            return plain
        comment = note.comment if with_reference else ""
        return replace(plain, is_overridden=bool(note.verdict), comment=comment)

    groups = [
        (title, list(map(row, group)))
        for title, group in groupby(marks, lambda mark: _heading(mark.step))
    ]
    verdicts = list(marking.verdicts.values())
    counts = [(verdict, verdicts.count(verdict)) for verdict in Verdict if verdict in verdicts]
    return CheckedTable(groups, with_reference, counts)


def _heading(step: Step) -> str:
    parts: Iterable[Label] = (step.scope.stage.title, step.scope.title)
    return ". ".join(filter(None, map(str, parts)))


def _row(mark: Mark, with_reference: bool) -> Row:
    step = mark.step
    if mark.value is not None:
        value = value_text(step, mark.value, all_figures=True)[:LONGEST_SHOWN]
    else:
        value = mark.text[:LONGEST_SHOWN].strip() or "—"
    explanation = mark_safe(explanation_html(mark))
    if not with_reference:
        return Row(step, value, mark.verdict, explanation)
    deviation = (
        ""
        if _open_range(step) or step.origin is Origin.STUDENT or step.options
        else _deviation(mark.deviation)
    )
    return Row(step, value, mark.verdict, explanation, reference_text(step), deviation)


def _open_range(step: Step) -> Interval | None:
    bounds = None if step.domain is None else step.domain.value
    is_range = isinstance(bounds, Interval) and bounds.low < bounds.high < float("inf")
    return bounds if is_range and bounds is not None and bounds.allows(step.value) else None


def reference_text(step: Step) -> str:
    """The right value. For a choice or a table reading, the whole range that is accepted."""
    if bounds := _open_range(step):
        return f"{format_number(bounds.low)}…{format_number(bounds.high)}"
    return value_text(step, step.value)


def _deviation(fraction: float | None) -> str:
    if fraction is None:
        return ""
    if abs(fraction) > LARGEST_DEVIATION:
        return "> 999"
    text = format_fixed(100 * fraction, 1)
    return f"+{text}" if fraction >= 0.0005 else text
