"""No datum or pin is ignored in silence."""

import json

import pytest
from django.core.management import call_command

from calc.registry import solve

from .cases import EXAMPLE_OF, case_of, sheet_of

OWN = {"type": "cylindrical-roller", "d": 35, "D": 72, "B": 17, "C": 30000}


@pytest.mark.parametrize("sequence", EXAMPLE_OF)
def test_solve_warns_of_a_misspelt_datum_and_pin_and_of_nothing_else(sequence, tmp_path, capsys):
    pin = "layout.d_ned" if sequence == "reducer-shaft" else "d_ned"
    path = tmp_path / "case.json"
    path.write_text(json.dumps(case_of(sequence, {"lenght": 5}, {pin: 40}).to_json()))
    call_command("solve", path)
    line = json.loads(capsys.readouterr().out)
    unused = [text.partition(":")[0] for text in line["warnings"] if "misspelt" in text]
    assert unused == ["lenght", pin]
    assert line["values"] == solve(case_of(sequence)).sheet.values


@pytest.mark.parametrize(
    ("sequence", "given", "field"),
    [
        ("shaft-layout", {"hub_length2": 60}, "hub_length2"),
        ("shaft-layout", {"df1": 60}, "df1"),
        ("shaft-layout", {"B": None}, "hub_length"),
        ("bearing", {"Fa": 0, "own_bearing": OWN | {"Y": 1.5}}, "own_bearing.Y"),
        ("bearing", {"spectrum": [{"load": 1, "time": 1, "n": 50}]}, "spectrum[0].n"),
        ("shaft-tolerances", {"surfaces.1.key_lenght": 80}, "surfaces[wheel].key_lenght"),
        ("shaft-tolerances", {"surfaces.4.d_pitch": 80}, "surfaces[seal].d_pitch"),
        ("reducer-shaft", {"gear.betta": 12}, "gear.betta"),
        ("reducer-shaft", {"gear.beta": 12}, "gear.beta"),
        ("reducer-shaft", {"gear2": {"kind": "spur"}}, "gear2"),
        ("reducer-shaft", {"overhang": {"d": 200}}, "overhang.d"),
        ("reducer-shaft", {"material.sigma_b": 900}, "shaft.material.sigma_b"),
        ("fatigue-shaft", {"parts.1.d": 100}, "parts[motor].d"),
        ("fatigue-shaft", {"raisers.1.r_d": 0.1}, "raisers[keyway].r_d"),
        ("roll", {"material.sigma_b": 900}, "material.sigma_b"),
    ],
)
def test_a_datum_that_this_case_has_no_use_for_is_named(sequence, given, field):
    assert [notice.field for notice in sheet_of(sequence, given).unused] == [field]


@pytest.mark.parametrize(
    ("sequence", "pin", "value"),
    [
        ("shaft-layout", "l_nut", 20),
        ("shaft-layout", "groove_b", 5),
        ("shaft-layout", "d_min", 60),
        ("key", "b", 20),
        ("key", "sigma_crush", 100),
        ("bearing", "e0", 0.3),
        ("bearing", "C", 50000),
        ("shaft-tolerances", "wheel.es", 0.1),
        ("shaft-tolerances", "seal.slot_field", "N9"),
        ("reducer-shaft", "hub_length2", 80),
        ("reducer-shaft", "key_wheel2.l", 80),
        ("reducer-shaft", "shaft.pinion.Kv", 1.3),
        ("fatigue-shaft", "hole.K_sigma", 2),
        ("roll", "psi_tau", 0.1),
    ],
)
def test_a_pin_that_has_no_effect_is_named(sequence, pin, value):
    sheet = sheet_of(sequence, choices={pin: value})
    assert [notice.field for notice in sheet.unused] == [pin]
    assert sheet.values == sheet_of(sequence).values
