"""The materials of the worm and the wheel, and the wheel's allowable stresses."""

import math
from collections.abc import Mapping, Sequence

from calc.gears.materials import no_more_than_calculated
from calc.i18n import Label, _
from calc.sheet import (
    Datum,
    Number,
    Quantity,
    Reading,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    between,
    largest,
    one_of,
    select,
    smallest,
)
from calc.sheet.sheet import NO_ENTRY
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL
from calc.sheet.units import M_PER_S, MPA

from . import tables
from .search import Decision, Found, written_beside
from .tables import CAST_IRON, HARD_BRONZE, TIN_BRONZE, WHEEL_MATERIALS
from .task import Task
from .teeth import N2, N_FE2, N_HE2

FINISHES: Mapping[bool, Label] = {True: _("ground or polished"), False: _("not ground")}
USUAL_STEEL = "40Kh-surface"
WHEELS_TRIED = ("BrAZh9-4-chill", "BrOF10-1-chill")  # the cheaper first
BENDING_BASE, CONTACT_BASE = Number(1e6, "10⁶"), Number(1e7, "10⁷")
MOST_CYCLES = 25 * CONTACT_BASE

STAGE = Stage(
    "materials",
    _("Materials of the worm pair"),
    _(
        "Cast iron suits sliding below 2 m/s, tin-free bronze up to 6 m/s, and tin bronze up to "
        "25 m/s. Only the wheel's teeth are calculated: the steel thread is stronger."
    ),
)

MATERIAL1 = Term("material1", "", _("Steel of the worm"), source=table_of(DRIVE_MANUAL, "26"))
GROUND = Term("ground", "", _("Finish of the worm's thread"))
MATERIAL2 = Term(
    "material2", "", _("Material of the wheel's rim"), source=table_of(DRIVE_MANUAL, "26")
)
GROUP = Term("group", "", _("Group of materials"))
VS_MAX = Term("vs_max", "[v_{s}]", _("Allowable sliding speed"), M_PER_S)
SIGMA_B = Term(
    "sigma_B",
    _("σ_{B}"),
    _("Ultimate strength of the rim"),
    MPA,
    source=table_of(DRIVE_MANUAL, "26"),
)
SIGMA_T = Term(
    "sigma_T", _("σ_{T}"), _("Yield stress of the rim"), MPA, source=table_of(DRIVE_MANUAL, "26")
)
K_FL = Term("K_FL", "K_{FL}", _("Life factor for bending"))
SIGMA_FP0 = Term("sigma_FP0", "[σ_{F0}]", _("Basic allowable bending stress"), MPA)
SIGMA_FP = Term(
    "sigma_FP",
    "[σ_{F2}]",
    _("Allowable bending stress"),
    MPA,
    note=_("The basic one, raised by a quarter if the worm is ground."),
)
C_H = Term(
    "C_H",
    "C_{H}",
    _("Allowable contact stress as a share of the ultimate strength"),
    note=_("The upper end is for a ground worm."),
)
K_HL = Term("K_HL", "K_{HL}", _("Life factor for contact"))

GEAR_LIFE_RULE = Slip(
    "gear-life-rule",
    _("That is the rule of steel gears. Bronze takes the ninth root, which may be below 1."),
)
WEIGHTS_SWAPPED = Slip(
    "weights-swapped", _("The factors of the ultimate strength and the yield stress are swapped.")
)


def choose_worm(sheet: Sheet) -> Found:
    sheet = sheet.during(STAGE)
    names = tables.STEEL_NAMES
    usual = USUAL_STEEL if USUAL_STEEL in names else next(iter(names))
    steel = sheet.choice(MATERIAL1, one_of(names), usual, table=tables.STEELS, options=names)
    if sheet.book is not None:
        row = tables.STEELS.row(id=steel.value)
        sheet.offer(
            HRC1_min=Datum(row["hardness_min_HRC"], "HRC_{min}"),
            HRC1_max=Datum(row["hardness_max_HRC"], "HRC_{max}"),
        )
    return written_beside(sheet.option(GROUND, FINISHES), sheet)


