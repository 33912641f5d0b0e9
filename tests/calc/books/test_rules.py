"""What each kind of rule does to the key, the questions and the marks."""

from dataclasses import replace

import pytest
from django.utils import translation

from calc.books import read_book
from calc.cases import Case
from calc.marking import Questions, Verdict, mark
from calc.marking.disclosure import assumed
from calc.marking.simulation import work_through
from calc.marking.slips import known_slips
from calc.projects.lightest import optimise
from calc.registry import SEQUENCES, solve
from calc.sheet import Kind, Working
from calc.sheet.typeset import line_html
from tests.cases import generated, verdicts

from .cases import HELICAL, sheet_of, with_book

CORRECT, CARRIED, WRONG = Verdict.CORRECT, Verdict.CARRIED, Verdict.WRONG
DYNAMIC = {
    "title": "Dynamic factor",
    "rows": [
        {"grade": 8, "v": 1, "K": 1.02},
        {"grade": 8, "v": 5, "K": 1.10},
        {"grade": 9, "v": 1, "K": 1.02},
        {"grade": 9, "v": 5, "K": 1.12},
    ],
}
READ = {
    "step": "K_Hv",
    "read": {"table": "dynamic", "column": "K", "by": {"grade": "grade", "v": "v"}},
}
Y_BETA = {"step": "Y_beta", "before": "sigma_F1", "symbol": "Y_{β}", "formula": "1 - beta / 140"}


def asked(sheet, every_step=False):
    return [s.key for s in Questions({s.stage for s in sheet.steps.values()}, every_step).on(sheet)]


@pytest.mark.parametrize("name", SEQUENCES)
def test_a_book_that_says_nothing_changes_nothing(name):
    (case,) = generated(1, 0, name)
    given = {key: value for key, value in case.given.items() if key != "spectrum"}
    ours, theirs = (solve(Case(name, given, book=book)).sheet for book in (None, read_book({})))
    assert (theirs.values, theirs.checks) == (ours.values, ours.checks)
    assert asked(theirs, every_step=True) == asked(ours, every_step=True)


def test_bounds_admit_what_ours_refuse():
    case = with_book({"step": "S_F", "between": [1.5, 2.3], "default": 1.75, "source": "p. 44"})
    step = solve(case).sheet.steps["S_F"]
    assert (step.value, step.source) == (1.75, "p. 44")
    assert [verdicts({"S_F": x}, case)[0] for x in (1.5, 1.49, 2.31)] == [CORRECT, WRONG, WRONG]
    assert verdicts({"S_F": 1.5}, replace(case, book=None)) == [WRONG]


@pytest.mark.parametrize(
    ("rule", "value"),
    [
        ({"between": [1.4, 1.75]}, 1.75),
        ({"between": [1.5, 3]}, 2),
        ({"between": ["u", "2 * u"]}, 2.5),
        ({"one_of": [1.5, 1.9, 2.4]}, 1.9),
    ],
)
def test_without_a_default_ours_is_moved_into_the_bounds(rule, value):
    assert sheet_of({"step": "S_F", **rule}).values["S_F"] == value


def test_a_formula_holds_for_both_members_and_is_followed_through():
    case = with_book({"step": "sigma_F0#", "formula": "1.75 * hardness#", "symbol": "σ_{lim#}"})
    sheet = solve(case).sheet
    assert [sheet.values[f"sigma_F0{i}"] for i in "12"] == [1.75 * 650, 1.75 * 229]
    line = line_html(sheet.steps["sigma_F02"], Working.answer_key(sheet))
    assert "σ<sub>lim2</sub>" in line
    assert "1.75·229" in line
    answers = {"hardness2": 220, "sigma_F02": 500, "sigma_FP2": 250}
    assert verdicts(answers, case) == [CORRECT, WRONG, CARRIED]


