"""The roller chain: its search, its refusals, its slips and its rules of design."""

import math
import re

import pytest

from calc.cases import Case
from calc.chains.design import design_chain
from calc.chains.tables import TABLES
from calc.marking import Questions, Verdict, mark
from calc.registry import solve
from calc.sheet import CaseError, Number, Sheet, Term, Working
from calc.sheet.steps import upstream
from calc.sheet.typeset import line_html
from tests.calc.design.recalled import assert_marks_follow_the_file
from tests.cases import changed, generated


def conveyor(given=None, **pins):
    """5.2 kW at 150 rpm: PR-31.75-89 with 23 and 64 teeth and 124 links."""
    return changed(given, pins, name="chain-conveyor")


def marked(key, text, **earlier):
    return mark(conveyor(), earlier | {key: str(text)}).marks[key]


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.name)
def test_recalled_cells_are_marked(table):
    assert_marks_follow_the_file(table)


def test_steps_cite_their_sources_and_ours_cite_none():
    steps = solve(conveyor()).sheet.steps
    recalled = {key for key, step in steps.items() if "‡" in str(step.source)}
    assert {"K_centre", "K_rows", "p_table", "d_groove1", "b_tooth", "check:centre"} <= recalled
    assert [str(steps[key].source) for key in ("K_tip", "p_est")] == ["GOST 591-69", ""]
    assert {"q", "Q", "K_dyn", "K_lube", "K_incline", "K_sag"} <= recalled
    assert not {"t", "d_roller", "S_allow"} & recalled


@pytest.mark.parametrize(
    ("given", "pins", "warned"),
    [
        *(({"P1": P1}, {}, [("P1", "kW")]) for P1 in (45, 75, 5500)),
        ({"P1": 5500}, {"rows": 1}, [("P1", "kW")]),
        ({"n1": 1500}, {}, [("n1", "rpm")]),
        ({}, {"chain": "PR-25.4-60"}, []),
    ],
)
def test_a_warning_says_that_no_chain_will_do(given, pins, warned):
    sheet = solve(conveyor(given, **pins)).sheet
    assert sheet.failed_here
    assert [(w.field, str(w.message).rpartition(" in ")[2][:-1]) for w in sheet.warnings] == warned


def test_the_degree_sign_stands_on_the_180():
    sheet = solve(conveyor()).sheet
    line = re.sub("<[^>]*>", "", line_html(sheet.steps["d1"], Working.answer_key(sheet)))
    assert re.findall(r"sin.*?\)°?", line) == ["sin(180°/z1)", "sin(180°/23)"]


@pytest.mark.parametrize(("i", "z1"), [(1, 27), (2.5, 25), (2.51, 23), (9, 13)])
def test_the_small_sprocket_is_odd_and_a_tie_goes_up(i, z1):
    assert solve(conveyor({"i": i})).sheet.values["z1"] == z1


@pytest.mark.parametrize(
    "speeds", [{"n1": None, "omega1": 5 * math.pi}, {"i": None, "n2": 150 / 2.8}]
)
def test_the_speeds_may_be_given_either_way(speeds):
    assert solve(conveyor(speeds)).sheet.values["F_shaft"] == pytest.approx(3557.62, rel=1e-5)


def test_the_search_heeds_pins():
    # Two rows of 25.4 bear 21.9 MPa of 27.6; two of 19.05 would bear 49.5.
    assert solve(conveyor(rows=2)).sheet.values["chain"] == "2PR-25.4-114"
    assert solve(conveyor(chain="2PR-38.1-254")).sheet.values["rows"] == 2
    assert solve(conveyor(p_table=40)).sheet.values["chain"] == "PR-25.4-60"


def test_a_chain_too_fast_for_one_row_gets_two():
    # At 730 rpm no pitch above 19.05 may run, and one row of it bears 19.6 MPa of 17.1.
    sheet = solve(Case("roller-chain", {"P1": 11, "n1": 730, "i": 3, "oiling": "drip"})).sheet
    assert (sheet.values["chain"], sheet.failed_here) == ("2PR-19.05-64", [])


def test_the_search_heeds_a_students_rows_and_chain():
    for answers in ({"rows": "2"}, {"chain": "2ПР-25,4-114"}):
        values = mark(conveyor(), answers, questions=Questions(["pitch"])).solution.sheet.values
        assert (values["rows"], values["chain"]) == (2, "2PR-25.4-114")


def test_a_students_links_may_close_a_loop_that_the_default_ones_do_not():
    # The calculated 190.2 links round down to 190, which is too few for these sprockets.
    answers = {"z1": "23", "z2": "199", "a_t": "20", "chain": "PR-31.75-89", "links": "200"}
    verdicts = mark(conveyor({"i": 8.6}), answers).verdicts
    assert verdicts["chain"] is verdicts["links"] is Verdict.CORRECT