def _wheels_to_try(found: Found) -> Sequence[str]:
    """Where a book drops one of ours, the first of its group and the fastest stand in for it."""
    tried = []
    for usual, group in zip(WHEELS_TRIED, (HARD_BRONZE, TIN_BRONZE), strict=True):
        if usual in tables.WHEEL_NAMES:
            tried.append(usual)
        elif rows := WHEEL_MATERIALS.where(group=group).rows:
            tried += [rows[0]["id"], max(rows, key=lambda row: row["vs_max_m_s"])["id"]]
    return list(dict.fromkeys(tried)) or list(tables.WHEEL_NAMES)[:1]


def _choose_wheel(sheet: Sheet, default: str) -> Step:
    names = tables.WHEEL_NAMES
    return sheet.during(STAGE).choice(
        MATERIAL2, one_of(names), default, key=True, table=WHEEL_MATERIALS, options=names
    )


def _find_allowables(sheet: Sheet, task: Task, found: Found) -> None:
    sheet = sheet.during(STAGE)
    ground, cycles = found[GROUND], smallest(found.get(N_HE2, found[N2]), MOST_CYCLES)
    bending_cycles = found.get(N_FE2, found[N2])

    def cell(column: str) -> Quantity:
        return WHEEL_MATERIALS.cell_at(column, "id", found[MATERIAL2])

    group = sheet.formula(GROUP, cell("group"), table=WHEEL_MATERIALS, options=tables.GROUPS)
    sheet.formula(VS_MAX, cell("vs_max_m_s"), table=WHEEL_MATERIALS)
    sigma_B = sheet.lookup(SIGMA_B, cell("sigma_B_MPa"), table=WHEEL_MATERIALS)
    if group.value == CAST_IRON:
        _choose_bending_life(sheet.minor(), bending_cycles)
        basic = sheet.formula(SIGMA_FP0, (0.075 if task.reversing else 0.12) * sigma_B)
    else:
        sigma_T = _read_yield_stress(sheet, cell("sigma_T_MPa"))
        life = _choose_bending_life(sheet, bending_cycles)
        if task.reversing:
            basic = sheet.formula(SIGMA_FP0, 0.16 * sigma_B * life)
        else:
            basic = sheet.formula(
                SIGMA_FP0,
                (0.08 * sigma_B + 0.25 * sigma_T) * life,
                slips=lambda: {WEIGHTS_SWAPPED: (0.25 * sigma_B + 0.08 * sigma_T) * life},
            )
    sheet.formula(SIGMA_FP, select(ground, {True: 1.25 * basic, False: basic}), key=True)
    if group.value == TIN_BRONZE:
        share = select(ground, {True: Number(0.9), False: Number(0.75)})
        sheet.choice(C_H, between(0.75, 0.9), share, key=True)
        contact_life = smallest((CONTACT_BASE / cycles) ** (Number(1) / 8), 1.15)
        sheet.choice(
            K_HL,
            between(0.66, 1.15),
            contact_life,
            key=True,
            limits=lambda: no_more_than_calculated(contact_life),
        )


def _read_yield_stress(sheet: Sheet, cell: Quantity) -> Step:
    """The table lets this cell be empty, for cast iron's sake."""
    if cell.value is None:
        if not sheet.settles(SIGMA_T.key):
            sheet.refuse(SIGMA_T.key, NO_ENTRY)
        cell = Number(math.nan)
    return sheet.lookup(SIGMA_T, cell, table=WHEEL_MATERIALS)


def _choose_bending_life(sheet: Sheet, cycles: Quantity) -> Step:
    share = BENDING_BASE / smallest(largest(cycles, BENDING_BASE), MOST_CYCLES)
    calculated = share ** (Number(1) / 9)
    return sheet.choice(
        K_FL,
        between(0.54, 1),
        calculated,
        key=True,
        slips=lambda: {GEAR_LIFE_RULE: [Number(1.0), (BENDING_BASE / cycles) ** (1 / 6)]},
        limits=lambda: no_more_than_calculated(calculated),
    )


def contact_cells(material: Step, speed: Step) -> Quantity:
    """For the materials that scuff. Tin bronze pits instead, so its life counts."""

    def read(name: str, vs: float) -> Reading:
        group = WHEEL_MATERIALS.row(id=name)["group"]
        return tables.CONTACT_ALLOWABLE.where(group=group).read("sigma_HP_MPa", vs_m_s=vs)

    return apply(read, material, speed)


WHEEL_MATERIAL = Decision(_wheels_to_try, _choose_wheel, _find_allowables)
