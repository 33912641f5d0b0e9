"""A roller chain as a stage of a drive."""

from collections.abc import Mapping
from dataclasses import replace

from calc.figures.canvas import MEDIUM, Pen
from calc.figures.kinematics import PINION, WHEEL, Scheme
from calc.i18n import _
from calc.recipe import Lots
from calc.sheet import Fields, Quantity, Sheet, Step, Term, between
from calc.sheet.inputs import Synonyms
from calc.sheet.units import DEGREE
from calc.transmission import (
    Chapter,
    Duty,
    End,
    Json,
    OuterStage,
    Position,
    TaskRows,
    add_pull_slips,
    beside,
)

from . import inputs
from .design import ChainDrive, design_chain
from .sequence import ROLLER_CHAIN, service_rows
from .teeth import LARGEST_RATIO_ERROR

# A project's `incline` is its belt's, and one drive may have both a belt and a chain. The label has
# another word, so that a table's column headed “Incline” still means the belt's.
INCLINE = replace(
    inputs.INCLINE, key="chain_incline", label=_("Slope of the chain"), synonyms=Synonyms()
)
OILING = replace(inputs.OILING, default=None)
USUAL_OILING = {Position.FIRST: "drip", Position.LAST: "periodic"}

ANGLE = Term(
    "chain_angle", "θ", _("Direction of the chain’s pull"), DEGREE, may_be_zero=True, ask=False
)
HUB_CHECK = Term(
    "sprocket_hub",
    "",
    _("The small sprocket has room for its hub (advisory)"),
    note=_("The hub is 1.5 times as thick as the shaft end, and must clear the chain’s plates."),
    remedy=_("Take more teeth or a larger pitch."),
)

STRAND = Pen(MEDIUM, dashes=(2.4, 0.7, 0.4, 0.7), layer=3)


class RollerChain(OuterStage):
    name = "roller-chain"
    title = _("roller chain drive")
    sequence = ROLLER_CHAIN
    chapters: Mapping[Position, Chapter] = {
        Position.FIRST: Chapter("chain_first", _("Chain before the reducer"), "chain"),
        Position.LAST: Chapter("chain", _("Chain after the reducer"), "chain"),
    }
    unverified = ("eta_min", "eta_max", "i_min", "i_max")
    inputs = (INCLINE, inputs.SHIFTS, OILING, inputs.ADJUSTMENT)
    motor_speed = 750.0  # at 1000 rpm only the smallest chain of the table may run
    angle = ANGLE
    advisory = (HUB_CHECK.key,)

    def allowed_error(self, i: Quantity) -> float:
        return LARGEST_RATIO_ERROR

    def draw(self, scheme: Scheme) -> None:
        """Sprockets are thin and pointed, and the chain is a line of dashes and dots."""

        def sprockets(u: float, centres: float) -> None:
            for w, radius in ((0, PINION), (centres, WHEEL)):
                half = [(0, -radius), (1.2, 2 - radius), (1.2, radius - 2)]
                scheme.solid([(u + s * du, w + s * dw) for s in (1, -1) for du, dw in half])
            scheme.line((u, PINION), (u, centres - WHEEL), pen=STRAND)

        scheme.parallel_shafts(sprockets, gap=12)

    def design(self, sheet: Sheet, duty: Duty) -> ChainDrive:
        given = duty.given
        data = {
            "P1": duty.P,
            "omega1": duty.omega,
            "i": duty.i,
            "load": duty.belt_load,
            "incline": given[INCLINE],
            "shifts": given[inputs.SHIFTS],
            "oiling": given.option(OILING.key, OILING.options, USUAL_OILING[duty.position]),
            "adjustment": given[inputs.ADJUSTMENT],
        }
        return design_chain(sheet, data)

    def task_rows(self, design: ChainDrive) -> TaskRows:
        return service_rows(design.task)

    def draw_inputs(self, lots: Lots) -> Json:
        draw = lots.random.choice
        return {INCLINE.key: draw((0, 30, 45)), inputs.SHIFTS.key: draw((1, 2))}

    def choose_angle(self, sheet: Sheet, wheel_angle: float, given: Fields) -> float:
        """By default the machine stands higher, and on the side away from the wheel's mesh."""
        incline = given[INCLINE].value
        usual = 180 - incline if wheel_angle == 0 else incline
        return float(sheet.choice(ANGLE, between(0, 360), usual).value)

    def load_on_shaft(self, end: End) -> Json:
        to_the_motor = 180 + end.given[INCLINE].value
        angle = to_the_motor if end.position is Position.FIRST else end.angle
        return {"overhang": {"type": "sprocket", "F": end.stage.step("F_shaft"), "angle": angle}}

    def fit_motor(self, end: End) -> None:
        _check_hub(end, end.d_motor, on_the_page_of=end.stage.step("d_groove1"))

    def fit(self, end: End) -> None:
        add_pull_slips(end)
        if end.position is Position.LAST:
            d_end = end.shaft.step("layout.d_end")
            _check_hub(end, d_end, on_the_page_of=d_end)


def _check_hub(end: End, d: Step, on_the_page_of: Step) -> None:
    has_room = end.stage.step("d_groove1") >= 1.5 * d
    beside(end.project, on_the_page_of).check(HUB_CHECK, has_room, key=True)
