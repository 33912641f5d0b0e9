import json
import math
from itertools import pairwise
from random import Random

import pytest
from django.core.management import call_command
from django.utils import translation

from calc.cases import Case
from calc.projects.lightest import optimise, search, shaft_mass
from calc.projects.reducer_shaft.sequence import REDUCER_SHAFT
from calc.recipe import Lots
from calc.registry import solve
from calc.shafts.layout.schemes import SCHEMES
from calc.sheet import CaseError
from calc.variants import full_recipe
from tests.cases import example

from .cases import BEVEL, TWO_GEARS, shaft

SIZES = {
    *("layout.end_type", "layout.d_end", "layout.end_length", "layout.end_thread"),
    *("layout.key_type", "layout.d_bearing", "bearing.bearing", "layout.d_wheel"),
    *("hub_length", "hub_length2", "layout.d_shoulder", "layout.d_collar", "layout.transition"),
}


@pytest.fixture(scope="module")
def done():
    return []


@pytest.fixture(scope="module")
def output(done):
    return optimise(shaft(), progress=done.append)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_variant_comes_out_sound_and_no_heavier(scheme):
    lots = Lots(Random(2), full_recipe(REDUCER_SHAFT, {"scheme": scheme}))
    case = shaft(REDUCER_SHAFT.draw_variant(lots))

    optimum = optimise(case)

    after, sheet = optimum.after, solve(optimum.after).sheet
    assert sheet.values["failed"] == 0
    assert sheet.values["shaft.shaft_mass"] <= optimum.mass_before
    assert after.given == case.given
    assert set(after.choices) <= SIZES
    assert not set(after.choices) & {warning.field for warning in sheet.warnings}


def test_mass_is_that_of_the_segments(output):
    # Bearing 212 is 22 wide; the gaps are 10, the recess 2, and the seal takes 1.2 diameters.
    segments = [(60, 22 + 10 + 2), (63, 80 - 2), (71, 10), (60, 22), (60, 72 - 22), (48, 82)]

    volume = sum(math.pi * d**2 / 4 * length for d, length in segments)
    assert output.mass_after == shaft_mass(solve(output.after)) == pytest.approx(7850e-9 * volume)


def test_each_size_says_what_stops_it(output):
    limits = {limit.size.key: limit for limit in output.limits}

    stopped = {
        key: (limit.lighter, limit.check.key)
        for key, limit in limits.items()
        if limit.check is not None
    }
    assert stopped == {
        "layout.d_end": (45, "check:layout.torsion"),  # ∛(500 000 / (0.2 · 25)) = 46.4
        "layout.d_bearing": (55, "check:layout.end_shoulder"),  # 48 + 2 · 4.5 = 57
        "layout.d_wheel": (60, "check:layout.assembly_order"),
        "layout.d_collar": (67, "check:layout.wheel_collar"),  # 63 + 3 · 2 = 69
    }
    assert "1.2 diameters" in str(limits["hub_length"].reason)
    with translation.override("uk"):
        assert not any(str(limit.reason).isascii() for limit in output.limits)


@pytest.mark.parametrize(
    "pins",
    [
        {"layout.d_end": 32, "layout.tau_allow": 20},
        {"bearing.bearing": "7309"},
        {"layout.end_length": "long", "bearing.type": "tapered"},  # a cone would ignore it
        {"layout.transition": "groove", "bearing.series": "medium"},
    ],
    ids=str,
)
def test_pins_are_kept_and_stay_in_use(pins):
    optimum = optimise(shaft(BEVEL, pins))

    values = solve(optimum.after).sheet.values
    assert {key: optimum.after.choices[key] for key in pins} == pins
    assert {key: values[key] for key in pins} == pins
    assert all("pinned" in str(limit.reason) for limit in optimum.limits if limit.size.key in pins)


