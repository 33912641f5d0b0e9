"""The elastic parts: pins and bushes, or a spider."""

from dataclasses import dataclass, replace

from calc import mechanics
from calc.i18n import _
from calc.sheet import Number, Quantity, Sheet, Slip, Stage, Step, Term, between
from calc.sheet.rounding import WholeNumbers
from calc.sheet.units import MM, MPA, N

from .inputs import Task
from .size import NEXT_SIZE, Size
from .tables import RECALLED

STAGE = Stage(
    "elements",
    _("Elastic parts"),
    _("Read the sizes of the coupling’s elastic parts, and check their strength."),
)

PIN_CIRCLE = Term("D0", "D_{0}", _("Diameter of the pins’ circle"), MM, exact=True)
PINS = Term("pins", "z", _("Number of pins"), exact=True)
PIN_DIAMETER = Term("d_pin", _("d_{pin}"), _("Diameter of a pin"), MM, exact=True)
BUSH_LENGTH = Term("l_bush", _("l_{bush}"), _("Length of a bush"), MM, exact=True)
GAP = Term("gap", "c", _("Gap between the halves"), MM, exact=True, may_be_zero=True)
PIN_FORCE = Term("F_pin", _("F_{pin}"), _("Force on one pin"), N)
BUSH_STRESS = Term("sigma_crush", _("σ_{cr}"), _("Crushing stress of a bush"), MPA)
BUSH_ALLOWED = Term(
    "sigma_crush_allow",
    _("[σ_{cr}]"),
    _("Allowable crushing stress of the rubber"),
    MPA,
    note=_("The guides give 1.8 to 2 MPa. Higher values are recalled ‡."),
)
BENDING_STRESS = Term("sigma_bend", _("σ_{bend}"), _("Bending stress of a pin"), MPA)
BENDING_ALLOWED = Term(
    "sigma_bend_allow",
    _("[σ_{bend}]"),
    _("Allowable bending stress of a pin"),
    MPA,
    note=_("The guides give 80 to 90 MPa. Lower values are recalled ‡."),
)
SPIDER_OUTER = Term("D_spider", _("D_{spider}"), _("Outer diameter of the spider"), MM, exact=True)
SPIDER_INNER = Term("d_spider", _("d_{spider}"), _("Inner diameter of the spider"), MM, exact=True)
SPIDER_THICKNESS = Term("h_spider", "h", _("Thickness of the spider"), MM, exact=True)
LOBES = Term("lobes", "z", _("Number of the spider’s lobes"), exact=True)
SPIDER_CIRCLE = Term("D0", "D_{0}", _("Mean diameter of the spider"), MM)
SPIDER_STRESS = replace(BUSH_STRESS, name=_("Crushing stress of the spider"), source=RECALLED)
SPIDER_ALLOWED = replace(
    BUSH_ALLOWED, note=_("The high values suit slow shafts only."), source=RECALLED
)
CRUSHING = Term("crushing", "", _("The rubber is not crushed"), remedy=NEXT_SIZE)
BENDING = Term("bending", "", _("The pins are strong enough in bending"), remedy=NEXT_SIZE)

OUTSIDE_DIAMETER = Slip(
    "outside-diameter", _("The force acts on the pins’ circle, not on the outside diameter.")
)
NOT_SHARED = Slip("not-shared", _("This is the force on all the pins. They share it equally."))
NOMINAL_TORQUE = Slip(
    "nominal-torque", _("The duty factor is left out: the rubber is checked by the design torque.")
)
WHOLE_BUSH = Slip("whole-bush", _("The force acts at the middle of the bush, not at its far end."))
TORSION_MODULUS = Slip(
    "torsion-modulus", _("This is the modulus in torsion. A pin bends, so take 0.1·d³.")
)


@dataclass(frozen=True)
class Elements:
    D0: Step  # where the force acts
    count: Step  # of the pins or the lobes
    sizes: tuple[Step, ...]
    stresses: tuple[Step, ...]


