"""Students whose wrong values are right for a classmate's variant. No score depends on it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.db.models import Max

from calc.marking import Verdict
from calc.sheet import Step
from shaftweb.assignments.models import Assignment, Variant
from shaftweb.submissions.models import Check

from .coincidence import FEWEST_VALUES, RightValues, fitting_tasks
from .history import History, Miss
from .keys import ClassKeys
from .naming import Names

MOST_VALUES_SHOWN = 8


@dataclass(frozen=True)
class Hint:
    variant: Variant
    sources: Sequence[Variant]  # all hold the same task
    count: int
    examples: Sequence[tuple[Step, str]]  # each with its text as typed


def unexplained(history: History) -> list[Miss]:
    """A known slip explains a value better than a classmate does. Too few prove nothing."""
    misses = [miss for miss in history.misses if not miss.slip]
    return misses if len({miss.key for miss in misses}) >= FEWEST_VALUES else []


def hints_of(
    assignment: Assignment,
    variants: Sequence[Variant],
    keys: ClassKeys,
    suspects: Mapping[int, Collection[Miss]],
) -> list[Hint]:
    """`variants` is the whole class; `suspects` has unexplained misses by a variant's key."""
    steps = {miss.key for misses in suspects.values() for miss in misses}
    right = RightValues(_right_values(assignment, keys, steps))
    found: list[tuple[Variant, str, list[Miss]]] = []
    for variant in variants:
        wrong: dict[str, dict[float, Miss]] = defaultdict(dict)
        for miss in suspects.get(variant.pk, ()):
            if (value := keys.read(variant.pk, miss.key, miss.text)) is not None:
                wrong[miss.key][value] = miss
        for task, matches in fitting_tasks(
            wrong, keys.tasks[variant.pk], right, keys.total
        ).items():
            found.append((variant, task, [wrong[match.key][match.value] for match in matches]))

    found.sort(key=lambda hint: -len(hint[2]))
    names = Names(assignment, [m for *_who, misses in found for m in misses[:MOST_VALUES_SHOWN]])
    return [
        Hint(
            variant,
            [source for source in variants if keys.tasks[source.pk] == task],
            len(misses),
            [(s, m.text) for m in misses[:MOST_VALUES_SHOWN] if (s := names.step(m)) is not None],
        )
        for variant, task, misses in found
    ]


def _right_values(
    assignment: Assignment, keys: ClassKeys, steps: Collection[str]
) -> Iterator[tuple[str, float, str]]:
    """Our answers, and those found correct: a student's own choices lead to other numbers."""
    for task, values in keys.values.items():
        yield from ((key, values[key][0], task) for key in steps if key in values)
    # Not the carried ones: what a student has copied would then be right for their own task.
    latest = Check.objects.filter(variant__assignment=assignment).values("variant", "stage")
    checks = Check.objects.filter(pk__in=latest.annotate(last=Max("pk")).values("last"))
    correct = {
        (variant, key, answers.get(key, ""))
        for variant, answers, verdicts in checks.values_list("variant", "answers", "verdicts")
        for key, verdict in verdicts.items()
        if verdict == Verdict.CORRECT and key in steps and variant in keys.tasks
    }
    for variant, key, text in correct:
        if (value := keys.read(variant, key, text)) is not None:
            yield key, value, keys.tasks[variant]
