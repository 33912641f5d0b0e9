"""The sequence `roll`: the strip, strength, then deflection and crown. All are magnitudes."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.i18n import _
from calc.shafts import stages
from calc.shafts.material import doubt_units
from calc.shafts.stiffness import DEFLECTION_CHECK, choose_shear_factor
from calc.sheet import PI, Number, Quantity, Sheet, Slip, Stage, Step, Term, between
from calc.sheet.tables import PRACTICE
from calc.sheet.units import MM, MM4, N_PER_MM, PERCENT

from .inputs import THESIS, Roll, Steel, read_roll, read_steel
from .strength import Strength, check_strength

LARGEST_UNFLATTENED = 8000

STRIP = Stage(
    "strip",
    _("The strip"),
    _("Find the reduction, and the force on each millimetre of the strip's width."),
)
DEFLECTION = Stage(
    "deflection",
    _("Deflection and crown"),
    _(
        "From the rolling force alone: the middle of the barrel against the supports, and "
        "against the strip's edge."
    ),
)

DRAFT = Term("draft", "Δh", _("Draft"), MM)
REDUCTION = Term("reduction", "ε", _("Reduction"), PERCENT)
INTENSITY = Term("q", "q", _("Force per unit width"), N_PER_MM)
FLATTENING = Term("flattening", "", _("Flattening may be neglected"))
INERTIA = Term("I_barrel", "I", _("Moment of inertia of the barrel"), MM4)
INERTIA_RATIO = Term("I_ratio", "λ", _("Ratio of the moments of inertia"))
BY_BENDING = Term("f_bend", "f_{1}", _("Deflection by bending"), MM)
BY_SHEAR = Term("f_shear", "f_{2}", _("Deflection by shear"), MM)
TOTAL = Term("f", "f", _("Total deflection"), MM)
ALLOWED = Term("f_allow", "[f]", _("Allowable deflection"), MM)
CROWN_BY_BENDING = Term("df_bend", "Δf_{1}", _("Crown difference by bending"), MM)
CROWN_BY_SHEAR = Term("df_shear", "Δf_{2}", _("Crown difference by shear"), MM)
CROWN = Term("df", "Δf", _("Crown difference"), MM)

NECKS_DROPPED = Slip(
    "necks-dropped", _("The term of the necks is left out: they bend more than the barrel.")
)
SQUARE_FOR_FOURTH = Slip(
    "square-for-fourth", _("A moment of inertia goes with the fourth power of the diameter.")
)
ONE_TERM = Slip("one-term", _("Bending and shear both deflect the roll: add the two."))
POINT_LOST = Slip("point-lost", _("The textbook's 18.8 is read as 188."))


@dataclass(frozen=True)
class CheckedRoll:
    roll: Roll
    steel: Steel
    strength: Strength
    shear_factor: Step
    deflection: Step
    summary: list[Step]


def check_roll(sheet: Sheet, data: Mapping[str, Any]) -> CheckedRoll:
    given, sheet = sheet.read(data), sheet.citing(THESIS)
    roll, strip = read_roll(given), sheet.during(STRIP)
    doubt_units(sheet, E=roll.E, G=roll.G)
    if roll.strip is not None:
        before, after = roll.strip
        draft = strip.formula(DRAFT, before - after, key=True)
        strip.formula(REDUCTION, 100 * draft / before, key=True)
    q = strip.formula(INTENSITY, roll.F / roll.b, key=True)
    strip.check(FLATTENING, q <= LARGEST_UNFLATTENED, key=True)
    steel = read_steel(sheet.during(stages.MATERIAL).citing(""), given, roll.torque_cycle)
    strength = check_strength(sheet, roll, steel)
    k, deflection, crown = _deflect(sheet.during(DEFLECTION), roll)
    return CheckedRoll(roll, steel, strength, k, deflection, [*strength.summary, deflection, crown])


def _deflect(sheet: Sheet, roll: Roll) -> tuple[Step, Step, Step]:
    F, a, b, c, D = roll.F, roll.a, roll.b, roll.c, roll.D
    k = choose_shear_factor(sheet.citing(PRACTICE))
    inertia = sheet.formula(INERTIA, PI * D**4 / 64, key=True)
    squared = (D / roll.d_neck) ** 2
    ratio = sheet.formula(
        INERTIA_RATIO, (D / roll.d_neck) ** 4, slips=lambda: {SQUARE_FOR_FOURTH: squared}
    )

    def bent(ratio: Quantity) -> Quantity:
        lengths = 8 * a**3 - 4 * a * b**2 + b**3 + 64 * c**3 * (ratio - 1)
        return F * lengths / (384 * roll.E * inertia)

    bending = sheet.formula(
        BY_BENDING,
        bent(ratio),
        key=True,
        slips=lambda: {NECKS_DROPPED: bent(Number(1.0)), SQUARE_FOR_FOURTH: bent(squared)},
    )
    shear = sheet.formula(
        BY_SHEAR, k * F * (a - b / 2 + 2 * c * (squared - 1)) / (PI * roll.G * D**2), key=True
    )
    total = sheet.formula(
        TOTAL, bending + shear, key=True, slips=lambda: {ONE_TERM: [bending, shear]}
    )
    allowed = sheet.choice(ALLOWED, between(0.05, 0.3), default=0.3)
    sheet.check(DEFLECTION_CHECK, total <= allowed, key=True)

    crown = F * (12 * a * b**2 - 7 * b**3) / (384 * roll.E * inertia)
    parts = (
        sheet.formula(CROWN_BY_BENDING, crown, key=True, slips=lambda: {POINT_LOST: crown / 10}),
        sheet.formula(CROWN_BY_SHEAR, k * F * b / (2 * PI * roll.G * D**2), key=True),
    )
    df = sheet.formula(CROWN, parts[0] + parts[1], key=True, slips=lambda: {ONE_TERM: list(parts)})
    return k, total, df
