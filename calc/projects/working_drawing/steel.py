"""The steel as a title block names it, and its heat treatment (GOST 2.310)."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass

from calc.drawing.lettering import number
from calc.gears.tables import MATERIALS
from calc.i18n import Designation, Label, _
from calc.sheet.numbers import format_fixed
from calc.worm.tables import STEELS as WORM_STEELS

from ..reducer_shaft.calculation import ReducerShaft
from .entries import Entries
from .part import Treatment, Zone
from .teeth import Pair, standard

HB_RANGE = 30
NITRIDED_CORE_HB = 270
STRENGTH_PER_HB = 3.4  # MPa
# Steels with no more carbon than this, in hundredths of a per cent, do not take a quench.
LOW_CARBON = 25
_LOW_CARBON_NAMES = ("St3ps", "St4kp")
NITRIDED_DEPTH = (0.3, 0.5)
_COLD_WORK = {"rolling": _("Harden by rolling"), "shot-peening": _("Shot peen")}


def _range(low: float, high: float, scale: str) -> str:
    return f"{number(low)}...{number(high)} {scale}"


def _zone(process: Label, depth: tuple[float, float], *hardness: str) -> Zone:
    depths = "...".join(format_fixed(limit, 1) for limit in depth)
    return _("%(process)s h %(depth)s") % {"process": process, "depth": depths}, *hardness


def _induction(hardness: str, depth: tuple[float, float] = (1.6, 2.0)) -> Zone:
    return _zone(_("Induction harden"), depth, hardness)


def _carburised(hardness: str = "56...62 HRC") -> Zone:
    return _zone(_("Carburise"), (0.8, 1.2), hardness)


@dataclass(frozen=True)
class Steel:
    name: Label = ""  # empty while it is still to be chosen
    hardness: str = ""  # throughout
    teeth: Zone | None = None
    is_low_carbon: bool = False


def _is_low_carbon(latin: str) -> bool:
    carbon = re.match(r"\d+", latin)
    return int(carbon[0]) <= LOW_CARBON if carbon else latin in _LOW_CARBON_NAMES


def _named(latin: str, cyrillic: str) -> Label:
    grade = Designation(latin, cyrillic)
    if latin.startswith("St"):
        return _("%(grade)s %(standard)s") % {"grade": grade, "standard": standard("380-2005")}
    code = "1050-2013" if latin.isdigit() else "977-88" if latin.endswith("L") else "4543-2016"
    return _("Steel %(grade)s %(standard)s") % {"grade": grade, "standard": standard(code)}


def _brinell(least: float | None, strength: float | None = None) -> str:
    """From the least hardness that the strength was calculated for."""
    if least is None and strength is not None:
        least = 5 * math.ceil(strength / STRENGTH_PER_HB / 5)
    return "" if least is None else _range(least, least + HB_RANGE, "HB")


def read_steel(design: ReducerShaft, entries: Entries, pair: Pair | None) -> Steel:
    is_worm = design.task.gears[0].kind == "worm"
    if pair is not None:
        return _of_a_pinion(entries.of(pair.step("material1")), is_worm)
    if (material := design.shaft.material) is None:
        return Steel()
    grade, strength = material.grade, entries.number(material.sigma_u)
    teeth = _induction("44...50 HRC" if is_worm else "38...42 HRC")
    if grade is None:
        name = _("Steel, tensile strength at least %(strength)s MPa") % {"strength": strength}
        return Steel(name if strength else "", _brinell(None, strength), teeth)
    latin = grade["grade"].partition("-HB")[0]
    soft = _is_low_carbon(latin)
    return Steel(
        _named(latin, str(grade["name_ru"])),
        _brinell(grade["HB_min"], strength),
        _carburised() if soft else teeth,
        soft,
    )


def _of_a_pinion(chosen: object, is_worm: bool) -> Steel:
    table = WORM_STEELS if is_worm else MATERIALS
    if (row := next((row for row in table.rows if row["id"] == chosen), None)) is None:
        return Steel()
    latin, treatment = row["id"].partition("-")[0], row["treatment"]
    name, soft = _named(latin, row["grade"].partition(" ")[2]), _is_low_carbon(latin)
    if row["grade"] not in table.labels or not latin[:1].isdigit():  # a book's own steel
        name, soft = row["grade"], treatment == "carburised"
    if not treatment:
        return Steel(name, _brinell(None, row["sigma_B_MPa"]), None, soft)
    if is_worm:
        hardness = _range(row["hardness_min_HRC"], row["hardness_max_HRC"], "HRC")
    elif row["hardness_min"] == row["hardness_max"]:
        hardness = _brinell(row["hardness_min"])
    else:
        hardness = _range(row["hardness_min"], row["hardness_max"], row["hardness_scale"])
    zone = {
        "surface-hardened": _induction(hardness),
        "carburised": _carburised(hardness),
        "nitrided": _zone(_("Nitride"), NITRIDED_DEPTH, hardness),
    }.get(treatment)
    if zone is None:
        return Steel(name, hardness, None, soft)
    strength = row["sigma_B_MPa"]
    return Steel(name, _brinell(None if strength else NITRIDED_CORE_HB, strength), zone, soft)


def treatment_of(steel: Steel, design: ReducerShaft, entries: Entries) -> Treatment:
    """Teeth, the seal's track, and wherever the fatigue check counts on a hardened surface."""
    if not steel.name:
        return Treatment()
    segments = design.body.lengths.segments
    zones: dict[str, Zone] = {}
    for section in design.shaft.shaft.sections:
        if entries.number(f"shaft.{section.name}.Kv", low=1.001):
            zone = _against_fatigue(design.task.hardening, steel)
            zones |= dict.fromkeys(_segments_at(section.name, segments), zone)
    # Cold work leaves a surface too soft for the seal's lip.
    is_hard = "seal" in zones and design.task.hardening not in _COLD_WORK
    if not is_hard and not steel.hardness.endswith("HRC"):
        track = _carburised() if steel.is_low_carbon else _induction("40...45 HRC", (0.8, 1.2))
        zones["seal"] = track
    if steel.teeth is not None:
        zones["pinion"] = steel.teeth
    return Treatment(steel.hardness, {name: zones[name] for name in segments if name in zones})


def _against_fatigue(hardening: str, steel: Steel) -> Zone:
    """The task's own process. A pinned Kv names none, and gets the one that suits the steel."""
    if hardening in _COLD_WORK:
        return (_COLD_WORK[hardening],)
    if hardening == "nitriding":
        return _zone(_("Nitride"), NITRIDED_DEPTH)
    if hardening == "carburizing" or steel.is_low_carbon:
        return _carburised()
    return _induction("44...50 HRC")


def _segments_at(section: str, segments: Collection[str]) -> list[str]:
    """A section is named after its segment, or after the two that meet in it."""
    return [
        name
        for name in segments
        if section == name or any(section in (f"{name}_{o}", f"{o}_{name}") for o in segments)
    ]
