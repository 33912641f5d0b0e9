"""The drawing font, osifont, with its faulty Cyrillic letters redrawn from sound ones."""

import base64
import io
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

FAMILY = "osifont-mended"  # never mistaken for an installed osifont
FONT = Path(__file__).parent / "fonts" / "osifont.ttf"
# As shipped, Ё, ё, Э and э are black boxes, ь and з are too tall, and the asterisk is low.
# Each is made from another letter: that letter, scale in x and y, shift in x and y.
_REDRAWN = {
    "Ё": ("Ë", 1, 1, -224, 0),
    "ё": ("ë", 1, 1, -246, 0),
    "Э": ("Є", -1, 1, 1004, 0),
    "э": ("є", -1, 1, 829, 0),
    "ь": ("ы", 1, 1, 0, 0),
    "з": ("з", 1, 0.82, 0, 0),
    "*": ("*", 1, 1, -128, 624),
}
_SOFT_SIGN_WIDTH = 1000  # ы, less its second stem
_RIGHT_BEARING = 110


def _open(content: bytes) -> Any:
    from fontTools.ttLib import TTFont

    return TTFont(io.BytesIO(content), recalcTimestamp=False, recalcBBoxes=False)


def _saved(font: Any) -> bytes:
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()


def _redraw(font: Any, letter: str) -> None:
    from fontTools.pens.recordingPen import DecomposingRecordingPen
    from fontTools.pens.transformPen import TransformPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    (source, x_scale, y_scale, x, y), names = _REDRAWN[letter], font.getBestCmap()
    glyphs, pen = font.getGlyphSet(), TTGlyphPen(None)
    outline = DecomposingRecordingPen(glyphs)
    glyphs[names[ord(source)]].draw(outline)
    target, is_kept = TransformPen(pen, (x_scale, 0, 0, y_scale, x, y)), True
    for operation, points in outline.value:
        if operation == "moveTo":
            is_kept = letter != "ь" or points[0][0] < _SOFT_SIGN_WIDTH
        if is_kept:
            getattr(target, operation)(*points)
    glyph = font["glyf"][names[ord(letter)]] = pen.glyph()
    glyph.recalcBounds(font["glyf"])
    font["hmtx"][names[ord(letter)]] = glyph.xMax + _RIGHT_BEARING, glyph.xMin


@cache
def font_file() -> bytes:
    """Without kerning and ligatures, so that a text is as wide as the sum of its letters."""
    font = _open(FONT.read_bytes())
    for letter in _REDRAWN:
        _redraw(font, letter)
    for table in ("GPOS", "GSUB", "GDEF", "FFTM"):
        del font[table]
    return _saved(font)


@cache
def glyph_measures() -> dict[str, tuple[float, float, float]]:
    """Advance, lowest and highest point of each character, in font sizes."""
    font = _open(font_file())
    em, shapes, advances = font["head"].unitsPerEm, font["glyf"], font["hmtx"]
    return {
        chr(code): (
            advances[name][0] / em,
            getattr(shapes[name], "yMin", 0) / em,
            getattr(shapes[name], "yMax", 0) / em,
        )
        for code, name in font.getBestCmap().items()
    }


@lru_cache(maxsize=16)
def font_face(characters: str | None = None) -> str:
    """A CSS rule that embeds these characters, or all."""
    content = font_file()
    if characters is not None:
        from fontTools import subset

        cutter, font = subset.Subsetter(subset.Options(hinting=False)), _open(content)
        cutter.populate(text=characters)
        cutter.subset(font)
        content = _saved(font)
    data = base64.b64encode(content).decode()
    return f"@font-face{{font-family:{FAMILY};src:url(data:font/ttf;base64,{data})}}"
