"""The right answers of a whole class. Each variant is solved once, a few in each request."""

import json
import logging
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from calc import METHOD_VERSION
from calc.marking.reading import Unreadable, read_number
from calc.registry import solve
from calc.sequence import parts_of
from calc.sheet import Kind, units
from calc.sheet.expression import is_number
from shaftweb.assignments.models import Assignment, Variant

from .models import StoredKey

SECONDS_IN_A_REQUEST = 2.0
_UNITS = {name: unit for name, unit in vars(units).items() if isinstance(unit, units.Unit)}
_UNIT_NAMES = {unit: name for name, unit in _UNITS.items()}

Values = dict[str, tuple[float, str]]

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class ClassKeys:
    """Students who hold the same data share a task, which is known by its stamp."""

    tasks: dict[int, str]  # by the key of a variant
    values: dict[str, Values]  # by task, as far as they are solved

    @cached_property
    def total(self) -> int:
        return len(set(self.tasks.values()))

    @property
    def solved(self) -> int:
        return len(self.values)

    @property
    def is_complete(self) -> bool:
        return self.solved == self.total

    def read(self, variant: int, key: str, text: str) -> float | None:
        """None unless it is a number for a calculated step."""
        if (known := self.values[self.tasks[variant]].get(key)) is None:
            return None
        try:
            return read_number(text, _UNITS.get(known[1], units.NONE))
        except Unreadable:
            return None


def keys_of(assignment: Assignment, variants: Sequence[Variant]) -> ClassKeys:
    basis = [METHOD_VERSION, vars(assignment.questions)]

    def stamp_of(variant: Variant) -> str:
        facts = [basis, variant.data, str(variant.edition_id)]
        return sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()

    tasks = {variant.pk: stamp_of(variant) for variant in variants}
    stored = StoredKey.objects.filter(variant__assignment=assignment).values_list("stamp", "values")
    wanted = set(tasks.values())
    values = {stamp: known for stamp, known in stored if stamp in wanted}
    solved: list[StoredKey] = []
    until = time.monotonic() + SECONDS_IN_A_REQUEST
    for variant in variants:
        if (stamp := tasks[variant.pk]) not in values and (not solved or time.monotonic() < until):
            values[stamp] = _calculated(assignment, variant)
            solved.append(StoredKey(variant=variant, stamp=stamp, values=values[stamp]))
    StoredKey.objects.bulk_create(
        solved, update_conflicts=True, unique_fields=["variant"], update_fields=["stamp", "values"]
    )
    return ClassKeys(tasks, values)


def _calculated(assignment: Assignment, variant: Variant) -> Values:
    """Without choices, table readings and standard sizes, which many variants share."""
    try:
        sheet = solve(variant.case, parts=parts_of(assignment.stages)).sheet
    except Exception:
        logger.exception("solving failed on variant %s", variant.pk)
        return {}
    return {
        step.key: (float(step.value), _UNIT_NAMES.get(step.term.unit, ""))
        for step in assignment.questions.on(sheet)
        if step.kind is Kind.FORMULA
        and not step.term.exact
        and is_number(step.value)
        and math.isfinite(step.value)
    }
