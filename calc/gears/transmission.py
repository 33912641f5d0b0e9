"""A gear pair as a stage of a drive."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from calc.figures.canvas import Rect
from calc.figures.kinematics import HALF_FACE, PINION, SHAFT, WHEEL, Scheme
from calc.i18n import _
from calc.sequence import Figure
from calc.sheet import Fields, Quantity, Sheet, Term, between
from calc.sheet.units import DEGREE
from calc.transmission import (
    Axes,
    Chapter,
    ClosedPair,
    Duty,
    End,
    Json,
    OuterStage,
    Position,
    TaskRows,
    Transmission,
)

from .duty import allowed_deviation
from .pair import Pair
from .sequence import BEVEL_GEAR, DESIGNERS, HELICAL_GEAR, OPEN_GEAR, SPUR_GEAR, pinion_rows
from .stages import MESH
from .tables import MATERIALS
from .task import USUAL_STEELS, read_task

BEVEL_EFFICIENCY = 0.96
# The gear tables list no strength for it.
STAND_IN_GRADES = {"40KhNMA-nitrided": "40KhN-HB270"}

OPEN_ANGLE = Term(
    "open_angle", "θ", _("Direction to the open mesh"), DEGREE, may_be_zero=True, ask=False
)


def pair_data(duty: Duty) -> Json:
    """The inputs that gear pairs and worm pairs share."""
    speeds = {"P1": duty.P, "omega1": duty.omega, "u": duty.i}
    return speeds | {"life": duty.life, "reversing": duty.reversing} | duty.loading


def member_data(pair: Sheet, member: int, *keys: str) -> Json:
    """The module, and these steps of one member under their keys without its number."""
    return {"m": pair.step("m"), **{key: pair.step(f"{key}{member}") for key in keys}}


class GearPair(Transmission):
    ratio_key = "u_actual"
    unverified: tuple[str, ...] = ("i_max",)
    lean = 0  # of the teeth in its symbol

    def allowed_error(self, i: Quantity) -> Quantity:
        return allowed_deviation(i)

    def draw(self, scheme: Scheme) -> None:
        def gears(u: float, centres: float) -> None:
            for w, radius, lean in ((0, PINION, self.lean), (centres, WHEEL, -self.lean)):
                scheme.block(u, w, HALF_FACE, radius)
                for tooth in (w - 1.3, w, w + 1.3):
                    scheme.line((u - HALF_FACE, tooth - lean), (u + HALF_FACE, tooth + lean))

        scheme.parallel_shafts(gears, is_closed=isinstance(self, ClosedPair))

    def design(self, sheet: Sheet, duty: Duty) -> Pair:
        name = self.sequence.name
        task = read_task(sheet.read(pair_data(duty) | {"layout": duty.pinion_place}), name)
        sheet.offer(reducer="two-stage" if duty.pinion_place == "asymmetric" else None)
        # Not the hard pinion of a lone pair: it often comes out thinner than its shaft.
        task = replace(task, eta=duty.eta, steels=USUAL_STEELS, keeps_soft=True)
        return DESIGNERS[name](sheet, task)

    def task_rows(self, design: Pair) -> TaskRows:
        return pinion_rows(design.basis.task)

    @property
    def figures(self) -> Sequence[Figure]:
        return [replace(figure, stages=(MESH.key,)) for figure in self.sequence.figures]


class ClosedGears(GearPair, ClosedPair):
    steels = MATERIALS

    def gear(self, pair: Sheet, member: int, is_cut: bool) -> Json:
        shared = {"kind": self.name, "grade": pair.step("grade").value}
        return shared | member_data(pair, member, "d", "Fr")

    def steel(self, pair: Sheet) -> Json:
        row = MATERIALS.row(id=pair.step("material1").value)
        if row["sigma_B_MPa"] is None and row["id"] in STAND_IN_GRADES:
            return {"grade": STAND_IN_GRADES[row["id"]]}
        return super().steel(pair)


class SpurPair(ClosedGears):
    name = "spur"
    title = _("closed spur pair")
    sequence = SPUR_GEAR
    axes = Axes.PARALLEL

    def gear(self, pair: Sheet, member: int, is_cut: bool) -> Json:
        return super().gear(pair, member, is_cut) | member_data(pair, member, "b")


class HelicalPair(ClosedGears):
    name = "helical"
    title = _("closed helical pair")
    sequence = HELICAL_GEAR
    axes = Axes.PARALLEL
    has_hand = True
    lean = 1

    def gear(self, pair: Sheet, member: int, is_cut: bool) -> Json:
        return super().gear(pair, member, is_cut) | member_data(pair, member, "b", "Fa")


class BevelGears(ClosedGears):
    name = "bevel"
    title = _("closed bevel pair")
    sequence = BEVEL_GEAR
    axes = Axes.INTERSECTING
    unverified = ("eta_max", "i_min")
    usual_efficiency = BEVEL_EFFICIENCY

    def draw(self, scheme: Scheme) -> None:
        """The pitch cones meet where the axes cross."""
        apex, inner, reach = 6 + WHEEL, 0.6, 13.0
        scheme.line((0, 0), (6, 0), pen=SHAFT)
        scheme.line((apex, -PINION - 6), (apex, reach), pen=SHAFT)
        near_u, near_w = inner * WHEEL, inner * PINION
        scheme.solid([(6, -PINION), (apex - near_u, -near_w), (apex - near_u, near_w), (6, PINION)])
        scheme.solid(
            [(6, PINION), (apex - near_u, near_w), (apex + near_u, near_w), (apex + WHEEL, PINION)]
        )
        scheme.housing(Rect(0, -PINION - 4, apex + WHEEL + 2, reach))
        scheme.bearing(0, 0)
        for w in (-PINION - 4, reach):
            scheme.bearing(apex, w, across=True)
        scheme.stages.append(scheme.anchor(apex, -PINION - 6))
        scheme.move(apex, reach, turn=True)

    def gear(self, pair: Sheet, member: int, is_cut: bool) -> Json:
        sizes = {"b": pair.step("b"), "da": pair.step(f"dae{member}") if is_cut else None}
        return super().gear(pair, member, is_cut) | member_data(pair, member, "Fa", "delta") | sizes


class OpenPair(GearPair, OuterStage):
    name = "open-gear"
    title = _("open gear pair")
    sequence = OPEN_GEAR
    chapters: Mapping[Position, Chapter] = {Position.LAST: Chapter("open", _("Open stage"), "open")}
    unverified = ("i_min", "i_max")
    angle = OPEN_ANGLE

    def choose_angle(self, sheet: Sheet, wheel_angle: float, given: Fields) -> float:
        usual = 180.0 if wheel_angle == 0 else 0.0
        return float(sheet.choice(OPEN_ANGLE, between(0, 360), usual).value)

    def load_on_shaft(self, end: End) -> Json:
        pinion = member_data(end.stage, 1, "d")
        return {"overhang": {"type": "gear", **pinion, "angle": end.angle}}
