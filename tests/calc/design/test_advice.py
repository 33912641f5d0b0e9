import json

import pytest
from django.core.management import call_command

from .cases import case_of, sheet_of

ONE_KEY_WIDTH = {"layout.d_end": 60, "layout.d_bearing": 60, "layout.d_wheel": 63}


def advice(sequence, given=None, choices=None):
    return {notice.field for notice in sheet_of(sequence, given, choices).advice}


# By the rules this shaft has an end of 55, bearing seats of 65 and a wheel seat of 67.
@pytest.mark.parametrize(
    ("rule", "kept", "broken"),
    [
        ("free_passage", {"d_bearing": 60}, {"d_bearing": 55}),
        ("small_steps", {"d_wheel": 71}, {"d_wheel": 75}),
        ("same_radii", {"r_wheel": 2}, {"r_wheel": 1.6}),
        ("seat_shorter_than_hub", {"recess": 1}, {"recess": 0}),
        ("narrow_collar", {"gap_right": 8}, {"gap_right": 7}),
    ],
)
def test_a_rule_of_layout_is_advised_only_when_it_is_broken(rule, kept, broken):
    assert rule not in advice("shaft-layout", choices=kept)
    assert rule in advice("shaft-layout", choices=broken)


@pytest.mark.parametrize(
    ("rule", "kept", "broken"),
    [
        # A 213 is 65 × 120, so a puller needs a shoulder of 65 + 0.3·55 = 81.5 at most.
        (
            "layout.puller_room",
            {"bearing.bearing": "213", "layout.d_collar": 80},
            {"bearing.bearing": "213", "layout.d_collar": 85},
        ),
        ("layout.same_key_width", ONE_KEY_WIDTH, ONE_KEY_WIDTH | {"layout.d_end": 50}),
    ],
)
def test_a_reducer_shaft_is_also_advised_on_its_bearings_and_keys(rule, kept, broken):
    assert rule not in advice("reducer-shaft", choices=kept)
    assert rule in advice("reducer-shaft", choices=broken)


def test_only_a_shaft_with_a_seal_is_told_to_harden_its_seat():
    intermediate = {"scheme": "two-stage-intermediate", "da1": 110, "b1": 70}
    assert "seal_hardness" in advice("shaft-layout")
    assert "seal_hardness" not in advice("shaft-layout", intermediate)


def test_solve_prints_advice_apart_from_checks_and_warnings(tmp_path, capsys):
    path = tmp_path / "case.json"
    path.write_text(json.dumps(case_of("shaft-layout", choices={"recess": 0}).to_json()))
    call_command("solve", path)
    line = json.loads(capsys.readouterr().out)
    assert any("shorter than the hub" in text for text in line["advice"])
    assert all(line["checks"].values())
    assert line["warnings"] == []
