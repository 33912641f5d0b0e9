"""The default search: nested choices, of which the one with the fewest failed checks is taken."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from calc.i18n import Label
from calc.sheet import CaseError, OneOf, Origin, Sheet, Step, Term

from .task import Task

Found = Mapping[Term, Step]  # the steps so far, whichever sheets they stand on


@dataclass(frozen=True)
class Decision:
    """A searched choice, and the steps between it and the next one."""

    candidates: Callable[[Found], Sequence[Any]]
    choose: Callable[[Sheet, Any], Step]  # given its default
    work: Callable[[Sheet, Task, Found], None]
    advisory: Collection[str] = ()  # those of its checks that a sound design may fail
    # Its candidates where a book's rule lists other standard values than our table.
    among: Callable[[Found, Sequence[float]], Sequence[float]] | None = None


@dataclass(frozen=True)
class _Plan:
    failures: tuple[int, int] = (0, 0)  # required, advisory
    values: tuple[Any, ...] = ()


def written_beside(step: Step, sheet: Sheet) -> dict[Term, Step]:
    """The sheet's steps behind the same prefix."""
    return {s.declared: s for s in sheet.steps.values() if s.scope.prefix == step.scope.prefix}


def with_note(step: Step, note: Label) -> Step:
    """In place of its term's own, which states a rule that does not hold here. A book's stays."""
    if not step.is_replaced and step.term.note is step.declared.note:
        step.term = replace(step.term, note=note)
    return step


def decide(sheet: Sheet, task: Task, found: Found, decisions: Sequence[Decision]) -> Found:
    """Write each decision in turn. Its default follows a student's earlier choices alone.

    A task may state the module and ask only for the heat balance. Were the search to see the
    student's cooling, it would change the module under the numbers that they worked from it.
    """
    planned: Sequence[Any] = ()
    for index, decision in enumerate(decisions):
        if any(step.origin is Origin.STUDENT for step in found.values()):
            planned = ()
        if not planned:
            probe = decision.choose(sheet.scratch(), decision.candidates(found)[0])
            is_open = probe.origin is Origin.RULE
            planned = (
                _best(sheet, task, found, decisions[index:]).values
                if is_open
                else [probe.expression.value]
            )
        found = _write(sheet, task, found, decision, planned[0])
        planned = planned[1:]
    return found


def _write(sheet: Sheet, task: Task, found: Found, decision: Decision, default: Any) -> Found:
    chosen = decision.choose(sheet, default)
    decision.work(sheet, task, {**found, chosen.declared: chosen})
    return {**found, **written_beside(chosen, sheet)}


def _best(sheet: Sheet, task: Task, found: Found, decisions: Sequence[Decision]) -> _Plan:
    if not decisions:
        return _Plan()
    decision, *later = decisions
    candidates = decision.candidates(found)
    probe = decision.choose(sheet.scratch(heeding=()), candidates[0])
    series = probe.domain.value if probe.is_replaced and probe.domain is not None else None
    if decision.among is not None and isinstance(series, OneOf):
        candidates = decision.among(found, series.options)
    plans, refusals = [], []
    for value in candidates if probe.origin is Origin.RULE else [probe.value]:
        trial = sheet.scratch(heeding=())
        try:
            # The later trials stand on this one, so that a book's formulas find its steps.
            rest = _best(trial, task, _write(trial, task, found, decision, value), later)
        except CaseError as refusal:
            refusals.append(refusal)
            continue
        failed = trial.failed_here
        advisory = sum(name in decision.advisory for name in failed)
        failures = (rest.failures[0] + len(failed) - advisory, rest.failures[1] + advisory)
        plans.append(_Plan(failures, (value, *rest.values)))
        if not any(failures):
            break
    if not plans:
        raise refusals[0]
    return min(plans, key=lambda plan: plan.failures)
