"""Keys and the fatigue check under the shipped textbooks, and under a department's own."""

import math
from dataclasses import replace
from itertools import islice
from random import Random

import numpy as np
import pytest

from calc.books import SHIPPED, read_book
from calc.cases import Case
from calc.common import Common
from calc.registry import solve
from calc.sheet import CaseError
from calc.variants import variants
from tests.cases import generated

from .cases import sheet_of

CHERNAVSKY, DUNAEV = SHIPPED["chernavsky"], SHIPPED["dunaev-lelikov"]
AXIAL = {"axial_stress": True}
JOINT = {"T": 400, "d": 45, "hub_length": 70}


def axle(material, method="tabular", **section):
    """A force of 8 kN in the middle of a 300 mm span: 600 N·m on a seat of 40 mm."""
    raisers = [{"type": "keyway", "b": 12, "t1": 5}, {"type": "fit", "class": "II"}]
    return {
        "method": method,
        "material": material,
        "segments": [{"length": 360, "d": 40}],
        "supports": [{"name": "left", "z": 0, "axial": True}, {"name": "right", "z": 300}],
        "loads": [
            {"name": "wheel", "type": "force", "z": 150, "Fy": -8000, "Fz": 5000, "T": 300},
            {"name": "end", "type": "force", "z": 360, "T": -300},
        ],
        "sections": [{"name": "A", "z": 150, "raisers": raisers, **section}],
    }


@pytest.mark.parametrize(
    ("steel", "sigma_u", "sigma_end", "psi", "size", "keyway", "fit"),
    [
        ("carbon", 650, 0.43 * 650, 0.2, 0.85, (1.675, 1.55), 2.95),
        ("alloy", 900, 0.35 * 900 + 95, 0.25, 0.73, (1.9, 1.9), 4.0),
    ],
)
def test_a_section_by_chernavsky(steel, sigma_u, sigma_end, psi, size, keyway, fit):
    given = axle({"sigma_u": sigma_u, "sigma_y": 400, "steel_class": steel}, Ra=3.2)
    v = solve(Case("shaft", given, AXIAL, book=CHERNAVSKY)).sheet.values
    slot = 12 * 5 * 35**2 / 80
    sigma, tau = 600e3 / (math.pi * 40**3 / 32 - slot), 300e3 / (math.pi * 40**3 / 16 - slot)
    bending = sigma_end / (max(keyway[0] / size, fit) / 0.9 * sigma + psi * v["A.sigma_m"])
    torsion = 0.58 * sigma_end / ((max(keyway[1] / 0.73, 0.6 * fit + 0.4) / 0.9 + 0.1) * tau / 2)
    assert v["A.sigma_m"] > 0
    assert (v["A.S_sigma"], v["A.S_tau"], v["S_allow"]) == pytest.approx((bending, torsion, 2.5))
    assert v["A.keyway.ratio_sigma"] == pytest.approx(keyway[0] / size)


def test_dunaev_and_lelikov_leave_out_the_mean_normal_stress():
    given = axle({"grade": "45-HB240"})
    ours, theirs = (solve(Case("shaft", given, AXIAL, book=b)).sheet.values for b in (None, DUNAEV))
    assert ours["A.sigma_m"] > 0
    assert theirs["A.S_sigma"] == pytest.approx(360 / (ours["A.KD_sigma"] * ours["A.sigma_a"]))


@pytest.mark.parametrize("book", [CHERNAVSKY, DUNAEV], ids=["chernavsky", "dunaev-lelikov"])
@pytest.mark.parametrize("method", ["simplified", "gost-25504"])
def test_another_method_is_left_as_it_is(book, method):
    given = axle({"grade": "40Kh-HB270"}, method, hardening="induction")
    ours, theirs = (solve(Case("shaft", given, book=b)).sheet for b in (None, book))
    assert theirs.values == ours.values
    assert not any(step.amendment for step in theirs.steps.values())


def test_variants_keep_to_the_books_method_unless_another_is_set():
    def methods(**recipe):
        cases = variants("shaft", recipe, Random(0), common=Common(book=CHERNAVSKY))
        return {case.given["method"] for case in islice(cases, 5)}

    assert (methods(), methods(method="simplified")) == ({"tabular"}, {"simplified"})


