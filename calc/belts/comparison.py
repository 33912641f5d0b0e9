"""V-belt sections side by side: the profile, the drive and its main numbers.

Our designs of the other sections would answer a student who then switched to one of them, so
they appear only where the reader may see every step.
"""

from collections.abc import Mapping

from calc.figures.canvas import GREY, MEDIUM, THIN, Canvas, Pen, label_width
from calc.figures.sketching import CAPTION_SIZE
from calc.i18n import _
from calc.sequence import View
from calc.sheet import Step, Working
from calc.sheet.expression import is_number
from calc.sheet.numbers import format_number
from calc.sheet.symbols import markup_of

from .figure import BELT_PEN, Outline
from .tables import SECTION_NAMES, V_SECTIONS
from .v_belt import VDrive

HEADINGS_WIDTH, LINE, DRIVE_HEIGHT = 34.0, 5.2, 20.0
FLANK_SLOPE = 0.364  # tan 20°: the wedge is 40°
CHOSEN_FILL, OTHER_FILL = "#bfd0f7", "#e5e7eb"
LARGEST_SHOWN = 1e6


def _sections_shown(drive: VDrive, working: Working) -> list[str]:
    """Those that the reader has named; before that, all."""
    named = f"{working.of(drive.recommended) or ''} {working.of(drive.section) or ''}".split()
    offered = list(drive.section.options or ())
    return [name for name in offered if name in named] or offered


def _rows(drive: VDrive) -> list[Step]:
    pair, loop = drive.pulleys, drive.loop
    return [pair.d1, pair.d2, loop.a, loop.L, pair.v, *drive.sizes, drive.F_shaft]


def _numbers(drive: VDrive, working: Working, section: str) -> dict[str, float]:
    steps: Mapping[str, Step] = drive.compared.get(section, {}) if working.complete else {}
    if section == working.of(drive.section):
        steps = {**steps, **{step.term.key: step for step in _rows(drive)}}
    seen = {key: working.of(step) for key, step in steps.items()}
    return {key: x for key, x in seen.items() if is_number(x) and 0 <= x < LARGEST_SHOWN}


def draw_comparison(drive: VDrive, view: View) -> Canvas:
    canvas, working = Canvas(view.width), view.working
    numbers = {name: _numbers(drive, working, name) for name in _sections_shown(drive, working)}
    has_numbers = any(numbers.values())
    left = HEADINGS_WIDTH if has_numbers else 0
    width = (view.width - left) / len(numbers)
    middles = {name: left + width * (index + 0.5) for index, name in enumerate(numbers)}
    y = _draw_profiles(canvas, middles, width, working.of(drive.section))
    if not has_numbers:
        return canvas
    y = _draw_drives(canvas, middles, width, numbers, y - 3) - 1

    headings = {
        step.term.key: ", ".join(filter(None, (markup_of(step), str(step.term.unit))))
        for step in _rows(drive)
    }
    if working.complete:
        headings["failed"] = str(_("Checks failed"))
    for key, heading in headings.items():
        canvas.line((0, y), (view.width, y), pen=Pen(THIN, GREY))
        level, is_symbol = y - LINE / 2, key != "failed"
        start = 1 + label_width(heading, CAPTION_SIZE, is_symbol) / 2
        canvas.label(heading, [(start, level)], size=CAPTION_SIZE, symbol=is_symbol)
        for name, x in middles.items():
            text = format_number(numbers[name][key]) if key in numbers[name] else "—"
            canvas.label(text, [(x, level)], size=CAPTION_SIZE)
        y -= LINE
    return canvas


def _draw_profiles(
    canvas: Canvas, middles: Mapping[str, float], width: float, chosen: str | None
) -> float:
    """To one scale. Returns the level below them."""
    rows = {name: V_SECTIONS.row(section=name) for name in middles}
    scale = min(1.0, min(26.0, width - 3) / max(row["b0_mm"] for row in rows.values()))
    for name, x in middles.items():
        top, height = scale * rows[name]["b0_mm"] / 2, scale * rows[name]["h_mm"]
        base = top - FLANK_SLOPE * height
        corners = [(x - top, 0.0), (x + top, 0.0), (x + base, -height), (x - base, -height)]
        canvas.shape(corners, Pen(MEDIUM), CHOSEN_FILL if name == chosen else OTHER_FILL)
        canvas.label(SECTION_NAMES[name], [(x, 3.5)])
    return float(-scale * max(row["h_mm"] for row in rows.values()))


def _draw_drives(
    canvas: Canvas,
    middles: Mapping[str, float],
    width: float,
    numbers: Mapping[str, Mapping[str, float]],
    top: float,
) -> float:
    """To one scale. Returns the level below them."""
    outlines = {
        name: outline
        for name, own in numbers.items()
        if (outline := Outline.of(own.get("d1") or None, own.get("d2"), own.get("a")))
    }
    if not outlines:
        return top
    longest = max(o.r1 + o.a + o.r2 for o in outlines.values())
    tallest = 2 * max(o.r2 for o in outlines.values())
    scale = min((width - 4) / longest, DRIVE_HEIGHT / tallest)
    for name, outline in outlines.items():
        drawn = outline.scaled(scale)
        small = middles[name] - sum(drawn.span(1)) / 2, top - scale * tallest / 2
        drawn.draw(canvas, small, 0, Pen(MEDIUM, BELT_PEN.colour, layer=3))
    return top - scale * tallest - 2
