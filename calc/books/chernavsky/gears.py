"""Gear pairs: sized with a trial load factor, and checked by the wheel's torque."""

from calc.books.csv_rows import rows_of
from calc.books.gear_rules import (
    BEVEL,
    CLOSED,
    CYLINDRICAL,
    EVERY_PAIR,
    HELICAL,
    OVERHUNG,
    SPUR,
    WORDS,
    Json,
    cite,
    for_each,
    reading,
    recalled_cells,
    rule,
    steels,
)
from calc.books.titles import CHERNAVSKY as READ
from calc.books.titles import OUR_OWN
from calc.i18n import _
from calc.sheet.sources import partly_recalled, recalled

RECALLED, PARTLY = recalled(READ), partly_recalled(READ)
_STRAIGHT = (*SPUR, *BEVEL)
_HARDENED_SURFACE = ("surface-hardened", "carburised", "nitrided")
_GROUP = {"layout": "layout", "class": "hardness_class"}
_TEETH = {"teeth": "teeth", "class": "hardness_class"}

_ALLOWABLES = [
    *cite(EVERY_PAIR, "material# treatment# hardness#", READ),
    *cite(EVERY_PAIR, "sigma_F0# K_FC", RECALLED),
    rule(CLOSED, "life_factors", RECALLED, fixed="by-cycles"),
    *for_each(
        EVERY_PAIR,
        "S_F_base#",
        RECALLED,
        before="sigma_FP#",
        symbol="S′_{F#}",
        name=_("Safety factor of a forged gear in bending"),
        read=reading("gear-endurance", "S_F", treatment="treatment#"),
        asked=False,
    ),
    *for_each(
        EVERY_PAIR,
        "S_F#",
        RECALLED,
        before="sigma_FP#",
        symbol="S_{F#}",
        name=_("Safety factor for tooth bending"),
        # Rounded up, since a bound has no tolerance.
        between=["S_F_base#", "ceil(13 * S_F_base#) / 10"],
        default="S_F_base#",
        note=_("That of a forging; 1.15 times as much for rolled stock, and 1.3 for a casting."),
    ),
    rule(EVERY_PAIR, "sigma_FP#", RECALLED, formula="sigma_F0# * K_FC / S_F#"),
    rule(CLOSED, "N_H0#", RECALLED, formula="10^7 * (1 + (min(max(HB#, 200), 500) - 200) / 60)"),
    *cite(CLOSED, "K_HL#", RECALLED),
    *cite(CLOSED, "sigma_H0# sigma_HP# sigma_HP", READ),
    *cite(HELICAL, "sigma_HP_mean sigma_HP_cap", READ),
    rule(CLOSED, "S_H#", PARTLY),
    *(
        rule(
            CLOSED,
            f"S_H{member}",
            RECALLED,
            between=[1.2, 1.3],
            when={f"treatment{member}": _HARDENED_SURFACE},
        )
        for member in (1, 2)
    ),
]

_SIZING = [
    rule(CLOSED, "sizing_order", PARTLY, fixed="trial-factor"),
    *(
        rule(
            CLOSED,
            f"K_Hbeta_{end}",
            RECALLED,
            before="K_Hbeta_est",
            symbol=f"K′_{{Hβ {end}}}",
            name=name,
            read=reading("chernavsky-k-hbeta-trial", f"K_{end}", **_GROUP),
            asked=False,
        )
        for end, name in (("min", _("Least trial factor")), ("max", _("Largest trial factor")))
    ),
    rule(
        CLOSED,
        "K_Hbeta_est",
        PARTLY,
        between=["K_Hbeta_min", "max(K_Hbeta_max, 1.25)"],
        default=1.25,
        note=_("1.25 is often taken for any layout, as when a belt or a chain pulls on a shaft."),
    ),
    rule(SPUR, "psi_ba", RECALLED, between=[0.1, 0.25]),
    rule(HELICAL, "psi_ba", RECALLED, between=[0.25, 0.63]),
    *cite(SPUR, "K_a", RECALLED),
    *cite(HELICAL, "K_a beta0", READ),
    *cite(CYLINDRICAL, "aw_min aw", RECALLED),
    *cite(HELICAL, "z1", RECALLED),
    *cite(HELICAL, "z2 z_sum", READ),
    *cite(SPUR, "z1 z2 z_sum", OUR_OWN),
    rule(CYLINDRICAL, "m_lo", READ, formula="0.01 * aw"),
    rule(CYLINDRICAL, "m_hi", READ, formula="0.02 * aw"),
    *cite(BEVEL, "K_be de2_min", PARTLY),
    *cite(BEVEL, "z2 me b", RECALLED),
    rule(BEVEL, "z1", RECALLED, between=[18, 32], default=25),
]

