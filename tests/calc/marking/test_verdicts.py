"""On the shaft manual's example 4.1, with follow-through values worked out here by hand."""

import math

import pytest

from calc.marking import Questions, Rules, mark, total_score
from calc.registry import solve
from tests.cases import changed, verdicts

COUPLING = 125 * math.sqrt(675)
W_GROSS, W_SLOT = math.pi * 63**3 / 32, 18 * 7 * 56**2 / 126


def right_ry(couple):
    return (1800 * 70 + 1000 * couple) / 140


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        # The tolerance, edges included.
        ({"wheel.T": "681,75"}, "correct"),
        ({"wheel.T": "668,25"}, "correct"),
        ({"wheel.T": "681,8"}, "wrong"),
        ({"wheel.T": "668,2"}, "wrong"),
        ({"A.S": 5.23576 * 1.035}, "wrong"),
        ({"A.S": 5.23576 * 0.985}, "wrong"),
        ({"A.d": "63,0"}, "correct"),
        ({"A.d": "63,3"}, "wrong"),
        # Near zero, the margin comes from the terms that cancelled.
        ({"left.Ry": 1800 - 1860}, "correct"),
        ({"left.Ry": -120}, "wrong"),
        ({"coupling.My_left": "0,9"}, "correct"),
        ({"coupling.My_left": "30"}, "wrong"),
        ({"coupling.Fy": "2e-13"}, "correct"),
        ({"coupling.Fy": "1"}, "wrong"),
        # Follow-through, over steps that are entered and steps that are not.
        ({"wheel.Cx": 270, "right.Ry": right_ry(270)}, "wrong carried"),
        ({"wheel.Cx": 270, "wheel.Mx_right": (1800 - right_ry(270)) * 0.07 + 270}, "wrong carried"),
        ({"wheel.Cx": 270, "right.Ry": right_ry(135)}, "wrong correct"),
        ({"wheel.Cx": 270, "right.Ry": 2500}, "wrong wrong"),
        ({"wheel.Cx": 270, "right.Ry": 2500, "left.Ry": -700}, "wrong wrong carried"),
        ({"A.M": 400, "A.W": 21412, "A.sigma": 400 / 21.412}, "wrong correct carried"),
        ({"A.M": 318.7, "A.W": 21205, "A.sigma": 318.7 / 21.205}, "correct correct correct"),
        ({"wheel.My_left": -400, "A.M": math.hypot(400, 130.5)}, "wrong carried"),
        ({"right.My_left": -400, "V.M": 400}, "wrong carried"),
        # Other right ways to a value.
        ({"coupling.F": 5000, "right.Rx": -9000, "right.My_left": -400}, "wrong wrong carried"),
        ({"wheel.Mx_right": 200, "B.M": math.hypot(200 * 40 / 70, 275.577)}, "wrong carried"),
        # Only a plausible value is carried.
        ({"A.M": 3100, "A.sigma": 3100 / 21.4123}, "wrong carried"),
        ({"A.M": 3200, "A.sigma": 3200 / 21.4123}, "wrong blocked"),
        ({"A.sigma": 0.0147412, "A.S_sigma": 6233.19}, "wrong carried"),
        ({"A.M": "?", "A.sigma": 20, "A.S_sigma": 4.6}, "unreadable blocked blocked"),
        ({"A.M": "?", "A.sigma": 14.7, "A.S_sigma": 4.6}, "unreadable correct wrong"),
        ({"A.M": "", "A.sigma": 20}, "blank wrong"),
        ({"A.M": "?", "A.tau": 20}, "unreadable wrong"),
        ({"A.d": 6.5, "A.Kd_sigma": 0.92, "A.sigma_eq": 30.5}, "wrong carried wrong"),
        # Choices.
        ({"S_allow": "1,5"}, "correct"),
        ({"S_allow": "1,49"}, "wrong"),
        ({"S_allow": "2,51"}, "wrong"),
        ({"moduli": "rounded", "B.W": 0.1 * 63**3}, "correct correct"),
        # Table readings: d = 63 lies between 0.81 at 50 mm and 0.76 at 70 mm.
        ({"B.Kd_sigma": 0.81, "B.ratio_sigma": 2.15238 / 0.81}, "correct correct"),
        ({"B.Kd_sigma": 0.76}, "correct"),
        ({"B.Kd_sigma": 0.82, "B.ratio_sigma": 2.15238 / 0.82}, "wrong carried"),
        ({"B.Kd_sigma": 0.755}, "wrong"),
        ({"B.d": 71, "B.Kd_sigma": 0.72}, "wrong carried"),
        ({"A.fit.ratio_sigma": 4.6, "A.KD_sigma": 4.6 + 1 / 0.91 - 1}, "correct correct"),
        ({"A.KF_sigma": 0.93}, "wrong"),
        # A check is judged on the student's numbers.
        ({"check:A.fatigue": "выполняется"}, "correct"),
        ({"check:A.fatigue": "ні"}, "wrong"),
        ({"A.S": 2, "check:A.fatigue": "no"}, "wrong carried"),
        ({"A.S": 2, "check:A.fatigue": "yes"}, "wrong wrong"),
        ({"A.S": 4, "check:A.fatigue": "yes"}, "wrong correct"),
        ({"A.S": "", "check:A.fatigue": "yes"}, "blank blocked"),
        ({"check:A.fatigue": "perhaps"}, "unreadable"),
        # Names.
        ({"critical_section": "а", "A.governs_sigma": "Посадка"}, "correct correct"),
        ({"critical_section": "G"}, "wrong"),
        ({"G.S": 3, "critical_section": "G"}, "wrong carried"),
        ({"A.S": 5.24, "G.S": 5.24, "critical_section": "G"}, "correct wrong carried"),
    ],
)
def test_verdicts(answers, expected):
    assert verdicts(answers) == expected.split()


