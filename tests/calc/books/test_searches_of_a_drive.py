"""The searches for pulleys, ratios, motors and bearings, under a department's rules and tables."""

import math

import pytest

from calc.cases import Case
from calc.marking import mark
from calc.registry import solve
from calc.sheet import CaseError
from calc.variants import self_test
from tests.calc.books.cases import with_book
from tests.cases import example

BELT = {"P1": 8, "omega1": 120, "i": 4}
DRIVE = {"stages": ["v-belt", "helical", "open-gear"], "T_out": 1200, "n_out": 30}
PROJECT = DRIVE | {"life": 10000}
BEARING = {"d": 40, "n": 300, "Lh_req": 10000, "left.Fr": 3200, "right.Fr": 2600, "Fa": -900}
GIVEN = {
    "v-belt": BELT,
    "flat-belt": {"P1": 4, "n1": 1450, "i": 2},
    "drive": DRIVE,
    "course-project": PROJECT,
    "bearing": BEARING,
    "reducer-shaft": example("project-output-shaft")["given"],
}


def solution_of(name, rules=(), tables=None, given=None, choices=None, of=None):
    """Its answer key is tested too. The rules are those `of` this sequence or of another."""
    book = {"rules": [{"in": [of or name], **rule} for rule in rules], "tables": tables or {}}
    given = GIVEN[name] | (given or {})
    case = Case.from_json(
        {"sequence": name, "given": given, "choices": choices or {}, "book": book}
    )
    self_test(case, solution := solve(case))
    return solution


def sound(*args, **named):
    sheet = solution_of(*args, **named).sheet
    assert [name for name in sheet.failed_here if name.count(".") < 2 and "pair" not in name] == []
    return sheet.values


@pytest.mark.parametrize(
    ("rule", "key", "allowed"),
    [
        ({"step": "d1", "one_of": [100, 155, 210]}, "d1", {155}),
        ({"step": "d1", "between": [170, 230]}, "d1", {180}),
        ({"step": "d1", "between": [170, 230], "default": 200}, "d1", {200}),
        ({"step": "d1", "formula": "20 * P1"}, "d1", {160}),
        ({"step": "d1", "fixed": 200}, "d1", {200}),
        ({"step": "L", "one_of": [2000, 3300]}, "L", {3300}),
        ({"step": "a0", "one_of": [400, 900]}, "a0", {900}),
        ({"step": "z", "one_of": [2, 4, 6, 8]}, "z", {6}),
        ({"step": "section", "fixed": "C"}, "section", {"C"}),
        ({"step": "sigma0", "one_of": [1.2, 1.5]}, "sigma0", {1.2, 1.5}),
    ],
)
def test_a_v_belt_obeys_a_rule_and_stays_sound(rule, key, allowed):
    values = sound("v-belt", [rule])
    assert values[key] in allowed
    assert values[f"{values['section']}.d1"] == values["d1"]


def test_the_compared_sections_follow_the_book_and_leave_no_trace_without_it():
    plain = solve(Case("v-belt", BELT)).sheet.values
    values = sound("v-belt", [{"step": "F0", "formula": "100 * z"}])
    assert values["C.F0"] == 100 * values["C.z"]
    assert sound("v-belt", [{"step": "F0", "formula": "200 * z"}])["C.F0"] == 200 * values["C.z"]
    assert solve(Case("v-belt", BELT)).sheet.values == plain


def test_a_projects_own_rule_for_its_belt_is_not_kept_for_other_data():
    rules = [{"step": "belt.F0", "formula": "life / 10"}]
    for life in (10000, 12000):
        assert sound("course-project", rules, given={"life": life})["belt.B.F0"] == life / 10


@pytest.mark.parametrize("name", ["v-belt", "flat-belt"])
def test_the_distance_is_sought_by_the_books_own_check(name):
    values = sound(name, [{"step": "centre", "formula": "2.2 * (d1 + d2) <= a <= 3 * (d1 + d2)"}])
    assert 2.2 <= values["a"] / (values["d1"] + values["d2"]) <= 3


def test_a_spliced_belt_of_the_books_length_sets_the_distance():
    got = sound("flat-belt", [{"step": "L", "formula": "500 * ceil(L_calc / 500)"}])
    a, d1, d2 = got["a"], got["d1"], got["d2"]
    assert 2 * a + math.pi * (d1 + d2) / 2 + (d2 - d1) ** 2 / (4 * a) == pytest.approx(got["L"])


