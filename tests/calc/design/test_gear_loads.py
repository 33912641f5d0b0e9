"""Gear pairs under a stepped load, a typical regime and a peak."""

from math import sqrt

import pytest

from calc.cases import Case
from calc.registry import solve
from calc.sheet import CaseError
from tests.cases import generated

DUTY = {"P1": 2, "omega1": 10, "u": 4, "life": 12000}
STEPS = [{"load": 1, "time": 1}, {"load": 0.5, "time": 9}]
WHEEL_CYCLES = 572.4 * 2.5 * 12000


def solved(name="spur-gear", **given):
    return solve(Case(name, DUTY | given))


def test_the_life_factors_follow_the_equivalent_cycles_whatever_the_hours():
    assert solved().sheet.values["K_HL2"] == 1
    values = solved(spectrum=STEPS).sheet.values
    mu_H, mu_F = 0.1 + 0.9 / 8, 0.1 + 0.9 / 64
    assert values["K_HL2"] == pytest.approx((1e7 / (mu_H * WHEEL_CYCLES)) ** (1 / 6))
    assert values["K_FL2"] == pytest.approx((4e6 / (mu_F * WHEEL_CYCLES)) ** (1 / 6))
    assert values["T1"] == 200


def test_a_regime_gives_a_hard_member_and_a_soft_one_their_own_factors():
    values = solved("helical-gear", regime="III").sheet.values
    assert [values[key] for key in ("mu_H", "mu_F1", "mu_F2")] == [0.18, 0.036, 0.065]


def test_the_peak_is_checked_against_the_weaker_members_limit():
    sheet = solved("helical-gear", overload=2).sheet
    values = sheet.values
    assert values["sigma_H_peak"] == pytest.approx(values["sigma_H"] * sqrt(2))
    assert values["sigma_F_peak2"] == pytest.approx(values["sigma_F2"] * 2)
    assert (values["sigma_HP_peak1"], values["sigma_HP_peak"]) == (2000, pytest.approx(2.8 * 490))
    assert values["sigma_FP_peak2"] == pytest.approx(1.8 * 229 * 2 * 1.3 / 1.75)
    assert sheet.steps["sigma_HP_peak"].is_recalled


def test_an_open_pair_is_checked_in_bending_alone_and_grows_to_bear_the_peak():
    usual, peaked = (solved("open-gear", **more).sheet for more in ({}, {"overload": 9}))
    assert not [key for key in usual.steps if "peak" in key]
    assert peaked.checks["peak_bending"]
    assert "peak_contact" not in peaked.checks
    assert peaked.values["m"] > usual.values["m"]


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"spectrum": STEPS, "regime": "I"}, "regime"),
        ({"regime": "VI"}, "regime"),
        ({"overload": 0.8}, "overload"),
        ({"spectrum": [{"load": 0, "time": 1}]}, "spectrum"),
    ],
)
def test_bad_data_are_refused_by_name(given, field):
    with pytest.raises(CaseError) as refusal:
        solved(**given)
    assert refusal.value.field == field


def test_a_step_above_the_nominal_torque_is_warned_of():
    sheet = solved(spectrum=[{"load": 1.4, "time": 1}, *STEPS]).sheet
    assert [warning.field for warning in sheet.warnings] == ["spectrum"]


def test_variants_state_the_load_only_where_the_ranges_ask_for_it():
    (usual,) = generated(1, 3, "bevel-gear")
    (case,) = generated(1, 3, "bevel-gear", varying_load="regime", peak_load="yes")
    assert case.given.keys() - usual.given.keys() == {"regime", "overload"}
    solution = solve(case)
    (task,) = solution.sequence.describe(solution.design)
    assert "Typical load regime" in [str(label) for label, _value in task.rows]
