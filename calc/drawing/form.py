"""What a drawing's sheet carries besides its views: frame, title block, notes and a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from calc.i18n import Label, _, language

from . import signs
from .fitting import Fitter
from .frame import EDGE, LEFT, SIGNATURES_WIDTH, cells_of
from .items import Box, Item, Line, Pen, Text, extent, moved, rectangle
from .lettering import HEIGHT, SMALL, number, plain, width_of

FORMATS = {"A3": (420, 297), "A2": (594, 420), "A1": (841, 594)}
BLOCK_WIDTH, BLOCK_HEIGHT = 185, 55
TABLE_COLUMNS, TABLE_ROW, TABLE_DROP = (65, 10, 35), 7, 20
_NOTE_PITCH = 6.5
# In the title block: the edges of the heading over the signatures, and of the middle letter cell.
_HEADING, _MIDDLE_LETTER = (30, 35), (140, 145)
_FITTER = Fitter(width_of, pitch=1.6, smallest=1.3, ellipsis="...")
_MARGIN_CELLS = (
    (25, _("Original no.")),
    (35, _("Signed, date")),
    (25, _("Replaces no.")),
    (25, _("Duplicate no.")),
    (35, _("Signed, date")),
)


@dataclass(frozen=True)
class TitleBlock:
    """Users' text, of any length."""

    designation: str = ""
    designer: str = ""
    checker: str = ""
    organisation: str = ""
    group: str = ""
    date: str = ""


@dataclass(frozen=True)
class Legend:
    """What the sheet says about the part in words."""

    name: Label
    material: Label = ""
    mass: str = ""
    roughness: float | None = None  # of all surfaces without a sign
    notes: Sequence[Label] = ()
    table: Sequence[tuple[Label, str, Label]] = ()


def scale_text(scale: float) -> str:
    return f"{number(scale)}:1" if scale > 1 else f"1:{number(1 / scale)}"


def frame_of(format_name: str) -> Box:
    width, height = FORMATS[format_name]
    return Box(LEFT, EDGE, width - EDGE, height - EDGE)


def furnish(format_name: str, scale: str, legend: Legend, block: TitleBlock) -> list[list[Item]]:
    """The frame with its margins, then each thing that takes room inside it."""
    frame = frame_of(format_name)
    values: dict[str, Label] = {
        "designation": block.designation,
        "designer": block.designer,
        "designer_date": block.date,
        "checker": block.checker,
        "organisation": ", ".join(filter(None, map(plain, (block.organisation, block.group)))),
        "name": legend.name,
        "material": legend.material,
        "mass": legend.mass,
        "scale": scale,
        "letter": _("E"),
        "sheets": "1",
    }
    corner = Box(frame.left, frame.top - 14, frame.left + 70, frame.top)
    title = _title_block(values) + _notes(legend.notes)
    groups = [
        _margins(frame, format_name),
        moved(title, frame.right - BLOCK_WIDTH, frame.bottom),
        [rectangle(corner, Pen.FRAME), *_turned(_in_cell(block.designation, corner, 5), corner)],
        moved(_table(legend.table), frame.right - sum(TABLE_COLUMNS), frame.top - TABLE_DROP),
    ]
    if legend.roughness is not None:
        sign = _general_roughness(legend.roughness)
        box = extent(sign)
        groups.append(moved(sign, frame.right - 6 - box.right, frame.top - 5 - box.top))
    return [group for group in groups if group]


def _in_cell(text: Label, cell: Box, height: float, *, flush: bool = False) -> list[Text]:
    inset = 0.6 if cell.width < 30 else 2
    lines, size = _FITTER.fit(plain(text), cell.width - 2 * inset, cell.height - 0.8, height)
    top = (cell.bottom + cell.top + _FITTER.pitch * size * (len(lines) - 1) - 0.9 * size) / 2
    return [
        Text(
            (
                cell.left + (inset if flush else (cell.width - width_of(line, size)) / 2),
                top - _FITTER.pitch * size * row,
            ),
            line,
            size,
        )
        for row, line in enumerate(lines)
    ]


def _turned(texts: Sequence[Text], cell: Box) -> list[Item]:
    x, y = cell.left + cell.right, cell.bottom + cell.top
    return [Text((x - t.at[0], y - t.at[1]), t.text, t.height, 180) for t in texts]


