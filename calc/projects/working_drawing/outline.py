"""The main view's lines. x is the distance from the left face, and the axis is y = 0."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from calc.drawing.annotating import Anchor
from calc.drawing.items import Arc, Box, Hatch, Item, Line, Pen, Point
from calc.drawing.signs import wavy

from .corners import Corner, corners_of, crown_of, radius_at
from .part import Keyway, Part, Segment

AXIS_OVERHANG = 3.0
ZONE_OFFSET = 1.0


@dataclass(frozen=True)
class Shape:
    """The part at a scale."""

    part: Part
    scale: float

    @cached_property
    def corners(self) -> list[Corner]:
        return corners_of(self.part)

    @cached_property
    def surfaces(self) -> dict[str, tuple[Point, Point]]:
        """Where each segment's own surface starts and ends, on top."""
        found = {}
        for segment, pair in zip(self.part.segments, pairwise(self.corners), strict=True):
            start, end = (c.outline(self.scale)[1:][c.thick is segment] for c in pair)
            found[segment.name] = start, (max(start[0], end[0]), end[1])
        return found

    @property
    def solids(self) -> list[Box]:
        return [
            Box(self.scale * s.start, -r, self.scale * s.end, r)
            for s in self.part.segments
            for r in [self.scale * min(radius_at(s, s.end), s.radius(s.end))]
        ]

    @property
    def top(self) -> float:
        return self.scale * max(segment.diameter.value for segment in self.part.segments) / 2

    def height(self, segment: Segment, x: float) -> float:
        return self.scale * radius_at(segment, x / self.scale)

    def places(self, segment: Segment, best: float) -> list[tuple[float, float]]:
        """Cost and x of places along its surface; `best` is a share of the way."""
        (left, _y), (right, _y) = self.surfaces[segment.name]
        count = min(7, max(1, int((right - left) / 2.5)))
        shares = [(index + 0.5) / count for index in range(count)]
        return [(6 * abs(share - best), left + share * (right - left)) for share in shares]

    def anchors(self, segment: Segment, best: float, *avoid: float, off: float = 0) -> list[Anchor]:
        """On top for choice. They keep clear of the lines at `avoid`, if there is room to."""
        return [
            (
                (x, out * (self.height(segment, x) + off)),
                out,
                cost + 6 * (out < 0) + 60 * any(abs(x - other) < 2.9 for other in avoid),
            )
            for cost, x in self.places(segment, best)
            for out in (1, -1)
            if not _over_a_slot(segment, x / self.scale, out)
        ] or [
            ((self.scale * segment.start, self.height(segment, self.scale * segment.start)), 1, 0)
        ]


def _over_a_slot(segment: Segment, z: float, out: int) -> bool:
    slot = segment.keyway
    if slot is None or slot.form != "woodruff":
        return False
    return (out > 0 or slot.count == 2) and slot.start < z < slot.end


def mirrored(items: Sequence[Item]) -> list[Item]:
    """About the axis."""
    found: list[Item] = []
    for item in items:
        if isinstance(item, Arc):
            found.append(item.mirrored())
        elif isinstance(item, Line | Hatch):
            found.append(replace(item, points=[(x, -y) for x, y in item.points]))
    return found


def draw_outline(shape: Shape) -> list[Item]:
    scale, half, whole = shape.scale, list[Item](), list[Item]()
    for corner in shape.corners:
        half += corner.outline(scale)[0]
        # Between two fits of one diameter there is no edge, only a thin line.
        is_plain = corner.rise < 1e-6 and not any(
            s and (s.is_cone or s.pitch) for s in (corner.thick, corner.thin)
        )
        pen = Pen.THIN if is_plain else Pen.OUTLINE
        whole += [Line([(x, -y), (x, y)], pen) for x, y in corner.edges(scale)]
    for segment in shape.part.segments:
        start, end = shape.surfaces[segment.name]
        surface = [start, end]
        if segment.teeth is not None and segment.teeth.is_conical:
            crown = scale * (segment.end - crown_of(segment)[0]), scale * segment.radius(0)
            surface.insert(1, crown)
            whole.append(Line([crown, (crown[0], -crown[1])], Pen.OUTLINE))
        half += [Line(surface, Pen.OUTLINE), *_conventional_lines(shape, segment)]
        if segment.name in shape.part.treatment.zones:
            half.append(Line([(x, y + ZONE_OFFSET) for x, y in surface[:2]], Pen.ZONE))
        if (slot := segment.keyway) is not None and slot.form == "woodruff":
            section = _woodruff_slot(shape, segment, slot)
            whole += section + (mirrored(section) if slot.count == 2 else [])
        elif slot is not None:
            whole += _parallel_slot(slot, scale)
    return half + mirrored(half) + whole


