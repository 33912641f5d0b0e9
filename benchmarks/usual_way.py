"""A report as it is usually made: formulas by mathtext, and diagrams as stock subplots."""

import base64
import io
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from html.parser import HTMLParser
from typing import Any
from unittest.mock import patch

from matplotlib import mathtext
from matplotlib.figure import Figure

from calc.figures import diagram, render
from calc.figures.canvas import Canvas
from calc.sheet.symbols import markup_text
from calc.sheet.typeset import line_html

# What an element of our formulas opens and closes with, by its tag or its class.
_TEX = {
    "sub": ("{}_{", "}"),
    "sup": ("{}^{", "}"),
    "f": (r"\dfrac", "}"),
    "n": ("{", "}{"),
    "r": (r"\sqrt{", "}"),
    "x": ("{}^{", "}"),
    "b": (r"\left(", r"\right)"),
    "c": (r"\lceil ", r"\rceil "),
}


class _Tex(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tex = ""
        self.closers: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        name = (dict(attrs).get("class") or "").partition(" ")[0] if tag == "span" else tag
        opener, closer = _TEX.get(name, ("", ""))
        self.tex += opener
        self.closers.append(closer)

    def handle_endtag(self, tag: str) -> None:
        self.tex += self.closers.pop()

    def handle_data(self, data: str) -> None:
        self.tex += re.sub(r"\s", r"\\ ", data).replace("%", r"\%").replace("'", "′")


def _line_by_mathtext(*args: Any, **kwargs: Any) -> str:
    html = line_html(*args, **kwargs)
    if not re.search("[=≤≥]|&[lg]t;", html):  # words alone
        return html
    parser, svg = _Tex(), io.BytesIO()
    parser.feed(html)
    mathtext.math_to_image(f"${parser.tex}$", svg, format="svg")
    source = base64.b64encode(svg.getvalue()).decode()
    return f'<img style="max-width: 100%" src="data:image/svg+xml;base64,{source}">'


def _subplots(diagrams: list[diagram.Diagram]) -> str:
    figure = Figure(figsize=(6.8, 1.3 * len(diagrams)))
    panels = figure.subplots(len(diagrams), sharex=True, squeeze=False)[:, 0]
    for axes, row in zip(panels, diagrams, strict=True):
        for arc in row.arcs:
            axes.fill_between(arc.z, arc.values, hatch="|||", fc="none", ec=row.colour)
        for ordinate in row.ordinates:
            axes.annotate(f"{ordinate.value:.4g}", (ordinate.z, ordinate.value))
        axes.set_ylabel(f"{markup_text(row.symbol)}, {row.unit}")
    figure.tight_layout()
    svg = io.StringIO()
    figure.savefig(svg, format="svg", bbox_inches="tight")
    return svg.getvalue()


@contextmanager
def the_usual_way() -> Iterator[None]:
    """Schemes, tables, frames and pages stay ours."""
    rows: dict[Canvas, list[diagram.Diagram]] = {}

    def note(stack: Any, row: diagram.Diagram) -> None:
        rows.setdefault(stack.canvas, []).append(row)

    def to_svg(canvas: Canvas) -> str:
        return _subplots(rows[canvas]) if canvas in rows else render.to_svg(canvas)

    with ExitStack() as patches:
        for target, stand_in in {
            "calc.shafts.diagrams.draw_diagram": note,
            "shaftweb.reports.pdf.to_svg": to_svg,
            "shaftweb.reports.document.line_html": _line_by_mathtext,
            "shaftweb.reports.lines.line_html": _line_by_mathtext,
            "shaftweb.assignments.task.line_html": _line_by_mathtext,
        }.items():
            patches.enter_context(patch(target, stand_in))
        yield
