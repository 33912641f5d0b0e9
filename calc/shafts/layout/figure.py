"""The shaft with its bearings, gears and keys, to the scale of the sizes chosen so far.

A size that is not chosen yet is drawn dashed, at a stand-in that tells nothing about it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate

from calc.figures.canvas import CENTRE_LINE, FINE, GREY, MEDIUM, OUTLINE, Canvas, Pen
from calc.figures.sketching import caption, dimension, size_of
from calc.sequence import View
from calc.sheet import Datum, Quantity, Step, Working
from calc.sheet.numbers import format_number
from calc.sheet.stating import stated

from ..inputs import roman
from ..keys.calculation import Key
from ..shapes import KEY_FILL, PART_FILL, PART_PEN, draw_bearing, slot
from .calculation import Layout
from .lengths import SEGMENT_NAMES, Parts

MARGIN, TALLEST = 10.0, 34.0
STAND_IN_D = 45.0
# Diameter and length of a stand-in, as shares of the bearing seat.
STAND_INS = {
    **dict.fromkeys(SEGMENT_NAMES, (1.0, 0.5)),
    **dict.fromkeys(("wheel", "wheel2"), (1.1, 1.3)),
    **dict.fromkeys(("collar", "shoulder_left", "shoulder_right"), (1.25, 0.25)),
    **{"pinion": (1.6, 1.2), "spacer": (0.9, 1.5), "seal": (1.0, 0.8)},
    **{"neck": (0.8, 0.15), "end": (0.8, 1.4), "thread": (0.55, 0.45)},
}
_OPEN = Pen(MEDIUM, GREY, (1.4, 0.9))
_SECTION = Pen(0.2, "#b3261e", layer=4)


@dataclass(frozen=True)
class Fittings:
    """What a fuller design adds to the picture."""

    bearing_outside: Quantity | None = None
    keys: Mapping[str, Key] = field(default_factory=dict)  # by segment
    sections: Mapping[str, Quantity] = field(default_factory=dict)  # z by mark


@dataclass(frozen=True)
class _Segment:
    left: float
    right: float
    radius: float
    is_chosen: bool

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


def _outline(layout: Layout) -> dict[str, tuple[Step | None, Step | None]]:
    """Diameter and length by segment. Without lengths, the steps that the diameters make."""
    if layout.lengths is not None:
        return {name: (s.d, s.length) for name, s in layout.lengths.segments.items()}
    sizes, faces, end = layout.sizes, layout.shoulders, layout.sizes.end
    diameters = {"bearing_left": sizes.d_bearing, "wheel": sizes.d_wheel, "collar": faces.d_collar}
    if sizes.d_wheel is None:
        diameters = {"bearing_left": sizes.d_bearing, "shoulder_left": faces.d_shoulder}
    diameters["bearing_right"] = sizes.d_bearing
    diameters |= {} if end is None else {"seal": end.d_seal, "end": end.d}
    return {name: (d, None) for name, d in diameters.items()}


def _size(working: Working, quantity: Quantity | None) -> float | None:
    return None if quantity is None else size_of(working, quantity, 0.5, 5000)


def draw_layout(layout: Layout, view: View, fittings: Fittings | None = None) -> Canvas:
    canvas, working, fittings = Canvas(view.width), view.working, fittings or Fittings()
    size, outline = partial(_size, working), _outline(layout)
    unit = size(layout.sizes.d_bearing) or STAND_IN_D
    diameters = {name: size(d) or STAND_INS[name][0] * unit for name, (d, _l) in outline.items()}
    lengths = [size(length) or STAND_INS[name][1] * unit for name, (_d, length) in outline.items()]
    scale = min((view.width - 2 * MARGIN) / sum(lengths), TALLEST / max(diameters.values()))
    origin = (view.width - scale * sum(lengths)) / 2
    edges = [origin + scale * z for z in accumulate(lengths, initial=0.0)]
    segments = {
        name: _Segment(left, right, scale * diameters[name] / 2, all(map(size, outline[name])))
        for name, left, right in zip(outline, edges, edges[1:], strict=False)
    }

    conical = layout.sizes.end is not None and layout.sizes.end.conical
    for name, segment in segments.items():
        _draw_segment(canvas, name, segment, conical and name == "end")
    canvas.line((edges[0] - 3, 0), (edges[-1] + 3, 0), pen=CENTRE_LINE)
    if layout.lengths is not None:
        parts = layout.lengths.parts
        width = _bearing_width(parts, working, segments, scale)
        outside = scale * min(size(fittings.bearing_outside) or 1.8 * unit, 2.6 * unit) / 2
        _draw_bearings(canvas, segments, width, outside)
        for name, (left, right) in _hubs(segments, parts, working, scale).items():
            _draw_wheel(canvas, left, right, segments[name].radius)
    for name in ("wheel", "wheel2", "end"):
        if name in segments:
            _draw_keyway(canvas, segments[name], fittings.keys.get(name), working, scale)

    if all(segment.is_chosen for segment in segments.values()):
        top = canvas.extent.top
        for mark, z in fittings.sections.items():
            if (at := size(z)) and at <= sum(lengths):
                x = origin + scale * at
                canvas.line((x, 0), (x, top + 1), pen=_SECTION)
                canvas.label(mark, [(x, top + 3.2)], symbol=True, colour=_SECTION.colour)
    _label(canvas, layout, working, segments, origin, scale)
    return canvas


def _draw_segment(canvas: Canvas, name: str, segment: _Segment, is_cone: bool) -> None:
    left, right, r = segment.left, segment.right, segment.radius
    narrow = max(r - 0.05 * (right - left), r / 2) if is_cone else r
    canvas.shape(
        [(left, -r), (right, -narrow), (right, narrow), (left, r)],
        OUTLINE if segment.is_chosen else _OPEN,
    )
    for side in (-1, 1):
        if name == "pinion":
            canvas.line((left - 1, side * 0.88 * r), (right + 1, side * 0.88 * r), pen=CENTRE_LINE)
        if name in ("nut", "thread"):
            canvas.line((left, side * 0.88 * r), (right, side * 0.88 * r), pen=FINE)


def _draw_bearings(
    canvas: Canvas, segments: Mapping[str, _Segment], width: float, outside: float
) -> None:
    left, right = segments["bearing_left"], segments["bearing_right"]
    for start, bore in ((left.left, left.radius), (right.right - width, right.radius)):
        draw_bearing(canvas, start, start + width, bore, max(outside, bore + 2))


def _bearing_width(
    parts: Parts, working: Working, segments: Mapping[str, _Segment], scale: float
) -> float:
    width = _size(working, parts.B)
    return scale * width if width else 0.8 * segments["bearing_left"].radius


def _hubs(
    segments: Mapping[str, _Segment], parts: Parts, working: Working, scale: float
) -> dict[str, tuple[float, float]]:
    """Their faces. Each bears on the collar, and overhangs the other end of its seat."""
    faces = {}
    for name, hub in (("wheel", parts.hub_length), ("wheel2", parts.hub_length2)):
        if (seat := segments.get(name)) is not None:
            length = _size(working, hub)
            reach = scale * length if length else seat.right - seat.left
            left = seat.right - reach if name == "wheel" else seat.left
            faces[name] = left, left + reach
    return faces


def _draw_wheel(canvas: Canvas, left: float, right: float, bore: float) -> None:
    """The hub, and the start of a web that is broken off."""
    hub, rim, third = 1.5 * bore, 1.5 * bore + 6, (right - left) / 3
    half = [
        (left, bore),
        (left, hub),
        (left + third, hub),
        (left + third, rim),
        (left + 1.5 * third, rim - 1),
    ]
    half += [(right - third, rim), (right - third, hub), (right, hub), (right, bore)]
    for side in (-1, 1):
        canvas.shape([(x, side * y) for x, y in half], PART_PEN, PART_FILL)


def _draw_keyway(
    canvas: Canvas, segment: _Segment, key: Key | None, working: Working, scale: float
) -> None:
    room = segment.right - segment.left
    length = None if key is None else size_of(working, key.length, 1, 1000)
    width = None if key is None else size_of(working, key.b, 1, 100)
    half = min(scale * length, room) / 2 if length else 0.3 * room
    r = min(scale * width / 2 if width else 0.28 * segment.radius, half)
    keyway = slot((segment.middle, 0), half, r)
    canvas.shape(keyway, Pen(MEDIUM, layer=3) if length else _OPEN, KEY_FILL if length else None)


def _label(
    canvas: Canvas,
    layout: Layout,
    working: Working,
    segments: Mapping[str, _Segment],
    origin: float,
    scale: float,
) -> None:
    """Under each segment: its number, and the sizes that the reader has entered."""
    level = canvas.extent.bottom - 1.5
    for number, (name, sizes) in enumerate(_outline(layout).items(), 1):
        segment = segments[name]
        d, length = (None if size is None else _entered(working, size) for size in sizes)
        lines = [
            roman(number),
            "" if d is None else f"Ø{format_number(d)}",
            "" if length is None else format_number(length),
        ]
        canvas.line(
            (segment.left, -segment.radius),
            (segment.left, level - 1.5),
            pen=Pen(0.12, GREY, layer=0),
        )
        for row, text in enumerate(lines):
            if text:
                canvas.label(text, [(segment.middle, level - 3.6 * row)], size=3, escape=-1)
    if (lengths := layout.lengths) is None:
        return
    _dimension_the_given(canvas, lengths.parts, working, segments, scale)
    if not all(segment.is_chosen for segment in segments.values()):
        return
    half = scale * (size_of(working, lengths.parts.B) or 0) / 2
    bearings = segments["bearing_left"].left + half, segments["bearing_right"].right - half
    for (left, right), distance in (
        (bearings, lengths.span),
        ((origin, max(s.right for s in segments.values())), lengths.total),
    ):
        if distance.twin is None:
            bottom = canvas.extent.bottom
            dimension(canvas, (left, bottom), (right, bottom), -4.5, caption(working, distance))


def _dimension_the_given(
    canvas: Canvas, parts: Parts, working: Working, segments: Mapping[str, _Segment], scale: float
) -> None:
    """Until the bearing is chosen, a reaction is drawn at its middle."""
    distances, half = parts.distances, _bearing_width(parts, working, segments, scale) / 2
    inward = [half + scale * (size_of(working, offset, -500, 500) or 0) for offset in parts.offsets]
    left = segments["bearing_left"].left + inward[0]
    right = segments["bearing_right"].right - inward[1]
    hubs = _hubs(segments, parts, working, scale)
    gears = [
        sum(hubs[name]) / 2 if name in hubs else segment.middle
        for name, segment in segments.items()
        if name in ("wheel", "pinion", "wheel2")
    ]
    end = segments["end"].middle if "end" in segments else right
    tiers = [[(arm, left, x)] for arm, x in zip(distances.arms, gears, strict=False)]
    tiers.append([(distances.span, left, right), (distances.arm_end, right, end)])
    for tier in tiers:
        bottom = canvas.extent.bottom
        for distance, start, stop in tier:
            if distance is not None:
                dimension(canvas, (start, bottom), (stop, bottom), -4.5, stated(distance.length))


def _entered(working: Working, step: Step) -> float | None:
    """A segment's size, or that of the step or the datum that it merely repeats."""
    value, repeated = working.of(step), step.expression
    if value is not None or step in working.asked:
        return None if value is None else float(value)
    if isinstance(repeated, Step):
        return _entered(working, repeated)
    return float(repeated.value) if isinstance(repeated, Datum) else None
