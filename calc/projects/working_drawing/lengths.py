"""Lengths under the main view: from the two faces, in the order of turning, the chain left open."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from calc.drawing.dimensions import OVERSHOOT, ROOM_FOR_ARROWS, linear, text_length, text_places
from calc.drawing.items import Item, Line, Pen, Point, Size
from calc.drawing.placing import Board, Job, Option

from .corners import Corner
from .outline import Shape
from .part import Segment

FIRST_TIER, TIER = 12.0, 8.0
# Under a seat: room for a datum, or for the stroke and letter of a cutting plane.
UNDER_A_SEAT, UNDER_A_KEYWAY = 21.0, 28.0
# These have a length of their own, since a tool or a mating part sets it.
_OWN_LENGTH = ("pinion", "nut", "end")


@dataclass(frozen=True)
class _Span:
    left: Point
    right: Point
    size: Size

    @property
    def width(self) -> float:
        return self.right[0] - self.left[0]

    @property
    def is_short(self) -> bool:
        return self.width < max(ROOM_FOR_ARROWS, text_length(self.size) + 2)

    def must_pass(self, other: "_Span") -> bool:
        """Whether it has to lie further out than the shorter `other`."""
        gap = max(self.left[0] - other.right[0], other.left[0] - self.right[0])
        if gap < -1e-6:
            return True
        return self.is_short and other.is_short if gap < 1e-6 else other.is_short and gap < 12


def _foot(corner: Corner, scale: float) -> Point:
    return scale * corner.z, -scale * (corner.high - corner.chamfer)


def _spans(shape: Shape) -> Iterator[_Span]:
    segments, corners, scale = shape.part.segments, shape.corners, shape.scale

    def between(first: int, last: int) -> _Span:
        length = Size(corners[last].z - corners[first].z, subject=f"edges.{first}.{last}")
        return _Span(_foot(corners[first], scale), _foot(corners[last], scale), length)

    link, count = [s.name for s in segments].index(shape.part.open_link), len(segments)
    yield between(0, count)
    for index, segment in enumerate(segments):
        if segment.name in _OWN_LENGTH:
            yield between(index, index + 1)
        elif index != link:
            yield between(0, index + 1) if index < link else between(index, count)
        if segment.keyway is not None:
            from_right = segment.name == "wheel" or index == count - 1
            yield from _of_a_keyway(shape, segment, corners[index + from_right])


def _of_a_keyway(shape: Shape, segment: Segment, base: Corner) -> Iterator[_Span]:
    slot, scale = segment.keyway, shape.scale
    assert slot is not None
    if slot.form == "woodruff":
        near = slot.middle
    else:
        yield _Span((scale * slot.start, 0), (scale * slot.end, 0), slot.length)
        near = slot.end if base.z > slot.middle else slot.start
    if (offset := abs(base.z - near)) > 0.005:
        left, right = sorted([(scale * near, 0.0), _foot(base, scale)])
        yield _Span(left, right, Size(offset, subject=f"{segment.name}.slot_z"))


def _dimension(span: _Span, level: float, middle: float, _reach: float) -> list[Item]:
    return [linear(span.left, span.right, level, span.size, middle)]


def length_jobs(shape: Shape, board: Board, more_room: float) -> tuple[float, list[Job]]:
    """Settles each one's tier and reserves its extension lines, which leaves only the text.

    Also returns the level of the first tier.
    """
    first = shape.top + FIRST_TIER
    for segment in shape.part.segments:
        room = UNDER_A_KEYWAY if segment.keyway else UNDER_A_SEAT
        if segment.keyway or segment.name.startswith("bearing"):
            first = max(first, shape.scale * segment.diameter.value / 2 + room)
    first += more_room
    tiers: dict[_Span, int] = {}
    for span in sorted(_spans(shape), key=lambda span: span.width):
        tiers[span] = max((n + 1 for other, n in tiers.items() if span.must_pass(other)), default=0)

    jobs: list[Job] = []
    for span, tier in tiers.items():
        level, ends = -first - TIER * tier, (span.left, span.right)
        board.reserve(Line([end, (end[0], level - OVERSHOOT)], Pen.EXTENSION) for end in ends)
        board.reserve([Line([(end[0], level) for end in ends], Pen.DIMENSION)])
        places = text_places(span.left[0], span.right[0], span.size, reach=120)
        jobs.append([Option(cost, partial(_dimension, span, level, x)) for cost, x in places])
    return -first, jobs
