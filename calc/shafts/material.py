"""The steel's properties: from the case, else from its grade, else estimated."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from calc.i18n import Label, Text, _
from calc.sheet import Fields, LiveMap, Number, Origin, Quantity, Sheet, Step, Table, Term
from calc.sheet.given import OTHER_UNIT
from calc.sheet.inputs import Amount, Group, Input, Select, Synonyms
from calc.sheet.tables import Row
from calc.sheet.units import KG_PER_M3, MPA, NONE, Unit

from .model import STEEL_CLASSES
from .tables import STEELS, designation_of

SIGMA_U = Term("sigma_u", _("σ_{u}"), _("Ultimate strength"), MPA)
SIGMA_Y = Term("sigma_y", _("σ_{y}"), _("Yield strength"), MPA)
STEEL_CLASS = Term("steel_class", "", _("Class of the steel"))
TAU_Y = Term("tau_y", _("τ_{y}"), _("Yield strength in shear"), MPA)
SIGMA_END = Term("sigma_end", "σ_{−1}", _("Endurance limit in bending"), MPA)
TAU_END = Term("tau_end", "τ_{−1}", _("Endurance limit in torsion"), MPA)
PSI_SIGMA = Term("psi_sigma", "ψ_{σ}", _("Mean-stress sensitivity in bending"), may_be_zero=True)
PSI_TAU = Term("psi_tau", "ψ_{τ}", _("Mean-stress sensitivity in torsion"), may_be_zero=True)

# What any metal for a shaft lies within. Outside it, a value is likely to be in another unit.
USUAL: Mapping[str, tuple[float, float, Unit]] = {
    "sigma_u": (150, 3000, MPA),
    "sigma_y": (120, 2500, MPA),
    "tau_u": (100, 2000, MPA),
    "tau_y": (70, 1500, MPA),
    "sigma_end": (70, 1200, MPA),
    "tau_end": (45, 800, MPA),
    "psi_sigma": (0, 0.7, NONE),
    "psi_tau": (0, 0.7, NONE),
    "E": (40000, 700000, MPA),
    "G": (15000, 300000, MPA),
    "density": (1500, 20000, KG_PER_M3),
}

# Writes a property, given its fallback and its column in the table of grades.
Lookup = Callable[[Term, Quantity | None, str | None], Step]

NOT_A_SHARE = _("%(value)s is far outside the usual %(low)s…%(high)s. Is it in per cent?")
UNNAMED = _("steel with the properties given")
GRADES = LiveMap(lambda: {row["grade"]: row for row in STEELS.rows})
USUAL_GRADE, USUAL_STRENGTH = "45-HB240", 780


def usual_grade() -> str:
    """If a book drops ours, the steel that is nearest to it in strength."""
    if USUAL_GRADE in GRADES:
        return USUAL_GRADE
    return str(min(GRADES, key=lambda name: abs(GRADES[name]["sigma_u_MPa"] - USUAL_STRENGTH)))


def grades_between(low: float, high: float) -> list[str]:
    """By their ultimate strength. If a book has none such, all that it has."""
    return [n for n, row in GRADES.items() if low <= row["sigma_u_MPa"] <= high] or list(GRADES)


def grade_label(row: Row) -> Label:
    name = designation_of(row)
    if row["HB_min"] is None:
        return name
    return Text("%(name)s, %(hardness)s HB", {"name": name, "hardness": row["HB_min"]})


def _as_input(term: Term) -> Amount:
    above, at_least = (None, 0) if term.may_be_zero else (0, None)
    return Amount(
        term.key,
        term.name,
        term.unit,
        symbol=term.symbol,
        default=None,
        above=above,
        at_least=at_least,
    )


def own_properties(*terms: Term, more: tuple[Input, ...] = ()) -> Group:
    note = _("These replace the properties of the grade.")
    inputs = (*map(_as_input, terms), *more)
    return Group("", _("Properties of your own"), inputs, note, folded=True)


GRADE_LABELS = LiveMap(lambda: {grade: grade_label(row) for grade, row in GRADES.items()})
GRADE = Select(
    "grade",
    _("Steel"),
    GRADE_LABELS,
    default=None,
    synonyms=Synonyms(words="grade марка"),
)
OWN_CLASS = Select(STEEL_CLASS.key, STEEL_CLASS.name, STEEL_CLASSES, default=None)
_PROPERTIES = (SIGMA_U, SIGMA_Y, TAU_Y, SIGMA_END, TAU_END, PSI_SIGMA, PSI_TAU)
MATERIAL = Group(
    "material", _("Material"), (GRADE, own_properties(*_PROPERTIES, more=(OWN_CLASS,)))
)


@dataclass(frozen=True)
class Material:
    grade: Row | None
    sigma_u: Step
    sigma_y: Step
    steel_class: Step
    tau_y: Step
    sigma_end: Step
    tau_end: Step
    psi_sigma: Step
    psi_tau: Step

    @property
    def name(self) -> Label:
        if self.grade is None:
            return UNNAMED
        names = {"grade": designation_of(self.grade), "hardness": self.grade["HB_min"]}
        if self.grade["HB_min"] is None:
            return _("steel %(grade)s") % names
        return _("steel %(grade)s, at least %(hardness)s HB") % names


def doubt_units(sheet: Sheet, **properties: Quantity) -> None:
    """A warning and no refusal: the material may really be an odd one."""
    for key, quantity in properties.items():
        low, high, unit = USUAL[key]
        if not low <= quantity.value <= high:
            numbers = {"value": quantity.value, "low": low, "high": high, "unit": unit.label}
            sheet.warn(key, (NOT_A_SHARE if unit is NONE else OTHER_UNIT) % numbers)


def property_reader(sheet: Sheet, fields: Fields, table: Table, grade: Row | None) -> Lookup:
    """Writes a property from a pin, the `material`, the grade's column or the fallback."""

    def lookup(term: Term, fallback: Quantity | None, column: str | None) -> Step:
        step = write(term, fallback, column)
        if step.origin in (Origin.GIVEN, Origin.PINNED):
            doubt_units(sheet, **{term.key: step})
        return step

    def write(term: Term, fallback: Quantity | None, column: str | None) -> Step:
        if term.key in fields:
            return sheet.lookup(term, fields[_as_input(term)], stated=True)
        if grade is not None and column and grade[column] is not None:
            return sheet.lookup(term, grade[column], table=table)
        if fallback is None and not sheet.settles(term.key):
            fields.refuse(term.key, _("Give a grade, or this property."))
        return sheet.lookup(term, Number(0.0) if fallback is None else fallback)

    return lookup


