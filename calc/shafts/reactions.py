"""Support reactions, one plane at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calc.i18n import _
from calc.sheet import ZERO, Quantity, Route, Sheet, Slip, Slips, Step, Term, hypot, total
from calc.sheet.slips import COMPONENTS_ADDED
from calc.sheet.units import MM, N

from .loads import COUPLE_IN_OTHER_PLANE, COUPLE_LEFT_OUT, Action, Spread
from .model import Support

SPAN = Term("span", "l", _("Distance between the supports"), MM)
RX = Term("Rx", "R_{x#}", _("Reaction along x"), N, signed=True)
RY = Term("Ry", "R_{y#}", _("Reaction along y"), N, signed=True)
RZ = Term("Rz", "R_{z#}", _("Axial reaction"), N, signed=True)
RESULTANT = Term("R", "R_{#}", _("Resultant radial reaction"), N)

COUPLE_REVERSED = Slip("couple-reversed", _("The couple of the axial force turns the wrong way."))
ARM_FROM_NEAR_SUPPORT = Slip(
    "arm-from-near-support",
    _("The arm of the overhung load is measured from the near support, not from the pivot."),
)

FROM_THE_RIGHT = Route("from the right")


@dataclass(frozen=True)
class _PlaneLoad:
    z: Quantity
    force: Quantity
    couple: Quantity = ZERO  # N·mm, turning like a positive force right of the pivot
    other_couple: Quantity = ZERO  # that of the other plane


def solve_reactions(
    sheet: Sheet,
    supports: tuple[Support, Support],
    loads: Sequence[Action],
    spreads: Sequence[Spread],
) -> tuple[Step, list[Action]]:
    """Returns the span, and the reactions of the left and the right support."""
    left, right = supports
    span = sheet.formula(SPAN, right.z - left.z)
    horizontal = [_PlaneLoad(a.point.z, a.Fx, 1000 * a.Cy, 1000 * a.Cx) for a in loads]
    horizontal += [_PlaneLoad(spread.middle, spread.Fx) for spread in spreads]
    vertical = [_PlaneLoad(a.point.z, a.Fy, -(1000 * a.Cx), 1000 * a.Cy) for a in loads]
    vertical += [_PlaneLoad(spread.middle, spread.Fy) for spread in spreads]
    planes = {RX: _Plane(supports, span, horizontal), RY: _Plane(supports, span, vertical)}

    def react(support: Support, other: Action | None) -> Action:
        own = support.on(sheet)
        Rx = planes[RX].reaction(own, RX, support, other.Fx if other else None)
        Ry = planes[RY].reaction(own, RY, support, other.Fy if other else None)
        Rz = own.formula(RZ, -total(load.Fz for load in loads) if support.axial else ZERO)
        resultant = own.formula(
            RESULTANT, hypot(Rx, Ry), key=True, slips=lambda: {COMPONENTS_ADDED: abs(Rx) + abs(Ry)}
        )
        return Action(support, Rx, Ry, Rz, resultant=resultant)

    at_right = react(right, None)
    return span, [react(left, at_right), at_right]


@dataclass(frozen=True)
class _Plane:
    supports: tuple[Support, Support]
    span: Step
    loads: Sequence[_PlaneLoad]

    def reaction(self, sheet: Sheet, term: Term, support: Support, other: Quantity | None) -> Step:
        """By moments or, once the `other` reaction is known, by the sum of the forces."""
        if other is None:
            return sheet.formula(
                term, self.by_moments(support), key=True, slips=self.slips(support)
            )
        return sheet.formula(
            term,
            self.by_forces(other),
            key=True,
            slips=self.slips(support),
            routes={FROM_THE_RIGHT: lambda: self.by_moments(support)},
        )

    def opposite(self, support: Support) -> Support:
        return self.supports[support is self.supports[0]]

    def by_forces(self, other: Quantity) -> Quantity:
        return total(-load.force for load in self.loads) - other

    def by_moments(self, support: Support) -> Quantity:
        pivot = self.opposite(support)
        moment = total(load.force * (load.z - pivot.z) + load.couple for load in self.loads)
        return -(moment / self.span) if support is self.supports[1] else moment / self.span

    def slips(self, support: Support) -> Slips:
        pivot = self.opposite(support)

        def with_couples(same: float, other: float) -> Quantity:
            loads = [
                replace(load, couple=same * load.couple + other * load.other_couple)
                for load in self.loads
            ]
            return replace(self, loads=loads).by_moments(support)

        return lambda: {
            COUPLE_LEFT_OUT: with_couples(0, 0),
            COUPLE_REVERSED: with_couples(-1, 0),
            COUPLE_IN_OTHER_PLANE: [with_couples(0, 1), with_couples(0, -1)],
            ARM_FROM_NEAR_SUPPORT: [
                *self.with_short_arms(support),
                *map(self.by_forces, self.with_short_arms(pivot)),
            ],
        }

    def with_short_arms(self, support: Support) -> list[Quantity]:
        """The reaction when the loads beyond it, each or all, lose the span from their arm."""
        outward = 1 if support is self.supports[1] else -1
        beyond = [load for load in self.loads if outward * (load.z.value - support.z.value) > 0]
        groups = [[load] for load in beyond] + ([beyond] if len(beyond) > 1 else [])
        return [self.by_moments(support) + total(load.force for load in group) for group in groups]
