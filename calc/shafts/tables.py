"""The tables of the fatigue calculation."""

from collections.abc import Mapping
from pathlib import Path

from calc.i18n import Designation, Label, _
from calc.sheet import Table
from calc.sheet.tables import (
    DRIVE_MANUAL,
    FATIGUE_MANUAL,
    SHAFT_MANUAL,
    Row,
    load_rows,
    restored,
    unverified,
)

from .model import CUTTERS, FIT_CLASSES, HARDENINGS, RAISERS, SPLINE_FORMS, STEEL_CLASSES

FOLDER = Path(__file__).parent / "tables"
_SEVERAL = _("Course manuals on shafts and on fatigue")

_LABELS: Mapping[str, Label] = {
    **CUTTERS,
    **FIT_CLASSES,
    **SPLINE_FORMS,
    **HARDENINGS,
    **RAISERS,
    **STEEL_CLASSES,
    "tabular": _("tabular"),
    "gost-25504": _("GOST 25.504"),
    "any": "—",
    "small": _("a/d < 0.15"),
    "large": _("a/d = 0.15…0.25"),
    "low": _("σ_{u} ≤ 700 MPa"),
    "high": _("σ_{u} > 700 MPa"),
    "smooth": _("K_{σ} < 1.1, or no raiser"),
    "mild": _("K_{σ} = 1.1…1.8"),
    "sharp": _("K_{σ} ≥ 1.8, or a fit"),
}
_STRENGTH = {"sigma_u_MPa": _("σ_{u}, MPa")}
_K = {"K_sigma": "K_{σ}", "K_tau": "K_{τ}"}
_KD: Mapping[str, Label] = {
    "Kd_sigma_carbon": _("K_{dσ}, carbon steel"),
    "Kd_sigma_alloy": _("K_{dσ}, alloy steel"),
    "Kd_tau": "K_{dτ}",
}
_KV = {"Kv_min": _("K_{v}, from"), "Kv_max": _("K_{v}, to")}
_D_MM = _("d, mm")
_BANDS = {"strength_band": ("low", "high")}
_HARDENED = {"hardening": tuple(name for name in HARDENINGS if name != "none")}


def designation_of(row: Row) -> Label:
    """Of a row of the table of steels, which may be a book's own."""
    return Designation(row["grade"].partition("-HB")[0], row["name_ru"])


_GRADE_NAMES = {row["grade"]: designation_of(row) for row in load_rows(FOLDER / "steel-grades.csv")}

