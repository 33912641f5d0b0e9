"""Gear pairs: the speed is estimated first, and the load factors allow for running in."""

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
from calc.books.titles import DUNAEV_LELIKOV as READ
from calc.books.titles import OUR_OWN
from calc.i18n import _
from calc.sheet.sources import partly_recalled, recalled

RECALLED, PARTLY = recalled(READ), partly_recalled(READ)
_REVERSAL: Json = {"before": "sigma_FP#", "symbol": "K_{FC#}", "name": _("Reversal factor")}

_BENDING_ALLOWABLES = [
    *cite(EVERY_PAIR, "material# treatment# sigma_F0# K_FL#", PARTLY),
    *cite(EVERY_PAIR, "hardness#", READ),
    rule(EVERY_PAIR, "life_factors", READ, fixed="by-cycles"),
    rule(
        EVERY_PAIR,
        "Y_R",
        PARTLY,
        before="sigma_FP1",
        symbol="Y_{R}",
        name=_("Factor of the roughness of the roots"),
        between=[1, 1.2],
        default=1,
        note=_("Usually 1; 1.05…1.2 if the roots are ground or polished."),
    ),
    *for_each(EVERY_PAIR, "K_FC#", READ, formula=1, asked=False, **_REVERSAL),
    rule(
        EVERY_PAIR,
        "K_FC#",
        READ,
        read=reading("gear-endurance", "K_FC_reversing", treatment="treatment#"),
        asked=True,
        when={"reversing": True},
    ),
    *for_each(
        EVERY_PAIR,
        "S_F#",
        READ,
        before="sigma_FP#",
        symbol="S_{F#}",
        name=_("Safety factor for tooth bending"),
        read=reading("gear-endurance", "S_F", treatment="treatment#"),
    ),
    rule(EVERY_PAIR, "sigma_FP#", READ, formula="sigma_F0# * K_FL# * Y_R * K_FC# / S_F#"),
]

_CONTACT_ALLOWABLES = [
    rule(CLOSED, "sizing_order", PARTLY, fixed="estimated-speed"),
    *cite(CYLINDRICAL, "K_est aw_est v_est", READ),
    *cite(BEVEL, "K_est d1_est v_est", RECALLED),
    *cite(CLOSED, "N_H0# K_HL#", READ),
    *cite(CLOSED, "sigma_H0#", PARTLY),
    rule(CLOSED, "S_H#", READ, read=reading("gear-endurance", "S_H", treatment="treatment#")),
    rule(
        CLOSED,
        "Z_R",
        PARTLY,
        before="sigma_HP1",
        symbol="Z_{R}",
        name=_("Factor of the roughness of the flanks"),
        between=[0.9, 1],
        default=0.95,
        note=_("Usually 0.95; the smoother the flanks, the larger."),
    ),
    *for_each(
        CLOSED,
        "Z_V#",
        READ,
        before="sigma_HP#",
        symbol="Z_{V#}",
        name=_("Speed factor"),
        formula="max(1, if(HB# <= 350, 0.85 * v_est^0.1, 0.925 * v_est^0.05))",
    ),
    rule(CLOSED, "sigma_HP#", READ, formula="sigma_H0# * K_HL# * Z_R * Z_V# / S_H#"),
    *cite(HELICAL, "sigma_HP_mean", READ),
    rule(HELICAL, "sigma_HP_cap", RECALLED, formula="1.25 * min(sigma_HP1, sigma_HP2)"),
    rule(
        HELICAL,
        "sigma_HP",
        PARTLY,
        formula="min(max(sigma_HP_mean, min(sigma_HP1, sigma_HP2)), sigma_HP_cap)",
    ),
]

