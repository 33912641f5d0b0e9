"""Geometry and forces of a cylindrical pair, and what a bevel pair shares with them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from calc import mechanics
from calc.i18n import _
from calc.sheet import ZERO, Quantity, Sheet, Slip, Step, Term, between, cos
from calc.sheet.units import MM, NM, N

from . import slips
from .duty import Duty, Teeth
from .members import Steps, each, terms

DIAMETER = terms("d", "d_{#}", _("Pitch diameter"), MM)
TIP = terms("da", "d_{a#}", _("Tip diameter"), MM)
ROOT = terms("df", "d_{f#}", _("Root diameter"), MM)
ACTUAL_DISTANCE = Term("aw_actual", "a′_{w}", _("Actual centre distance"), MM)
_WIDTHS = terms("b", "b_{#}", _("Face width"), MM, exact=True)
PINION_WIDTH = replace(_WIDTHS[0], note=_("Up to 10 mm wider than the wheel."))
WHEEL_WIDTH = replace(
    _WIDTHS[1], note=_("Usually near the calculated width, in whole millimetres.")
)
CALCULATED_WIDTH = Term("b2_calc", "b′_{2}", _("Calculated face width"), MM)
ACTUAL_WIDTH_RATIO = Term("psi_bd_actual", "ψ′_{bd}", _("Actual face-width ratio"))
WIDTH_CHECK = Term(
    "face_width", "", _("The face is not too wide"), remedy=_("Take a narrower face.")
)
TANGENTIAL = terms("Ft", "F_{t#}", _("Tangential force"), N)
RADIAL = terms("Fr", "F_{r#}", _("Radial force"), N)
AXIAL = terms("Fa", "F_{a#}", _("Axial force"), N)
COUPLE = terms("Ma", "M_{a#}", _("Couple of the axial force"), NM)


@dataclass(frozen=True)
class Forces:
    Ft: Steps
    Fr: Steps
    Fa: Steps


@dataclass(frozen=True)
class Mesh:
    """For a bevel pair, the module and the diameters are those at mid-face."""

    teeth: Teeth
    m: Step
    d: Steps
    b: Steps
    forces: Forces


def repeat(sheet: Sheet, term: Term, step: Step) -> Step:
    return sheet.formula(term, step, same_as=step, slips=step.slips)


def find_tangential(
    sheet: Sheet, duty: Duty, d1: Step, more_slips: Mapping[Slip, Quantity] | None = None
) -> Steps:
    Ft = mechanics.find_tangential_force(sheet, TANGENTIAL[0], duty.T1, d1, codes=slips.CODES)
    Ft.add_slips(
        lambda: {slips.WHEEL_TORQUE: mechanics.tangential_force(duty.T2, d1), **(more_slips or {})}
    )
    return Ft, repeat(sheet, TANGENTIAL[1], Ft)


def find_couples(sheet: Sheet, Fa: Steps, d: Steps, couples: tuple[Term, Term] = COUPLE) -> None:
    sheet = sheet.citing("")  # the manual has no couples
    each(lambda i: sheet.formula(couples[i], mechanics.moment_of(Fa[i], d[i])))


def over_helix(duty: Duty, size: Quantity, beta: Step) -> Quantity:
    return size / cos(beta) if duty.task.is_helical else size


def mesh_cylindrical(
    sheet: Sheet, duty: Duty, teeth: Teeth, m: Step, beta: Step, b2: Step
) -> tuple[Mesh, Step]:
    """Also returns the centre distance that the teeth give."""
    is_helical = duty.task.is_helical

    def slanted(term: Term, straight: Quantity) -> Step:
        return sheet.formula(
            term,
            over_helix(duty, straight, beta),
            key=True,
            slips=lambda: {mechanics.HELIX_LEFT_OUT: straight} if is_helical else {},
        )

    d = each(lambda i: slanted(DIAMETER[i], m * teeth.z[i]))
    da = each(lambda i: sheet.formula(TIP[i], d[i] + 2 * m))
    each(lambda i: sheet.formula(ROOT[i], d[i] - 2.5 * m))
    aw = sheet.formula(
        ACTUAL_DISTANCE,
        (d[0] + d[1]) / 2,
        key=not duty.task.is_closed,
        slips=lambda: {slips.TIP_DIAMETER: (da[0] + da[1]) / 2},
    )
    b1 = sheet.choice(PINION_WIDTH, between(b2, b2 + 10), b2 + 5, key=True)
    sheet.check(WIDTH_CHECK, sheet.formula(ACTUAL_WIDTH_RATIO, b2 / d[0]) <= 1.6)
    Ft = find_tangential(sheet, duty, d[0])
    if is_helical:
        Fr1 = mechanics.find_helical_radial_force(sheet, RADIAL[0], Ft[0], beta)
    else:
        Fr1 = sheet.formula(RADIAL[0], mechanics.separating_force(Ft[0]), key=True)
    Fr = Fr1, repeat(sheet, RADIAL[1], Fr1)
    thrust = mechanics.helical_axial_force(Ft[0], beta) if is_helical else ZERO
    Fa1 = sheet.formula(AXIAL[0], thrust, key=is_helical)
    Fa = Fa1, repeat(sheet, AXIAL[1], Fa1)
    find_couples(sheet, Fa, d)
    return Mesh(teeth, m, d, (b1, b2), Forces(Ft, Fr, Fa)), aw
