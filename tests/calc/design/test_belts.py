"""Flat belts and V-belts beyond their examples."""

import math

import pytest

from calc.cases import Case
from calc.marking import Questions, Verdict, mark
from calc.marking.disclosure import as_typed, before_release
from calc.marking.simulation import with_choices, work_through
from calc.registry import SEQUENCES, solve
from calc.sequence import View
from calc.sheet import CaseError, Number, Sheet, Term, Working
from calc.sheet.steps import upstream
from tests.cases import example

FLAT, V = "flat-belt", "v-belt"
EXAMPLES = {FLAT: "belt-flat-example-1", V: "belt-v-example-2"}
STAGES = ("duty", "pulleys", "geometry", "traction", "tension")


def case(name, choices=None, **given):
    """The manual's task, without its choices."""
    return Case(name, example(EXAMPLES[name])["given"] | given, choices or {})


def values(name, choices=None, **given):
    return solve(case(name, choices, **given)).sheet.values


def test_the_default_designs():
    flat, v = values(FLAT), values(V)
    assert [flat[key] for key in ("d1", "d2", "b")] == [200, 800, 63]
    assert flat["F_shaft"] == pytest.approx(1053, abs=0.5)
    assert [v[key] for key in ("section", "d1", "d2", "L", "z")] == ["B", 140, 560, 2800, 5]
    assert [v[f"C.{key}"] for key in ("d1", "d2", "L", "z")] == [200, 800, 4000, 2]


def test_a_scoped_pin_reaches_the_chosen_section_and_yields_to_an_unscoped_one():
    sheet = solve(case(V, {"B.d1": 160, "C.z": 3})).sheet
    assert [sheet.values[key] for key in ("section", "d1", "B.d1", "C.z")] == ["B", 160, 160, 3]
    assert not sheet.warnings
    both = values(V, {"section": "B", "B.d1": 160, "d1": 180})
    assert (both["d1"], both["B.d1"], both["C.d1"]) == (180, 180, 200)


def test_a_pinned_section_is_worked_beside_the_recommended_ones():
    found = values(V, {"section": "A"})
    assert (found["S0"], found["A.S0"], found["B.S0"], found["C.S0"]) == (81, 81, 138, 230)


def test_the_wrap_factor_is_continued_below_its_table():
    found = values(FLAT, {"d1": 200, "d2": 800, "a0": 855})
    assert (found["alpha1"], found["C_alpha"]) == pytest.approx((140, 0.88))


def test_the_large_pulley_is_never_the_smaller():
    assert values(FLAT, {"d1": 205}, omega2=150)["d2"] == 224


