"""The main view, with all its dimensions and signs in their places."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import partial

from calc.drawing import annotating as options
from calc.drawing.dimensions import linear, text_length, text_places
from calc.drawing.items import Arc, Dimension, Item, Pen, Size, Text, View, flat
from calc.drawing.placing import Board, Job, Option
from calc.drawing.signs import cutting_stroke
from calc.i18n import _

from .corners import Corner, crown_of
from .details import Detail
from .lengths import length_jobs
from .letters import Letters
from .marks import axis_jobs, note_jobs, shoulder_jobs, surface_jobs
from .outline import Shape, cutter_arc, draw_axis, draw_outline
from .part import Segment

# Between the shaft and its lengths, for a view that is too crowded without.
_MORE_ROOM = (0, 25, 50)
POLISHING_ROUNDS = 2


def draw_main_view(shape: Shape, letters: Letters, details: list[Detail]) -> View:
    for more_room in _MORE_ROOM:
        view = _attempt(shape, letters, details, more_room)
        if not view.clashes:
            break
    return view


def _attempt(shape: Shape, letters: Letters, details: list[Detail], more_room: float) -> View:
    part, board = shape.part, Board(shape.solids)
    board.add(draw_outline(shape))
    floor, lengths = length_jobs(shape, board, more_room)
    board = board.with_all(lengths)
    board.floor = floor
    planes = [(s, letters.sections[s.name]) for s in part.segments if s.name in letters.sections]
    board = board.with_all([_cutting_plane(shape, *plane) for plane in planes])
    by_room = sorted(part.segments, key=lambda segment: (segment.is_cone, segment.length))
    board = board.with_all([*_bevel(shape), *(_diameter(shape, s, more_room) for s in by_room)])

    lines = {item.size.subject: item for item in board.items if isinstance(item, Dimension)}
    diameters = {s.name: lines[f"{s.name}.d"].points[2][0] for s in part.segments}
    board = board.with_all(
        [
            *axis_jobs(shape, letters, diameters),
            *_chamfers(shape),
            *_radii(shape),
            *(detail.mark(shape.scale) for detail in details),
            *shoulder_jobs(shape, letters),
            *note_jobs(shape, diameters),
            *surface_jobs(shape, letters, diameters),
        ],
        polish=POLISHING_ROUNDS,
    )
    texts = [item.box for item in flat(board.items) if isinstance(item, Text)]
    axis = draw_axis(shape.scale * part.length, texts)
    return View("main", shape.scale, board.items + axis, board.clashes)


def _cutting_plane(shape: Shape, segment: Segment, letter: str) -> Job:
    slot = segment.keyway
    assert slot is not None

    def strokes(x: float, gap: float, _reach: float) -> list[Item]:
        y = shape.scale * segment.diameter.value / 2 + gap
        return [item for out in (1, -1) for item in cutting_stroke((x, out * y), out, letter)]

    # The depth of a keyway on a cone, and of a Woodruff slot, holds at its middle only.
    shares = (0,) if segment.is_cone or slot.form == "woodruff" else (-0.3, 0, 0.4, 0.8, -0.8)
    play = (slot.length.value - slot.width.value) / 2
    return [
        Option(
            gap + abs(share + 0.3),
            partial(strokes, shape.scale * (slot.middle + share * play), gap),
        )
        for share in shares
        for gap in (2, 5, *options.REACHES)
    ]


def _diameter_places(shape: Shape, segment: Segment) -> list[tuple[float, float, float]]:
    """Cost, the feature's x and the line's: across the segment, or beyond a face of the shaft."""
    scale, part, (start, end) = shape.scale, shape.part, shape.surfaces[segment.name]
    beyond = scale * (part.length + (part.hole.d / 2 if part.hole else 0))
    if segment.is_cone:
        return [(away / 3, scale * segment.start, beyond + away) for away in (12, 21, 30, 40)]
    if segment.teeth is not None and segment.teeth.is_conical:
        crown = scale * (segment.end - crown_of(segment)[0])
        return [(away / 3, crown, -away) for away in (30, 36, 44, 54)]
    # A line that is too near an edge reads as a part of it.
    places = [
        (cost + 3 * max(0, 4.2 - min(x - start[0], end[0] - x)), x, x)
        for cost, x in shape.places(segment, 0.75 if segment.keyway else 0.6)
    ]
    if segment is part.segments[0]:
        places += [(5 + away / 2, start[0], -away) for away in (10, 14)]
    if segment is part.segments[-1]:
        places += [(away / 2, end[0], beyond + away) for away in (12, 16)]
    return places


def _diameter(shape: Shape, segment: Segment, more_room: float) -> Job:
    size, r = segment.diameter, shape.scale * segment.diameter.value / 2

    def build(feature: float, x: float, middle: float, reach: float) -> list[Item]:
        middle += math.copysign(reach, middle)
        return [linear((feature, -r), (feature, r), x, size, middle, vertical=True)]

    job = []
    for cost, feature, x in _diameter_places(shape, segment):
        for extra, middle in text_places(-r, r, size, reach=1):
            way = partial(build, feature, x, middle)
            if abs(middle) < r:  # off the axis, where there is room
                on_the_axis = abs(middle) < text_length(size) / 2 + 1.5
                job.append(Option(cost + extra + 3 * on_the_axis + (middle < 0), way, inside=True))
            else:
                reaches = range(3 if more_room else 0, 120, 3)  # 3 clears a datum's triangle
                job.append(Option(cost + extra + (4 if middle > 0 else 16), way, reaches))
    return job


def _bevel(shape: Shape) -> Iterator[Job]:
    """The blank of a bevel pinion: the crown's place, and the tip and back cones."""
    segment, scale = shape.part.segments[0], shape.scale
    if segment.teeth is None or not segment.teeth.is_conical:
        return
    crown, front, back = crown_of(segment)
    tip, z = segment.diameter.value / 2, segment.end - crown
    slope = (tip - front) / z
    apex, angle = scale * front / slope, math.degrees(math.atan(slope))
    radii = [apex - away for away in (8, 11, 14, apex / 3) if away < apex]
    arcs = (Arc((-apex, 0), radius, 0, angle, Pen.DIMENSION) for radius in radii)
    yield options.angle_options(arcs, (apex, math.hypot(apex, scale * front)), "pinion.tip_angle")

    top, heel = (scale * z, scale * tip), (scale * segment.end, scale * back)
    yield options.length_options((top, heel), Size(crown, subject="pinion.crown"), top[1], 1)
    lean, side = math.degrees(math.atan2(crown, tip - back)), math.dist(top, heel)
    arcs = (Arc(heel, side + reach, 90, 90 + lean, Pen.DIMENSION) for reach in options.REACHES[4:])
    yield options.angle_options(arcs, (0, side), "pinion.back_angle")


