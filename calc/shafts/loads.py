"""Each load, reduced to forces along the axes and couples about them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calc.i18n import _
from calc.mechanics import DIAMETER_FOR_RADIUS, find_tangential_force, moment_of, tangential_force
from calc.sheet import ZERO, Quantity, Route, Sheet, Slip, Step, Term, cos, sin, sqrt, total
from calc.sheet.expression import Call
from calc.sheet.sources import recalled
from calc.sheet.tables import PRACTICE
from calc.sheet.units import MM, NM, N

from .model import Distributed, Load, Point

TORQUE_IMBALANCE = 0.01

TANGENTIAL = Term("Ft", "F_{t#}", _("Tangential force"), N, signed=True)
RADIAL = Term("Fr", "F_{r#}", _("Radial force"), N)
OVERHUNG = Term("F", "F_{#}", _("Radial load on the shaft"), N)
TIGHT = Term("F1", _("F_{#tight}"), _("Tension of the tight strand"), N)
SLACK = Term("F2", _("F_{#slack}"), _("Tension of the slack strand"), N)
CHAIN_PULL = Term("Ft", "F_{t#}", _("Pull of the chain"), N)
CHAIN_LOAD = replace(
    OVERHUNG,
    note=_(
        "The slack strand carries next to nothing. The tension from the chain's sag is neglected."
    ),
)
FX = Term("Fx", "F_{x#}", _("Force along x"), N, signed=True)
FY = Term("Fy", "F_{y#}", _("Force along y"), N, signed=True)
FZ = Term("Fz", "F_{z#}", _("Force along z"), N, signed=True)
CX = Term("Cx", "C_{x#}", _("Couple about x"), NM, signed=True)
CY = Term("Cy", "C_{y#}", _("Couple about y"), NM, signed=True)
TORQUE = Term("T", "T_{#}", _("Applied torque"), NM, signed=True)
MIDDLE = Term("z", "z_{#}", _("Position of the resultant"), MM, exact=True)

COUPLE_LEFT_OUT = Slip(
    "couple-left-out", _("The couple of the axial force is left out: it acts off the axis.")
)
COUPLE_IN_OTHER_PLANE = Slip(
    "couple-in-other-plane",
    _("The couple of the axial force is in the wrong plane: it acts in that of the radial force."),
)
TORQUE_IN_NMM = Slip("torque-in-nmm", _("The torque under the root must be in N·m, not in N·mm."))
OTHER_COUPLING_FACTOR = Slip(
    "other-coupling-factor", _("The coupling factors 125 and 250 are exchanged.")
)
STRANDS_SUBTRACTED = Slip(
    "strands-subtracted", _("Both strands pull on the shaft: add their tensions, do not subtract.")
)
PULL_ALONE = Slip(
    "pull-alone", _("This is the pull alone: multiply it by the load factor of the chain.")
)
BALANCING = Route("what balances the other torques")


@dataclass(frozen=True)
class Action:
    """What a load or a support does to the shaft. Forces in N, couples in N·m."""

    point: Point
    Fx: Quantity
    Fy: Quantity
    Fz: Quantity
    Cx: Quantity = ZERO
    Cy: Quantity = ZERO
    T: Quantity = ZERO
    resultant: Quantity = ZERO  # of a reaction's Fx and Fy


@dataclass(frozen=True)
class Spread:
    """A distributed load with its resultant."""

    load: Distributed
    Fx: Quantity
    Fy: Quantity
    middle: Step


def reduce_loads(sheet: Sheet, loads: Sequence[Load]) -> list[Action]:
    actions: dict[Load, Action] = {}
    for load in sorted(loads, key=lambda load: (load.balances, load.at)):
        own = load.on(sheet)
        if load.balances:
            T = own.formula(TORQUE, -total(action.T for action in actions.values()))
        elif isinstance(load.data.get("T"), Call):  # handed over with its sign or its share
            T = own.formula(TORQUE, load.data["T"], key=True)
            if len(actions) == len(loads) - 1:
                T.add_route(BALANCING, -total(action.T for action in actions.values()))
        elif "T" in load.data:
            T = own.given(TORQUE, load.data["T"])
        else:
            Ft, d = load.data["Ft"], load.data["d"]
            slips = {DIAMETER_FOR_RADIUS: Ft * d / 1000}
            T = own.formula(TORQUE, moment_of(Ft, d), key=True, slips=slips.copy)
        actions[load] = _REDUCERS[load.type](own, load, T)

    return sorted(actions.values(), key=lambda action: int(action.point.mark))


def require_balance(sheet: Sheet, actions: Sequence[Action]) -> None:
    torques = [action.T.value for action in actions]
    if abs(sum(torques)) > TORQUE_IMBALANCE * max(map(abs, torques), default=0) * (1 + 1e-9):
        message = _("The torques T do not balance: their sum is %(sum)s N·m.")
        sheet.refuse("loads", message % {"sum": sum(torques)})


def reduce_distributed(sheet: Sheet, load: Distributed) -> Spread:
    own, length = load.on(sheet), load.z2 - load.z1
    return Spread(
        load,
        own.formula(FX, load.qx * length, key=True),
        own.formula(FY, load.qy * length, key=True),
        own.formula(MIDDLE, (load.z1 + load.z2) / 2),
    )


def _force(sheet: Sheet, load: Load, T: Step) -> Action:
    Fx, Fy, Fz, Cx, Cy = (sheet.given(term, load.data[term.key]) for term in (FX, FY, FZ, CX, CY))
    return Action(load, Fx, Fy, Fz, Cx, Cy, T)


def _gear(sheet: Sheet, load: Load, T: Step) -> Action:
    """The angle points from the axis to the mesh point."""
    d, Fa = load.data["d"], load.data["Fa"]
    c, s = cos(load.data["angle"]), sin(load.data["angle"])
    if "Ft" in load.data:
        Ft = sheet.given(TANGENTIAL, load.data["Ft"])
    else:
        Ft = find_tangential_force(sheet, TANGENTIAL, T, d)

    if "Fr_ratio" in load.data:
        Fr: Quantity = sheet.formula(RADIAL, load.data["Fr_ratio"] * abs(Ft), key=True)
    else:
        Fr = load.data["Fr"]

    def couple(term: Term, right: Quantity, other: Quantity) -> Step:
        return sheet.formula(
            term,
            right,
            key=True,
            slips=lambda: {
                DIAMETER_FOR_RADIUS: 2 * right,
                COUPLE_LEFT_OUT: ZERO,
                COUPLE_IN_OTHER_PLANE: [other, -other],
            },
        )

    # Only an oblique force leaves components to work out.
    oblique = c.value * s.value != 0
    Fx = sheet.formula(FX, -(Ft * s) - Fr * c, key=oblique)
    Fy = sheet.formula(FY, Ft * c - Fr * s, key=oblique)
    Fz = sheet.formula(FZ, Fa, same_as=Fa if isinstance(Fa, Step) else None)
    about_x, about_y = Fa * d * s / 2000, -(Fa * d * c / 2000)
    return Action(load, Fx, Fy, Fz, couple(CX, about_x, about_y), couple(CY, about_y, about_x), T)


def _radial(sheet: Sheet, load: Load, T: Step) -> Action:
    return _pull(sheet, load, sheet.given(OVERHUNG, load.data["F"]), T)


def _coupling(sheet: Sheet, load: Load, T: Step) -> Action:
    k = load.data["k"]
    force = k * sqrt(abs(T))
    F = sheet.formula(
        OVERHUNG,
        force,
        key=True,
        slips=lambda: {
            TORQUE_IN_NMM: k * sqrt(1000 * abs(T)),
            OTHER_COUPLING_FACTOR: [2 * force, force / 2],
        },
    )
    return _pull(sheet, load, F, T)


def _belt(sheet: Sheet, load: Load, T: Step) -> Action:
    d, ratio = load.data["d"], load.data["ratio"]
    tension = tangential_force(abs(T), d * (ratio - 1))
    F2 = sheet.formula(SLACK, tension, key=True, slips=lambda: {DIAMETER_FOR_RADIUS: tension / 2})
    F1 = sheet.formula(TIGHT, ratio * F2)
    F = sheet.formula(OVERHUNG, F1 + F2, key=True, slips=lambda: {STRANDS_SUBTRACTED: F1 - F2})
    return _pull(sheet, load, F, T)


def _sprocket(sheet: Sheet, load: Load, T: Step) -> Action:
    """No chain is chosen, so this is the chain drive's load on a shaft without its sag."""
    Ft = find_tangential_force(sheet.citing(PRACTICE), CHAIN_PULL, abs(T), load.data["d"])
    F = sheet.citing(recalled(PRACTICE)).formula(
        CHAIN_LOAD, load.data["K_shaft"] * Ft, key=True, slips=lambda: {PULL_ALONE: Ft}
    )
    return _pull(sheet, load, F, T)


def _pull(sheet: Sheet, load: Load, F: Step, T: Step) -> Action:
    """The angle is the direction of the force."""
    c, s = cos(load.data["angle"]), sin(load.data["angle"])
    oblique = c.value * s.value != 0
    Fx = sheet.formula(FX, F * c, key=oblique)
    Fy = sheet.formula(FY, F * s, key=oblique)
    Fz, Cx, Cy = (sheet.formula(term, ZERO) for term in (FZ, CX, CY))
    return Action(load, Fx, Fy, Fz, Cx, Cy, T)


_REDUCERS = {
    "force": _force,
    "torque": _force,
    "gear": _gear,
    "radial": _radial,
    "coupling": _coupling,
    "belt": _belt,
    "sprocket": _sprocket,
}
