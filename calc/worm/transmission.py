"""A worm pair as a stage of a drive."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from calc.figures.canvas import Pen, Rect, arc
from calc.figures.kinematics import PART, SHAFT, WHEEL, Scheme
from calc.gears.duty import allowed_deviation
from calc.gears.transmission import member_data, pair_data
from calc.i18n import _
from calc.sequence import Figure
from calc.shafts.tolerances.inputs import GRADES as ACCURACY_GRADES
from calc.sheet import Quantity, Sheet
from calc.transmission import Axes, ClosedPair, Duty, Json, TaskRows

from .calculation import WormPair, run_worm_gear
from .inputs import T_AIR
from .sequence import LOAD, WORM_GEAR
from .shifting import SHIFTED, WAY
from .tables import STEELS

WORM_GRADE = 8


class WormStage(ClosedPair):
    name = "worm"
    title = _("closed worm pair")
    sequence = WORM_GEAR
    axes = Axes.CROSSED
    has_hand = True
    states_grade = True
    steels = STEELS
    unverified = ("eta_min", "i_min")
    ratio_key = "u_actual"
    efficiency_key = "eta"
    own_stages_title = _("Worm only")

    def allowed_error(self, i: Quantity) -> Quantity:
        return allowed_deviation(i)

    def draw(self, scheme: Scheme) -> None:
        """The wheel is seen face on, and its shaft is folded into the page."""
        middle, radius = WHEEL + 3, 2.5
        centres = radius + WHEEL
        reach = centres + WHEEL + 3
        scheme.line((0, 0), (2 * middle + 2, 0), pen=SHAFT)
        scheme.block(middle, 0, 6, radius)
        for shift in (-4, -2, 0, 2, 4):
            scheme.line((middle + shift - 0.8, -radius), (middle + shift + 0.8, radius))
        scheme.solid(arc((middle, centres), WHEEL))
        scheme.line(*arc((middle, centres), 1), pen=PART)
        scheme.line((middle, centres + 1), (middle, reach), pen=Pen(SHAFT.width))
        scheme.housing(Rect(0, -radius - 3, 2 * middle, reach))
        for u in (0, 2 * middle):
            scheme.bearing(u, 0)
        scheme.bearing(middle, reach, across=True)
        scheme.stages.append(scheme.anchor(middle, -radius - 3))
        scheme.move(middle, reach, turn=True)

    def design(self, sheet: Sheet, duty: Duty) -> WormPair:
        load = "steady" if duty.is_calm else "variable"
        return run_worm_gear(sheet, pair_data(duty) | {"load": load})

    def task_rows(self, design: WormPair) -> TaskRows:
        return [LOAD.row(design.task.load), T_AIR.row(design.task.t_air)]

    @property
    def figures(self) -> Sequence[Figure]:
        return [replace(figure, key=f"worm-{figure.key}") for figure in self.sequence.figures]

    def gear(self, pair: Sheet, member: int, is_cut: bool) -> Json:
        sizes = member_data(pair, member, "d", "b", "Fr", "Fa")
        if pair.way(WAY) == SHIFTED:  # the worm's forces act at its working diameter
            sizes |= (
                member_data(pair, member, "da", "df") if is_cut else member_data(pair, member, "df")
            )
            sizes["d"] = pair.step("dw1" if member == 1 else "d2")
        return {"kind": self.name, "grade": _grade(pair), **sizes}


def _grade(pair: Sheet) -> float:
    """We have no such step, but a book may read its dynamic factor by one."""
    with suppress(KeyError):
        if (grade := pair.step("grade").value) in ACCURACY_GRADES:
            return int(grade)
    return WORM_GRADE
