"""The design of a chain drive from first step to last, and the search for its chain."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calc.i18n import _
from calc.sheet import CaseError, Sheet, Step

from .geometry import EVEN_LINKS, Geometry, lay_out
from .inputs import N1, OMEGA1, P1, Task, read_task
from .pitch import CHAIN, PRESSURE_CHECK, ROWS, Chain, Demand, choose_chain
from .service import Service, rate_service
from .strength import (
    IMPACTS_CHECK,
    OILING_CHECK,
    SPEED_CHECK,
    STRENGTH_CHECK,
    Strength,
    check_strength,
)
from .tables import CHAINS, GUIDES
from .teeth import Teeth, choose_teeth

ADVISORY = (EVEN_LINKS.key, OILING_CHECK.key)
OF_THE_CHAIN = {check.key for check in (PRESSURE_CHECK, SPEED_CHECK, IMPACTS_CHECK, STRENGTH_CHECK)}
NONE_WILL_DO = _("No chain in the table will do. Check “%(input)s”: is it in %(unit)s?")


@dataclass(frozen=True)
class ChainDrive:
    task: Task
    teeth: Teeth
    service: Service
    chain: Chain
    geometry: Geometry
    strength: Strength


def design_chain(sheet: Sheet, data: Mapping[str, Any]) -> ChainDrive:
    sheet = sheet.strict().citing(GUIDES)
    task = read_task(sheet.read(data))
    demand = Demand(task.P1, choose_teeth(sheet, task), rate_service(sheet, task))
    drive = _from_the_chain_on(sheet, task, demand)
    if OF_THE_CHAIN.intersection(sheet.failed_here):
        _warn_if_none_will_do(sheet, task, demand)
    return drive


def _from_the_chain_on(sheet: Sheet, task: Task, demand: Demand) -> ChainDrive:
    chain = choose_chain(sheet, demand, lambda names: _best_chain(sheet, task, demand, names))
    geometry = lay_out(sheet, demand.teeth, demand.service.a_t, chain)
    strength = check_strength(sheet, task, demand, chain, geometry)
    return ChainDrive(task, demand.teeth, demand.service, chain, geometry, strength)


def _best_chain(sheet: Sheet, task: Task, demand: Demand, names: list[str]) -> str:
    """The first of those that fail the fewest required checks.

    A student's later choices play no part: a chain that the task states must not move with them.
    """
    failures = {}
    for name in names:
        failures[name] = len(_failed_with(sheet, task, demand, name).difference(ADVISORY))
        if not failures[name]:
            break
    return min(failures, key=failures.__getitem__)


def _failed_with(sheet: Sheet, task: Task, demand: Demand, name: str) -> set[str]:
    trial = sheet.scratch(heeding=())
    trial.pin(CHAIN.key, name)
    with suppress(CaseError):  # the default links may be too few, where the student's are not
        _from_the_chain_on(trial, task, demand)
    return set(trial.failed_here)


def _warn_if_none_will_do(sheet: Sheet, task: Task, demand: Demand) -> None:
    pins = {key: pin for key, pin in sheet.pins_here.items() if key not in (CHAIN.key, ROWS.key)}
    is_too_fast = True
    for name in CHAINS:
        failed = _failed_with(sheet.apart(pins).strict(), task, demand, name)
        if not failed & OF_THE_CHAIN:
            return
        is_too_fast &= SPEED_CHECK.key in failed
    (speed,) = (one for one in (OMEGA1, N1) if one.key in task.speeds)
    one = speed if is_too_fast else P1
    is_handed_over = isinstance(task.P1, Step)  # a project's form has no such input
    words = {"input": one.label, "unit": one.unit.label}
    sheet.warn(CHAIN.key if is_handed_over else one.key, NONE_WILL_DO % words)
