"""Fatigue methods are known by name, and steps cite the books that the method pages give."""

from dataclasses import replace
from functools import cache

import pytest

from calc.cases import Case
from calc.registry import SEQUENCES, solve
from calc.shafts.methods import METHODS, Method, required_safety
from calc.sheet import CaseError, Sheet
from calc.sheet.tables import DRIVE_MANUAL, FATIGUE_MANUAL, PRACTICE, SHAFT_MANUAL
from tests.cases import example

SHAFT = "shaft-manual-4-1-unpinned"


def case_of(name, **given):
    case = Case.from_json(example(name))
    return replace(case, given={**case.given, **given})


@cache
def steps_of(name):
    return solve(case_of(name)).sheet.steps


def with_raisers(method, *raisers, hardening="none", **choices):
    section = case_of(SHAFT).given["sections"][0] | {"raisers": raisers, "hardening": hardening}
    case = case_of(SHAFT, method=method, sections=[section | {"name": "A"}])
    return solve(replace(case, choices=choices)).sheet.steps


@pytest.mark.parametrize("by_name", [Method.on, required_safety])
def test_an_unknown_method_raises(by_name):
    with pytest.raises(ValueError, match="soderberg"):
        by_name(Sheet(), "soderberg")


def test_a_case_with_an_unknown_method_is_told_the_known_ones():
    with pytest.raises(CaseError) as refusal:
        solve(case_of(SHAFT, method="soderberg"))
    assert refusal.value.field == "method"
    assert all(name in str(refusal.value.message) for name in METHODS)


@pytest.mark.parametrize(
    ("method", "book", "size"),
    [
        ("tabular", SHAFT_MANUAL, f"{SHAFT_MANUAL}, table 3.8"),
        ("gost-25504", FATIGUE_MANUAL, f"{FATIGUE_MANUAL}"),
        ("simplified", DRIVE_MANUAL, f"{PRACTICE} ‡ (recalled, not checked against the book)"),
    ],
)
def test_a_method_cites_its_own_book(method, book, size):
    """The section is thicker than the 50 mm at which the drive manual's table ends."""
    steps = with_raisers(method)
    assert {steps[key].source for key in ("S_allow", "A.KD_sigma", "A.tau_a", "A.S")} == {book}
    assert str(steps["A.Kd_sigma"].source) == size


def test_a_borrowed_table_keeps_its_source():
    thread = {"type": "thread", "d_root": 45}
    steps = with_raisers("gost-25504", thread, size_factor="winmachine")
    assert str(steps["A.thread.K_sigma"].source) == f"{SHAFT_MANUAL}, table 3.3"
    assert str(steps["A.Kd_sigma"].source).startswith(f"{SHAFT_MANUAL}, formula 4.2 ‡")
    steps = with_raisers("tabular", thread, hardening="carburizing")
    assert str(steps["A.Kv"].source) == f"{FATIGUE_MANUAL}, table 7"


@pytest.mark.parametrize(
    ("name", "key", "source"),
    [
        ("fatigue-manual", "II.S_AB", FATIGUE_MANUAL),
        ("bearing-example-9", "L10", DRIVE_MANUAL),
        ("bearing-example-9", "n_calc", PRACTICE),
        ("roll-thesis-neck-55", "d_neck_static", PRACTICE),
        ("tolerance-output-shaft", "wheel.es", "ISO 286 (GOST 25346)"),
        ("tolerance-output-shaft", "wheel.cylindricity", SHAFT_MANUAL),
        ("project-output-shaft", "layout.t_min", f"{SHAFT_MANUAL}, table 2.5"),
        ("project-output-shaft", "layout.L", PRACTICE),
        ("project-output-shaft", "key_wheel.b", SHAFT_MANUAL),
        ("project-output-shaft", "key_wheel.sigma_crush", PRACTICE),
        ("project-output-shaft", "shaft.n_cr", PRACTICE),
    ],
)
def test_a_step_cites_a_manual_only_if_it_is_from_there(name, key, source):
    assert str(steps_of(name)[key].source) == str(source)


def test_a_reducer_shaft_has_the_questions_of_all_that_it_holds():
    whole = SEQUENCES["reducer-shaft"]
    assert set(whole.questions) == {one for part in whole.holds for one in part.questions}
