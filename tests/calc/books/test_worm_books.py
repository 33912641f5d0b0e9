"""Worm pairs under the shipped textbooks, under a department's own, and under a stepped load."""

import math
from dataclasses import replace
from itertools import islice
from random import Random

import pytest

from calc.books import SHIPPED
from calc.cases import Case
from calc.common import Common
from calc.marking import Questions, Verdict, mark
from calc.marking.disclosure import assumed
from calc.marking.simulation import with_default_choices, with_own_choices, work_through
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError
from calc.variants import variants
from tests.calc.marking.test_simulated_students import one_slip, verdicts_other_than
from tests.cases import generated

from . import worm_by_hand
from .cases import sheet_of

BOOKS = ("chernavsky", "dunaev-lelikov")
DUTY = {"P1": 4.5, "omega1": 151, "u": 20, "life": 20000, "reversing": False, "load": "steady"}
SLOW = DUTY | {"P1": 0.3, "omega1": 25}
STEPS = {"spectrum": [{"load": 1, "time": 3}, {"load": 0.5, "time": 7}]}


def solved(book, given=DUTY, **choices):
    case = {"sequence": "worm-gear", "given": given, "choices": choices, "book": book}
    return solve(Case.from_json(case))


def drawn(name, book, count, **recipe):
    return list(islice(variants(name, recipe, Random(3), common=Common(book=SHIPPED[book])), count))


def assert_as_by_hand(book, given, **choices):
    values = solved(book, given, **choices).sheet.values
    taken = {key: values[key] for key in ("material2", "m", "q", "aw", "cooling")}
    taken |= {"ground": choices.get("ground", True), "HRC": choices.get("HRC1", 50)}
    expected = getattr(worm_by_hand, book.replace("-", "_"))(given, taken)
    expected = {
        key: x for key, x in expected.items() if key not in ("P1", "omega1", "omega2", "is_hard")
    }
    assert {key: values[key] for key in expected} == pytest.approx(expected, rel=1e-6, abs=1e-9)
    return values


@pytest.mark.parametrize("book", BOOKS)
def test_variants_agree_with_a_solver_written_apart(book):
    for case in drawn("worm-gear", book, 12, varying_load="steps", peak_load="any"):
        assert_as_by_hand(book, case.given)
        assert_as_by_hand(book, {k: x for k, x in case.given.items() if k != "spectrum"})


@pytest.mark.parametrize(
    ("book", "given", "choices"),
    [
        ("chernavsky", DUTY, {"material2": "BrO10F1-chill"}),
        (
            "chernavsky",
            DUTY,
            {"material2": "BrO5Ts5S5-sand", "material1": "45-through", "HRC1": 42},
        ),
        (
            "chernavsky",
            DUTY | {"reversing": True},
            {"material2": "BrA10Zh4N4L-chill", "ground": False},
        ),
        ("chernavsky", SLOW, {"material2": "SCh15-sand"}),
        ("dunaev-lelikov", DUTY, {"material2": "BrOF10-1-sand", "ground": False}),
        (
            "dunaev-lelikov",
            DUTY,
            {"material2": "BrAZh9-4-sand", "material1": "45-through", "HRC1": 42},
        ),
        ("dunaev-lelikov", SLOW, {"material2": "SCh15"}),
        ("dunaev-lelikov", DUTY | {"P1": 14, "omega1": 300, "u": 8}, {}),
    ],
)
def test_each_kind_of_rim_and_worm(book, given, choices):
    assert_as_by_hand(book, given | STEPS | {"overload": 2.2}, **choices)


def test_a_standard_distance_is_met_by_a_shift_within_its_limits():
    for case in generated(15, 2, "worm-gear"):
        sheet = solved("dunaev-lelikov", case.given).sheet
        v = sheet.values
        assert set(sheet.failed_here) <= {"underload"}
        assert v["aw"] in (40, 50, 63, 80, 100, 125, 140, 160, 180, 200, 225, 250, 280, 315)
        assert v["aw"] >= v["aw_min"]
        assert v["q"] >= 0.212 * v["z2"]
        assert abs(v["x"]) <= 1
        assert (v["dw1"] + v["d2"]) / 2 == pytest.approx(v["aw"])
        assert v["aw"] - (v["da2"] + v["df1"]) / 2 == pytest.approx(0.2 * v["m"])  # the clearance


def test_sizes_that_do_not_fit_the_distance_fail_or_are_refused():
    assert "shift" in solved("dunaev-lelikov", aw=160, m=6.3, q=16).sheet.failed_here
    with pytest.raises(CaseError, match="no room for the worm"):
        solved("dunaev-lelikov", aw=160, m=8)
    with pytest.raises(CaseError, match="sliding speed"):
        solved("dunaev-lelikov", material2="SCh15")