def test_a_formula_becomes_a_choice_and_a_choice_a_formula():
    rules = {"step": "K_a", "between": [410, 450]}, {"step": "S_F", "formula": "0.7 * u"}
    case = with_book(*rules, choices={"S_F": 2})
    sheet = solve(case).sheet
    assert (sheet.steps["K_a"].kind, sheet.values["S_F"]) == (Kind.CHOICE, 1.75)
    assert "K_a" in asked(sheet)
    assert any("pin is ignored" in str(warning) for warning in sheet.warnings)
    least = 410 / 430 * sheet.values["aw_min"]
    assert verdicts({"S_F": 2}, case) == [WRONG]
    assert verdicts({"K_a": 410, "aw_min": least}, case) == [CORRECT, CORRECT]


def test_a_reading_is_right_between_its_cells():
    case = with_book(READ, tables={"dynamic": DYNAMIC}, choices={"grade": 8})
    values = solve(case).sheet.values
    assert values["K_Hv"] == pytest.approx(1.02 + 0.02 * (values["v"] - 1))
    assert [verdicts({"K_Hv": x}, case)[0] for x in (1.02, 1.1, 1.12)] == [CORRECT, CORRECT, WRONG]


def test_a_table_is_read_by_words_and_in_steps():
    rows = [
        {"class": kind, "v_up_to": v, "K": K + v / 100}
        for kind, K in (("hard", 1.5), ("soft", 1))
        for v in (1, 5, 10)
    ]
    read = {"table": "own", "column": "K", "by": {"v_up_to": "v", "class": "hardness_class"}}
    values = sheet_of({"step": "K_Hv", "read": read}, tables={"own": {"rows": rows}}).values
    assert 1 < values["v"] < 5
    assert values["K_Hv"] == 1.05


def test_a_fixed_value_is_told_and_not_asked():
    rules = {"step": "S_F", "fixed": 1.6}, {"step": "K_a", "fixed": 410}
    sheet = sheet_of(*rules, {"step": "material1", "fixed": "40Kh-improved-780"})
    told = {s.key: s.value for s in assumed(sheet, [sheet.steps[key] for key in asked(sheet)])}
    assert (told["S_F"], told["K_a"], told["material1"]) == (1.6, 410, "40Kh-improved-780")
    assert not {"S_F", "K_a", "material1"} & set(asked(sheet, every_step=True))
    assert not [warning for warning in sheet.warnings if warning.field == "S_F"]
    assert sheet_of(*rules, choices={"S_F": 2.2}).values["S_F"] == 2.2


def test_a_book_fixes_a_convention():
    assert "d1_min" in sheet_of({"step": "sizing", "fixed": "pinion-diameter"}).values


def test_a_new_step_stands_before_its_place_and_is_asked():
    stress = {"step": "sigma_F#", "formula": "Y_F# * Y_beta * Ft1 * K_Fbeta * K_Fv / (b2 * m)"}
    name = {"en": "Helix factor, 100 %", "ru": "Коэффициент наклона"}
    sheet = sheet_of(stress, {**Y_BETA, "name": name})
    keys, v = list(sheet.steps), sheet.values
    assert keys[keys.index("sigma_F1") - 1] == "Y_beta"
    assert "Y_beta" in asked(sheet)
    load = v["Ft1"] * v["K_Fbeta"] * v["K_Fv"] / (v["b2"] * v["m"])
    assert v["sigma_F2"] == pytest.approx(v["Y_F2"] * (1 - v["beta"] / 140) * load)
    for language, shown in (("ru", name["ru"]), ("uk", name["en"])):
        with translation.override(language):
            assert str(sheet.steps["Y_beta"].term.name) == shown


def test_a_new_step_may_stand_before_another_and_take_our_units():
    first = {"step": "F", "before": "Y_beta", "formula": "2 * Ft1", "unit": "Н"}
    case = with_book(Y_BETA, first)
    sheet = solve(case).sheet
    assert sheet.steps["F"].index + 1 == sheet.steps["Y_beta"].index
    assert verdicts({"F": f"{2 * sheet.values['Ft1'] / 1000} kN"}, case) == [CORRECT]


def test_a_rule_may_only_say_whether_a_step_is_asked():
    keys = asked(sheet_of({"step": "S_F", "asked": False}, {"step": "da#", "asked": True}))
    assert "S_F" not in keys
    assert {"da1", "da2"} <= set(keys)


