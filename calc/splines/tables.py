"""The tables of splined joints, and the names of what they list."""

from collections.abc import Mapping
from pathlib import Path

from calc.i18n import Designation, Label, _
from calc.sheet import LiveMap, Table
from calc.sheet.sources import partly_recalled, recalled
from calc.sheet.tables import Row, unverified

FOLDER = Path(__file__).parent / "tables"

NOTES = _("Lecture notes on splined joints")
RECALLED = recalled(_("Course-project textbooks"))
STANDARD = partly_recalled(_("GOST 1139-80, by a handbook’s table of ISO 14"))

SERIES: Mapping[str, Label] = {
    "light": _("light series"),
    "medium": _("medium series"),
    "heavy": _("heavy series"),
}
JOINTS: Mapping[str, Label] = {
    "fixed": _("fixed joint"),
    "sliding": _("sliding without load"),
    "sliding-loaded": _("sliding under load"),
}
FLANKS: Mapping[str, Label] = {"soft": _("unhardened flanks"), "hard": _("hardened flanks")}
LOADS: Mapping[str, Label] = {
    "steady": _("steady"),
    "variable": _("variable"),
    "shock": _("with shocks"),
}
CENTRINGS: Mapping[str, Label] = {
    "D": _("on the outer diameter D"),
    "d": _("on the inner diameter d"),
    "b": _("on the flanks b"),
}
# The fits of d, D and b, by the centring surface.
FITS = {
    "D": ("", "H7/f7", "F8/f7"),
    "d": ("H7/f7", "H12/a11", "D9/h9"),
    "b": ("", "H12/a11", "D9/f8"),
}

_ROWS = LiveMap(lambda: {row["size"]: row for row in SIZES.rows})


def size_row(size: str) -> Row:
    return _ROWS[size]


def designation_of(size: str, centring: str) -> str:
    row = size_row(size)
    sizes = zip((row["d_mm"], row["D_mm"], row["b_mm"]), FITS[centring], strict=True)
    return "×".join([f"{centring}-{row['z']:g}", *(f"{mm:g}{fit}" for mm, fit in sizes)])


def _name(size: str) -> Label:
    name = size.replace("x", "×")
    forms = [name, *(f"{c}-{name}" for c in FITS), *(designation_of(size, c) for c in FITS)]
    forms += [form.replace("×", "x") for form in forms]
    return Designation(name, name, [*forms, *(_("Splines %(size)s") % {"size": f} for f in forms)])


def _designations() -> dict[str, Label]:
    texts = (designation_of(size, centring) for size in _ROWS for centring in FITS)
    return {text: Designation(text, text.replace(".", ",")) for text in texts}


NAMES = LiveMap(lambda: {size: _name(size) for size in _ROWS})
DESIGNATIONS = LiveMap(_designations)

SIZES: Table = Table(
    FOLDER / "spline-sizes.csv",
    _("Straight-sided splines, mm"),
    STANDARD,
    {"size": "z×d×D", "b_mm": "b", "c_mm": "c"},
    LiveMap(lambda: {**SERIES, **NAMES}),
    split_by=("series",),
    flags=(unverified("c_mm"), unverified(series="heavy")),
    note=_("The chamfers and the heavy series are recalled."),
    ordered_by=("series", "d_mm"),
    words={"series": SERIES},
)
ALLOWABLE = Table(
    FOLDER / "spline-allowable.csv",
    _("Allowable crushing stress of splines, MPa"),
    RECALLED,
    {
        "flanks": _("Flanks of the splines"),
        "load": _("Character of the load"),
        "sigma_min_MPa": _("Least"),
        "sigma_max_MPa": _("Greatest"),
    },
    {**JOINTS, **FLANKS, **LOADS},
    split_by=("joint",),
    flags=(unverified(),),
)
TABLES = (SIZES, ALLOWABLE)
