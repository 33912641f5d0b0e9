"""Inputs that several sequences have."""

from calc.bearings.catalogue import OWN_TYPES
from calc.bearings.tables import LOADS
from calc.i18n import Label, Text, _
from calc.projects.reducer_shaft.inputs import ROTATIONS
from calc.shafts import material
from calc.shafts.methods import METHODS
from calc.shafts.model import HARDENINGS, STEEL_CLASSES, TORQUE_CYCLES
from calc.shafts.tables import STEELS
from calc.sheet import Term
from calc.sheet.inputs import YES_OR_NO, Amount, Group, Input, Rows, Select
from calc.sheet.tables import Row
from calc.sheet.units import DEGREE, HOURS, KW, MICRON, MM, MPA, NM, RPM, N

NAME = Input("name", _("Name"))
POSITION = Amount("z", _("Position z"), MM)
TORQUE = Amount("T", _("Torque"), NM)
POWER = Amount("P", _("Power"), KW)
SPEED = Amount("n", _("Rotational speed"), RPM)
LIFE = Amount("life", _("Required life"), HOURS)
DIAMETER = Amount("d", _("Diameter"), MM)
HUB = Amount("hub_length", _("Length of the hub"), MM)
SHOCKS = Select("load", _("Character of the load"), LOADS)
REVERSING = Select("reversing", _("Reversing load"), YES_OR_NO)
ROTATION = Select("rotation", _("Direction of rotation"), ROTATIONS)
INCLINE = Amount("incline", _("Incline of the line of centres"), DEGREE)
METHOD = Select("method", _("Fatigue method"), METHODS)
CYCLE = Select("torque_cycle", _("Torque cycle"), TORQUE_CYCLES)
HARDENING = Select("hardening", _("Surface hardening"), HARDENINGS)
OVERLOAD = Amount("overload", _("Overload factor"))
MODULI = (Amount("E", _("Young's modulus"), MPA), Amount("G", _("Shear modulus"), MPA))
FINISH = (
    Amount("Ra", _("Roughness Ra"), MICRON),
    Amount("Rz", _("Roughness Rz"), MICRON),
    HARDENING,
)
DESIGNATION = Input("designation", _("Designation"))


def own_properties(*terms: Term, more: tuple[Input, ...] = ()) -> Group:
    inputs = (*(Amount(term.key, term.name, term.unit) for term in terms), *more)
    note = _("These replace the properties of the grade.")
    return Group("", _("Properties of your own"), inputs, note, folded=True)


def grade_label(row: Row) -> Label:
    name = STEELS.labels[row["grade"]]
    if row["HB_min"] is None:
        return name
    return Text("%(name)s, %(hardness)s HB", {"name": name, "hardness": row["HB_min"]})


GRADES = {grade: grade_label(row) for grade, row in material.GRADES.items()}
MATERIAL = Group(
    "material",
    _("Material"),
    (
        Select("grade", _("Steel"), GRADES),
        own_properties(
            *(material.SIGMA_U, material.SIGMA_Y, material.TAU_Y, material.SIGMA_END),
            *(material.TAU_END, material.PSI_SIGMA, material.PSI_TAU),
            more=(Select("steel_class", material.STEEL_CLASS.name, STEEL_CLASSES),),
        ),
    ),
)
SPECTRUM = Rows(
    "spectrum",
    _("Stepped load spectrum"),
    _("Load step"),
    (Amount("load", _("Share of the nominal load")), Amount("time", _("Share of the time"))),
)
OWN_BEARING = Group(
    "own_bearing",
    _("A bearing that is not in the catalogue"),
    (
        Select("type", _("Type"), OWN_TYPES),
        DESIGNATION,
        Amount("d", _("Bore"), MM),
        Amount("D", _("Outside diameter"), MM),
        Amount("B", _("Width"), MM),
        Amount("T", _("Assembled width"), MM, when=("type", ["tapered"])),
        Amount("r", _("Corner coordinate"), MM),
        Amount("C", _("Dynamic load rating"), N),
        Amount("C0", _("Static load rating"), N),
        Amount("angle", _("Contact angle"), DEGREE, when=("type", ["angular"])),
        Amount("e", _("Axial load parameter")),
        Amount("X", _("Radial factor")),
        Amount("Y", _("Axial factor")),
    ),
    folded=True,
)
