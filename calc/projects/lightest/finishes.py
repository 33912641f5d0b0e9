"""What changes a shaft's strength and not its mass: transitions, the steel and the hardening."""

import re
from itertools import product

from calc.shafts import material
from calc.shafts.inputs import METHOD
from calc.shafts.material import GRADES
from calc.shafts.methods import method_named
from calc.sheet import Fields

from .space import merged
from .trial import HARDENING, STEEL, TRANSITION, Candidate, Problem

PROPERTIES = (
    *(material.SIGMA_U, material.SIGMA_Y, material.STEEL_CLASS, material.TAU_Y),
    *(material.SIGMA_END, material.TAU_END, material.PSI_SIGMA, material.PSI_TAU),
)
# Hundredths of a per cent: a steel with less is carburised, and one with more is quenched.
LEAST_CARBON_TO_QUENCH = 30
COLD_WORK = ("rolling", "shot-peening")


def finishes(problem: Problem, free_steel: bool, free_hardening: bool) -> list[Candidate]:
    """In the order of preference, from the case's own."""
    found: list[Candidate] = []
    for steel in [{}, *(_other_steels(problem) if free_steel else ())]:
        hardenings = _other_hardenings(problem, steel) if free_hardening else []
        transitions = problem.options(TRANSITION, ("fillet", "groove"))
        found += map(merged, product([steel], [{}, *hardenings], transitions))
    return found


def _other_steels(problem: Problem) -> list[Candidate]:
    """The grades with a stated heat treatment: carbon before alloy, the weaker first."""
    if any(problem.is_pinned(f"shaft.{term.key}") for term in PROPERTIES):
        return []  # the pin belongs to the case's steel
    rows = [row for row in GRADES.values() if row["HB_min"] is not None]
    rows.sort(key=lambda row: (row["steel_class"] == "alloy", row["sigma_u_MPa"]))
    own = problem.task.strength[STEEL]
    return [{STEEL: row["grade"]} for row in rows if own != {"grade": row["grade"]}]


def _other_hardenings(problem: Problem, steel: Candidate) -> list[Candidate]:
    task = problem.task
    if not method_named(Fields(task.strength)[METHOD]).COUNTS_HARDENING:
        return []
    own = task.strength[STEEL]
    grade = steel.get(STEEL, own.get("grade") if isinstance(own, dict) else None)
    suitable = [*COLD_WORK, *_heat_treatments(str(grade))]
    return [{HARDENING: name} for name in suitable if name != task.hardening]


def _heat_treatments(grade: str) -> list[str]:
    """The name of a quality steel starts with its carbon. Of any other we know too little."""
    carbon = re.match(r"\d+", grade)
    if carbon is None or grade not in GRADES:
        return []
    if int(carbon[0]) < LEAST_CARBON_TO_QUENCH:
        return ["carburizing"]
    return ["induction", "nitriding"] if GRADES[grade]["steel_class"] == "alloy" else ["induction"]
