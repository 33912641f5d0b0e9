"""How far a project's stepped load, regime and peak load reach."""

import math

import pytest

from calc.cases import Case
from calc.registry import solve
from calc.sheet import CaseError
from calc.variants import self_test
from tests.cases import generated

GEARS = {"stages": ["v-belt", "helical", "open-gear"], "T_out": 1200, "n_out": 30, "life": 5000}
WORM = {"stages": ["coupling", "worm", "coupling"], "P_out": 1.5, "n_out": 60, "life": 5000}
LOADS = {"spectrum": [{"load": 1, "time": 1}, {"load": 0.5, "time": 3}], "overload": 2}
WHOLE = {"load_reach": "drive"}


def solved(given, **more):
    return solve(Case.from_json({"sequence": "course-project", "given": given, **more}))


def mean(power):
    return (1 + 3 * 0.5**power) / 4


def warned(sheet):
    return [str(w.message) for w in sheet.warnings if w.field in ("spectrum", "load_reach")]


def test_without_a_book_a_spectrum_still_sizes_the_motor_alone_and_says_so():
    sheet = solved(GEARS | LOADS).sheet
    rated = {key: sheet.values[f"drive.{key}_motor"] for key in ("P", "n", "d", "l")}
    steady = solved(GEARS | {"overload": 2, "own_motor": rated})
    assert sheet.values["drive.K_rms"] == pytest.approx(math.sqrt(mean(2)))
    beyond = [key for key in sheet.values if "." in key and not key.startswith("drive.")]
    assert [sheet.values[key] for key in beyond] == [steady.sheet.values[key] for key in beyond]
    assert "load_reach = drive" in warned(sheet)[0]
    assert warned(steady.sheet) == []


@pytest.mark.parametrize(("more", "members"), [(WHOLE, {}), ({}, {"book": {}})])
def test_the_loads_reach_each_pair_and_each_bearing(more, members):
    solution = solved(GEARS | LOADS | more, **members)
    values, checks = solution.sheet.values, solution.sheet.checks
    assert values["pair1.mu_H"] == pytest.approx(mean(3))
    assert values["open.mu_F2"] == pytest.approx(mean(6))
    assert values["pair1.sigma_H_peak"] == pytest.approx(math.sqrt(2) * values["pair1.sigma_H"])
    assert {"pair1.peak_contact", "pair1.peak_bending", "open.peak_bending"} <= checks.keys()
    for shaft in ("input", "output"):
        p = values[f"{shaft}.bearing.p"]
        assert values[f"{shaft}.bearing.K_E"] == pytest.approx(mean(p) ** (1 / p))
    assert warned(solution.sheet) == []
    assert solution.sheet.unused == []
    headings = [
        str(row[0]) for grid in solution.sequence.describe(solution.design) for row in grid.rows
    ]
    assert sum(heading.startswith("Load spectrum") for heading in headings) == 1


def test_they_reach_a_worm():
    sheet = solved(WORM | LOADS | WHOLE).sheet
    assert sheet.values["pair1.mu_H"] == pytest.approx(mean(4))
    assert {"pair1.peak_contact", "pair1.peak_bending"} <= sheet.checks.keys()


def test_a_case_with_a_book_may_keep_them_to_the_motor():
    sheet = solved(GEARS | LOADS | {"load_reach": "motor"}, book={}).sheet
    assert "pair1.mu_H" not in sheet.values
    assert warned(sheet) == []


def test_the_shafts_usual_overload_does_not_bring_the_check_of_the_teeth():
    assert "pair1.peak_contact" not in solved(GEARS | WHOLE).sheet.checks


def test_a_regime_reaches_the_gears_and_the_bearings_but_leaves_the_motor():
    case = Case("course-project", GEARS | {"regime": "II"})
    self_test(case, solution := solve(case))
    values = solution.sheet.values
    assert values["pair1.mu_H"] == 0.25
    assert values["output.bearing.K_E"] == pytest.approx(0.63, abs=0.001)
    assert "drive.P_rms" not in values


@pytest.mark.parametrize(
    ("given", "field"),
    [
        (LOADS | {"regime": "II"}, "regime"),
        ({"regime": "II", "load_reach": "motor"}, "regime"),
        (WHOLE | {"overload": 0.5}, "overload"),
        ({"load_reach": "all"}, "load_reach"),
    ],
)
def test_data_that_do_not_go_together_are_refused(given, field):
    with pytest.raises(CaseError) as refusal:
        solved(GEARS | given)
    assert refusal.value.field == field


def test_a_variant_that_is_drawn_with_such_loads_has_their_whole_effect():
    (case,) = generated(1, 0, "course-project", varying_load="steps", peak_load="yes")
    assert "pair1.peak_contact" in solve(case).sheet.checks