def read_properties(
    sheet: Sheet, fields: Fields, sensitivities: Callable[[Lookup, Step], tuple[Step, Step]]
) -> Material:
    """`sensitivities` are ψσ and ψτ, which each fatigue method finds in its own way."""
    grade = GRADES[fields[GRADE]] if GRADE.key in fields else None
    lookup = property_reader(sheet, fields, STEELS, grade)
    sigma_u = lookup(SIGMA_U, None, "sigma_u_MPa")
    sigma_y = lookup(SIGMA_Y, None, "sigma_y_MPa")
    if sigma_y.value > sigma_u.value:
        sheet.warn(SIGMA_Y.key, _("The yield strength is above the ultimate strength."))
    steel_class = sheet.lookup(
        STEEL_CLASS,
        fields.option(
            OWN_CLASS.key, OWN_CLASS.options, grade["steel_class"] if grade else "carbon"
        ),
        options=STEEL_CLASSES,
        stated=OWN_CLASS.key in fields,
        table=STEELS if grade else None,
    )
    tau_y = lookup(TAU_Y, 0.58 * sigma_y, "tau_y_MPa")
    sigma_end = lookup(SIGMA_END, 0.43 * sigma_u, "sigma_end_MPa")
    tau_end = lookup(TAU_END, 0.58 * sigma_end, "tau_end_MPa")
    psi_sigma, psi_tau = sensitivities(lookup, sigma_u)
    return Material(
        grade, sigma_u, sigma_y, steel_class, tau_y, sigma_end, tau_end, psi_sigma, psi_tau
    )


def warn_of_a_thick_blank(sheet: Sheet, material: Material, d: float) -> None:
    """A thicker blank does not harden through, and so is weaker than the table says."""
    largest = material.grade and material.grade["blank_d_max_mm"]
    if largest and d > largest:
        message = _(
            "The table gives this steel's strength for a blank of up to %(largest)s mm, and the "
            "shaft is thicker. Take a steel that is listed for a larger blank."
        ) % {"largest": largest}
        sheet.warn_of_misuse("material.grade", message)
        sheet.advise("thick_blank", message)