@pytest.mark.parametrize(
    ("name", "given", "choices", "field"),
    [
        (FLAT, {"omega2": 200}, {}, "omega2"),
        (FLAT, {"i": 4}, {}, "i"),
        (FLAT, {"n1": 1000}, {}, "omega1"),
        (FLAT, {"incline": 91}, {}, "incline"),
        (FLAT, {"P1": 1e5}, {}, "d1"),
        (FLAT, {}, {"d1": 710}, "d1"),
        (FLAT, {}, {"d1": 10}, "d1"),
        (FLAT, {}, {"d1": 200, "d2": 180}, "d2"),
        (FLAT, {}, {"d1": 200, "a0": 500}, "a0"),
        (FLAT, {}, {"L": 5000}, "L"),
        (FLAT, {}, {"joint": "endless"}, "joint"),
        (FLAT, {}, {"joint": "endless", "L": 1500}, "L"),
        (FLAT, {}, {"plies": 8}, "plies"),
        (FLAT, {}, {"eps": 0.03}, "eps"),
        (V, {}, {"d1": 140}, "section"),
        (V, {}, {"C.d1": 180}, "C.d1"),
        (V, {}, {"section": "B", "L": 7100}, "L"),
        (V, {}, {"section": "B", "z": 4.5}, "z"),
        (V, {}, {"section": "B", "sigma0": 1.3}, "sigma0"),
    ],
)
def test_refusals_name_the_field(name, given, choices, field):
    with pytest.raises(CaseError) as refusal:
        solve(case(name, choices, **given))
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("name", "choices", "key", "entry", "code"),
    [
        (FLAT, {}, "d1_min", 19.5, "constant-for-watts"),
        (FLAT, {}, "v", 30, "diameter-for-radius"),
        (FLAT, {}, "i_act", 3.96, "belt-slip-misplaced"),
        (FLAT, {}, "L_calc", 5696, "sum-for-difference"),
        (FLAT, {}, "U", 15 / 5.816, "cut-length"),
        (FLAT, {}, "alpha1", 174, "not-the-centre-distance"),
        (FLAT, {}, "C_v", 1.034, "speed-not-squared"),
        (V, {}, "sections", "B", "cyrillic-for-latin"),
        (V, {"section": "C"}, "S0", 138, "cyrillic-for-latin"),
        (V, {}, "F0", 1.47 * 138, "one-belt"),
        (V, {}, "F_shaft", 982, "one-run"),
        (V, {}, "F_shaft", 2 * 1014.3 * math.sin(math.radians(150.93)), "whole-wrap"),
    ],
)
def test_slips_are_named(name, choices, key, entry, code):
    marked = mark(case(name, choices), {key: str(entry)}).marks[key]
    assert marked.verdict is Verdict.WRONG
    assert marked.slip.code == code


@pytest.mark.parametrize(("name", "key", "entry"), [(FLAT, "b", "50"), (V, "z", "4")])
def test_a_size_rounded_down_is_wrong_and_fails_traction(name, key, entry):
    marks = mark(case(name), {key: entry, "check:traction": "yes"}).marks
    assert (marks[key].verdict, marks[key].slip.code) == (Verdict.WRONG, "belt-rounded-down")
    assert marks["check:traction"].verdict is Verdict.WRONG


def test_a_stated_pulley_does_not_move_with_later_choices():
    assert with_choices(case(V), {"z": 1, "a0": 5000}).sheet.values["d1"] == 140


def test_an_endless_belt_of_ones_own_length_is_accepted():
    marks = mark(case(FLAT), {"joint": "endless", "L": "5615.8", "a": "2000"}).marks
    assert {entry.verdict for entry in marks.values()} == {Verdict.CORRECT}


def test_the_comparison_shows_other_sections_only_in_the_key():
    questions = Questions(STAGES)

    def printed(solution, working):
        canvas = solution.sequence.figures[1].draw(solution.design, View(working))
        return {run.text for run in canvas.runs}

    solution = solve(case(V))
    sheet, asked = solution.sheet, questions.on(solution.sheet)
    assert {"2800", "4000"} <= printed(solution, Working.answer_key(sheet))
    assert not {"2800", "4000"} & printed(solution, as_typed(sheet, asked, {"section": "B"}))
    marking = mark(case(V), work_through(sheet, asked), questions=questions)
    assert {"2800", "4000"} & printed(marking.solution, before_release(marking)) == {"2800"}


@pytest.mark.parametrize(("name", "pin"), [(FLAT, "belt.d1"), (V, "belt.B.d1")])
def test_it_runs_behind_a_prefix_on_steps_handed_over(name, pin):
    sheet = Sheet({pin: 224} | ({"belt.section": "B"} if name == V else {}))
    handed = {"P1": 8.0, "omega1": 120.0, "i": 4.0}
    given = {key: sheet.formula(Term(key, key, key), Number(x)) for key, x in handed.items()}
    drive = SEQUENCES[name].run(sheet.part("belt"), given)
    assert (sheet.values["belt.d1"], sheet.values["belt.d2"], sheet.warnings) == (224, 900, [])
    assert set(given.values()) <= set(upstream([drive.F_shaft], lambda step: True))
