"""A book that cannot be followed is refused with the rule's number and the nearest known name."""

import json

import pytest

from calc.books import read_book
from calc.cases import Case
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError
from calc.vetting import vet

from .cases import HELICAL, with_book

SOUND = {"step": "S_F", "between": [1.5, 2.3]}
OWN = {"own": {"rows": [{"grade": 8, "v": 1, "K": 1.0}, {"grade": 9, "v": 1, "K": 1.1}]}}


def refusal(*rules, **more):
    with pytest.raises(CaseError) as raised:
        solve(with_book(*rules, **more))
    return str(raised.value)


def read(table="own", column="K", **by):
    return {"step": "K_Hv", "read": {"table": table, "column": column, "by": by}}


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ({"in": ["helical"], "step": "S_F", "fixed": 2}, "“helical-gear”"),
        ({"step": "sigma_Hp", "formula": "500"}, "“sigma_HP”"),
        ({"step": "me", "formula": "3"}, "has no step “me”"),
        ({"in": ["bearing"], "step": "S", "formula": "1"}, "“*.S”"),
        ({"in": ["bearing"], "step": "lft.S", "formula": "1"}, "“left.S”"),
        ({"in": ["bearing"], "step": "*.S", "formula": "0.4 * Fr_"}, "“Fr”"),
        ({"step": "sigma_F0#", "formula": "1.75 * hardnes#"}, "“hardness1”"),
        ({"step": "Y", "before": "sigma_f1", "formula": "1"}, "“sigma_F1”"),
        ({"step": "K_Hv", "formula": "if(v > 999, nothing, 1)"}, "named “nothing”"),
        ({"step": "K_Hbeta", "formula": "1 + v / 100"}, "“v” is found later"),
        ({"step": "sigma_HP", "formula": "0.9 * sigma_HP"}, "circle"),
        ({"step": "sigma_HP1", "formula": "sigma_HP"}, "circle"),
        ({"step": "Y", "before": "Y", "formula": "1"}, "“Y”"),
        ({"step": "K_Hv", "before": "sigma_H", "formula": "1"}, "already has a step"),
        ({"step": "K_Hv", "before": "v", "formula": "1"}, "already has a step"),
        ({"step": "K_Hv", "formula": "hardness#"}, "# may stand"),
        ({"step": "K_Hv", "formula": "2 * material1"}, "is a word"),
        ({"step": "K_Hv", "formula": "1 +"}, "ends too soon"),
        ({"step": "K_Hv", "formula": "v < 3"}, "comparison"),
        ({"step": "contact", "formula": "1"}, "is a check"),
        ({"step": "material1", "between": [1, 2]}, "can only fix"),
        ({"step": "material1", "fixed": "wood"}, "must be one of"),
        ({"step": "S_F", "fixed": "high"}, "must be a number"),
        ({"step": "z1", "fixed": 20.5}, "whole number"),
        ({"step": "S_F", "formula": "2", "fixed": 2}, "exactly one of"),
        ({"step": "S_F"}, "exactly one of"),
        ({"step": "Y", "before": "S_F", "name": "New"}, "exactly one of"),
        ({"step": "S_F", "betwen": [1, 2]}, "“between”"),
        ({"step": "S_F", "between": [2, 1]}, "smaller bound first"),
        ({"step": "S_F", "between": [1, 2], "default": 3}, "between 1 and 2"),
        ({"step": "S_F", "one_of": [1, 2], "default": 3}, "one of: 1, 2"),
        ({"step": "S_F", "one_of": []}, "list of 1 to"),
        ({"step": "S_F", "formula": "2", "default": 2}, "only with between"),
        ({"step": "S_F", "name": "x" * 999}, "at most 300"),
        ({"step": "S_F", "asked": "yes"}, "true, false"),
        (read("owm", v="v"), "“own”"),
        (read(column="k", v="v"), "“K”"),
        (read(speed="v"), "no column “speed”"),
        (read(v="v"), "Read it by “grade” too"),
    ],
)
def test_a_rule_is_refused_by_its_number(rule, words):
    tables = {"own": {**OWN["own"], "title": "Own"}}
    message = refusal(SOUND, rule, tables=tables)
    assert message.startswith("book.rules[1]: Rule 2")
    assert words in message


