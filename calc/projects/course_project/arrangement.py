"""How the reducer is put together: each shaft's scheme and rotation, and where its gears mesh."""

from collections.abc import Mapping
from dataclasses import dataclass

from calc.i18n import Label, _
from calc.projects.reducer_shaft.inputs import HANDS
from calc.sheet import Sheet, Term, between
from calc.sheet.units import DEGREE

from .inputs import CYLINDRICAL, Task
from .parts import ARRANGEMENT

PINIONS: Mapping[str, Label] = {
    "integral": _("cut on its shaft"),
    "mounted": _("keyed to its shaft"),
}
OTHER_HAND = {"right": "left", "left": "right"}

HAND1 = Term("hand1", "", _("Helix of the first pinion or of the worm"))
HAND2 = Term("hand2", "", _("Helix of the second pinion"))
PINION1 = Term("pinion1", "", _("The first pinion is"))
PINION2 = Term("pinion2", "", _("The second pinion is"))
OPEN_ANGLE = Term(
    "open_angle", "θ", _("Direction to the open mesh"), DEGREE, may_be_zero=True, ask=False
)
OWN_CHOICES = tuple(term.key for term in (HAND1, HAND2, PINION1, PINION2, OPEN_ANGLE))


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
    open_angle: float | None


def arrange(sheet: Sheet, task: Task) -> Arrangement:
    sheet = sheet.strict().during(ARRANGEMENT)
    hand = _hand(sheet, HAND1, "right") if task.kinds["pair1"] in ("helical", "worm") else None
    shafts = (_two_stages if "pair2" in task.kinds else _one_stage)(sheet, task, hand)
    if "open" not in task.kinds:
        return Arrangement(shafts, None)
    usual = 180.0 if shafts["output"].members[0].angle == 0 else 0.0
    return Arrangement(shafts, sheet.choice(OPEN_ANGLE, between(0, 360), usual).value)


def _hand(sheet: Sheet, term: Term, usual: str) -> str:
    return str(sheet.convention(term, {usual: HANDS[usual], **HANDS}).value)


def _opposite(hand: str | None) -> str | None:
    return None if hand is None else OTHER_HAND[hand]


def _one_stage(sheet: Sheet, task: Task, hand: str | None) -> dict[str, Place]:
    kind, s = task.kinds["pair1"], task.turning
    if kind in CYLINDRICAL:
        is_cut = sheet.convention(PINION1, PINIONS).value == "integral"
        scheme = "cylindrical-input" if is_cut else "cylindrical-input-mounted"
        return {
            "input": Place(scheme, s, (Member("pair1", 1, 0, hand, is_cut),)),
            # The two ends project on opposite sides, so this shaft is seen from the other.
            "output": Place("cylindrical-output", s, (Member("pair1", 2, 0, _opposite(hand)),)),
        }
    if kind == "bevel":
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
    is_bevel, s, hand2 = task.kinds["pair1"] == "bevel", task.turning, None
    if task.kinds["pair2"] == "helical":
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
