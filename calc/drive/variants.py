"""Variants of a drive: the usual chains of stages, each at the speeds that suit it."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from calc.bearings.sequence import SPECTRUM, draw_spectrum
from calc.i18n import Label, _
from calc.recipe import ANY, VARIES, Lots, Option, Range
from calc.sheet.numbers import round_to

from .inputs import POWER, SPEED, STAGES
from .power import N_OUT

# The stages, joined by "+", with a name and the output speeds in rpm.
CHAINS: Mapping[str, tuple[Label, tuple[float, float]]] = {
    "v-belt+spur+open-gear": (_("V-belt, spur reducer, open pair"), (10, 60)),
    "v-belt+helical+coupling": (_("V-belt, helical reducer, coupling"), (50, 250)),
    "flat-belt+bevel+coupling": (_("flat belt, bevel reducer, coupling"), (60, 250)),
    "coupling+helical+open-gear": (_("coupling, helical reducer, open pair"), (30, 150)),
    "coupling+helical+spur+coupling": (_("coupling, two-stage reducer, coupling"), (30, 150)),
    "v-belt+worm+coupling": (_("V-belt, worm reducer, coupling"), (8, 50)),
    "coupling+worm+coupling": (_("coupling, worm reducer, coupling"), (20, 120)),
}
# The default draws only from those above, so that seeded variants stay as they are.
ON_REQUEST: Mapping[str, tuple[Label, tuple[float, float]]] = {
    "coupling+helical+roller-chain": (_("coupling, helical reducer, chain"), (40, 200)),
    "v-belt+helical+roller-chain": (_("V-belt, helical reducer, chain"), (15, 80)),
    "coupling+worm+roller-chain": (_("coupling, worm reducer, chain"), (8, 40)),
}
_OFFERED = {**CHAINS, **ON_REQUEST}
ANY_WITH_CHAINS = "any-with-chains"
STAGES_VARY: Mapping[str, Label] = {
    ANY: _("varies, without roller chains"),
    ANY_WITH_CHAINS: _("varies, roller chains included"),
}
MACHINES: Mapping[str, Label] = {
    "power": _("power and speed"),
    "torque": _("torque and speed"),
    "conveyor": _("a conveyor's pull and speed"),
}
DRUMS = (250, 280, 315, 355, 400, 450, 500)
CONVEYOR_SPEEDS = (0.5, 2.0)  # m/s
CONVEYOR_PULLS = (1.5, 8.0)  # kN

PARAMETERS = (
    Option(STAGES.key, STAGES.label, {**STAGES_VARY, **{k: v[0] for k, v in _OFFERED.items()}}),
    Option("machine", _("The load is given as"), {**VARIES, **MACHINES}),
    Range.of(POWER),
    Range.of(SPEED, label=N_OUT.name),
    SPECTRUM,
)


def draw_stages(lots: Lots, usual: Iterable[str], offered: Iterable[str]) -> str:
    stages = lots.option(STAGES.key, usual)
    return lots.random.choice(list(offered)) if stages == ANY_WITH_CHAINS else stages


def draw_variant(lots: Lots) -> dict[str, Any]:
    chain = draw_stages(lots, CHAINS, _OFFERED)
    n = lots.number("n_out", usual=_OFFERED[chain][1])
    machine = lots.option("machine", MACHINES)
    if machine == "conveyor":
        load = _draw_conveyor(lots, n)
    elif machine == "torque":
        load = {"T_out": round_to(30000 * lots.number("P_out") / (math.pi * n), 3), "n_out": n}
    else:
        load = {"P_out": lots.number("P_out"), "n_out": n}
    return {"stages": chain.split("+"), **load, **draw_spectrum(lots)}


def _draw_conveyor(lots: Lots, n: float) -> dict[str, float]:
    slowest, fastest = CONVEYOR_SPEEDS
    speeds = {drum: round_to(math.pi * drum * n / 60000, 3) for drum in DRUMS}
    usual = [drum for drum, v in speeds.items() if slowest <= v <= fastest]
    drum = lots.random.choice(usual or [DRUMS[0] if speeds[DRUMS[0]] > fastest else DRUMS[-1]])
    v = speeds[drum]
    power = lots.number("P_out", usual=(CONVEYOR_PULLS[0] * v, CONVEYOR_PULLS[1] * v))
    return {"F": round_to(1000 * power / v, 3), "v": v, "D_drum": drum}