_SCHEME = {
    "before": "K_Hbeta",
    "symbol": "",
    "name": _("Scheme of the bearings"),
    "note": _(
        "1 and 2 are overhung, on ball and on roller bearings; 3 to 5 are asymmetric; 6 and 7 are "
        "symmetric. A higher number has stiffer shafts."
    ),
}
_SCHEMES = {"overhung-ball": 1, "overhung-roller": 2}
_SEVERAL_SCHEMES = {"asymmetric": [3, 4, 5], "symmetric": [6, 7]}
_TEETH = {"teeth": "teeth", "class": "hardness_class"}
_SPEED = "max(v_est, 1)"
_GROWTH = {
    "before": "K_H",
    "symbol": "A",
    "name": _("Growth of the load-sharing factor per grade"),
    "asked": False,
}

_FACTORS = [
    rule(CYLINDRICAL, "psi_ba", READ, between=[0.315, 0.5]),
    rule(CYLINDRICAL, "psi_ba", READ, between=[0.25, 0.4], when={"layout": "asymmetric"}),
    rule(CYLINDRICAL, "psi_ba", RECALLED, between=[0.2, 0.25], when={"layout": OVERHUNG}),
    *cite(CYLINDRICAL, "psi_bd grade v_max", READ),
    rule(BEVEL, "K_be", RECALLED, formula=0.285, asked=False),
    rule(BEVEL, "psi_bd", RECALLED, formula="0.166 * sqrt(u^2 + 1)"),
    *cite(BEVEL, "grade v_max", RECALLED),
    *cite(("open-gear",), "grade v_max", READ),
    *(
        rule(
            CLOSED,
            "scheme",
            RECALLED,
            formula=scheme,
            asked=False,
            when={"layout": layout},
            **_SCHEME,
        )
        for layout, scheme in _SCHEMES.items()
    ),
    *(
        rule(
            CLOSED,
            "scheme",
            RECALLED,
            one_of=schemes,
            default=schemes[0],
            when={"layout": layout},
            **_SCHEME,
        )
        for layout, schemes in _SEVERAL_SCHEMES.items()
    ),
    rule(
        CLOSED,
        "K_Hbeta0",
        PARTLY,
        before="K_Hbeta",
        symbol="K^{0}_{Hβ}",
        name=_("Load concentration factor before running in"),
        read=reading(
            "dunaev-k-hbeta0",
            "K_Hbeta0",
            **{"scheme": "scheme", "class": "hardness_class", "psi_bd": "max(psi_bd, 0.4)"},
        ),
    ),
    rule(
        CYLINDRICAL,
        "K_Hw",
        PARTLY,
        before="K_Hbeta",
        symbol="K_{Hw}",
        name=_("Running-in factor"),
        read=reading(
            "dunaev-k-hw", "K_Hw", hardness_scale="scale2", hardness="hardness2", v_m_s=_SPEED
        ),
    ),
    rule(CYLINDRICAL, "K_Hbeta", READ, formula="1 + (K_Hbeta0 - 1) * K_Hw"),
    rule(BEVEL, "K_Hbeta", RECALLED, formula="K_Hbeta0", asked=False),
    rule(CLOSED, "K_Fbeta", READ, formula="0.18 + 0.82 * K_Hbeta0"),
    *(
        rule(
            sequences,
            factor,
            source,
            read=reading("dunaev-k-v", factor, **_TEETH, grade=grade, v_m_s=_SPEED),
        )
        for factor in ("K_Hv", "K_Fv")
        for sequences, source, grade in (
            (CYLINDRICAL, READ, "grade"),
            (BEVEL, RECALLED, "min(grade + 1, 9)"),
        )
    ),
    rule(SPUR, "A", READ, formula=0.06, **_GROWTH),
    rule(HELICAL, "A", RECALLED, formula=0.25, **_GROWTH | {"before": "K_Halpha"}),
    rule(HELICAL, "A", RECALLED, formula=0.15, when={"hardness_class": "hard"}),
    *(
        rule(
            sequence,
            "K_Halpha0",
            PARTLY,
            before=following,
            symbol="K^{0}_{Hα}",
            name=_("Load-sharing factor before running in"),
            formula=f"min(1 + A * (grade - 5), {most})",
        )
        for sequence, following, most in ((SPUR, "K_H", 1.25), (HELICAL, "K_Halpha", 1.6))
    ),
    rule(
        SPUR,
        "K_Halpha",
        READ,
        before="K_H",
        symbol="K_{Hα}",
        name=_("Factor of load sharing between teeth"),
        formula="1 + (K_Halpha0 - 1) * K_Hw",
    ),
    rule(HELICAL, "K_Halpha", READ, formula="1 + (K_Halpha0 - 1) * K_Hw"),
    rule(
        CYLINDRICAL,
        "K_Falpha",
        RECALLED,
        before="K_F",
        symbol="K_{Fα}",
        name=_("Factor of load sharing for bending"),
        formula="K_Halpha0",
        asked=False,
    ),
    rule(CYLINDRICAL, "K_H", READ, formula="K_Hbeta * K_Halpha * K_Hv"),
    rule(CYLINDRICAL, "K_F", READ, formula="K_Fbeta * K_Falpha * K_Fv"),
    *cite(BEVEL, "K_H K_F", RECALLED),
]

