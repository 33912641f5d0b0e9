import pytest

from calc.shafts.calculation import check_shaft
from calc.sheet import CaseError, Sheet, Term, between
from calc.sheet.steps import upstream
from tests.cases import example

X = Term("x", "x", "x")


def test_a_branch_on_a_quantity_is_an_error():
    with pytest.raises(TypeError):
        bool(Sheet().choice(X, between(1, 2), default=1) >= 1)


def test_a_pin_outside_its_range_is_used_with_a_warning():
    sheet = Sheet({"x": 5})
    assert sheet.choice(X, between(1, 2), default=1).value == 5
    assert [warning.field for warning in sheet.warnings] == ["x"]


@pytest.mark.parametrize("pin", ["1.5", None, True, -1, 0, float("nan"), [1]])
def test_a_pin_that_is_no_positive_number_is_refused(pin):
    with pytest.raises(CaseError, match=r"^x: "):
        Sheet({"x": pin}).choice(X, between(1, 2), default=1)


class TestParts:
    def test_keys_pins_checks_and_stages_go_behind_the_prefix(self):
        sheet = Sheet({"output.shaft.S_allow": 2})
        for name in ("input", "output"):
            check_shaft(sheet.part(name).part("shaft"), example()["given"])
        assert sheet.values["output.shaft.A.S"] == pytest.approx(5.23576, rel=1e-5)
        assert (sheet.values["input.shaft.S_allow"], sheet.values["output.shaft.S_allow"]) == (
            2.5,
            2,
        )
        assert sheet.checks["input.shaft.A.fatigue"] is True
        assert sheet.steps["output.shaft.A.S"].stage == "output.shaft.fatigue"

    def test_an_error_names_the_part(self):
        with pytest.raises(CaseError, match=r"^output\.overload: "):
            check_shaft(Sheet().part("output"), example()["given"] | {"overload": -1})

    def test_a_step_handed_over_stays_upstream(self):
        sheet, given = Sheet(), example()["given"]
        force = given["loads"][0]["Fr"] = sheet.choice(X, between(1000, 2000), default=1800)
        check_shaft(sheet.part("shaft"), given)
        assert force in upstream([sheet.steps["shaft.A.S"]], lambda step: True)
