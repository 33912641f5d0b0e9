from pathlib import Path

from calc.i18n import Label, _
from calc.sheet import LiveList, Table
from calc.sheet.sources import table_of
from calc.sheet.tables import SHAFT_MANUAL, next_up, restored, unverified

from ..keys.tables import CONICAL_ENDS, D_RANGE, PARALLEL

FOLDER = Path(__file__).parent / "tables"
_D_SPAN = {"d_from_mm": _("d from"), "d_to_mm": _("d up to")}
LAYOUT_MANUAL = _("A guide to the design of reducer shafts")
SHOULDER_SOURCES = {"shaft": _("by the manual on shafts"), "layout": _("by the manual on layout")}

SIZES = Table(
    FOLDER / "layout-sizes.csv",
    _("Normal linear sizes, series Ra40, mm"),
    _("GOST 6636"),
    {"size_mm": ""},
    flags=(restored(size_mm=(50, 90, 500, 560, 850)),),
)
BORES = Table(
    FOLDER / "layout-bores.csv", _("Bores of rolling bearings, mm"), SHAFT_MANUAL, {"d_mm": "d"}
)
CYLINDRICAL_ENDS = Table(
    FOLDER / "layout-ends-cylindrical.csv",
    _("Cylindrical shaft ends, mm"),
    _("GOST 12080"),
    {
        "d_mm": "d",
        "preferred": _("Preferred (1)"),
        "l_long_mm": _("Long end"),
        "l_short_mm": _("Short end"),
        "r_mm": "r",
        "c_mm": "c",
    },
    flags=(
        restored("l_short_mm", d_mm=28),
        restored("d_mm", d_mm=36),
        unverified("l_long_mm"),
        unverified("d_mm", origin="added"),
    ),
)
SHOULDERS = Table(
    FOLDER / "layout-shoulders.csv",
    _("Shoulders and chamfers of mounted parts, mm"),
    _("Course manuals on shafts and on layout"),
    {
        **_D_SPAN,
        "t_cylindrical_mm": _("t, cylindrical end"),
        "t_conical_mm": _("t, conical end"),
        "r_mm": "r",
        "f_mm": "f",
    },
    SHOULDER_SOURCES,
    split_by=("table",),
    flags=(
        unverified(table="shaft", d_to_mm=95),
        restored("d_from_mm", "d_to_mm", table="shaft"),
        restored("r_mm", table="shaft", d_to_mm=85),
        restored("t_conical_mm", table="shaft", d_to_mm=(65, 75, 85)),
        unverified("t_cylindrical_mm", table="shaft", d_to_mm=(44, 50, 58, 65, 75)),
    ),
)
BEARING_SHOULDERS = Table(
    FOLDER / "layout-bearing-shoulders.csv",
    _("Shoulders for bearings, mm"),
    SHAFT_MANUAL,
    {"r_bearing_mm": _("r up to"), "t_min_mm": "t_{min}", "r_seat_max_mm": _("Largest fillet")},
    flags=(restored("r_bearing_mm"), restored("t_min_mm", r_bearing_mm=(3.5, 5))),
)
CHAMFERS = Table(
    FOLDER / "layout-chamfers.csv",
    _("Lead-in chamfers, mm"),
    SHAFT_MANUAL,
    {**D_RANGE, "c_mm": "c"},
    flags=(unverified(d_to_mm=30),),
)
FILLETS = Table(
    FOLDER / "layout-fillets.csv",
    _("Fillets under hubs, mm"),
    SHAFT_MANUAL,
    {**_D_SPAN, "r_mm": "r", "mating_chamfer_mm": _("Chamfer of the hub")},
    flags=(restored("mating_chamfer_mm", d_to_mm=125),),
)
GROOVES = Table(
    FOLDER / "layout-grooves.csv",
    _("Grinding grooves, mm"),
    _("GOST 8820"),
    {**D_RANGE, "b_mm": "b", "h_mm": "h", "r_mm": "r"},
    flags=(restored("b_mm", d_to_mm=(100, 500)), restored("h_mm", d_to_mm=500)),
)

TABLES = (
    *(SIZES, BORES, CYLINDRICAL_ENDS, CONICAL_ENDS, SHOULDERS),
    *(BEARING_SHOULDERS, CHAMFERS, FILLETS, GROOVES, PARALLEL),
)
RA40: LiveList[float] = LiveList(lambda: SIZES.column("size_mm"))
BORE_SERIES: LiveList[float] = LiveList(lambda: BORES.column("d_mm"))


def up(x: float) -> float:
    return next_up(RA40, x)


def end_diameters(*, conical: bool, preferred: bool = False) -> list[float]:
    if conical:
        return CONICAL_ENDS.column("d_mm")
    return (CYLINDRICAL_ENDS.where(preferred=1) if preferred else CYLINDRICAL_ENDS).column("d_mm")


def source_of_shoulders(shoulders: Table) -> Label:
    """For the rows of SHOULDERS that one manual gives."""
    if shoulders.only["table"] == "layout":
        return table_of(LAYOUT_MANUAL, "3.1")
    return table_of(SHAFT_MANUAL, "2.4")