def test_a_valid_reading_becomes_part_of_the_reference():
    marking = mark(changed(), {"B.Kd_sigma": "0,81"})
    assert marking.solution.sheet.values["B.ratio_sigma"] == pytest.approx(2.15238 / 0.81, rel=1e-5)


def test_a_pinned_reading_is_right_even_outside_the_cells():
    assert verdicts({"A.Kd_sigma": "0,75"}, changed(name="shaft-manual-4-1")) == ["correct"]


def test_a_student_may_take_any_hardening_factor_of_their_row():
    case = changed({"sections.0.hardening": "induction"})  # a fit governs: 2.4 to 2.8
    assert verdicts({"A.Kv": 2.8, "A.KD_sigma": 4.4621 / 2.8}, case) == ["correct", "correct"]
    assert verdicts({"A.Kv": 1.7, "A.KD_sigma": 4.4621 / 1.7}, case) == ["wrong", "carried"]


def test_a_slip_behind_a_correct_entry_is_not_named_beside_a_nearer_one():
    # The example has M = 315.6 and S = 6.233 at a factor of 4.462.
    answers = {"right.Ry": "1500", "A.M": "315.6", "A.KD_sigma": "8.924", "A.S_sigma": "3.117"}
    marks = mark(changed(), answers).marks
    assert [one.verdict for one in marks.values()] == ["wrong", "correct", "wrong", "carried"]
    assert [step.key for step in marks["A.S_sigma"].causes] == ["A.KD_sigma"]


def test_causes_name_the_entry_at_the_root():
    answers = {
        "wheel.Cx": "270",
        "right.Ry": "2829",
        "left.Ry": "-1029",
        "A.W": "x",
        "A.sigma": "9",
    }
    marks = mark(changed(), answers).marks
    assert [step.key for step in marks["left.Ry"].causes] == ["wheel.Cx"]
    assert [step.key for step in marks["A.sigma"].causes] == ["A.W"]


def test_a_slip_in_a_step_that_is_not_asked_is_paid_for_once():
    answers = {"right.Ry": right_ry(270), "wheel.Mx_right": (1800 - right_ry(270)) * 0.07 + 270}
    assert verdicts(answers) == ["wrong", "carried"]


def test_either_sign_carries_the_right_one():
    answers = {"right.Rx": 2853, "left.Rx": 4106, "A.sigma": -14.74}
    assert verdicts(answers) == ["wrong", "correct", "wrong"]
    assert verdicts(answers, rules=Rules(either_sign=True)) == ["correct", "correct", "wrong"]
    flipped_on = {"right.Rx": 2853, "left.Rx": 4500 - COUPLING - 2853}
    assert verdicts(flipped_on) == ["wrong", "carried"]
    assert verdicts(flipped_on, rules=Rules(either_sign=True)) == ["correct", "wrong"]


def test_the_rounded_modulus_counts_where_both_are_allowed():
    rounded = 0.1 * 63**3 - W_SLOT
    for answers in ({"A.W": rounded}, {"A.sigma": 315644 / rounded}):
        assert verdicts(answers) == ["correct"]
        assert verdicts(answers, rules=Rules(approximations=False)) == ["wrong"]
    assert verdicts({"A.W": W_GROSS - W_SLOT}, changed(choices={"moduli": "rounded"})) == [
        "correct"
    ]


def test_three_figures_are_enough_at_any_tolerance():
    rules = Rules(tolerance=0.0005)
    assert verdicts({"coupling.F": 3250}, rules=rules) == ["correct"]
    assert verdicts({"coupling.F": 3260}, rules=rules) == ["wrong"]


def test_deflections_follow_the_students_own_diagrams():
    # Every force in the horizontal plane doubled, through its ordinates.
    answers = {
        "wheel.My_left": 2 * -287.404,
        "right.My_left": 2 * -259.808,
        "wheel.ux": 2 * -0.00339648,
    }
    assert verdicts(answers) == ["wrong", "wrong", "carried"]


@pytest.mark.parametrize("every_step", [False, True])
@pytest.mark.parametrize("text", ["0", "1e-300", "1e300"])
def test_one_absurd_number_all_the_way_down_earns_nothing(every_step, text):
    solution = solve(changed())
    questions = Questions([stage.key for stage in solution.sequence.stages], every_step)
    numbers = [step for step in questions.on(solution.sheet) if not step.options]
    answers = {step.key: text for step in numbers if not step.key.endswith("allow")}
    answers |= {f"check:{name}": "yes" for name in solution.sheet.checks}
    assert mark(changed(), answers, questions=questions).score == 0


def test_score():
    outline = {"loads": dict(zip("abcd", ("correct", "carried", "wrong", "blank"), strict=True))}
    assert total_score(outline, Rules()) == 50
    assert total_score(outline, Rules(carried_credit=0.5)) == 37.5