def test_a_check_takes_a_comparison():
    sheet = sheet_of({"step": "helix_angle", "formula": "30 <= beta <= 40"})
    assert sheet.checks["helix_angle"] is False


def test_a_step_that_is_cut_off_is_neither_asked_nor_printed():
    rules = [{"step": "sigma_HP", "formula": "sigma_HP2"}]
    sheet = sheet_of(*rules)
    gone = {"sigma_HP_mean", "sigma_HP_cap", "sigma_HP1", "S_H1", "K_HL1", "sigma_H01"}
    assert not gone & {*sheet.values, *asked(sheet, every_step=True)}
    assert {"sigma_HP2", "hardness1", "da1"} <= set(sheet.values)


def test_a_step_that_only_a_later_chapter_uses_is_kept_when_that_is_left_out():
    (case,) = generated(1, 0, "course-project", stages="v-belt+helical+coupling")
    rules = [{"in": ["helical-gear"], "step": "Fr2", "formula": "0.4 * Ft1"}]
    case = replace(case, book=read_book({"rules": rules}))
    assert "pair1.Fr1" in solve(case).sheet.steps
    assert "pair1.Fr1" in solve(case, parts={"pair1"}).sheet.steps


def test_our_slips_go_with_our_formula_and_the_general_ones_stay():
    case = with_book({"step": "sigma_HP", "formula": "0.4 * (sigma_HP1 + sigma_HP2)"})
    sheet = solve(case).sheet
    assert not list(known_slips(sheet.steps["sigma_HP"]))
    entry = mark(case, {"sigma_HP": str(1000 * sheet.values["sigma_HP"])}).marks["sigma_HP"]
    assert entry.slip.code == "power-of-ten"


def test_our_other_route_goes_where_the_book_parts_from_it():
    given = {"P1": 2, "omega1": 100, "u": 20, "life": 10000}
    case = with_book({"step": "d1", "formula": "1.1 * m * q"}, sequence="worm-gear", given=given)
    v = solve(case).sheet.values
    assert verdicts({"da1": round(v["d1"] + 2 * v["m"], 3)}, case) == [WRONG]


def test_a_choice_that_leaves_a_name_without_a_step_is_not_marked_wrong():
    case = with_book({"step": "sigma_F01", "formula": "12 * core_hrc1 + 290"})
    answers = {"material1": "40Kh-improved-780", "hardness1": 230, "sigma_F01": 1.8 * 230}
    assert verdicts(answers, case) == [CORRECT] * 3


def test_a_rule_for_each_section_passes_over_one_that_lacks_a_name():
    rule = {"in": ["shaft"], "step": "*.S", "formula": "min(S_sigma, S_tau)"}
    (case,) = generated(1, 0, "reducer-shaft", scheme="two-stage-intermediate")
    v = solve(replace(case, book=read_book({"rules": [rule]}))).sheet.values
    places = [key.removesuffix("S") for key in v if key.startswith("shaft.") and key.endswith(".S")]
    assert {place + "S_tau" in v for place in places} == {True, False}
    for place in places:
        partial = (v[place + name] for name in ("S_sigma", "S_tau") if place + name in v)
        assert v[place + "S"] == min(partial)


def test_a_name_may_be_absent_in_a_branch_that_is_not_taken():
    formula = "if(hardness# > 400, 12 * core_hrc# + 290, 1.75 * hardness#)"
    case = with_book({"step": "sigma_F0#", "formula": formula, "asked": True})
    sheet = solve(case).sheet
    assert sheet.values["sigma_F01"] == 12 * sheet.values["core_hrc1"] + 290
    assert verdicts({"hardness2": 220, "sigma_F02": 385}, case) == [CORRECT] * 2


def test_the_default_search_keeps_to_the_books_sizes():
    sheet = sheet_of({"step": "aw", "one_of": [70, 95, 130, 170]}, {"step": "m", "one_of": [2, 3]})
    assert sheet.values["aw"] in (95, 130)
    assert sheet.values["m"] in (2, 3)
    assert sheet.checks["contact"]


