"""Text on a drawing (ISO 3098, close to GOST 2.304 type B): its measures, and numbers."""

import unicodedata
from functools import lru_cache

from calc.sheet.numbers import format_fixed

from .font import glyph_measures

CAPITAL = 1510 / 2048  # of the font's size
HEIGHT, SMALL, LARGE = 3.5, 2.5, 7.0
LONGEST_TEXT = 600
# Width, depth and height, in font sizes, allowed for a character that another font must supply.
_UNKNOWN = (1.3, -0.25, 0.95)
_SUBSTITUTES = str.maketrans(
    {"−": "–", "‑": "-", "ʼ": "’", "‘": "’", "′": "'", "…": "...", **dict.fromkeys("“”„″", '"')}
)


def plain(text: object) -> str:
    """One line, without control characters, and with stand-ins for signs that the font lacks."""
    composed = unicodedata.normalize("NFC", str(text)[:LONGEST_TEXT]).translate(_SUBSTITUTES)
    return " ".join("".join(c if c.isprintable() else " " for c in composed).split())


def number(value: float, places: int = 3) -> str:
    digits = format_fixed(value, places)
    return plain(digits.rstrip("0").rstrip(".,") if places else digits)


@lru_cache(maxsize=4096)
def ink(text: str, height: float) -> tuple[float, float, float]:
    """Its width, and how low and how high it reaches from the baseline."""
    glyphs, size = glyph_measures(), height / CAPITAL
    widths, lows, highs = zip((0, 0, 0), *(glyphs.get(c, _UNKNOWN) for c in text), strict=True)
    return size * sum(widths), size * min(lows), size * max(highs)


def width_of(text: str, height: float = HEIGHT) -> float:
    return ink(text, height)[0]
