"""All that is settled before a pair is sized: duty, steels, the width ratio and its factors."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from calc.i18n import _
from calc.sheet import Quantity, Reading, Sheet, Slip, Step, Table, Term, apply, between, cbrt
from calc.sheet.expression import EPSILON
from calc.sheet.sources import table_of
from calc.sheet.tables import DRIVE_MANUAL

from . import slips, stages
from .contact import ContactAllowables, allow_contact
from .duty import Duty, find_duty
from .materials import Materials, choose_materials
from .tables import BENDING_CONCENTRATION, CONTACT_CONCENTRATION, WIDTH_RATIOS
from .task import Task

NARROWEST_RATIO, WIDEST_RATIO = 0.2, 1.6

WIDTH_RATIO = Term(
    "psi_bd",
    "ψ_{bd}",
    _("Ratio of face width to pinion diameter"),
    note=_("Usually the middle of the recommended range."),
    source=table_of(DRIVE_MANUAL, "19"),
)
CONTACT_FACTOR = Term(
    "K_Hbeta",
    "K_{Hβ}",
    _("Load concentration factor for contact"),
    source=table_of(DRIVE_MANUAL, "20"),
)
BENDING_FACTOR = Term(
    "K_Fbeta",
    "K_{Fβ}",
    _("Load concentration factor for bending"),
    source=table_of(DRIVE_MANUAL, "21"),
)
_CONCENTRATION = {CONTACT_FACTOR: CONTACT_CONCENTRATION, BENDING_FACTOR: BENDING_CONCENTRATION}


@dataclass(frozen=True)
class Basis:
    duty: Duty
    materials: Materials
    psi_bd: Step
    K_Fbeta: Step

    @property
    def task(self) -> Task:
        return self.duty.task


@dataclass(frozen=True)
class ClosedBasis(Basis):
    contact: ContactAllowables
    K_Hbeta: Step

    def sizing_slips(self, size: Quantity) -> dict[Slip, Quantity]:
        """Of a `size` that goes with the cube root of the torque over the allowable squared."""
        wheels = {slips.WHEEL_TORQUE: size * cbrt(self.duty.T2 / self.duty.T1)}
        return wheels | self.contact.sizing_slips(size, self.task.is_helical)


@dataclass(frozen=True)
class Allowables:
    """What a closed pair has before its width ratio is known."""

    duty: Duty
    materials: Materials
    contact: ContactAllowables


def find_allowables(sheet: Sheet, task: Task) -> Allowables:
    duty = find_duty(sheet.during(stages.DUTY), task)
    materials = choose_materials(sheet.during(stages.MATERIALS), task, duty.omega2)
    return Allowables(
        duty, materials, allow_contact(sheet.during(stages.MATERIALS), task, materials)
    )


def prepare_closed(sheet: Sheet, task: Task) -> ClosedBasis:
    start, sheet = find_allowables(sheet, task), sheet.during(stages.SIZING)
    psi_bd = _choose_width_ratio(sheet, task, start.materials, _CONCENTRATION)
    return read_concentration(sheet, start, psi_bd)


def read_concentration(sheet: Sheet, start: Allowables, psi_bd: Step) -> ClosedBasis:
    K_Hbeta, K_Fbeta = (
        _read_factor(sheet, term, table, start.duty.task, start.materials, psi_bd)
        for term, table in _CONCENTRATION.items()
    )
    return ClosedBasis(start.duty, start.materials, psi_bd, K_Fbeta, start.contact, K_Hbeta)


def prepare_open(sheet: Sheet, duty: Duty, omega2: Step) -> Basis:
    task = duty.task
    materials = choose_materials(sheet.during(stages.MATERIALS), task, omega2)
    sheet = sheet.during(stages.SIZING)
    psi_bd = _choose_width_ratio(sheet, task, materials, {BENDING_FACTOR: BENDING_CONCENTRATION})
    K_Fbeta = _read_factor(sheet, BENDING_FACTOR, BENDING_CONCENTRATION, task, materials, psi_bd)
    return Basis(duty, materials, psi_bd, K_Fbeta)


def _group(table: Table, task: Task, hardness_class: str) -> Table:
    return table.where(layout=task.layout, **{"class": hardness_class})


def _choose_width_ratio(
    sheet: Sheet, task: Task, materials: Materials, factors: Mapping[Term, Table]
) -> Step:
    """It may go no further than the tables of the `factors` that are read by it."""

    def middle(hardness_class: str) -> float:
        (row,) = _group(WIDTH_RATIOS, task, hardness_class).rows
        return float(min(round((row["psi_bd_min"] + row["psi_bd_max"]) / 2, 9), widest))

    advised = _group(WIDTH_RATIOS, task, materials.hardness_class.value)
    narrowest = min([NARROWEST_RATIO, *advised.column("psi_bd_min")])
    widest = max([WIDEST_RATIO, *advised.column("psi_bd_max")])
    # A pin beyond a table is refused where the table is read, with the reason.
    if WIDTH_RATIO.key not in sheet.pins_here:
        widest = min(widest, widest_in_tables(sheet, task, materials, factors))
    default = apply(middle, materials.hardness_class)
    return sheet.choice(
        WIDTH_RATIO, between(narrowest, widest), default, key=True, table=WIDTH_RATIOS
    )


def widest_in_tables(
    sheet: Sheet, task: Task, materials: Materials, factors: Mapping[Term, Table] = _CONCENTRATION
) -> float:
    """The largest width ratio at which these factors can still be read."""
    read = (table for term, table in factors.items() if not sheet.settles(term.key))
    return min((_last_ratio(table, task, materials) for table in read), default=math.inf)


def _last_ratio(table: Table, task: Task, materials: Materials) -> float:
    """Without any row there is no end, and the reading itself is refused."""
    ratios = _group(table, task, materials.hardness_class.value).column("psi_bd")
    return float(max(ratios, default=math.inf))


def _read_factor(
    sheet: Sheet, term: Term, table: Table, task: Task, materials: Materials, psi_bd: Step
) -> Step:
    def read(hardness_class: str, psi_bd: float) -> Reading:
        return _group(table, task, hardness_class).read(term.key, quiet=("psi_bd",), psi_bd=psi_bd)

    last = _last_ratio(table, task, materials)
    if psi_bd.value > last + EPSILON and not sheet.settles(term.key):
        message = _(
            "For this place of the pinion and this hardness, the table of load concentration ends "
            "at %(last)s. Take a narrower face."
        )
        sheet.refuse(WIDTH_RATIO.key, message % {"last": last})
    return sheet.reading(term, table, apply(read, materials.hardness_class, psi_bd), key=True)
