"""Worm pairs: a standard centre distance with a profile shift, and allowables by formulas."""

from typing import Any

from calc.books import worm_rules as shared
from calc.books.csv_rows import rows_of
from calc.books.gear_rules import reading
from calc.books.titles import CHERNAVSKY
from calc.books.titles import DUNAEV_LELIKOV as BOOK
from calc.books.worm_rules import BRONZE, CAST_IRON, NOT_TIN, SLIDING, TIN, Json, rule
from calc.i18n import _
from calc.sheet.sources import partly_recalled, recalled
from calc.sheet.units import MM

RECALLED = recalled(BOOK)
HARD_BRONZE = {"group": "hard-bronze"}
# The way of working writes these as the book has them, so they only cite it.
_OF_THE_WAY = (
    "vs_est",
    "aw_min",
    "m_low",
    "m_high",
    "q_calc",
    "q_min",
    "x",
    "shift",
    "gamma_w",
    "dw1",
    "da2",
    "df2",
)


def _contact(key: str, speed: str, wear: str, symbol: str) -> list[Json]:
    return [
        rule(
            wear,
            RECALLED,
            before=key,
            symbol=symbol,
            name=_("Wear factor of tin bronze"),
            read=reading("dunaev-worm-wear", "C_v", vs_m_s=f"min(max({speed}, 5), 8)"),
            when=TIN,
        ),
        rule(key, RECALLED, formula=f"C_H * sigma_B * K_HL * {wear}", asked=True, when=TIN),
        rule(key, RECALLED, formula=f"if(HRC1 >= 45, 300, 250) - 25 * {speed}", when=HARD_BRONZE),
        rule(key, RECALLED, formula=f"175 - 35 * {speed}", when=CAST_IRON),
    ]


def _friction(column: str, when: Json) -> Json:
    return rule(
        "rho", RECALLED, read=reading("dunaev-worm-friction", column, vs_m_s="vs"), when=when
    )


_SIZES = [
    rule("sizing", RECALLED, fixed="standard-distance"),
    shared.starts(RECALLED),
    shared.worm_hardness(**HARD_BRONZE),
    rule("sigma_FP", RECALLED, formula="sigma_FP0", when=BRONZE),
    *_contact("sigma_HP_est", "vs_est", "C_v_est", "C′_{v}"),
    *(rule(key, RECALLED) for key in _OF_THE_WAY),
    rule(
        "b2_calc",
        RECALLED,
        before="b2",
        symbol="b′_{2}",
        name=_("Calculated width of the rim"),
        unit=MM,
        formula="if(z1 < 4, 0.355, 0.315) * aw",
    ),
    rule(
        "b2",
        RECALLED,
        between=["0.9 * b2_calc", "1.05 * b2_calc"],
        default="round(b2_calc)",
        note=_("The calculated width, rounded."),
    ),
]
_DYNAMIC = reading("dunaev-worm-k-v", "K_v", grade="grade", v2_up_to_m_s="v2", v2_m_s="v2")
_CHECKS = [
    _friction("rho_tin_bronze_deg", TIN),
    _friction("rho_other_deg", NOT_TIN),
    rule("eta", RECALLED, formula="eta_screw"),
    *shared.load_factor(RECALLED, RECALLED, 8, {"source": RECALLED, "read": _DYNAMIC}),
    *_contact("sigma_HP", "vs", "C_v", "C_{v}"),
    rule(
        "sigma_H",
        RECALLED,
        formula="5350 * (q + 2*x)/z2 * sqrt(K * T2 * ((z2 + q + 2*x)/(aw * (q + 2*x)))^3)",
    ),
    rule("sigma_F2", RECALLED, formula="K * Ft2 * Y_F2 * cos(gamma_w)/(1.3 * m^2 * (q + 2*x))"),
    *shared.heat_transfer(RECALLED, 12, 18),
    rule(
        "psi_frame",
        RECALLED,
        before="t_allow",
        symbol="ψ",
        name=_("Share of the heat that the frame carries off"),
        fixed=0.3,
    ),
    rule("t_allow", RECALLED, between=[95, 110]),
    rule("t_oil", RECALLED, formula="t_air + 1000 * P_loss/(K_t * A_cool * (1 + psi_frame))"),
    rule(
        "A_required", RECALLED, formula="1000 * P_loss/(K_t * (1 + psi_frame) * (t_allow - t_air))"
    ),
]
RULES: list[dict[str, Any]] = [*_SIZES, *_CHECKS]

TABLES: dict[str, dict[str, Any]] = {
    "worm-centre-distances": {
        "source": recalled(_("GOST 2144")),
        "rows": [{"aw_mm": aw, "flag": "memory"} for aw in (140, 180, 225, 280, 355, 450)],
    },
    "dunaev-worm-wear": {
        "title": _("Wear factor of tin bronze"),
        "source": RECALLED,
        "headings": {"vs_m_s": SLIDING, "C_v": "C_{v}"},
        "note": _("The first and the last value hold beyond the table."),
        "rows": [
            {"vs_m_s": speed, "C_v": factor, "flag": "memory"}
            for speed, factor in ((5, 0.95), (6, 0.88), (7, 0.83), (8, 0.8))
        ],
    },
    "dunaev-worm-friction": {
        "title": _("Friction angle in a worm pair"),
        "source": RECALLED,
        "headings": {
            "vs_m_s": SLIDING,
            "rho_tin_bronze_deg": _("ρ, °, tin bronze"),
            "rho_other_deg": _("ρ, °, other rims"),
        },
        "rows": rows_of("dunaev-worm-friction"),
    },
    "dunaev-worm-k-v": {
        "title": _("Dynamic factor of a worm pair"),
        "source": partly_recalled(BOOK),
        "headings": {
            "grade": shared.GRADE,
            "v2_up_to_m_s": _("v_{2} up to, m/s"),
            "v2_m_s": _("v_{2}, m/s"),
            "K_v": "K_{v}",
        },
        "note": _("It is 1 up to 3 m/s, and above that as for soft helical teeth."),
        "rows": rows_of("dunaev-worm-k-v"),
    },
    **shared.deformation(CHERNAVSKY),
}
