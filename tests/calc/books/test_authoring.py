"""Outlines, formulas written back as text, and comparing a book with printed values."""

import json
from pathlib import Path

import pytest

from calc.authoring.comparing import Agreement, Comparison
from calc.authoring.formula_text import for_both, formula_text
from calc.authoring.outline import outline_of
from calc.books import read_book
from calc.cases import Case
from calc.sheet import Datum
from calc.sheet.formulas import parse
from tests.textbook import GIVEN, PRINTED, ROOTS

EXAMPLES = Path(__file__).parents[3] / "fixtures" / "examples"
NAMES = {name: Datum(value, name) for name, value in {"a": 2.0, "b": 3.0, "c": 5.0}.items()}


def compared(printed, *rules, misprints=()):
    book = read_book({"rules": [{"in": ["spur-gear"], **rule} for rule in rules]})
    return Comparison(Case("spur-gear", GIVEN, book=book), printed, misprints)


def keys(findings):
    return [finding.step.key for finding in findings]


def without(*left_out):
    return {key: text for key, text in PRINTED.items() if key not in left_out}


@pytest.mark.parametrize(
    "text",
    [
        "a - (b - c)",
        "a / (b * c) * (a + 1)",
        "-(a + b) * c",
        "(a^b)^c + a^(b / c) + a^(-2)",
        "pi * sqrt(a^2 + b^2) / max(a, 1e-05)",
        "if(a <= b, cos(a), 0.5)",
        "a <= b <= c",
    ],
)
def test_a_formula_is_written_back_with_its_meaning(text):
    expression = parse(text).build(NAMES.get)
    written = formula_text(expression, NAMES)
    other = {name: Datum(datum.value**2 / 7, name) for name, datum in NAMES.items()}
    assert parse(written).build(other.get).value == parse(text).build(other.get).value


def test_only_the_members_numbers_become_a_hash():
    assert for_both("Y_F1 * Ft1 / 1.1", "Y_F2 * Ft1 / 1.1") == "Y_F# * Ft1 / 1.1"
    assert for_both("d1 + 1.1", "d2 + 1.2") is None


@pytest.mark.parametrize(
    ("sequence", "key"),
    [
        ("helical-gear", "core_hrc#"),
        ("worm-gear", "K_HL"),
        ("drive", "K_rms"),
        ("bearing", "K_E"),
        ("shaft", "*.hole.K_sigma"),
    ],
)
def test_a_step_that_few_variants_have_is_in_the_outline(sequence, key):
    (line,) = (line for line in outline_of(sequence, None).lines if line.key == key)
    assert line.is_rare


def test_only_the_roots_disagree_and_the_rest_follow():
    comparison = compared(PRINTED)
    assert keys(comparison.roots) == ROOTS
    following = ["sigma_FP1", "sigma_FP2", "sigma_F1", "sigma_F2"]
    assert keys(comparison.those(Agreement.FOLLOWS)) == following


def test_a_size_off_our_series_disagrees_and_is_carried_on():
    printed = {"aw": "150", "m": "2,5", "z_sum": "120", "z1": "34", "d2": "215", "b2": "85"}
    comparison = compared(without("aw_min", "z2", "d1", "Ft1", "Fr1", "v", "sigma_H") | printed)
    assert "aw" in keys(comparison.roots)
    assert not {"z_sum", "z1", "d2"} & set(keys(comparison.roots))
    assert comparison.ours(comparison.findings["aw"].step) == "140\xa0mm; 160\xa0mm"


def test_an_unprinted_step_is_suspected_with_the_value_that_would_agree():
    comparison = compared(without("S_F"), {"step": "sigma_F0#", "formula": "1.75 * hardness#"})
    suspects = comparison.suspects(comparison.findings["sigma_FP2"])
    assert {one.step.key: (one.ours, one.needed) for one in suspects}["S_F"] == ("2", "1.7")


@pytest.mark.parametrize(
    ("key", "text", "agreement"),
    [
        ("v", "3,1", Agreement.AGREES),
        ("v", "3,10", Agreement.DIFFERS),
        ("v", "3", Agreement.DIFFERS),
        ("T1", "89 200 Н·мм", Agreement.AGREES),
        ("T1", "0", Agreement.DIFFERS),
        ("aw", "-140", Agreement.DIFFERS),
        ("m", "1e300", Agreement.UNREADABLE),
        ("check:contact", "true", Agreement.AGREES),
        ("check:contact", "false", Agreement.DIFFERS),
    ],
)
def test_a_value_is_judged_as_it_is_printed(key, text, agreement):
    assert compared(PRINTED | {key: text}).findings[key].agreement is agreement


@pytest.mark.parametrize("Fr1", ["811", "845"])
def test_a_misprint_is_set_aside_whether_or_not_the_book_went_on_with_it(Fr1):
    printed = {"aw": "140", "m": "2,5", "z1": "32", "Ft1": "2320", "Fr1": Fr1}
    printed |= {key: PRINTED[key] for key in ("material1", "material2", "psi_ba", "psi_bd")}
    printed |= {key: PRINTED[key] for key in ("hardness1", "hardness2", "S_H2")}
    assert keys(compared(printed).roots) == ["Ft1"]
    assert compared(printed, misprints=["Ft1"]).agrees


def test_the_manuals_own_example_disagrees_only_where_it_slips():
    data = json.loads((EXAMPLES / "gear-spur.json").read_text(encoding="utf-8"))
    printed = {key: str(one["printed"]) for key, one in data["expect"].items() if "printed" in one}
    printed |= {key: str(value) for key, value in data["choices"].items()}
    assert keys(compared(printed).roots) == ["psi_ba_calc", "grade"]
