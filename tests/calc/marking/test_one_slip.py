"""One slip costs one step: a misplaced point, a sign on a size, a slip with no bearing."""

import math
from random import Random

import pytest

from calc.cases import Case
from calc.marking import Questions, Rules, Standing, Verdict, mark
from calc.marking.answers import mark_case
from calc.marking.simulation import with_default_choices, work_through
from calc.registry import SEQUENCES
from calc.sheet import Kind
from calc.sheet.expression import is_number
from tests.cases import brought, changed, generated, verdicts

KEY = Case("key", {"T": 169, "d": 39, "hub_length": 57})  # F = 8667 N, on 3 × 38 mm


@pytest.mark.parametrize("name", ["angle-in-minutes", "diameter-sign", "fit-as-on-drawing"])
def test_answers_as_people_write_them_are_correct(name):
    assert mark_case(brought(name))[0].score == 100


def test_a_force_ten_times_too_large_is_the_only_loss():
    _marking, marks = mark_case(brought("slip-x10-key"))
    assert {key for key, one in marks.items() if not one.verdict.is_right} == {"F"}
    assert marks["F"].slip.code == "power-of-ten"


@pytest.mark.parametrize("name", SEQUENCES)
def test_any_power_of_ten_is_named_and_carried(name):
    random, questions = Random(0), Questions([stage.key for stage in SEQUENCES[name].stages])
    (case,) = generated(1, 4, name)
    sheet = with_default_choices(case, questions).sheet
    asked = questions.on(sheet)
    steps = [s for s in asked if s.kind is not Kind.CHOICE and is_number(s.value) and s.value]
    steps = [step for step in steps if step.options is None]
    for step in random.sample(steps, min(len(steps), 3 if name == "course-project" else 12)):
        power = random.choice((-6, -3, -2, -1, 1, 2, 3, 6))
        answers = work_through(sheet, asked, instead={step: 10.0**power * step.expression})
        marks = mark(case, answers, questions=questions).marks
        # What falls off a table for it is left blank.
        lost = {key for key, one in marks.items() if answers[key] and not one.verdict.is_right}
        assert (lost, marks[step.key].slip is not None) == ({step.key}, True), (case, power)


def test_a_choice_with_its_point_misplaced_may_be_worked_on_with_either_way():
    case = Case("shaft-layout", {"scheme": "cylindrical-output", "T": 675})
    for tau, verdict in ((200, "carried"), (20, "correct")):
        d_min = (675_000 / (0.2 * tau)) ** (1 / 3)
        assert verdicts({"tau_allow": 200, "d_min": d_min}, case) == ["wrong", verdict]


@pytest.mark.parametrize(
    ("case", "key", "text", "words"),
    [
        (brought("thousand-times-no-hint"), "p.Mx_left", "125000", "N·mm for N·m"),
        (KEY, "F", "8,667", "comma is the decimal sign"),
        (KEY, "F", "8.667", "comma is the decimal sign"),
        (KEY, "sigma_crush", "76e6", "Pa for MPa"),
        (KEY, "l_work", "0,038", "m for mm"),
        (KEY, "b", "1,2", "power of ten"),
    ],
)
def test_the_likely_cause_is_said(case, key, text, words):
    marked = mark(case, {key: text}).marks[key]
    assert marked.verdict is Verdict.WRONG
    assert words in str(marked.slip.explanation)


def test_a_tiny_slip_pays_for_no_zeros():
    assert verdicts({"F": "8.667e-9", "sigma_crush": 0}, KEY) == ["wrong", "wrong"]


def test_a_negative_size_is_never_carried():
    _marking, marks = mark_case(brought("negative-diameter"))
    assert [one.verdict for one in marks.values()] == ["wrong", "blocked"]
    assert verdicts({"l_work": -38, "sigma_crush": -76}, KEY) == ["wrong", "blocked"]


def test_a_slip_does_not_taint_the_plane_that_it_has_no_part_in():
    # At θ = 180° the tangential force lies along y. A student who rounds gets a moment about y
    # that is their own and not the reference's.
    case = changed({"loads.0.angle": 180, "loads.0.Ft": None, "loads.0.T": 675})
    questions = Questions(["loads", "reactions", "moments"], every_step=True)
    sheet = with_default_choices(case, questions).sheet
    Ft, rules = sheet.steps["wheel.Ft"], Rules(tolerance=0.001)
    asked = questions.on(sheet)
    right, slipped = (
        work_through(sheet, asked, instead=one) for one in ({}, {Ft: 0.5 * Ft.expression})
    )
    marks = mark(case, slipped, rules, questions).marks
    unmoved = [key for key in right if right[key] == slipped[key]]
    assert {"left.Rx", "right.Rx", "wheel.My_left"} <= set(unmoved)
    assert {marks[key].verdict for key in unmoved} == {Verdict.CORRECT}
    assert marks["left.Ry"].verdict is Verdict.CARRIED


def marked(answers, **standing):
    return mark(
        KEY, {key: str(text) for key, text in answers.items()}, standing=Standing(**standing)
    )


@pytest.mark.parametrize("obstacle", [{"F": "?"}, {"F": 3}, {"d_calc": -39}])
def test_with_limited_tries_a_hit_behind_an_obstacle_looks_like_a_miss(obstacle):
    for guess in (76, 70):
        marking = marked(obstacle | {"sigma_crush": guess}, is_open=True, tries={"": 3})
        assert marking.verdicts["sigma_crush"] is Verdict.BLOCKED
    assert (
        marked(obstacle | {"sigma_crush": 76}, tries={"": 3}).verdicts["sigma_crush"] == "correct"
    )


def test_a_value_that_is_out_of_tries_is_carried_however_far_out():
    marking = marked({"F": 3, "sigma_crush": 3 / 114}, is_open=True, tries={"": 2}, spent={"F": 2})
    assert (marking.verdicts["sigma_crush"], marking.dead_ends) == (Verdict.CARRIED, set())


@pytest.mark.parametrize(("key", "value"), [("F", 0), ("l_work", -38)])
def test_one_that_cannot_be_carried_blocks_nothing(key, value):
    for stress, verdict in ((76, "correct"), (0, "wrong"), (-76, "wrong")):
        marking = marked(
            {key: value, "sigma_crush": stress}, is_open=True, tries={"": 2}, spent={key: 2}
        )
        assert (marking.verdicts["sigma_crush"], marking.dead_ends) == (verdict, {key})


def test_one_that_leads_off_a_table_blocks_nothing():
    case = Case("shaft-layout", {"scheme": "cylindrical-output", "T": 675})
    standing = Standing(is_open=True, tries={"": 1}, spent={"d_end": 1})
    marking = mark(case, {"d_end": "57", "l_end": "82"}, standing=standing)
    assert (marking.verdicts["l_end"], marking.dead_ends) == (Verdict.CORRECT, {"d_end"})
    assert math.isclose(marking.score, 50)
