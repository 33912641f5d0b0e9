"""The sliding speed, the efficiency, and the forces in the mesh. Forces are magnitudes."""

from calc import mechanics
from calc.gears.duty import POWERS
from calc.gears.mesh import AXIAL, COUPLE, RADIAL, find_couples, repeat
from calc.i18n import _
from calc.sheet import Origin, Sheet, Slip, Stage, Step, Term, between, tan
from calc.sheet.units import DEGREE, M_PER_S, NM, N

from .geometry import D2, working_circle
from .materials import VS_MAX
from .search import Found, written_beside
from .sizing import VS_EST, find_sliding_speed
from .tables import FRICTION
from .task import Task
from .teeth import NO_LOSSES, OMEGA2_ACTUAL, T1, U_ACTUAL

LARGEST_FRICTION_ANGLE = 10

STAGE = Stage(
    "forces",
    _("Efficiency and mesh forces"),
    _("Find the true sliding speed and efficiency, then the forces as magnitudes."),
)

VS = Term("vs", "v_{s}", _("Sliding speed"), M_PER_S)
V2 = Term("v2", "v_{2}", _("Pitch speed of the wheel"), M_PER_S)
SLIDING_SPEED = Term(
    "sliding_speed",
    "",
    _("The rim's material bears the sliding speed"),
    remedy=_("Take a rim of tin bronze, or a thinner worm."),
)
RHO = Term("rho", "ρ", _("Friction angle"), DEGREE)
ETA_SCREW = Term("eta_screw", _("η_{screw}"), _("Efficiency of the screw pair"))
ETA_BEARING = Term(
    "eta_bearing",
    _("η_{brg}"),
    _("Efficiency of a pair of bearings"),
    note=_("From 0.99 for rolling bearings; up to 0.99 for plain ones."),
)
ETA_OIL = Term("eta_oil", _("η_{oil}"), _("Efficiency for oil churning"))
ETA_MESH = Term("eta_mesh", _("η_{mesh}"), _("Efficiency of the meshing"))
ETA = Term("eta", "η", _("Efficiency of the worm reducer"))
P2 = POWERS[1]
T2 = Term("T2", "T_{2}", _("Torque on the wheel"), NM)
FT2 = Term("Ft2", "F_{t2}", _("Tangential force on the wheel, axial on the worm"), N)
FA1 = Term("Fa1", "F_{a1}", _("Axial force on the worm"), N)
FT1 = Term("Ft1", "F_{t1}", _("Tangential force on the worm, axial on the wheel"), N)
FA2 = AXIAL[1]
FR1 = Term("Fr1", "F_{r1}", _("Radial force on the worm and on the wheel"), N)
FR2 = RADIAL[1]
MA1 = Term("Ma1", "M_{a1}", _("Couple of the axial force on the worm"), NM)
MA2 = COUPLE[1]

ESTIMATE_KEPT = Slip(
    "estimated-speed",
    _("That is the estimate. Find the speed again with the worm's true diameter."),
)
BACK_DRIVING = Slip(
    "back-driving", _("That formula is for a wheel that drives the worm. Here the worm drives.")
)
EQUAL_FORCES = Slip(
    "equal-tangential-forces",
    _(
        "The two tangential forces differ, unlike in gears. Each equals the other member's axial "
        "force, and the radial force comes from the wheel's."
    ),
)


def find_forces(sheet: Sheet, task: Task, found: Found) -> Found:
    sheet = sheet.during(STAGE)
    (d1, _gamma), d2 = working_circle(found), found[D2]
    power = sheet.formula(P2, task.P1 * _find_efficiency(sheet, task, found))
    torque = sheet.formula(
        T2,
        mechanics.torque(power, found[OMEGA2_ACTUAL]),
        key=True,
        slips=lambda: {NO_LOSSES: found[T1] * found[U_ACTUAL]},
    )
    on_worm = mechanics.tangential_force(found[T1], d1)
    Ft2 = sheet.formula(
        FT2, mechanics.tangential_force(torque, d2), key=True, slips=lambda: {EQUAL_FORCES: on_worm}
    )
    Fa1 = repeat(sheet, FA1, Ft2)
    sheet = sheet.citing("")  # the manual finds only the wheel's tangential force
    Ft1 = sheet.formula(FT1, on_worm, key=True, slips=lambda: {EQUAL_FORCES: Ft2})
    Fa2 = repeat(sheet, FA2, Ft1)
    Fr = sheet.formula(
        FR1,
        mechanics.separating_force(Ft2),
        key=True,
        slips=lambda: {EQUAL_FORCES: mechanics.separating_force(Ft1)},
    )
    repeat(sheet, FR2, Fr)
    find_couples(sheet, (Fa1, Fa2), (d1, d2), (MA1, MA2))
    return {**found, **written_beside(Fr, sheet)}


def _find_efficiency(sheet: Sheet, task: Task, found: Found) -> Step:
    d1, gamma = working_circle(found)
    speed = find_sliding_speed(sheet, VS, task, d1, gamma)
    speed.add_slips(lambda: {ESTIMATE_KEPT: found[VS_EST]})
    sheet.formula(V2, mechanics.pitch_speed(found[OMEGA2_ACTUAL], found[D2]))
    sheet.check(SLIDING_SPEED, speed <= found[VS_MAX], key=True)
    rho = sheet.reading(RHO, FRICTION, FRICTION.cells("rho_deg", vs_m_s=speed), key=True)
    if rho.origin is Origin.PINNED and not rho.is_replaced and rho.value > LARGEST_FRICTION_ANGLE:
        message = _("This must not exceed %(limit)s.")
        sheet.refuse(RHO.key, message % {"limit": LARGEST_FRICTION_ANGLE})
    screw = sheet.formula(
        ETA_SCREW,
        tan(gamma) / tan(gamma + rho),
        slips=lambda: {BACK_DRIVING: tan(gamma - rho) / tan(gamma)},
    )
    bearings = sheet.choice(ETA_BEARING, between(0.97, 0.995), 0.99)
    oil, mesh = (sheet.choice(term, between(0.97, 0.98), 0.97) for term in (ETA_OIL, ETA_MESH))
    return sheet.formula(ETA, bearings**2 * oil * mesh * screw, key=True)
