"""Choosing the format, and spreading the views over the sheet."""

from collections.abc import Sequence
from dataclasses import replace

from calc.i18n import Label

from . import signs
from .form import FORMATS, Legend, TitleBlock, frame_of, furnish, scale_text
from .items import Box, Drawing, Item, View, extent, moved
from .lettering import plain

# Between views: the widest that the sheet allows.
_GAPS = (30.0, 20.0, 12.0, 6.0)


def arrange(views: Sequence[View], legend: Legend, block: TitleBlock) -> Drawing | None:
    """On the first format that holds them. The main view comes first, and sets the scale."""
    scale, boxes = views[0].scale, [extent(view.items) for view in views]
    for name in FORMATS:
        if boxes[0].width > frame_of(name).width:
            continue
        groups = furnish(name, scale_text(scale), legend, block)
        taken = [extent(group) for group in groups[1:]]
        for gap in _GAPS:
            if places := _pack(boxes, frame_of(name), taken, gap):
                placed = [
                    replace(v, items=moved(v.items, to.left - at.left, to.bottom - at.bottom))
                    for v, at, to in zip(views, boxes, places, strict=True)
                ]
                sheet = View("sheet", scale, [item for group in groups for item in group])
                return Drawing(plain(legend.name), name, *FORMATS[name], scale, [sheet, *placed])
    return None


def blank(notice: Label, legend: Legend, block: TitleBlock) -> Drawing:
    """The smallest sheet, with one line in place of the part."""
    name, text = next(iter(FORMATS)), plain(notice)
    frame = frame_of(name)
    items: list[Item] = [item for group in furnish(name, "", legend, block) for item in group]
    items.append(signs.centred(text, (frame.left + frame.right) / 2, 0.6 * frame.top, 5))
    return Drawing(plain(legend.name), name, *FORMATS[name], 1, [View("sheet", 1, items)], text)


def _pack(boxes: Sequence[Box], frame: Box, taken: Sequence[Box], gap: float) -> list[Box] | None:
    """The main view high and central; the others in a row under it, or wherever there is room."""
    room, (main, *others) = frame.grown(-max(4, gap / 2)), boxes
    taken = [box.grown(min(gap, 12)) for box in taken]
    spare = room.height - main.height - max((box.height for box in others), default=0) - gap - 50
    centre, top = (room.left + room.right - main.width) / 2, room.top - max(0, spare / 2)
    for wish in ((centre, top), (centre, room.top), (room.left, room.top), (room.right, room.top)):
        placed = [box for box in [_nearest(main, wish, room, taken)] if box]
        for box in others if placed else ():
            left = placed[-1].right + gap if len(placed) > 1 else placed[0].left
            found = _nearest(
                box,
                (left, placed[0].bottom - gap),
                room,
                [*taken, *(other.grown(gap) for other in placed)],
            )
            if found is None:
                break
            placed.append(found)
        if len(placed) == len(boxes):
            return placed
    return None


def _nearest(box: Box, wish: tuple[float, float], room: Box, kept: Sequence[Box]) -> Box | None:
    """The free place whose upper left corner is nearest to `wish`."""
    lefts = {wish[0], room.left, room.right - box.width}
    lefts |= {x for other in kept for x in (other.right, other.left - box.width)}
    tops = {wish[1], room.top, room.bottom + box.height}
    tops |= {y for other in kept for y in (other.bottom, other.top + box.height)}
    places = [
        Box(x, y - box.height, x + box.width, y)
        for x in sorted(lefts)
        if room.left <= x <= room.right - box.width
        for y in sorted(tops)
        if room.bottom + box.height <= y <= room.top
    ]
    places.sort(key=lambda place: abs(place.left - wish[0]) + 2 * abs(place.top - wish[1]))
    return next((p for p in places if not any(p.grown(-0.01).meets(k) for k in kept)), None)
