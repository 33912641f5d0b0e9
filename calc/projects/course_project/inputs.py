"""The data of a project: the drive, and the duty that all its parts share."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from calc import usual_inputs as usual
from calc.bearings.duty import TIME
from calc.bearings.inputs import SHOCKS
from calc.drive.inputs import MAIN_INPUTS, RARE_INPUTS, STAGES, DriveTask, read_drive
from calc.drive.kinds import TRANSMISSIONS
from calc.gears.loading import REGIME, Loading
from calc.i18n import Label, _
from calc.projects.reducer_shaft.inputs import ROTATION
from calc.shafts import material
from calc.shafts.inputs import METHOD, OVERLOAD
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import Group, general
from calc.transmission import Chapter, ClosedPair, OuterStage, Position, Transmission
from calc.usual_inputs import INCLINE, REVERSING

from .loading import REACH, read_reaching
from .parts import CLOSED_PAIRS, FIRST_OF_TWO, OUTER_STAGES, PAIRS, SECOND_OF_TWO

FIRST_PAIR = 2  # its number among the stages
CYLINDRICAL = tuple(SECOND_OF_TWO)
REDUCERS = (
    *((name,) for name in CLOSED_PAIRS),
    *((first, second) for first in FIRST_OF_TWO for second in CYLINDRICAL),
)

LIFE = replace(usual.LIFE, symbol=TIME.symbol)
LOAD = replace(SHOCKS, default="light")
MATERIAL = replace(material.MATERIAL, default=None)
STRENGTH = (MATERIAL, METHOD, OVERLOAD)  # the shafts read these
_OF_THE_STAGES = {one.key: one for kind in TRANSMISSIONS.values() for one in kind.inputs}
INPUTS = (
    *MAIN_INPUTS,
    general(LIFE, LOAD, REVERSING, ROTATION, *_OF_THE_STAGES.values(), METHOD, OVERLOAD),
    MATERIAL,
    Group(
        "",
        _("Varying load"),
        (REGIME, REACH),
        _(
            "With a book or a regime, the loads reach the gears and the bearings unless you say "
            "otherwise. Teeth are checked at the peak load only if the overload factor is given."
        ),
        folded=True,
    ),
    *RARE_INPUTS,
)


@dataclass(frozen=True)
class Slot:
    """One stage of this project's drive."""

    number: int  # from the motor outwards
    kind: Transmission
    position: Position
    chapter: Chapter


@dataclass(frozen=True)
class Task:
    drive: DriveTask
    parts: Mapping[int, str]  # the prefix of each stage that changes the speed, by its number
    life: Quantity
    load: str
    reversing: bool
    rotation: str  # of the input shaft
    incline: Quantity
    strength: Mapping[str, Any]  # passed to the shafts, which check it
    given: Fields = field(default_factory=lambda: Fields({}))  # for each stage's own inputs
    loading: Loading = field(default_factory=Loading)  # what reaches the gears and the bearings

    @property
    def kinds(self) -> dict[str, str]:
        """By part."""
        return {name: self.drive.kinds[number - 1].name for number, name in self.parts.items()}

    @property
    def turning(self) -> int:
        return 1 if self.rotation == "ccw" else -1

    @cached_property
    def slots(self) -> dict[str, Slot]:
        """By prefix, from the motor outwards."""
        return {slot.chapter.prefix: slot for slot in _slots(self.drive)}

    @property
    def pairs(self) -> dict[str, ClosedPair]:
        """By prefix."""
        kinds = {name: slot.kind for name, slot in self.slots.items()}
        return {name: kind for name, kind in kinds.items() if isinstance(kind, ClosedPair)}

    @property
    def couplings(self) -> list[Slot]:
        """The stages that keep the speed."""
        return [slot for slot in self.slots.values() if not slot.kind.changes_speed]

    def outer(self, position: Position) -> tuple[Slot, OuterStage]:
        slot = next(slot for slot in self.slots.values() if slot.position is position)
        return slot, OUTER_STAGES[slot.kind.name]


def read_task(given: Fields, *, has_a_book: bool = False) -> Task:
    drive = read_drive(given)
    if refusal := _fault_in([kind.name for kind in drive.kinds]):
        given.refuse(STAGES.key, refusal)
    loading = read_reaching(given, has_a_book=has_a_book)
    return Task(
        replace(drive, has_a_regime=loading.regime is not None),
        {slot.number: slot.chapter.prefix for slot in _slots(drive) if slot.kind.changes_speed},
        given[LIFE],
        given[LOAD],
        given[REVERSING],
        given[ROTATION],
        given[INCLINE],
        {one.key: given.raw(one.key) for one in STRENGTH if one.key in given},
        given,
        loading,
    )


def _slots(drive: DriveTask) -> list[Slot]:
    first, *pairs, last = (kind.transmission for kind in drive.kinds)

    def outer(number: int, kind: Transmission, position: Position) -> Slot:
        return Slot(number, kind, position, OUTER_STAGES[kind.name].chapters[position])

    return [
        outer(1, first, Position.FIRST),
        *(Slot(FIRST_PAIR + k, kind, Position.REDUCER, PAIRS[k]) for k, kind in enumerate(pairs)),
        outer(len(drive.kinds), last, Position.LAST),
    ]


def _fault_in(names: Sequence[str]) -> Label:
    """Empty if these stages make a project."""
    firsts, lasts = (
        {name: kind.chapters[at] for name, kind in OUTER_STAGES.items() if at in kind.chapters}
        for at in (Position.FIRST, Position.LAST)
    )
    if names[0] in firsts and tuple(names[1:-1]) in REDUCERS and names[-1] in lasts:
        if firsts[names[0]].prefix != lasts[names[-1]].prefix:
            return ""
        return _("A %(kind)s may be the first stage or the last one, but not both.") % {
            "kind": names[0]
        }
    lists: dict[str, Iterable[str]] = {
        "first": firsts,
        "last": lasts,
        "single": CLOSED_PAIRS,
        "fast": FIRST_OF_TWO,
        "slow": SECOND_OF_TWO,
    }
    return _(
        "Give a first stage (%(first)s), then the reducer, then a last stage (%(last)s). The "
        "reducer is one stage (%(single)s), or one (%(fast)s) followed by another (%(slow)s)."
    ) % {key: ", ".join(kinds) for key, kinds in lists.items()}
