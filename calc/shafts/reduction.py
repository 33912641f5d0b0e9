"""What lowers the endurance limit of a section: the steps that the fatigue methods share."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial

from calc.i18n import _
from calc.sheet import (
    Kind,
    Number,
    Quantity,
    Reading,
    Sheet,
    Slip,
    Step,
    Table,
    Term,
    apply,
    between,
)
from calc.sheet.sources import table_of
from calc.sheet.tables import FATIGUE_MANUAL, beyond_table

from . import tables
from .concentration import NO_RAISER, Concentration, Notch, readings
from .material import Material
from .model import Finish
from .stress_kinds import Stress, for_both

KD_SIZE = for_both("Kd_%(x)s", "K_{d%(x)s}", _("Size factor"))
KF = for_both("KF_%(x)s", "K_{F%(x)s}", _("Surface factor"))
KV = Term("Kv", "K_{v}", _("Hardening factor"))
NO_NOTCH_TO_HARDEN = _(
    "These hardening factors suit a notched section and flatter one that has no notch. "
    "Consider pinning a lower one."
)
KD = for_both("KD_%(x)s", "K_{%(x)sD}", _("Total reduction factor"))

BENDING_ROW = Slip("bending-row", _("The size factor for bending is used for torsion."))
MINUS_ONE_LOST = Slip("minus-one-lost", _("The term “− 1” is lost."))
SURFACE_NOT_INVERTED = Slip(
    "surface-not-inverted", _("The surface factor is added in place of its reciprocal.")
)


@dataclass(frozen=True)
class NotchedSection:
    """What a method finds its reduction factors from."""

    material: Material
    d: Quantity
    notches: list[Notch]
    finish: Finish
    needed: Collection[Stress]
    winmachine_size: bool

    @property
    def has_only_a_fit(self) -> bool:
        """Where a fit's ratio is read directly, nothing then needs the size factor."""
        return [notch.type for notch in self.notches] == ["fit"]

    def sheets(self, sheet: Sheet) -> dict[Stress, Sheet]:
        """Only the kinds of stress that are needed have key results."""
        return {x: sheet.minor(x not in self.needed) for x in Stress}


@dataclass(frozen=True)
class Reduction:
    ratio: Step
    KD: Step


def size_from_table(
    sheet: Sheet,
    x: Stress,
    section: NotchedSection,
    table: Table,
    cell: Callable[[str, float], Reading],
    *,
    key: bool,
) -> Step:
    """`cell` reads a column of the table at a diameter. Bending has one for each class of steel."""
    steel_class, d = section.material.steel_class, section.d

    def read(x: Stress, steel_class: str, d: float) -> Reading:
        return cell(f"Kd_sigma_{steel_class}" if x is Stress.BENDING else "Kd_tau", d)

    def slips() -> dict[Slip, list[Quantity]]:
        rows = (steel_class, Number("carbon"))
        bending = [apply(partial(read, Stress.BENDING), row, d) for row in rows]
        return {BENDING_ROW: [reading for cells in bending for reading in readings(cells)]}

    cells = apply(partial(read, x), steel_class, d)
    return sheet.reading(
        KD_SIZE[x], table, cells, key=key, slips=slips if x is Stress.TORSION else None
    )


def no_hardening(sheet: Sheet) -> Step:
    return sheet.choice(KV, between(1, 1), default=1.0)


def hardening_by_size(sheet: Sheet, hardening: str, d: Quantity, bending: Concentration) -> Step:
    """From the fatigue manual, whose specimens were notched."""
    table = tables.HARDENING_GOST.where(hardening=hardening)

    def by_size(d: float) -> Reading:
        rows, row = table.rows, table.up_to("specimen_d_to_mm", d)
        limits = rows[0]["specimen_d_from_mm"], rows[-1]["specimen_d_to_mm"]
        warnings = (beyond_table(d, *limits),) if d > limits[1] else ()
        return Reading(row["Kv_min"], row["Kv_max"], row["Kv_min"], warnings)

    if bending.governs.value == NO_RAISER:
        sheet.warn(KV.key, NO_NOTCH_TO_HARDEN)
    sheet = sheet.citing(table_of(FATIGUE_MANUAL, "7"))
    return sheet.reading(KV, table, apply(by_size, d), key=True, kind=Kind.CHOICE)


def total_factors(
    sheets: Mapping[Stress, Sheet],
    raisers: Mapping[Stress, Concentration],
    surface: Mapping[Stress, Step],
    Kv: Step,
) -> dict[Stress, Reduction]:
    def write(x: Stress) -> Reduction:
        ratio, KF = raisers[x].ratio, surface[x]
        total = sheets[x].formula(
            KD[x],
            (ratio + 1 / KF - 1) / Kv,
            key=True,
            slips=lambda: {
                MINUS_ONE_LOST: (ratio + 1 / KF) / Kv,
                SURFACE_NOT_INVERTED: (ratio + KF - 1) / Kv,
            },
        )
        return Reduction(ratio, total)

    return {x: write(x) for x in Stress}
