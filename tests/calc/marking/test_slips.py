"""Each slip of the method, with what comes out worked here from the example's numbers."""

import math

import pytest

from calc.marking import mark
from tests.cases import changed

F = 125 * math.sqrt(675)
W0, SLOT = math.pi * 63**3 / 32, 18 * 7 * 56**2 / 126
S_SIGMA, S_TAU = 6.23319, 9.64911
BY_TORQUE = {"loads.0.Ft": None, "loads.0.T": 675}
BELT = {
    "loads.1": {
        "name": "belt",
        "type": "belt",
        "z": 234,
        "T": -675,
        "d": 300,
        "ratio": 3,
        "angle": 0,
    }
}
GOST = {"method": "gost-25504"}


@pytest.mark.parametrize(
    ("key", "value", "slip", "given"),
    [
        ("wheel.Ft", 2250, "diameter-for-radius", BY_TORQUE),
        ("coupling.F", F * 31.6, "torque-in-nmm", None),
        ("coupling.F", F * 2, "other-coupling-factor", None),
        ("belt.F", 4500, "strands-subtracted", BELT),
        ("wheel.Cx", 270, "diameter-for-radius", None),
        ("right.Ry", 900, "couple-left-out", None),
        ("left.Ry", 900, "couple-left-out", None),
        ("right.Ry", 900 - 135 / 0.14, "couple-reversed", None),
        ("right.Rx", -2853.36 - 135 / 0.14, "couple-in-other-plane", None),
        ("right.Rx", (4500 * 70 - F * 80) / 140, "arm-from-near-support", None),
        ("left.Rx", 4105.77 - F, "arm-from-near-support", None),
        ("right.Rx", 2854, "sign", None),
        ("right.R", 2853.36 + 1864.29, "components-added", None),
        ("A.M", 130.5 + 287.404, "components-added", None),
        ("A.M", 287.439, "smaller-side", None),
        ("A.M", 130.5, "one-plane", None),
        ("wheel.Meq3_right", 664.342, "theories-exchanged", None),
        ("wheel.Meq4_right", 745.155, "theories-exchanged", None),
        ("wheel.Meq4_right", math.sqrt(315.644**2 + 3 * 675**2), "stress-factor-on-torque", None),
        ("B.d", 71, "larger-diameter", None),
        ("B.W", W0 * (71 / 63) ** 3, "larger-diameter", None),
        ("A.W", W0, "keyway-left-in", None),
        ("A.W", 0.1 * 63**3, "keyway-left-in", None),
        ("A.Wk", 2 * W0, "keyway-left-in", None),
        ("A.Wk", 2 * W0 - 2 * SLOT, "keyway-deducted-twice", None),
        ("A.sigma", 0.0147, "moment-in-nm", None),
        ("A.tau", 0.0147, "moment-in-nm", None),
        ("A.tau", 675000 / (W0 - SLOT), "bending-modulus", None),
        ("A.ST", 10.0493 * 2.2, "overload-forgotten", None),
        ("A.ST", 10.0493 * 900 / 650, "ultimate-for-yield", None),
        ("wheel.u", 0.00344723 / 2, "polar-for-axial", None),
        ("twist", 0.00115246 * 2, "axial-for-polar", None),
        ("A.keyway.K_sigma", 1.7, "other-cutter", None),
        ("A.Kd_tau", 0.7775, "bending-row", None),
        ("A.Kd_sigma", 1 - 0.154 * math.log(63 / 7.5), "ln-for-lg", GOST),
        ("A.KF_sigma", 1 - 0.22 * math.log(3.2) * (math.log(45) - 1), "ln-for-lg", GOST),
        ("A.KF_sigma", 1, "ra-for-rz", GOST),
        ("A.fit.ratio_sigma", 4.3632 / 0.7775, "fit-divided-again", None),
        ("A.ratio_sigma", 4.3632 * 2.135 / 0.7775, "raisers-combined", None),
        ("A.ratio_sigma", 4.3632 + 2.135 / 0.7775, "raisers-combined", None),
        ("A.ratio_sigma", 2.135 / 0.7775, "fit-overlooked", None),
        ("B.ratio_sigma", 2.15238 * 0.7775, "multiplied-by-size", None),
        ("A.KD_sigma", 5.4621, "minus-one-lost", None),
        ("A.KD_sigma", 4.3632 + 0.91 - 1, "surface-not-inverted", None),
        ("A.tau_a", 14.6865, "not-halved", None),
        ("A.tau_a", 7.34324, "halved", {"torque_cycle": "reversing"}),
        ("B.S_sigma", 410 / (2.15238 / 0.7775 * 11.6296), "ratio-for-total", None),
        ("A.S_sigma", S_SIGMA * 900 / 410, "static-strength", None),
        ("A.S_sigma", S_SIGMA * 650 / 410, "static-strength", None),
        ("A.S_tau", S_TAU * 410 / 230, "bending-limit", None),
        ("A.S", S_SIGMA * S_TAU / (S_SIGMA + S_TAU), "root-left-out", None),
        ("A.S", S_SIGMA, "smaller-taken", None),
        # Seen through steps that were not entered.
        ("A.S_tau", 230 / (3.14603 * 14.6865 + 0.1 * 7.34324), "not-halved", None),
        ("A.KD_sigma", 2.135 / 0.7775 + 1 / 0.91 - 1, "fit-overlooked", None),
    ],
)
def test_the_slip_is_named(key, value, slip, given):
    result = mark(changed(given), {key: f"{value:.4g}"}).marks[key]
    assert (result.verdict, result.slip and result.slip.code) == ("wrong", slip)


def test_a_slip_is_recognised_on_the_students_own_numbers():
    marks = mark(changed(), {"right.Rx": "-3000", "right.Ry": "2000", "right.R": "5000"}).marks
    assert marks["right.R"].slip.code == "components-added"


@pytest.mark.parametrize("key", ["coupling.F", "A.W", "A.sigma", "right.R"])
def test_a_number_that_no_slip_explains_gets_none(key):
    right = mark(changed(), {}).solution.sheet.values[key]
    result = mark(changed(), {key: str(right * 1.77)}).marks[key]
    assert (result.verdict, result.slip) == ("wrong", None)