_SIZING = [
    *cite(CYLINDRICAL, "K_a aw_min K_m", READ),
    *cite(CYLINDRICAL, "aw m_lo m_hi", RECALLED),
    *cite(HELICAL, "beta0", RECALLED),
    rule(HELICAL, "helix_angle", RECALLED, formula="8 <= beta <= 20"),
    rule(
        CYLINDRICAL,
        "ratio_allow",
        RECALLED,
        before="ratio_error",
        symbol="[Δu]",
        name=_("Allowable deviation of the gear ratio"),
        unit="%",
        one_of=[3, 4],
        default=3,
        asked=False,
    ),
    rule(
        CYLINDRICAL,
        "ratio_allow",
        RECALLED,
        one_of=[3, 4],
        default=4,
        asked=False,
        when={"reducer": "two-stage"},
    ),
    rule(CYLINDRICAL, "ratio", RECALLED, formula="ratio_error <= ratio_allow"),
    *cite(BEVEL, "de1_min b_calc me_lo b", RECALLED),
    *cite(BEVEL, "z1 me", OUR_OWN),
]

_CONTACT_RATIO = {"before": "sigma_F1", "symbol": "Y_{ε}", "name": _("Contact ratio factor")}
_CHECKS = [
    *(
        rule(
            sequence,
            "sigma_H",
            PARTLY,
            formula=f"{Z} / aw * sqrt(K_H * T1 * (u_actual + 1)^3 / (b2 * u_actual))",
        )
        for sequence, Z in ((SPUR, 9600), (HELICAL, 8400))
    ),
    rule(BEVEL, "sigma_H", RECALLED, formula="67000 * sqrt(K_H * T1 / (0.85 * u_actual * de1^3))"),
    rule(CLOSED, "overload_allow", RECALLED, between=[0, 5], default=5, asked=False),
    rule(CLOSED, "underload", RECALLED, formula="contact_margin <= 20"),
    *cite(EVERY_PAIR, "Y_F#", RECALLED),
    *(
        rule(
            sequence,
            "Y_beta",
            READ,
            before="sigma_F1",
            symbol="Y_{β}",
            name=_("Helix factor"),
            formula="max(1 - beta / 100, 0.7)",
            asked=sequence is HELICAL,
        )
        for sequence in (SPUR, HELICAL)
    ),
    rule(SPUR, "Y_eps", RECALLED, formula="if(grade <= 7, 0.8, 1)", **_CONTACT_RATIO),
    rule(HELICAL, "Y_eps", RECALLED, formula=0.65, asked=False, **_CONTACT_RATIO),
    rule(CYLINDRICAL, "sigma_F#", READ, formula="Y_F# * Ft1 * K_F * Y_beta * Y_eps / (b2 * m)"),
    rule(BEVEL, "sigma_F#", RECALLED, formula="2700 * K_F * T1 * Y_F# / (0.85 * b * de1 * me)"),
]

