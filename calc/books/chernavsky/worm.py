"""Worm pairs: allowables from tables, a friction coefficient, and a load factor in two parts."""

from typing import Any

from calc.books import worm_rules as shared
from calc.books.csv_rows import rows_of
from calc.books.gear_rules import reading
from calc.books.titles import CHERNAVSKY as BOOK
from calc.books.titles import OUR_OWN
from calc.books.worm_rules import BRONZE, CAST_IRON, NOT_TIN, SLIDING, TIN, Json, rule
from calc.i18n import Designation, Label, _
from calc.sheet.sources import formula_of, recalled, table_of
from calc.sheet.units import MPA

RECALLED = recalled(BOOK)
RIMS, CONTACT, FRICTION = (table_of(BOOK, number) for number in ("4.8", "4.9", "4.4"))


def _basic(column: str) -> Json:
    by = {"id": "material2", "HRC_from": "if(HRC1 >= 45, 45, 0)"}
    return reading("chernavsky-worm-allowable", column, **by)


def _life_factor(
    key: str, symbol: str, low: float, high: float, root: str, when: Json
) -> list[Json]:
    """The book's examples take the least value for any long life, so a lower one is right too."""
    calculated = f"{key}_calc"
    return [
        rule(
            calculated,
            BOOK,
            before=key,
            symbol=symbol,
            name=_("Life factor by the number of cycles"),
            formula=f"min(max({root}, {low}), {high})",
            asked=False,
            when=when,
        ),
        rule(
            key,
            BOOK,
            between=[low, f"min(1.02 * {calculated}, {high})"],
            default=calculated,
            note=_("Usually the calculated one. The upper bound has 2 % to spare for rounding."),
            when=when,
        ),
    ]


def _contact(key: str, speed: str) -> Json:
    cells = reading("chernavsky-worm-contact", "sigma_HP_MPa", id="material2", vs_m_s=speed)
    return rule(key, CONTACT, read=cells, when=NOT_TIN)


def _friction(column: str, is_ground: bool) -> Json:
    return rule(
        "f",
        FRICTION,
        before="rho",
        symbol="f",
        name=_("Coefficient of friction"),
        read=reading("chernavsky-worm-friction", column, vs_m_s="vs"),
        when={"ground": is_ground},
    )


_MATERIALS = [
    *(rule(key, RIMS) for key in ("material2", "group", "sigma_B", "sigma_T")),
    rule("vs_max", OUR_OWN),
    shared.worm_hardness(),
    *_life_factor("K_FL", "K′_{FL}", 0.543, 1, "(10^6/N_FE2)^(1/9)", BRONZE),
    rule("K_FL", BOOK, fixed=1, when=CAST_IRON),
    rule("sigma_FP0", RIMS, read=_basic("F_one_way_MPa"), when={"reversing": False}),
    rule("sigma_FP0", RIMS, read=_basic("F_reversing_MPa"), when={"reversing": True}),
    rule("sigma_FP", BOOK, formula="K_FL * sigma_FP0"),
    rule(
        "sigma_HP0",
        RIMS,
        before="K_HL",
        symbol="[σ_{H0}]",
        name=_("Basic allowable contact stress"),
        unit=MPA,
        read=_basic("H_MPa"),
    ),
    *_life_factor("K_HL", "K′_{HL}", 0.67, 1.15, "(10^7/N_HE2)^(1/8)", TIN),
]
_SIZES = [
    shared.starts(RECALLED),
    rule("K_est", BOOK, between=[1, 1.4], default=1.2, note=_("Usually 1.2.")),
    rule("vs_est", RECALLED, between=[0.5, 15], default=5, note=_("Assume it: usually 5 m/s.")),
    rule("sigma_HP_est", BOOK, formula="K_HL * sigma_HP0", when=TIN),
    _contact("sigma_HP_est", "vs_est"),
    rule("aw_min", formula_of(BOOK, "4.19")),
    rule(
        "b1_min",
        BOOK,
        formula="b1_calc + if(m < 10, 25, if(m <= 16, 35, 50))",
        when={"ground": True},
    ),
    rule("b1_min", BOOK, formula="b1_calc", when={"ground": False}),
    rule(
        "b1",
        BOOK,
        note=_(
            "At least m·(11 + 0.06·z₂), or m·(12.5 + 0.09·z₂) for four starts. Add 25 mm for a "
            "ground worm, 35 mm from m = 10, and 50 mm above m = 16."
        ),
    ),
]
_EFFICIENCY = [
    _friction("f_min", is_ground=True),
    _friction("f_max", is_ground=False),
    rule(
        "k_f",
        RECALLED,
        before="rho",
        symbol="k_{f}",
        name=_("Increase of friction without tin bronze"),
        between=[1.3, 1.5],
        when=NOT_TIN,
    ),
    rule("rho", BOOK, formula="atan(f)", when=TIN),
    rule("rho", BOOK, formula="atan(k_f * f)", when=NOT_TIN),
    rule(
        "eta_rest",
        RECALLED,
        before="eta",
        symbol="η_{0}",
        name=_("Efficiency for the bearings and oil churning"),
        between=[0.95, 0.96],
        default=0.95,
    ),
    rule("eta", RECALLED, formula="eta_rest * eta_screw"),
]
_DYNAMIC = reading("chernavsky-worm-k-v", "K_v", grade="grade", vs_up_to_m_s="vs")
_CHECKS = [
    *shared.load_factor(BOOK, RECALLED, 7, {"source": BOOK, "read": _DYNAMIC}),
    _contact("sigma_HP", "vs"),
    rule("sigma_H", BOOK, formula="170/(z2/q) * sqrt(1000 * T2 * K * (z2/q + 1)^3/aw^3)"),
    rule("underload", BOOK, formula="contact_margin <= 15"),
    rule("Y_F2", BOOK),
    rule("sigma_F2", BOOK, formula="0.6 * Y_F2 * Ft2 * K/(b2 * m)"),
    *(
        rule(key, RECALLED)
        for key in ("sigma_H_peak", "sigma_F_peak2", "peak_contact", "peak_bending")
    ),
    *(rule(key, RECALLED, when=BRONZE) for key in ("sigma_HP_peak", "sigma_FP_peak2")),
    rule("sigma_HP_peak", RECALLED, between=[260, 300], default=260, when=CAST_IRON),
    rule("sigma_FP_peak2", RECALLED, formula="0.6 * sigma_B", when=CAST_IRON),
    *shared.heat_transfer(RECALLED, 11, 17),
    rule("t_allow", RECALLED, between=["t_air + 40", "t_air + 60"], default="t_air + 60"),
]
RULES: list[dict[str, Any]] = [*_MATERIALS, *_SIZES, *_EFFICIENCY, *_CHECKS]

