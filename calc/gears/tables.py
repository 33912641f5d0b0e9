"""The tables of gear pairs, and the names of their steels."""

from collections.abc import Mapping
from pathlib import Path

from calc.books.titles import DUNAEV_LELIKOV
from calc.i18n import Designation, Label, _
from calc.sheet import Table
from calc.sheet.in_force import LiveList, LiveMap, book_in_force
from calc.sheet.sources import recalled
from calc.sheet.tables import DRIVE_MANUAL, PRACTICE, Row, restored, unverified

FOLDER = Path(__file__).parent / "tables"

LAYOUTS: Mapping[str, Label] = {
    "symmetric": _("midway between the bearings"),
    "asymmetric": _("nearer to one bearing"),
    "overhung-ball": _("overhung, on ball bearings"),
    "overhung-roller": _("overhung, on roller bearings"),
}
TEETH: Mapping[str, Label] = {"spur": _("straight teeth"), "helical": _("helical teeth")}
CLASSES: Mapping[str, Label] = {"soft": _("soft teeth"), "hard": _("hard teeth")}
TREATMENTS: Mapping[str, Label] = {
    "normalised": _("normalised"),
    "improved": _("quenched and tempered"),
    "through-hardened": _("through-hardened"),
    "surface-hardened": _("surface-hardened"),
    "carburised": _("carburised"),
    "nitrided": _("nitrided"),
}
REGIMES: Mapping[str, Label] = {
    "0": _("0: constant"),
    "I": _("I: heavy"),
    "II": _("II: medium, uniform"),
    "III": _("III: medium, normal"),
    "IV": _("IV: light"),
    "V": _("V: very light"),
}
SCALES = ("HB", "HRC", "HV")
_LATIN = {"Сталь 40Х": "40Kh", "Сталь 40Л": "40L", "Сталь 20Х": "20Kh", "Сталь 40ХНМА": "40KhNMA"}
_LATIN |= {f"Сталь {number}": str(number) for number in (15, 35, 45, 50, 55)}
GRADES: Mapping[str, Label] = {
    name: _("steel %(grade)s") % {"grade": Designation(latin, name.removeprefix("Сталь "))}
    for name, latin in _LATIN.items()
}
_ADDED = unverified(origin="added")
_GROUP = {"layout": _("Place of the pinion"), "class": _("Teeth")}
_GROUP_WORDS = {"layout": LAYOUTS, "class": CLASSES}
_STEEL_WORDS = {"treatment": TREATMENTS, "hardness_scale": SCALES}
_HARDNESS = {
    "treatment": _("Heat treatment"),
    "hardness_scale": _("Hardness scale"),
    "hardness_min": _("From"),
    "hardness_max": _("Up to"),
}