def test_two_formulas_that_need_each_other_are_a_circle():
    first = {"step": "A", "before": "S_F", "formula": "B"}
    assert "circle" in refusal(first, {"step": "B", "before": "S_F", "formula": "A"})


@pytest.mark.parametrize("formula", ["10 ^ 400", "exp(u * 1000)", "1 / (u - u)", "1e300 * u"])
def test_a_result_that_overflows_is_refused_as_any_impossible_value_is(formula):
    assert refusal({"step": "aw_min", "formula": formula}).startswith("aw_min: This cannot be")


def test_a_step_that_few_cases_have_is_not_refused():
    rules = [
        {"in": ["spur-gear"], "step": "core_hrc#", "between": [20, 45]},
        {"in": ["worm-gear"], "step": "C_H", "formula": "0.8 + 0 * sigma_T"},
        {"in": ["shaft"], "step": "*.hole.K_sigma", "between": [1.5, 2.2]},
        {"in": ["shaft"], "step": "my_section.Kv", "fixed": 1.2},
        {"in": ["shaft"], "step": "check:twist", "source": "p. 3"},
    ]
    vet(book := read_book({"rules": rules}), SEQUENCES)
    assert solve(Case("helical-gear", HELICAL, book=book)).sheet.checks["contact"]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"bearing-catalog": {"rows": [{"bearing": "208"}]}}, "“bearing-catalogue”"),
        (
            {"bearing-catalogue": {"rows": [{"bearing": "208", "C": 1}]}},
            "C: Row 1: The table has no",
        ),
        ({"bearing-catalogue": {"rows": [{"C_N": 1}]}}, "bearing: Row 1: This cell tells"),
        ({"bearing-catalogue": {"rows": [{"bearing": "9", "C_N": 1}]}}, "a new row needs"),
        ({"bearing-catalogue": {"rows": [{"bearing": "208", "C_N": "big"}]}}, "must be a number"),
        (
            {"bearing-catalogue": {"rows": [{"bearing": 208}, {"bearing": "208"}]}},
            "Row 2: This row",
        ),
        ({"gear-modules": {"rows": [], "only": True}}, "No row is left"),
        ({"own": {"title": "Own", "rows": [{"x": 1}, {"x": "one"}]}}, "either numbers or words"),
        ({"../own": {"rows": []}}, "letters, digits and hyphens"),
    ],
)
def test_a_table_is_refused_by_its_row_and_column(tables, words):
    assert words in refusal(tables=tables)


@pytest.mark.parametrize(
    ("book", "words"),
    [
        ("chernavskiy", "“chernavsky”"),
        ({"based_on": "dunaev"}, "“dunaev-lelikov”"),
        ({"rule": []}, "“rules”"),
        ({"rules": {}}, "Give a list"),
        ({"rules": [7]}, "Rule 1"),
        (7, "name of a shipped book"),
    ],
)
def test_a_book_of_the_wrong_form_is_refused(book, words):
    with pytest.raises(CaseError, match=words):
        Case.from_json({"sequence": "helical-gear", "given": HELICAL, "book": book})


def test_no_json_value_in_any_member_raises_anything_else():
    rule = {"in": ["helical-gear"], "step": "K_Hv", "read": read(v="v", grade="grade")["read"]}
    book = {"title": "T", "rules": [rule, {**SOUND, "in": ["helical-gear"]}], "tables": OWN}
    odd = [
        None,
        True,
        -1,
        1e308,
        float("nan"),
        "",
        "\ud800\0",
        [],
        [[]],
        {},
        {"en": 1},
        ["x", None],
    ]

    def spoilt(node):
        items = node.items() if isinstance(node, dict) else enumerate(node)
        for key, value in list(items):
            for node[key] in odd:
                yield json.loads(json.dumps(book))
            node[key] = value
            if isinstance(value, dict | list):
                yield from spoilt(value)

    outcomes = set()
    for data in spoilt(book):
        try:
            solve(Case.from_json({"sequence": "helical-gear", "given": HELICAL, "book": data}))
        except CaseError as error:
            outcomes.add(bool(str(error)))
        else:
            outcomes.add(None)
    assert outcomes == {True, None}
