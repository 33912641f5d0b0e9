"""Datums, tolerance frames, roughness and notes on the main view."""

from collections.abc import Iterator, Mapping

from calc.drawing import annotating as options
from calc.drawing.annotating import Anchor
from calc.drawing.dimensions import LIFT
from calc.drawing.items import Clearance, Item, Line, Pen, Point, Text
from calc.drawing.lettering import HEIGHT, number, plain, width_of
from calc.drawing.placing import Job
from calc.drawing.signs import Tolerance, roughness_width
from calc.i18n import _

from .corners import Corner
from .letters import Letters
from .outline import ZONE_OFFSET, Shape, pitch_line
from .part import GENERAL_RA, TAPER, Segment
from .teeth import standard

FLANK_RA = {"worm": 0.8, "spur": 1.6, "helical": 1.6, "bevel": 1.6}
# By the smaller end's diameter: the centre hole's own.
_CENTRE_HOLES = ((14, 1.6), (20, 2), (30, 2.5), (40, 3.15), (60, 4), (80, 5), (100, 6.3))
_LARGEST_CENTRE_HOLE = 8
_FORMS = ("cylindricity", "roundness", "straightness")
# The face that a seat's bearing or hub bears on looks this way.
_SHOULDER_WAYS = {"bearing_left": -1, "wheel": -1, "bearing_right": 1, "wheel2": 1}


def _line_ends(shape: Shape, segment: Segment, x: float, best: int) -> list[Anchor]:
    r = shape.scale * segment.diameter.value / 2
    return [((x, out * r), out, 12 * (out != best)) for out in (1, -1)]


def axis_jobs(shape: Shape, letters: Letters, diameters: Mapping[str, float]) -> Iterator[Job]:
    """What is said of an axis stands in line with its diameter's dimension line."""
    for segment in shape.part.segments:
        if letter := letters.datums.get(segment.name):
            ends = _line_ends(shape, segment, diameters[segment.name], -1)
            yield options.datum_options(ends, letter)
    for segment in shape.part.segments:
        if value := segment.frames.get("coaxiality"):
            ends = _line_ends(shape, segment, diameters[segment.name], 1)
            frame = Tolerance("coaxiality", value, letters.common_axis)
            yield options.frame_options(ends, [frame])


def surface_jobs(shape: Shape, letters: Letters, diameters: Mapping[str, float]) -> Iterator[Job]:
    for segment in sorted(shape.part.segments, key=lambda segment: segment.length):
        line, Ra = diameters[segment.name], segment.Ra
        frames = [
            Tolerance(kind, segment.frames[kind]) for kind in _FORMS if kind in segment.frames
        ]
        if value := segment.frames.get("runout"):
            frames.append(Tolerance("runout", value, letters.common_axis))
        Ra = None if Ra == GENERAL_RA else Ra
        anchors = shape.anchors(segment, 0.2, line)
        # On a short or a crowded surface the sign stands on the frame.
        shares = Ra and (segment.keyway or shape.scale * segment.length < 2.5 * roughness_width(Ra))
        if frames:
            yield options.frame_options(anchors, frames, Ra if shares else None)
        if Ra and not (frames and shares):
            leaders = options.leader_options(anchors, options.roughness_shelf(Ra))
            yield options.standing_options(anchors, Ra) + leaders
        yield from _flanks(shape, segment)


def _shoulder_of(shape: Shape, segment: Segment) -> Corner | None:
    steps = [c for c in shape.corners if c.thin is segment and c.rise > 1e-6]
    way = _SHOULDER_WAYS.get(segment.name)
    return next((c for c in steps if c.way == way), steps[0] if steps else None)


def shoulder_jobs(shape: Shape, letters: Letters) -> Iterator[Job]:
    for segment in shape.part.segments:
        value, corner = segment.frames.get("perpendicularity"), _shoulder_of(shape, segment)
        if corner is not None and (value or segment.face_Ra):
            x, y = corner.edges(shape.scale)[0]
            frames = [Tolerance("perpendicularity", value, letters.common_axis)] if value else []
            anchors = [((x, y), 1, 0.0), ((x, -y), -1, 3.0)]
            yield options.face_options(anchors, corner.way, frames, segment.face_Ra)


def _flanks(shape: Shape, segment: Segment) -> Iterator[Job]:
    """The roughness of teeth is marked on their pitch line."""
    if segment.teeth is not None and (line := pitch_line(shape, segment)) is not None:
        (x0, y0), (x1, y1) = line
        points = [(x0 + k * (x1 - x0), y0 + k * (y1 - y0)) for k in (0.2, 0.3, 0.45, 0.6, 0.8)]
        Ra = FLANK_RA[segment.teeth.kind]
        anchors = [((x, out * y), out, 0.0) for x, y in points for out in (1, -1)]
        job = options.leader_options(anchors, options.roughness_shelf(Ra))
        if not segment.teeth.is_conical:
            job += options.standing_options([((x, -y), 1, 0.0) for x, y in points], Ra, inside=True)
        yield job


def _taper_shelf(knee: Point, way: int) -> list[Item]:
    """The sign's tip points to the small end."""
    ratio = f"1:{number(1 / TAPER)}"
    end = knee[0] + way * (width_of(ratio) + 9)
    x, y = min(knee[0], end) + 1.5, knee[1] + LIFT
    sign = [(x, y), (x + 5, y + HEIGHT / 2), (x, y + HEIGHT), (x, y)]
    lines = Line([knee, (end, knee[1])], Pen.LEADER), Line(sign, Pen.LEADER)
    return [*lines, Text((x + 6, y), ratio), Clearance(sign)]


def note_jobs(shape: Shape, diameters: Mapping[str, float]) -> Iterator[Job]:
    part = shape.part
    for segment in part.segments:
        if segment.is_cone:
            yield options.leader_options(shape.anchors(segment, 0.7), _taper_shelf)
        if zone := part.treatment.zones.get(segment.name):
            anchors = shape.anchors(segment, 0.6, diameters[segment.name], off=ZONE_OFFSET)
            yield options.leader_options(anchors, options.note_shelf(*map(plain, zone)))

    ends = [shape.corners[0], *([] if part.hole else [shape.corners[-1]])]
    smallest = 2 * min(corner.high for corner in ends)
    size = next((d for limit, d in _CENTRE_HOLES if smallest < limit), _LARGEST_CENTRE_HOLE)
    holes = _("2 centre holes B%(size)s") if len(ends) == 2 else _("Centre hole B%(size)s")
    note = options.note_shelf(plain(holes % {"size": number(size)}), plain(standard("14034-74")))
    yield [
        option
        for corner in ends
        for option in options.end_face_options((shape.scale * corner.z, 0), corner.way, note)
    ]
