"""Deflection, slope and twist of the plain stepped shaft under its nominal loads."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from itertools import accumulate, pairwise
from operator import mul

import numpy as np

from calc.i18n import Label, _
from calc.sheet import POSITIVE, ZERO, Quantity, Sheet, Slip, Slips, Step, Term, apply, hypot
from calc.sheet.expression import Operand, is_nan
from calc.sheet.limits import at_least, at_most
from calc.sheet.steps import Routes
from calc.sheet.units import MM, RAD, RAD_PER_M

from .beam import Bending, Moments
from .curves import Curves
from .grid import Grid
from .internal import LEFT_HAND_SUMS, MX, MY
from .model import WHOLE_SHAFT, Load, Point, Support

SLOPE_LIMITS = {
    "ball": 0.005,
    "spherical": 0.05,
    "cylindrical-roller": 0.0025,
    "tapered-roller": 0.0016,
    "plain": 0.001,
}
GEAR_SLOPE_LIMIT = 0.001

_MOHR = _(
    "Mohr's integral over the segments: m is the moment from a unit load at the point, "
    "and I = π(d⁴ − d_{0}⁴)/64."
)
_POLAR = _("For each segment, I_{p} = π(d⁴ − d_{0}⁴)/32.")
_VERTICAL, _HORIZONTAL = "∫ M_{x}·m/(E·I) dz", "∫ M_{y}·m/(E·I) dz"

SHEAR = Term("shear", "", _("Deflection from shear"))
SHEAR_FACTOR = Term("shear_factor", "k", _("Shear factor of the section"), ask=False)
SLOPE_X = Term(
    "slope_x",
    "φ_{x#}",
    _("Slope, horizontal plane"),
    RAD,
    signed=True,
    rule=_HORIZONTAL,
    note=_MOHR,
)
SLOPE_Y = Term(
    "slope_y", "φ_{y#}", _("Slope, vertical plane"), RAD, signed=True, rule=_VERTICAL, note=_MOHR
)
UX = Term("ux", "u_{x#}", _("Deflection along x"), MM, signed=True, rule=_HORIZONTAL, note=_MOHR)
UY = Term("uy", "u_{y#}", _("Deflection along y"), MM, signed=True, rule=_VERTICAL, note=_MOHR)
U = Term("u", "u_{#}", _("Total deflection"), MM)
SLOPE = Term("slope", "φ_{#}", _("Total slope"), RAD)
U_SPAN = Term("u_span", "u_{l}", _("Largest deflection between the supports"), MM, rule="max u(z)")
U_MAX = Term("u_max", "u_{max}", _("Largest deflection of the shaft"), MM, rule="max u(z)")
TWIST = Term("twist", "γ", _("Angle of twist"), RAD, rule="∫ 1000·T/(G·I_{p}) dz", note=_POLAR)
TWIST_RATE = Term(
    "twist_rate",
    "γ_{0}",
    _("Largest twist per metre"),
    RAD_PER_M,
    rule="max 10^{6}·|T|/(G·I_{p})",
    note=_POLAR,
)
# The method puts no bounds on these, so a student who chose them would pass any check.
SPAN_U_ALLOW = Term(
    "u_allow", "[u_{l}]", _("Allowable deflection between the supports"), MM, ask=False
)
GEAR_U_ALLOW = Term("u_allow", "[u_{#}]", _("Allowable deflection under the gear"), MM, ask=False)
SLOPE_ALLOW = Term("slope_allow", "[φ_{#}]", _("Allowable slope"), RAD, ask=False)
TWIST_RATE_ALLOW = Term(
    "twist_rate_allow", "[γ_{0}]", _("Allowable twist per metre"), RAD_PER_M, ask=False
)
DEFLECTION_CHECK = Term("deflection", "", _("Deflection condition"))
SLOPE_CHECK = Term("slope", "", _("Slope condition"))
TWIST_CHECK = Term("twist", "", _("Twist condition"))

POLAR_FOR_AXIAL = Slip(
    "polar-for-axial", _("The polar moment of inertia is used, but bending needs the axial one.")
)
AXIAL_FOR_POLAR = Slip(
    "axial-for-polar", _("The axial moment of inertia is used, but torsion needs the polar one.")
)


@dataclass(frozen=True)
class Stiffness:
    horizontal: Quantity  # both are Bendings
    vertical: Quantity
    deflections: dict[Point, Step]
    u_span: Step


Bent = Callable[[Term], Quantity]


@dataclass(frozen=True)
class _Planes:
    """The bending in the plane of MX or MY. With a wrong reaction, the two ways differ."""

    by_diagram: Bent
    by_forces: Bent

    def both_ways(self, result: Callable[[Bent], Quantity]) -> tuple[Quantity, Routes]:
        return result(self.by_diagram), {LEFT_HAND_SUMS: lambda: result(self.by_forces)}


def _halved(value: Quantity) -> Slips:
    return lambda: {POLAR_FOR_AXIAL: value / 2}


def _bending(grid: Grid, moments: Moments, E: float, G: float, k: float) -> Bending:
    return Bending(moments, E * grid.inertia, k / (G * grid.area), grid.supports)


def check_stiffness(sheet: Sheet, curves: Curves, span: Step) -> Stiffness:
    shaft = curves.shaft
    shear: Quantity = ZERO
    if sheet.convention(SHEAR, {False: _("neglected"), True: _("counted")}).value:
        shear = choose_shear_factor(sheet)

    def bend(moments: Quantity) -> Quantity:
        return apply(_bending, curves.grid, moments, shaft.E, shaft.G, shear)

    horizontal, vertical = bend(curves.horizontal), bend(curves.vertical)
    if is_nan(horizontal.value):  # a segment so thin that its stiffness is zero
        sheet.refuse("segments", _("This cannot be calculated from the given numbers."))
    by_forces = cache(lambda plane: bend(curves.by_forces(plane)))
    planes = _Planes({MY: horizontal, MX: vertical}.__getitem__, by_forces)

    deflections = {}
    first_at: dict[float, dict[Term, Step]] = {}
    for point in shaft.points:
        own = point.on(sheet)
        steps = _displacements(own, point, curves.grid, planes, first_at.get(point.at, {}))
        first_at.setdefault(point.at, steps)
        deflections[point] = steps[U]
        _check_point(own, point, steps[U], steps[SLOPE])

    sheet = sheet.under(WHOLE_SHAFT)

    def largest(term: Term, in_span: bool) -> Step:
        def peak(grid: Grid, x: Bending, y: Bending) -> float:
            pieces = grid.in_span if in_span else slice(None)
            return float(np.hypot(x.sampled[pieces], y.sampled[pieces]).max())

        value, routes = planes.both_ways(lambda bent: apply(peak, curves.grid, bent(MY), bent(MX)))
        return sheet.formula(term, value, key=in_span, slips=_halved(value), routes=routes)

    u_span = largest(U_SPAN, in_span=True)
    largest(U_MAX, in_span=False)
    limit = _allowable(
        sheet, SPAN_U_ALLOW, 0.0003 * span, _("It must not exceed 0.0006 of the span.")
    )
    sheet.check(DEFLECTION_CHECK, u_span <= limit, key=True)
    _check_twist(sheet, curves)
    return Stiffness(horizontal, vertical, deflections, u_span)


def _displacements(
    sheet: Sheet, point: Point, grid: Quantity, planes: _Planes, twins: dict[Term, Step]
) -> dict[Term, Step]:
    steps: dict[Term, Step] = {}
    z = apply(lambda grid, z: grid.places.get(point, z), grid, point.z)

    def write(term: Term, value: Quantity, routes: Routes | None = None, key: bool = False) -> Step:
        steps[term] = sheet.formula(
            term, value, key=key, slips=_halved(value), routes=routes, same_as=twins.get(term)
        )
        return steps[term]

    def integral(term: Term, read: Callable[[Bending, float], float], plane: Term) -> Step:
        gross = partial(Bending.gross, slope=read is Bending.slope)
        return write(term, *planes.both_ways(lambda bent: apply(read, bent(plane), z, gross=gross)))

    slopes = integral(SLOPE_X, Bending.slope, MY), integral(SLOPE_Y, Bending.slope, MX)
    write(SLOPE, hypot(*slopes), key=isinstance(point, Support) or _is_gear(point))
    shifts = integral(UX, Bending.deflection, MY), integral(UY, Bending.deflection, MX)
    write(U, hypot(*shifts), key=isinstance(point, Load))
    return steps


def _is_gear(point: Point) -> bool:
    return isinstance(point, Load) and point.type == "gear"


def choose_shear_factor(sheet: Sheet) -> Step:
    return sheet.choice(SHEAR_FACTOR, POSITIVE, 1.11, limits=lambda: at_least(1) | at_most(2))


def _allowable(sheet: Sheet, term: Term, usual: Operand, words: Label = "") -> Step:
    """Textbooks differ, but by less than a factor of two."""
    return sheet.choice(term, POSITIVE, usual, limits=lambda: at_most(2 * usual, words))


def _check_point(sheet: Sheet, point: Point, u: Step, slope: Step) -> None:
    if isinstance(point, Support) or _is_gear(point):
        default = SLOPE_LIMITS[point.bearing] if isinstance(point, Support) else GEAR_SLOPE_LIMIT
        sheet.check(SLOPE_CHECK, slope <= _allowable(sheet, SLOPE_ALLOW, default), key=True)
    if isinstance(point, Load) and "module" in point.data:
        limit = _allowable(
            sheet,
            GEAR_U_ALLOW,
            0.01 * point.data["module"],
            _("It must not exceed 0.02 of the module."),
        )
        sheet.check(DEFLECTION_CHECK, u <= limit, key=True)


def _twists_per_mm(grid: Grid, G: float, torques: tuple[float, ...]) -> list[float]:
    pieces = zip(torques, grid.inertia.tolist(), strict=True)
    return [1000 * torque / (G * 2 * inertia) for torque, inertia in pieces]


def _twist(grid: Grid, G: float, torques: tuple[float, ...]) -> float:
    lengths = (end - start for start, end in pairwise(grid.edges.tolist()))
    twists: Iterable[float] = map(mul, _twists_per_mm(grid, G, torques), lengths)
    angles = list(accumulate(twists, initial=0.0))
    return max(angles) - min(angles)


def _twist_rate(grid: Grid, G: float, torques: tuple[float, ...]) -> float:
    return 1000 * max(map(abs, _twists_per_mm(grid, G, torques)))


def _check_twist(sheet: Sheet, curves: Curves) -> None:
    def write(term: Term, function: Callable[..., float]) -> Step:
        value = apply(function, curves.grid, curves.shaft.G, curves.torques)
        return sheet.formula(term, value, key=True, slips=lambda: {AXIAL_FOR_POLAR: 2 * value})

    write(TWIST, _twist)
    rate = write(TWIST_RATE, _twist_rate)
    limit = _allowable(sheet, TWIST_RATE_ALLOW, 0.0175)
    sheet.check(TWIST_CHECK, rate <= limit, key=True)