STEELS = Table(
    FOLDER / "steel-grades.csv",
    _("Mechanical properties of steels, MPa"),
    _SEVERAL,
    {
        "grade": _("Steel"),
        "HB_min": "HB",
        "blank_d_max_mm": _("Blank up to, mm"),
        "steel_class": _("Class"),
        "sigma_u_MPa": _("σ_{u}"),
        "sigma_y_MPa": _("σ_{y}"),
        "tau_y_MPa": _("τ_{y}"),
        "sigma_end_MPa": "σ_{−1}",
        "tau_end_MPa": "τ_{−1}",
        "psi_tau": "ψ_{τ}",
    },
    {**_LABELS, **_GRADE_NAMES},
    flags=(
        restored("sigma_y_MPa", grade="45-HB240"),
        unverified("grade", grade="St3ps"),
        unverified("sigma_u_MPa", grade=("40", "45", "50", "60")),
    ),
    words={"steel_class": tuple(STEEL_CLASSES)},
)
FILLET_TABULAR = Table(
    FOLDER / "fatigue-fillet-tabular.csv",
    _("Concentration factors of a fillet, tabular method"),
    SHAFT_MANUAL,
    {"t_over_r": "t/r", "r_over_d": "r/d", **_STRENGTH, **_K},
    across="sigma_u_MPa",
    flags=(
        restored("K_sigma", t_over_r=1, r_over_d=0.02, sigma_u_MPa=900),
        restored("K_sigma", t_over_r=2, r_over_d=0.01, sigma_u_MPa=900),
        restored("K_sigma", t_over_r=2, r_over_d=0.03, sigma_u_MPa=(700, 900)),
        restored("K_tau", t_over_r=(1, 2), r_over_d=0.05, sigma_u_MPa=1200),
        restored("K_tau", t_over_r=2, r_over_d=0.01, sigma_u_MPa=1200),
        restored("K_tau", t_over_r=2, r_over_d=(0.02, 0.03, 0.05), sigma_u_MPa=900),
        restored("K_tau", t_over_r=3, r_over_d=0.03, sigma_u_MPa=500),
        restored("r_over_d", t_over_r=1, r_over_d=0.1),
        restored("r_over_d", t_over_r=2, r_over_d=0.05),
    ),
)
NOTCH_GOST = Table(
    FOLDER / "fatigue-notch-gost.csv",
    _("Concentration factors of fillets and grooves, GOST 25.504"),
    FATIGUE_MANUAL,
    {"r_over_d": "r/d", **_STRENGTH, **_K},
    _LABELS,
    across="sigma_u_MPa",
    split_by=("raiser",),
    words={"raiser": ("fillet", "groove")},
)
RAISERS_BY_STRENGTH = Table(
    FOLDER / "fatigue-raisers.csv",
    _("Concentration factors of keyways, splines, threads and holes"),
    _SEVERAL,
    {"variant": "", **_STRENGTH, **_K},
    _LABELS,
    across="sigma_u_MPa",
    split_by=("raiser", "method"),
    flags=(
        restored("variant", method="tabular", raiser="keyway"),
        restored(
            "K_tau", method="tabular", variant=("involute", "small", "large"), sigma_u_MPa=800
        ),
        restored("K_sigma", method="tabular", raiser="thread", sigma_u_MPa=800),
        restored("K_sigma", method="tabular", raiser="splines", sigma_u_MPa=(600, 800)),
        unverified("K_tau", method="tabular", raiser="thread", sigma_u_MPa=800),
    ),
    words={
        "method": ("tabular", "gost-25504"),
        "raiser": ("keyway", "splines", "thread", "hole"),
        "variant": (*CUTTERS, *SPLINE_FORMS, "any", "small", "large"),
    },
)
RAISERS_TABULAR = RAISERS_BY_STRENGTH.where(method="tabular")
RAISERS_GOST = RAISERS_BY_STRENGTH.where(method="gost-25504")
RAISERS_SIMPLIFIED = Table(
    FOLDER / "fatigue-raisers-simplified.csv",
    _("Concentration factors, simplified method"),
    DRIVE_MANUAL,
    {"strength_band": _("Strength"), "r_over_d": "r/d", **_K},
    _LABELS,
    split_by=("raiser",),
    flags=(restored("strength_band"),),
    words={"raiser": ("fillet", "keyway", "fit", "thread"), **_BANDS},
)
FIT = Table(
    FOLDER / "fatigue-fit.csv",
    _("Ratios for a part fitted on the shaft"),
    _SEVERAL,
    {"d_mm": _D_MM, **_STRENGTH, "ratio_sigma": "K_{σ}/K_{dσ}", "ratio_tau": "K_{τ}/K_{dτ}"},
    _LABELS,
    across="sigma_u_MPa",
    split_by=("fit_class",),
    flags=(
        restored("ratio_sigma", "ratio_tau", fit_class="II", d_mm=100, sigma_u_MPa=1000),
        unverified("ratio_tau", fit_class="I", d_mm=50, sigma_u_MPa=(600, 900, 1000, 1200)),
        unverified("ratio_tau", fit_class="II", d_mm=50, sigma_u_MPa=range(500, 1001, 100)),
    ),
    words={"fit_class": tuple(FIT_CLASSES)},
)
SIZE_TABULAR = Table(
    FOLDER / "fatigue-size-tabular.csv",
    _("Size factors, tabular method"),
    SHAFT_MANUAL,
    {"d_mm": _D_MM, **_KD},
    flags=(restored("Kd_sigma_alloy", d_mm=20),),
)
SIZE_SIMPLIFIED = Table(
    FOLDER / "fatigue-size-simplified.csv",
    _("Size factors, simplified method"),
    DRIVE_MANUAL,
    {"d_over_mm": _("d over, mm"), "d_upto_mm": _("d up to, mm"), **_KD},
    flags=(unverified(*_KD, source="added"),),
)
SURFACE = Table(
    FOLDER / "fatigue-surface-tabular.csv",
    _("Surface factors"),
    SHAFT_MANUAL,
    {
        "strength_band": _("Strength"),
        "Ra_um": _("Ra, µm"),
        "KF_sigma": "K_{Fσ}",
        "KF_tau": "K_{Fτ}",
    },
    _LABELS,
    across="Ra_um",
    flags=(restored("KF_tau", strength_band="high", Ra_um=0.8),),
    words=_BANDS,
)
HARDENING_TABULAR = Table(
    FOLDER / "fatigue-hardening-tabular.csv",
    _("Hardening factors, tabular method"),
    SHAFT_MANUAL,
    {"notch_band": _("Raiser that governs bending"), **_KV},
    _LABELS,
    split_by=("hardening",),
    flags=(unverified("Kv_min", hardening="shot-peening", notch_band="sharp"),),
    words={**_HARDENED, "notch_band": ("smooth", "mild", "sharp")},
)
HARDENING_GOST = Table(
    FOLDER / "fatigue-hardening-gost.csv",
    _("Hardening factors, GOST 25.504"),
    FATIGUE_MANUAL,
    {"specimen_d_from_mm": _("d from, mm"), "specimen_d_to_mm": _("d up to, mm"), **_KV},
    _LABELS,
    split_by=("hardening",),
    words=_HARDENED,
)

GOST_TABLES = (STEELS, NOTCH_GOST, RAISERS_BY_STRENGTH, FIT, HARDENING_GOST)
TABLES = (
    *GOST_TABLES,
    *(FILLET_TABULAR, SIZE_TABULAR, SURFACE, HARDENING_TABULAR),
    *(RAISERS_SIMPLIFIED, SIZE_SIMPLIFIED),
)
