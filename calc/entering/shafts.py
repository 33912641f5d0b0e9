"""The inputs of the sequences that check or size a shaft on two supports."""

from dataclasses import replace

from calc.i18n import _
from calc.roll import inputs as roll
from calc.shafts import material
from calc.shafts.inputs import BALANCE
from calc.shafts.model import BEARINGS, CUTTERS, FIT_CLASSES, RAISERS, SPLINE_FORMS
from calc.sheet.inputs import YES_OR_NO, Amount, Condition, Group, Rows, Select, numbers
from calc.sheet.inputs import general as duty
from calc.sheet.units import DEGREE, KG, KG_PER_M3, MM, N_PER_MM, NM, N

from . import shared
from .shared import DIAMETER, NAME, POSITION

LOAD_TYPES = {
    "force": _("force and couple"),
    "gear": _("toothed wheel"),
    "radial": _("radial force"),
    "coupling": _("coupling"),
    "belt": _("pulley or sprocket"),
}


def _of(*types: str) -> Condition:
    return "type", types


_RAISER = Select("type", _("Stress raiser"), RAISERS)
_FIT = Select("class", _("Class of the fit"), FIT_CLASSES, when=_of("fit"))
_SPLINES = Select("form", _("Form of the splines"), SPLINE_FORMS, when=_of("splines"))
_ANGLE = Amount("angle", _("Angle θ"), DEGREE, when=_of("gear", "radial", "coupling", "belt"))
_WHEEL = replace(DIAMETER, when=_of("gear", "belt"))
_TENSIONS = Amount("ratio", _("Ratio of the tensions"), when=_of("belt"))

SEGMENTS = Rows(
    "segments",
    _("Segments, from left to right"),
    _("Segment"),
    (Amount("length", _("Length"), MM), DIAMETER, Amount("bore", _("Bore"), MM)),
    is_ordered=True,
)
SUPPORTS = Rows(
    "supports",
    _("Supports"),
    _("Support"),
    (
        NAME,
        POSITION,
        Select("bearing", _("Bearing"), BEARINGS),
        Select("axial", _("Takes the axial force"), YES_OR_NO),
    ),
    {"name": "support"},
)
LOADS = Rows(
    "loads",
    _("Point loads"),
    _("Load"),
    (
        NAME,
        Select("type", _("Type"), LOAD_TYPES),
        POSITION,
        _WHEEL,
        _ANGLE,
        Amount("Fx", _("Force along x"), N, when=_of("force")),
        Amount("Fy", _("Force along y"), N, when=_of("force")),
        Amount("Fz", _("Force along z"), N, when=_of("force")),
        Amount("Cx", _("Couple about x"), NM, when=_of("force")),
        Amount("Cy", _("Couple about y"), NM, when=_of("force")),
        Amount("F", _("Force"), N, when=_of("radial")),
        replace(shared.TORQUE, words={BALANCE: _("balance")}),
        Amount("Ft", _("Tangential force"), N, when=_of("gear")),
        Amount("Fr", _("Radial force"), N, when=_of("gear")),
        Amount("Fa", _("Axial force"), N, when=_of("gear")),
        Amount("module", _("Module"), MM, when=_of("gear")),
        Amount("k", _("Load factor of the coupling"), when=_of("coupling")),
        _TENSIONS,
        Amount("mass", _("Mass"), KG),
    ),
    {"name": "load", "type": "force", "z": 0},
    note=_(
        "A gear takes its torque or its tangential force. One torque may be the word “balance”: "
        "it then balances the others."
    ),
)
_DISTRIBUTED = Rows(
    "distributed",
    _("Distributed loads"),
    _("Distributed load"),
    (
        NAME,
        Amount("z1", _("From z"), MM),
        Amount("z2", _("To z"), MM),
        Amount("qx", _("Intensity along x"), N_PER_MM),
        Amount("qy", _("Intensity along y"), N_PER_MM),
    ),
    {"name": "q"},
)
_RAISERS = Rows(
    "raisers",
    _("Stress raisers"),
    _("Stress raiser"),
    (
        _RAISER,
        Amount("r", _("Radius"), MM, when=_of("fillet", "groove")),
        Amount("D", _("Larger diameter"), MM, when=_of("fillet")),
        Amount("d_root", _("Root diameter"), MM, when=_of("groove", "splines", "thread")),
        Amount("b", _("Width"), MM, when=_of("keyway")),
        Amount("t1", _("Depth"), MM, when=_of("keyway")),
        Select("cutter", _("Cutter"), CUTTERS, when=_of("keyway")),
        Select("count", _("Number of keys"), numbers((1, 2)), when=_of("keyway")),
        _FIT,
        _SPLINES,
        Amount("a", _("Diameter of the hole"), MM, when=_of("hole")),
    ),
    {"type": "fit"},
)
SECTIONS = Rows(
    "sections",
    _("Sections and their notches"),
    _("Section"),
    (NAME, POSITION, *shared.FINISH, _RAISERS),
    {"name": "S", "z": 0},
)
SHAFT = (
    *(SEGMENTS, SUPPORTS, LOADS, _DISTRIBUTED, SECTIONS, shared.MATERIAL),
    duty(
        *(shared.METHOD, shared.CYCLE, shared.OVERLOAD, shared.SPEED, *shared.MODULI),
        Amount("density", _("Density"), KG_PER_M3),
    ),
)

