"""The cross-section through a keyway, seen from the left (GOST 2.305)."""

import math
from collections.abc import Iterator, Sequence

from calc.drawing import annotating as options
from calc.drawing.form import scale_text
from calc.drawing.items import Arc, Box, Dimension, Hatch, Item, Line, Pen, Point, View, extent
from calc.drawing.lettering import LARGE, number
from calc.drawing.placing import Board, Job
from calc.drawing.signs import Tolerance, centred

from .outline import AXIS_OVERHANG
from .part import GENERAL_RA, Keyway, Segment

SIDE_RA = 3.2
SCALES = (1 / 20, 1 / 15, 1 / 10, 1 / 5, 1 / 4, 1 / 2.5, 1 / 2, 1, 2, 4)
NARROWEST_SLOT = 6.0


def headed(items: Sequence[Item], x: float, *lines: str) -> list[Item]:
    """A view under its name, and any remark."""
    y, (name, *remarks) = extent(items).top + 2, lines
    texts: list[Item] = [centred(remark, x, y + 3) for remark in remarks]
    return [*items, *texts, centred(name, x, y + 6 * len(remarks) + 5.5, LARGE)]


class _Section:
    """A parallel keyway faces the viewer of the main view, so here it is on the right. A
    Woodruff slot is on top in both."""

    def __init__(self, segment: Segment, slot: Keyway, scale: float) -> None:
        assert slot.depth is not None
        self.slot, self.depth, self.on_top = slot, slot.depth, slot.form == "woodruff"
        self.r, self.half = scale * segment.radius(segment.middle), scale * slot.width.value / 2
        size = scale * slot.depth.value
        self.floor = size - self.r if slot.form == "open" else self.r - size
        self.lip = math.sqrt(self.r**2 - self.half**2)

    def at(self, out: float, across: float) -> Point:
        return (-across, out) if self.on_top else (out, across)

    def metal(self) -> list[Item]:
        gap, count = math.degrees(math.asin(self.half / self.r)), self.slot.count
        # A slot shallower than the arc across it is only a flat.
        floor = min(self.floor, self.lip)
        items: list[Item] = []
        boundary: list[Point] = []
        for index, way in enumerate((1, -1)[:count]):
            corners = (self.lip, -1), (floor, -1), (floor, 1), (self.lip, 1)
            walls = [self.at(way * out, way * side * self.half) for out, side in corners]
            start = 90 * self.on_top + 180 * index
            arc = Arc((0, 0), self.r, start + gap, start + 360 / count - gap, Pen.OUTLINE)
            items += [Line(walls, Pen.OUTLINE), arc]
            boundary += walls + arc.points[1:-1]
        reach = self.r + AXIS_OVERHANG
        axes = [(-reach, 0), (reach, 0)], [(0, -reach), (0, reach)]
        return [*items, Hatch(boundary), *(Line(axis, Pen.AXIS) for axis in axes)]

    def dimensions(self) -> Iterator[Job]:
        base = -self.r if self.slot.form == "open" else self.r
        ends = self.at(base, 0), self.at(self.floor, self.half if self.on_top else -self.half)
        yield options.length_options(ends, self.depth, -self.r, -1, vertical=self.on_top)
        ends = self.at(self.lip, -self.half), self.at(self.lip, self.half)
        yield options.length_options(ends, self.slot.width, self.r + 5, 1, vertical=not self.on_top)

    def signs(self, board: Board, datum: str) -> Iterator[Job]:
        width = next(
            i for i in board.items if isinstance(i, Dimension) and i.size is self.slot.width
        )
        level = width.points[2][self.on_top]
        # Both frames concern the slot's middle plane, so they are in line with its width.
        if frames := [Tolerance(kind, value, datum) for kind, value in self.slot.frames.items()]:
            tips = {way: self.at(level, way * self.half) for way in (1, -1)}
            if self.on_top:
                yield [options.sideways_option(tip, -way, frames) for way, tip in tips.items()]
            else:
                yield options.frame_options([(tip, way, 0) for way, tip in tips.items()], frames)
        lips, floors = (
            [self.at(out, way * self.half) for way in (1, -1)] for out in (self.lip, self.floor)
        )
        if self.on_top:
            sides = zip(lips, (1, -1), strict=True)
            yield [
                o
                for lip, way in sides
                for o in options.face_options([(lip, 1, 0)], way, [], SIDE_RA)
            ]
            yield [options.extended_option(floors[0], -self.r, -1, GENERAL_RA)]
        else:
            yield [options.extended_option(lips[1], level - 6, 1, SIDE_RA)]
            yield options.face_options([(floors[0], 1, 0), (floors[1], -1, 0)], 1, [], GENERAL_RA)
        note = options.note_shelf("R{}...{}*".format(*map(number, self.slot.radii)))
        anchors = [(corner, 1 if corner[1] > 0 else -1, 0.0) for corner in floors]
        yield options.leader_options(anchors, note)


def draw_section(segment: Segment, sheet_scale: float, letter: str, datum: str) -> View:
    assert segment.keyway is not None
    # A slot must be wide enough on paper to take its dimensions.
    width = segment.keyway.width.value
    scale = next(
        (s for s in SCALES if s >= sheet_scale and s * width >= NARROWEST_SLOT), SCALES[-1]
    )
    section = _Section(segment, segment.keyway, scale)
    r = section.r
    board = Board(
        [Box(-r * x, -r * y, r * x, r * y) for x, y in ((0.95, 0.4), (0.75, 0.75), (0.4, 0.95))]
    )
    board.add(section.metal())
    board = board.with_all(list(section.dimensions()))
    board = board.with_all(list(section.signs(board, datum)))
    name = f"{letter}–{letter}" + ("" if scale == sheet_scale else f" ({scale_text(scale)})")
    return View(f"section_{segment.name}", scale, headed(board.items, 0, name), board.clashes)
