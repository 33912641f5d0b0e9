"""Enlarged views: each kind of groove, and the tapped hole of a conical end."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from calc.drawing import annotating as options
from calc.drawing.dimensions import linear, text_length
from calc.drawing.form import scale_text
from calc.drawing.items import Arc, Box, Hatch, Item, Line, Pen, Point, Size, View, extent
from calc.drawing.lettering import LARGE
from calc.drawing.placing import Board, Job, Option
from calc.drawing.signs import wavy
from calc.i18n import _

from .corners import Corner
from .letters import Letters
from .outline import Shape, draw_axis, mirrored
from .part import TAPER, TappedHole
from .sections import headed

_COARSE_PITCHES = {6: 1, 8: 1.25, 10: 1.5, 12: 1.75, 16: 2, 20: 2.5, 24: 3, 30: 3.5}
_ENLARGEMENTS = (2.0, 4.0, 5.0, 10.0, 20.0, 40.0, 100.0)
_GROOVE_ON_PAPER = 30  # mm: room for both radii
_DRILL_POINT = math.tan(math.radians(30))


@dataclass(frozen=True)
class Detail:
    letter: str
    corner: Corner
    count: int = 1
    hole: TappedHole | None = None

    def mark(self, scale: float) -> Job:
        """On the main view: a ring around the place, and its letter."""
        shelf, width = options.note_shelf(self.letter, height=LARGE), self.corner.groove_width
        radius = 2 + scale * (self.hole.d if self.hole else width) / 2

        def ringed(centre: Point, leader: Option, reach: float) -> list[Item]:
            return [*leader.build(reach), Arc(centre, radius, 0, 360, Pen.THIN)]

        return [
            leader._replace(build=partial(ringed, centre, leader), reaches=options.REACHES[2:])
            for out in (1, -1)
            for centre in [self.corner.at(width / 2, out * self.corner.low, scale)]
            for leader in options.leader_options([(centre, out, 0)], shelf, radius)
        ]

    def draw(self) -> View:
        if self.hole is not None:
            scale = 2.0 if self.hole.d < 16 else 1.0
            board = _tapped_hole(self.corner, self.hole, scale)
        else:
            width = self.corner.groove_width
            scale = next(
                (s for s in _ENLARGEMENTS if s * width >= _GROOVE_ON_PAPER), _ENLARGEMENTS[-1]
            )
            board = _groove(self.corner, scale)
        remarks = [str(_("%(count)s places") % {"count": self.count})] if self.count > 1 else []
        name = f"{self.letter} ({scale_text(scale)})"
        box = extent(board.items)
        items = headed(board.items, (box.left + box.right) / 2, name, *remarks)
        return View(f"detail_{ord(self.letter)}", scale, items, board.clashes)


def details_of(shape: Shape, letters: Letters) -> list[Detail]:
    """Grooves are of one kind if they have one floor. The ring goes on one beside a full face."""
    kinds: dict[float, list[Corner]] = {}
    for corner in shape.corners:
        if corner.groove is not None:
            kinds.setdefault(corner.floor, []).append(corner)
    details = [
        Detail(next(letters.rest), max(corners, key=lambda corner: corner.rise), len(corners))
        for corners in kinds.values()
    ]
    if shape.part.hole is not None:
        details.append(Detail(next(letters.rest), shape.corners[-1], hole=shape.part.hole))
    return details


def _groove(corner: Corner, scale: float) -> Board:
    groove, width, floor = corner.groove, corner.groove_width, corner.floor
    assert groove is not None
    size = Size(2 * floor, "⌀", subject="groove.d")
    bottom = floor - (text_length(size) + 9) / scale
    reach = max(corner.radius + 5 / scale, 11 / scale)
    is_cut_off = corner.rise - corner.chamfer > reach
    corner = replace(corner, high=floor + reach, chamfer=0) if is_cut_off else corner
    shapes, lip, top = corner.outline(scale)
    at, behind = partial(corner.at, scale=scale), -corner.chamfer - 7 / scale
    back, front = at(behind, corner.high), at(width + 8 / scale, corner.low)
    edge = [front, at(width + 8 / scale, bottom), at(behind, bottom), back]
    edge = wavy([*edge, top] if is_cut_off else edge)

    def down_to_the_edge(x: float, y: float) -> Line:
        lowest = (point for point in edge if point[1] < scale * bottom + 1)
        return Line([(x, y), (x, min(lowest, key=lambda p: abs(p[0] - x))[1])], Pen.OUTLINE)

    board = Board([Box.around([front, at(behind, bottom)])])
    board.add([*shapes, Line([lip, front], Pen.OUTLINE), Line(edge, Pen.THIN)])
    board.add([] if is_cut_off else [Line([top, back], Pen.OUTLINE)])
    board.add([down_to_the_edge(*point) for point in corner.edges(scale)])
    x, y = at(width / 2, floor)
    x += 2  # its text is on the left
    middle = y - text_length(size) / 2 - 5
    board.add(
        [linear((x, y), (x, -y), x, size, middle, vertical=True, broken_at=scale * bottom + 2)]
    )
    board.reserve(
        Line([(x, y), (x, y + 40)], Pen.EXTENSION) for x, y in (corner.edges(scale)[0], lip)
    )
    return board.with_all(list(_groove_sizes(corner, lip, scale)))


def _groove_sizes(corner: Corner, lip: Point, scale: float) -> Iterator[Job]:
    for arc in (corner.fillet(scale), corner.run_out(scale)):
        if arc is not None:
            size = Size(arc.radius / scale, "R", "*", subject="groove.r")
            yield options.radius_options(arc, size)
    start = 0 if corner.way > 0 else 135
    arcs = (Arc(lip, r, start, start + 45, Pen.DIMENSION) for r in (13, 17, 22, 28))
    yield options.angle_options(arcs, (0, 0), "groove.run_out")
    width = Size(corner.groove_width, subject="groove.b")
    yield options.length_options((corner.edges(scale)[0], lip), width, scale * corner.high + 8, 1)


def _tapped_hole(corner: Corner, hole: TappedHole, scale: float) -> Board:
    """The end of the shaft, cut through the hole."""
    at, major = partial(corner.at, scale=scale), hole.d / 2
    minor = major - 0.54 * _COARSE_PITCHES[round(hole.d)]
    tip = hole.depth + minor * _DRILL_POINT
    far, c = tip + 5 / scale, corner.chamfer
    outside = [at(0, major), at(0, corner.high - c), at(-c, corner.high)]
    outside.append(at(-far, corner.high + TAPER * far / 2))
    bore = [at(-tip, 0), at(-hole.depth, minor), at(minor - major, minor), at(0, major)]
    edge = wavy([outside[-1], at(-far, 0)])
    half: list[Item] = [
        Line(bore + outside[1:], Pen.OUTLINE),
        Line([at(0, major), at(-hole.thread_depth, major)], Pen.THIN),
        Line(edge, Pen.THIN),
        Hatch(bore + outside[1:-1] + edge),
    ]
    across = (0, major), (minor - major, minor), (-hole.thread_depth, major), (-hole.depth, minor)
    board = Board([Box.around([outside[-1], at(0, -corner.high)])])
    board.add(half + mirrored(half) + [Line([at(x, y), at(x, -y)], Pen.OUTLINE) for x, y in across])
    board.add(draw_axis(scale * corner.z, [], scale * (corner.z - far)))

    def depth(size: Size, y: float, tier: int) -> Job:
        ends = at(-size.value, -y), at(0, c - corner.high)
        return options.length_options(ends, size, -outside[-1][1] - 8 * tier, -1)

    thread, mouth = Size(hole.d, "M", "-7H", subject="hole.d"), (at(0, -major), at(0, major))
    return board.with_all(
        [
            depth(Size(hole.thread_depth, subject="hole.thread"), major, 0),
            depth(Size(hole.depth, subject="hole.depth"), minor, 1),
            options.length_options(mouth, thread, scale * corner.z + 2, 1, vertical=True),
        ]
    )