def test_a_shift_may_be_written_to_two_decimals():
    """By these sizes it is 125/6.3 − 20 = −0.1587, and the wheel's tips follow the student's."""
    sizes = {"aw": 125, "m": 6.3, "q": 8}
    case = Case("worm-gear", DUTY | {"P1": 2, "u": 16}, sizes, book=SHIPPED["dunaev-lelikov"])
    marks = mark(case, {"x": "-0.16", "da2": "212.184"}).marks
    assert [marks[key].verdict for key in ("x", "da2")] == [Verdict.CORRECT] * 2
    assert mark(case, {"x": "-0.4"}).marks["x"].verdict is Verdict.WRONG
    small = replace(case, choices={"aw": 160, "m": 6.3, "z2": 43, "q": 8})  # −0.1032
    assert mark(small, {"x": "-0.1"}).marks["x"].verdict is Verdict.CORRECT


def test_the_way_needs_no_book():
    values = solved(None, sizing="standard-distance").sheet.values
    assert values["aw"] == pytest.approx(
        values["m"] * (values["q"] + values["z2"]) / 2 + values["x"] * values["m"]
    )


def test_no_text_denies_the_shift_that_the_book_makes():
    ours, shifted = (solved(book).sequence for book in (None, "dunaev-lelikov"))
    project = SEQUENCES["course-project"].by(SHIPPED["dunaev-lelikov"])

    def denials(sequence):
        texts = (sequence.statement, *(stage.intro for stage in sequence.stages))
        return sum("no profile shift" in str(text) for text in texts)

    assert [denials(sequence) for sequence in (ours, shifted, project)] == [2, 0, 0]


def test_the_task_states_what_a_rule_of_the_book_turns_on():
    solution = solved("chernavsky")
    asked = Questions([stage.key for stage in solution.sequence.stages]).on(solution.sheet)
    stated = {step.key for step in assumed(solution.sheet, asked)}
    assert {"ground", "HRC1", "grade", "X"} <= stated
    assert not {"C_H", "d1_est", "eta_oil"} & solution.sheet.steps.keys()


def test_recalled_rules_are_marked_and_confirmed_ones_are_not():
    steps = solved("chernavsky").sheet.steps
    assert [steps[key].is_recalled for key in ("z1", "eta", "K_t", "t_allow")] == [True] * 4
    assert [steps[key].is_recalled for key in ("sigma_FP0", "K_v", "sigma_F2")] == [False] * 3
    steps = solved("dunaev-lelikov").sheet.steps
    assert all(steps[key].is_recalled for key in ("x", "rho", "sigma_H", "sigma_HP", "t_oil"))


def test_a_life_factor_may_be_lower_than_calculated_but_not_higher():
    case = Case("worm-gear", DUTY, book=SHIPPED["chernavsky"])
    verdicts = [mark(case, {"K_FL": text}).marks["K_FL"].verdict for text in ("0.543", "0.61", "1")]
    assert verdicts == [Verdict.CORRECT, Verdict.CORRECT, Verdict.WRONG]


def test_a_project_loads_a_shifted_worm_at_its_working_diameter():
    (case,) = drawn("course-project", "dunaev-lelikov", 1, stages="coupling+worm+coupling")
    v = solve(case).sheet.values
    assert abs(v["pair1.x"]) > 0.1
    assert abs(v["input.shaft.gear.Ft"]) == pytest.approx(v["pair1.Ft1"])
    assert v["input.shaft.pinion.d"] == pytest.approx(v["pair1.m"] * (v["pair1.q"] - 2.4))


@pytest.mark.parametrize("book", BOOKS)
@pytest.mark.parametrize(
    ("name", "count", "recipe"),
    [
        ("worm-gear", 4, {"varying_load": "any", "peak_load": "any"}),
        ("key", 4, {}),
        ("shaft", 2, {}),
        ("reducer-shaft", 1, {}),
    ],
)
def test_simulated_students(book, name, count, recipe):
    random, stages = Random(0), [stage.key for stage in SEQUENCES[name].stages]
    for number, case in enumerate(drawn(name, book, count, **recipe)):
        questions = Questions(stages, every_step=number % 2 == 1)
        for solution in (
            with_own_choices(case, questions, random),
            with_default_choices(case, questions),
        ):
            sheet, asked = solution.sheet, questions.on(solution.sheet)
            marking = mark(case, work_through(sheet, asked), questions=questions)
            assert verdicts_other_than(marking, Verdict.CORRECT) == {}, case
        step, answers = one_slip(random, sheet, asked)
        marking = mark(case, answers, questions=questions)
        lost = verdicts_other_than(marking, Verdict.CORRECT, Verdict.CARRIED)
        assert lost == {step.key: Verdict.WRONG}, case


