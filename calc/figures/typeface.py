"""The font that ships with the project, and the width of text set in it."""

from functools import cache
from pathlib import Path

FAMILY = "Liberation Serif"
FONT_DIR = Path(__file__).parent / "fonts"
REGULAR = FONT_DIR / "LiberationSerif-Regular.ttf"
ITALIC = FONT_DIR / "LiberationSerif-Italic.ttf"
BOLD = FONT_DIR / "LiberationSerif-Bold.ttf"


@cache
def _advances(font: Path) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(font) as file:
        em, metrics = file["head"].unitsPerEm, file["hmtx"]
        return {chr(code): metrics[glyph][0] / em for code, glyph in file.getBestCmap().items()}


def has_letters_of(text: str) -> bool:
    return _advances(REGULAR).keys() >= set(text)


def text_width(text: str, size: float, font: Path = REGULAR) -> float:
    """In the unit of `size`."""
    advances = _advances(font)
    return size * sum(advances.get(character, 1.0) for character in text)
