import pytest

from calc.registry import solve
from tests.cases import changed


@pytest.mark.parametrize(("raisers", "warns"), [([], True), ([{"type": "splines"}], False)])
def test_the_standards_hardening_factor_warns_of_a_section_with_no_notch(raisers, warns):
    given = {"raisers": raisers, "hardening": "nitriding"}
    sheet = solve(changed(given, name="fatigue-manual-unpinned")).sheet

    assert any("no notch" in str(warning.message) for warning in sheet.warnings) == warns
    assert sheet.values["trial.Kv"] == 1.3  # the table's 30 to 40 mm row
