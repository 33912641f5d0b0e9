"""What the two shipped textbooks have in common for a worm pair."""

from typing import Any

from calc.i18n import Label, _

from .csv_rows import rows_of
from .gear_rules import reading
from .titles import OUR_OWN

Json = dict[str, Any]

TIN = {"group": "tin-bronze"}
NOT_TIN = {"group": ("hard-bronze", "cast-iron")}
BRONZE = {"group": ("tin-bronze", "hard-bronze")}
CAST_IRON = {"group": "cast-iron"}
SLIDING = _("v_{s}, m/s")
GRADE = _("Accuracy grade")
_HEAT_TRANSFER = _("%(low)s to %(high)s with natural cooling; 18 to 30 with a fan.")


def rule(step: str, source: Label, **members: Any) -> Json:
    return {"in": ["worm-gear"], "step": step, "source": source, **members}


def starts(source: Label) -> Json:
    note = _("Usually 4 for a ratio up to 14, 2 up to 30, and 1 above that.")
    default = "if(u <= 14, 4, if(u <= 30, 2, 1))"
    return rule("z1", source, one_of=[1, 2, 4], default=default, note=note)


def worm_hardness(**when: Any) -> Json:
    """The allowables are higher from 45 HRC, which lies inside the range of some steels."""
    return rule(
        "HRC1",
        OUR_OWN,
        before="sigma_FP0",
        symbol="HRC_{1}",
        name=_("Hardness of the worm's thread"),
        between=["HRC1_min", "HRC1_max"],
        asked=False,
        when=when,
    )


def load_factor(source: Label, recalled: Label, grade: int, dynamic: Json) -> list[Json]:
    """`dynamic` has the source and the reading of K_v."""
    mean: Json = {
        "before": "theta",
        "symbol": "X",
        "name": _("Mean load as a share of the nominal"),
    }
    return [
        rule("X", recalled, asked=True, when={"varying_load": True}),
        rule("X", recalled, **mean, fixed=1, when={"varying_load": False, "load": "steady"}),
        rule(
            "X",
            OUR_OWN,
            **mean,
            between=[0.3, 1],
            default=0.6,
            note=_("The task gives no spectrum. Take less for a load that varies more."),
            when={"varying_load": False, "load": "variable"},
        ),
        rule(
            "theta",
            source,
            before="K",
            symbol="θ",
            name=_("Deformation factor of the worm"),
            read=reading("worm-deformation", "theta", z1="z1", q="q"),
        ),
        rule(
            "K_beta",
            source,
            before="K",
            symbol="K_{β}",
            name=_("Load concentration factor"),
            formula="1 + (z2/theta)^3 * (1 - X)",
        ),
        rule(
            "grade",
            OUR_OWN,
            before="K",
            symbol="",
            name=GRADE,
            one_of=[6, 7, 8, 9],
            default=grade,
            asked=False,
        ),
        rule("K_v", before="K", symbol="K_{v}", name=_("Dynamic factor"), **dynamic),
        rule("K", source, formula="K_beta * K_v"),
    ]


def heat_transfer(source: Label, low: int, high: int) -> list[Json]:
    note = _HEAT_TRANSFER % {"low": low, "high": high}
    return [
        rule("K_t", source, between=[low, high], note=note, when={"cooling": "natural"}),
        rule("K_t", OUR_OWN, note=note, when={"cooling": "fan"}),
    ]


def deformation(source: Label) -> dict[str, Json]:
    table = {
        "title": _("Deformation factor of the worm"),
        "source": source,
        "headings": {"z1": "z_{1}", "q": "q", "theta": "θ"},
        "rows": rows_of("worm-deformation"),
    }
    return {"worm-deformation": table}
