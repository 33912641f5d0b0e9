import pytest

from calc.cases import Case
from calc.registry import solve
from tests.cases import EXAMPLES, example


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.json")))
def test_worked_example(name):
    data = example(name)
    sheet = solve(Case.from_json(data)).sheet
    values = sheet.values
    for key, entry in data["expect"].items():
        expected = entry["value"]
        if not isinstance(expected, str):
            rel = entry.get("rel", 0 if "abs" in entry else 0.002)
            expected = pytest.approx(expected, rel=rel, abs=entry.get("abs", 1e-9))
        assert values[key] == expected, key
    assert {name: sheet.checks[name] for name in data["expect_checks"]} == data["expect_checks"]
