"""Splined joints: the search for a size, refusals, slips and rules of design."""

import pytest

from calc.marking import Questions, Verdict, mark
from calc.registry import solve
from calc.sheet import CaseError
from calc.splines.tables import JOINTS, TABLES
from tests.calc.design.recalled import assert_marks_follow_the_file
from tests.cases import changed, generated


def wheel(given=None, **pins):
    """675 N·m in a hub of 70 mm, on at least 52 mm: 8×52×58, with 24 545 N on a height of 2 mm."""
    return changed(given, pins, name="spline-wheel")


def marked(key, text, **earlier):
    return mark(wheel(), earlier | {key: str(text)}).marks[key]


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.name)
def test_recalled_cells_are_marked(table):
    assert_marks_follow_the_file(table)


def test_recalled_rules_say_so():
    steps = solve(wheel()).sheet.steps
    recalled = {key for key, step in steps.items() if "‡" in str(step.source)}
    partly = {key for key in recalled if "partly" in str(steps[key].source)}
    assert partly == {"series", "size", "z", "d", "D", "b"}
    assert recalled - partly == {"centring", "designation", "c", "sigma_allow", "check:hub_ratio"}


@pytest.mark.parametrize(
    ("given", "pins", "size", "failed"),
    [
        # The three series bear 29.2, 19.1 and 9.6 MPa.
        ({"joint": "sliding", "load": "variable"}, {}, "8x52x60", []),
        ({"joint": "sliding", "load": "shock"}, {}, "16x52x60", []),
        (
            {"joint": "sliding-loaded", "flanks": "hard", "load": "shock"},
            {},
            "16x52x60",
            ["crushing"],
        ),
        ({}, {"l_work": 20}, "8x52x60", []),
        ({}, {"series": "heavy"}, "16x52x60", []),
        ({"d_min": 120}, {"size": "10x112x120"}, "10x112x120", ["diameter"]),
        ({"hub_length": 120}, {}, "8x52x58", ["hub_ratio"]),
    ],
)
def test_the_size_is_the_lightest_that_holds_and_heeds_pins(given, pins, size, failed):
    sheet = solve(wheel(given, **pins)).sheet
    assert (sheet.values["size"], sheet.failed_here) == (size, failed)


def test_the_search_heeds_a_students_series_and_size():
    for answers in ({"series": "medium"}, {"size": "8×52×60"}):
        values = mark(wheel(), answers, questions=Questions(["size"])).solution.sheet.values
        assert (values["series"], values["size"]) == ("medium", "8x52x60")


@pytest.mark.parametrize(
    ("given", "pins", "field"),
    [
        ({"d_min": 113}, {}, "d_min"),
        ({"joint": "sliding-loaded"}, {}, "flanks"),
        ({}, {"size": "8x52x58", "series": "heavy"}, "series"),
        ({}, {"size": "8x50x58"}, "size"),
        ({}, {"c": 0.7}, "c"),
        ({}, {"l_work": 71}, "l_work"),
        ({}, {"sigma_allow": 121}, "sigma_allow"),
    ],
)
def test_a_refusal_names_its_key(given, pins, field):
    with pytest.raises(CaseError) as refusal:
        solve(wheel(given, **pins))
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("key", "value", "code"),
    [
        ("size", "8×46×54", "outer-for-inner"),
        ("size", "10×112×120", "oversize"),
        ("h_work", 5, "not-halved"),
        ("h_work", 2.5, "chamfers-kept"),
        ("h_work", 3, "chamfers-kept"),
        ("F", 12273, "diameter-for-radius"),
        ("F", 1350000 / 58, "other-diameter"),
        ("F", 1350000 / 52, "other-diameter"),
        ("sigma_crush", 29.22 * 0.75**2, "sharing-multiplied"),
        ("sigma_crush", 29.22 / 5, "width-for-height"),
    ],
)
def test_a_slip_is_named(key, value, code):
    found = marked(key, value)
    assert (found.verdict, found.slip.code) == (Verdict.WRONG, code)


def test_a_size_of_another_series_is_wrong():
    assert marked("size", "8×52×60", series="light").slip.code == "other-series"


@pytest.mark.parametrize(
    "text",
    [
        *("8×52×58", "8x52x58", "8 х 52 х 58", "8*52*58", "D-8×52×58", "D-8×52×58H7/f7×10F8/f7"),
        *("D-8x52x58H7/f7x10F8/f7", "Шлицы 8×52×58 ГОСТ 1139-80"),
    ],
)
def test_a_size_is_read_as_people_write_it(text):
    found = marked("size", text)
    assert (found.verdict, found.value) == (Verdict.CORRECT, "8x52x58")


@pytest.mark.parametrize(
    ("centring", "written"),
    [
        ("D", "D-8×36×40H7/f7×7F8/f7"),
        ("d", "d-8×36H7/f7×40H12/a11×7D9/h9"),
        ("b", "b-8×36×40H12/a11×7D9/f8"),
    ],
)
def test_the_designation_has_the_fits_of_its_centring(centring, written):
    assert solve(wheel(size="8x36x40", centring=centring)).sheet.values["designation"] == written


@pytest.mark.parametrize("joint", JOINTS)
def test_each_kind_of_joint_has_sound_variants(joint):
    for case in generated(3, 0, "spline", joint=joint):
        assert (case.given["joint"], solve(case).sheet.failed_here) == (joint, [])
