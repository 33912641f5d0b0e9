"""What gears and worm pairs have in common."""

import pytest

from calc.marking import Verdict, mark
from calc.registry import solve
from calc.sheet import CaseError
from tests.cases import changed

PAIRS = ("gear-helical", "worm-reducer")


@pytest.mark.parametrize("name", PAIRS)
@pytest.mark.parametrize("conclusion", ["holds", "does not hold"])
def test_contact_may_be_concluded_from_a_wrong_margin_or_from_the_stresses(name, conclusion):
    marks = mark(changed(name=name), {"contact_margin": "-9", "check:contact": conclusion}).marks
    assert marks["contact_margin"].verdict is Verdict.WRONG
    assert marks["check:contact"].verdict.is_right


@pytest.mark.parametrize("name", PAIRS)
def test_contact_does_not_fail_on_a_right_margin(name):
    case = changed(name=name)
    margin = str(solve(case).sheet.values["contact_margin"])
    marks = mark(case, {"contact_margin": margin, "check:contact": "does not hold"}).marks
    assert marks["check:contact"].verdict is Verdict.WRONG


@pytest.mark.parametrize("name", PAIRS)
def test_power_left_in_kilowatts_is_named(name):
    case = changed(name=name)
    torque = str(case.given["P1"] / case.given["omega1"])
    assert mark(case, {"T1": torque}).marks["T1"].slip.code == "left-in-kw"


@pytest.mark.parametrize(("name", "limits"), list(zip(PAIRS, ("1 to 8", "7 to 80"), strict=True)))
def test_a_ratio_out_of_reach_names_the_limits_of_its_kind(name, limits):
    with pytest.raises(CaseError, match=f"u: .* {limits}, not 90"):
        solve(changed({"u": 90, "omega2": None}, name=name))
