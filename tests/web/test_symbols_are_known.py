"""Every symbol that a student meets in a formula is asked, given in the task, or shown."""

import re
from functools import cache
from itertools import islice
from random import Random

import pytest

from calc.books import SHIPPED
from calc.common import Common
from calc.marking import Questions
from calc.marking.rules import is_zero
from calc.registry import SEQUENCES, solve
from calc.sheet import Datum, Kind, Step
from calc.sheet.expression import Call, is_number
from calc.sheet.grids import grids_of
from calc.sheet.numbers import format_exact
from calc.sheet.steps import steps_in
from calc.sheet.symbols import markup_of, markup_text, symbol_html
from calc.sheet.typeset import has_formula, note_of
from calc.variants import variants
from shaftweb.assignments.ready_made import ready_made
from shaftweb.assignments.task import task_of
from shaftweb.pages.guidance import guidance
from tests.cases import changed, generated

MORE_CASES = {
    "key": [changed({"seat": "conical", "d": 50}, name="key-end")],
    "shaft-layout": [changed(choices={"end_type": "conical"}, name="layout-output-shaft-defaults")],
    "bearing": [changed({"gear": "bevel", "rotating_ring": "outer"}, name="bearing-example-9")],
}


def leaves(node):
    if isinstance(node, Step) and node.twin is not None:
        return leaves(node.twin)
    if isinstance(node, Call):
        return [leaf for arg in node.args for leaf in leaves(arg)]
    return [node] if isinstance(node, Step | Datum) else []


def numbers_in(text):
    return set(re.findall(r"\d+(?:\.\d+)?", re.sub("[\u00a0]", "", text)))


def cells(grids):
    return " ".join(str(cell) for grid in grids for row in grid.rows for cell in row)


@cache
def numbers_of(table):
    return numbers_in(f"{cells(grids_of(table))} {table.note}")


def unknown_symbols(solution, questions):
    asked = questions.on(solution.sheet)
    task = task_of(solution, asked)
    stated = [step for step, _line in task.assumptions]
    told = numbers_in(markup_text(cells(task.grids)) + str(task.statement))
    unknown = set()

    def is_given(quantity):
        if isinstance(quantity, Step) and not quantity.is_data:
            return False
        return not quantity.value or numbers_in(format_exact(abs(quantity.value))) <= told

    def is_in_its_table(step):
        if not is_number(step.value) or markup_of(step)[:5].rstrip("}") in str(step.table.note):
            return True  # a word, or a number by a formula in the table's note
        shown = numbers_of(step.table) | numbers_in(str(note_of(step)))
        is_interpolated = step.domain is not None and step.domain.value.low < step.domain.value.high
        size = abs(step.value)
        return is_interpolated or any(
            numbers_in(format_exact(size * scale)) <= shown for scale in (1, 1000, 1e-6)
        )

    for step in asked:
        help_ = guidance(step, asked, stated)
        lines = {earlier: str(line) for earlier, line in help_.where}
        for rule, kept in (step.limits() if step.limits else {}).items():
            named = [
                s for s in steps_in(kept) if markup_of(s) and markup_of(s) in str(rule.explanation)
            ]
            known = (*asked, *stated, *lines)
            unknown |= {
                f"{s.term.key} in a rule" for s in named if s not in known and s.twin is None
            }
        for shown, line in ((step, str(help_.formula)), *lines.items()):
            has_a_rule = "=" in line or has_formula(shown) or note_of(shown)
            has_a_rule = has_a_rule or shown.kind in (Kind.CHECK, Kind.CHOICE)
            if shown.table is not None and shown.kind is not Kind.CHOICE and "=" not in line:
                has_a_rule = is_in_its_table(shown)
            if not has_a_rule and (shown is not step or shown.table is not None):
                unknown.add(f"{shown.term.key}: no rule")
            for leaf in [] if shown.is_data else leaves(shown.expression):
                if (
                    not is_number(leaf.value)
                    or symbol_html(leaf) not in line
                    or not markup_of(leaf)
                ):
                    continue
                is_step = isinstance(leaf, Step)
                if not (
                    is_given(leaf)
                    or (is_step and (leaf in (*asked, *stated, *lines) or is_zero(leaf)))
                ):
                    unknown.add(f"{markup_of(leaf)} in {shown.term.key}")
    return unknown


@pytest.mark.parametrize("name", SEQUENCES)
def test_each_symbol_of_a_shown_formula_is_asked_given_or_shown(name):
    stages = [stage.key for stage in SEQUENCES[name].stages]
    offered = [one.settings for one in ready_made().values() if one.settings["sequence"] == name]
    count = {"course-project": 1, "reducer-shaft": 5}.get(name, 8)
    unknown = set()
    for case in (*generated(count, 5, name), *MORE_CASES.get(name, ())):
        solution = solve(case)
        for asked in {tuple(stages), *(tuple(settings["stages"]) for settings in offered)}:
            unknown |= unknown_symbols(solution, Questions(asked))
        unknown |= unknown_symbols(solution, Questions(stages, every_step=True))
    assert not unknown, "; ".join(sorted(unknown))


@pytest.mark.parametrize("book", ["chernavsky", "dunaev-lelikov"])
@pytest.mark.parametrize("name", ["helical-gear", "bevel-gear", "worm-gear", "v-belt", "shaft"])
def test_so_is_each_symbol_under_a_shipped_book(name, book):
    stages = [stage.key for stage in SEQUENCES[name].stages]
    unknown = set()
    for case in islice(variants(name, {}, Random(5), common=Common(book=SHIPPED[book])), 2):
        solution = solve(case)
        for questions in (Questions(stages), Questions(stages, every_step=True)):
            unknown |= unknown_symbols(solution, questions)
    assert not unknown, "; ".join(sorted(unknown))
