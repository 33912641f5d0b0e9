"""The kinds of stage, the standard ratios and the motors."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from calc.belts.transmission import BELTS
from calc.i18n import Label, _
from calc.sheet import CaseError, Table, per_book
from calc.sheet.tables import DRIVE_MANUAL, Row, restored, unverified
from calc.transmission import Transmission

from .kinds import TRANSMISSIONS, transmission_named

FOLDER = Path(__file__).parent / "tables"

KIND_NAMES: Mapping[str, Label] = {name: kind.title for name, kind in TRANSMISSIONS.items()}


def _fault_in_a_kind(row: Row) -> tuple[str, Label] | None:
    limits = {"eta_min": (0.01, 1), "eta_max": (row["eta_min"], 1)}
    limits |= {"i_min": (1, 1000), "i_max": (row["i_min"], 1000)}
    for column, (low, high) in limits.items():
        if not low <= row[column] <= high:
            message = _("This must lie between %(low)s and %(high)s.")
            return column, message % {"low": low, "high": high}
    return None


def _fault_in_a_motor(row: Row) -> tuple[str, Label] | None:
    for column in ("n_sync_rpm", "P_kW", "n_rpm", "d_shaft_mm", "l_shaft_mm"):
        if row[column] <= 0:
            return column, _("This must be greater than %(limit)s.") % {"limit": 0}
    if row["n_rpm"] > row["n_sync_rpm"]:
        return "n_rpm", _("This must not exceed %(limit)s.") % {"limit": row["n_sync_rpm"]}
    return None


KINDS = Table(
    FOLDER / "drive-stages.csv",
    _("Efficiencies and ratios of a drive's stages"),
    DRIVE_MANUAL,
    {
        "type": _("Kind of stage"),
        "eta_min": "η_{min}",
        "eta_max": "η_{max}",
        "i_min": "i_{min}",
        "i_max": "i_{max}",
    },
    KIND_NAMES,
    flags=tuple(
        unverified(*kind.unverified, type=name)
        for name, kind in TRANSMISSIONS.items()
        if kind.unverified
    ),
    note=_(
        "A worm pair's efficiency is 0.70…0.75 with one start, 0.75…0.82 with two and 0.82…0.92 "
        "with four."
    ),
    words={"type": KIND_NAMES, "ratio_series": ("gear", "worm", "free", "none")},
    fault_in=_fault_in_a_kind,
    if_changed={"note": ""},
)
RATIOS = Table(
    FOLDER / "drive-ratios.csv",
    _("Standard ratios of a reducer's stages"),
    _("GOST 2185-66 and GOST 2144-76"),
    {"i": "i", "row": _("Row of preference")},
    {"gear": _("spur, helical and bevel pairs"), "worm": _("worm pairs")},
    split_by=("ratio_series",),
    flags=(unverified("i"),),
    note=_("Ratios of row 1 are preferred to those of row 2."),
    identified_by=("ratio_series", "i"),
    words={"ratio_series": ("gear", "worm")},
)
MOTORS = Table(
    FOLDER / "drive-motors.csv",
    _("Enclosed fan-cooled motors of series 4A"),
    DRIVE_MANUAL,
    {
        "motor": _("Motor"),
        "n_sync_rpm": _("n_{s}, rpm"),
        "P_kW": _("P_{mot}, kW"),
        "n_rpm": _("n_{mot}, rpm"),
        "d_shaft_mm": _("d_{mot}, mm"),
        "l_shaft_mm": _("l_{mot}, mm"),
        "h_axis_mm": _("Height of the axis, mm"),
    },
    flags=(
        restored("motor", "n_rpm", source="restored"),
        unverified("motor", "n_rpm", source="added"),
        unverified("d_shaft_mm", "l_shaft_mm", h_axis_mm=(63, 180, 200, 225)),
    ),
    note=_("Catalogues differ in the rated speed by up to 20 rpm. Use the speeds of this table."),
    identified_by=("motor",),
    ordered_by=("n_sync_rpm", "P_kW"),
    fault_in=_fault_in_a_motor,
    if_changed={"title": _("Motors")},
)
TABLES = (KINDS, RATIOS, MOTORS)


@dataclass(frozen=True)
class StageKind:
    name: str
    eta_min: float
    eta_max: float
    eta_default: float
    i_min: float
    i_max: float
    series: tuple[float, ...]  # its standard ratios; none where any ratio can be made

    @property
    def transmission(self) -> Transmission:
        return TRANSMISSIONS[self.name]

    @property
    def is_coupling(self) -> bool:
        return not self.transmission.changes_speed

    @property
    def is_belt(self) -> bool:
        return self.name in BELTS


@per_book
def kind_named(name: str) -> StageKind:
    if transmission_named(name).name not in KINDS.column("type"):
        message = _("The book’s table of stages has no row for this one: %(kind)s.")
        raise CaseError("stages", message % {"kind": KIND_NAMES[name]})
    row = KINDS.row(type=name)
    bounds = {key: row[key] for key in ("eta_min", "eta_max", "i_min", "i_max")}
    bounds["eta_default"] = min(max(row["eta_default"], row["eta_min"]), row["eta_max"])
    series = tuple(RATIOS.where(ratio_series=row["ratio_series"]).column("i"))
    return StageKind(name, series=series, **bounds)