MATERIALS = Table(
    FOLDER / "gear-materials.csv",
    _("Steels for gears"),
    DRIVE_MANUAL,
    {
        "grade": _("Steel"),
        **_HARDNESS,
        "core_hardness_HRC": _("Core, HRC"),
        "sigma_B_MPa": _("σ_{u}, MPa"),
        "sigma_T_MPa": _("σ_{y}, MPa"),
    },
    {**GRADES, **TREATMENTS},
    flags=(_ADDED,),
    words=_STEEL_WORDS,
    unread=("blank_d_max_mm",),
    needed=(*_HARDNESS, "sigma_B_MPa", "sigma_T_MPa"),
)
MATERIAL_PAIRS = Table(
    FOLDER / "gear-material-pairs.csv",
    _("Materials that run well together"),
    DRIVE_MANUAL,
    {"pinion": _("Pinion"), "wheel": _("Gear wheel")},
    {
        **{f"steel {latin}": GRADES[name] for name, latin in _LATIN.items()},
        "brass": _("brass"),
        "bronze": _("bronze"),
        "aluminium alloy D16T": _("aluminium alloy D16T"),
        "aluminium alloy V95T1": _("aluminium alloy V95T1"),
    },
)
ENDURANCE = Table(
    FOLDER / "gear-endurance.csv",
    _("Endurance limits of gear teeth, MPa"),
    DRIVE_MANUAL,
    {
        **_HARDNESS,
        "class": _("Teeth"),
        **{"H0_slope_MPa": "a", "H0_const_MPa": "b"},
        **{"F0_slope_MPa": "c", "F0_core_slope_MPa": "d", "F0_const_MPa": "e"},
        **{"S_H": "S_{H}", "K_HL_max": "K_{HL max}", "K_FL_root": "q", "K_FL_max": "K_{FL max}"},
    },
    {**TREATMENTS, **CLASSES},
    flags=(
        restored("H0_slope_MPa", "F0_core_slope_MPa", treatment="nitrided"),
        restored("K_HL_max", treatment=("normalised", "improved")),
        unverified("K_HL_max", "F0_const_MPa", treatment="through-hardened"),
    ),
    note=_(
        "With H for the hardness of the surface, σ_{H0} = a·H + b and σ_{F0} = c·H + d·HRC + e, "
        "where HRC is that of the core. q is the degree of the root in K_{FL}."
    ),
    words={**_STEEL_WORDS, "class": CLASSES},
    unread=("table17_hardness", "table18_hardness"),
)
BASE_CYCLES = Table(
    FOLDER / "gear-base-cycles.csv",
    _("Base numbers of contact cycles, millions"),
    DRIVE_MANUAL,
    {"hardness": _("Surface hardness"), "N_H0_million_cycles": "N_{H0}"},
    split_by=("scale",),
    words={"scale": SCALES},
    flags=(_ADDED,),
)
WIDTH_RATIOS = Table(
    FOLDER / "gear-width-ratio.csv",
    _("Recommended face-width ratios ψ_{bd}"),
    DRIVE_MANUAL,
    {**_GROUP, "psi_bd_min": _("From"), "psi_bd_max": _("Up to")},
    {**LAYOUTS, **CLASSES},
    words=_GROUP_WORDS,
)
CONTACT_CONCENTRATION = Table(
    FOLDER / "gear-k-hbeta.csv",
    _("Load concentration on gear teeth, for contact"),
    DRIVE_MANUAL,
    {**_GROUP, "psi_bd": "ψ_{bd}", "K_Hbeta": "K_{Hβ}"},
    {**LAYOUTS, **CLASSES},
    words=_GROUP_WORDS,
    across="psi_bd",
)
BENDING_CONCENTRATION = Table(
    FOLDER / "gear-k-fbeta.csv",
    _("Load concentration on gear teeth, for bending"),
    DRIVE_MANUAL,
    {**_GROUP, "psi_bd": "ψ_{bd}", "K_Fbeta": "K_{Fβ}"},
    {**LAYOUTS, **CLASSES},
    words=_GROUP_WORDS,
    across="psi_bd",
    flags=(restored("K_Fbeta", layout="asymmetric", psi_bd=0.2, **{"class": "hard"}),),
)
SIZING_CONSTANTS = Table(
    FOLDER / "gear-sizing-constants.csv",
    _("Sizing constants of steel gears"),
    DRIVE_MANUAL,
    {
        "K_a_spur_MPa^(1/3)": _("K_{a}, straight teeth"),
        "K_a_helical_MPa^(1/3)": _("K_{a}, helical teeth"),
        "K_d_spur_MPa^(1/3)": _("K_{d}, straight teeth"),
        "K_d_helical_MPa^(1/3)": _("K_{d}, helical teeth"),
    },
    only={"pinion": "steel", "wheel": "steel"},
    unread=("Z_M_MPa^(1/2)",),
)
PSI_BA_SERIES = Table(
    FOLDER / "gear-psi-ba.csv",
    _("Standard face-width ratios ψ_{ba}"),
    _("GOST 2185"),
    {"psi_ba": "ψ_{ba}"},
    flags=(_ADDED,),
)
CENTRE_DISTANCES = Table(
    FOLDER / "gear-centre-distances.csv",
    _("Centre distances of gear pairs, mm"),
    _("GOST 2185"),
    {"aw_mm": "a_{w}", "row": _("Preferred (1)")},
    flags=(_ADDED,),
)
MODULES = Table(
    FOLDER / "gear-modules.csv",
    _("Modules of gears, mm"),
    _("GOST 9563"),
    {"m_mm": "m", "row": _("Preferred (1)")},
    flags=(_ADDED,),
)
BEVEL_WIDTHS = Table(
    FOLDER / "gear-bevel-widths.csv",
    _("Face widths of bevel gears, mm"),
    _("GOST 12289"),
    {"de2_mm": "d_{e2}", "u": "u", "b_mm": "b"},
    across="u",
    flags=(restored("b_mm", origin="repaired"), unverified("b_mm", origin="added")),
)
ACCURACY = Table(
    FOLDER / "gear-accuracy.csv",
    _("Highest pitch-line speeds of gears, m/s"),
    DRIVE_MANUAL,
    {"teeth": _("Teeth"), "grade": _("Accuracy grade"), "v_max_m_s": "[v]"},
    {**TEETH, "bevel": _("straight bevel teeth")},
    across="grade",
    words={"teeth": (*TEETH, "bevel")},
)
FORM_FACTORS = Table(
    FOLDER / "gear-form-factor.csv",
    _("Form factors of gear teeth"),
    DRIVE_MANUAL,
    {"zv": "z_{v}", "Y_F": "Y_{F}"},
)
LOAD_REGIMES = Table(
    FOLDER / "gear-load-regimes.csv",
    _("Equivalence factors of the typical load regimes"),
    _("GOST 21354"),
    {
        "regime": _("Typical load regime"),
        **{"mu_H": "μ_{3}", "mu_F6": "μ_{6}", "mu_F9": "μ_{9}", "mu_1": "μ_{1}", "mu_4": "μ_{4}"},
    },
    REGIMES,
    flags=(unverified("mu_1", "mu_4"),),
    note=_(
        "μ_{k} is the mean of the k-th power of the load. Steel teeth take μ_{3} in contact, and "
        "in bending μ_{6} if soft and μ_{9} if hard."
    ),
    words={"regime": REGIMES},
)
HARDNESS_SCALES = Table(
    FOLDER / "gear-hardness-scales.csv",
    _("Equivalent hardness numbers"),
    PRACTICE,
    {scale: scale for scale in SCALES},
    flags=(unverified(),),
)
PEAK_LIMITS = Table(
    FOLDER / "gear-peak-limits.csv",
    _("Stresses that gear teeth allow at the peak load"),
    recalled(DUNAEV_LELIKOV),
    {
        "treatment": _("Heat treatment"),
        **{"H_per_sigma_T": "a", "H_per_HRC": "b", "H_max_MPa": _("[σ_{H max}] at most, MPa")},
        **{"F_per_sigma_T": "c", "F_per_sigma_B": "d", "k_peak": "k"},
    },
    TREATMENTS,
    flags=(unverified("H_per_sigma_T", "H_per_HRC", "H_max_MPa", "k_peak"),),
    note=_(
        "[σ_{H max}] = a·σ_{y} + b·HRC, and "
        "[σ_{F max}] = c·σ_{y} + d·σ_{u} + k·σ_{F0}·K_{FL max}/1.75."
    ),
    words={"treatment": TREATMENTS},
)