def test_an_instructors_rule_holds_for_every_method_and_over_the_base():
    rule = {"step": "S_allow", "between": [1.2, 2], "default": 1.7}
    for method in ("tabular", "gost-25504"):
        given = axle({"grade": "45"}, method)
        sheet = sheet_of(rule, sequence="shaft", given=given, based_on="chernavsky")
        assert sheet.values["S_allow"] == 1.7


@pytest.mark.parametrize(("hub", "low", "high"), [("steel", 100, 120), ("cast-iron", 50, 70)])
def test_a_keys_allowables_by_chernavsky(hub, low, high):
    case = Case("key", JOINT | {"hub_material": hub}, {"sigma_allow": low + 5}, book=CHERNAVSKY)
    steps = solve(case).sheet.steps
    bounds = steps["sigma_allow"].domain.value
    assert (bounds.low, bounds.high, steps["tau_allow"].value) == (low, high, 0.6 * (low + 5))


def test_the_rules_hold_in_a_reducers_shaft():
    (case,) = generated(1, 0, "reducer-shaft", scheme="cylindrical-output")
    v = solve(replace(case, book=CHERNAVSKY)).sheet.values
    fit = np.interp(v["shaft.wheel.d"], (30, 40, 50), (3.2, 3.56, 3.92))  # at 780 MPa
    assert v["shaft.sigma_end"] == pytest.approx(0.43 * 780)
    assert v["shaft.wheel.KD_sigma"] == pytest.approx(fit / 0.97)
    assert v["key_wheel.tau_allow"] == pytest.approx(0.6 * v["key_wheel.sigma_allow"])


def test_a_keys_formula_may_name_its_data_in_a_reducers_shaft_too():
    rule = {"in": ["key"], "step": "sigma_crush", "formula": "4400 * T/(d * h * l_work)"}
    (case,) = generated(1, 0, "reducer-shaft", scheme="cylindrical-output")
    v = sheet_of(rule, sequence=case.sequence, given=case.given).values
    area = v["key_wheel.h"] * v["key_wheel.l_work"]
    assert v["key_wheel.sigma_crush"] == pytest.approx(4400 * v["T"] / v["layout.d_wheel"] / area)


def test_a_rule_lifts_the_refusal_of_a_table_that_it_replaces():
    row = {"hub_material": "steel", "load": "shock"}
    tables = {"key-allowable": {"only": True, "rows": [row]}}
    with pytest.raises(CaseError, match="no such entry"):
        sheet_of(sequence="key", given=JOINT, tables=tables)
    rules = [{"step": "sigma_allow", "formula": 150}, {"step": "tau_allow", "formula": 90}]
    assert sheet_of(*rules, sequence="key", given=JOINT, tables=tables).values["tau_allow"] == 90


def test_a_shorter_table_of_keys_is_not_blamed_in_our_words():
    tables = {"key-parallel": {"only": True, "rows": [{"d_over_mm": 6}]}}
    with pytest.raises(CaseError, match="book’s table has no key"):
        sheet_of(sequence="key", given=JOINT, tables=tables)


@pytest.mark.parametrize(
    ("name", "key"),
    [("shaft", "sigma_end"), ("fatigue-shaft", "sigma_end"), ("reducer-shaft", "shaft.sigma_end")],
)
def test_a_table_of_steels_without_any_of_ours(name, key):
    steel = {"grade": "C45E", "name_ru": "C45E", "steel_class": "carbon", "sigma_u_MPa": 1100}
    steel |= {"sigma_y_MPa": 800, "sigma_end_MPa": 444, "tau_end_MPa": 250}
    book = read_book({"tables": {"steel-grades": {"only": True, "rows": [steel]}}})
    solution = solve(next(variants(name, {}, Random(0), common=Common(book=book))))
    assert solution.sheet.values[key] == 444
    grids = solution.sequence.describe(solution.design)
    assert "steel C45E" in {str(row[-1]) for grid in grids for row in grid.rows}
