"""A belt as a stage of a drive."""

from collections.abc import Mapping, Sequence

from calc.figures.kinematics import HALF_FACE, PINION, WHEEL, Scheme
from calc.i18n import _
from calc.recipe import Lots
from calc.sheet import Fields, Quantity, Sheet
from calc.sheet.inputs import Input
from calc.transmission import (
    Chapter,
    Duty,
    End,
    Json,
    OuterStage,
    Position,
    TaskRows,
    add_pull_slips,
)

from . import rated_power
from .inputs import INCLINE, SHIFTS
from .pulleys import LARGEST_RATIO_ERROR
from .sequence import FLAT_BELT, V_BELT, service_rows
from .traction import Drive
from .variants import draw_shifts

INCLINES = (0, 30, 45)


class Belt(OuterStage):
    chapters: Mapping[Position, Chapter] = {
        Position.FIRST: Chapter("belt", _("Belt stage"), "belt")
    }
    unverified = ("i_min",)
    inputs: Sequence[Input] = (INCLINE,)
    strands: tuple[float, ...]  # the lines of its symbol, from the pulleys' middle

    def allowed_error(self, i: Quantity) -> float:
        return LARGEST_RATIO_ERROR

    def draw(self, scheme: Scheme) -> None:
        def pulleys(u: float, centres: float) -> None:
            scheme.block(u, 0, HALF_FACE, PINION)
            scheme.block(u, centres, HALF_FACE, WHEEL)
            for shift in self.strands:
                scheme.line((u + shift, -PINION), (u + shift, centres + WHEEL))

        scheme.parallel_shafts(pulleys, gap=10)

    def design(self, sheet: Sheet, duty: Duty) -> Drive:
        data = {"P1": duty.P, "omega1": duty.omega, "i": duty.i, "load": duty.belt_load}
        drive: Drive = self.sequence.run(sheet, data | self.own_data(sheet, duty.given))
        return drive

    def own_data(self, sheet: Sheet, given: Fields) -> Json:
        return {INCLINE.key: given[INCLINE]}

    def task_rows(self, design: Drive) -> TaskRows:
        return service_rows(design.duty.task)

    def draw_inputs(self, lots: Lots) -> Json:
        return {INCLINE.key: lots.random.choice(INCLINES)}

    def load_on_shaft(self, end: End) -> Json:
        to_the_motor = 180 + end.given[INCLINE].value
        pull = end.stage.step("F_shaft")
        return {"overhang": {"type": "pulley", "F": pull, "angle": to_the_motor}}

    def fit(self, end: End) -> None:
        add_pull_slips(end)


class FlatBelt(Belt):
    name = "flat-belt"
    title = _("flat-belt drive")
    sequence = FLAT_BELT
    strands = (-1.6, 1.6)


class VBelt(Belt):
    name = "v-belt"
    title = _("V-belt drive")
    sequence = V_BELT
    strands = (-1.3, 0, 1.3)
    inputs = (INCLINE, SHIFTS)

    def own_data(self, sheet: Sheet, given: Fields) -> Json:
        shifts = {SHIFTS.key: given[SHIFTS]} if rated_power.is_selected(sheet) else {}
        return super().own_data(sheet, given) | shifts

    def draw_inputs(self, lots: Lots) -> Json:
        return super().draw_inputs(lots) | draw_shifts(lots)

    def fit(self, end: End) -> None:
        belt = end.stage  # by rated power, the effective pull is no step
        is_by_power = rated_power.is_selected(belt)
        add_pull_slips(end, 2000 * belt.step("T1") / belt.step("d1") if is_by_power else None)


BELTS = (FlatBelt.name, VBelt.name)
