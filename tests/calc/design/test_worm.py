"""The worm pair. Numbers come from example 6 of the drive manual, or from closed forms."""

import math

import pytest

from calc.cases import Case
from calc.marking import Questions, Verdict, mark
from calc.registry import solve
from calc.sheet import CaseError, Number, Sheet, Term
from calc.sheet.steps import steps_in
from calc.worm.calculation import run_worm_gear

DUTY = {"P1": 3.4, "omega1": 96, "u": 16, "life": 25000}
MANUAL = {
    **{"material2": "BrAZh9-4-chill", "eta_est": 0.8, "d1_est": 40},
    **{"q": 8, "m": 8, "rho": 1.5, "cooling": "fan"},
}


def case(given=None, **choices):
    return Case("worm-gear", DUTY | (given or {}), choices)


def solved(given=None, **choices):
    return solve(case(given, **choices)).sheet


@pytest.mark.parametrize(
    ("key", "entry", "code"),
    [
        ("N2", 85.86e6 * 16, "worm-speed"),
        ("K_FL", 85.86 ** (-1 / 6), "gear-life-rule"),
        ("sigma_FP0", (0.25 * 500 + 0.08 * 200) * 0.6097, "weights-swapped"),
        ("T2_est", 35.42 * 16, "efficiency-left-out"),
        ("T2", 35.42 * 16, "efficiency-left-out"),
        ("aw_min", 134.4 * (35.42 / 453.3) ** (1 / 3), "worm-torque"),
        ("aw_min", 13.44, "torque-in-nm"),
        ("df1", 44, "gear-dedendum"),
        ("df2", 236, "gear-dedendum"),
        ("vs", 3.072, "cosine-left-out"),
        ("vs", 1.979, "estimated-speed"),
        ("Ft1", 3671, "equal-tangential-forces"),
        ("Fa1", 1107, "equal-tangential-forces"),
        ("Fr1", 1107 * 0.364, "equal-tangential-forces"),
        ("sigma_HP", 205.4, "not-read-again"),
        ("Y_F2", 1.71, "read-at-z2"),
        ("Y_F2", 3.75, "gear-table"),
        ("t_oil", 20.0444, "power-in-kw"),
        ("t_oil", 20 + 44.42 * 0.8293 / 0.1707, "useful-power"),
    ],
)
def test_a_slip_is_named(key, entry, code):
    marked = mark(case(**MANUAL), {key: f"{entry:.5g}"}).marks[key]
    assert (marked.verdict, marked.slip.code) == (Verdict.WRONG, code)


def test_slips_that_show_only_with_one_start():
    gamma, rho = math.atan(1 / 10), math.radians(2)
    answers = {"da1": "55", "eta_screw": f"{math.tan(gamma - rho) / math.tan(gamma):.4f}"}
    marks = mark(case({"u": 40}, q=10, m=5, rho=2), answers).marks
    assert [marks[key].slip.code for key in answers] == ["starts-for-two", "back-driving"]


def test_a_life_factor_above_the_calculated_one_is_wrong():
    marked = mark(case(**MANUAL), {"K_FL": "1"}).marks["K_FL"]
    assert (marked.verdict, marked.slip.code) == (Verdict.WRONG, "gear-life-rule")


def test_a_root_diameter_may_come_from_a_rounded_pitch_diameter():
    marks = mark(case(z2=33, q=8, m=6.3), {"d2": "208", "df2": "192.9"}).marks
    assert {entry.verdict for entry in marks.values()} == {Verdict.CORRECT}


@pytest.mark.parametrize(
    ("given", "choices", "field"),
    [
        ({"u": 6.9}, {}, "u"),
        ({"u": None, "omega2": 1}, {}, "u"),
        ({"omega2": 6}, {}, "u"),
        ({"t_air": 61}, {}, "t_air"),
        ({"housing_h": 300, "housing_c": 200}, {}, "housing_b"),
        ({}, {"z1": 3}, "z1"),
        ({}, {"z2": 32.5}, "z2"),
        ({}, {"eta_est": 0.9}, "eta_est"),
        ({}, {"material2": "oak"}, "material2"),
        ({}, {"m": 7}, "m"),
        ({}, {"q": 8, "m": 8, "b2": 61}, "b2"),
        ({}, {"rho": 11}, "rho"),
        ({}, {"cooling": "natural", "K_t": 25}, "K_t"),
    ],
)
def test_a_refusal_names_its_field(given, choices, field):
    with pytest.raises(CaseError) as refusal:
        solved(given, **choices)
    assert refusal.value.field == field


def test_the_search_skips_a_cooling_that_a_pin_rules_out():
    assert solved({"P1": 0.5}, K_t=20).values["cooling"] == "fan"
    assert solved(K_t=8).values["cooling"] == "natural"


def test_tin_bronze_goes_by_life_and_cast_iron_by_speed():
    tin = solved(material2="BrOF10-1-chill", ground=False, sigma_HP=100).values
    assert tin["sigma_HP"] == pytest.approx(0.75 * 250 * 8.586 ** (-1 / 8))
    iron = solved({"reversing": True}, material2="SCh15")
    assert "sigma_T" not in iron.values
    assert iron.values["sigma_FP"] == pytest.approx(1.25 * 0.075 * 320)
    assert (iron.values["sigma_HP"], iron.checks["sliding_speed"]) == (68, False)


def test_a_given_housing_cools_by_its_walls_its_lid_and_half_of_its_fins():
    housing = {"housing_h": 400, "housing_b": 300, "housing_c": 200}
    assert solved(housing, A_fins=0.2).values["A_cool"] == pytest.approx(0.24 + 0.16 + 0.06 + 0.1)


@pytest.mark.parametrize("P1", [1, 2, 3, 4, 5])
def test_a_students_cooling_leaves_the_stated_pair_alone(P1):
    task, answers = case({"P1": P1}), {"cooling": "natural", "K_t": "12"}
    marked = mark(task, answers, questions=Questions(["heat"])).solution.sheet.values
    stated = solve(task).sheet.values
    assert all(marked[key] == stated[key] for key in ("material2", "q", "m"))


def test_behind_a_prefix_it_keeps_its_pins_and_the_steps_handed_over():
    sheet = Sheet({f"pair1.{key}": value for key, value in MANUAL.items()})
    power = sheet.formula(Term("P", "P", ""), Number(3.4))
    run_worm_gear(sheet.part("pair1"), DUTY | {"P1": power})
    assert sheet.values["pair1.T2"] == pytest.approx(469.924, rel=1e-5)
    assert power in steps_in(sheet.steps["pair1.P2"].expression)
