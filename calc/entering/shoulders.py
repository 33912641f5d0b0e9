"""A section that stands on a shoulder stays on it when the segments before it change."""

from contextlib import suppress
from itertools import accumulate

from calc.marking.reading import Unreadable, read_number
from calc.shafts.inputs import SEGMENTS
from calc.shafts.section_inputs import SECTIONS
from calc.sheet.units import MM

from .draft import NOTE, Draft, number_text

PLACES = 7


def follow_shoulders(draft: Draft) -> None:
    """Each segment's row notes where it ended when the sections were last placed."""
    segments = draft.typed.get(SEGMENTS.key, [])
    lengths = [length for row in segments if (length := _size(row["length"]))]
    if len(lengths) < len(segments):
        return
    moves: dict[float | None, str] = {}
    for row, end in zip(segments, accumulate(lengths), strict=True):
        before, row[NOTE] = _size(row.get(NOTE, "")), number_text(round(end, PLACES))
        if before is not None:
            moves.setdefault(before, row[NOTE])
    for section in draft.typed.get(SECTIONS.key, []):
        z = _size(section["z"])
        if z in moves and _size(moves[z]) != z:
            section["z"] = moves[z]


def _size(text: str) -> float | None:
    with suppress(Unreadable):
        if (size := round(read_number(text, MM), PLACES)) > 0:
            return size
    return None
