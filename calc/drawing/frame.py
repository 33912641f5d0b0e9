"""The frame and title block of an A4 text document (GOST 2.104), as SVG."""

from collections.abc import Mapping
from html import escape
from pathlib import Path

from calc.figures.typeface import FAMILY, ITALIC, text_width
from calc.sheet.tables import Row, load_rows

from .fitting import Fitter

WIDTH, HEIGHT = 210, 297
LEFT, EDGE = 20, 5
FIRST_SHEET, LATER_SHEET = "2", "2a"
_THICK, _THIN = 0.6, 0.2
_LETTER_TO_FONT_SIZE = 1.25
_FITTER = Fitter(lambda text, size: text_width(text, size, ITALIC), pitch=1.1, smallest=2.0)
# Rows of changes and of signatures, left of this, are ruled thin.
SIGNATURES_WIDTH = 65


def cells_of(form: str | None) -> list[Row]:
    rows = load_rows(Path(__file__).with_name("title-block.csv"))
    return [row for row in rows if row["form"] == form]


def frame_svg(
    form: str | None, language: str = "en", values: Mapping[str, str] | None = None
) -> str:
    """With no `form`, the bare frame of a title page."""
    cells = cells_of(form)
    # One path for each width of line: this is drawn again on every page.
    rules = {_THIN: "", _THICK: _rect(LEFT, EDGE, WIDTH - LEFT - EDGE, HEIGHT - 2 * EDGE)}
    texts = []
    for cell in cells:
        label, value = cell[f"label_{language}"], (values or {}).get(cell["field"], "")
        texts += _cell(cell, label or value, rules)
    if cells:
        height = max(cell["y_mm"] + cell["height_mm"] for cell in cells)
        rules[_THICK] += _rect(LEFT, HEIGHT - EDGE - height, WIDTH - LEFT - EDGE, height)
    paths = (
        f'<path d="{path}" fill="none" stroke="black" stroke-width="{width}"/>'
        for width, path in rules.items()
        if path
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}mm" height="{HEIGHT}mm" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}">{"".join((*paths, *texts))}</svg>'
    )


def _rect(x: float, y: float, width: float, height: float) -> str:
    return f"M{x:g} {y:g}h{width:g}v{height:g}h{-width:g}z"


def _cell(cell: Row, text: str, rules: dict[float, str]) -> list[str]:
    """Adds its lines to `rules`, and returns its texts."""
    width, height = cell["width_mm"], cell["height_mm"]
    x, y = LEFT + cell["x_mm"], HEIGHT - EDGE - cell["y_mm"] - height
    on_the_left = cell["x_mm"] < SIGNATURES_WIDTH
    is_heading = on_the_left and cell["label_en"] != "" and width != 17
    thin = not is_heading if on_the_left else width == 5
    rules[_THIN if thin else _THICK] += _rect(x, y, width, height)
    if on_the_left:
        rules[_THICK] += f"M{x + width:g} {y:g}v{height:g}"
    parts = []
    lines, size = _FITTER.fit(
        text, width - (1.2 if width < 30 else 4), height - 1, cell["text_mm"] * _LETTER_TO_FONT_SIZE
    )
    top = y + height / 2 - 1.1 * size * (len(lines) - 1) / 2 + 0.33 * size
    for number, line in enumerate(lines):
        inset = (
            0.8 if on_the_left and not is_heading else (width - text_width(line, size, ITALIC)) / 2
        )
        parts.append(
            f'<text x="{x + inset:.2f}" y="{top + 1.1 * size * number:.2f}" font-family="{FAMILY}" '
            f'font-style="italic" font-size="{size:.2f}">{escape(line)}</text>'
        )
    return parts