RULES: list[Json] = [*_BENDING_ALLOWABLES, *_CONTACT_ALLOWABLES, *_FACTORS, *_SIZING, *_CHECKS]

_CLASS, _V = {"class": _("Hardness class of the pair")}, {"v_m_s": _("v, m/s")}
_RUNNING_IN = rows_of("dunaev-k-hw")
# The book has no row for nitrided teeth, which run in no more than the hardest that it has.
_RUNNING_IN += [
    row | {"hardness_scale": "HV", "hardness": hardness, "flag": "K_Hw"}
    for hardness in (500, 750)
    for row in rows_of("dunaev-k-hw")
    if (row["hardness_scale"], row["hardness"]) == ("HRC", 60)
]

TABLES: dict[str, Json] = {
    "gear-materials": steels(
        "dunaev-steels",
        ("40Kh-surface-47HRC", "40Kh-improved-285HB"),
        "hardness_min hardness_max sigma_B_MPa sigma_T_MPa blank_d_max_mm",
    ),
    "gear-endurance": {
        "only": True,
        "rows": recalled_cells(
            rows_of("dunaev-endurance"),
            *("H0_slope_MPa", "H0_const_MPa", "F0_slope_MPa", "F0_const_MPa"),
            *("S_H", "S_F", "K_HL_max", "K_FL_root", "K_FL_max", "K_FC_reversing"),
        ),
        "headings": {"S_F": "S_{F}", "K_FC_reversing": "K_{FC}"},
    },
    "gear-form-factor": {
        "only": True,
        "source": RECALLED,
        "rows": recalled_cells(rows_of("dunaev-form-factor"), "Y_F"),
    },
    "gear-accuracy": {
        "only": True,
        "rows": recalled_cells(rows_of("dunaev-accuracy"), "v_max_m_s"),
    },
    "gear-sizing-constants": {
        "rows": [
            {"pinion": "steel", "wheel": "steel"}
            | {"K_a_spur_MPa^(1/3)": 450, "K_a_helical_MPa^(1/3)": 410}
        ]
    },
    "dunaev-k-hbeta0": {
        "across": "psi_bd",
        "title": _("Load concentration on gear teeth before running in"),
        "rows": recalled_cells(rows_of("dunaev-k-hbeta0"), "K_Hbeta0"),
        "headings": {
            "scheme": _SCHEME["name"],
            **_CLASS,
            "psi_bd": "ψ_{bd}",
            "K_Hbeta0": "K^{0}_{Hβ}",
        },
        "labels": WORDS,
    },
    "dunaev-k-hw": {
        "across": "v_m_s",
        "title": _("Running-in factors of gear teeth"),
        "source": PARTLY,
        "rows": _RUNNING_IN,
        "headings": {
            "hardness_scale": _("Hardness scale"),
            "hardness": _("Hardness of the wheel"),
            **_V,
            "K_Hw": "K_{Hw}",
        },
        "note": _("The speeds were recalled. The rows for HV are ours, and repeat that of 60 HRC."),
    },
    "dunaev-k-v": {
        "across": "v_m_s",
        "title": _("Dynamic factors of gears"),
        "rows": rows_of("dunaev-k-v"),
        "headings": {
            **{"teeth": _("Teeth"), **_CLASS, "grade": _("Accuracy grade"), **_V},
            **{"K_Hv": "K_{Hv}", "K_Fv": "K_{Fv}"},
        },
        "labels": WORDS,
        "note": _(
            "Two cells of soft straight teeth of grade 9 are doubtful: K_{Hv} at 3 m/s and K_{Fv} "
            "at 10 m/s."
        ),
    },
}
