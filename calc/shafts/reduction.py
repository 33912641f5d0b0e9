"""What lowers the endurance limit of a section: size, notch, surface, less hardening."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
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
    Term,
    apply,
    between,
    largest,
    lg,
    ln,
    smallest,
)
from calc.sheet.expression import EPSILON
from calc.sheet.tables import beyond_table

from . import tables
from .concentration import NO_RAISER, Concentration, Notch, concentration, readings, strength_band
from .material import Material
from .model import Finish
from .stress_kinds import Stress, for_both

POLISHED_RA = 0.2
ROUGHEST_RA = 3.2
GOST_SIZE_UP_TO = 150

SIZE_FACTOR = Term("size_factor", "", _("Formula of the size factor"))
KD_SIZE = for_both("Kd_%(x)s", "K_{d%(x)s}", _("Size factor"))
KF = for_both("KF_%(x)s", "K_{F%(x)s}", _("Surface factor"))
KV = Term("Kv", "K_{v}", _("Hardening factor"))
NO_NOTCH_TO_HARDEN = _(
    "These hardening factors suit a notched section and flatter one that has no notch. "
    "Consider pinning a lower one."
)
KD = for_both("KD_%(x)s", "K_{%(x)sD}", _("Total reduction factor"))

BENDING_ROW = Slip("bending-row", _("The size factor for bending is used for torsion."))
LN_FOR_LG = Slip("ln-for-lg", _("The natural logarithm is used in place of the decimal one."))
RA_FOR_RZ = Slip("ra-for-rz", _("Ra is used in place of Rz."))
MINUS_ONE_LOST = Slip("minus-one-lost", _("The term “− 1” is lost."))
SURFACE_NOT_INVERTED = Slip(
    "surface-not-inverted", _("The surface factor is added in place of its reciprocal.")
)


@dataclass(frozen=True)
class Method:
    name: str
    winmachine_size: bool = False

    @classmethod
    def on(cls, sheet: Sheet, name: str) -> "Method":
        if name != "gost-25504":
            return cls(name)
        formulas = {"log": _("logarithmic"), "winmachine": _("power law, as in WinMachine")}
        return cls(name, sheet.convention(SIZE_FACTOR, formulas).value == "winmachine")


@dataclass(frozen=True)
class Reduction:
    ratio: Step
    KD: Step


def reduction_factors(
    sheet: Sheet,
    method: Method,
    material: Material,
    d: Quantity,
    notches: list[Notch],
    finish: Finish,
    needed: Collection[Stress] = tuple(Stress),
) -> dict[Stress, Reduction]:
    """Only the `needed` kinds of stress have key results."""
    on = {x: sheet.minor(x not in needed) for x in Stress}
    # A fit's ratio is read directly, so where it stands alone nothing needs the size factor.
    size_matters = method.name == "simplified" or [notch.type for notch in notches] != ["fit"]
    Kd = {x: _size_factor(on[x], x, method, material, d, key=size_matters) for x in Stress}
    notch = {
        x: concentration(on[x], x, notches, method.name, d, material.sigma_u, Kd[x]) for x in Stress
    }
    surface = _surface_factors(sheet, method, material.sigma_u, finish)
    Kv = _hardening_factor(sheet, method, finish.hardening, d, notch[Stress.BENDING])

    def write(x: Stress) -> Reduction:
        ratio, KF = notch[x].ratio, surface[x]
        total = on[x].formula(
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


def _size_factor(
    sheet: Sheet, x: Stress, method: Method, material: Material, d: Quantity, *, key: bool
) -> Step:
    if method.winmachine_size:
        nu = 0.211 - 0.000143 * smallest(material.sigma_u, 1300)
        exponent = -(2 * nu) if x is Stress.BENDING else -(3 * nu)
        return sheet.lookup(KD_SIZE[x], smallest(1, 0.5 * (1 + (d / 7.5) ** exponent)), key=key)
    if method.name == "gost-25504":
        if d.value > GOST_SIZE_UP_TO:
            return sheet.lookup(KD_SIZE[x], 0.8)

        def formula(log: Callable[[Quantity], Quantity]) -> Quantity:
            return smallest(1, 1 - 0.154 * log(d / 7.5))

        return sheet.lookup(
            KD_SIZE[x], formula(lg), key=key, slips=lambda: {LN_FOR_LG: formula(ln)}
        )

    table = tables.SIZE_TABULAR if method.name == "tabular" else tables.SIZE_SIMPLIFIED

    def read(x: Stress, steel_class: str, d: float) -> Reading:
        column = f"Kd_sigma_{steel_class}" if x is Stress.BENDING else "Kd_tau"
        return table.read(column, d_mm=d) if method.name == "tabular" else _size_band(column, d)

    def slips() -> dict[Slip, list[Quantity]]:
        rows = (material.steel_class, Number("carbon"))
        bending = [apply(partial(read, Stress.BENDING), row, d) for row in rows]
        return {BENDING_ROW: [reading for cells in bending for reading in readings(cells)]}

    cells = apply(partial(read, x), material.steel_class, d)
    return sheet.reading(
        KD_SIZE[x], table, cells, key=key, slips=slips if x is Stress.TORSION else None
    )


def _size_band(column: str, d: float) -> Reading:
    rows = tables.SIZE_SIMPLIFIED.rows
    low, high = rows[0]["d_over_mm"], rows[-1]["d_upto_mm"]
    row = next((row for row in rows if d <= row["d_upto_mm"]), rows[-1])
    return Reading.cell(row[column], *([] if low < d <= high else [beyond_table(d, low, high)]))


def _surface_factors(
    sheet: Sheet, method: Method, sigma_u: Step, finish: Finish
) -> dict[Stress, Step]:
    if method.name == "gost-25504":

        def formula(log: Callable[[Quantity], Quantity], roughness: Quantity) -> Quantity:
            return smallest(1, 1 - 0.22 * log(largest(roughness, 1)) * (log(sigma_u / 20) - 1))

        bending = sheet.lookup(
            KF[Stress.BENDING],
            formula(lg, finish.Rz),
            key=True,
            slips=lambda: {LN_FOR_LG: formula(ln, finish.Rz), RA_FOR_RZ: formula(lg, finish.Ra)},
        )
        torsion = sheet.lookup(KF[Stress.TORSION], 0.575 * bending + 0.425)
        return {Stress.BENDING: bending, Stress.TORSION: torsion}
    if method.name == "simplified" or finish.Ra.value <= POLISHED_RA:
        return {x: sheet.lookup(KF[x], 1.0) for x in Stress}

    def write(x: Stress) -> Step:
        cells = apply(partial(_surface_cells, x), sigma_u, finish.Ra)
        # Between two columns students differ, so we must ask what they took.
        return sheet.reading(KF[x], tables.SURFACE, cells, key=cells.value.low < cells.value.high)

    return {x: write(x) for x in Stress}


def _surface_cells(x: Stress, sigma_u: float, Ra: float) -> Reading:
    reading = tables.SURFACE.where(strength_band=strength_band(sigma_u)).read(f"KF_{x}", Ra_um=Ra)
    if Ra <= ROUGHEST_RA * (1 + EPSILON):
        return reading
    warning = _("The table ends at Ra 3.2. Its edge is used, which flatters a rougher shaft.")
    return replace(reading, warnings=(warning,))


def _hardening_factor(
    sheet: Sheet, method: Method, hardening: str, d: Quantity, bending: Concentration
) -> Step:
    if hardening == "none" or method.name == "simplified":
        return sheet.choice(KV, between(1, 1), default=1.0)
    if method.name == "gost-25504" or hardening == "carburizing":
        table = tables.HARDENING_GOST.where(hardening=hardening)

        def by_size(d: float) -> Reading:
            small, large = table.rows
            row = small if d <= small["specimen_d_to_mm"] else large
            limits = small["specimen_d_from_mm"], large["specimen_d_to_mm"]
            warnings = (beyond_table(d, *limits),) if d > limits[1] else ()
            return Reading(row["Kv_min"], row["Kv_max"], row["Kv_min"], warnings)

        cells = apply(by_size, d)
        if bending.governs.value == NO_RAISER:
            sheet.warn(KV.key, NO_NOTCH_TO_HARDEN)
    else:
        table = tables.HARDENING_TABULAR.where(hardening=hardening)

        def by_notch(governs: str, *factors: float) -> Reading:
            K = dict(zip(bending.factors, factors, strict=True)).get(governs, 1.0) + EPSILON
            band = "sharp" if governs == "fit" or K >= 1.8 else "mild" if K >= 1.1 else "smooth"
            (row,) = table.where(notch_band=band).rows
            return Reading(row["Kv_min"], row["Kv_max"], row["Kv_min"])

        cells = apply(by_notch, bending.governs, *bending.factors.values())
    return sheet.reading(KV, table, cells, key=True, kind=Kind.CHOICE)
