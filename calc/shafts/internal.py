"""Internal forces at the named points: the resultant of everything left of the cut."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from calc.i18n import _
from calc.sheet import ZERO, Quantity, Route, Sheet, Slip, Slips, Step, Term, hypot, sqrt, total
from calc.sheet.slips import COMPONENTS_ADDED
from calc.sheet.steps import Routes
from calc.sheet.units import NM, N

from . import stages
from .loads import Action, Spread
from .model import Point, Section
from .reactions import FROM_THE_RIGHT

QX = Term("Qx", "Q_{x#}", _("Shear force, horizontal plane"), N, signed=True)
QY = Term("Qy", "Q_{y#}", _("Shear force, vertical plane"), N, signed=True)
NORMAL = Term("N", "N_{#}", _("Normal force"), N, signed=True)
MX = Term("Mx", "M_{x#}", _("Bending moment, vertical plane"), NM, signed=True)
MY = Term("My", "M_{y#}", _("Bending moment, horizontal plane"), NM, signed=True)
TORQUE = Term("T", "T_{z#}", _("Torque"), NM, signed=True)
MOMENT = Term("M", "M_{#}", _("Resultant bending moment"), NM)
MEQ3 = Term("Meq3", _("M_{eqIII #}"), _("Equivalent moment, third theory"), NM)
MEQ4 = Term("Meq4", _("M_{eqIV #}"), _("Equivalent moment, fourth theory"), NM)

SIDES = ("left", "right")
_SIDE_NAMES = {
    "left": _("%(quantity)s, just to the left"),
    "right": _("%(quantity)s, just to the right"),
}
_SIDE_MARKS = {"left": _("L"), "right": _("R")}

THEORIES_EXCHANGED = Slip(
    "theories-exchanged", _("The third and the fourth strength theory are exchanged.")
)
STRESS_FACTOR_ON_TORQUE = Slip(
    "stress-factor-on-torque", _("The factor 3 belongs to the stresses, not to the torque.")
)
LEFT_HAND_SUMS = Route("the left-hand sums of the forces as given, closing or not")
OFF_THE_DIAGRAM = Route("off the diagram")


@dataclass(frozen=True)
class Sides:
    """One internal force just left and just right of a point."""

    left: Step
    right: Step

    def __iter__(self) -> Iterator[Step]:
        return iter((self.left, self.right))


Cut = dict[Term, Sides]


def internal_forces(
    sheet: Sheet, points: Sequence[Point], actions: Sequence[Action], spreads: Sequence[Spread]
) -> dict[Point, Cut]:
    """List sections after the stations: a repeated value then refers to a station's."""
    diagrams = _Diagrams(actions, spreads)
    shear, moments = sheet.during(stages.SHEAR), sheet.during(stages.MOMENTS)
    for point in points:
        diagrams.cuts[point] = diagrams.sums(point.on(shear), (QX, QY, NORMAL), point)
    for point in points:
        own, cut = point.on(moments), diagrams.cuts[point]
        cut.update(diagrams.sums(own, (MX, MY, TORQUE), point))
        cut[MOMENT] = diagrams.combine(own, MOMENT, point, cut[MX], cut[MY])
        cut[MEQ3] = diagrams.combine(own, MEQ3, point, cut[MOMENT], cut[TORQUE])
        cut[MEQ4] = diagrams.combine(own, MEQ4, point, cut[MOMENT], cut[TORQUE])
    return diagrams.cuts


def combined(term: Term, a: Quantity, b: Quantity) -> Quantity:
    """The resultant of two moments, or the equivalent of a moment and a torque."""
    return sqrt(a**2 + 0.75 * b**2) if term is MEQ4 else hypot(a, b)


def combining_slips(term: Term, a: Quantity, b: Quantity) -> Slips:
    if term is MOMENT:
        return lambda: {COMPONENTS_ADDED: abs(a) + abs(b)}
    return lambda: {
        THEORIES_EXCHANGED: combined(MEQ3 if term is MEQ4 else MEQ4, a, b),
        STRESS_FACTOR_ON_TORQUE: sqrt(a**2 + 3 * b**2),
    }


