"""The tables of elastic couplings, and the names of what they list."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from calc.i18n import Label, _
from calc.sheet import LiveMap, Table
from calc.sheet.sources import partly_recalled, recalled
from calc.sheet.tables import Flag, Row, unverified

FOLDER = Path(__file__).parent / "tables"

GUIDES = _("Course guides on couplings")
RECALLED = recalled(_("Course-project textbooks"))
SUPPLIERS_LIST = _("A supplier’s list of the sizes of GOST 21424-93")

LOADS: Mapping[str, Label] = {
    "steady": _("steady"),
    "moderate": _("with moderate swings"),
    "heavy": _("with heavy swings"),
    "shock": _("with shocks"),
}
PIN_BUSH, SPIDER = "pin-bush", "spider"
TYPES: Mapping[str, Label] = {PIN_BUSH: _("pin-and-bush coupling"), SPIDER: _("spider coupling")}

DUTY = Table(
    FOLDER / "coupling-duty.csv",
    _("Duty factor of a coupling"),
    partly_recalled(GUIDES),
    {"load": _("Character of the load"), "K_min": "K_{min}", "K_max": "K_{max}"},
    LOADS,
    flags=(unverified("K_max"), unverified(load=("heavy", "shock"))),
)


_READ = {
    PIN_BUSH: _("Only the nominal torques were read, in a supplier’s list."),
    SPIDER: _("Only the cells without a mark were read, in a course guide and a catalogue."),
}


def _sizes(kind: str, title: Label, source: Label, own: Mapping[str, Label], *flags: Flag) -> Table:
    path = FOLDER / f"coupling-{kind}.csv"
    headings: Mapping[str, Label] = {
        "T_nom_Nm": _("T_{nom}, N·m"),
        "bores_mm": _("Bores"),
        "D_mm": "D",
        "n_max_rpm": _("n_{max}, rpm"),
        "offset_mm": "Δ_{r}",
    }
    bores = LiveMap(lambda: {text: "; ".join(text.split()) for text in table.column("bores_mm")})
    table: Table = Table(
        path, title, source, {**headings, **own}, bores, flags=flags, note=_READ[kind]
    )
    return table


_OUTER = ("bores_mm", "D_mm", "n_max_rpm", "offset_mm")
_PINS: Mapping[str, Label] = {
    "D0_mm": "D_{0}",
    "pins": "z",
    "d_pin_mm": _("d_{pin}"),
    "l_bush_mm": _("l_{bush}"),
    "gap_mm": "c",
}
_SPIDERS: Mapping[str, Label] = {
    "D_spider_mm": _("D_{spider}"),
    "d_spider_mm": _("d_{spider}"),
    "h_spider_mm": "h",
    "lobes": "z",
}
SIZES = {
    PIN_BUSH: _sizes(
        PIN_BUSH,
        _("Pin-and-bush couplings, mm"),
        recalled(_("GOST 21424-93")),
        _PINS,
        unverified(*_OUTER, *_PINS),
    ),
    SPIDER: _sizes(
        SPIDER,
        _("Spider couplings, mm"),
        recalled(_("GOST 14084-76")),
        _SPIDERS,
        unverified(unverified="all"),
        unverified(*_OUTER, "d_spider_mm", "lobes", T_nom_Nm=125),
        unverified("n_max_rpm", "offset_mm", *_SPIDERS, T_nom_Nm=400),
    ),
}
TABLES = (DUTY, *SIZES.values())


def size_row(kind: str, T_nom: Any) -> Row:
    return SIZES[kind].row(T_nom_Nm=T_nom)


def bores_of(row: Row) -> list[float]:
    return [float(bore) for bore in row["bores_mm"].replace(";", " ").replace(",", ".").split()]
