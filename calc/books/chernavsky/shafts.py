"""Keys, and the fatigue check of a shaft. The book's check is the `tabular` one."""

from typing import Any

from calc.books.csv_rows import rows_of
from calc.books.titles import CHERNAVSKY as BOOK
from calc.i18n import Label, _
from calc.sheet.sources import partly_recalled, recalled

RECALLED = recalled(BOOK)
STRENGTH = _("σ_{u}, MPa")


def _of_a_key(step: str, **members: Any) -> dict[str, Any]:
    return {"in": ["key"], "step": step, "source": RECALLED, **members}


def _of_a_shaft(step: str, source: Label, steel: str = "", **members: Any) -> dict[str, Any]:
    when = {"method": "tabular"} | ({"steel_class": steel} if steel else {})
    return {"in": ["shaft"], "step": step, "source": source, "when": when, **members}


def _keyway(column: str) -> dict[str, Any]:
    reading = {"table": "chernavsky-keyway", "column": column, "by": {"sigma_u_MPa": "sigma_u"}}
    return _of_a_shaft(f"*.keyway.{column}", BOOK, read=reading)


_FIT = {
    "table": "chernavsky-fit",
    "column": "ratio_sigma",
    "by": {"d_mm": "min(d, 50)", "sigma_u_MPa": "sigma_u"},
}
_BY_ROUGHNESS = "if(Ra <= 0.8, 0.97, if(Ra <= 1.6, 0.94, 0.9))"  # this default is our own
_SURFACE = _("0.90 to 0.97, the less the rougher the surface. The book's examples take 1.")

RULES: list[dict[str, Any]] = [
    _of_a_key("sigma_allow", between=[100, 120], when={"hub_material": "steel"}),
    _of_a_key("sigma_allow", between=[50, 70], when={"hub_material": "cast-iron"}),
    _of_a_key("tau_allow", formula="0.6 * sigma_allow"),
    _of_a_shaft("sigma_end", RECALLED, "carbon", formula="0.43 * sigma_u"),
    _of_a_shaft(
        "sigma_end",
        RECALLED,
        "alloy",
        between=["0.35 * sigma_u + 70", "0.35 * sigma_u + 120"],
        default="0.35 * sigma_u + 95",
    ),
    _of_a_shaft("tau_end", RECALLED, formula="0.58 * sigma_end"),
    _of_a_shaft("psi_sigma", RECALLED, "carbon", fixed=0.2),
    _of_a_shaft("psi_sigma", RECALLED, "alloy", between=[0.25, 0.3], default=0.25, asked=False),
    _of_a_shaft("psi_tau", RECALLED, fixed=0.1),
    _of_a_shaft("S_allow", RECALLED, fixed=2.5),
    *(_of_a_shaft(f"*.Kd_{x}", BOOK) for x in ("sigma", "tau")),
    *map(_keyway, ("K_sigma", "K_tau")),
    _of_a_shaft("*.fit.ratio_sigma", BOOK, read=_FIT),
    _of_a_shaft("*.fit.ratio_tau", RECALLED, formula="0.6 * ratio_sigma + 0.4"),
    _of_a_shaft("*.KF_sigma", RECALLED, between=[0.9, 1], default=_BY_ROUGHNESS, note=_SURFACE),
    _of_a_shaft("*.KF_tau", RECALLED, between=[0.9, 1], default="KF_sigma", note=_SURFACE),
    # K_v is 1 unless the task hardens the surface, which the book's formula would then ignore.
    *(
        _of_a_shaft(f"*.KD_{x}", RECALLED, formula=f"ratio_{x}/(KF_{x} * Kv)")
        for x in ("sigma", "tau")
    ),
]

TABLES: dict[str, dict[str, Any]] = {
    "fatigue-size-tabular": {
        "only": True,
        "source": partly_recalled(BOOK),
        "rows": [
            row | {"Kd_sigma_alloy": row["Kd_tau"], "flag": "Kd_sigma_alloy"}
            for row in rows_of("chernavsky-size")
        ],
    },
    "chernavsky-keyway": {
        "title": _("Concentration factors of a keyway"),
        "headings": {"sigma_u_MPa": STRENGTH, "K_sigma": "K_{σ}", "K_tau": "K_{τ}"},
        "rows": rows_of("chernavsky-keyway"),
    },
    "chernavsky-fit": {
        "title": _("Ratios for a part fitted on the shaft"),
        "headings": {"d_mm": _("d, mm"), "sigma_u_MPa": STRENGTH, "ratio_sigma": "K_{σ}/K_{dσ}"},
        "note": _("We take it for any class of fit, and its last rows for any larger diameter."),
        "rows": rows_of("chernavsky-fit"),
    },
}