def pitch_line(shape: Shape, segment: Segment) -> tuple[Point, Point] | None:
    teeth, scale = segment.teeth, shape.scale
    if teeth is None:
        return None
    left, right = scale * segment.start - 2, scale * segment.end + 2
    if teeth.cone_angle is not None and teeth.module is not None:
        delta, crown = math.radians(teeth.cone_angle), segment.end - crown_of(segment)[0]
        x = scale * (crown + teeth.module * math.sin(delta))
        y = scale * (segment.radius(0) - teeth.module * math.cos(delta))
        left = max(left, x - y / math.tan(delta))
        right = x + 2 * math.cos(delta)
        return (left, y + (left - x) * math.tan(delta)), (right, y + 2 * math.sin(delta))
    if teeth.kind == "bevel" or teeth.pitch_d is None or teeth.pitch_d >= segment.diameter.value:
        return None
    return (left, scale * teeth.pitch_d / 2), (right, scale * teeth.pitch_d / 2)


def _conventional_lines(shape: Shape, segment: Segment) -> Iterator[Item]:
    """The pitch line of teeth, and the root of a thread."""
    if (line := pitch_line(shape, segment)) is not None:
        yield Line(line, Pen.AXIS)
    if segment.pitch is not None:
        (left, y), (right, _y) = shape.surfaces[segment.name]
        depth = min(max(0.8, shape.scale * 0.54 * segment.pitch), y / 2)
        right = min(right + depth, shape.scale * segment.end)
        yield Line([(left, y - depth), (right, y - depth)], Pen.THIN)


def _parallel_slot(slot: Keyway, scale: float) -> list[Item]:
    left, right, r = scale * slot.start, scale * slot.end, scale * slot.width.value / 2
    items: list[Item] = []
    if slot.form == "flat":
        items += [Line([(x, -r), (x, r)], Pen.OUTLINE) for x in (left, right)]
    else:
        left += r
        items.append(Arc((left, 0), r, 90, 270, Pen.OUTLINE))
    if slot.form == "round":
        right -= r
        items.append(Arc((right, 0), r, -90, 90, Pen.OUTLINE))
    return items + [Line([(left, y), (right, y)], Pen.OUTLINE) for y in (-r, r)]


def cutter_arc(shape: Shape, segment: Segment, slot: Keyway) -> Arc:
    """The floor of a Woodruff slot."""
    assert slot.depth is not None
    r, t1 = slot.length.value / 2, slot.depth.value
    sweep = math.degrees(math.acos(1 - t1 / r))
    centre = shape.scale * slot.middle, shape.scale * (segment.radius(0) - t1 + r)
    return Arc(centre, shape.scale * r, 270 - sweep, 270 + sweep, Pen.OUTLINE)


def _woodruff_slot(shape: Shape, segment: Segment, slot: Keyway) -> list[Item]:
    """In a local section."""
    arc, ((start, top), (end, _y)) = cutter_arc(shape, segment, slot), shape.surfaces[segment.name]
    floor = arc.points
    left = min(floor[0][0] - 0.5, max(floor[0][0] - 3, start))
    right = max(floor[-1][0] + 0.5, min(floor[-1][0] + 3, end))
    low = max(arc.centre[1] - arc.radius - 3, (arc.centre[1] - arc.radius) / 3)
    inset = (right - left) / 7
    edge = wavy([(right, top), (right - inset, low), (left + inset, low), (left, top)])
    middle = Line([(arc.centre[0], 0), (arc.centre[0], top + 1.5)], Pen.AXIS)
    return [arc, middle, Line(edge, Pen.THIN), Hatch([*floor, *edge])]


def draw_axis(length: float, texts: Sequence[Box], start: float = 0) -> list[Item]:
    """Broken wherever text lies across it."""
    lines: list[Item] = []
    x = start - AXIS_OVERHANG
    for box in sorted(box.grown(0.8) for box in texts if box.bottom < 0.8 and box.top > -0.8):
        if min(box.left, length) - x > 1:
            lines.append(Line([(x, 0), (min(box.left, length + AXIS_OVERHANG), 0)], Pen.AXIS))
        x = max(x, box.right)
    if length - x > 0:
        lines.append(Line([(x, 0), (length + AXIS_OVERHANG, 0)], Pen.AXIS))
    return lines
