"""The tables of belt drives, and the names of what they list."""

from collections.abc import Mapping
from pathlib import Path

from calc.i18n import Designation, Label, _
from calc.sheet import LiveMap, Table
from calc.sheet.expression import EPSILON
from calc.sheet.tables import DRIVE_MANUAL, restored, unverified

FOLDER = Path(__file__).parent / "tables"

LOADS: Mapping[str, Label] = {
    "steady": _("steady: starting load up to 1.2 of the nominal"),
    "moderate": _("moderate swings: starting load up to 1.5 of the nominal"),
    "heavy": _("heavy swings: starting load up to twice the nominal"),
    "shock": _("shocks: starting load up to three times the nominal"),
}
_BKNL, _B820 = Designation("BKNL-65", "БКНЛ-65"), Designation("B-820", "Б-820")
_LINED, _UNLINED = _("%(fabric)s with rubber interlayers"), _("%(fabric)s without interlayers")
_FLAT_NAMES: Mapping[str, Label] = {
    "BKNL-65-lined": _LINED % {"fabric": _BKNL},
    "BKNL-65": _UNLINED % {"fabric": _BKNL},
    "B-820-lined": _LINED % {"fabric": _B820},
    "B-820": _UNLINED % {"fabric": _B820},
    "cotton": _("woven cotton"),
}

PULLEYS = Table(
    FOLDER / "belt-pulleys.csv",
    _("Pulley diameters, mm"),
    DRIVE_MANUAL,
    {"d_mm": "d"},
    flags=(unverified(source="added"),),
)
WRAP = Table(
    FOLDER / "belt-wrap.csv",
    _("Wrap factor"),
    DRIVE_MANUAL,
    {"alpha_deg": "α_{1}, °", "C_alpha": "C_{α}"},
    {"flat": _("flat belt"), "v": _("V-belt")},
    split_by=("kind",),
    words={"kind": ("flat", "v")},
    note=_("Below the table, continue the line through its two lowest rows."),
)
DUTY_FACTORS = Table(
    FOLDER / "belt-load.csv",
    _("Duty factor of a belt drive"),
    DRIVE_MANUAL,
    {"load": _("Character of the load"), "C_p": "C_{p}"},
    LOADS,
    words={"load": LOADS},
)
INCLINES = Table(
    FOLDER / "belt-incline.csv",
    _("Incline factor"),
    DRIVE_MANUAL,
    {"incline_up_to_deg": _("θ up to, °"), "C_theta": "C_{θ}"},
    flags=(restored("incline_up_to_deg", incline_up_to_deg=90),),
)
FLAT_TYPES = Table(
    FOLDER / "belt-flat-types.csv",
    _("Kinds of flat belt"),
    DRIVE_MANUAL,
    {
        "belt": _("Belt"),
        "k0_a_MPa": _("A, MPa"),
        "k0_w_MPa": _("W, MPa"),
        "d_delta_rec": _("Advised [d_{1}/δ]"),
        "d_delta_min": _("Least d_{1}/δ"),
        "v_max_m_s": _("v_{max}, m/s"),
    },
    _FLAT_NAMES,
    flags=(unverified("d_delta_min", belt="cotton"),),
    note=_("The reference useful stress is A − W·δ/d₁, at a pretension of 1.76 MPa."),
)


def _flat_belts() -> dict[str, Label]:
    """Ours in their order, for the first is the default, and then those that a book adds."""
    present = FLAT_TYPES.column("belt")
    return {n: _FLAT_NAMES.get(n, n) for n in (*_FLAT_NAMES, *present) if n in present}


