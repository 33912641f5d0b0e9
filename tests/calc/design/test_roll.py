import pytest

from calc.cases import Case
from calc.registry import solve

from .cases import sheet_of


def as_a_shaft(F, a, b, c, D, d_neck):
    given = {
        "segments": [
            {"length": length, "d": d} for length, d in ((c, d_neck), (a - 2 * c, D), (c, d_neck))
        ],
        "supports": [{"name": "left", "z": 0}, {"name": "right", "z": a}],
        "distributed": [{"name": "strip", "z1": (a - b) / 2, "z2": (a + b) / 2, "qy": -F / b}],
        "loads": [
            {"name": "edge", "type": "force", "z": (a - b) / 2},
            {"name": "middle", "type": "force", "z": a / 2},
        ],
        "G": 82000,
    }
    return solve(Case("shaft", given, {"shear": True})).sheet.values


@pytest.mark.parametrize(
    "roll",
    [
        {"F": 141000, "a": 540, "b": 350, "c": 70, "D": 106, "d_neck": 55},
        {"F": 2e6, "a": 1300, "b": 1000, "c": 150, "D": 400, "d_neck": 260},
        {"F": 50000, "a": 500, "b": 40, "c": 50, "D": 120, "d_neck": 120},
    ],
)
def test_a_roll_bends_as_the_same_beam_does_in_the_shaft_sequence(roll):
    values, shaft = sheet_of("roll", roll).values, as_a_shaft(**roll)
    assert values["barrel.M_F"] == pytest.approx(shaft["middle.M_left"])
    assert values["f"] == pytest.approx(shaft["middle.u"], rel=2e-3)
    assert values["df"] == pytest.approx(shaft["middle.u"] - shaft["edge.u"], rel=2e-3)


def test_a_plain_roll_loaded_from_end_to_end_is_the_textbook_beam():
    plain = {"F": 1e5, "a": 600, "b": 599.99, "c": 0.001, "D": 100, "d_neck": 100}
    values = sheet_of("roll", plain).values
    area, inertia = 7853.98, 4908739
    bending, shear = 5 * 1e5 * 600**3 / (384 * 210000 * inertia), 1e5 * 600 / (8 * 82000 * area)
    assert (values["f_bend"], values["f_shear"]) == pytest.approx((bending, 1.11 * shear), rel=1e-3)
    assert values["df"] == pytest.approx(values["f"], rel=1e-3)
