"""The data of a project: the drive, and the duty that all its parts share."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.bearings.duty import TIME
from calc.bearings.tables import LOADS
from calc.drive.inputs import DriveTask, read_drive
from calc.i18n import _
from calc.projects.reducer_shaft.inputs import ROTATIONS
from calc.sheet import Fields, Quantity

BELTS = ("flat-belt", "v-belt")
CYLINDRICAL = ("spur", "helical")
REDUCERS = (
    *((name,) for name in (*CYLINDRICAL, "bevel", "worm")),
    *((first, second) for first in (*CYLINDRICAL, "bevel") for second in CYLINDRICAL),
)


@dataclass(frozen=True)
class Task:
    drive: DriveTask
    parts: Mapping[int, str]  # the part that designs each stage, by its number; no couplings
    life: Quantity
    load: str
    reversing: bool
    rotation: str  # of the input shaft
    incline: Quantity
    strength: Mapping[str, Any]  # passed to the shafts, which check it

    @property
    def kinds(self) -> dict[str, str]:
        """By part."""
        return {name: self.drive.kinds[number - 1].name for number, name in self.parts.items()}

    @property
    def turning(self) -> int:
        return 1 if self.rotation == "ccw" else -1


def read_task(given: Fields) -> Task:
    drive = read_drive(given)
    return Task(
        drive,
        _parts(given, [kind.name for kind in drive.kinds]),
        given.quantity("life", TIME.symbol, above=0),
        given.option("load", LOADS, "light"),
        given.option("reversing", (True, False), False),
        given.option("rotation", ROTATIONS, "ccw"),
        given.quantity("incline", "θ", default=0, at_least=0, at_most=90),
        {key: given.raw(key) for key in ("material", "method", "overload") if key in given},
    )


def _parts(given: Fields, names: list[str]) -> dict[int, str]:
    first, reducer, last = names[0], tuple(names[1:-1]), names[-1]
    if (
        first not in ("coupling", *BELTS)
        or reducer not in REDUCERS
        or last not in ("coupling", "open-gear")
    ):
        message = _(
            "Give a coupling or a belt, then the reducer, then a coupling or an open-gear. The "
            "reducer is one spur, helical, bevel or worm stage; or a spur, helical or bevel stage "
            "followed by a spur or helical one."
        )
        given.refuse("stages", message)
    parts = ["belt", *("pair1", "pair2")[: len(reducer)], "open"]
    return {k: part for k, part in enumerate(parts, 1) if names[k - 1] != "coupling"}