def _margins(frame: Box, format_name: str) -> list[Item]:
    edges = list(accumulate((height for height, _label in _MARGIN_CELLS), initial=frame.bottom))
    left = frame.left - 12
    items: list[Item] = [rectangle(frame, Pen.FRAME)]
    items += [Line([(x, edges[0]), (x, edges[-1])], Pen.FRAME) for x in (left, left + 5)]
    items += [Line([(left, y), (frame.left, y)], Pen.FRAME) for y in edges]
    for (low, high), (_height, label) in zip(pairwise(edges), _MARGIN_CELLS, strict=True):
        for text in _in_cell(label, Box(low, 0, high, 5), SMALL):
            items.append(Text((left + 5 - text.at[1], text.at[0]), text.text, text.height, 90))
    name = plain(_("Format %(format)s") % {"format": format_name})
    return [*items, Text((frame.right - 35, frame.bottom - 3.6), name, SMALL)]


def _title_block(values: Mapping[str, Label]) -> list[Item]:
    items: list[Item] = [rectangle(Box(0, 0, BLOCK_WIDTH, BLOCK_HEIGHT), Pen.FRAME)]
    rules: dict[tuple[tuple[float, float], ...], Pen] = {}
    for cell in cells_of("1"):
        x, y = cell["x_mm"], cell["y_mm"]
        box = Box(x, y, x + cell["width_mm"], y + cell["height_mm"])
        on_the_left = x < SIGNATURES_WIDTH
        if box.top < BLOCK_HEIGHT:
            pen = Pen.RULING if on_the_left and box.top not in _HEADING else Pen.FRAME
            rules[(x, box.top), (box.right, box.top)] = pen
        if box.right < BLOCK_WIDTH:
            pen = Pen.RULING if box.right in _MIDDLE_LETTER else Pen.FRAME
            rules[(box.right, y), (box.right, box.top)] = pen
        text = f"{cell[f'label_{language()}']} {values.get(cell['field'], '')}"
        items += _in_cell(text, box, cell["text_mm"], flush=on_the_left and y < _HEADING[0])
    return items + [Line(points, pen) for points, pen in rules.items()]


def _notes(notes: Sequence[Label]) -> list[Item]:
    lines = [
        line
        for count, note in enumerate(notes, 1)
        for line in _FITTER.wrap(f"{count}. {plain(note)}", BLOCK_WIDTH - 8, HEIGHT)
    ]
    return [
        Text((3, BLOCK_HEIGHT + 6 + _NOTE_PITCH * row), line)
        for row, line in reversed(list(enumerate(reversed(lines))))
    ]


def _table(rows: Sequence[tuple[Label, str, Label]]) -> list[Item]:
    """It hangs from the origin."""
    if not rows:
        return []
    edges, bottom = list(accumulate(TABLE_COLUMNS, initial=0)), -TABLE_ROW * len(rows)
    items: list[Item] = [rectangle(Box(0, bottom, edges[-1], 0), Pen.FRAME)]
    items += [Line([(x, 0), (x, bottom)], Pen.FRAME) for x in edges[1:-1]]
    for count, row in enumerate(rows):
        top = -TABLE_ROW * count
        if count:
            items.append(Line([(0, top), (edges[-1], top)], Pen.RULING))
        name, symbol, value = (Box(a, top - TABLE_ROW, b, top) for a, b in pairwise(edges))
        items += _in_cell(row[0], name, HEIGHT, flush=True) + _in_cell(row[2], value, HEIGHT)
        items += _symbol(row[1], symbol)
    return items


def _symbol(symbol: str, cell: Box) -> list[Item]:
    """All after its first letter is a subscript."""
    letter, index = symbol[0], symbol[1:]
    x = cell.left + (cell.width - width_of(letter) - width_of(index, SMALL)) / 2
    y = cell.bottom + 2.2
    subscript = [Text((x + width_of(letter) + 0.2, y - 0.8), index, SMALL)] if index else []
    return [Text((x, y), letter), *subscript]


def _general_roughness(Ra: float) -> list[Item]:
    x = signs.roughness_width(Ra, 1.5) + 1.5
    return [
        *signs.roughness((0, 0), Ra, 1.5)[:2],
        Text((x, 1), "(", 7),
        Line(signs.tick((x + 5.5, 0.5)), Pen.LEADER),
        Text((x + 11, 1), ")", 7),
    ]
