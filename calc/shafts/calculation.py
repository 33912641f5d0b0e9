"""The sequence `shaft`, from the loads to the critical speed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from calc.i18n import Text, _
from calc.sheet import Sheet, Step, Term, total
from calc.sheet.tables import DRIVE_MANUAL, PRACTICE, SHAFT_MANUAL
from calc.sheet.units import MM

from . import stages
from .concentration import proportions
from .critical_speed import check_critical_speed
from .curves import Curves
from .fatigue import find_critical_section, stress_cycles
from .inputs import read_shaft
from .internal import MEQ3, Cut, internal_forces
from .loads import Action, Spread, reduce_distributed, reduce_loads, require_balance
from .material import MATERIAL, Material, doubt_units, warn_of_a_thick_blank
from .maxima import largest_moments
from .methods import (
    Method,
    check_fatigue,
    method_named,
    read_material,
    reduction_factors,
    required_safety,
)
from .model import WHOLE_SHAFT, Caption, Point, Shaft
from .reactions import solve_reactions
from .static import Conventions, check_static, required_static_safety, section_stresses
from .stiffness import Stiffness, check_stiffness

BOTH_MANUALS = Text("%(first)s; %(second)s", {"first": SHAFT_MANUAL, "second": DRIVE_MANUAL})

LENGTH = Term("length", "L", _("Length of the shaft"), MM)


@dataclass(frozen=True)
class LoadedShaft:
    shaft: Shaft
    loads: Sequence[Action]
    cuts: Mapping[Point, Cut]
    is_given: bool  # by the task, and not designed by the student


@dataclass(frozen=True)
class CheckedShaft(LoadedShaft):
    reactions: Sequence[Action]
    material: Material | None
    stiffness: Stiffness
    summary: list[Step]


def find_reactions(
    sheet: Sheet, shaft: Shaft
) -> tuple[list[Action], list[Spread], Step, list[Action]]:
    """Returns the loads, the distributed loads, the span and the reactions."""
    loading = sheet.during(stages.LOADS)
    loading.formula(LENGTH, total(segment.length for segment in shaft.segments))
    loads = reduce_loads(loading, shaft.loads)
    require_balance(loading, loads)
    spreads = [reduce_distributed(loading, load) for load in shaft.distributed]
    span, reactions = solve_reactions(
        sheet.during(stages.REACTIONS), shaft.supports, loads, spreads
    )
    return loads, spreads, span, reactions


@np.errstate(all="ignore")  # absurd sizes give NaN, which the sheet refuses by name
def check_shaft(
    sheet: Sheet, data: Mapping[str, Any], captions: Mapping[str, Caption] | None = None
) -> CheckedShaft:
    """`captions`, by section, come from a sequence that has designed the shaft."""
    given, sheet = sheet.read(data), sheet.citing(BOTH_MANUALS)
    shaft = read_shaft(given, captions or {})
    doubt_units(sheet, E=shaft.E, G=shaft.G, density=shaft.density)
    loads, spreads, span, reactions = find_reactions(sheet, shaft)

    cuts = internal_forces(sheet, shaft.points, [*loads, *reactions], spreads)
    curves = Curves(shaft, cuts, [*loads, *reactions])
    summary = [largest_moments(sheet.during(stages.MOMENTS).under(WHOLE_SHAFT), curves, cuts)[MEQ3]]

    material = None
    if shaft.sections or MATERIAL.key in given:
        material = read_material(sheet.during(stages.MATERIAL), given[MATERIAL], shaft.method)
        thickest = max(segment.d.value for segment in shaft.segments)
        warn_of_a_thick_blank(sheet.during(stages.FATIGUE), material, thickest)
        summary += _check_sections(sheet, shaft, cuts, material)

    sheet = sheet.citing(PRACTICE)  # the manuals give no formulas for these two checks
    stiffness = check_stiffness(sheet.during(stages.STIFFNESS), curves, span)
    summary += [stiffness.u_span, check_critical_speed(sheet.during(stages.CRITICAL_SPEED), curves)]
    return CheckedShaft(
        shaft, loads, cuts, captions is None, reactions, material, stiffness, summary
    )


def _check_sections(
    sheet: Sheet, shaft: Shaft, cuts: Mapping[Point, Cut], material: Material
) -> list[Step]:
    if not shaft.sections:
        return []
    static = sheet.during(stages.STATIC)
    conventions = Conventions.on(static)
    required = required_static_safety(static)
    stresses = {}
    for section in shaft.sections:
        own = section.on(static).minor(not section.is_key)
        stresses[section] = section_stresses(own, section, cuts[section], conventions)
        check_static(own, stresses[section], material, shaft.overload, required)

    fatigue = sheet.during(stages.FATIGUE).citing(method_named(shaft.method).BOOK)
    method = Method.on(fatigue, shaft.method)
    required = required_safety(fatigue, shaft.method)
    safety = {}
    for section in shaft.sections:
        own, d = section.on(fatigue).minor(not section.is_key), stresses[section].d
        notches = [proportions(own, raiser, d) for raiser in section.raisers.values()]
        reductions = reduction_factors(own, method, material, d, notches, section.finish)
        cycles = stress_cycles(own, stresses[section], shaft.torque_cycle)
        S = check_fatigue(own, shaft.method, material, cycles, reductions, required).overall
        if S is not None:
            safety[section] = S
    # Without their readings of every section, we cannot tell which one students find weakest.
    whole = fatigue.under(WHOLE_SHAFT).minor(not all(section.is_key for section in safety))
    return find_critical_section(whole, shaft.sections, safety)
