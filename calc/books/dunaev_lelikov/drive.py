"""The drive's efficiencies, AIR motors with their overload, and the ratings of ball bearings."""

from typing import Any

from calc.books.csv_rows import rows_of
from calc.books.current_catalogues import AIR_MOTORS, BALL_BEARINGS
from calc.books.titles import DUNAEV_LELIKOV
from calc.i18n import _
from calc.sheet.sources import recalled
from calc.sheet.units import PERCENT

_DRIVE = {"in": ["drive"], "source": recalled(DUNAEV_LELIKOV)}
_OVERLOAD = {
    **_DRIVE,
    "step": "dP_allow",
    "before": "motor",
    "symbol": "[ΔP]",
    "name": _("Allowable overload of the motor"),
    "unit": PERCENT,
    "read": {"table": "motor-overload", "column": "dP_percent", "by": {"load": "load_kind"}},
}

RULES: list[dict[str, Any]] = [
    {**_DRIVE, "step": "bearing_losses", "fixed": "machine"},
    {**_DRIVE, "step": "eta_bearing", "fixed": 0.99},
    _OVERLOAD,
    {
        **_DRIVE,
        "step": "motor_power",
        "formula": "P_rated <= (1 + dP_allow / 100) * P_motor",
        "name": _("The motor is overloaded by no more than is allowed"),
    },
]
TABLES: dict[str, dict[str, Any]] = {
    "drive-stages": {
        "rows": rows_of("textbook-efficiencies", textbook="dunaev-lelikov"),
        "source": recalled(DUNAEV_LELIKOV),
        "note": _(
            "A closed pair’s efficiency includes its bearings. That of a worm pair is 0.70…0.80‡ "
            "at a ratio above 30, 0.75…0.85‡ from 14 to 30, and 0.80…0.90‡ below 14."
        ),
    },
    "motor-overload": {
        "title": _("Allowable overload of a motor"),
        "source": recalled(DUNAEV_LELIKOV),
        "headings": {"load": _("Load"), "dP_percent": "[ΔP], %"},
        "labels": {"constant": _("constant load"), "variable": _("variable load")},
        "rows": [
            {"load": "constant", "dP_percent": 8, "flag": "dP_percent"},
            {"load": "variable", "dP_percent": 12, "flag": "dP_percent"},
        ],
    },
    "drive-motors": AIR_MOTORS,
    "bearing-catalogue": BALL_BEARINGS,
}