def test_a_stepped_load_shortens_the_cycles_and_leaves_the_torque():
    rim = {"material2": "BrOF10-1-chill", "q": 10, "m": 8}
    steady, stepped = (solved(None, g, **rim).sheet.values for g in (DUTY, DUTY | STEPS))
    contact, bending = 0.3 + 0.7 * 0.5**4, 0.3 + 0.7 * 0.5**9
    assert stepped["N_HE2"] == pytest.approx(contact * steady["N2"])
    assert stepped["sigma_HP"] == pytest.approx(steady["sigma_HP"] / contact ** (1 / 8))
    assert stepped["sigma_FP"] == pytest.approx(steady["sigma_FP"] / bending ** (1 / 9))
    assert (stepped["X"], stepped["sigma_H"]) == pytest.approx((0.65, steady["sigma_H"]))
    assert not {"N_HE2", "X", "sigma_H_peak"} & steady.keys()


def test_a_uniform_regime_has_the_means_of_a_uniform_load():
    values = solved("chernavsky", DUTY | {"regime": "II"}).sheet.values
    assert [values[key] for key in ("X", "mu_H", "mu_F2")] == [1 / 2, 1 / 5, 1 / 10]


def test_a_peak_is_checked_against_yield_and_moves_the_search():
    mild, severe = (solved(None, SLOW | {"overload": peak}).sheet for peak in (2, 6))
    v = mild.values
    assert v["sigma_H_peak"] == pytest.approx(v["sigma_H"] * math.sqrt(2))
    assert v["sigma_FP_peak2"] == pytest.approx(0.8 * v["sigma_T"])
    assert mild.steps["sigma_HP_peak"].is_recalled
    sizes = {key: v[key] for key in ("material2", "q", "m")}
    kept = solved(None, SLOW | {"overload": 6}, **sizes).sheet
    assert {"peak_contact", "peak_bending"} & set(kept.failed_here)
    assert set(severe.failed_here) <= {"underload"}


BRONZE = {"id": "own", "grade": "CuSn12", "casting": "continuous", "group": "tin-bronze"}
BRONZE |= {"sigma_B_MPa": 300, "sigma_T_MPa": 170, "vs_max_m_s": 20}
STEEL = {"id": "hard", "grade": "42CrMo4", "treatment": "nitrided", "sigma_B_MPa": 950}
STEEL |= {"sigma_T_MPa": 750, "hardness_min_HRC": 48, "hardness_max_HRC": 53}
OWN = {
    "worm-wheel-materials": {"only": True, "rows": [BRONZE]},
    "worm-steels": {"only": True, "rows": [STEEL]},
}


def test_a_departments_own_bronze_and_steel_serve_in_a_project():
    (case,) = generated(1, 0, "course-project", stages="coupling+worm+coupling")
    sheet = sheet_of(sequence=case.sequence, given=case.given, tables=OWN)
    v, rim = sheet.values, sheet.steps["pair1.material2"]
    assert v["pair1.sigma_HP"] == pytest.approx(0.9 * 300 * v["pair1.K_HL"])
    assert [str(label) for label in rim.options.values()] == ["CuSn12, continuous"]
    assert (v["input.shaft.sigma_u"], v["input.shaft.steel_class"]) == (950, "alloy")


@pytest.mark.parametrize(
    ("cells", "field"), [({"group": "bronze"}, "group"), ({"sigma_T_MPa": None}, "sigma_T")]
)
def test_a_bronze_that_cannot_be_calculated_is_refused_by_name(cells, field):
    with pytest.raises(CaseError) as refusal:
        solved({"tables": {"worm-wheel-materials": {"rows": [BRONZE | cells]}}}, material2="own")
    assert refusal.value.field.endswith(field)


def test_the_search_sees_the_steps_of_its_own_trial():
    """With this rule the cheaper bronze fails, and only if the formula finds that very rim."""
    rule = {"step": "sigma_F2", "formula": "if(sigma_B > 400, 1000, 10) * q/q"}
    sheet = sheet_of(rule, sequence="worm-gear", given=DUTY | {"omega1": 80})
    assert (sheet.values["material2"], sheet.values["sigma_F2"]) == ("BrOF10-1-chill", 10)


def test_the_search_walks_a_books_own_series_of_modules():
    series = [round(3 + 0.1 * step, 1) for step in range(80)]
    sheet = sheet_of({"step": "m", "one_of": series}, sequence="worm-gear", given=DUTY)
    assert sheet.values["m"] == pytest.approx(sheet.values["m_min"], abs=0.25)
