"""The design of a chain drive from first step to last, and the search for its chain."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from calc.sheet import CaseError, Sheet

from .geometry import EVEN_LINKS, Geometry, lay_out
from .inputs import Task, read_task
from .pitch import CHAIN, Chain, Demand, choose_chain
from .service import Service, rate_service
from .strength import OILING_CHECK, Strength, check_strength
from .tables import GUIDES
from .teeth import Teeth, choose_teeth

ADVISORY = (EVEN_LINKS.key, OILING_CHECK.key)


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
    return _from_the_chain_on(sheet, task, demand)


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
        trial = sheet.scratch(heeding=())
        trial.pin(CHAIN.key, name)
        with suppress(CaseError):  # the default links may be too few, where the student's are not
            _from_the_chain_on(trial, task, demand)
        failures[name] = len(set(trial.failed_here).difference(ADVISORY))
        if not failures[name]:
            break
    return min(failures, key=failures.__getitem__)
