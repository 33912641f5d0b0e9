"""The manuals' examples, and cases made from them."""

import json
from itertools import islice
from pathlib import Path
from random import Random

from calc.cases import Case
from calc.marking import mark
from calc.registry import solve
from calc.variants import variants

EXAMPLES = Path(__file__).parent.parent / "fixtures" / "examples"


def example(name="shaft-manual-4-1-unpinned"):
    return json.loads((EXAMPLES / f"{name}.json").read_text(encoding="utf-8"))


def changed(given=None, choices=None, name="shaft-manual-4-1-unpinned"):
    """An example with some of its data replaced. A key may be a path: `loads.0.Fr`."""
    data = example(name)
    for path, value in (given or {}).items():
        *parents, last = [int(part) if part.isdigit() else part for part in path.split(".")]
        target = data["given"]
        for parent in parents:
            target = target[parent]
        target[last] = value
    data["choices"].update(choices or {})
    return Case.from_json(data)


def values(given=None, choices=None):
    return solve(changed(given, choices)).sheet.values


def verdicts(answers, case=None, rules=None):
    """One verdict for each answer, in the order given."""
    marks = mark(case or changed(), {key: str(text) for key, text in answers.items()}, rules).marks
    return [marks[key].verdict for key in answers]


def generated(count, seed, sequence="shaft", **recipe):
    return list(islice(variants(sequence, recipe, Random(seed)), count))


def brought(name):
    """A case with a student's answers."""
    return Case.load(Path(__file__).parent / "calc" / "marking" / "cases" / f"{name}.json")
