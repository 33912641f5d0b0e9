"""The shaft in plain numbers, true size, as far as the reader may see it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from calc.drawing.items import Size
from calc.i18n import Label

TAPER = 0.1
GENERAL_RA = 6.3

Frames = Mapping[str, float]  # tolerances of form and position, by kind
Zone = tuple[Label, ...]  # a treatment: over the leader's shelf, and any hardness under it


@dataclass(frozen=True)
class Keyway:
    start: float  # from the shaft's left face
    length: Size  # a Woodruff slot: the cutter's diameter
    width: Size
    depth: Size | None
    count: int
    form: str  # round, flat, woodruff, or open at the shaft's face
    radii: tuple[float, float]  # in its corners
    frames: Frames

    @property
    def end(self) -> float:
        return self.start + self.length.value

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


@dataclass(frozen=True)
class Teeth:
    kind: str
    pitch_d: float | None
    table: Sequence[tuple[Label, str, Label]]
    module: float | None = None  # bevel: the outer one
    cone_angle: float | None = None

    @property
    def is_conical(self) -> bool:
        return self.cone_angle is not None


@dataclass(frozen=True)
class Segment:
    name: str
    start: float
    end: float
    diameter: Size
    Ra: float | None = None
    frames: Frames = field(default_factory=dict)
    face_Ra: float | None = None  # of the shoulder that its part bears on
    keyway: Keyway | None = None
    is_cone: bool = False
    pitch: float | None = None  # of a thread
    teeth: Teeth | None = None

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def radius(self, z: float) -> float:
        return (self.diameter.value - self.is_cone * TAPER * (z - self.start)) / 2


@dataclass(frozen=True)
class Groove:
    width: float
    depth: float
    radius: float
    run_out_radius: float


@dataclass(frozen=True)
class TappedHole:
    d: float
    thread_depth: float
    depth: float


@dataclass(frozen=True)
class Treatment:
    whole: Label = ""
    zones: Mapping[str, Zone] = field(default_factory=dict)  # by segment


@dataclass(frozen=True)
class Part:
    segments: Sequence[Segment]
    open_link: str  # the segment whose length is left out of the chain
    fillets: Mapping[str, float | None]  # by the thinner segment of a step
    grooves: Mapping[str, Groove]
    lead_chamfer: float | None
    end_chamfer: float | None
    hole: TappedHole | None
    treatment: Treatment

    @property
    def length(self) -> float:
        return self.segments[-1].end
