"""Finding each annotation a place where it touches nothing."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from .items import Box, Clearance, Hatch, Item, Pen, Solid, Text, flat

MARGIN = 0.5  # around text and signs
CLASH = 10_000.0
# What it costs to cross a line, in mm of a leader's length.
_CROSSING = {Pen.OUTLINE: 25, Pen.DIMENSION: 70, Pen.CUT: 60, Pen.LEADER: 45, Pen.EXTENSION: 9}
_TOO_CLOSE, _ALONGSIDE = 2.0, 20
_CELL = 16.0
_ROUNDS = 12
_AWKWARD, _HOPELESS = 60, 75
_PATIENCE = 50  # tries without a gain, once there is a free place
_BETWEEN_SIGNS = 0.7  # on top of their margins
_WORD_SPACE, _RUNNING_ON = 3.0, 60  # texts so close in a row read as one; what that costs

Stroke = tuple[float, float, float, float, Pen]
# An option at one reach: what it draws, the room that it takes, and its lines.
Built = tuple[Sequence[Item], list[Box], list[Stroke]]


class Option(NamedTuple):
    """One way to draw an annotation, at each of several `reaches`, which add to its cost.

    Its first line only grows with the reach: once that is blocked, so are all longer ones.
    """

    cost: float
    build: Callable[[float], Sequence[Item]]
    reaches: Sequence[float] = (0,)
    inside: bool = False  # its text may lie on the part

    @classmethod
    def fixed(cls, cost: float, items: Sequence[Item], inside: bool = False) -> "Option":
        return cls(cost, lambda _reach: items, inside=inside)


Job = Sequence[Option]


def _cells(left: float, bottom: float, right: float, top: float) -> Iterator[tuple[int, int]]:
    rows = range(int(bottom // _CELL), int(top // _CELL) + 1)
    return ((i, j) for i in range(int(left // _CELL), int(right // _CELL) + 1) for j in rows)


def _bounds(stroke: Stroke) -> Box:
    x0, y0, x1, y1, _pen = stroke
    return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def _footprint(items: Iterable[Item]) -> tuple[list[Box], list[Stroke]]:
    boxes: list[Box] = []
    strokes: list[Stroke] = []
    for item in flat(items):
        if isinstance(item, Text):
            boxes.append(item.box.grown(MARGIN))
        elif isinstance(item, Clearance):
            boxes.append(Box.around(item.points).grown(MARGIN))
        elif isinstance(item, Solid):
            strokes += [(*a, *b, Pen.SIGN) for a, b in pairwise([*item.points, item.points[0]])]
        elif not isinstance(item, Hatch) and item.pen is not Pen.SIGN:  # inside a clearance
            strokes += [(*a, *b, item.pen) for a, b in pairwise(item.points)]
    return boxes, strokes


def _enters(stroke: Stroke, box: Box) -> bool:
    (x0, y0, x1, y1, _pen), (left, bottom, right, top) = stroke, box
    if (x0 <= left >= x1) or (x0 >= right <= x1) or (y0 <= bottom >= y1) or (y0 >= top <= y1):
        return False
    if x0 == x1 or y0 == y1:
        return True
    sides = [(x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x, y in box.corners]
    return min(sides) <= 0 <= max(sides)


def _nuisance(new: Stroke, old: Stroke, is_stem: bool) -> float:
    """Of two lines that cross, or run so close that they read as one."""
    (ax, ay, bx, by, pen), (cx, cy, dx, dy, other) = new, old
    ux, uy, vx, vy = bx - ax, by - ay, dx - cx, dy - cy
    length, turn = math.hypot(ux, uy), ux * vy - uy * vx
    # Lines may end on others, but two leaders must stay apart, and none branch off a dimension.
    slack = 0.3
    if pen is Pen.LEADER and (other is pen or (other is Pen.DIMENSION and not is_stem)):
        slack = -1.5
    if abs(turn) > 1e-6:
        along = ((cx - ax) * vy - (cy - ay) * vx) / turn * length
        share = ((cx - ax) * uy - (cy - ay) * ux) / turn
        spare = max(0, -slack) / math.hypot(vx, vy)
        if not (slack < along < length - slack and -spare <= share < 1 + spare):
            return 0
        return _CROSSING[Pen.EXTENSION if pen is Pen.EXTENSION and other is not Pen.CUT else other]
    if length < 3 or (apart := abs(ux * (cy - ay) - uy * (cx - ax)) / length) > _TOO_CLOSE:
        return 0
    ends = [(ux * (x - ax) + uy * (y - ay)) / length for x, y in ((cx, cy), (dx, dy))]
    shared = min(max(ends), length) - max(min(ends), 0)
    if shared < (slack if slack < 0 else 2.5):
        return 0
    if apart > 0.01:
        return _ALONGSIDE
    if other is Pen.DIMENSION and (is_stem or pen is other):
        # A leader in line with it, or its own reserved line; else a neighbour in a chain.
        return 0 if is_stem or shared > math.hypot(vx, vy) - 0.01 else 2 * shared
    return 0 if pen is Pen.EXTENSION and other in (pen, Pen.OUTLINE) else 4 * _ALONGSIDE


@dataclass
class Board:
    """One view, as it fills up."""

    solids: Sequence[Box] = ()  # the part itself
    items: list[Item] = field(default_factory=list)
    clashes: int = 0
    floor: float = -math.inf  # signs had better stay above it
    _boxes: dict[tuple[int, int], list[Box]] = field(default_factory=lambda: defaultdict(list))
    _strokes: dict[tuple[int, int], list[Stroke]] = field(default_factory=lambda: defaultdict(list))

    def reserve(self, items: Iterable[Item]) -> None:
        """Keeps their room free, but does not draw them."""
        boxes, strokes = _footprint(items)
        for box in boxes:
            for cell in _cells(*box):
                self._boxes[cell].append(box)
        for stroke in strokes:
            for cell in _cells(*_bounds(stroke).grown(_TOO_CLOSE)):
                self._strokes[cell].append(stroke)

    def add(self, items: Sequence[Item]) -> None:
        self.reserve(items)
        self.items += [item for item in items if not isinstance(item, Clearance)]

    def _copy(self) -> "Board":
        copy = Board(self.solids, list(self.items), self.clashes, self.floor)
        copy._boxes.update({cell: list(boxes) for cell, boxes in self._boxes.items()})
        copy._strokes.update({cell: list(lines) for cell, lines in self._strokes.items()})
        return copy

    def _cost_of(self, stroke: Stroke, is_stem: bool = False) -> float:
        reach, pen = _bounds(stroke), stroke[4]
        left, bottom, right, top = reach.grown(_TOO_CLOSE)
        near: set[Stroke] = set()
        for cell in _cells(*reach):
            for box in self._boxes.get(cell, ()):
                if _enters(stroke, box):
                    return CLASH
            if pen in _CROSSING:
                near.update(self._strokes.get(cell, ()))
        return sum(
            _nuisance(stroke, old, is_stem)
            for old in near
            if old[4] in _CROSSING
            and not (old[0] < left > old[2] or old[0] > right < old[2])
            and not (old[1] < bottom > old[3] or old[1] > top < old[3])
        )

    def _is_taken(self, box: Box, inside: bool) -> bool:
        if not inside and any(map(box.meets, self.solids)):
            return True
        roomy = box.grown(_BETWEEN_SIGNS)
        return any(
            any(map(roomy.meets, self._boxes.get(cell, ())))
            or any(_enters(stroke, box) for stroke in self._strokes.get(cell, ()))
            for cell in _cells(*roomy)
        )

    def _runs_on(self, box: Box) -> bool:
        middle = (box.bottom + box.top) / 2
        row = Box(box.left - _WORD_SPACE, middle - 0.5, box.right + _WORD_SPACE, middle + 0.5)
        return any(any(map(row.meets, self._boxes.get(cell, ()))) for cell in _cells(*row))

    def _place(self, job: Job, built: dict[tuple[int, int], Built]) -> float:
        """Adds the cheapest option, and returns its cost. One that clashes is still drawn."""
        queue = [(option.cost + option.reaches[0], rank, 0) for rank, option in enumerate(job)]
        heapify(queue)
        best, chosen, patience = math.inf, (0, 0), _PATIENCE
        while queue and queue[0][0] < best - 1 and (patience > 0 or best > _HOPELESS):
            patience -= 1
            _bound, rank, step = heappop(queue)
            cost, build, reaches, inside = job[rank]
            if (rank, step) not in built:
                items = build(reaches[step])
                built[rank, step] = items, *_footprint(items)
            _items, boxes, (stem, *others) = built[rank, step]
            cost += self._cost_of(stem, is_stem=True)
            if cost < CLASH and step + 1 < len(reaches):
                heappush(queue, (cost + reaches[step + 1], rank, step + 1))
            cost += reaches[step] + _AWKWARD * any(box.bottom < self.floor for box in boxes)
            if cost < best and any(self._is_taken(box, inside) for box in boxes):
                cost += CLASH
            if cost < best and any(map(self._runs_on, boxes)):
                cost += _RUNNING_ON
            for stroke in others:
                if cost >= min(best, CLASH):
                    break
                cost += self._cost_of(stroke)
            if cost < best:
                best, chosen, patience = cost, (rank, step), _PATIENCE
        self.clashes += best >= CLASH
        self.add(built[chosen][0])
        return best

    def with_all(self, jobs: Sequence[Job], polish: int = 0) -> "Board":
        """A copy with all of them placed. One that is shut out goes first in another round.

        So does, for `polish` rounds or so, one that has had to go far or to cross lines.
        """
        order, best, least, worst = list(range(len(jobs))), self, math.inf, 0.0
        built: list[dict[tuple[int, int], Built]] = [{} for _job in jobs]
        for count in range(_ROUNDS):
            board = self._copy()
            costs = {index: board._place(jobs[index], built[index]) for index in order}
            if (total := sum(costs.values())) < least:
                best, least, worst = board, total, max(costs.values(), default=0)
            if worst < CLASH and count >= polish * (3 if worst > 2 * _HOPELESS else 1):
                break
            limit = max(_HOPELESS, 0.7 * max(costs.values()))
            previous, order = order, sorted(order, key=lambda index: costs[index] < limit)
            if order == previous:
                break
        return best