FLAT_BELTS: Mapping[str, Label] = LiveMap(_flat_belts)
FLAT_PLIES = Table(
    FOLDER / "belt-flat-plies.csv",
    _("Thickness and width of flat belts, mm"),
    DRIVE_MANUAL,
    {
        "belt": _("Belt"),
        "plies": _("Number of plies"),
        "delta_mm": "δ",
        "b_min_mm": "b_{min}",
        "b_max_mm": "b_{max}",
    },
    _FLAT_NAMES,
    identified_by=("belt", "plies"),
    flags=(
        unverified("delta_mm", "b_min_mm", "b_max_mm", source="added"),
        restored("b_max_mm", plies=6),
    ),
)
FLAT_WIDTHS = Table(
    FOLDER / "belt-flat-widths.csv",
    _("Widths of flat belts and their pulleys, mm"),
    DRIVE_MANUAL,
    {"b_mm": _("Belt width"), "B_pulley_mm": _("Rim width"), "crown_mm": _("Crown of the rim")},
    flags=(
        unverified(source="added"),
        unverified("B_pulley_mm", source="rim-added"),
        unverified("crown_mm"),
    ),
)
FLAT_LENGTHS = Table(
    FOLDER / "belt-flat-lengths.csv",
    _("Lengths of endless flat belts, mm"),
    DRIVE_MANUAL,
    {"L_mm": "L"},
)
V_SECTIONS = Table(
    FOLDER / "belt-v-sections.csv",
    _("Sections of V-belts, mm"),
    DRIVE_MANUAL,
    {
        "section": _("Belt section"),
        "gost_letter": _("Cyrillic name"),
        "b0_mm": "b_{0}",
        "bp_mm": "b_{p}",
        "h_mm": "h",
        "S0_mm2": _("S_{0}, mm²"),
        "L_min_mm": "L_{min}",
        "L_max_mm": "L_{max}",
    },
    flags=(unverified(source="added"), restored("S0_mm2", section=("B", "C", "D", "E"))),
    ordered_by=("b0_mm",),
)


def in_both_alphabets(sections: str) -> str:
    """The same letter names different sections in Latin and in Cyrillic."""
    names = sections.split()
    letters = {row["section"]: row["gost_letter"] for row in V_SECTIONS.rows}
    cyrillic = (letters.get(name, name) for name in names)
    return f"{', '.join(names)} ({', '.join(cyrillic)})"


SECTION_NAMES: Mapping[str, str] = LiveMap(
    lambda: {name: in_both_alphabets(name) for name in V_SECTIONS.column("section")}
)
SPEED_COLUMNS = ("v_up_to_5_m_s", "v_up_to_10_m_s", "v_over_10_m_s")
V_CHOICE = Table(
    FOLDER / "belt-v-choice.csv",
    _("Recommended sections of V-belts"),
    DRIVE_MANUAL,
    {
        "P_up_to_kW": _("P_{1} up to, kW"),
        "v_up_to_5_m_s": _("up to 5 m/s"),
        "v_up_to_10_m_s": _("over 5 to 10 m/s"),
        "v_over_10_m_s": _("over 10 m/s"),
    },
    flags=(restored(*SPEED_COLUMNS),),
    note=_("For an empty cell, take the next filled one to its right."),
)
V_LENGTHS = Table(
    FOLDER / "belt-v-lengths.csv",
    _("Pitch lengths of V-belts, mm"),
    DRIVE_MANUAL,
    {"L_mm": "L"},
    flags=(unverified(source="added"), restored(L_mm=12500)),
)
V_K0 = Table(
    FOLDER / "belt-v-k0.csv",
    _("Reference useful stress of V-belts, MPa"),
    DRIVE_MANUAL,
    {
        "section": _("Belt section"),
        "d1_mm": _("d_{1}, mm"),
        "k0_at_1.18_MPa": _("σ_{0} = 1.18 MPa"),
        "k0_at_1.47_MPa": _("σ_{0} = 1.47 MPa"),
    },
    SECTION_NAMES,
    flags=(restored("d1_mm", d1_mm=(315, 355)),),
    note=_("For a larger pulley, take the last row of the section."),
    identified_by=("section", "d1_mm"),
)

_SHARED = (DUTY_FACTORS, INCLINES, PULLEYS, WRAP)
OF_FLAT_BELTS = (*_SHARED, FLAT_TYPES, FLAT_PLIES, FLAT_WIDTHS, FLAT_LENGTHS)
OF_V_BELTS = (*_SHARED, V_CHOICE, V_SECTIONS, V_LENGTHS, V_K0)


def at_most(value: float, limit: float) -> bool:
    return value <= limit + EPSILON * abs(limit)
