"""The sequence `worm-gear`: the order of its parts, and what it hands on."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.sheet import Sheet
from calc.sheet.tables import DRIVE_MANUAL

from . import forces, geometry, heat, materials, shifting, sizing, strength, teeth
from .search import Decision, Found, decide
from .task import Task, read_task


@dataclass(frozen=True)
class WormPair:
    task: Task
    steps: Found


def _work_the_mesh(sheet: Sheet, task: Task, found: Found) -> None:
    if shifting.M_LOW in found:
        found = shifting.find_shift(sheet, found)
    else:
        sizing.limit_module(found)
    found = forces.find_forces(sheet, task, geometry.find_sizes(sheet, found))
    strength.check_teeth(sheet, found, task.loading)


# Outermost first.
DECISIONS = (
    materials.WHEEL_MATERIAL,
    sizing.DIAMETER_FACTOR,
    Decision(
        sizing.near_modules,
        sizing.choose_module,
        _work_the_mesh,
        (strength.UNDERLOAD.key,),
        among=sizing.near_modules,
    ),
    heat.HEAT_BALANCE,
)
WITH_A_SHIFT = (
    shifting.WHEEL_MATERIAL,
    shifting.CENTRE_DISTANCE,
    Decision(
        shifting.advised_modules,
        shifting.choose_module,
        _work_the_mesh,
        (strength.UNDERLOAD.key,),
        among=shifting.advised_modules,
    ),
    heat.HEAT_BALANCE,
)


def run_worm_gear(sheet: Sheet, data: Mapping[str, Any]) -> WormPair:
    task, sheet = read_task(sheet.read(data)), sheet.strict().citing(DRIVE_MANUAL)
    is_shifted = sheet.during(teeth.STAGE).way(shifting.WAY) == shifting.SHIFTED
    found = {**teeth.count_teeth(sheet, task), **materials.choose_worm(sheet)}
    return WormPair(task, decide(sheet, task, found, WITH_A_SHIFT if is_shifted else DECISIONS))
