"""A canvas as SVG. One Axes and one line for each pen keep matplotlib and WeasyPrint quick."""

import io
import math
import threading
from functools import cache
from typing import Any

from .canvas import Canvas
from .screen import to_screen_svg
from .typeface import FAMILY, ITALIC, REGULAR

POINTS_PER_MM = 72 / 25.4
_settings_lock = threading.Lock()  # matplotlib's settings are global


@cache
def _register_fonts() -> None:
    from matplotlib import font_manager

    for font in (REGULAR, ITALIC):
        font_manager.fontManager.addfont(font)


def to_svg(canvas: Canvas, *, outlines: bool = False) -> str:
    """`outlines` draws the letters as shapes, for an <img>, which cannot see a page's fonts."""
    if outlines:
        return to_screen_svg(canvas)
    import matplotlib  # late: the import takes half a second
    from matplotlib.collections import PolyCollection
    from matplotlib.figure import Figure

    box = canvas.extent
    settings: Any = {"svg.fonttype": "none", "svg.hashsalt": "figure"}
    with _settings_lock, matplotlib.rc_context(settings):
        _register_fonts()
        figure = Figure(figsize=((box.right - box.left) / 25.4, (box.top - box.bottom) / 25.4))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(box.left, box.right), ylim=(box.bottom, box.top))
        axes.set_axis_off()
        for (colour, layer), shapes in canvas.fills.items():
            polygons = PolyCollection(
                shapes, facecolors=colour, linewidths=0, zorder=layer, clip_on=False
            )
            axes.add_collection(polygons, autolim=False)
        for pen, lines in canvas.lines.items():
            xs, ys = zip(*(p for line in lines for p in (*line, (math.nan, math.nan))), strict=True)
            axes.plot(
                xs,
                ys,
                color=pen.colour,
                linewidth=pen.width * POINTS_PER_MM,
                linestyle=(0, [dash / pen.width for dash in pen.dashes]) if pen.dashes else "-",
                solid_capstyle="butt",
                zorder=pen.layer,
                clip_on=False,
            )
        for run in canvas.runs:
            axes.text(
                run.x,
                run.y,
                run.text,
                family=FAMILY,
                style="italic" if run.italic else "normal",
                size=run.size * POINTS_PER_MM,
                color=run.colour,
                rotation=90 if run.upright else 0,
                rotation_mode="anchor",
                parse_math=False,
                zorder=9,
            )
        output = io.StringIO()
        figure.savefig(
            output, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    return output.getvalue()
