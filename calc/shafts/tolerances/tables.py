from collections.abc import Mapping
from pathlib import Path

from calc.i18n import Label, _
from calc.sheet import Table
from calc.sheet.tables import SHAFT_MANUAL, restored, unverified

FOLDER = Path(__file__).parent / "tables"

ROLES: Mapping[str, Label] = {
    "end": _("cylindrical end"),
    "cone": _("conical end"),
    "seal": _("seal seat"),
    "bearing": _("bearing seat"),
    "wheel": _("wheel's seat"),
    "guide_press": _("lead-in before a press seat"),
    "guide_key": _("lead-in before a keyed seat"),
    "free": _("surface without a fit"),
}
GEARS: Mapping[str, Label] = {
    "spur": _("spur"),
    "helical": _("helical"),
    "bevel": _("bevel"),
    "worm": _("worm gear"),
}
BEARING_GROUPS: Mapping[str, Label] = {
    "ball": _("ball bearing"),
    "roller": _("cylindrical roller bearing"),
    "tapered": _("tapered roller bearing"),
}
_RANGE = {"over_mm": _("Over, mm"), "to_mm": _("Up to, mm")}
_BY_DEGREE: Mapping[str, Label] = {
    **_RANGE,
    "degree": _("degree of accuracy"),
    "tolerance_um": _("µm"),
}
_GRADE = _("Grade of the gear")

SURFACES = Table(
    FOLDER / "tolerance-surfaces.csv",
    _("Fits and roughness of a shaft's surfaces"),
    SHAFT_MANUAL,
    {
        "role": _("Surface"),
        "gear": _("Gearing"),
        "field": _("Usual field"),
        "field_reversing": _("If reversing"),
        "allowed_fields": _("Suitable fields"),
        "Ra_um": _("Ra, µm"),
    },
    {**ROLES, **GEARS},
    flags=(
        restored("field", "field_reversing", role="seal"),
        restored("field", "field_reversing", gear="helical"),
        restored("field_reversing", gear="bevel"),
        unverified("allowed_fields"),
        unverified("role", role=("cone", "free")),
    ),
)
DEVIATIONS = Table(
    FOLDER / "tolerance-deviations.csv",
    _("Limit deviations"),
    _("ISO 286 (GOST 25346)"),
    {**_RANGE, "upper_um": _("Upper, µm"), "lower_um": _("Lower, µm")},
    split_by=("field",),
    note=_("These follow the standard, and replace the manual's table of tolerance grades."),
)
KEYWAY_DEPTH = Table(
    FOLDER / "tolerance-keyway-depth.csv",
    _("Deviation of a keyway's depth, mm"),
    _("GOST 23360"),
    {
        "h_over_mm": _("h over"),
        "h_to_mm": _("h up to"),
        "t1_upper_mm": _("Upper deviation of t_{1}"),
    },
    flags=(restored("t1_upper_mm"),),
    note=_("The manual prints these with a minus, which belongs to d − t_{1}."),
)
SERIES = Table(
    FOLDER / "tolerance-series.csv",
    _("Preferred tolerances of form and position, µm"),
    SHAFT_MANUAL,
    {"value_um": ""},
    flags=(unverified(value_um=(100, 120, 160, 200, 250, 300, 400)),),
)
COAXIALITY = Table(
    FOLDER / "tolerance-coaxiality.csv",
    _("Tolerances of coaxiality"),
    _("GOST 24643"),
    _BY_DEGREE,
    across="degree",
    flags=(
        unverified(to_mm=18),
        restored("over_mm", to_mm=30),
        restored("tolerance_um", to_mm=50, degree=8),
        restored("to_mm", to_mm=250),
    ),
)
PERPENDICULARITY = Table(
    FOLDER / "tolerance-perpendicularity.csv",
    _("Tolerances of perpendicularity"),
    _("GOST 24643"),
    _BY_DEGREE,
    across="degree",
    flags=(
        unverified(to_mm=16),
        restored("to_mm", to_mm=25),
        restored("tolerance_um", to_mm=25, degree=5),
        restored("tolerance_um", tolerance_um=40),
        restored("tolerance_um", degree=9, tolerance_um=(80, 100)),
    ),
)
BEARING_DEGREES = Table(
    FOLDER / "tolerance-bearing-degrees.csv",
    _("Degrees of accuracy for bearing seats"),
    SHAFT_MANUAL,
    {
        "bearing_type": _("Bearing"),
        "coaxiality_degree": _("Coaxiality"),
        "perpendicularity_degree": _("Perpendicularity"),
    },
    BEARING_GROUPS,
)
WHEEL_COAXIALITY = Table(
    FOLDER / "tolerance-wheel-coaxiality-degrees.csv",
    _("Degrees of coaxiality for a wheel's seat"),
    SHAFT_MANUAL,
    {"grade": _GRADE, "pitch_to_mm": _("Pitch diameter up to, mm"), "degree": _("Coaxiality")},
    flags=(restored("degree"),),
)
WHEEL_PERPENDICULARITY = Table(
    FOLDER / "tolerance-wheel-perpendicularity-degrees.csv",
    _("Degrees of perpendicularity for a wheel's collar"),
    SHAFT_MANUAL,
    {"grade": _GRADE, "gear_degree": _("Gear wheel"), "worm_degree": _("Worm wheel")},
    note=_(
        "Three cells are illegible in the manual, and are restored by the pattern of the others."
    ),
)

TABLES = (
    *(SURFACES, DEVIATIONS, KEYWAY_DEPTH, SERIES, COAXIALITY, PERPENDICULARITY),
    *(BEARING_DEGREES, WHEEL_COAXIALITY, WHEEL_PERPENDICULARITY),
)
