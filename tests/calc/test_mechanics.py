"""Speeds, torque and mesh forces, against closed forms."""

import math

import pytest

from calc import mechanics
from calc.sheet import Number, Sheet, Term

FIRST, SECOND = Term("a", "a", "a"), Term("b", "b", "b")
TAN_20 = math.tan(math.radians(20))


def slips_of(step):
    return {slip.code: result.value for slip, result in step.slips().items()}


def test_a_torque_is_the_same_from_either_speed():
    P, n = Number(3), Number(300)
    by_omega = mechanics.find_torque(Sheet(), FIRST, P, mechanics.angular_speed(n))
    for step in (by_omega, mechanics.find_torque_from_rpm(Sheet(), FIRST, P, n)):
        assert step.value == pytest.approx(300 / math.pi)
        assert slips_of(step) == pytest.approx({"rpm-for-omega": 10, "power-in-kw": 0.3 / math.pi})


def test_a_subject_keeps_the_code_that_stored_checks_have():
    codes = {mechanics.DIAMETER_FOR_RADIUS: "two-left-out"}
    Ft = mechanics.find_tangential_force(Sheet(), FIRST, Number(100), Number(200), codes=codes)
    assert (Ft.value, slips_of(Ft)) == (1000, {"two-left-out": 500})


@pytest.mark.parametrize(
    ("find", "radial", "axial"),
    [
        (mechanics.find_helical_forces, 2 * TAN_20, math.sqrt(3)),
        (mechanics.find_bevel_forces, TAN_20 / 2, TAN_20 * math.sqrt(3) / 2),
    ],
)
def test_mesh_forces_at_sixty_degrees(find, radial, axial):
    Fr, Fa = find(Sheet(), FIRST, SECOND, Number(1), Number(60))
    assert (Fr.value, Fa.value) == pytest.approx((radial, axial))