_RIMS = rows_of("chernavsky-worm-materials")
_GRADES = {row["grade"]: Designation(row["id"].partition("-")[0], row["grade"]) for row in _RIMS}
_CASTINGS = {
    "sand": _("sand-cast"),
    "chill": _("chill-cast"),
    "centrifugal": _("centrifugally cast"),
}
_NAMES: dict[str, Label] = {
    row["id"]: _("%(grade)s, %(process)s")
    % {"grade": _GRADES[row["grade"]], "process": _CASTINGS[row["casting"]]}
    for row in _RIMS
}
_CONTACT = rows_of("chernavsky-worm-contact")
_PROPERTIES = ("id", "grade", "casting", "group", "sigma_B_MPa", "sigma_T_MPa")


def _fastest(rim: Json) -> float:
    """Where the book's table of contact stress ends. Tin bronzes have the limits of our own."""
    speeds = [row["vs_m_s"] for row in _CONTACT if row["grade"] == rim["grade"]]
    return float(max(speeds, default=12 if "Ц" in rim["grade"] else 25))


TABLES: dict[str, dict[str, Any]] = {
    "worm-wheel-materials": {
        "only": True,
        "source": RIMS,
        "labels": _GRADES,
        "note": _("The limits of the sliding speed are ours, and not the book's."),
        "rows": [
            {key: rim[key] for key in _PROPERTIES}
            | {"vs_max_m_s": _fastest(rim), "flag": "vs_max_m_s"}
            for rim in _RIMS
        ],
    },
    "chernavsky-worm-allowable": {
        "title": _("Basic allowable stresses of a worm wheel, MPa"),
        "source": RIMS,
        "headings": {
            "id": _("Material"),
            "HRC_from": _("Worm's HRC, from"),
            "F_one_way_MPa": _("[σ_{F0}], one way"),
            "F_reversing_MPa": _("[σ_{F0}], reversing"),
            "H_MPa": "[σ_{H0}]",
        },
        "labels": _NAMES,
        "rows": [
            {"id": rim["id"], "HRC_from": hardness}
            | {f"{c}_MPa": rim[f"{c}_{worm}_MPa"] for c in ("F_one_way", "F_reversing", "H")}
            for rim in _RIMS
            for worm, hardness in (("soft", 0), ("hard", 45))
        ],
    },
    "chernavsky-worm-contact": {
        "title": _("Allowable contact stress of a worm wheel, by the sliding speed"),
        "source": CONTACT,
        "headings": {"id": _("Material"), "vs_m_s": SLIDING, "sigma_HP_MPa": _("[σ_{H}], MPa")},
        "labels": _NAMES,
        "rows": [
            {"id": rim["id"], "vs_m_s": row["vs_m_s"], "sigma_HP_MPa": row["sigma_HP_MPa"]}
            for rim in _RIMS
            for row in _CONTACT
            if row["grade"] == rim["grade"]
        ],
    },
    "chernavsky-worm-friction": {
        "title": _("Coefficient of friction in a worm pair"),
        "source": FRICTION,
        "headings": {"vs_m_s": SLIDING, "f_min": _("f, ground worm"), "f_max": _("f, other worms")},
        "rows": rows_of("chernavsky-worm-friction"),
    },
    "chernavsky-worm-k-v": {
        "title": _("Dynamic factor of a worm pair"),
        "headings": {"grade": shared.GRADE, "vs_up_to_m_s": _("v_{s} up to, m/s"), "K_v": "K_{v}"},
        "rows": rows_of("chernavsky-worm-k-v"),
    },
    "worm-form-factor": {"only": True, "rows": rows_of("chernavsky-worm-form-factor")},
    **shared.deformation(BOOK),
}
