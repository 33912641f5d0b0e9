"""The shaft with its bearings, gears and keys, to the scale of the sizes chosen so far.

A size that is not chosen yet is drawn dashed, at a stand-in that tells nothing about it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate

from calc.figures.canvas import CENTRE_LINE, FINE, GREY, MEDIUM, OUTLINE, Canvas, Pen, Rect, arc
from calc.figures.sketching import caption, dimension, size_of
from calc.sequence import View
from calc.sheet import Datum, Quantity, Step, Working
from calc.sheet.numbers import format_number

from ..inputs import roman
from ..keys.calculation import Key
from .calculation import Layout
from .lengths import SEGMENT_NAMES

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
_PART, _PART_FILL, _KEY_FILL = Pen(MEDIUM, layer=1), "#e3e8f0", "#fde2b8"


@dataclass(frozen=True)
class Fittings:
    """What a fuller design adds to the picture."""

    bearing_outside: Quantity | None = None
    keys: Mapping[str, Key] = field(default_factory=dict)  # by segment
    sections: Mapping[str, Quantity] = field(default_factory=dict)  # z by mark


@dataclass(frozen=True)
class _Step:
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


def draw_layout(layout: Layout, view: View, fittings: Fittings | None = None) -> Canvas:
    canvas, working, fittings = Canvas(view.width), view.working, fittings or Fittings()

    def size(quantity: Quantity | None) -> float | None:
        return None if quantity is None else size_of(working, quantity, 0.5, 5000)

    outline = _outline(layout)
    unit = size(layout.sizes.d_bearing) or STAND_IN_D
    diameters = {name: size(d) or STAND_INS[name][0] * unit for name, (d, _l) in outline.items()}
    lengths = [size(length) or STAND_INS[name][1] * unit for name, (_d, length) in outline.items()]
    scale = min((view.width - 2 * MARGIN) / sum(lengths), TALLEST / max(diameters.values()))
    origin = (view.width - scale * sum(lengths)) / 2
    edges = [origin + scale * z for z in accumulate(lengths, initial=0.0)]
    steps = {
        name: _Step(left, right, scale * diameters[name] / 2, all(size(q) for q in outline[name]))
        for name, left, right in zip(outline, edges, edges[1:], strict=False)
    }

    conical = layout.sizes.end is not None and layout.sizes.end.conical
    for name, step in steps.items():
        _draw_step(canvas, name, step, conical and name == "end")
    canvas.line((edges[0] - 3, 0), (edges[-1] + 3, 0), pen=CENTRE_LINE)
    if layout.lengths is not None:
        parts = layout.lengths.parts
        width = scale * (size(parts.B) or 0.4 * unit)
        outside = scale * min(size(fittings.bearing_outside) or 1.8 * unit, 2.6 * unit) / 2
        left, right = steps["bearing_left"], steps["bearing_right"]
        _draw_bearing(canvas, left.left, left.left + width, left.radius, outside)
        _draw_bearing(canvas, right.right - width, right.right, right.radius, outside)
        for name, hub, way in (("wheel", parts.hub_length, -1), ("wheel2", parts.hub_length2, 1)):
            if (seat := steps.get(name)) is not None:
                face = seat.right if way < 0 else seat.left
                reach = scale * (size(hub) or (seat.right - seat.left) / scale)
                left_face, right_face = sorted((face, face + way * reach))
                _draw_wheel(canvas, left_face, right_face, seat.radius)
    for name in ("wheel", "wheel2", "end"):
        if name in steps:
            _draw_keyway(canvas, steps[name], fittings.keys.get(name), working, scale)

    top = canvas.extent.top
    for mark, z in fittings.sections.items():
        if (
            all(step.is_chosen for step in steps.values())
            and (at := size(z))
            and at <= sum(lengths)
        ):
            x = origin + scale * at
            canvas.line((x, 0), (x, top + 1), pen=Pen(0.2, "#b3261e", layer=4))
            canvas.label(mark, [(x, top + 3.2)], symbol=True, colour="#b3261e")
    _label(canvas, layout, working, steps, origin, scale)
    return canvas


def _draw_step(canvas: Canvas, name: str, step: _Step, is_cone: bool) -> None:
    left, right, r = step.left, step.right, step.radius
    narrow = max(r - 0.05 * (right - left), r / 2) if is_cone else r
    canvas.shape(
        [(left, -r), (right, -narrow), (right, narrow), (left, r)],
        OUTLINE if step.is_chosen else _OPEN,
    )
    for side in (-1, 1):
        if name == "pinion":
            canvas.line((left - 1, side * 0.88 * r), (right + 1, side * 0.88 * r), pen=CENTRE_LINE)
        if name in ("nut", "thread"):
            canvas.line((left, side * 0.88 * r), (right, side * 0.88 * r), pen=FINE)


def _draw_bearing(canvas: Canvas, left: float, right: float, inner: float, outer: float) -> None:
    for side in (-1, 1):
        low, high = side * inner, side * max(outer, inner + 2)
        canvas.shape(Rect(left, low, right, high).corners, _PART)
        canvas.line((left, low), (right, high))
        canvas.line((left, high), (right, low))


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
        canvas.shape([(x, side * y) for x, y in half], _PART, _PART_FILL)


def _draw_keyway(
    canvas: Canvas, step: _Step, key: Key | None, working: Working, scale: float
) -> None:
    room = step.right - step.left
    length = None if key is None else size_of(working, key.length, 1, 1000)
    width = None if key is None else size_of(working, key.b, 1, 100)
    half = min(scale * length, room) / 2 if length else 0.3 * room
    r = min(scale * width / 2 if width else 0.28 * step.radius, half)
    slot = arc((step.middle + half - r, 0), r, -90, 90) + arc(
        (step.middle - half + r, 0), r, 90, 270
    )
    canvas.shape(slot, Pen(MEDIUM, layer=3) if length else _OPEN, _KEY_FILL if length else None)


def _label(
    canvas: Canvas,
    layout: Layout,
    working: Working,
    steps: Mapping[str, _Step],
    origin: float,
    scale: float,
) -> None:
    """Under each segment: its number, and the sizes that the reader has entered."""
    level = canvas.extent.bottom - 1.5
    for number, (name, sizes) in enumerate(_outline(layout).items(), 1):
        step = steps[name]
        d, length = (None if size is None else _entered(working, size) for size in sizes)
        lines = [
            roman(number),
            "" if d is None else f"Ø{format_number(d)}",
            "" if length is None else format_number(length),
        ]
        canvas.line(
            (step.left, -step.radius), (step.left, level - 1.5), pen=Pen(0.12, GREY, layer=0)
        )
        for row, text in enumerate(lines):
            if text:
                canvas.label(text, [(step.middle, level - 3.6 * row)], size=3, escape=-1)
    lengths = layout.lengths
    if lengths is None or not all(step.is_chosen for step in steps.values()):
        return
    half = scale * (size_of(working, lengths.parts.B) or 0) / 2
    bearings = steps["bearing_left"].left + half, steps["bearing_right"].right - half
    for (left, right), distance in (
        (bearings, lengths.span),
        ((origin, max(s.right for s in steps.values())), lengths.total),
    ):
        bottom = canvas.extent.bottom
        dimension(canvas, (left, bottom), (right, bottom), -4.5, caption(working, distance))


def _entered(working: Working, step: Step) -> float | None:
    """A segment's size, or that of the step or the datum that it merely repeats."""
    value, repeated = working.of(step), step.expression
    if value is not None or step in working.asked:
        return None if value is None else float(value)
    if isinstance(repeated, Step):
        return _entered(working, repeated)
    return float(repeated.value) if isinstance(repeated, Datum) else None
