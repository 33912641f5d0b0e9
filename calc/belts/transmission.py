"""A belt as a stage of a drive."""

from collections.abc import Mapping

from calc.figures.kinematics import HALF_FACE, PINION, WHEEL, Scheme
from calc.i18n import _
from calc.recipe import Lots
from calc.sheet import Quantity, Sheet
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

from .inputs import INCLINE
from .pulleys import LARGEST_RATIO_ERROR
from .sequence import FLAT_BELT, V_BELT, service_rows
from .traction import Drive

INCLINES = (0, 30, 45)


class Belt(OuterStage):
    chapters: Mapping[Position, Chapter] = {
        Position.FIRST: Chapter("belt", _("Belt stage"), "belt")
    }
    unverified = ("i_min",)
    inputs = (INCLINE,)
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
        drive: Drive = self.sequence.run(sheet, data | {"incline": duty.given[INCLINE]})
        return drive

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


BELTS = (FlatBelt.name, VBelt.name)
