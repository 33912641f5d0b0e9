#!/usr/bin/env python3
"""The record of what each sequence calculates, asks and shows. It guards a refactoring.

    .venv/bin/python scripts/record.py               # store its digests in tests/data
    .venv/bin/python scripts/record.py --show NAME   # print one sequence's record, to compare

Store it again only for a change that is meant, after comparing --show before and after.
"""

import argparse
import json
import os
import sys
from collections.abc import Iterator
from hashlib import sha256
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any

import django

ROOT = Path(__file__).resolve().parent.parent
STORED = ROOT / "tests" / "data" / "record.json"
VARIANTS = {"course-project": 4, "reducer-shaft": 10}
USUAL_VARIANTS = 8

Record = dict[str, list[str]]  # lines, by their heading


def record_of(name: str) -> Record:
    from calc.cases import Case
    from calc.variants import variants

    paths = sorted((ROOT / "fixtures" / "examples").glob("*.json"))
    cases = {path.stem: Case.load(path) for path in paths}
    drawn = islice(variants(name, {}, Random(14)), VARIANTS.get(name, USUAL_VARIANTS))
    cases |= {f"variant {number}": case for number, case in enumerate(drawn, 1)}
    record = {"form": list(_form(name)), "ranges": list(_ranges(name))}
    for title, case in cases.items():
        if case.sequence == name:
            record |= {f"{title}: {part}": lines for part, lines in _of_a_case(case).items()}
    return record


def digests(record: Record) -> dict[str, str]:
    return {
        heading: sha256("\n".join(lines).encode()).hexdigest()[:12]
        for heading, lines in record.items()
    }


def _plain(value: Any) -> str:
    """To seven figures, so that the last bits of another machine's arithmetic change nothing."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value + 0.0:.7g}" if abs(value) > 1e-12 else "0"
    return str(value)


def _of_a_case(case: Any) -> Record:
    from calc.defence.bank import subjects_of
    from calc.marking import Questions
    from calc.registry import solve

    solution = solve(case)
    sheet, stages = solution.sheet, [stage.key for stage in solution.sequence.stages]
    key_results, every_step = (Questions(stages, every).on(sheet) for every in (False, True))
    questions = subjects_of(solution)
    return {
        "values": [
            json.dumps(case.given, sort_keys=True),
            *(f"{key} = {_plain(step.value)}" for key, step in sheet.steps.items()),
            *(f"warning: {warning}" for warning in sheet.warnings),
        ],
        "asked": [f"{s.stage} {s.key} {'key' * (s in key_results)}" for s in every_step],
        "task": [
            f"{grid.title}: {' | '.join(map(str, row))}"
            for grid in solution.sequence.describe(solution.design)
            for row in (grid.headings, *grid.rows)
        ],
        "defence": [
            f"{step.key}: {question.text}"
            for step in key_results
            for question in questions[step.stage]
            if question.is_about(step)
        ],
    }


def _form(name: str) -> Iterator[str]:
    """Each field, with the words by which the importer knows it."""
    from calc.importing.places import places_of

    for place in places_of(name):
        one = place.input
        options = {str(key): str(label) for key, label in getattr(one, "options", {}).items()}
        groups = [str(owner.label) for owner in place.around]
        rivals = [other.key for other in places_of(name) if place.rules_out(other)]
        when = one.when and (one.when[0], list(one.when[1]))
        yield f"{place.key} | {one.label} | {place.unit} | {options} | {when} | {groups} | {rivals}"
        yield f"  {sorted(place.own_stems)} {sorted(place.symbols) if len(place.path) == 2 else ''}"


def _ranges(name: str) -> Iterator[str]:
    from calc.recipe import Range
    from calc.registry import SEQUENCES

    for one in SEQUENCES[name].parameters:
        if isinstance(one, Range):
            yield f"{one.key} | {one.label} | {one.unit} | {one.default} | {one.limits}"
        else:
            yield f"{one.key} | {one.label} | {[(k, str(v)) for k, v in one.options.items()]}"


def main() -> None:
    parser = argparse.ArgumentParser(description="Store or show the record of the sequences.")
    parser.add_argument("--show", nargs="+", metavar="NAME")
    shown = parser.parse_args().show
    sys.path.insert(0, str(ROOT))
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "shaftweb.settings")
    django.setup()
    from calc.registry import SEQUENCES

    for name in shown or ():
        for heading, lines in record_of(name).items():
            print(f"## {name}, {heading}", *lines, sep="\n")
    if not shown:
        stored = {name: digests(record_of(name)) for name in sorted(SEQUENCES)}
        STORED.write_text(json.dumps(stored, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