def test_a_books_own_section_is_offered_with_its_least_pulley():
    sizes = {
        "b0_mm": 16,
        "bp_mm": 14,
        "h_mm": 13,
        "S0_mm2": 159,
        "L_min_mm": 1250,
        "L_max_mm": 8000,
    }
    stress = {"section": "SPB", "d1_mm": 150, "k0_at_1.18_MPa": 2.5, "k0_at_1.47_MPa": 2.9}
    tables = {
        "belt-v-sections": {"rows": [{"section": "SPB", "gost_letter": "УБ", **sizes}]},
        "belt-v-k0": {"rows": [stress]},
    }
    sheet = solution_of("v-belt", tables=tables, choices={"section": "SPB"}).sheet
    assert (sheet.values["d1"], sheet.values["S0"]) == (160, 159)
    assert "SPB (УБ) — 150" in str(sheet.step("d1").term.note)
    with pytest.raises(CaseError, match="has no belt of this section"):
        solution_of("v-belt", tables=tables | {"belt-v-k0": {}}, choices={"section": "SPB"})


@pytest.mark.parametrize(("name", "prefix"), [("drive", ""), ("course-project", "drive.")])
@pytest.mark.parametrize(
    ("rule", "allowed"),
    [
        ({"step": "stage2.i", "one_of": [3.3, 4.4]}, {3.3, 4.4}),
        ({"step": "stage2.i", "between": [4.8, 5.2]}, {5}),
        ({"step": "stage1.i", "formula": "n_out / 15"}, {2}),
        ({"step": "stage2.i", "formula": "2 * stage1.eta + 1.1"}, {3}),
        ({"step": "n_sync", "one_of": [750, 1000]}, {1000}),
        ({"step": "n_sync", "between": [600, 900]}, {750}),
        ({"step": "n_sync", "formula": "100 * n_out"}, {3000}),
        ({"step": "motor", "fixed": "4A132S6"}, {"4A132S6"}),
    ],
)
def test_the_other_stages_make_up_for_what_a_rule_settles(name, prefix, rule, allowed):
    values = sound(name, [rule], of="drive")
    assert values[prefix + rule["step"]] in allowed
    assert 0.9 < values[prefix + "n_motor"] / values[prefix + "n_sync"] < 1
    assert values[prefix + "shaft4.n"] == pytest.approx(30, rel=0.04)


def test_a_ratio_that_is_worked_from_another_leaves_the_rest_to_the_last_stage():
    values = sound("drive", [{"step": "stage2.i", "formula": "stage1.i + 1"}])
    assert values["shaft4.n"] == pytest.approx(30, rel=0.005)


def test_a_fixed_motor_of_a_speed_that_the_book_forbids_is_refused():
    rules = [{"step": "motor", "fixed": "4A132S6"}, {"step": "n_sync", "one_of": [1500, 3000]}]
    with pytest.raises(CaseError, match="1000 rpm"):
        solution_of("drive", rules)


def test_the_motor_is_chosen_by_the_books_own_check():
    """The drive needs 4.40 kW."""
    for factor, power in ((1.05, 5.5), (1.15, 4), (0.7, 7.5)):
        rule = {"step": "motor_power", "formula": f"P_req <= {factor} * P_motor"}
        assert sound("drive", [rule])["P_motor"] == power


def test_an_overload_that_a_student_chooses_decides_their_motor():
    rules = [
        {"step": "k", "before": "P_motor", "name": "Overload", "between": [1, 1.2], "default": 1},
        {"step": "motor_power", "formula": "P_req <= k * P_motor"},
    ]
    case = with_book(*rules, sequence="drive", given=DRIVE)
    for k, is_right in (("1.15", True), ("1.05", False)):
        marks = mark(case, {"n_sync": "1500", "motor": "4A100L4", "k": k}).marks
        assert marks["motor"].verdict.is_right is is_right


def motor(name, n_sync, P):
    sizes = {"d_shaft_mm": 32, "l_shaft_mm": 80, "h_axis_mm": 112}
    return {"motor": name, "n_sync_rpm": n_sync, "P_kW": P, "n_rpm": 0.96 * n_sync, **sizes}


@pytest.mark.parametrize(("name", "prefix"), [("drive", ""), ("course-project", "drive.")])
def test_own_motors_in_any_order_and_of_any_speeds(name, prefix):
    rows = [motor("M9", 1200, 9), motor("M2", 1500, 2), motor("M6", 1200, 6), motor("M3", 1200, 3)]
    solution = solution_of(name, tables={"drive-motors": {"only": True, "rows": rows}})
    assert solution.sheet.values[prefix + "motor"] == "M6"
    speed, chosen = (solution.sheet.step(prefix + key) for key in ("n_sync", "motor"))
    assert "1500, 1200 rpm" in str(speed.term.note)
    assert "4A" not in str(chosen.table.title)


