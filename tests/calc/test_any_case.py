"""Case files of every sequence, spoilt at random: solved or refused by a field, never a fault."""

import json
from functools import reduce
from operator import getitem

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc.cases import Case
from calc.marking.answers import mark_case
from calc.registry import SEQUENCES, solve
from calc.sheet import CaseError
from tests.cases import EXAMPLES, example

CASES = {}
for path in sorted(EXAMPLES.glob("*.json")):
    CASES.setdefault((data := example(path.stem))["sequence"], []).append(data)
ODD = (
    *(0, -1, 1e-300, 1e-9, 0.5, 1e6, 1e12, 10**400, float("nan")),
    *(None, True, "", "\0", [], [1], {}),
)
VALUES = st.sampled_from(ODD) | st.floats() | st.text(max_size=4)
SLOW = {"course-project": 5, "reducer-shaft": 10}


def spoilt(data, path, value):
    data = json.loads(json.dumps(data))
    reduce(getitem, path[:-1], data)[path[-1]] = value
    return data


def paths(node, path):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield (*path, key)
            yield from paths(node[key], (*path, key))


def places(data):
    steps = list(data.get("expect", ()))[::4]
    return [
        *paths(data["given"], ("given",)),
        *paths(data["choices"], ("choices",)),
        *((member, key) for member in ("choices", "answers") for key in steps),
    ]


def outcome(data):
    try:
        case = Case.from_json(data)
        if case.answers:
            return json.dumps(mark_case(case)[0].score, allow_nan=False)
        return json.dumps(solve(case).sheet.values, allow_nan=False)
    except CaseError as refusal:
        return refusal.field


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_anything_anywhere_is_solved_or_refused(sequence):
    @settings(max_examples=SLOW.get(sequence, 25))
    @given(st.randoms(use_true_random=True), VALUES)
    def holds(random, value):
        data = {"choices": {}, "answers": {}} | random.choice(CASES[sequence])
        assert outcome(spoilt(data, random.choice(places(data)), value))

    holds()


@given(st.binary(max_size=30) | st.text('{}[]":,1e-\\u d8', max_size=30).map(str.encode))
def test_any_file_is_refused(tmp_path_factory, content):
    (path := tmp_path_factory.getbasetemp() / "case.json").write_bytes(content)
    with pytest.raises(CaseError):
        Case.load(path)


@pytest.mark.parametrize("depth", [21, 100_000])
def test_a_file_that_is_nested_too_deep_is_refused(tmp_path, depth):
    (path := tmp_path / "case.json").write_text("[" * depth + "]" * depth)
    with pytest.raises(CaseError, match="20 levels"):
        Case.load(path)


def as_postgresql_keeps_it(data):
    """It sorts an object's keys by their length."""
    return json.loads(
        json.dumps(data),
        object_pairs_hook=lambda pairs: dict(sorted(pairs, key=lambda p: (len(p[0]), p[0]))),
    )


@pytest.mark.parametrize("sequence", SEQUENCES)
def test_the_order_of_keys_changes_neither_the_steps_nor_their_order(sequence):
    data = CASES[sequence][0]
    sheets = [solve(Case.from_json(d)).sheet for d in (data, as_postgresql_keeps_it(data))]
    assert list(sheets[0].values.items()) == list(sheets[1].values.items())