def _read(
    sheet: Sheet, size: Size, term: Term, column: str, limits: Quantity | None = None
) -> Step:
    """Books differ in these sizes, so a case may pin those of its own."""
    table = size.table
    return sheet.citing(RECALLED).lookup(
        term, size.cell(column), key=True, table=table, limits=limits
    )


def check_pins(sheet: Sheet, task: Task, size: Size) -> Elements:
    sheet = sheet.during(STAGE)
    D0 = _read(sheet, size, PIN_CIRCLE, "D0_mm", between(0, size.D, open_below=True))
    pin = sheet.pins_here.get(PINS.key)
    if isinstance(pin, float) and not pin.is_integer():
        sheet.refuse(PINS.key, _("This must be a whole number."))
    z = _read(sheet, size, PINS, "pins", Number(WholeNumbers(3, 16)))
    d = _read(sheet, size, PIN_DIAMETER, "d_pin_mm")
    length = _read(sheet, size, BUSH_LENGTH, "l_bush_mm")
    gap = _read(sheet, size, GAP, "gap_mm", between(0, 15))

    T = size.T_calc
    F = sheet.formula(
        PIN_FORCE,
        mechanics.tangential_force(T, D0 * z),
        key=True,
        slips=lambda: {
            mechanics.DIAMETER_FOR_RADIUS: mechanics.tangential_force(T, D0 * z) / 2,
            OUTSIDE_DIAMETER: mechanics.tangential_force(T, size.D * z),
            NOT_SHARED: mechanics.tangential_force(T, D0),
        },
    )
    crushing = _check_rubber(
        sheet, task, size, F / (d * length), BUSH_STRESS, BUSH_ALLOWED, between(1.8, 4), 2
    )
    moment = F * (0.5 * length + gap)
    bending = sheet.formula(
        BENDING_STRESS,
        moment / (0.1 * d**3),
        key=True,
        slips=lambda: {
            WHOLE_BUSH: F * (length + gap) / (0.1 * d**3),
            TORSION_MODULUS: moment / (0.2 * d**3),
        },
    )
    allowed = sheet.choice(BENDING_ALLOWED, between(60, 90), 80, key=True)
    sheet.check(BENDING, bending <= allowed, key=True)
    return Elements(D0, z, (d, length, gap), (crushing, bending))


def check_spider(sheet: Sheet, task: Task, size: Size) -> Elements:
    sheet = sheet.during(STAGE)
    D = _read(sheet, size, SPIDER_OUTER, "D_spider_mm", between(0, size.D, open_below=True))
    d = _read(sheet, size, SPIDER_INNER, "d_spider_mm")
    if (d >= D).value:
        sheet.refuse(SPIDER_INNER.key, _("The inner diameter must be less than the outer one."))
    h = _read(sheet, size, SPIDER_THICKNESS, "h_spider_mm")
    z = sheet.citing(RECALLED).formula(LOBES, size.cell("lobes"), key=True, table=size.table)
    D0 = sheet.formula(SPIDER_CIRCLE, (D + d) / 2, key=True)
    stress = 24000 * size.T_calc * D / (z * h * (D**3 - d**3))
    crushing = _check_rubber(
        sheet, task, size, stress, SPIDER_STRESS, SPIDER_ALLOWED, between(2, 10), 2.5
    )
    return Elements(D0, z, (D, d, h), (crushing,))


def _check_rubber(
    sheet: Sheet,
    task: Task,
    size: Size,
    formula: Quantity,
    term: Term,
    allowable: Term,
    bounds: Quantity,
    usual: float,
) -> Step:
    stress = sheet.formula(
        term, formula, key=True, slips=lambda: {NOMINAL_TORQUE: formula * task.T / size.T_calc}
    )
    sheet.check(CRUSHING, stress <= sheet.choice(allowable, bounds, usual, key=True), key=True)
    return stress
