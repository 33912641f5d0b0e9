"""The tables of the fatigue calculation. docs/shaft.md says where they differ from print."""

from collections.abc import Mapping
from pathlib import Path

from calc.i18n import Designation, Label, _
from calc.sheet import Table
from calc.sheet.tables import Row, load_rows

from .model import CUTTERS, HARDENINGS, RAISERS, SPLINE_FORMS, STEEL_CLASSES

_TEXT_COLUMNS = (
    *("grade", "name_ru", "steel_class", "source", "method", "raiser", "variant"),
    *("strength_band", "fit_class", "hardening", "notch_band"),
)


def _rows(name: str) -> tuple[Row, ...]:
    return load_rows(Path(__file__).parent / "tables" / f"{name}.csv", _TEXT_COLUMNS)


SHAFT_MANUAL = _("“Calculation and design of shafts by computer”")
DRIVE_MANUAL = _("V. O. Petryk, “Calculation of transmissions in mechanical engineering”, 2009")
FATIGUE_MANUAL = _("Course manual after GOST 25.504-82")
_SEVERAL = _("Course manuals on shafts and on fatigue")

_LABELS: Mapping[str, Label] = {
    **CUTTERS,
    **SPLINE_FORMS,
    **HARDENINGS,
    **RAISERS,
    **STEEL_CLASSES,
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
_CONCENTRATION = _("Effective concentration factors")
_SIZE = _("Size factors")
_HARDENING = _("Hardening factors")

_GRADE_NAMES = {
    row["grade"]: Designation(row["grade"].partition("-HB")[0], row["name_ru"])
    for row in _rows("steel-grades")
}
STEELS = Table(
    _("Mechanical properties of steels, MPa"),
    _SEVERAL,
    _rows("steel-grades"),
    {
        "grade": _("Steel"),
        "HB_min": "HB",
        "steel_class": _("Class"),
        "sigma_u_MPa": _("σ_{u}"),
        "sigma_y_MPa": _("σ_{y}"),
        "tau_y_MPa": _("τ_{y}"),
        "sigma_end_MPa": "σ_{−1}",
        "tau_end_MPa": "τ_{−1}",
        "psi_tau": "ψ_{τ}",
    },
    {**_LABELS, **_GRADE_NAMES},
)
FILLET_TABULAR = Table(
    _CONCENTRATION,
    SHAFT_MANUAL,
    _rows("fatigue-fillet-tabular"),
    {"t_over_r": "t/r", "r_over_d": "r/d", **_STRENGTH, **_K},
    across="sigma_u_MPa",
)
NOTCH_GOST = Table(
    _CONCENTRATION,
    FATIGUE_MANUAL,
    _rows("fatigue-notch-gost"),
    {"r_over_d": "r/d", **_STRENGTH, **_K},
    across="sigma_u_MPa",
)
RAISERS_BY_STRENGTH = Table(
    _CONCENTRATION,
    _SEVERAL,
    _rows("fatigue-raisers"),
    {"variant": "", **_STRENGTH, **_K},
    _LABELS,
    across="sigma_u_MPa",
)
RAISERS_SIMPLIFIED = Table(
    _CONCENTRATION,
    DRIVE_MANUAL,
    _rows("fatigue-raisers-simplified"),
    {"strength_band": _("Strength"), "r_over_d": "r/d", **_K},
    _LABELS,
)
FIT = Table(
    _("Ratios for a part fitted on the shaft"),
    _SEVERAL,
    _rows("fatigue-fit"),
    {"d_mm": _D_MM, **_STRENGTH, "ratio_sigma": "K_{σ}/K_{dσ}", "ratio_tau": "K_{τ}/K_{dτ}"},
    across="sigma_u_MPa",
)
SIZE_TABULAR = Table(_SIZE, SHAFT_MANUAL, _rows("fatigue-size-tabular"), {"d_mm": _D_MM, **_KD})
SIZE_SIMPLIFIED = Table(
    _SIZE,
    DRIVE_MANUAL,
    _rows("fatigue-size-simplified"),
    {"d_over_mm": _("d over, mm"), "d_upto_mm": _("d up to, mm"), **_KD},
)
SURFACE = Table(
    _("Surface factors"),
    SHAFT_MANUAL,
    _rows("fatigue-surface-tabular"),
    {
        "strength_band": _("Strength"),
        "Ra_um": _("Ra, µm"),
        "KF_sigma": "K_{Fσ}",
        "KF_tau": "K_{Fτ}",
    },
    _LABELS,
    across="Ra_um",
)
HARDENING_TABULAR = Table(
    _HARDENING,
    SHAFT_MANUAL,
    _rows("fatigue-hardening-tabular"),
    {"notch_band": _("Raiser that governs bending"), **_KV},
    _LABELS,
)
HARDENING_GOST = Table(
    _HARDENING,
    FATIGUE_MANUAL,
    _rows("fatigue-hardening-gost"),
    {"specimen_d_from_mm": _("d from, mm"), "specimen_d_to_mm": _("d up to, mm"), **_KV},
)
PARALLEL_KEYS = _rows("key-parallel")
