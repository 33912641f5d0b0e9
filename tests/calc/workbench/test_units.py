"""Material data in the wrong unit are pointed out by name."""

import pytest

from calc.cases import Case
from calc.registry import solve
from calc.sheet import CaseError
from tests.cases import example

SHAFT, ROLL, SIZED = "shaft-manual-4-1-unpinned", "roll-thesis-neck-40", "fatigue-manual-unpinned"


def solved(name, pins=None, **given):
    data = example(name)
    return solve(Case(data["sequence"], data["given"] | given, pins or {}))


def doubted(solution):
    return [w.field for w in solution.sheet.warnings if "far outside" in str(w.message)]


@pytest.mark.parametrize("name", [SHAFT, ROLL])
@pytest.mark.parametrize(
    ("key", "value"), [("E", 2.1e11), ("E", 210), ("E", 2.1e6), ("G", 8.1e10), ("G", 81)]
)
def test_a_modulus(name, key, value):
    assert doubted(solved(name, **{key: value})) == [key]


def test_a_density_in_grams():
    assert doubted(solved(SHAFT, density=7.85)) == ["density"]


@pytest.mark.parametrize("name", [SHAFT, ROLL, SIZED, "project-output-shaft"])
@pytest.mark.parametrize("tau_end", [2.1e8, 21])  # Pa, and kgf/mm²
def test_a_strength(name, tau_end):
    material = example(name)["given"].get("material", {"grade": "45-240"}) | {"tau_end": tau_end}
    (field,) = doubted(solved(name, material=material))
    assert field.endswith("tau_end")


def test_a_pinned_one():
    assert doubted(solved(SHAFT, {"sigma_end": 3.6e8, "psi_tau": 5})) == ["sigma_end", "psi_tau"]


@pytest.mark.parametrize(
    ("name", "key"),
    [("gear-spur", "sigma_H01"), ("worm-reducer", "sigma_B"), ("belt-flat-example-1", "k0")],
)
def test_a_pinned_strength_of_a_transmission(name, key):
    assert doubted(solved(name, {key: 2.5e8})) == [key]


def test_a_refusal_that_it_leads_to_names_it():
    with pytest.raises(CaseError, match=r"sigma_u: 6e\+08 MPa is far outside"):
        solved(SIZED, material={"sigma_u": 6e8, "sigma_y": 3.4e8, "sigma_end": 250})


def test_other_metals_pass():
    aluminium = {"sigma_u": 310, "sigma_y": 275, "sigma_end": 95}
    assert not doubted(solved(SHAFT, E=69000, G=26000, density=2700, material=aluminium))
