"""A student's own sizes in `reducer-shaft`: the search keeps them, and the checks use them."""

from math import hypot, pi

import pytest

from calc.marking import mark

from .cases import sheet_of, unpinned

# By torsion alone this shaft has an end of 55 and bearing seats of 65. Both are too thin for it.
OVERLOADED = {"overhang": {"type": "sprocket", "F": 25000}}
OWN = {
    "layout.d_end": 60,
    "layout.d_bearing": 70,
    "layout.d_wheel": 80,
    "bearing.bearing": "314",
    "hub_length": 100,
    "key_wheel.l": 80,
    "key_wheel.n_keys": 2,
}


def marked(answers, given=None):
    return mark(unpinned("reducer-shaft", given), {key: str(v) for key, v in answers.items()})


def test_left_to_itself_the_search_thickens_an_overloaded_shaft():
    values = sheet_of("reducer-shaft", OVERLOADED).values
    assert values["steps"] > 0
    assert values["layout.d_bearing"] > 65


@pytest.mark.parametrize(
    ("key", "value"), [("layout.d_bearing", 65), ("layout.d_wheel", 67), ("bearing.bearing", "213")]
)
def test_the_search_keeps_a_students_size_although_it_fails(key, value):
    marking = marked({key: value}, OVERLOADED)
    values = marking.solution.sheet.values
    assert marking.verdicts == {key: "correct"}
    assert values[key] == value
    assert values["failed"] > 0


@pytest.mark.parametrize(
    ("answers", "check"),
    [
        ({"layout.d_end": 55, "layout.end_length": "short"}, "key_end.crushing"),
        ({"hub_length": 60, "layout.d_wheel": 67}, "key_wheel.crushing"),
        ({"key_wheel.l": 56, "layout.d_wheel": 67}, "key_wheel.crushing"),
    ],
)
def test_the_search_does_not_lengthen_a_students_crushed_key(answers, check):
    sheet = marked(answers, {"load": "moderate"}).solution.sheet
    assert {key: sheet.values[key] for key in answers} == answers
    assert sheet.checks[check] is False


def test_the_students_sizes_bearing_and_key_reach_the_strength_check():
    # A 314 is 35 wide, and a seat of 80 takes a key 22 wide, 9 deep. The end is 105 long.
    span, arm = 35 + 10 + 100 + 10, 84 - 35 / 2 + 105 / 2
    coupling = 125 * 675**0.5
    left_Rx = 4500 / 2 + coupling * arm / span
    right_Ry = 1800 / 2 + 900 * 150 / span
    M = hypot(left_Rx, right_Ry) * span / 2000
    W = pi * 80**3 / 32 - 2 * 22 * 9 * (80 - 9) ** 2 / (2 * 80)
    worked = {
        "layout.span": span,
        "key_wheel.sigma_crush": 2000 * 675 / (80 * 1.5) / ((14 - 9) * (80 - 22)),
        "shaft.left.Rx": left_Rx,
        "shaft.right.Ry": right_Ry,
        "shaft.wheel.W": W,
        "shaft.wheel.sigma": 1000 * M / W,
        "shaft.bearing_right.sigma": coupling * arm / (pi * 70**3 / 32),
        "shaft.end.Wk": pi * 60**3 / 16 - 18 * 7 * (60 - 7) ** 2 / (2 * 60),
        "bearing.C": 81700,
    }
    marking = marked(OWN | worked)
    values = marking.solution.sheet.values
    assert {key: values[key] for key in worked} == pytest.approx(worked)
    # The end's shoulder needs 60 + 2·5.1 mm, so the bore is wrong. It is worked on with, though.
    assert [key for key, v in marking.verdicts.items() if v != "correct"] == ["layout.d_bearing"]
    assert len(marking.verdicts) == len(OWN | worked)


def test_the_default_designs_numbers_are_wrong_for_the_students_own():
    default = {"shaft.bearing_right.W": pi * 65**3 / 32}
    assert marked(default).verdicts["shaft.bearing_right.W"] == "correct"
    assert marked(OWN | default).verdicts["shaft.bearing_right.W"] == "wrong"
