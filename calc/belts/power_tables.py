"""The tables of V-belts by rated power."""

from collections.abc import Mapping

from calc.i18n import Label, _
from calc.sheet import LiveMap, Table
from calc.sheet.sources import partly_recalled
from calc.sheet.tables import restored, unverified

from .tables import FOLDER, SECTION_NAMES

STANDARD = _("GOST 1284.3-96")

# The columns of the rated power, by the ratio.
POWER_COLUMNS: Mapping[float, str] = {i: f"P0_i{i}_kW" for i in (1, 1.05, 1.2, 1.5, 3)}
CLASSES: Mapping[str, Label] = {"I-II": _("classes I and II"), "III-IV": _("classes III and IV")}
LOADS: Mapping[str, Label] = {
    "steady": _("steady"),
    "moderate": _("moderate swings"),
    "heavy": _("heavy swings"),
    "shock": _("shocks"),
}

DUTY_FACTORS = Table(
    FOLDER / "belt-v-power-duty.csv",
    _("Duty factor of V-belts by rated power"),
    partly_recalled(STANDARD),
    {"load": _("Character of the load"), "shifts": _("Shifts a day"), "C_p": "C_{p}"},
    LOADS,
    across="shifts",
    flags=(unverified("C_p", flag="memory"),),
    note=_("For a drive from an ordinary induction motor."),
    words={"load": LOADS},
)
RATED_POWERS = Table(
    FOLDER / "belt-v-rated-power.csv",
    _("Rated power of one V-belt, kW"),
    partly_recalled(STANDARD),
    {
        "d1_mm": _("d_{1}, mm"),
        "n1_rpm": _("n_{1}, rpm"),
        **{
            column: (_("i = %(ratio)s") if i < 3 else _("i ≥ %(ratio)s")) % {"ratio": float(i)}
            for i, column in POWER_COLUMNS.items()
        },
    },
    LiveMap(lambda: {**CLASSES, **SECTION_NAMES}),
    split_by=("belt_class", "section"),
    flags=(
        unverified(*POWER_COLUMNS.values(), origin="memory"),
        restored(*POWER_COLUMNS.values(), origin="restored"),
    ),
    note=_(
        "Interpolate in the diameter, the speed and the actual ratio. For a larger pulley, take "
        "the last diameter of the section. The standard was read from a poor scan: up to three "
        "cells of a row marked †, and nearly all of one marked ‡, were computed and not read."
    ),
    identified_by=("belt_class", "section", "d1_mm", "n1_rpm"),
)
WRAP_FACTORS = Table(
    FOLDER / "belt-v-power-wrap.csv",
    _("Wrap factor of V-belts by rated power"),
    STANDARD,
    {"alpha_deg": "α_{1}, °", "C_alpha": "C_{α}"},
)
LENGTH_FACTORS = Table(
    FOLDER / "belt-v-power-length.csv",
    _("Length factor of V-belts"),
    STANDARD,
    {"L_mm": _("L, mm"), "C_L": "C_{L}"},
    SECTION_NAMES,
    split_by=("section",),
    identified_by=("section", "L_mm"),
)
COUNT_FACTORS = Table(
    FOLDER / "belt-v-power-count.csv",
    _("Factor of the number of V-belts"),
    STANDARD,
    {"z_from": _("z from"), "C_z_min": _("C_{z} from"), "C_z_max": _("C_{z} up to")},
    note=_("The row for one belt is our own addition."),
)
MASSES = Table(
    FOLDER / "belt-v-power-sections.csv",
    _("Reference length and mass of V-belts"),
    _("GOST 1284.1-89 and GOST 1284.3-96"),
    {"section": _("Belt section"), "L0_mm": _("L_{0}, mm"), "mass_kg_m": _("q, kg/m")},
    SECTION_NAMES,
    unread=("L0_mm",),
)

TABLES = (DUTY_FACTORS, RATED_POWERS, WRAP_FACTORS, LENGTH_FACTORS, COUNT_FACTORS, MASSES)
