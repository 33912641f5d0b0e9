"""Gear pairs follow a department's own tables and rules."""

import pytest

from calc.cases import Case
from calc.registry import solve
from calc.sheet import CaseError

PAIRS = ("spur-gear", "helical-gear", "open-gear", "bevel-gear")
DUTY = {"P1": 4, "omega1": 100, "u": 3.15, "life": 20000}


def steel(name, grade, hardness, **cells):
    sizes = {"hardness_min": hardness, "hardness_max": hardness + 20}
    strengths = {"sigma_B_MPa": 3 * hardness, "sigma_T_MPa": 2 * hardness}
    usual = {"id": name, "grade": grade, "treatment": "improved", "hardness_scale": "HB"}
    return usual | sizes | strengths | cells


OWN_STEELS = {
    "gear-materials": {
        "only": True,
        "rows": [steel("plain", "C45", 210), steel("ours", "42CrMo4", 265)],
    }
}


def solved(sequence, choices=None, given=DUTY, **book):
    case = {"sequence": sequence, "given": given, "choices": choices or {}, "book": book}
    return solve(Case.from_json(case))


@pytest.mark.parametrize("sequence", PAIRS)
def test_a_table_of_steels_without_any_of_ours_gives_the_harder_one_to_the_pinion(sequence):
    sheet = solved(sequence, tables=OWN_STEELS).sheet
    assert (sheet.values["material1"], sheet.values["material2"]) == ("ours", "plain")
    assert sheet.values["sigma_F01"] == pytest.approx(1.8 * 275)
    assert "42CrMo4" in str(sheet.steps["material1"].options["ours"])


def test_a_pinion_shaft_is_of_the_books_own_steel():
    given = {"stages": ["v-belt", "helical", "coupling"], "P_out": 4, "n_out": 100, "life": 20000}
    values = solved("course-project", given=given, tables=OWN_STEELS).sheet.values
    cut = [
        key.removesuffix("sigma_u") for key, x in values.items() if x == 795 and "sigma_u" in key
    ]
    assert [(values[p + "sigma_y"], values[p + "steel_class"]) for p in cut] == [(530, "alloy")]


def test_bounds_take_in_what_the_tables_list():
    tables = {
        "gear-materials": {"rows": [steel("tough", "34CrNiMo6", 350)]},
        "gear-endurance": {"rows": [{"treatment": "improved", "S_H": 1.3}]},
        "gear-accuracy": {"rows": [{"teeth": "spur", "grade": 5, "v_max_m_s": 30}]},
    }
    choices = {"material1": "tough", "hardness1": 365, "S_H1": 1.3, "grade": 5}
    values = solved("spur-gear", choices, tables=tables).sheet.values
    assert values["sigma_HP1"] == pytest.approx((2 * 365 + 70) / 1.3)
    assert values["v_max"] == 30


def test_the_search_takes_the_books_series():
    tables = {
        "gear-modules": {"only": True, "rows": [{"m_mm": 1.8, "row": 1}]},
        "gear-centre-distances": {"only": True, "rows": [{"aw_mm": 135, "row": 1}]},
    }
    values = solved("spur-gear", tables=tables).sheet.values
    assert (values["aw"], values["m"], values["z_sum"]) == (135, 1.8, 150)


def test_our_table_sets_no_end_to_a_factor_that_the_book_finds_otherwise():
    given, wide = DUTY | {"layout": "overhung-ball"}, {"psi_bd": 1.2}
    with pytest.raises(CaseError, match="ends at"):
        solved("spur-gear", wide, given)
    rules = [
        {"in": ["spur-gear"], "step": key, "formula": "1 + 0.3 * psi_bd"}
        for key in ("K_Hbeta", "K_Fbeta")
    ]
    sheet = solved("spur-gear", wide, given, rules=rules).sheet
    assert sheet.values["K_Hbeta"] == pytest.approx(1.36)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"hardness_max": None}, "needs this cell"),
        ({"treatment": "tempered"}, "must be one of"),
        ({"hardness_scale": "HRC"}, "in HRC"),
    ],
)
def test_a_steel_that_cannot_be_calculated_is_refused_with_the_cause(cells, cause):
    tables = {"gear-materials": {"rows": [steel("odd", "C45", 200, **cells)]}}
    with pytest.raises(CaseError, match=cause):
        solved("spur-gear", {"material1": "odd"}, tables=tables)
