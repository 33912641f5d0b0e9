"""Gear pairs beyond their examples: the search, warnings, refusals and slips."""

import math

import pytest

from calc.cases import Case
from calc.marking import Questions, Verdict, mark
from calc.registry import solve
from calc.sheet import CaseError
from tests.cases import changed

DUTY = {"P1": 7, "omega1": 78.5, "u": 2.5, "life": 20000}
SOFT = {"material1": "40Kh-improved-780", "material2": "45-improved-690"}


def case(kind, given=None, **choices):
    return Case(f"{kind}-gear", DUTY | (given or {}), choices)


def sheet(kind, given=None, **choices):
    return solve(case(kind, given, **choices)).sheet


@pytest.mark.parametrize(
    ("given", "choices", "warned"),
    [
        ({}, {}, ["K_Halpha"]),
        ({}, {"grade": 8}, []),
        ({"omega1": 300, "P1": 30}, {}, []),
        ({}, {**SOFT, "grade": 8}, ["sigma_HP"]),  # 0.45·(480 + 415) < 415
    ],
)
def test_a_doubt_in_the_method_is_warned_of_where_it_bites(given, choices, warned):
    assert [warning.field for warning in sheet("helical", given, **choices).warnings] == warned


def test_a_slow_spur_pair_has_neither_doubt():
    slow = sheet("spur", {"omega1": 30, "P1": 2})
    assert (slow.values["grade"], slow.warnings) == (9, [])


@pytest.mark.parametrize(
    ("kind", "given", "choices", "field"),
    [
        ("spur", {"u": None, "omega2": 5}, {}, "u"),
        ("spur", {"omega2": 30}, {}, "u"),
        ("spur", {"P1": 5000, "omega1": 5}, {}, "aw"),
        ("spur", {}, {"aw": 141}, "aw"),
        ("spur", {}, {"z1": 20.5}, "z1"),
        ("spur", {}, {"S_F": 3}, "S_F"),
        ("spur", {}, {"material1": "15-plain"}, "material1"),
        ("spur", {"layout": "overhung-ball"}, {"psi_bd": 0.8}, "psi_bd"),
        ("helical", {}, {"aw": 125, "m": 2, "z_sum": 126}, "z_sum"),
        ("open", {}, {"z1": 30, "z2": 20}, "z1"),
        ("open", {"P1": 5000, "omega1": 1}, {}, "m"),
        ("bevel", {"u": 8}, {"de2_std": 63}, "me"),
        ("bevel", {}, {"b": 400}, "b"),
    ],
)
def test_a_refusal_names_its_field(kind, given, choices, field):
    with pytest.raises(CaseError) as refusal:
        sheet(kind, given, **choices)
    assert refusal.value.field == field


def test_pinned_factors_allow_a_width_beyond_their_tables():
    pinned = sheet("spur", {"layout": "overhung-ball"}, psi_bd=0.8, K_Hbeta=1.4, K_Fbeta=1.9)
    assert pinned.values["K_Fbeta"] == 1.9


def test_a_short_life_raises_the_allowables_up_to_their_caps():
    values = sheet("spur", {"life": 10}).values
    assert values["K_FL1"] == pytest.approx((4e6 / (572.4 * 78.5 * 10)) ** (1 / 6))
    capped = sheet("spur", {"life": 0.1}).values
    assert (capped["K_FL2"], capped["K_HL2"]) == (2, 2.6)


def test_sizing_by_the_pinion_takes_any_centre_distance():
    values = sheet("spur", sizing="pinion-diameter", aw=133, psi_bd=0.8).values
    d1 = 770 * math.cbrt(7000 / 78.5 * 1.04 * 3.5 / (2.5 * 0.8 * (457 / 1.1) ** 2))
    assert (values["d1_min"], values["psi_ba"]) == pytest.approx((d1, 1.6 / 3.5))


def test_the_search_narrows_the_wheel_only_until_the_underload_passes():
    found = sheet("spur", aw=140, m=2)
    assert not found.failed_here
    assert sheet("spur", aw=140, m=2, b2=found.values["b2"] + 1).failed_here == ["underload"]


def test_a_later_choice_does_not_move_the_sizes_that_a_student_was_given():
    given = sheet("helical").values
    stress = given["sigma_H"] * math.sqrt(1.02 / 1.07)
    answers = {"K_Halpha": "1.02", "sigma_H": f"{stress:.1f}"}
    marking = mark(case("helical"), answers, questions=Questions(["strength"]))
    assert marking.solution.sheet.values["b2"] == given["b2"]
    assert marking.marks["sigma_H"].verdict is Verdict.CORRECT


@pytest.mark.parametrize(
    ("name", "key", "entry", "code"),
    [
        ("spur", "T1", 89.172 / 9.55, "rpm-for-omega"),
        ("spur", "K_HL1", (1e7 / 8.987e8) ** (1 / 6), "below-one"),
        ("spur", "sigma_HP", 401.8, "stronger-member"),
        ("spur", "aw_min", 136.66 * math.cbrt(2.5 * 0.98), "wheel-torque"),
        ("spur", "aw_min", 136.66 * (360 / 396) ** (2 / 3), "endurance-limit"),
        ("spur", "aw_min", 136.66 * math.cbrt(0.6 / 1.1), "psi-bd-for-psi-ba"),
        ("spur", "aw_actual", 145, "tip-diameter"),
        ("spur", "Ft1", 2229.3 / 2, "two-left-out"),
        ("spur", "sigma_F1", 63.19 * 1.07 * 1.2 / (1.14 * 1.4), "contact-factors"),
        ("helical", "sigma_HP", (656.25 + 440) / 2, "plain-mean"),
        ("helical", "aw_min", 109.11 * 495 / 430, "spur-constant"),
        ("helical", "aw_min", 109.11 * (493.3 / 440) ** (2 / 3), "wheel-allowable"),
        ("helical", "d1", 70, "helix-left-out"),
        ("helical", "zv1", 35.57, "not-cubed"),
        ("open", "b2_calc", 0.8 * 88, "tip-diameter"),
        ("bevel", "Ft1", 2000 * 83.33 / 100, "outer-diameter"),
        ("bevel", "Fr1", 214.7, "sine-for-cosine"),
        ("bevel", "sigma_F1", 86.34 * 0.85, "no-bevel-factor"),
        ("bevel", "sigma_F1", 86.34 * 4.274 / 5, "outer-module"),
    ],
)
def test_a_slip_is_named(name, key, entry, code):
    marked = mark(changed(name=f"gear-{name}"), {key: f"{entry:.4g}"}).marks[key]
    assert (marked.verdict, marked.slip.code) == (Verdict.WRONG, code)
