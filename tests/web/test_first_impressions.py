"""What a newcomer meets first: the ready-made project, a new design, a task and its labels."""

import ast
import re
from pathlib import Path
from random import Random

import pytest
from django.utils import translation

from calc.marking import Questions
from calc.recipe import Lots
from calc.registry import SEQUENCES, solve
from calc.variants import full_recipe
from shaftweb.assignments.ready_made import ready_made
from shaftweb.assignments.task import task_of
from shaftweb.workbench.examples import starting_case
from tests.cases import changed

ROOT = Path(__file__).parents[2]


def drawn_stages(name, recipe):
    sequence = SEQUENCES[name]
    lots = Lots(Random(0), full_recipe(sequence, recipe))
    return {stage for _ in range(60) for stage in sequence.draw_variant(lots)["stages"]}


@pytest.mark.parametrize("name", ["drive", "course-project"])
def test_stages_vary_with_chains_on_request(name):
    usual = drawn_stages(name, {})
    assert "roller-chain" not in usual
    assert drawn_stages(name, {"stages": "any-with-chains"}) == usual | {"roller-chain"}


def test_the_ready_made_project_draws_chains():
    settings = (one.settings for one in ready_made().values())
    (recipe,) = (one["recipe"] for one in settings if one["sequence"] == "course-project")
    assert "roller-chain" in drawn_stages("course-project", recipe)


@pytest.mark.parametrize("name", ["roller-chain", "coupling", "spline"])
def test_a_new_design_passes_and_its_advisory_checks_say_so(name):
    sheet = solve(starting_case(name)).sheet
    assert not sheet.failed_here
    named = {
        key for key in sheet.checks if "(advisory)" in str(sheet.step(f"check:{key}").term.name)
    }
    assert named == set(SEQUENCES[name].advisory)


def test_a_task_works_out_a_formula_whose_numbers_it_states():
    solution = solve(changed(name="project-manual-task"))
    asked = Questions([stage.key for stage in solution.sequence.stages]).on(solution.sheet)
    lines = {step.term.key: line for step, line in task_of(solution, asked).assumptions}
    assert re.search(r"0\.0002·780.*=\s0\.176", lines["psi_sigma"])


def test_no_message_hides_from_the_catalogues_in_an_f_string():
    paths = (path for package in ("calc", "shaftweb") for path in (ROOT / package).rglob("*.py"))
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in paths)
    strings = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.JoinedStr))
    messages = {
        call.args[0].value
        for string in strings
        for call in ast.walk(string)
        if isinstance(call, ast.Call) and ast.unparse(call.func) in ("_", "gettext")
    }
    with translation.override("ru"):
        assert [message for message in messages if translation.gettext(message) == message] == []
        assert translation.gettext("Its own deadline (%(zone)s)").startswith("Свой срок")
