"""Different, self-tested variants of a sequence."""

import json
from collections.abc import Iterable, Iterator, Mapping
from random import Random
from typing import Any

from calc.cases import Case
from calc.i18n import _
from calc.marking import Verdict, mark
from calc.registry import sequence_named
from calc.sequence import Sequence, Solution
from calc.sheet import CaseError
from calc.sheet.typeset import value_text

DRAWS_PER_VARIANT = 300
# A variant that runs off a table is unfair to mark, so it is taken only when no other turns up.
DRAWS_WITHOUT_WARNINGS = 60


def full_recipe(sequence: Sequence, recipe: Mapping[str, Any]) -> dict[str, Any]:
    """The recipe with its gaps filled by the defaults."""
    return {p.key: p.checked(recipe.get(p.key, p.default)) for p in sequence.parameters}


def variants(
    name: str, recipe: Mapping[str, Any], random: Random, avoid: Iterable[Case] = ()
) -> Iterator[Case]:
    """An endless supply, all different from each other and from `avoid`."""
    sequence = sequence_named(name)
    settings = full_recipe(sequence, recipe)
    seen = {_identity(case) for case in avoid}
    while True:
        case = _draw(sequence, settings, random, seen)
        seen.add(_identity(case))
        yield case


def _draw(sequence: Sequence, settings: Mapping[str, Any], random: Random, seen: set[str]) -> Case:
    for draws in range(DRAWS_PER_VARIANT):
        try:
            case = sequence.draw_variant(random, settings)
            solution = sequence.solve(case)
        except CaseError:
            continue
        clean = draws >= DRAWS_WITHOUT_WARNINGS or not solution.sheet.warnings
        if clean and _identity(case) not in seen and sequence.suits_a_student(solution.sheet):
            self_test(case, solution)
            return case
    raise CaseError("ranges", _("These ranges give too few sound variants. Widen them."))


def self_test(case: Case, solution: Solution) -> None:
    """The answer key, as it is printed, must be marked all correct."""
    key = {key: value_text(step, step.value) for key, step in solution.sheet.steps.items()}
    marks = mark(case, key).marks
    if failed := [key for key, entry in marks.items() if entry.verdict is not Verdict.CORRECT]:
        raise RuntimeError(f"the answer key of {_identity(case)} fails at {failed}")


def _identity(case: Case) -> str:
    return json.dumps(case.to_json(), sort_keys=True)