_FACTORS = [
    *cite(CLOSED, "psi_bd", RECALLED),
    *cite(CLOSED, "K_Hbeta", READ),
    *cite(EVERY_PAIR, "K_Fbeta Y_F#", READ),
    *cite(EVERY_PAIR, "grade v_max", RECALLED),
    rule(BEVEL, "grade", RECALLED, one_of=[6, 7, 8], default=7, note=_("Usually 7.")),
    rule(CLOSED, "K_Hv", READ, read=reading("chernavsky-k-hv", "K_Hv", **_TEETH, v_up_to_m_s="v")),
    rule(
        CLOSED,
        "K_Fv",
        READ,
        read=reading("chernavsky-k-fv", "K_Fv", **_TEETH, grade="grade", v_up_to_m_s="v"),
    ),
    rule(
        HELICAL,
        "K_Halpha",
        RECALLED,
        read=reading("chernavsky-k-halpha", "K_Halpha", grade="grade", v_m_s="max(v, 1)"),
    ),
    rule(
        _STRAIGHT,
        "K_Halpha",
        RECALLED,
        before="sigma_H",
        symbol="K_{Hα}",
        name=_("Factor of load sharing between teeth"),
        formula=1,
        asked=False,
    ),
    rule(
        CLOSED,
        "K_H",
        READ,
        before="sigma_H",
        symbol="K_{H}",
        name=_("Load factor for contact"),
        formula="K_Hbeta * K_Halpha * K_Hv",
    ),
]

_SHARING = {
    "before": "sigma_F1",
    "symbol": "K_{Fα}",
    "name": _("Factor of load sharing for bending"),
}
_CHECKS = [
    *(
        rule(
            sequence,
            "sigma_H",
            RECALLED,
            formula=f"{Z} / aw * sqrt(1000 * T2 * K_H * (u_actual + 1)^3 / (b2 * u_actual^2))",
        )
        for sequence, Z in ((SPUR, 310), (HELICAL, 270))
    ),
    rule(
        BEVEL,
        "sigma_H",
        RECALLED,
        formula="335 / R * sqrt(1000 * T2 * K_H * (u_actual^2 + 1)^1.5 / (b * u_actual^2))",
    ),
    rule(CLOSED, "overload_allow", RECALLED, between=[0, 5], default=5, asked=False),
    rule(SPUR, "K_Falpha", RECALLED, formula=1, asked=False, **_SHARING),
    rule(HELICAL, "K_Falpha", RECALLED, formula="(4 + 0.5 * (grade - 5)) / 6", **_SHARING),
    *(
        rule(
            sequence,
            "Y_beta",
            RECALLED,
            before="sigma_F1",
            symbol="Y_{β}",
            name=_("Helix factor"),
            formula="1 - beta / 140",
            asked=sequence is HELICAL,
        )
        for sequence in (SPUR, HELICAL)
    ),
    rule(
        CYLINDRICAL,
        "sigma_F#",
        RECALLED,
        formula="Y_F# * Ft1 * K_Fbeta * K_Fv * K_Falpha * Y_beta / (b2 * m)",
    ),
    *cite(BEVEL, "sigma_F#", RECALLED),
]

RULES: list[Json] = [*_ALLOWABLES, *_SIZING, *_FACTORS, *_CHECKS]

