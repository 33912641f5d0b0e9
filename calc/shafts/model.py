"""A shaft as it is given. z runs left to right, y is up, and x × y = z."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from calc.i18n import Label, _
from calc.sheet import Quantity, Sheet

SAME_POSITION = 1e-6
WHOLE_SHAFT = _("The shaft as a whole")

TORQUE_CYCLES: Mapping[str, Label] = {"pulsating": _("pulsating"), "reversing": _("reversed")}
BEARINGS: Mapping[str, Label] = {
    "ball": _("ball bearing"),
    "spherical": _("spherical bearing"),
    "cylindrical-roller": _("cylindrical roller bearing"),
    "tapered-roller": _("tapered roller bearing"),
    "plain": _("plain bearing"),
}
LOAD_TITLES = {
    "force": _("Load %(mark)s"),
    "gear": _("Gear %(mark)s"),
    "radial": _("Radial load %(mark)s"),
    "coupling": _("Coupling %(mark)s"),
    "belt": _("Pulley or sprocket %(mark)s"),
    "sprocket": _("Sprocket %(mark)s"),
}
# In the order that settles a tie for the governing raiser.
RAISERS: Mapping[str, Label] = {
    "fillet": _("fillet"),
    "groove": _("groove"),
    "keyway": _("keyway"),
    "fit": _("fit"),
    "splines": _("splines"),
    "thread": _("thread"),
    "hole": _("cross hole"),
}
CUTTERS: Mapping[str, Label] = {"end-mill": _("end mill"), "disc": _("disc cutter")}
FIT_CLASSES: Mapping[str, Label] = {
    "I": _("class I (interference)"),
    "II": _("class II (transition)"),
    "III": _("class III (sliding)"),
}
SPLINE_FORMS: Mapping[str, Label] = {"straight": _("straight-sided"), "involute": _("involute")}
HARDENINGS: Mapping[str, Label] = {
    "none": _("no hardening"),
    "induction": _("induction hardening"),
    "nitriding": _("nitriding"),
    "carburizing": _("carburizing"),
    "rolling": _("surface rolling"),
    "shot-peening": _("shot peening"),
}
STEEL_CLASSES: Mapping[str, Label] = {"carbon": _("carbon steel"), "alloy": _("alloy steel")}


@dataclass(frozen=True)
class Segment:
    mark: str
    start: float
    end: float
    length: Quantity
    d: Quantity
    bore: Quantity


@dataclass(frozen=True, eq=False)
class Named:
    """Keys use `name`; readers see `mark` in symbols and `title` in headings."""

    name: str
    mark: str
    title: Label

    def on(self, sheet: Sheet) -> Sheet:
        return sheet.scope(self.name, self.mark, self.title)


@dataclass(frozen=True, eq=False)
class Point(Named):
    z: Quantity
    at: float  # z, made equal to any other position within SAME_POSITION


@dataclass(frozen=True, eq=False)
class Support(Point):
    axial: bool
    bearing: str


@dataclass(frozen=True, eq=False)
class Load(Point):
    type: str
    data: Mapping[str, Quantity]  # the fields of its type
    balances: bool  # its torque is whatever balances the others
    mass: float


@dataclass(frozen=True, eq=False)
class Distributed(Named):
    z1: Quantity
    z2: Quantity
    qx: Quantity
    qy: Quantity
    start: float
    end: float


@dataclass(frozen=True)
class Raiser:
    type: str
    sizes: Mapping[str, Quantity]
    variant: str = ""  # the cutter, the class of the fit or the form of the splines


@dataclass(frozen=True)
class Finish:
    Ra: Quantity
    Rz: Quantity
    hardening: str


@dataclass(frozen=True)
class Caption:
    mark: str
    title: Label
    is_key: bool = True  # whether the section has key results


@dataclass(frozen=True, eq=False)
class Section(Point):
    segment: Segment
    widest: Quantity  # the largest diameter that touches the section
    d: Quantity
    raisers: Mapping[str, Raiser]
    finish: Finish
    is_key: bool


@dataclass(frozen=True)
class Shaft:
    segments: Sequence[Segment]
    supports: tuple[Support, Support]  # left, right
    loads: Sequence[Load]
    distributed: Sequence[Distributed]
    sections: Sequence[Section]
    method: str
    torque_cycle: str
    overload: Quantity
    n: Quantity | None
    E: Quantity
    G: Quantity
    density: Quantity

    @property
    def length(self) -> float:
        return self.segments[-1].end

    @cached_property
    def stations(self) -> list[Point]:
        """The points where a force acts, from left to right."""
        return sorted([*self.supports, *self.loads], key=lambda point: int(point.mark))

    @property
    def points(self) -> list[Point]:
        return [*self.stations, *self.sections]

    @property
    def ends_of_distributed(self) -> list[float]:
        return [z for load in self.distributed for z in (load.start, load.end)]
