"""The shape of each step and face: its fillet or groove, and its chamfer."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from calc.drawing.items import Arc, Line, Pen, Point

from .part import Groove, Part, Segment

CHAMFERS = (0.4, 0.6, 1, 1.6, 2, 2.5, 3, 4)
SEAL_CHAMFER = 1.0
# No fillet, groove or chamfer is drawn over more than this share of its segment.
_SHARE = 0.45
_TAN, _SIN = math.tan(math.pi / 8), math.sin(math.pi / 4)


@dataclass(frozen=True)
class Corner:
    """A step at `z` from the radius `low` up to `high`. An end face has a `low` of 0."""

    z: float
    way: int  # that the face looks: towards the thinner segment
    low: float
    high: float
    thick: Segment
    thin: Segment | None = None
    radius: float = 0
    groove: Groove | None = None
    chamfer: float = 0

    @property
    def room(self) -> float:
        return 0 if self.thin is None else _SHARE * self.thin.length

    @property
    def floor(self) -> float:
        return self.low - (self.groove.depth if self.groove else 0)

    @property
    def rise(self) -> float:
        return self.high - self.floor

    @property
    def has_face(self) -> bool:
        """Not so where a chamfer takes the whole of a low step."""
        return self.chamfer < self.rise - 1e-6

    @property
    def groove_width(self) -> float:
        return 0 if self.groove is None else min(self.groove.width, 2 * self.room)

    def at(self, away: float, y: float, scale: float) -> Point:
        return scale * (self.z + self.way * away), scale * y

    def _arc(self, away: float, radius: float, sweep: float, scale: float, way: int = 1) -> Arc:
        """It leaves the floor `away` from the face, and rises towards it; `way` −1: from it."""
        start = 270 - sweep if self.way * way > 0 else 270
        centre = self.at(away, self.floor + radius, scale)
        return Arc(centre, scale * radius, start, start + sweep, Pen.OUTLINE)

    def fillet(self, scale: float) -> Arc | None:
        """Into the face, into the chamfer, or, on a lower step, as far as the edge."""
        r = min(self.radius, self.groove_width / 2 + 0.2 if self.groove else self.room)
        if not r:
            return None
        if not self.has_face:
            r = min(r, self.rise / (_TAN * _SIN))
            return self._arc(_TAN * r, r, 45, scale)
        sweep = math.acos(max(0.0, 1 - (self.rise - self.chamfer) / r))
        return self._arc(r * math.sin(sweep), r, math.degrees(sweep), scale)

    def run_out(self, scale: float) -> Arc | None:
        """Where a groove's floor turns up at 45°."""
        if self.groove is None:
            return None
        depth = min(self.groove.depth, self.groove_width / 3)
        r = min(self.groove.run_out_radius, depth / (_TAN * _SIN))
        return self._arc(self.groove_width - depth - _TAN * r, r, 45, scale, -1)

    def outline(self, scale: float) -> tuple[list[Line | Arc], Point, Point]:
        """The upper half; where it leaves the thinner segment, and where it meets the thicker."""
        foot = start = self.at(0, self.floor, scale)
        shapes: list[Line | Arc] = []
        if (arc := self.fillet(scale)) is not None:
            ends = arc.at(arc.start), arc.at(arc.end)
            foot, start = ends if self.way < 0 else ends[::-1]
            shapes.append(arc)
        if (arc := self.run_out(scale)) is not None:
            ends = arc.at(arc.start), arc.at(arc.end)
            near, far = ends if self.way > 0 else ends[::-1]
            lip = self.at(self.groove_width, self.low, scale)
            shapes += [Line([foot, near], Pen.OUTLINE), arc, Line([far, lip], Pen.OUTLINE)]
            foot = lip
        top = self.at(-self.chamfer, self.high, scale)
        edge = [self.at(0, self.high - self.chamfer, scale)] if self.has_face else []
        return [*shapes, Line([start, *edge, top], Pen.OUTLINE)], foot, top

    def edges(self, scale: float) -> list[Point]:
        """The top of each circle that is seen edge on."""
        tops = [self.at(0, self.high - self.chamfer, scale)]
        if self.chamfer:
            tops.append(self.at(-self.chamfer, self.high, scale))
        if self.groove is not None:
            tops.append(self.at(self.groove_width, self.low, scale))
        return tops


