"""A drawing as DXF. The part is at true size, and the sheet is scaled to suit it."""

import io
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from calc.i18n import decimal_sign

from .dimensions import ARROW, LIFT, OVERSHOOT, deviation_texts
from .font import FONT
from .items import (
    Arc,
    Dimension,
    Drawing,
    Hatch,
    Item,
    Line,
    Pen,
    Point,
    Solid,
    Text,
    extent,
    polar,
)
from .lettering import HEIGHT, SMALL, number, width_of
from .svg import HATCH_PITCH

if TYPE_CHECKING:
    from ezdxf.document import Drawing as Document

STYLE, TEXT_LAYER = "ESKD", "TEXT"
# A DXF only names its font, so it cannot carry the letters that we have redrawn.
_SPARE_STYLE, _BLACK_BOXES = "ESKD_SPARE", frozenset("ЁёЭэ")
_COLOURS = {Pen.AXIS: 1, Pen.ZONE: 6, Pen.DIMENSION: 5, Pen.EXTENSION: 5, Pen.HATCH: 8}
# By kind: the DXF's type, and the attribute that takes each of a dimension's points.
_DIMENSION_TYPES = {
    **dict.fromkeys(("horizontal", "vertical"), (0, ("defpoint2", "defpoint3", "defpoint"))),
    "radius": (4, ("defpoint", "defpoint4")),
    "angle": (5, ("defpoint4", "defpoint2", "defpoint3", "defpoint")),
}
# CAD reads %%c, %<…>% and \U+… as codes. Cut in two at these places, they are plain text.
_INSIDE_A_CODE = re.compile(r"(?<=%)(?=[%<])|(?<=\\)(?=.)")


def to_dxf(drawing: Drawing) -> bytes:
    document = _new_document(1 / drawing.scale)
    model = document.modelspace()
    for view in drawing.views:
        space: Any = model
        if view.scale != drawing.scale:
            # An enlarged view is a block of true size, so that its dimensions measure true too.
            space, zoom = document.blocks.new(view.name.upper()), view.scale / drawing.scale
            model.add_blockref(space.name, (0, 0), {"xscale": zoom, "yscale": zoom, "zscale": zoom})
        writer = _Writer(document, space, 1 / view.scale)
        for item in view.items:
            writer.write(item)
    width, height = drawing.width / drawing.scale, drawing.height / drawing.scale
    model.reset_limits((0, 0), (width, height))
    model.reset_extents((0, 0, 0), (width, height, 0))
    document.set_modelspace_vport(1.05 * height, (width / 2, height / 2))
    file = io.StringIO()
    document.write(file)
    return file.getvalue().encode()


def _new_document(zoom: float) -> "Document":
    from ezdxf.filemanagement import new  # late: the import is slow

    document = new("R2010", units=4)  # mm
    document.header["$LTSCALE"], document.header["$LWDISPLAY"] = zoom, 1
    document.styles.add(STYLE, font=FONT.name)
    document.styles.add(_SPARE_STYLE, font="isocpeur.ttf")
    document.layers.add(TEXT_LAYER)
    for pen in Pen:
        if pen.dash:
            pattern = [pen.dash + pen.gap, pen.dash, -pen.gap / 2, 0, -pen.gap / 2]
            document.linetypes.add(pen.layer, pattern, description="Chain line")
        document.layers.add(
            pen.layer,
            color=_COLOURS.get(pen, 7),
            linetype=pen.layer if pen.dash else "Continuous",
            lineweight=round(100 * pen.width),
        )
    style = {"dimtxsty": STYLE, "dimtxt": HEIGHT, "dimasz": ARROW, "dimgap": LIFT, "dimtad": 1}
    style |= {"dimexe": OVERSHOOT, "dimexo": 0, "dimtih": 0, "dimtoh": 0, "dimtofl": 1}
    style |= {"dimdec": 3, "dimzin": 8, "dimdsep": ord(decimal_sign()), "dimaunit": 1}
    document.dimstyles.new(STYLE, style | {"dimadec": 2, "dimscale": zoom, "dimlfac": 1})
    document.header["$DIMSTYLE"] = document.header["$TEXTSTYLE"] = STYLE
    return document


