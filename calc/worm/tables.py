"""The tables of a worm pair, and the names of its materials."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from calc.i18n import Designation, Label, Text, _
from calc.sheet import LiveMap, Table
from calc.sheet.in_force import book_in_force
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL, Row, load_rows, restored, unverified

FOLDER = Path(__file__).parent / "tables"

TIN_BRONZE, HARD_BRONZE, CAST_IRON = "tin-bronze", "hard-bronze", "cast-iron"
GROUPS: Mapping[str, Label] = {
    TIN_BRONZE: _("tin bronze"),
    HARD_BRONZE: _("tin-free bronze or brass"),
    CAST_IRON: _("cast iron"),
}
_PROCESSES: Mapping[str, Label] = {
    "sand": _("sand-cast"),
    "chill": _("chill-cast"),
    "centrifugal": _("centrifugally cast"),
    "chill or centrifugal": _("chill-cast or centrifugally cast"),
    "through-hardened": _("hardened throughout"),
    "surface-hardened": _("hardened on the surface"),
    "carburised": _("carburised and hardened"),
    "nitrided": _("nitrided"),
}
_TREATMENTS = ("through-hardened", "surface-hardened", "carburised", "nitrided")


def _grade(row: Row) -> Label:
    """An id is the grade in Latin letters, then the process, if the grade has several."""
    latin = row["id"]
    for process in ("sand", "chill", "centrifugal", "through", "surface", "carburised"):
        latin = latin.removesuffix(f"-{process}")
    return Designation(latin, row["grade"].removeprefix("Сталь "))


def _labels(path: Path) -> dict[str, Label]:
    return {**GROUPS, **_PROCESSES, **{row["grade"]: _grade(row) for row in load_rows(path)}}


def _names(table: Table, process: str) -> Mapping[str, Label]:
    """A book's own grade or process is shown as it was typed."""
    labels, rows = table.in_book(book_in_force()).labels, table.rows
    namesakes = Counter((row["grade"], row[process]) for row in rows)

    def name(row: Row) -> Label:
        grade, how = (labels.get(row[column], row[column]) for column in ("grade", process))
        words = _("%(grade)s, %(process)s") % {"grade": grade, "process": how}
        if namesakes[row["grade"], row[process]] == 1:
            return words
        return Text("%(name)s (%(id)s)", {"name": words, "id": row["id"]})

    return {row["id"]: name(row) for row in rows}


STEELS = Table(
    FOLDER / "worm-steels.csv",
    _("Steels for worms"),
    DRIVE_MANUAL,
    {
        "grade": _("Steel"),
        "treatment": _("Heat treatment"),
        "sigma_B_MPa": _("σ_{B}, MPa"),
        "sigma_T_MPa": _("σ_{T}, MPa"),
        "hardness_min_HRC": _("HRC, from"),
        "hardness_max_HRC": _("HRC, to"),
    },
    _labels(FOLDER / "worm-steels.csv"),
    words={"treatment": _TREATMENTS},
)
WHEEL_MATERIALS = Table(
    FOLDER / "worm-wheel-materials.csv",
    _("Materials for worm wheels"),
    DRIVE_MANUAL,
    {
        "grade": _("Material"),
        "casting": _("Casting"),
        "group": _("Group of materials"),
        "sigma_B_MPa": _("σ_{B}, MPa"),
        "sigma_T_MPa": _("σ_{T}, MPa"),
        "vs_max_m_s": _("[v_{s}], m/s"),
    },
    _labels(FOLDER / "worm-wheel-materials.csv"),
    flags=(
        restored("grade", grade=("БрОЦС6-6-3", "БрАЖН10-4-4", "ЛАЖМц66-6-3-2")),
        unverified("sigma_B_MPa", origin="added"),
        unverified("vs_max_m_s", vs_max_m_s=(4, 12)),
        unverified("group", grade="ЛАЖМц66-6-3-2"),
    ),
    note=_(
        "Where the manual gives a range of strength, this is its lower end. For cast iron it is "
        "the strength in bending."
    ),
    words={"group": tuple(GROUPS)},
)
CONTACT_ALLOWABLE = Table(
    FOLDER / "worm-contact-allowable.csv",
    _("Allowable contact stress of a worm wheel, by the sliding speed"),
    DRIVE_MANUAL,
    {
        "group": _("Group of materials"),
        "vs_m_s": _("v_{s}, m/s"),
        "sigma_HP_MPa": _("[σ_{H}], MPa"),
    },
    GROUPS,
    note=_("The figures for bronze assume a worm harder than 45 HRC."),
    words={"group": (HARD_BRONZE, CAST_IRON)},
)
CONTACT_SOURCE = table_of(DRIVE_MANUAL, "27")
EFFICIENCY = Table(
    FOLDER / "worm-efficiency.csv",
    _("First estimate of a worm pair's efficiency"),
    DRIVE_MANUAL,
    {"z1": "z_{1}", "eta_min": "η_{min}", "eta_max": "η_{max}"},
)
FORM_FACTOR = Table(
    FOLDER / "worm-form-factor.csv",
    _("Form factor of a worm wheel's tooth"),
    DRIVE_MANUAL,
    {"zv": "z_{v2}", "Y_F": "Y_{F2}"},
)
FRICTION = Table(
    FOLDER / "worm-friction.csv",
    _("Friction angle in a worm pair"),
    DRIVE_MANUAL,
    {"vs_m_s": _("v_{s}, m/s"), "rho_deg": "ρ, °"},
    flags=(restored("rho_deg"),),
)
CENTRE_DISTANCES = Table(
    FOLDER / "worm-centre-distances.csv",
    _("Centre distances of worm pairs"),
    _("GOST 2144"),
    {"aw_mm": _("a_{w}, mm")},
    flags=(restored(origin="repaired"),),
)
MODULES = Table(
    FOLDER / "worm-modules.csv",
    _("Modules of worm pairs"),
    _("GOST 19672"),
    {"m_mm": _("m, mm")},
    flags=(unverified(origin="added"),),
)
DIAMETER_FACTORS = Table(
    FOLDER / "worm-diameter-factors.csv",
    _("Diameter factors of worms"),
    _("GOST 19672"),
    {"q": "q"},
)
TABLES = (
    EFFICIENCY,
    STEELS,
    WHEEL_MATERIALS,
    CONTACT_ALLOWABLE,
    DIAMETER_FACTORS,
    CENTRE_DISTANCES,
    MODULES,
    FRICTION,
    FORM_FACTOR,
)

STEEL_NAMES = LiveMap(lambda: _names(STEELS, "treatment"))
WHEEL_NAMES = LiveMap(lambda: _names(WHEEL_MATERIALS, "casting"))
