"""The area of belt that the pull needs, and the forces that its pretension gives."""

from dataclasses import dataclass
from functools import partial

from calc.i18n import _
from calc.sheet import Reading, Sheet, Slip, Stage, Step, Term, apply, sin
from calc.sheet.units import MM2, MPA, N

from .duty import Duty
from .geometry import Loop
from .pulleys import Pulleys
from .tables import WRAP

STAGE = Stage(
    "traction",
    _("Traction"),
    _(
        "Read from the table what the belt can carry, correct it for the conditions of this "
        "drive, and size the belt by it."
    ),
)
FORCES = Stage(
    "tension",
    _("Pretension and shaft load"),
    _("Both runs of the belt pull on the shaft. Their resultant lies along the line of centres."),
)

REFERENCE_STRESS = Term("k0", "k_{0}", _("Reference useful stress"), MPA)
WRAP_FACTOR = Term("C_alpha", "C_{α}", _("Wrap factor"))
SPEED_FACTOR = Term("C_v", "C_{v}", _("Belt speed factor"))
ALLOWED_STRESS = Term("k", "[k]", _("Allowable useful stress"), MPA)
PULL = Term("Ft", "F_{t}", _("Effective pull"), N)
AREA_NEEDED = Term("S_req", "S", _("Required area of the belt section"), MM2)
PRESTRESS = Term("sigma0", "σ_{0}", _("Pretension stress"), MPA, exact=True)
PRETENSION = Term("F0", "F_{0}", _("Pretension force"), N)
SHAFT_LOAD = Term("F_shaft", _("F_{shaft}"), _("Load of the belt on the shaft"), N)
TRACTION_CHECK = Term(
    "traction",
    "",
    _("The belt carries the pull"),
    remedy=_("Take more belt in section, or larger pulleys."),
)

OTHER_BELT = Slip("other-belt", _("This is read for the other kind of belt."))
NOT_SQUARED = Slip("speed-not-squared", _("The belt speed must be squared."))
ROUNDED_DOWN = Slip("belt-rounded-down", _("This is rounded down, so the belt would slip."))
ONE_RUN = Slip("one-run", _("Both runs of the belt pull on the shaft: the factor 2 is missing."))
WHOLE_ANGLE = Slip("whole-wrap", _("The sine is of half the wrap angle."))


@dataclass(frozen=True)
class Drive:
    """A finished design, of either kind."""

    duty: Duty
    pulleys: Pulleys
    loop: Loop
    alpha1: Step
    sizes: tuple[Step, ...]  # of the belt's section
    F_shaft: Step


def _read_wrap(kind: str, angle: float) -> Reading:
    table = WRAP.where(kind=kind)
    (x0, y0), (x1, y1) = ((row["alpha_deg"], row["C_alpha"]) for row in table.rows[:2])
    if angle < x0:
        return Reading.cell(y0 + (angle - x0) * (y1 - y0) / (x1 - x0))
    return table.read("C_alpha", quiet=("alpha_deg",), alpha_deg=angle)


def find_area(sheet: Sheet, kind: str, duty: Duty, v: Step, alpha1: Step, k0: Step) -> Step:
    other = "v" if kind == "flat" else "flat"
    C_alpha = sheet.reading(
        WRAP_FACTOR,
        WRAP,
        apply(partial(_read_wrap, kind), alpha1),
        key=True,
        slips=lambda: {OTHER_BELT: apply(lambda angle: _read_wrap(other, angle).value, alpha1)},
    )
    C_v = sheet.formula(
        SPEED_FACTOR, 1.04 - 0.0004 * v**2, key=True, slips=lambda: {NOT_SQUARED: 1.04 - 0.0004 * v}
    )
    assert duty.C_theta is not None
    k = sheet.formula(ALLOWED_STRESS, k0 * C_alpha * C_v * duty.C_p * duty.C_theta, key=True)
    Ft = sheet.formula(PULL, 1000 * duty.task.P1 / v, key=True)
    return sheet.formula(AREA_NEEDED, Ft / k, key=True)


def load_shaft(sheet: Sheet, F0: Step, alpha1: Step) -> Step:
    return sheet.formula(
        SHAFT_LOAD,
        2 * F0 * sin(alpha1 / 2),
        key=True,
        slips=lambda: {ONE_RUN: F0 * sin(alpha1 / 2), WHOLE_ANGLE: 2 * F0 * sin(alpha1)},
    )
