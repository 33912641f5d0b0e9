"""A canvas as SVG for an <img>, which cannot see a page's fonts, so letters are drawn as shapes.

A diagram is redrawn as its student types, and matplotlib takes some thirty times as long.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from pathlib import Path
from threading import Lock
from typing import Any

from .canvas import Canvas, Pen, Point, Run
from .typeface import ITALIC, REGULAR, text_width

_font_lock = Lock()  # a font unpacks its glyphs as they are first read


@cache
def _font(path: Path) -> Any:
    from fontTools.ttLib import TTFont

    return TTFont(path)


@cache
def _glyph(character: str, italic: bool) -> str:
    """A definition, one unit high, with y up."""
    from fontTools.pens.svgPathPen import SVGPathPen

    with _font_lock:
        font = _font(ITALIC if italic else REGULAR)
        glyphs = font.getGlyphSet()
        pen = SVGPathPen(glyphs, lambda number: f"{number:g}")
        glyphs[font.getBestCmap().get(ord(character), ".notdef")].draw(pen)
        shrunk = f"scale({1 / font['head'].unitsPerEm})"
    return f'<path id="{_name(character, italic)}" transform="{shrunk}" d="{pen.getCommands()}"/>'


def _name(character: str, italic: bool) -> str:
    return f"{'i' if italic else 'r'}{ord(character):x}"


def _path(lines: Iterable[Sequence[Point]]) -> str:
    return "".join("M" + "L".join([f"{x:.2f} {y:.2f}" for x, y in line]) for line in lines if line)


def _stroke(pen: Pen, lines: Iterable[Sequence[Point]]) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(str, pen.dashes))}"' if pen.dashes else ""
    style = f'fill="none" stroke="{pen.colour}" stroke-width="{pen.width:g}"{dashes}'
    return f'<path {style} d="{_path(lines)}"/>'


def _lettering(run: Run) -> str:
    x, letters = 0.0, []
    for character in run.text:
        letters.append(f'<use href="#{_name(character, run.italic)}" x="{x:.3f}"/>')
        x += text_width(character, 1, ITALIC if run.italic else REGULAR)
    place = f"translate({run.x:.2f} {run.y:.2f})rotate({90 * run.upright})scale({run.size:.3f})"
    label = escape("".join(filter(str.isprintable, run.text)))
    return f'<g aria-label="{label}" fill="{run.colour}" transform="{place}">{"".join(letters)}</g>'


def to_screen_svg(canvas: Canvas) -> str:
    box = canvas.extent
    width, height = box.right - box.left, box.top - box.bottom
    layers = [
        (layer, f'<path fill="{colour}" d="{_path([shape])}"/>')
        for (colour, layer), shapes in canvas.fills.items()
        for shape in shapes
    ]
    layers += [(pen.layer, _stroke(pen, lines)) for pen, lines in canvas.lines.items()]
    layers.sort(key=lambda drawn: drawn[0])
    letters = {(character, run.italic): None for run in canvas.runs for character in run.text}
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}mm" height="{height:.2f}mm" '
        f'viewBox="{box.left:.2f} {-box.top:.2f} {width:.2f} {height:.2f}">'
        f"<defs>{''.join(_glyph(*letter) for letter in letters)}</defs>"
        f'<rect x="{box.left:.2f}" y="{-box.top:.2f}" width="100%" height="100%" fill="#fff"/>'
        f'<g transform="scale(1 -1)" stroke-linejoin="round">'
        f"{''.join(markup for _layer, markup in layers)}{''.join(map(_lettering, canvas.runs))}"
        "</g></svg>"
    )
