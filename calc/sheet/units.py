"""Units, with every spelling that a student may type after a number."""

import math
import re
import unicodedata
from collections.abc import Mapping

from calc.i18n import Label, _

# Latin letters that are typed for their Cyrillic look-alikes, after case folding.
_LOOK_ALIKES = str.maketrans("hmapkcoexb", "нмарксоехв")


def skeleton(spelling: str) -> str:
    """The form in which `Н·м`, `H*м` and `н м` are one and the same."""
    folded = unicodedata.normalize("NFKC", spelling).casefold().replace("−", "-")
    return re.sub(r"[\s·⋅∙•*×.^()]|-(?!1)", "", folded).translate(_LOOK_ALIKES)


class Unit:
    def __init__(self, label: Label, spellings: Mapping[str, float] | None = None) -> None:
        """`spellings` maps names, split by spaces, to their size in this unit."""
        self.label = label
        self._factors = {
            skeleton(name): factor
            for names, factor in (spellings or {}).items()
            for name in names.split()
        }

    def factor(self, spelling: str) -> float | None:
        return self._factors.get(skeleton(spelling))

    def __str__(self) -> str:
        return str(self.label)


_DEGREE = math.pi / 180

NONE = Unit("")
MM = Unit(_("mm"), {"mm мм": 1, "cm см": 10, "m м": 1000, "µm um мкм": 1e-3})
MICRON = Unit(_("µm"), {"µm um мкм": 1, "mm мм": 1000})
MM2 = Unit(_("mm²"), {"mm2 мм2": 1, "cm2 см2": 100, "m2 м2": 1e6})
MM3 = Unit(_("mm³"), {"mm3 мм3": 1, "cm3 см3": 1000, "m3 м3": 1e9})
N = Unit(_("N"), {"N Н": 1, "kN кН": 1000})
N_PER_MM = Unit(_("N/mm"), {"N/mm Н/мм kN/m кН/м": 1, "N/m Н/м": 1e-3})
NM = Unit(_("N·m"), {"Nm Нм kNmm кНмм": 1, "kNm кНм": 1000, "Nmm Нмм": 1e-3, "Ncm Нсм": 0.01})
MPA = Unit(
    _("MPa"),
    {"MPa МПа N/mm2 Н/мм2": 1, "GPa ГПа": 1000, "kPa кПа": 1e-3, "Pa Па N/m2 Н/м2": 1e-6},
)
DEGREE = Unit("°", {"° deg град": 1, "rad рад": 1 / _DEGREE})
RAD = Unit(_("rad"), {"rad рад": 1, "mrad мрад": 1e-3, "° deg град": _DEGREE})
RAD_PER_M = Unit(
    _("rad/m"), {"rad/m рад/м": 1, "rad/mm рад/мм": 1000, "°/m °/м deg/m град/м": _DEGREE}
)
RAD_PER_S = Unit(_("rad/s"), {"rad/s рад/с 1/s 1/с s-1 с-1": 1})
RPM = Unit(_("rpm"), {"rpm r/min об/мин об/хв 1/min 1/мин 1/хв min-1 мин-1 хв-1": 1})
KW = Unit(_("kW"), {"kW кВт": 1, "W Вт": 1e-3})
HOURS = Unit(_("h"), {"h hr hours ч час год": 1})
MILLION_TURNS = Unit(_("million rev"), {"millionrev млноб": 1})
MM4 = Unit(_("mm⁴"), {"mm4 мм4": 1, "cm4 см4": 1e4, "m4 м4": 1e12})
PERCENT = Unit("%", {"%": 1})
CELSIUS = Unit("°C", {"°C": 1})
KG = Unit(_("kg"), {"kg кг": 1, "g г": 1e-3})
KG_PER_M = Unit(_("kg/m"), {"kg/m кг/м": 1})
KG_PER_M3 = Unit(_("kg/m³"), {"kg/m3 кг/м3": 1})
M_PER_S = Unit(_("m/s"), {"m/s м/с": 1, "mm/s мм/с": 1e-3})
PER_SECOND = Unit(_("1/s"), {"1/s 1/с s-1 с-1 Hz Гц": 1})
M2 = Unit(_("m²"), {"m2 м2": 1, "cm2 см2": 1e-4, "mm2 мм2": 1e-6})
W_PER_M2_DEGREE = Unit(_("W/(m²·°C)"), {"W/m2°C W/m2K Вт/м2°C Вт/м2К Вт/м2град": 1})
