"""The check of the splines against crushing."""

from dataclasses import dataclass

from calc import mechanics
from calc.i18n import _
from calc.sheet import Sheet, Slip, Stage, Step, Term, between
from calc.sheet.limits import at_most
from calc.sheet.units import MM, MPA, N

from .inputs import Task
from .size import Size
from .tables import ALLOWABLE, RECALLED, SIZES

STAGE = Stage(
    "crushing",
    _("Crushing of the splines"),
    _("Find the force on the splines and the area that bears it, and check them against crushing."),
)

CHAMFER = Term(
    "c", "c", _("Chamfer of a spline"), MM, exact=True, may_be_zero=True, source=RECALLED
)
HEIGHT = Term("h_work", "h", _("Working height of a spline"), MM)
MEAN_DIAMETER = Term("d_mean", "d_{m}", _("Mean diameter of the splines"), MM)
FORCE = Term("F", "F", _("Force on all the splines"), N)
LENGTH = Term(
    "l_work",
    _("l_{w}"),
    _("Working length of the splines"),
    MM,
    note=_("As a rule, the whole length of the hub."),
)
SHARING = Term(
    "psi",
    "ψ",
    _("Load-sharing factor"),
    note=_("The share of the splines that really carry: usually 0.7 to 0.8."),
)
ALLOWED = Term(
    "sigma_allow",
    _("[σ_{cr}]"),
    _("Allowable crushing stress of the splines"),
    MPA,
    source=RECALLED,
)
STRESS = Term("sigma_crush", _("σ_{cr}"), _("Crushing stress of the splines"), MPA)
LEAST_LENGTH = Term("l_work_min", _("l_{w min}"), _("Least working length of the splines"), MM)
CRUSHING = Term(
    "crushing",
    "",
    _("The splines are not crushed"),
    remedy=_("Lengthen the hub, take a heavier series or harden the flanks."),
)
HUB_RATIO = Term(
    "hub_ratio",
    "",
    _("The hub is not too long (advisory)"),
    remedy=_("The far end of so long a hub carries little, so take a larger size instead."),
    source=RECALLED,
)

NOT_HALVED = Slip("not-halved", _("A spline’s height is half the difference of the diameters."))
CHAMFERS_KEPT = Slip(
    "chamfers-kept",
    _("Two chamfers bear no load: that of the shaft’s spline and that of the hub’s."),
)
OTHER_DIAMETER = Slip(
    "other-diameter", _("The force acts on the mean diameter, not on the inner or the outer one.")
)
SHARING_MULTIPLIED = Slip(
    "sharing-multiplied", _("Uneven sharing raises the stress: divide by ψ, do not multiply.")
)
WIDTH_FOR_HEIGHT = Slip(
    "width-for-height", _("A spline is crushed over its working height, not over its width.")
)


@dataclass(frozen=True)
class Crushing:
    l_work: Step
    stress: Step
    allowed: Step
    check: Step


def check_crushing(sheet: Sheet, task: Task, size: Size) -> Crushing:
    sheet = sheet.during(STAGE)
    h, F = _load_splines(sheet, task, size)
    within_the_hub = between(0, task.hub_length, open_below=True)
    length = sheet.choice(
        LENGTH, within_the_hub, task.hub_length, key=True, limits=lambda: at_most(task.hub_length)
    )
    psi = sheet.choice(SHARING, between(0.7, 1), 0.75, key=True)
    table = ALLOWABLE.where(joint=task.joint)
    row = table.row(flanks=task.flanks, load=task.load)
    low, high = row["sigma_min_MPa"], row["sigma_max_MPa"]
    allowed = sheet.choice(ALLOWED, between(low, high), (low + high) / 2, key=True, table=table)
    stress = sheet.formula(
        STRESS,
        F / (psi * size.z * h * length),
        key=True,
        slips=lambda: {
            SHARING_MULTIPLIED: psi * F / (size.z * h * length),
            WIDTH_FOR_HEIGHT: F / (psi * size.z * size.b * length),
        },
    )
    sheet.formula(LEAST_LENGTH, F / (psi * size.z * h * allowed), key=True)
    check = sheet.check(CRUSHING, stress <= allowed, key=True)
    sheet.check(HUB_RATIO, length <= 2 * size.D)
    return Crushing(length, stress, allowed, check)


def _load_splines(sheet: Sheet, task: Task, size: Size) -> tuple[Step, Step]:
    """The height that bears the force, and the force."""
    d, D = size.d, size.D
    cell = SIZES.cell_at("c_mm", "size", size.name)
    c = sheet.lookup(CHAMFER, cell, key=True, table=SIZES, limits=between(0, 0.6))
    h = sheet.formula(
        HEIGHT,
        (D - d) / 2 - 2 * c,
        key=True,
        slips=lambda: {NOT_HALVED: D - d - 2 * c, CHAMFERS_KEPT: [(D - d) / 2 - c, (D - d) / 2]},
    )
    d_mean = sheet.formula(MEAN_DIAMETER, (D + d) / 2, key=True)
    F = mechanics.find_tangential_force(sheet, FORCE, task.T, d_mean)
    F.add_slips(lambda: {OTHER_DIAMETER: [mechanics.tangential_force(task.T, x) for x in (D, d)]})
    return h, F
