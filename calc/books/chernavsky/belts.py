"""V-belts: the standard's rated powers, with the book's own layout, set and pretension."""

from typing import Any

from calc.books.gost_1284 import BY_RATED_POWER
from calc.books.titles import CHERNAVSKY
from calc.i18n import _
from calc.sheet.sources import partly_recalled, recalled
from calc.sheet.units import MM

_RECALLED = recalled(CHERNAVSKY)
_V_BELT = {"in": ["v-belt"], "source": _RECALLED}
_ADVICE = {**_V_BELT, "before": "d1", "unit": MM}

RULES: list[dict[str, Any]] = [
    BY_RATED_POWER | _V_BELT,
    {
        **_ADVICE,
        "step": "d1_min",
        "symbol": "d_{1 min}",
        "name": _("Advised small pulley, from"),
        "formula": "30 * cbrt(T1)",
    },
    {
        **_ADVICE,
        "step": "d1_max",
        "symbol": "d_{1 max}",
        "name": _("Advised small pulley, to"),
        "formula": "40 * cbrt(T1)",
    },
    {**_V_BELT, "step": "a0", "note": _("As a rule, no more than the sum of the diameters.")},
    {**_V_BELT, "step": "centre", "formula": "0.55 * (d1 + d2) + h <= a <= d1 + d2"},
    {
        "in": ["v-belt"],
        "step": "C_L",
        "asked": True,
        "note": _(
            "The book prints the factors of the standard’s 1980 edition, which differ a little. "
            "Use the table given here."
        ),
    },
    {
        **_V_BELT,
        "step": "F0_belt",
        "formula": "850 * P1 * C_p * C_L / (z * v * C_alpha) + mass * v^2",
        "source": partly_recalled(CHERNAVSKY),
    },
]
TABLES: dict[str, dict[str, Any]] = {
    "belt-v-power-count": {
        "only": True,
        "source": _RECALLED,
        "note": _("The row for one belt is our own addition."),
        "rows": [
            {"z_from": 1, "C_z_min": 1, "C_z_max": 1},
            *(
                {"z_from": z, "C_z_min": C_z, "C_z_max": C_z, "flag": "memory"}
                for z, C_z in ((2, 0.95), (4, 0.9), (7, 0.85))
            ),
        ],
    }
}
