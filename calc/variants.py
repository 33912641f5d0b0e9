"""Different, self-tested variants of a sequence."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from random import Random
from typing import Any

from calc.cases import Case
from calc.common import Common
from calc.i18n import _
from calc.marking import Verdict, mark
from calc.recipe import Lots
from calc.registry import sequence_named
from calc.sequence import Sequence, Solution
from calc.sheet import CaseError, Origin
from calc.sheet.typeset import value_text

DRAWS_PER_VARIANT = 150
# A variant that runs off a table is unfair to mark, so it is taken only when no other turns up.
DRAWS_INSIDE_TABLES = 60
UNFAIR = _("By this book the answer key, rounded as it is printed, is not marked as correct.")


def full_recipe(sequence: Sequence, recipe: Mapping[str, Any]) -> dict[str, Any]:
    """The recipe with its gaps filled by the defaults."""
    return {p.key: p.checked(recipe.get(p.key, p.default)) for p in sequence.parameters}


def variants(
    name: str,
    recipe: Mapping[str, Any],
    random: Random,
    avoid: Iterable[Case] = (),
    common: Common | None = None,
) -> Iterator[Case]:
    """An endless supply, all different from each other and from `avoid`."""
    sequence = sequence_named(name).by(common.book if common else None)
    lots = Lots(random, full_recipe(sequence, recipe))
    seen = {_identity(case) for case in avoid}
    while True:
        case = _draw(sequence, lots, common or Common(), seen)
        seen.add(_identity(case))
        yield case


def _draw(sequence: Sequence, lots: Lots, common: Common, seen: set[str]) -> Case:
    refusals = []
    for draws in range(DRAWS_PER_VARIANT):
        try:
            case = common.case(sequence.name, sequence.draw_variant(lots))
            solution = sequence.solve(case)
        except CaseError as refusal:
            refusals.append(refusal)
            continue
        sheet = solution.sheet
        if grave := next((warning for warning in sheet.warnings if warning.is_grave), None):
            refusals.append(CaseError(grave.field, grave.message))
            continue
        at_an_edge = sequence.keeps_inside_tables and len(sheet.warnings) > len(sheet.unused)
        if at_an_edge and draws < DRAWS_INSIDE_TABLES:
            continue
        if _identity(case) not in seen and sequence.suits_a_student(sheet):
            try:
                self_test(case, solution)
            except RuntimeError:
                if case.book is None or case.book.name:  # then the fault is ours
                    raise
                refusals.append(CaseError("book", UNFAIR))
            else:
                return case
    if len(refusals) == DRAWS_PER_VARIANT:
        raise refusals[-1]
    raise CaseError("ranges", _("These ranges give too few sound variants. Widen them."))


def self_test(case: Case, solution: Solution) -> None:
    """The answer key, as it is printed, must be marked all correct."""
    if failed := key_faults(case, solution):
        raise RuntimeError(f"the answer key of {_identity(case)} fails at {failed}")


def key_faults(case: Case, solution: Solution) -> list[str]:
    steps = [step for step in solution.sheet.steps.values() if step.origin is not Origin.GIVEN]
    key = {step.key: value_text(step, step.value) for step in steps}
    marks = mark(case, key).marks
    return [key for key, entry in marks.items() if entry.verdict is not Verdict.CORRECT]


def _identity(case: Case) -> str:
    return json.dumps(replace(case, book=None).to_json(), sort_keys=True)