def test_a_rule_holds_wherever_its_sequence_runs_and_a_projects_own_wins():
    (case,) = generated(1, 0, "course-project", stages="coupling+helical+helical+coupling")
    rules = [
        {"in": ["course-project"], "step": "pair2.S_F", "fixed": 1.7},
        {"in": ["helical-gear"], "step": "S_F", "fixed": 1.6},
        {"in": ["spur-gear"], "step": "S_H#", "fixed": 1.3},
        {"in": ["shaft-layout"], "step": "d_min", "formula": "7 * cbrt(T)"},
        {"in": ["shaft-tolerances"], "step": "*.Ra", "formula": "0.2 + 0 * d"},
        {"in": ["shaft"], "step": "*.sigma_m", "formula": "0.1 * sigma"},
    ]
    v = solve(replace(case, book=read_book({"rules": rules}))).sheet.values
    assert (v["pair1.S_F"], v["pair2.S_F"], v["pair1.S_H1"]) == (1.6, 1.7, 1.1)
    assert v["output.layout.d_min"] == pytest.approx(7 * v["drive.shaft4.T"] ** (1 / 3))
    assert v["output.tolerances.wheel.Ra"] == 0.2
    assert v["output.shaft.wheel.sigma_m"] == pytest.approx(0.1 * v["output.shaft.wheel.sigma"])


def test_a_books_own_rules_win_over_its_bases():
    ours = solve(Case("helical-gear", HELICAL, book=read_book("chernavsky"))).sheet.values
    rule = {"step": "sigma_F0#", "formula": "2 * hardness#"}
    theirs = sheet_of(rule, based_on="chernavsky").values
    assert theirs["sigma_F02"] == 2 * ours["hardness2"]
    assert theirs["sigma_HP"] == ours["sigma_HP"]


def test_a_book_travels_with_its_case():
    case = with_book(READ, tables={"dynamic": DYNAMIC})
    assert Case.from_json(case.to_json()) == case
    assert replace(case, book=read_book("gost-1284")).to_json()["book"] == "gost-1284"


@pytest.mark.parametrize(
    ("rule", "holds"),
    [
        ({"step": "d_wheel", "formula": "d_bearing + 3"}, lambda d, wheel: wheel == d + 3),
        (
            {"step": "d_wheel", "one_of": [42, 53, 63, 75]},
            lambda d, wheel: wheel in (42, 53, 63, 75),
        ),
        ({"step": "d_bearing", "between": [60, 80]}, lambda d, wheel: 60 <= d <= 80),
        ({"step": "d_bearing", "fixed": 55}, lambda d, wheel: d == 55),
        ({"in": ["shaft"], "step": "S_allow", "fixed": 5}, lambda d, wheel: True),
    ],
)
def test_the_optimiser_obeys_the_book(rule, holds):
    (case,) = generated(1, 0, "reducer-shaft", scheme="cylindrical-output", T=(200, 210))
    case = replace(case, book=read_book({"rules": [{"in": ["shaft-layout"], **rule}]}))
    optimum = optimise(case)
    sheet = solve(Case.from_json(optimum.after.to_json())).sheet
    assert holds(sheet.values["layout.d_bearing"], sheet.values["layout.d_wheel"])
    assert sheet.values["failed"] == 0
    assert sheet.values["shaft.S_min"] >= rule.get("fixed", 0) * (rule["step"] == "S_allow")
    assert not sheet.unused
    assert (
        optimum.mass_after <= optimum.mass_before or optimum.solution_before.sheet.values["failed"]
    )


def test_a_student_who_rounds_is_right_across_a_books_rounding():
    case = with_book({"step": "b1", "formula": "ceil(1.12 * b2)"})
    sheet = solve(case).sheet
    steps = [sheet.steps[key] for key in asked(sheet)]
    assert {m.verdict for m in mark(case, work_through(sheet, steps)).marks.values()} == {CORRECT}


def test_a_project_names_every_sequence_that_it_runs():
    (case,) = generated(1, 0, "course-project", stages="v-belt+helical+coupling")
    names = set(solve(replace(case, book=read_book({}))).sheet.amender.roots.values())
    assert names <= {sequence.name for sequence in SEQUENCES["course-project"].with_parts}
    assert names >= {sequence.name for sequence in SEQUENCES["reducer-shaft"].with_parts}