def _template(dimension: Dimension) -> str:
    """The text, with <> for what CAD measures."""
    size = dimension.size
    upper, lower = size.deviations or (0, 0)
    limits = f"±{number(abs(upper), 4)}" if upper else ""
    if upper != -lower:
        high, low = deviation_texts(upper, lower)
        limits = f"{{\\H{SMALL / HEIGHT:.2f}x;\\S{high}^ {low};}}"
    if limits and size.suffix:
        limits = f"({limits})"
    prefix = "" if dimension.kind == "radius" else size.prefix  # CAD writes the R itself
    return f"{prefix}<>{size.suffix}{limits}" + (f"\\X{size.remark}" if size.remark else "")


@dataclass(frozen=True)
class _Writer:
    document: "Document"
    space: Any
    zoom: float  # true to paper
    layer: str = ""  # for all items, in place of their own

    def _at(self, point: Point) -> Point:
        return self.zoom * point[0], self.zoom * point[1]

    def _on(self, layer: str) -> dict[str, Any]:
        return {"layer": self.layer or layer}

    def write(self, item: Item) -> None:
        if isinstance(item, Text):
            self._text(item)
        elif isinstance(item, Arc):
            circle = self._at(item.centre), self.zoom * item.radius
            layer = self._on(item.pen.layer)
            if item.end - item.start == 360:
                self.space.add_circle(*circle, dxfattribs=layer)
            else:
                self.space.add_arc(*circle, item.start, item.end, dxfattribs=layer)
        elif isinstance(item, Dimension):
            self._dimension(item)
        elif isinstance(item, Line):
            points, layer = list(map(self._at, item.points)), self._on(item.pen.layer)
            if len(points) == 2:
                self.space.add_line(*points, dxfattribs=layer)
            else:
                self.space.add_lwpolyline(points, dxfattribs=layer)
        elif isinstance(item, Solid):
            self.space.add_solid(map(self._at, item.points), dxfattribs=self._on(Pen.LEADER.layer))
        elif isinstance(item, Hatch):
            hatch = self.space.add_hatch(dxfattribs=self._on(Pen.HATCH.layer))
            hatch.set_pattern_fill("ANSI31", color=256, scale=self.zoom * HATCH_PITCH / 3.175)
            hatch.paths.add_polyline_path(list(map(self._at, item.points)))

    def _text(self, text: Text) -> None:
        from ezdxf.enums import TextEntityAlignment

        start, style = text.at, STYLE if _BLACK_BOXES.isdisjoint(text.text) else _SPARE_STYLE
        for piece in _INSIDE_A_CODE.split(text.text):
            end = polar(start, width_of(piece, text.height), text.angle)
            attributes = {"style": style, "height": self.zoom * text.height, "rotation": text.angle}
            entity = self.space.add_text(
                piece.replace("^", "^ "), dxfattribs=attributes | self._on(TEXT_LAYER)
            )
            # Fitted between two points, it keeps its place in whatever font CAD substitutes.
            entity.set_placement(self._at(start), self._at(end), TextEntityAlignment.FIT)
            start = end

    def _dimension(self, item: Dimension) -> None:
        kind, attributes = _DIMENSION_TYPES[item.kind]
        geometry = dict(zip(attributes, map(self._at, item.points), strict=True))
        # Its picture is our own, as placed. CAD redraws it from the points once it is edited.
        picture = self.document.blocks.new_anonymous_block("D")
        for part in item.parts:
            _Writer(self.document, picture, self.zoom, Pen.DIMENSION.layer).write(part)
        box = extent(part for part in item.parts if isinstance(part, Text))
        own_block, own_text_place = 32, 128
        entity = self.space.new_entity(
            "DIMENSION",
            {
                **geometry,
                **self._on(Pen.DIMENSION.layer),
                "dimtype": kind | own_block | own_text_place,
                "dimstyle": STYLE,
                "geometry": picture.name,
                "text": _template(item),
                "text_midpoint": self._at(((box.left + box.right) / 2, (box.bottom + box.top) / 2)),
                "angle": 90 if item.kind == "vertical" else 0,
            },
        )
        override = entity.override()
        override["dimscale"] = self.zoom
        override.commit()