def _chamfers(shape: Shape) -> Iterator[Job]:
    """Equal ones are dimensioned once, with their number."""
    groups: dict[float, list[Corner]] = {}
    for corner in shape.corners:
        if corner.chamfer:
            groups.setdefault(corner.chamfer, []).append(corner)
    for width, corners in groups.items():
        # Two wordings, since Russian and Ukrainian decline the noun differently from five on.
        count = _("%(count)s chamfers") if len(corners) < 5 else _("%(count)s equal chamfers")
        remark = str(count % {"count": len(corners)}) if len(corners) > 1 else ""
        size, job = Size(width, suffix="×45°", remark=remark, subject="chamfer"), []
        for corner in corners:
            for out in (1, -1):
                outer, inner = ((x, out * y) for x, y in corner.edges(shape.scale)[:2])
                cost = 4 * (corner.thin is not None) + 2 * (out < 0)
                job += options.length_options((outer, inner), size, inner[1], out, cost=cost)
        yield job


def usual_radius(shape: Shape) -> float | None:
    """The commonest fillet, which goes into the notes."""
    radii = Counter(c.radius for c in shape.corners if c.radius and c.groove is None)
    return radii.most_common(1)[0][0] if radii else None


def _radii(shape: Shape) -> Iterator[Job]:
    usual = usual_radius(shape)
    for corner in shape.corners:
        arc = corner.fillet(shape.scale)
        if arc is not None and corner.groove is None and corner.radius != usual:
            size = Size(corner.radius, "R", subject="fillet")
            under = options.radius_options(arc.mirrored(), size, 2)
            yield [*options.radius_options(arc, size), *under]
    for segment in shape.part.segments:
        if (slot := segment.keyway) is not None and slot.form == "woodruff":
            size = Size(slot.length.value / 2, "R", "*", subject=slot.length.subject)
            yield options.radius_options(cutter_arc(shape, segment, slot), size)