@pytest.mark.parametrize(
    ("given", "pins", "field"),
    [
        ({"i": 0.9}, {}, "i"),
        ({"i": None, "n2": 200}, {}, "n2"),
        ({"shifts": 4}, {}, "shifts"),
        ({}, {"z1": 8}, "z1"),
        ({}, {"z1": 23.5}, "z1"),
        ({}, {"z2": 22}, "z2"),
        ({}, {"links": 60}, "links"),
        ({}, {"chain": "PR-30"}, "chain"),
        ({}, {"chain": "PR-25.4-60", "rows": 2}, "rows"),
        ({}, {"K_dyn": 3}, "K_dyn"),
        ({}, {"p_table": 51}, "p_table"),
        ({}, {"S_allow": 6}, "S_allow"),
    ],
)
def test_a_refusal_names_its_key(given, pins, field):
    with pytest.raises(CaseError) as refusal:
        solve(conveyor(given, **pins))
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("key", "value", "code"),
    [
        ("T1", 331.04 * 2.8, "driven-torque"),
        ("K_e", 6.75, "factors-added"),
        ("t_min", 2.78, "torque-in-nm"),
        ("t_min", 2.8 * (27.8046 / 2.8) ** 1.5, "square-root"),
        ("v", 1825.6, "pitch-in-mm"),
        ("v", 1.8256 / 9.55, "omega-for-n"),
        ("p", 2848.3 / 262, "service-left-out"),
        ("p_allow", 24.5, "teeth-left-out"),
        ("a", 0.25 * 31.75 * 80.5, "root-dropped"),
        ("d1", 31.75 / math.sin(180 / 23), "in-radians"),
        ("U", 1.8548 / 4, "four-left-out"),
        ("F_sag", 141013, "distance-in-mm"),
        ("F_sag", 141.01 / 9.81, "gravity-left-out"),
        ("S", 89000 / (1.875 * 2848.3 + 153.7), "service-for-dynamic"),
        ("F_shaft", 2848, "pull-alone"),
        ("F_shaft", 1.15 * 2848.3 + 141, "one-strand"),
    ],
)
def test_a_slip_is_named(key, value, code):
    found = marked(key, value)
    assert (found.verdict, found.slip.code) == (Verdict.WRONG, code)


@pytest.mark.parametrize(
    ("key", "value", "code"),
    [
        ("links_calc", 76, "last-term-dropped"),
        ("links_calc", 76 + 54 / (2 * math.pi) / 20, "not-squared"),
        ("a", 20 * 25.4, "first-guess-kept"),
        ("d1", 25.4 * 9 / math.pi, "as-a-gear"),
    ],
)
def test_a_small_slip_is_named_where_it_shows(key, value, code):
    case = conveyor({"i": 7}, z1=9, a_t=20, links=84, chain="PR-25.4-60")
    assert mark(case, {key: str(value)}).marks[key].slip.code == code


def test_the_pull_may_be_found_from_the_torque():
    case = conveyor(z1=9, chain="PR-31.75-89")  # the two ways are 2 % apart
    pull = 2000 * 331.04 * math.sin(math.pi / 9) / 31.75
    assert mark(case, {"Ft": str(pull)}).verdicts["Ft"] is Verdict.CORRECT


@pytest.mark.parametrize(
    ("key", "text", "earlier", "words"),
    [
        ("z1", 11, {}, "less than 13"),
        ("z2", 80, {}, "within a tenth"),
        ("chain", "ПР-12,7-18,2", {}, "pitch must lie"),
        ("chain", "2ПР-25,4-114", {"rows": "1"}, "number of rows"),
        ("links", 200, {}, "must lie between"),
    ],
)
def test_a_choice_that_breaks_a_rule_is_wrong(key, text, earlier, words):
    found = marked(key, text, **earlier)
    assert found.verdict is Verdict.WRONG
    assert words in str(found.slip.explanation)


def test_a_poor_guess_does_not_rule_out_the_chain_that_holds():
    # 10 MPa puts the estimate at 42 mm.
    found = marked("chain", "ПР-31,75-89", z1="19", p_est="10")
    assert (found.verdict, found.advice) == (Verdict.CORRECT, "")


@pytest.mark.parametrize(
    "text",
    [
        *("ПР-31,75-89", "ПР 31.75-89", "PR-31,75-89", "цепь ПР-31,75-89"),
        *("Цепь ПР-31,75-89 ГОСТ 13568-97", "Ланцюг ПР-31,75-89 ГОСТ 13568-97"),
        "Chain PR-31.75-89 GOST 13568-97",
    ],
)
def test_a_chain_is_read_as_people_write_it(text):
    assert marked("chain", text).value == "PR-31.75-89"


def test_steps_that_are_handed_over_stay_steps():
    sheet = Sheet({"chain.rows": 2})
    data = {"P1": 5.2, "omega1": 5 * math.pi, "i": 2.8}
    handed = {key: sheet.formula(Term(key, key, ""), Number(x)) for key, x in data.items()}
    drive = design_chain(sheet.part("chain"), handed | {"load": "moderate"})
    assert drive.chain.name.value == "2PR-25.4-114"
    assert set(handed.values()) <= set(upstream([drive.strength.F_shaft], lambda step: True))


def test_variants_on_the_motors_shaft_are_sound():
    for case in generated(5, 0, "roller-chain", P1=[1, 7.5], n1=[700, 735]):
        assert solve(case).sheet.failed_here == []
