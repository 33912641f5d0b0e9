"""How the reducer is put together: each shaft's scheme and rotation, and where its gears mesh."""

from collections.abc import Mapping
from dataclasses import dataclass

from calc.i18n import Label, _
from calc.projects.reducer_shaft.inputs import HANDS
from calc.sheet import Sheet, Term
from calc.transmission import Axes, Position

from .inputs import Task
from .parts import ARRANGEMENT, OUTER_STAGES

PINIONS: Mapping[str, Label] = {
    "integral": _("cut on its shaft"),
    "mounted": _("keyed to its shaft"),
}
OTHER_HAND = {"right": "left", "left": "right"}

HAND1 = Term("hand1", "", _("Helix of the first pinion or of the worm"))
HAND2 = Term("hand2", "", _("Helix of the second pinion"))
PINION1 = Term("pinion1", "", _("The first pinion is"))
PINION2 = Term("pinion2", "", _("The second pinion is"))
_ANGLES = (kind.angle for kind in OUTER_STAGES.values() if kind.angle is not None)
OWN_CHOICES = tuple(term.key for term in (HAND1, HAND2, PINION1, PINION2, *_ANGLES))


@dataclass(frozen=True)
class Member:
    pair: str
    number: int  # 1 for a pinion or a worm, 2 for a wheel
    angle: float
    hand: str | None
    is_cut: bool = False


@dataclass(frozen=True)
class Place:
    """A shaft in its own axes: y up, and its end on the right."""

    scheme: str
    turning: int
    members: tuple[Member, ...]


@dataclass(frozen=True)
class Arrangement:
    shafts: Mapping[str, Place]
    open_angle: float | None  # the direction of the last stage, unless its shaft decides that


def arrange(sheet: Sheet, task: Task) -> Arrangement:
    sheet = sheet.strict().during(ARRANGEMENT)
    hand = _hand(sheet, HAND1, "right") if task.pairs["pair1"].has_hand else None
    shafts = (_two_stages if "pair2" in task.pairs else _one_stage)(sheet, task, hand)
    _slot, last = task.outer(Position.LAST)
    wheel = shafts["output"].members[0]
    return Arrangement(shafts, last.choose_angle(sheet, wheel.angle, task.given))


def _hand(sheet: Sheet, term: Term, usual: str) -> str:
    return str(sheet.convention(term, {usual: HANDS[usual], **HANDS}).value)


def _opposite(hand: str | None) -> str | None:
    return None if hand is None else OTHER_HAND[hand]


def _one_stage(sheet: Sheet, task: Task, hand: str | None) -> dict[str, Place]:
    axes, s = task.pairs["pair1"].axes, task.turning
    if axes is Axes.PARALLEL:
        is_cut = sheet.convention(PINION1, PINIONS).value == "integral"
        scheme = "cylindrical-input" if is_cut else "cylindrical-input-mounted"
        return {
            "input": Place(scheme, s, (Member("pair1", 1, 0, hand, is_cut),)),
            # The two ends project on opposite sides, so this shaft is seen from the other.
            "output": Place("cylindrical-output", s, (Member("pair1", 2, 0, _opposite(hand)),)),
        }
    if axes is Axes.INTERSECTING:
        return {
            "input": Place("bevel-input", s, (Member("pair1", 1, 0, None, True),)),
            "output": Place("bevel-output", -s, (Member("pair1", 2, 180, None),)),
        }
    h = 1 if hand == "right" else -1
    return {
        "input": Place("worm-input", s, (Member("pair1", 1, 90, hand, True),)),
        "output": Place("worm-output", h * s, (Member("pair1", 2, 270, hand),)),
    }


def _two_stages(sheet: Sheet, task: Task, hand: str | None) -> dict[str, Place]:
    is_bevel, s, hand2 = task.pairs["pair1"].axes is Axes.INTERSECTING, task.turning, None
    if task.pairs["pair2"].has_hand:
        # The hand that opposes the two axial forces on the intermediate shaft.
        usual = _opposite(hand) or ("left" if is_bevel and s < 0 else "right")
        hand2 = _hand(sheet, HAND2, usual)
    is_cut = sheet.convention(PINION2, PINIONS).value == "integral"
    return {
        "input": Place(
            "bevel-input" if is_bevel else "two-stage-input",
            s,
            (Member("pair1", 1, 0, hand, True),),
        ),
        "intermediate": Place(
            "two-stage-intermediate" if is_cut else "two-stage-intermediate-mounted",
            -s,
            (Member("pair1", 2, 180, _opposite(hand)), Member("pair2", 1, 0, hand2, is_cut)),
        ),
        "output": Place("two-stage-output", -s, (Member("pair2", 2, 0, _opposite(hand2)),)),
    }
