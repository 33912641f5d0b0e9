"""Speeds, torque and the forces in a mesh, with the mistakes that students make in them.

Power is in kW, torque in N·m, force in N, diameters in mm and angles in degrees. A function that
begins with `find_` writes a key result under the subject's own term. The others give a formula.
"""

from collections.abc import Mapping
from dataclasses import replace

from calc.i18n import _
from calc.sheet import PI, Quantity, Sheet, Slip, Step, Term, cos, sin, tan
from calc.sheet.slips import OMEGA_FOR_N

PRESSURE_ANGLE = 20

RPM_FOR_OMEGA = Slip("rpm-for-omega", _("Power and torque are related by rad/s, not by rpm."))
POWER_IN_KW = Slip("power-in-kw", _("The power is left in kW: the formula needs watts."))
DIAMETER_FOR_RADIUS = Slip(
    "diameter-for-radius", _("The arm of this force is the pitch radius, not the diameter.")
)
HELIX_LEFT_OUT = Slip("helix-left-out", _("The teeth are helical: divide by cos β."))
SINE_FOR_COSINE = Slip("sine-for-cosine", _("The sine and cosine of the cone angle are swapped."))

# Stored checks name a slip by its code, so a subject that has had other codes keeps them.
Codes = Mapping[Slip, str]


def _coded(slip: Slip, codes: Codes | None) -> Slip:
    return replace(slip, code=codes[slip]) if codes and slip in codes else slip


# Speeds


def angular_speed(n: Quantity) -> Quantity:
    """In rad/s, from rpm."""
    return PI * n / 30


def rotational_speed(omega: Quantity) -> Quantity:
    """In rpm, from rad/s."""
    return 30 * omega / PI


def pitch_speed(omega: Quantity, d: Quantity) -> Quantity:
    """In m/s."""
    return omega * d / 2000


def find_rotational_speed(sheet: Sheet, term: Term, omega: Quantity) -> Step:
    return sheet.formula(
        term, rotational_speed(omega), key=True, slips=lambda: {OMEGA_FOR_N: omega}
    )


# Torque


def torque(P: Quantity, omega: Quantity) -> Quantity:
    return 1000 * P / omega


def find_torque(
    sheet: Sheet,
    term: Term,
    P: Quantity,
    omega: Quantity,
    n: Quantity | None = None,
    *,
    codes: Codes | None = None,
) -> Step:
    """`n` is the same speed in rpm, where the sheet has it."""
    return sheet.formula(
        term,
        torque(P, omega),
        key=True,
        slips=lambda: {
            _coded(RPM_FOR_OMEGA, codes): torque(P, rotational_speed(omega) if n is None else n),
            _coded(POWER_IN_KW, codes): P / omega,
        },
    )


def find_torque_from_rpm(sheet: Sheet, term: Term, P: Quantity, n: Quantity) -> Step:
    """For a sheet that has no step for the angular speed."""
    right = 30000 * P / (PI * n)
    return sheet.formula(
        term,
        right,
        key=True,
        slips=lambda: {RPM_FOR_OMEGA: torque(P, n), POWER_IN_KW: right / 1000},
    )


# Forces in a mesh


def tangential_force(T: Quantity, d: Quantity) -> Quantity:
    return 2000 * T / d


def pitch_diameter(T: Quantity, Ft: Quantity) -> Quantity:
    """The diameter at which this force carries this torque."""
    return 2000 * T / Ft


def moment_of(F: Quantity, d: Quantity) -> Quantity:
    """Of a force at the pitch circle: a tangential one's torque, or an axial one's couple."""
    return F * d / 2000


def separating_force(Ft: Quantity) -> Quantity:
    """What pushes the teeth apart. It is the radial force of a spur gear, and of a worm pair."""
    return Ft * tan(PRESSURE_ANGLE)


def find_tangential_force(
    sheet: Sheet,
    term: Term,
    T: Quantity,
    d: Quantity,
    *,
    key: bool = True,
    codes: Codes | None = None,
) -> Step:
    return sheet.formula(
        term,
        tangential_force(T, d),
        key=key,
        slips=lambda: {_coded(DIAMETER_FOR_RADIUS, codes): 1000 * T / d},
    )


def find_helical_forces(
    sheet: Sheet, radial: Term, axial: Term, Ft: Quantity, beta: Quantity
) -> tuple[Step, Step]:
    """The radial and the axial force, as magnitudes."""
    return find_helical_radial_force(sheet, radial, Ft, beta), sheet.formula(
        axial, helical_axial_force(Ft, beta), key=True
    )


def find_helical_radial_force(sheet: Sheet, term: Term, Ft: Quantity, beta: Quantity) -> Step:
    straight = separating_force(Ft)
    return sheet.formula(
        term, straight / cos(beta), key=True, slips=lambda: {HELIX_LEFT_OUT: straight}
    )


def helical_axial_force(Ft: Quantity, beta: Quantity) -> Quantity:
    return Ft * tan(beta)


def find_bevel_forces(
    sheet: Sheet, radial: Term, axial: Term, Ft: Quantity, delta: Quantity
) -> tuple[Step, Step]:
    """The radial and the axial force on the gear whose cone angle is `delta`, as magnitudes."""
    separating = separating_force(Ft)
    Fr, Fa = separating * cos(delta), separating * sin(delta)
    return (
        sheet.formula(radial, Fr, key=True, slips=lambda: {SINE_FOR_COSINE: Fa}),
        sheet.formula(axial, Fa, key=True, slips=lambda: {SINE_FOR_COSINE: Fr}),
    )
