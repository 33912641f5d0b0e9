"""Elastic couplings: the search for a size, refusals, slips and rules of design."""

import pytest
from django.utils import translation

from calc.couplings.design import design_coupling
from calc.couplings.tables import TABLES
from calc.marking import Questions, Verdict, mark
from calc.marking.disclosure import as_typed
from calc.registry import solve
from calc.sheet import CaseError, Number, Sheet, Term
from calc.sheet.typeset import value_text
from tests.calc.design.recalled import assert_marks_follow_the_file
from tests.cases import changed


def motor(given=None, **pins):
    """48 N·m at 1445 rpm, on ends of 28 and 32 mm: size 250, with 6 pins on 105 mm."""
    return changed(given, pins, name="coupling-pin-bush")


def marked(key, text, case=None, **earlier):
    return mark(case or motor(), earlier | {key: str(text)}).marks[key]


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.name)
def test_recalled_cells_are_marked(table):
    assert_marks_follow_the_file(table)


def test_recalled_rules_say_so():
    steps = solve(motor(type="spider")).sheet.steps
    assert all("‡" in str(steps[k].source) for k in ("sigma_crush", "sigma_crush_allow", "K_shaft"))
    assert str(steps["T_nom"].source).startswith("GOST 14084-76 ‡")
    steps = solve(motor()).sheet.steps
    assert all("‡" in str(steps[k].source) for k in ("K_duty", "D", "n_max", "bore_max", "D0"))
    assert str(steps["T_nom"].source).startswith("A supplier’s list")


@pytest.mark.parametrize(
    ("given", "pins", "warned"),
    [
        ({"T": 60000}, {}, [("T", "N·m")]),
        ({"T": 60000}, {"T_nom": 250}, [("T", "N·m")]),
        ({"d2": 320}, {}, [("d2", "mm")]),
        ({"n": 14450}, {}, [("n", "rpm")]),
        ({}, {"T_nom": 16}, []),
    ],
)
def test_a_warning_says_that_no_size_will_do(given, pins, warned):
    warnings = solve(motor(given, **pins)).sheet.warnings
    assert [(w.field, str(w.message).rpartition(" in ")[2][:-1]) for w in warnings] == warned


@pytest.mark.parametrize(
    ("given", "pins", "size", "failed"),
    [
        ({"d2": None}, {}, 125, []),
        # 480 N·m crushes the bushes of size 500 with 2.35 MPa.
        ({"T": 320, "d1": 45, "d2": 45}, {}, 710, []),
        ({"T": 320, "d1": 45, "d2": 45}, {"sigma_crush_allow": 2.5}, 500, []),
        ({}, {"D0": 150}, 500, ["stock_bores"]),
        ({"d1": 50, "d2": 50}, {"type": "spider"}, 400, ["bores", "stock_bores"]),
        ({"n": 4000}, {}, 8000, ["speed", "stock_bores"]),
    ],
)
def test_the_size_is_the_first_that_holds_or_else_the_last(given, pins, size, failed):
    sheet = solve(motor(given, **pins)).sheet
    assert (sheet.values["T_nom"], sheet.failed_here) == (size, failed)


def test_a_pin_may_be_bent_over_half_its_bush_alone():
    stress = solve(motor(gap=0)).sheet.values["sigma_bend"]
    assert stress == pytest.approx(228.571 * 14 / 274.4, rel=1e-5)


@pytest.mark.parametrize(
    ("pins", "field"),
    [
        ({"K_duty": 1.2}, "K_duty"),
        ({"type": "gear"}, "type"),
        ({"T_nom": 400}, "T_nom"),
        ({"T_nom": 250, "D0": 141}, "D0"),
        ({"pins": 2}, "pins"),
        ({"pins": 4.5}, "pins"),
        ({"gap": 16}, "gap"),
        ({"type": "spider", "T_nom": 125, "d_spider": 100}, "d_spider"),
    ],
)
def test_a_refusal_names_its_key(pins, field):
    with pytest.raises(CaseError) as refusal:
        solve(motor(**pins))
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("key", "value", "code"),
    [
        ("T_calc", 48, "duty-left-out"),
        ("T_nom", 63, "too-small"),
        ("T_nom", 125, "bore-too-small"),
        ("T_nom", 1000, "oversize"),
        ("F_pin", 114.3, "diameter-for-radius"),
        ("F_pin", 228.57 * 105 / 140, "outside-diameter"),
        ("F_pin", 228.57 * 6, "not-shared"),
        ("sigma_crush", 0.5831 / 1.5, "nominal-torque"),
        ("sigma_bend", 228.57 * 33 / 274.4, "whole-bush"),
        ("sigma_bend", 15.83 / 2, "torsion-modulus"),
        ("Ft", 914.3 * 1.5, "design-torque"),
        ("F_shaft", 914.3, "whole-force"),
    ],
)
def test_a_slip_is_named(key, value, code):
    found = marked(key, value)
    assert (found.verdict, found.slip.code) == (Verdict.WRONG, code)


def test_a_torque_that_names_no_size_is_told_so():
    found = marked("T_nom", 200)
    assert found.verdict is Verdict.WRONG
    assert "not one of the values" in str(found.advice)


def test_a_type_is_right_only_if_it_has_a_size():
    assert marked("type", "spider").verdict is Verdict.CORRECT
    assert marked("type", "spider", motor({"d2": 50})).slip.code == "no-size"
    assert marked("T_nom", 250, motor({"d2": 50}), type="spider").verdict is Verdict.CORRECT
    assert marked("T_nom", 125, type="spider").verdict is Verdict.CORRECT


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("coupling-pin-bush", "Муфта упругая втулочно-пальцевая 250-28-1-32-1 У3 ГОСТ 21424-93"),
        ("coupling-spider", "Муфта упругая со звёздочкой 125-28 ГОСТ 14084-76"),
    ],
)
def test_the_designation_is_the_standards_and_reads_back(name, written):
    case = changed(name=name)
    step = solve(case).sheet.steps["designation"]
    with translation.override("ru"):
        assert value_text(step, step.value) == written
    assert marked("designation", written, case).verdict is Verdict.CORRECT


def test_the_designation_waits_for_the_students_own_size():
    sheet = solve(motor()).sheet
    asked, step = Questions(["size"]).on(sheet), sheet.steps["designation"]
    assert as_typed(sheet, asked, {"type": "pin-bush"}).of(step) is None
    own = as_typed(sheet, asked, {"type": "pin-bush", "T_nom": "500"}).of(step)
    assert "500-28-1-32-1" in value_text(step, own)


def test_steps_that_are_handed_over_stay_steps():
    sheet = Sheet()
    data = {"T": 48, "n": 1445, "d1": 32}
    handed = {key: sheet.formula(Term(key, key, ""), Number(x)) for key, x in data.items()}
    coupling = design_coupling(sheet.part("in"), handed)
    assert coupling.size.T_nom.value == 250
    assert handed["T"] in sheet.steps["in.Ft"].inputs
    assert handed["d1"] in sheet.steps["check:in.bores"].inputs