def _steels() -> dict[str, Row]:
    """Those whose treatment has endurance limits."""
    treatments = ENDURANCE.column("treatment")
    return {row["id"]: row for row in MATERIALS.rows if row["treatment"] in treatments}


def _steel_names() -> dict[str, Label]:
    labels = MATERIALS.in_book(book_in_force()).labels

    def parts(row: Row) -> dict[str, Label]:
        ends = dict.fromkeys(f"{row[f'hardness_{end}']:g}" for end in ("min", "max"))
        return {
            "grade": labels.get(row["grade"], row["grade"]),
            "treatment": TREATMENTS[row["treatment"]],
            "hardness": f"{'…'.join(ends)} {row['hardness_scale']}",
        }

    words = _("%(grade)s, %(treatment)s, %(hardness)s")
    return {name: words % parts(row) for name, row in STEELS.items()}


STEELS: Mapping[str, Row] = LiveMap(_steels)
STEEL_NAMES: Mapping[str, Label] = LiveMap(_steel_names)
ALL_MODULES = LiveList(lambda: MODULES.column("m_mm"))
PREFERRED_MODULES = LiveList(lambda: MODULES.where(row=1).column("m_mm") or ALL_MODULES.now())

OF_OPEN_PAIRS = (
    *(MATERIALS, MATERIAL_PAIRS, ENDURANCE, WIDTH_RATIOS, BENDING_CONCENTRATION),
    *(MODULES, ACCURACY, FORM_FACTORS, LOAD_REGIMES, PEAK_LIMITS),
)
_CLOSED = (*OF_OPEN_PAIRS, BASE_CYCLES, CONTACT_CONCENTRATION, SIZING_CONSTANTS, HARDNESS_SCALES)
OF_CYLINDRICAL_PAIRS = (*_CLOSED, PSI_BA_SERIES, CENTRE_DISTANCES)
OF_BEVEL_PAIRS = (*_CLOSED, BEVEL_WIDTHS)
