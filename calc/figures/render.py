"""A canvas as SVG for a PDF.

matplotlib and WeasyPrint both pay for each element, so there is one path for each pen or colour.
"""

import io
import math
import threading
from collections.abc import Sequence
from html import escape
from itertools import pairwise

from .canvas import Canvas, Point, Rect, Run
from .typeface import FAMILY

POINTS_PER_MM = 72 / 25.4
_settings_lock = threading.Lock()  # matplotlib's settings are global


def to_svg(canvas: Canvas) -> str:
    """Its text needs the document's fonts."""
    box = canvas.extent
    # The canvas has placed its labels, and matplotlib would measure each of them again.
    labels = "".join(_text(run, box) for run in canvas.runs)
    return _plotted(canvas, box).replace("</svg>", f'<g font-family="{FAMILY}">{labels}</g></svg>')


def _plotted(canvas: Canvas, box: Rect) -> str:
    import matplotlib  # late: the import takes half a second
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path
    from matplotlib.transforms import Affine2D

    with _settings_lock, matplotlib.rc_context({"svg.hashsalt": "figure"}):
        figure = Figure(figsize=((box.right - box.left) / 25.4, (box.top - box.bottom) / 25.4))
        figure.patch.set_visible(False)
        in_mm = (
            Affine2D().translate(-box.left, -box.bottom).scale(1 / 25.4) + figure.dpi_scale_trans
        )
        for (colour, layer), shapes in canvas.fills.items():
            path = Path.make_compound_path(
                *(Path(_outline(shape), closed=True) for shape in shapes)
            )
            figure.add_artist(PathPatch(path, fc=colour, lw=0, zorder=layer, transform=in_mm))
        for pen, lines in canvas.lines.items():
            xs, ys = zip(*(p for line in lines for p in (*line, (math.nan, math.nan))), strict=True)
            line = Line2D(
                xs,
                ys,
                color=pen.colour,
                linewidth=pen.width * POINTS_PER_MM,
                linestyle=(0, [dash / pen.width for dash in pen.dashes]) if pen.dashes else "-",
                solid_capstyle="butt",
                zorder=pen.layer,
                transform=in_mm,
            )
            figure.add_artist(line)
        output = io.StringIO()
        metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(output, format="svg", metadata=metadata)
    return output.getvalue()


def _outline(shape: Sequence[Point]) -> list[Point]:
    """Closed and anticlockwise: in one path, shapes that turn both ways cancel where they meet."""
    closed = [*shape, shape[0]]
    area = sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise(closed))
    return closed if area >= 0 else closed[::-1]


def _text(run: Run, box: Rect) -> str:
    x, y = (run.x - box.left) * POINTS_PER_MM, (box.top - run.y) * POINTS_PER_MM
    style = ' font-style="italic"' * run.italic
    turn = f' transform="rotate(-90 {x:.2f} {y:.2f})"' * run.upright
    size = run.size * POINTS_PER_MM
    text = escape("".join(c for c in run.text if c.isprintable() or c == "\u00a0"))
    return (
        f'<text x="{x:.2f}" y="{y:.2f}" font-size="{size:.2f}" fill="{run.colour}"{style}{turn}>'
        f"{text}</text>"
    )