def test_a_first_chain_does_without_its_advised_motor():
    tables = {"drive-motors": {"only": True, "rows": [motor("M", 1000, 3)]}}
    given = {"stages": ["roller-chain", "helical", "coupling"], "T_out": 150, "n_out": 100}
    solution = solution_of("course-project", tables=tables, given=given)
    assert solution.sheet.values["drive.n_sync"] == 1000
    assert "Advised" not in str(
        [str(row[0]) for row in solution.sequence.describe(solution.design)[0].rows]
    )


def test_a_projects_usual_efficiencies_move_into_the_books_bounds():
    rows = [{"type": "bevel", "eta_min": 0.9, "eta_max": 0.94}, {"type": "v-belt", "eta_min": 0.96}]
    given = {"stages": ["v-belt", "bevel", "open-gear"]}
    sheet = solution_of(
        "course-project", tables={"drive-stages": {"rows": rows}}, given=given
    ).sheet
    assert (sheet.values["drive.stage1.eta"], sheet.values["drive.stage2.eta"]) == (0.96, 0.94)


def ball(name, d, C, series="light", **more):
    sizes = {"d_mm": d, "D_mm": 2 * d, "B_mm": 18, "r_mm": 2, "C_N": C, "C0_N": C / 2}
    return {"bearing": name, "type": "radial-ball", "series": series, **sizes, **more}


def test_a_new_series_is_tried_in_the_order_of_its_size_and_a_new_bore_is_found():
    rows = [ball("6008", 40, 60000, "extra-light", D_mm=68), ball("62/32", 32, 60000)]
    tables = {"bearing-catalogue": {"rows": rows}}
    assert sound("bearing", tables=tables)["bearing"] == "6008"
    assert sound("bearing", tables=tables, given={"d": 32})["bearing"] == "62/32"


@pytest.mark.parametrize(
    ("name", "prefixes"), [("reducer-shaft", [""]), ("course-project", ["input.", "output."])]
)
def test_a_shaft_goes_on_to_a_bore_that_the_catalogue_has(name, prefixes):
    rows = [ball("C", 105, 200000), ball("B", 65, 150000), ball("A", 45, 90000)]
    sheet = solution_of(name, tables={"bearing-catalogue": {"only": True, "rows": rows}}).sheet
    for prefix in prefixes:
        bore = {"A": 45, "B": 65}[sheet.values[prefix + "bearing.bearing"]]
        assert sheet.values[prefix + "layout.d_bearing"] == bore
        assert "1970s" not in str(sheet.step(prefix + "bearing.C").table.note)


@pytest.mark.parametrize(
    ("table", "row", "column", "words"),
    [
        ("bearing-catalogue", ball("X", 40, 1e4, C0_N=None), "C0_N", "radial ball"),
        ("bearing-catalogue", ball("X", 40, 1e4, type="tapered", T_mm=20), "e", "tapered roller"),
        ("bearing-catalogue", ball("X", 40, 1e4, type="needle"), "type", "radial-ball"),
        ("bearing-catalogue", ball("X", 40, 1e4, alpha_deg=20), "alpha_deg", "one of: 0"),
        ("bearing-catalogue", {"bearing": "208", "D_mm": 30}, "D_mm", "greater than 40"),
        ("drive-motors", {"motor": "4A112M4", "n_rpm": 14450}, "n_rpm", "1500"),
        ("drive-stages", {"type": "spur", "eta_max": 98}, "eta_max", "0.96 and 1"),
    ],
)
def test_a_row_that_cannot_be_used_is_refused_by_its_cell(table, row, column, words):
    with pytest.raises(CaseError, match=words) as refusal:
        solution_of("bearing", tables={table: {"rows": [row]}})
    assert (refusal.value.row, refusal.value.column) == (1, column)


@pytest.mark.parametrize(
    ("name", "prefix"),
    [("bearing", ""), ("reducer-shaft", "bearing."), ("course-project", "output.bearing.")],
)
def test_a_rule_for_bearings_finds_the_same_names_wherever_they_run(name, prefix):
    rules = [
        {"step": "*.S", "formula": "0.4 * Fr"},
        {"step": "type", "fixed": "tapered"},
        {"step": "a23", "formula": "min(1, (d + t + n) / Lh_req + abs(Fa) / 100000 + 0.6)"},
        {"step": "shift", "formula": "d / 10 + reliability + 0 * n * Lh_req"},
    ]
    values = solution_of(name, rules, of="bearing").sheet.values
    for side in ("left", "right"):
        assert values[f"{prefix}{side}.S"] == pytest.approx(0.4 * values[f"{prefix}{side}.Fr"])
    bore = values.get(prefix.replace("bearing.", "layout.d_bearing"), 40)
    assert values[prefix + "shift"] == pytest.approx(bore / 10 + 0.9)
    assert values[prefix + "type"] == "tapered"
