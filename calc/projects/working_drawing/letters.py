"""The capitals of datums, sections and details: in that order, and none twice."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from calc.i18n import language

from .part import Part

_ALPHABETS = {"en": "ABCDEFGHJKLMNPRSTUVWYZ"}
_CYRILLIC = "АБВГДЕЖИКЛМНПРСТУФЦШЭЮЯ"
_POSITIONS = {"coaxiality", "perpendicularity", "runout"}


@dataclass(frozen=True)
class Letters:
    datums: Mapping[str, str]  # by segment
    sections: Mapping[str, str]
    rest: Iterator[str]

    @property
    def common_axis(self) -> str:
        return self.datums["bearing_left"] + self.datums["bearing_right"]


def assign_letters(part: Part) -> Letters:
    """Only a datum that some frame refers to gets one."""
    free = iter(_ALPHABETS.get(language(), _CYRILLIC))
    keyed = {s.name: s.keyway for s in part.segments if s.keyway is not None}
    sections = [name for name, slot in keyed.items() if slot.depth is not None]
    datums = [name for name in sections if keyed[name].frames]
    if any(_POSITIONS & segment.frames.keys() for segment in part.segments):
        datums = ["bearing_left", "bearing_right", *datums]
    return Letters({n: next(free) for n in datums}, {n: next(free) for n in sections}, free)