FATIGUE_SHAFT = (
    duty(
        shared.POWER,
        shared.SPEED,
        Amount("span", _("Distance between the supports"), MM),
        shared.CYCLE,
        Amount("sigma_max_factor", _("Rise of the largest stress")),
        Amount("Fr_ratio", _("Ratio of radial to tangential force")),
        *shared.FINISH,
    ),
    Rows(
        "parts",
        _("The shaft carries"),
        _("Mounted part"),
        (
            NAME,
            Select("type", _("Type"), {k: LOAD_TYPES[k] for k in ("gear", "belt", "coupling")}),
            POSITION,
            Amount("share", _("Share of the torque")),
            _WHEEL,
            replace(_ANGLE, when=_WHEEL.when),
            _TENSIONS,
        ),
        {"name": "part", "type": "gear"},
        note=_("z runs from the left support. A share is + where power enters, − where it leaves."),
    ),
    replace(
        _RAISERS,
        inputs=(
            _RAISER,
            Amount("r_d", _("Relative radius"), when=_of("fillet", "groove")),
            Amount("a_d", _("Relative diameter"), when=_of("hole")),
            _FIT,
            _SPLINES,
        ),
    ),
    shared.MATERIAL,
)

ROLL = (
    duty(
        Amount("F", _("Rolling force"), N),
        shared.TORQUE,
        shared.CYCLE,
        Amount("tension_diff", _("Difference of the strip's tensions"), N),
        Amount("b", _("Width of the strip"), MM),
        Amount("h0", _("Thickness before the pass"), MM),
        Amount("h1", _("Thickness after the pass"), MM),
    ),
    Group(
        "",
        _("Sizes of the roll"),
        (
            Amount("a", _("Distance between the supports"), MM),
            Amount("c", _("From a support to the barrel"), MM),
            Amount("D", _("Diameter of the barrel"), MM),
            Amount("d_neck", _("Diameter of the neck"), MM),
            Amount("d_end", _("Diameter of the drive end"), MM),
            Amount("key_b", _("Width of the key"), MM),
            Amount("key_h", _("Height of the key"), MM),
            *shared.MODULI,
        ),
    ),
    Group(
        "material",
        _("Material"),
        (
            Select("grade", _("Steel"), roll.STEELS.labels),
            shared.own_properties(
                material.SIGMA_U, roll.TAU_U, material.SIGMA_END, material.TAU_END
            ),
        ),
    ),
)
