"""The choice of a coupling from first step to last, and its load on the shafts."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calc import mechanics
from calc.i18n import _
from calc.sheet import CaseError, Sheet, Slip, Stage, Step, Term, between
from calc.sheet.units import N

from .elements import Elements, check_pins, check_spider
from .inputs import Task, read_task
from .size import (
    SIZE,
    STOCK_BORES,
    Size,
    choose_size,
    choose_type,
    find_design_torque,
    input_at_fault,
)
from .tables import GUIDES, PIN_BUSH, RECALLED, SIZES, SPIDER

ADVISORY = (STOCK_BORES.key,)
CHECK_ELEMENTS = {PIN_BUSH: check_pins, SPIDER: check_spider}

STAGE = Stage(
    "misalignment",
    _("Load of the coupling on the shafts"),
    _("Find the force with which the coupling bends shafts that are not quite in line."),
)

TANGENTIAL = Term("Ft", "F_{t}", _("Tangential force in the coupling"), N)
SHAFT_FACTOR = Term(
    "K_shaft", _("K_{shaft}"), _("Share of the force that bends a shaft"), source=RECALLED
)
SHAFT_LOAD = Term(
    "F_shaft",
    _("F_{shaft}"),
    _("Load of the coupling on a shaft"),
    N,
    note=_("It may point any way, and is taken in the worst direction."),
)

NONE_WILL_DO = _(
    "No coupling of this type in the table will do. Check “%(input)s”: is it in %(unit)s?"
)

DESIGN_TORQUE_TAKEN = Slip(
    "design-torque", _("This force comes from the working torque, without the duty factor.")
)
WHOLE_FORCE = Slip("whole-force", _("Only a share of the tangential force bends the shaft."))


@dataclass(frozen=True)
class Coupling:
    task: Task
    size: Size
    elements: Elements
    F_shaft: Step


def design_coupling(sheet: Sheet, data: Mapping[str, Any]) -> Coupling:
    sheet = sheet.strict().citing(GUIDES)
    task = read_task(sheet.read(data))
    T_calc = find_design_torque(sheet, task)
    size, elements = _size_and_check(sheet, task, T_calc, choose_type(sheet, task, T_calc))
    if not set(sheet.failed_here) <= set(ADVISORY):
        _warn_if_none_will_do(sheet, task, T_calc, size.kind)
    return Coupling(task, size, elements, _load_shafts(sheet.during(STAGE), task, size, elements))


def _size_and_check(sheet: Sheet, task: Task, T_calc: Step, kind: Step) -> tuple[Size, Elements]:
    size = choose_size(sheet, task, T_calc, kind, lambda: _least_size(sheet, task, T_calc, kind))
    return size, CHECK_ELEMENTS[kind.value](sheet, task, size)


def _least_size(sheet: Sheet, task: Task, T_calc: Step, kind: Step) -> float:
    """The first with which every required check holds, or else the last.

    A student's later choices play no part: a size that the task states must not move with them.
    """
    last: float = SIZES[kind.value].column("T_nom_Nm")[-1]
    return _first_sound_size(sheet, task, T_calc, kind) or last


def _warn_if_none_will_do(sheet: Sheet, task: Task, T_calc: Step, kind: Step) -> None:
    unpinned = sheet.apart({key: pin for key, pin in sheet.pins_here.items() if key != SIZE.key})
    if _first_sound_size(unpinned.strict(), task, T_calc, kind) is None:
        one = input_at_fault(task, T_calc, kind.value)
        is_handed_over = isinstance(task.T, Step)  # a project's form has no such input
        words = {"input": one.label, "unit": one.unit.label}
        sheet.warn(SIZE.key if is_handed_over else one.key, NONE_WILL_DO % words)


def _first_sound_size(sheet: Sheet, task: Task, T_calc: Step, kind: Step) -> float | None:
    torques: list[float] = SIZES[kind.value].column("T_nom_Nm")
    for T_nom in (T_nom for T_nom in torques if (T_calc <= T_nom).value):
        trial = sheet.scratch(heeding=())
        trial.pin(SIZE.key, T_nom)
        with suppress(CaseError):  # pinned parts may be too large for this size
            size, _elements = _size_and_check(trial, task, T_calc, kind)
            if set(trial.failed_here) <= set(ADVISORY):
                return float(size.T_nom.value)
    return None


def _load_shafts(sheet: Sheet, task: Task, size: Size, elements: Elements) -> Step:
    Ft = mechanics.find_tangential_force(sheet, TANGENTIAL, task.T, elements.D0)
    Ft.add_slips(
        lambda: {DESIGN_TORQUE_TAKEN: mechanics.tangential_force(size.T_calc, elements.D0)}
    )
    share = sheet.choice(SHAFT_FACTOR, between(0.2, 0.5), 0.3, key=True)
    return sheet.formula(SHAFT_LOAD, share * Ft, key=True, slips=lambda: {WHOLE_FORCE: Ft})
