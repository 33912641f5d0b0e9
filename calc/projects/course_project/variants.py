"""Variants of a project: the usual drives, each at the powers and speeds that suit it."""

from collections.abc import Mapping
from typing import Any

from calc.drive.inputs import POWER, SPEED, STAGES
from calc.drive.kinds import transmission_named
from calc.drive.power import N_OUT
from calc.drive.tables import KIND_NAMES
from calc.drive.variants import STAGES_VARY, draw_stages
from calc.i18n import Label, _
from calc.projects.reducer_shaft.inputs import ROTATIONS
from calc.recipe import WHETHER, Lots, Option, Range
from calc.sheet import Sheet
from calc.usual_inputs import REVERSING

from . import loading
from .calculation import failed_checks
from .inputs import LOAD

# The stages, joined by "+", with the power in kW and the speed in rpm at the output.
CHAINS: Mapping[str, tuple[tuple[float, float], tuple[float, float]]] = {
    "v-belt+spur+open-gear": ((2, 8), (15, 60)),
    "v-belt+helical+open-gear": ((2, 8), (15, 60)),
    "v-belt+helical+coupling": ((2, 10), (60, 250)),
    "coupling+helical+open-gear": ((2, 10), (40, 150)),
    "flat-belt+bevel+coupling": ((1.5, 6), (80, 250)),
    "coupling+bevel+open-gear": ((1.5, 6), (40, 150)),
    "coupling+worm+coupling": ((0.5, 3), (30, 120)),
    "v-belt+worm+coupling": ((0.5, 2), (15, 50)),
    "coupling+helical+spur+coupling": ((2, 8), (40, 150)),
    "coupling+helical+helical+coupling": ((2, 8), (40, 150)),
    "coupling+bevel+helical+coupling": ((1.5, 6), (40, 150)),
}
# The default draws only from those above, so that seeded variants stay as they are.
ON_REQUEST: Mapping[str, tuple[tuple[float, float], tuple[float, float]]] = {
    "coupling+helical+roller-chain": ((2, 8), (50, 150)),
    "v-belt+helical+roller-chain": ((2, 6), (20, 80)),
    "coupling+bevel+roller-chain": ((1.5, 6), (50, 150)),
    "coupling+worm+roller-chain": ((0.5, 2.5), (10, 40)),
    "roller-chain+helical+coupling": ((1.5, 6), (40, 150)),
}
_OFFERED = {**CHAINS, **ON_REQUEST}
LIVES = (5000, 10000, 15000, 20000)
USUAL_LOADS = ("steady", "light", "moderate")


def _chain_name(chain: str) -> Label:
    first, _plus, rest = chain.partition("+")
    if not rest:
        return KIND_NAMES[first]
    return _("%(stage)s → %(rest)s") % {"stage": KIND_NAMES[first], "rest": _chain_name(rest)}


PARAMETERS = (
    Option(STAGES.key, STAGES.label, {**STAGES_VARY, **{c: _chain_name(c) for c in _OFFERED}}),
    Range.of(POWER, (0.5, 10), (0.2, 15)),
    Range.of(SPEED, (15, 250), (5, 500), N_OUT.name),
    Option.of(LOAD, _("Load")),
    Option(REVERSING.key, REVERSING.label, WHETHER),
    *loading.PARAMETERS,
)


def draw_variant(lots: Lots) -> dict[str, Any]:
    chain = draw_stages(lots, CHAINS, _OFFERED)
    powers, speeds = _OFFERED[chain]
    stages = chain.split("+")
    given = {
        "stages": stages,
        "P_out": lots.number("P_out", usual=powers),
        "n_out": lots.number("n_out", usual=speeds),
        "life": lots.random.choice(LIVES),
        "load": lots.option("load", USUAL_LOADS),
        "reversing": lots.whether("reversing"),
        "rotation": lots.random.choice(list(ROTATIONS)),
    }
    for name in stages:
        given |= transmission_named(name).draw_inputs(lots)
    return given | loading.draw_loading(lots)


def suits_a_student(sheet: Sheet) -> bool:
    return not failed_checks(sheet)
