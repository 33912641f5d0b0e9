"""The manuals' rules of good practice. They are advice, and no check depends on them.

A layout made here meets the others by construction: each step has a purpose, there is one size
of groove, the keyways lie in line, and no slot or hole falls on a ground seat.
"""

from collections.abc import Sequence

from calc.i18n import _
from calc.sheet import Sheet

from . import lengths, shoulders
from .diameters import Diameters
from .lengths import Lengths
from .shoulders import Shoulders
from .tables import RA40

MOST_SIZES_IN_A_STEP = 2
MOST_RADII = 2
NARROWEST_COLLAR = 8
PULLER_GRIP = 0.3


def review_diameters(sheet: Sheet, sizes: Diameters, faces: Shoulders) -> None:
    sheet, bore = sheet.during(shoulders.STAGE), sizes.d_bearing.value
    if sizes.end is not None:
        if sizes.end.d.value >= bore:
            sheet.advise(
                "free_passage",
                _("The bearing must pass over the end: make the end thinner than its seat."),
            )
        sheet.advise(
            "seal_hardness",
            _("Harden the seal seat to at least 30 HRC, or the lip will wear a track in it."),
        )
    seat = bore if sizes.d_wheel is None else sizes.d_wheel.value
    if sum(bore < size <= seat for size in RA40) > MOST_SIZES_IN_A_STEP:
        sheet.advise(
            "small_steps",
            _(
                "The step from the bearing seat to the wheel's is large: it wastes stock and "
                "raises the stress."
            ),
        )
    fillets = (faces.r_seat, faces.r_wheel, None if sizes.end is None else sizes.end.fillet)
    if len({r.value for r in fillets if r is not None}) > MOST_RADII:
        sheet.advise(
            "same_radii", _("The fillets have three different radii. Two would need fewer cutters.")
        )


def review_lengths(sheet: Sheet, layout: Lengths) -> None:
    sheet, segments = sheet.during(lengths.STAGE), layout.segments
    if "wheel" not in segments:
        return
    if segments["wheel"].length.value >= layout.parts.hub_length.value:
        sheet.advise(
            "seat_shorter_than_hub",
            _("Make the seat shorter than the hub, or the ring will not hold the hub."),
        )
    collar, widest = segments["collar"], max(segment.d.value for segment in segments.values())
    if collar.length.value < NARROWEST_COLLAR and collar.d.value >= widest:
        sheet.advise(
            "narrow_collar",
            _("A narrow collar sets the size of the blank: consider a spring ring in its place."),
        )


def review_mounted_parts(
    sheet: Sheet, face: float, bore: float, outside: float, key_widths: Sequence[float]
) -> None:
    """`face` is the diameter that a bearing bears on."""
    sheet = sheet.during(lengths.STAGE)
    if face > bore + PULLER_GRIP * (outside - bore):
        sheet.advise(
            "puller_room",
            _("The shoulder is as high as the bearing's inner ring: leave the puller a grip."),
        )
    if len(set(key_widths)) > 1:
        sheet.advise(
            "same_key_width",
            _(
                "The keyways differ in width. If the smaller key holds everywhere, use it "
                "throughout."
            ),
        )