def test_a_design_is_found_where_the_default_fails():
    optimum = optimise(shaft(pins={"layout.d_bearing": 55, "key_end.n_keys": 2}))

    assert optimum.solution_before.sheet.values["failed"] > 0
    assert optimum.solution_after.sheet.values["failed"] == 0
    assert optimum.after.choices["layout.end_type"] == "conical"  # it needs a lower shoulder


def test_a_design_is_found_where_the_default_is_refused():
    case = shaft(BEVEL, {"bearing.type": "angular-36", "bearing.series": "medium"})
    with pytest.raises(CaseError):
        solve(case)

    optimum = optimise(case)

    assert optimum.mass_before is None
    assert optimum.after.choices["bearing.bearing"] == "66311"  # the smaller of the only two


def test_an_advisory_check_may_be_given_up_and_is_named():
    optimum = optimise(shaft(d_mate=70))

    assert optimum.after.choices["layout.d_end"] < 0.75 * 70
    assert [check.key for check in optimum.given_up] == ["check:layout.mate_diameter"]


def test_a_freed_hardening_gives_a_lighter_shaft():
    case = shaft(
        TWO_GEARS, {"bearing.type": "tapered", "bearing.series": "light", "hub_length": 60}
    )

    plain, hardened = optimise(case), optimise(case, free_hardening=True)

    values = solve(hardened.after).sheet.values
    assert hardened.mass_after < plain.mass_after
    assert values["failed"] == 0
    assert values["shaft.wheel.Kv"] == 1.8  # rolling, under a press fit


def test_a_freed_steel_is_the_plainest_that_holds(output):
    optimum = optimise(shaft(overload=9), free_steel=True)

    assert optimum.after.given["material"] == {"grade": "45-HB270"}
    assert optimum.mass_after == output.mass_after
    assert not solve(shaft(pins=optimum.after.choices, overload=9)).sheet.checks["shaft.end.static"]


@pytest.mark.usefixtures("output")
def test_progress_rises_to_one(done):
    assert (done[0], done[-1]) == (0, 1)
    assert len(set(done)) > 5
    assert all(earlier <= later for earlier, later in pairwise(done))


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(search, "MOST_SHEETS", 0)

    optimum = optimise(shaft())

    assert not optimum.is_complete
    assert optimum.mass_after == optimum.mass_before


@pytest.mark.parametrize(
    ("case", "field"),
    [
        (shaft(pins={"layout.d_end": 30}), "layout.torsion"),
        (shaft(pins={"bearing.bearing": "205"}), "layout.end_shoulder"),
        (shaft(pins={"layout.d_bearing": 60}, life=1e9), "bearing.life"),
        (shaft(gear={"kind": "spur", "d": 70, "b": 60, "m": 3}), "gear.rim"),
        (shaft(pins={"layout.d_wheel": [63]}), "layout.d_wheel"),
        (shaft(method="guess"), "shaft.method"),
        (shaft(T=-1), "T"),
        (Case.from_json(example()), "sequence"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_the_field(case, field):
    with pytest.raises(CaseError) as refusal:
        optimise(case)

    assert refusal.value.field == field


def test_the_command_prints_a_case_that_solves_to_the_design(tmp_path, capsys, output):
    good, hopeless = tmp_path / "good.json", tmp_path / "hopeless.json"
    good.write_text(json.dumps(shaft().to_json()))
    hopeless.write_text(json.dumps(shaft(pins={"layout.d_end": 30}).to_json()))

    with pytest.raises(SystemExit) as stop:
        call_command("optimise", good, hopeless, "--free-steel", "--free-hardening")

    case, refusal = map(json.loads, capsys.readouterr().out.splitlines())
    assert solve(Case.from_json(case)).sheet.values == output.solution_after.sheet.values
    assert "Torsion condition" in refusal["error"]
    assert stop.value.code == 2


def test_a_limit_blames_no_pin_for_the_sizes_that_were_tried():
    case = Case("reducer-shaft", example("project-manual-task")["given"])
    reasons = " ".join(str(limit.reason) for limit in optimise(case, keep_passed=True).limits)
    assert "do not fit in this distance: they need" in reasons
    assert "pin" not in reasons