_SPEED = {"v_up_to_m_s": _("v up to, m/s")}
_OF_TEETH = {"teeth": _("Teeth"), "class": _("Hardness class of the pair")}
_GRADE = {"grade": _("Accuracy grade")}
_TOP_SPEEDS = {"spur": {6: 15, 7: 10, 8: 5}, "helical": {6: 30, 7: 15, 8: 10}}
_SOFT_PEAKS = {"H_per_sigma_T": 3.1, "H_per_HRC": 0, "F_per_sigma_T": 0.8, "F_per_sigma_B": 0}
_HARD_PEAKS = {"H_per_sigma_T": 0, "H_per_HRC": 41.3, "F_per_sigma_T": 0, "F_per_sigma_B": 0.6}
_PEAKS = {
    **dict.fromkeys(("normalised", "improved"), _SOFT_PEAKS),
    **dict.fromkeys(("through-hardened", *_HARDENED_SURFACE), _HARD_PEAKS),
}

TABLES: dict[str, Json] = {
    "gear-materials": steels("chernavsky-steels", ("45-improved-230HB", "45-improved-200HB")),
    "gear-endurance": {
        "only": True,
        "rows": recalled_cells(
            rows_of("chernavsky-endurance", "K_FC_reversing"),
            *("H0_slope_MPa", "H0_const_MPa", "F0_slope_MPa", "F0_const_MPa"),
            *("S_H", "S_F", "K_HL_max", "K_FL_root", "K_FL_max"),
        ),
        "headings": {"S_F": "S′_{F}"},
    },
    "gear-k-hbeta": {"only": True, "rows": rows_of("chernavsky-k-hbeta")},
    "gear-k-fbeta": {"only": True, "rows": rows_of("chernavsky-k-fbeta")},
    "gear-form-factor": {"only": True, "rows": rows_of("chernavsky-form-factor")},
    # Grade 9 is left out, for the book has no dynamic factor for it.
    "gear-accuracy": {
        "only": True,
        "rows": [
            {"teeth": teeth, "grade": grade, "v_max_m_s": speed, "flag": "v_max_m_s"}
            for teeth, speeds in _TOP_SPEEDS.items()
            for grade, speed in speeds.items()
        ],
    },
    "gear-peak-limits": {
        "only": True,
        "source": RECALLED,
        "rows": [
            {"treatment": treatment, **cells, "H_max_MPa": None, "k_peak": 0}
            | {"flag": " ".join(column for column, cell in cells.items() if cell)}
            for treatment, cells in _PEAKS.items()
        ],
    },
    "chernavsky-k-hbeta-trial": {
        "title": _("Trial load concentration factors K′_{Hβ}"),
        "source": RECALLED,
        "rows": [
            row | {"layout": layout}
            for row in recalled_cells(rows_of("chernavsky-k-hbeta-trial"), "K_min", "K_max")
            for layout in (OVERHUNG if row["layout"] == "overhung" else [row["layout"]])
        ],
        "headings": {
            "layout": _("Place of the pinion"),
            "class": _OF_TEETH["class"],
            "K_min": _("From"),
            "K_max": _("Up to"),
        },
        "labels": WORDS,
    },
    "chernavsky-k-halpha": {
        "across": "v_m_s",
        "title": _("Load sharing between helical teeth"),
        "source": RECALLED,
        "rows": recalled_cells(rows_of("chernavsky-k-halpha"), "K_Halpha"),
        "headings": {**_GRADE, "v_m_s": _("v, m/s"), "K_Halpha": "K_{Hα}"},
    },
    "chernavsky-k-hv": {
        "across": "v_up_to_m_s",
        "title": _("Dynamic factors of gears, for contact"),
        "rows": rows_of("chernavsky-k-hv"),
        "headings": {**_OF_TEETH, **_SPEED, "K_Hv": "K_{Hv}"},
        "labels": WORDS,
    },
    "chernavsky-k-fv": {
        "across": "v_up_to_m_s",
        "title": _("Dynamic factors of gears, for bending"),
        "rows": rows_of("chernavsky-k-fv"),
        "headings": {**_OF_TEETH, **_GRADE, **_SPEED, "K_Fv": "K_{Fv}"},
        "labels": WORDS,
    },
}