@cache
def _sided(term: Term, side: str, jumps: bool) -> Term:
    """The side is named only where the two differ."""
    term = replace(term, key=f"{term.key}_{side}")
    if not jumps:
        return term
    return replace(term, name=_SIDE_NAMES[side] % {"quantity": term.name}, suffix=_SIDE_MARKS[side])


class _Diagrams:
    def __init__(self, actions: Sequence[Action], spreads: Sequence[Spread]) -> None:
        self.actions = sorted(actions, key=lambda action: int(action.point.mark))
        self.spreads = spreads
        self.others = _OtherSums(self.actions, spreads)
        self.cuts: dict[Point, Cut] = {}
        # The first step with each make-up. A student works a number out once, and then copies it.
        self.first: dict[Hashable, Step] = {}
        self.last_torque = max((a.point.at for a in actions if a.T.value != 0), default=-1.0)

    def sums(self, sheet: Sheet, terms: Sequence[Term], point: Point) -> Cut:
        before = [a for a in self.actions if a.point.at < point.at]
        here = [a for a in self.actions if a.point.at == point.at]
        return {term: self.sum(sheet, term, point, before, here) for term in terms}

    def sum(
        self, sheet: Sheet, term: Term, point: Point, before: list[Action], here: list[Action]
    ) -> Sides:
        shares = [_share(term, action, point) for action in before]
        shares += [_spread_share(term, spread, point) for spread in self.spreads]
        jump = [_share(term, action, point) for action in here]
        jumps = any(share.value for share in jump)
        left, right = shares, shares + jump
        if term is TORQUE:  # what remains after the last torque is only rounding
            left = left if point.at <= self.last_torque else []
            right = right if point.at < self.last_torque else []
        is_between_stations = not here and 0 < len(before) < len(self.actions)
        is_on_a_line = term in (MX, MY) and is_between_stations and not self.spreads

        def summed(shares: list[Quantity]) -> tuple[Quantity, Hashable]:
            """With its make-up."""
            values = sorted([share.value for share in shares if share.value])
            return total(shares), (term.key, point.at if term in (MX, MY) else None, *values)

        def write(side: str, expression: Quantity, make_up: Hashable) -> Step:
            routes = self.others.routes(term, point, side)
            if is_on_a_line:
                routes[OFF_THE_DIAGRAM] = self.off_the_diagram(term, point, len(before))
            return self.write(
                sheet, _sided(term, side, jumps), point, expression, make_up, routes=routes
            )

        on_the_left = summed(left)
        on_the_right = summed(right) if here else on_the_left
        return Sides(write("left", *on_the_left), write("right", *on_the_right))

    def combine(self, sheet: Sheet, term: Term, point: Point, a: Sides, b: Sides) -> Sides:
        jumps = any(abs(sides.left.value) != abs(sides.right.value) for sides in (a, b))

        def write(side: str, a: Step, b: Step) -> Step:
            same_as: Quantity | None = None
            if b.value == 0:
                same_as = abs(a) if term is MOMENT else a
            elif a.value == 0 and term is not MEQ4:
                same_as = abs(b)
            make_up = (term.key, point.at, abs(a.value), abs(b.value))
            return self.write(
                sheet,
                _sided(term, side, jumps),
                point,
                combined(term, a, b),
                make_up,
                slips=combining_slips(term, a, b),
                same_as=same_as,
                key=term is not MEQ4,
            )

        return Sides(*map(write, SIDES, a, b))

    def write(
        self,
        sheet: Sheet,
        term: Term,
        point: Point,
        expression: Quantity,
        make_up: Hashable,
        *,
        slips: Slips | None = None,
        routes: Routes | None = None,
        same_as: Quantity | None = None,
        key: bool = True,
    ) -> Step:
        if expression.value == 0:
            same_as = None
        elif same_as is None:
            # That of the same side of a cut if there is one: a student may have entered both.
            same_as = self.first.get((make_up, term.key), self.first.get(make_up))
        key = key and not isinstance(point, Section)
        step = sheet.formula(term, expression, key=key, slips=slips, routes=routes, same_as=same_as)
        self.first.setdefault(make_up, step)
        self.first.setdefault((make_up, term.key), step)
        return step

    def off_the_diagram(self, term: Term, point: Point, passed: int) -> Callable[[], Quantity]:
        """On the straight line between the stations, of which `passed` are left of the point."""
        before, after = self.actions[passed - 1].point, self.actions[passed].point
        ends = self.cuts[before][term].right, self.cuts[after][term].left

        def on_the_line() -> Quantity:
            start, end = map(ordinate, ends)
            return start + (end - start) * (point.z - before.z) / (after.z - before.z)

        return on_the_line


