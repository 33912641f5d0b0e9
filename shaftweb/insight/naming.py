"""Words for the keys and codes that checks store, from as few solved variants as will do."""

import logging
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace

from calc.cases import Case
from calc.marking.reference import solve_reference
from calc.marking.scale import scale_slips_of
from calc.marking.slips import known_slips
from calc.sequence import parts_of
from calc.sheet import Slip, Step
from calc.sheet.slips import NEGATIVE_SIZE, WRONG_SIGN
from calc.sheet.steps import upstream
from shaftweb.assignments.models import Assignment
from shaftweb.books.models import book_of
from shaftweb.submissions.models import Check

from .history import Miss

logger = logging.getLogger(__name__)


class Names:
    """A miss that no sheet so far explains has its own student's design solved."""

    def __init__(self, assignment: Assignment, misses: Collection[Miss]) -> None:
        self._assignment = assignment
        checks = Check.objects.filter(pk__in={miss.check for miss in misses})
        rows = checks.values_list("pk", "variant__data", "edition", "answers")
        self._unsolved = {pk: facts for pk, *facts in rows}
        self._sheets: list[Mapping[str, Step]] = []

    def step(self, miss: Miss) -> Step | None:
        return next(self._steps(miss), None)

    def slip(self, miss: Miss) -> Slip | None:
        """A code means one thing only at its own step, or at the unasked step that hid it."""
        if miss.slip == WRONG_SIGN.code:
            return WRONG_SIGN
        for step in self._steps(miss):
            limits: Iterable[Slip] = step.limits() if step.limits else ()
            general: list[Slip] = [NEGATIVE_SIZE, *scale_slips_of(step), *limits]
            if found := next((slip for slip in general if slip.code == miss.slip), None):
                return found
            inputs = step.inputs
            for source in (step, *inputs, *upstream(inputs, lambda _step: False)):
                for slip, _result in known_slips(source):
                    if slip.code == miss.slip:
                        return slip
        return None

    def _steps(self, miss: Miss) -> Iterator[Step]:
        yield from (steps[miss.key] for steps in self._sheets if miss.key in steps)
        if miss.check in self._unsolved and miss.key in (steps := self._solve(miss.check)):
            yield steps[miss.key]

    def _solve(self, check: int) -> Mapping[str, Step]:
        (data, edition_id, answers), assignment = self._unsolved.pop(check), self._assignment
        try:
            solution, _impossible = solve_reference(
                replace(Case.from_json(data), book=book_of(edition_id)),
                answers,
                assignment.questions.asks,
                assignment.rules.tolerance,
                parts_of(assignment.stages),
            )
        except Exception:
            logger.exception("solving failed on check %s", check)
            return {}
        self._sheets.append(solution.sheet.steps)
        return solution.sheet.steps
