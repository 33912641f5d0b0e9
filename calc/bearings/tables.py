from collections.abc import Mapping
from pathlib import Path

from calc.i18n import Label, _
from calc.sheet import Table
from calc.sheet.tables import DRIVE_MANUAL, GOST_NUMBERS, Row, restored, unverified

FOLDER = Path(__file__).parent / "tables"

# Both are in the order in which a search tries them.
TYPES: Mapping[str, Label] = {
    "radial-ball": _("radial ball"),
    "angular-12": _("angular ball, 12°"),
    "angular-26": _("angular ball, 26°"),
    "tapered": _("tapered roller"),
    "angular-36": _("angular ball, 36°"),
}
SERIES: Mapping[str, Label] = {
    "light": _("light series"),
    "light-wide": _("light wide series"),
    "medium": _("medium series"),
    "medium-wide": _("medium wide series"),
    "heavy": _("heavy series"),
}
LOADS: Mapping[str, Label] = {
    "steady": _("steady"),
    "light": _("light shocks"),
    "moderate": _("moderate shocks"),
    "heavy": _("heavy shocks"),
}
# The contact angles that a type of ball bearing may have. A row that gives none has the first.
ANGLES: Mapping[str, tuple[float, ...]] = {
    "radial-ball": (0.0,),
    "angular-12": (12.0, 15.0),
    "angular-26": (26.0,),
    "angular-36": (36.0,),
}
NEEDED_CELLS = {"radial-ball": ("C0_N",), "angular-12": ("C0_N",), "tapered": ("T_mm", "e", "Y")}


def _numbers(*spans: tuple[int, int]) -> list[str]:
    return [str(number) for first, last in spans for number in range(first, last + 1)]


def _fault_in_a_bearing(row: Row) -> tuple[str, Label] | None:
    kind = row["type"]
    for column in NEEDED_CELLS.get(kind, ()):
        if row[column] is None:
            message = _("A bearing of this type (%(type)s) cannot be rated without this cell.")
            return column, message % {"type": TYPES[kind]}
    for column in ("d_mm", "B_mm", "T_mm", "r_mm", "C_N", "C0_N", "e", "Y"):
        if row[column] is not None and row[column] <= 0:
            return column, _("This must be greater than %(limit)s.") % {"limit": 0}
    if row["D_mm"] <= row["d_mm"]:
        return "D_mm", _("This must be greater than %(limit)s.") % {"limit": row["d_mm"]}
    if kind in ANGLES and row["alpha_deg"] not in (None, *ANGLES[kind]):
        listed = ", ".join(f"{angle:g}" for angle in ANGLES[kind])
        return "alpha_deg", _("This must be one of: %(options)s.") % {"options": listed}
    return None


CATALOGUE = Table(
    FOLDER / "bearing-catalogue.csv",
    _("Catalogue of bearings; sizes in mm, ratings in N"),
    DRIVE_MANUAL,
    {
        "bearing": _("Bearing"),
        "series": _("Series"),
        **{"d_mm": "d", "D_mm": "D", "B_mm": "B", "T_mm": "T", "r_mm": "r"},
        **{"C_N": "C", "C0_N": "C_{0}", "e": "e", "Y": "Y"},
    },
    {**TYPES, **SERIES},
    split_by=("type",),
    flags=(
        restored(
            "bearing",
            bearing=_numbers(
                (200, 220), (403, 417), (36201, 36216), (46202, 46216), (66406, 66418)
            ),
        ),
        restored(
            "C_N", bearing=("403", "405", "411", "412", "46309", "7308", "7309", "7310", "7512")
        ),
        restored("C0_N", bearing="46208"),
        restored("D_mm", bearing=("7203", "46318")),
        restored("T_mm", bearing=("7205", "7516")),
        restored("B_mm", bearing="7516"),
        unverified("C_N", bearing=("46416", "46418", "66311", "66314", "7509")),
    ),
    note=_(
        "%(numbers)s The ratings are those of the 1970s: later ones for ball bearings are 23 to "
        "47 per cent higher."
    )
    % {"numbers": GOST_NUMBERS},
    identified_by=("bearing",),
    ordered_by=("type", "series", "d_mm"),
    words={"type": TYPES},
    fault_in=_fault_in_a_bearing,
    if_changed={"note": GOST_NUMBERS},
)
FACTORS = Table(
    FOLDER / "bearing-xy.csv",
    _("Factors of single-row ball bearings, where F_{a}/(V·F_{r}) > e"),
    DRIVE_MANUAL,
    {"alpha_deg": "α, °", "Fa_C0": "F_{a}/C_{0}", "e": "e", "X": "X", "Y": "Y"},
    flags=(unverified("e", "X", "Y", source="added"),),
    note=_("The row for 26° holds the values that the standard gives for 25°."),
    identified_by=("alpha_deg", "Fa_C0"),
    if_changed={"note": ""},
)
TYPE_BY_LOAD = Table(
    FOLDER / "bearing-type.csv",
    _("Type of bearing by its load"),
    DRIVE_MANUAL,
    {"Fa_Fr_up_to": _("F_{a}/F_{r} up to"), "type": _("Type")},
    TYPES,
    note=_("A shaft with a bevel or worm gear takes tapered roller bearings."),
    words={"type": TYPES},
)
SAFETY = Table(
    FOLDER / "bearing-safety.csv",
    _("Safety factors of bearings"),
    DRIVE_MANUAL,
    {"load": _("Load"), "K_b_min": _("From"), "K_b_max": _("Up to"), "K_b_default": _("Usual")},
    LOADS,
    flags=(unverified("K_b_default"),),
    words={"load": LOADS},
)
TEMPERATURE = Table(
    FOLDER / "bearing-temperature.csv",
    _("Temperature factors of bearings"),
    DRIVE_MANUAL,
    {"t_degC": "t, °C", "K_T": "K_{T}"},
    flags=(restored("K_T", t_degC=100),),
)
RELIABILITY = Table(
    FOLDER / "bearing-reliability.csv",
    _("Reliability factors of bearings"),
    _("ISO 281:1990"),
    {"reliability": _("Reliability"), "a1": "a_{1}"},
)

TABLES = (CATALOGUE, FACTORS, TYPE_BY_LOAD, SAFETY, TEMPERATURE, RELIABILITY)