def crown_of(segment: Segment) -> tuple[float, float, float]:
    """Of a bevel pinion: how far its crown is from the back face, and its radii at both faces."""
    teeth, tip = segment.teeth, segment.diameter.value / 2
    assert teeth is not None
    assert teeth.module is not None
    assert teeth.cone_angle is not None
    delta = math.radians(teeth.cone_angle)
    depth = min(2.2 * teeth.module, tip / 2)
    crown = max(0.1, round(min(depth * math.sin(delta), segment.length / 3), 1))
    pitch_radius = max(tip - teeth.module * math.cos(delta), tip / 2)
    tip_angle = min(delta + math.atan(teeth.module * math.sin(delta) / pitch_radius), 1.55)
    front = tip - (segment.length - crown) * math.tan(tip_angle)
    return crown, max(front, tip / 5), max(tip - crown / math.tan(delta), tip / 3)


def radius_at(segment: Segment, z: float) -> float:
    if segment.teeth is None or not segment.teeth.is_conical:
        return segment.radius(z)
    (crown, front, back), tip = crown_of(segment), segment.diameter.value / 2
    if z > segment.end - crown:
        return back + (tip - back) * (segment.end - z) / crown
    return front + (tip - front) * (z - segment.start) / (segment.length - crown)


def corners_of(part: Part) -> list[Corner]:
    """One at each edge, from the left face to the right."""
    first, last = part.segments[0], part.segments[-1]
    corners = [Corner(0, -1, 0, radius_at(first, 0), first)]
    for left, right in pairwise(part.segments):
        z = left.end
        thin, thick = sorted((left, right), key=lambda segment: radius_at(segment, z))
        corner = Corner(
            z, -1 if thin is left else 1, radius_at(thin, z), radius_at(thick, z), thick, thin
        )
        if corner.rise > 1e-6:
            groove = part.grooves.get(thin.name)
            radius = groove.radius if groove else part.fillets.get(thin.name) or 0
            corner = replace(corner, groove=groove, radius=radius)
        corners.append(corner)
    corners.append(Corner(last.end, 1, 0, radius_at(last, last.end), last))
    return [_as_drawn(replace(corner, chamfer=_chamfer(part, corner))) for corner in corners]


def _as_drawn(corner: Corner) -> Corner:
    """A fillet that has no room is stated as small as it is drawn."""
    arc = corner.fillet(1)
    if arc is None or arc.radius >= corner.radius:
        return corner
    return replace(corner, radius=math.floor(10 * arc.radius) / 10)


def _chamfer(part: Part, corner: Corner) -> float:
    """On both faces, on teeth and threads, and on each step that a part slides onto."""
    segment, wanted, may_lose_face = corner.thick, None, False
    if segment.pitch is not None:
        wanted, may_lose_face = next(c for c in CHAMFERS if c >= segment.pitch), True
    elif segment.teeth is not None:
        if segment.teeth.kind != "bevel" and segment.teeth.module is not None:
            wanted = max(c for c in CHAMFERS if c <= max(0.65 * segment.teeth.module, 0.4))
    elif segment.name == "end":
        wanted = part.end_chamfer if corner.thin is None else None
    elif segment.name == "seal":
        wanted = SEAL_CHAMFER if corner.way > 0 else None
    elif segment.name.startswith(("bearing", "wheel")):
        # Nothing bears on these steps: a ring or a hub passes over them.
        slid_onto = corner.thin is None or corner.thin.name != "spacer" or corner.way > 0
        wanted, may_lose_face = part.lead_chamfer if slid_onto else None, corner.thin is not None
    if wanted is None or corner.rise < 1e-6:
        return 0
    longest = min(_SHARE * segment.length, corner.high / 2)
    if wanted <= min(longest, corner.rise - corner.radius + 1e-9):
        return wanted
    if may_lose_face and corner.rise <= min(longest, 1.7 * wanted):
        return round(corner.rise, 6)
    most = min(wanted, longest, corner.rise - corner.radius + 1e-9)
    return max((c for c in CHAMFERS if c <= most), default=0)
