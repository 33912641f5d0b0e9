"""Whether a book leaves variants that are fit to be given to students, and if not, why."""

import json
import re
import time
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from random import Random
from typing import Any

from calc.cases import Case
from calc.common import Common
from calc.i18n import Label, _, language
from calc.recipe import Lots
from calc.registry import SEQUENCES, sequence_named, solve
from calc.sequence import Sequence, Solution
from calc.sheet import Book, CaseError, Kind, Step
from calc.sheet.steps import CHECK_PREFIX
from calc.variants import DRAWS_PER_VARIANT, full_recipe, key_faults

SAMPLES = 3
SECONDS_FOR_SAMPLES = 0.3  # after which one sound variant will do
FEWEST_DRAWS = 20
SECONDS_FOR_DRAWS = 3.0


def touches(book: Book, sequence: Sequence) -> bool:
    """By a rule or a table, in itself or in any of its parts."""
    has_rules = any(any(book.rules_in(part.name)) for part in sequence.with_parts)
    return has_rules or any(table.name in book.tables for table in sequence.by(book).tables)


def touched_sequences(book: Book) -> list[Sequence]:
    """A part comes before the projects that hold it, so that a fault is named where it is."""
    touched = (sequence for sequence in SEQUENCES.values() if touches(book, sequence))
    return sorted(touched, key=lambda sequence: len(sequence.with_parts))


def fault_in_ranges(name: str, recipe: Mapping[str, Any], common: Common) -> Label:
    """Empty if these ranges give a sound variant. Otherwise, what most of the draws run into."""
    sequence = sequence_named(name).by(common.book)
    lots = Lots(Random(0), full_recipe(sequence, recipe))
    faults: list[Label] = []
    began, sound = time.thread_time(), 0
    for draws in range(1, DRAWS_PER_VARIANT + 1):
        try:
            case = common.case(name, sequence.draw_variant(lots))
            solution = sequence.solve(case)
        except CaseError as refusal:
            faults.append(refusal.message)
        else:
            if fault := _unfitness(solution):
                faults.append(fault)
            elif fault := _fault_in_key(case, solution):
                return fault
            else:
                sound += 1
        spent = time.thread_time() - began
        if sound == SAMPLES or (sound and spent > SECONDS_FOR_SAMPLES):
            break
        if draws >= FEWEST_DRAWS and spent > SECONDS_FOR_DRAWS:
            break
    return "" if sound else _commonest(faults)


def fault_in_table(cases: Iterable[Case]) -> Label:
    """The same for a department's own variants, which need be no sounder than by our method."""
    faults = []
    for case in cases:
        if not (fault := fault_in_variant(case, None)):
            return ""
        faults.append(fault)
        if len(faults) == FEWEST_DRAWS:
            break
    return _commonest(faults) if faults else ""


def fault_in_variant(case: Case, earlier: Book | None) -> Label:
    """Why this case cannot go by its book, if it can by `earlier`. Empty if nothing is amiss."""
    text = json.dumps(replace(case, book=None).to_json())
    return _fault_in_variant(text, case.book, earlier, language())


@lru_cache(maxsize=1000)  # a re-mark asks for its preview, and again when that is confirmed
def _fault_in_variant(text: str, book: Book | None, earlier: Book | None, _language: str) -> Label:
    """The language is in the key, because a step's full name is put into words at once."""
    case = replace(Case.from_json(json.loads(text)), book=book)
    try:
        solution = solve(case)
    except CaseError as refusal:
        return refusal.message
    if not solution.sequence.suits_a_student(solution.sheet) and (failed := _failed(solution)):
        try:
            excused = {check.key for check in _failed(solve(replace(case, book=earlier)))}
        except CaseError:
            excused = set()
        if newly := [check for check in failed if check.key not in excused]:
            return _failure(newly[0])
    return _fault_in_key(case, solution)


def _failed(solution: Solution) -> list[Step]:
    advisory = solution.sequence.advisory
    return [
        step
        for step in solution.sheet.steps.values()
        if step.kind is Kind.CHECK
        and not step.value
        and step.key.removeprefix(CHECK_PREFIX) not in advisory
    ]


def _failure(check: Step) -> Label:
    return _("The design fails the check “%(check)s”.") % {"check": check.full_name}


def _unfitness(solution: Solution) -> Label:
    sheet = solution.sheet
    if grave := next((warning for warning in sheet.warnings if warning.is_grave), None):
        return grave.message
    if solution.sequence.suits_a_student(sheet):
        return ""
    if failed := _failed(solution):
        return _failure(failed[0])
    return _("The design passes its checks, but is too far from usual to be given to a student.")


def _fault_in_key(case: Case, solution: Solution) -> Label:
    if not (failed := key_faults(case, solution)):
        return ""
    message = _("The answer key itself would be marked wrong at “%(step)s”.")
    return message % {"step": solution.sheet.steps[failed[0]].full_name}


def _commonest(faults: list[Label]) -> Label:
    """Refusals that differ only in their numbers are one cause."""

    def kind(fault: Label) -> str:
        return re.sub(r"[\d.,]+", "", str(fault))

    commonest = Counter(map(kind, faults)).most_common(1)[0][0]
    return next(fault for fault in faults if kind(fault) == commonest)
