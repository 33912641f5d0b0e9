import json

import pytest

from calc.registry import solve
from calc.sheet import CaseError
from tests.cases import changed, example

RAISERS = "sections.0.raisers"
ROLLER = {"type": "cylindrical-roller", "d": 35, "D": 72, "B": 17, "C": 30000}


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"segments": None}, "segments"),
        ({"segments": []}, "segments"),
        ({"segments": [5]}, "segments[0]"),
        ({"segments.1.d": 0}, "segments[1].d"),
        ({"segments.1.length": "60"}, "segments[1].length"),
        ({"segments.1.length": float("nan")}, "segments[1].length"),
        ({"segments.1.bore": 63}, "segments[1].bore"),
        ({"segments.0.d": 1e-200}, "segments"),
        ({"method": "exact"}, "method"),
        ({"supports": [{"name": "left", "z": 14}]}, "supports"),
        ({"supports.1.z": 14.0000001}, "supports[right].z"),
        ({"supports.0.axial": True}, "supports[right].axial"),
        ({"supports.0.bearing": "magnetic"}, "supports[left].bearing"),
        ({"loads.0.z": 275.1}, "loads[wheel].z"),
        ({"loads.0.name": "2nd"}, "loads[0].name"),
        ({"loads.0.name": "wheel\n"}, "loads[0].name"),
        ({"loads.0.name": "A"}, "sections[0].name"),
        ({"loads.0.type": "cam"}, "loads[wheel].type"),
        ({"loads.0.T": 675}, "loads[wheel].Ft"),
        ({"loads.0.Ft": None}, "loads[wheel].Ft"),
        ({"loads.0.Fr": -1}, "loads[wheel].Fr"),
        ({"loads.0.angle": None}, "loads[wheel].angle"),
        ({"loads.0.mass": -1}, "loads[wheel].mass"),
        ({"loads.0.Ft": None, "loads.0.T": "balance", "loads.1.T": "balance"}, "loads[coupling].T"),
        ({"loads.1.T": -660}, "loads"),
        ({"loads.1.type": "belt", "loads.1.d": 200, "loads.1.ratio": 1}, "loads[coupling].ratio"),
        ({"distributed": [{"name": "q", "z1": 50, "z2": 50}]}, "distributed[q].z1"),
        ({"material": None}, "material"),
        ({"material": {"grade": "oak"}}, "material.grade"),
        ({"material": {"sigma_u": 700}}, "material.sigma_y"),
        ({"sections.0.hardening": "paint"}, "sections[A].hardening"),
        ({RAISERS: [{"type": "fit"}, {"type": "fit"}]}, "sections[A].raisers[1].type"),
        ({RAISERS: [{"type": "thread", "d_root": 64}]}, "sections[A].raisers[thread].d_root"),
        ({RAISERS: [{"type": "keyway", "b": 18, "t1": 31.5}]}, "sections[A].raisers[keyway].t1"),
        ({RAISERS: [{"type": "keyway", "b": 63, "t1": 7}]}, "sections[A].raisers[keyway].b"),
        (
            {RAISERS: [{"type": "keyway", "b": 9, "t1": 7, "count": 3}]},
            "sections[A].raisers[keyway].count",
        ),
        ({RAISERS: [{"type": "keyway", "b": 60, "t1": 25, "count": 2}]}, "A.W"),
        ({RAISERS: [{"type": "hole", "a": 16}]}, "sections[A].raisers[hole].a"),
        ({RAISERS: [{"type": "fillet", "r": 2}]}, "sections[A].raisers[fillet].D"),
    ],
)
def test_a_refusal_names_the_field(given, field):
    with pytest.raises(CaseError) as refusal:
        solve(changed(given))
    assert refusal.value.field == field


def paths(node, prefix=""):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield f"{prefix}{key}"
            yield from paths(node[key], f"{prefix}{key}.")


@pytest.mark.parametrize("value", [None, True, "x", [{}], -1, 1e-200, 1e11])
def test_anything_in_any_field_is_solved_or_refused(value):
    for path in paths(example()["given"]):
        try:
            outcome = json.dumps(solve(changed({path: value})).sheet.values, allow_nan=False)
        except CaseError as refusal:
            outcome = refusal.field
        assert outcome, path


@pytest.mark.parametrize(
    ("name", "given", "limit"),
    [
        ("tolerance-output-shaft", {"surfaces.0.name": "x" * 61}, 60),
        ("bearing-example-9", {"own_bearing": ROLLER | {"designation": "x" * 31}}, 30),
    ],
)
def test_a_name_that_is_too_long_is_told_the_limit(name, given, limit):
    with pytest.raises(CaseError, match=f"at most {limit} characters"):
        solve(changed(given, name=name))
