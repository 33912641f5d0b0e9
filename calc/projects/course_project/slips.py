"""Mistakes that students make in passing numbers from one part to the next."""

from calc.i18n import _
from calc.sheet import Number, Quantity, Sheet, Slip
from calc.sheet.slips import WRONG_SIGN
from calc.transmission import Axes, add_scaled

from .arrangement import Place
from .inputs import Task

NOMINAL_FOR_ACTUAL = Slip(
    "nominal-for-actual", _("The nominal ratio is used. Take the one that the stage really gives.")
)
SHAFT_BEFORE = Slip("shaft-before", _("This is worked from the torque of the shaft before."))
SPEED_BEFORE = Slip("speed-before", _("This is the speed of the shaft before."))
# The number is that of any wrong sign, so this is that slip with its likeliest cause.
PINIONS_HAND = Slip(
    WRONG_SIGN.code,
    _("The sign is wrong. A helical wheel's hand is the opposite of its pinion's."),
)


def add_to_shaft(sheet: Sheet, task: Task, name: str, stage: int, place: Place) -> None:
    """`stage` is the number of the one that drives this shaft."""
    own, drive = sheet.scope(name), sheet.scope("drive")
    if stage in task.parts:

        def share_before(key: str) -> Quantity:
            return drive.step(f"shaft{stage}.{key}") / drive.step(f"shaft{stage + 1}.{key}")

        for key in ("T", "shaft.gear.T", "shaft.gear.Ft"):
            add_scaled(own.step(key), SHAFT_BEFORE, share_before("T"))
        add_scaled(own.step("n"), SPEED_BEFORE, share_before("n"))
        faster = drive.step(f"stage{stage}.i_act") / drive.step(f"stage{stage}.i")
        add_scaled(own.step("n"), NOMINAL_FOR_ACTUAL, faster)
        add_scaled(own.step("T"), NOMINAL_FOR_ACTUAL, 1 / faster)
    member = place.members[0]
    kind = task.pairs[member.pair]
    if member.number == 2 and kind.has_hand and kind.axes is Axes.PARALLEL:
        # Beside a second axial force, the wheel's has a step of its own.
        force = sheet.steps.get(f"{name}.gear.Fz", own.step("Fa"))
        add_scaled(force, PINIONS_HAND, Number(-1))