@dataclass(frozen=True)
class _OtherSums:
    """Apart from the steps that refer to it: a sheet without cycles is freed far more quickly."""

    actions: Sequence[Action]
    spreads: Sequence[Spread]

    def routes(self, term: Term, point: Point, side: str) -> dict[Route, Callable[[], Quantity]]:
        routes: dict[Route, Callable[[], Quantity]] = {
            FROM_THE_RIGHT: partial(self.from_the_right, term, point, side)
        }
        if self.spreads:
            routes[LEFT_HAND_SUMS] = partial(self.from_the_intensities, term, point, side)
        return routes

    def from_the_right(self, term: Term, point: Point, side: str) -> Quantity:
        shares = [
            _share(term, action, point)
            for action in self.actions
            if action.point.at > point.at or (action.point.at == point.at and side == "left")
        ]
        shares += [
            _whole_spread_share(term, spread, point) - _spread_share(term, spread, point)
            for spread in self.spreads
        ]
        return -total(shares)

    def from_the_intensities(self, term: Term, point: Point, side: str) -> Quantity:
        """With each distributed load worked out afresh, and not by its resultant."""
        shares = [
            _share(term, action, point)
            for action in self.actions
            if action.point.at < point.at or (action.point.at == point.at and side == "right")
        ]
        for spread in self.spreads:
            load = spread.load
            afresh = replace(
                spread, Fx=load.qx * (load.z2 - load.z1), Fy=load.qy * (load.z2 - load.z1)
            )
            shares.append(_spread_share(term, afresh, point))
        return total(shares)


def ordinate(step: Step) -> Quantity:
    """A diagram closes at a free end, even if a wrong reaction says otherwise."""
    return ZERO if step.value == 0 else step


def _moment(term: Term, Fx: Quantity, Fy: Quantity, arm: Quantity) -> Quantity:
    return Fy * arm / 1000 if term is MX else -(Fx * arm / 1000)


def _share(term: Term, action: Action, point: Point) -> Quantity:
    if term in (MX, MY):
        couple = action.Cx if term is MX else action.Cy
        if action.point.at == point.at:
            return couple
        return _moment(term, action.Fx, action.Fy, point.z - action.point.z) + couple
    if term is NORMAL:
        return -action.Fz
    return action.Fx if term is QX else action.Fy if term is QY else action.T


def _whole_spread_share(term: Term, spread: Spread, point: Point) -> Quantity:
    if term in (MX, MY):
        return _moment(term, spread.Fx, spread.Fy, point.z - spread.middle)
    return spread.Fx if term is QX else spread.Fy if term is QY else ZERO


def _spread_share(term: Term, spread: Spread, point: Point) -> Quantity:
    load = spread.load
    if point.at <= load.start or term in (NORMAL, TORQUE):
        return ZERO
    if point.at >= load.end:
        return _whole_spread_share(term, spread, point)
    covered = point.z - load.z1
    if term in (QX, QY):
        return (load.qx if term is QX else load.qy) * covered
    return load.qy * covered**2 / 2000 if term is MX else -(load.qx * covered**2 / 2000)
