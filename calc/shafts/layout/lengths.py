"""The segments of the shaft, and where its bearings, gears and end act."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from calc.i18n import Label, _
from calc.sheet import (
    POSITIVE,
    ZERO,
    Datum,
    Number,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    apply,
    between,
    ceil,
    largest,
    total,
)
from calc.sheet.limits import above, at_least, within_reason
from calc.sheet.tables import PRACTICE, next_down
from calc.sheet.units import MM

from ..inputs import roman
from ..keys.tables import CONICAL_ENDS
from ..model import WHOLE_SHAFT
from .diameters import Diameters
from .distances import (
    LEAST_GAP,
    LEAST_SEAL_SEAT,
    NO_ROOM_FOR_GEARS,
    NO_ROOM_FOR_THE_END,
    Distance,
    Distances,
    Gap,
    fill_the_span,
    follow,
    negated,
    require_room,
)
from .ends import End
from .shoulders import Shoulders
from .tables import RA40, SIZES

USUAL_GAP = 10.0
WIDEST_GAP = 50

STAGE = Stage(
    "lengths",
    _("Lengths"),
    _("Lay the segments out from the left face, z = 0, and find where the forces act."),
)
SEGMENT_NAMES: Mapping[str, Label] = {
    "bearing_left": _("left bearing seat"),
    "bearing_right": _("right bearing seat"),
    "wheel": _("wheel's seat"),
    "wheel2": _("second gear's seat"),
    "pinion": _("pinion or worm"),
    "collar": _("collar"),
    "shoulder_left": _("left shoulder"),
    "shoulder_right": _("right shoulder"),
    "spacer": _("neck between the bearings"),
    "nut": _("thread for the lock nut"),
    "seal": _("seal seat"),
    "neck": _("neck before the cone"),
    "end": _("shaft end"),
    "thread": _("threaded tail"),
}

RECESS = Term(
    "recess", "Δ", _("By how much a seat is shorter than its hub"), MM, may_be_zero=True, exact=True
)
GAP_LEFT = Term("gap_left", "a_{1}", _("Gap from the left bearing to the gear"), MM, exact=True)
GAP_RIGHT = Term("gap_right", "a_{2}", _("Gap from the gear to the right bearing"), MM, exact=True)
GAP_MID = Term("gap_mid", "a_{3}", _("Gap between the gears"), MM, exact=True)
L_SPACER = Term("l_spacer", _("l_{sp}"), _("Distance between the bearings' faces"), MM, exact=True)
L_NUT = Term("l_nut", _("l_{nut}"), _("Length of the thread for the lock nut"), MM, exact=True)
L_SEAL = Term("l_seal", _("l_{seal}"), _("Length for the bearing and the seal"), MM, exact=True)
WITH_THREAD = Term("l_total", _("l_{tot}"), _("Length of the end with its thread"), MM, exact=True)
END_THREAD = Term("end_thread", "", _("Thread of the conical end"))
DIAMETER = Term("d", "d_{#}", _("Diameter"), MM, exact=True, ask=False)
LENGTH = Term("l", "l_{#}", _("Length"), MM)
START = Term("z", "z_{#}", _("Left edge"), MM)
TOTAL = Term("L", "L", _("Length of the shaft"), MM)
Z_LEFT = Term("z_left", _("z_{bl}"), _("Middle of the left bearing"), MM)
Z_RIGHT = Term("z_right", _("z_{br}"), _("Middle of the right bearing"), MM)
SPAN = Term("span", _("l_{b}"), _("Distance between the bearings' middles"), MM)
Z_GEAR = Term("z_gear", _("z_{g}"), _("Middle of the gear"), MM)
Z_GEAR2 = Term("z_gear2", _("z_{g2}"), _("Middle of the second gear"), MM)
Z_END = Term("z_end", _("z_{end}"), _("Middle of the shaft end"), MM)
ARM_END = Term("arm_end", _("a_{end}"), _("Overhang of the shaft end"), MM)

BETWEEN_FACES = Slip(
    "between-faces", _("This runs between the bearings' faces, not their middles.")
)


@dataclass(frozen=True)
class Parts:
    """The sizes of what the shaft carries. Those that its scheme lacks are zero."""

    B: Quantity
    hub_length: Quantity = ZERO
    hub_length2: Quantity = ZERO
    da1: Quantity = ZERO
    b1: Quantity = ZERO
    span_min: Quantity = ZERO
    side_space: Quantity = ZERO
    gap_left: Quantity | None = None  # a default that leaves room for a mating gear
    distances: Distances = field(default_factory=Distances)
    # How far inward of its bearing's middle the left and the right reaction act.
    offsets: tuple[Quantity, Quantity] = (ZERO, ZERO)


@dataclass(frozen=True)
class Segment:
    d: Step
    length: Step
    z: Step


@dataclass(frozen=True)
class Lengths:
    parts: Parts
    segments: Mapping[str, Segment]
    total: Step
    z_left: Step
    z_right: Step
    span: Step
    z_gears: Sequence[Step]
    z_end: Step | None


Piece = tuple[str, Quantity, Quantity]  # name, diameter, length


def segment_title(number: int, name: str) -> Label:
    return _("Segment %(mark)s: %(name)s") % {"mark": roman(number), "name": SEGMENT_NAMES[name]}


def lay_out(sheet: Sheet, sizes: Diameters, shoulders: Shoulders, parts: Parts) -> Lengths:
    # The manuals give only a few proportions, within rules that are general practice.
    sheet = sheet.strict().during(STAGE).citing(PRACTICE)
    pieces = _body(sheet, sizes, shoulders, parts)
    if sizes.end is not None:
        nut = [length for name, _d, length in pieces if name == "nut"]
        pieces += lay_out_tail(sheet, sizes.end, parts.B, parts, nut)
    sheet.record("segment_order", Number(",".join(name for name, _d, _length in pieces)))

    segments: dict[str, Segment] = {}
    edge = ZERO
    for number, (name, d, length) in enumerate(pieces, 1):
        own = sheet.scope(name, roman(number), segment_title(number, name))
        if length.value <= 0:
            own.refuse(
                LENGTH.key,
                _("This segment has no length left: enlarge the size that it is taken from."),
            )
        diameter = own.formula(DIAMETER, d, table=SIZES if name == "spacer" else None)
        is_a_copy = isinstance(length, Step | Datum)
        segment = Segment(
            diameter, own.formula(LENGTH, length, key=not is_a_copy), own.formula(START, edge)
        )
        segments[name], edge = segment, segment.z + segment.length
    return _positions(sheet.under(WHOLE_SHAFT), segments, parts)


def _body(sheet: Sheet, sizes: Diameters, shoulders: Shoulders, parts: Parts) -> list[Piece]:
    form, B = sizes.scheme.form, parts.B
    d_bearing, d_shoulder = sizes.d_bearing, shoulders.d_shoulder
    recess = sheet.choice(RECESS, between(0, 5), default=2.0) if sizes.scheme.has_wheel else ZERO
    pinion: Piece = ("pinion", parts.da1, parts.b1)
    left: Piece = ("bearing_left", d_bearing, B)
    right: Piece = ("bearing_right", d_bearing, B)
    if form == "overhung":
        gap, spacer = _overhung_gaps(sheet, parts)
        d_spacer = apply(partial(next_down, RA40, strictly=True), d_bearing)
        l_nut = sheet.choice(L_NUT, POSITIVE, 15.0, limits=lambda: within_reason(d_bearing))
        nut: Piece = ("nut", d_bearing, l_nut)
        return [
            pinion,
            ("shoulder_left", d_shoulder, gap),
            left,
            ("spacer", d_spacer, spacer),
            right,
            nut,
        ]

    gap_left, *gap_mid, gap_right = _gaps(sheet, form, parts)
    behind_pinion: list[Piece] = [pinion, ("shoulder_right", d_shoulder, gap_right), right]
    if form == "pinion":
        return [left, ("shoulder_left", d_shoulder, gap_left), *behind_pinion]

    d_wheel, d_collar = sizes.d_wheel, shoulders.d_collar
    assert d_wheel is not None
    assert d_collar is not None
    pieces: list[Piece] = [
        ("bearing_left", d_bearing, B + gap_left + recess),
        ("wheel", d_wheel, parts.hub_length - recess),
    ]
    if form == "wheel":
        return [*pieces, ("collar", d_collar, gap_right), right]
    pieces.append(("collar", d_collar, gap_mid[0]))
    if form == "wheel-pinion":
        return pieces + behind_pinion
    return [
        *pieces,
        ("wheel2", d_wheel, parts.hub_length2 - recess),
        ("bearing_right", d_bearing, B + gap_right + recess),
    ]


def _choose_gap(sheet: Sheet, term: Term, default: Quantity) -> Step:
    words = _("It must not exceed 50 mm, unless a gear or a given distance needs the room.")
    return sheet.choice(
        term,
        POSITIVE,
        default,
        limits=lambda: at_least(LEAST_GAP) | within_reason(largest(WIDEST_GAP, 2 * default), words),
    )


def _gaps(sheet: Sheet, form: str, parts: Parts) -> list[Step]:
    """From the left, on either side of the gears that stand between the bearings."""
    B, side_space, distances = parts.B, parts.side_space, parts.distances
    widths = [size for size in (parts.hub_length, parts.hub_length2, parts.b1) if size.value]
    usual: Quantity = Number(USUAL_GAP)
    if parts.span_min.value and not distances.fix_the_gears:
        usual = largest(USUAL_GAP, ceil((parts.span_min - B - widths[0] - side_space) / 2))
    usual_right = usual + side_space if side_space.value else usual
    if parts.span_min.value and (arm := distances.arms[0]):
        rest = parts.span_min - arm.length - widths[0] / 2 - B / 2 + negated(parts.offsets[0])
        usual_right = largest(usual_right, ceil(rest))
    left = Gap(GAP_LEFT, usual, wanted=parts.gap_left)
    between_gears = [] if form in ("wheel", "pinion") else [Gap(GAP_MID, Number(USUAL_GAP))]
    right = Gap(GAP_RIGHT, usual_right, reserved=side_space)
    choose = partial(_choose_gap, sheet)
    if distances.fix_the_gears:
        gaps = [left, *between_gears, right]
        return fill_the_span(sheet, gaps, widths, distances, (B, parts.offsets), choose)
    first, last, *middle = (choose(gap.term, gap.default) for gap in (left, right, *between_gears))
    return [first, *middle, last]


def _overhung_gaps(sheet: Sheet, parts: Parts) -> tuple[Step, Step]:
    """From the pinion to the left bearing, and between the bearings."""
    B, (offset, _the_same), distances = parts.B, parts.offsets, parts.distances

    def settled(term: Term, distance: Distance, length: Quantity, filling: list[Quantity]) -> Step:
        require_room(length, LEAST_GAP, distance, NO_ROOM_FOR_GEARS, filling)
        return follow(sheet, term, length, B, offset)

    if arm := distances.arms[0]:
        length = arm.length - parts.b1 / 2 - B / 2 + negated(offset)
        gap = settled(GAP_LEFT, arm, length, [parts.b1])
    else:
        usual = Number(USUAL_GAP) if parts.gap_left is None else parts.gap_left
        gap = _choose_gap(sheet, GAP_LEFT, usual)
    if span := distances.span:
        return gap, settled(L_SPACER, span, span.length - B + offset + offset, [])
    # So that the span is 2.5 times the pinion's overhang.
    usual = ceil(2.5 * (parts.b1 / 2 + gap + B / 2) - B)
    words = _("The bearings must stand 1.5 to 5 times as far apart as the pinion overhangs.")
    overhang = parts.b1 / 2 + gap + B / 2
    return gap, sheet.choice(
        L_SPACER,
        POSITIVE,
        usual,
        key=True,
        limits=lambda: at_least(1.5 * overhang - B, words) | within_reason(5 * overhang - B, words),
    )


def lay_out_tail(
    sheet: Sheet, end: End, B: Quantity, parts: Parts | None = None, nut: Sequence[Quantity] = ()
) -> list[Piece]:
    """`parts` may give the arm of the end, in which a lock `nut` takes its length too."""
    neck = [ceil(0.15 * end.d)] if end.conical else []
    if parts is not None and (arm := parts.distances.arm_end):
        offset, beyond = parts.offsets[1], [*nut, *neck, end.length / 2]
        length = total([arm.length, B / 2, *map(negated, (offset, *beyond))])
        require_room(length - B, LEAST_SEAL_SEAT, arm, NO_ROOM_FOR_THE_END, beyond)
        l_seal = follow(sheet, L_SEAL, length, B, offset)
    else:
        usual = largest(ceil(1.2 * end.d_seal), ceil(B) + 10)
        l_seal = sheet.choice(
            L_SEAL,
            POSITIVE,
            usual,
            key=True,
            limits=lambda: above(B) | within_reason(end.d_seal, times=3),
        )
    seal: Piece = ("seal", end.d_seal, l_seal - B)
    if not end.conical:
        return [seal, ("end", end.d, end.length)]
    pieces: list[Piece] = [seal, ("neck", end.d, neck[0]), ("end", end.d, end.length)]
    threads = {"external": _("a threaded tail"), "internal": _("a tapped hole")}
    if sheet.option(END_THREAD, threads).value == "external":
        d, whole = (
            CONICAL_ENDS.cell_at(column, "d_mm", end.d) for column in ("thread_d_mm", "l_total_mm")
        )
        pieces.append(
            ("thread", d, sheet.formula(WITH_THREAD, whole, table=CONICAL_ENDS) - end.length)
        )
    return pieces


def _positions(sheet: Sheet, segments: Mapping[str, Segment], parts: Parts) -> Lengths:
    B, left, right = parts.B, segments["bearing_left"], segments["bearing_right"]
    length = sheet.formula(TOTAL, total(segment.length for segment in segments.values()), key=True)
    z_left = sheet.formula(Z_LEFT, left.z + B / 2, key=True)
    z_right = sheet.formula(Z_RIGHT, right.z + right.length - B / 2, key=True)

    def as_given(distance: Distance | None) -> Quantity | None:
        """Where the reactions act at the middles, this would only repeat the task."""
        is_offset = any(offset.value for offset in parts.offsets)
        return None if distance is None or is_offset else distance.length

    span = sheet.formula(
        SPAN,
        z_right - z_left,
        key=True,
        same_as=as_given(parts.distances.span),
        slips=lambda: {BETWEEN_FACES: [z_right - z_left - B, z_right - z_left + B]},
    )
    middles = []
    if "wheel" in segments:
        middles.append(segments["collar"].z - parts.hub_length / 2)
    if "pinion" in segments:
        middles.append(segments["pinion"].z + parts.b1 / 2)
    if "wheel2" in segments:
        middles.append(segments["wheel2"].z + parts.hub_length2 / 2)
    z_gears = [
        sheet.formula(term, z, key=True)
        for term, z in zip((Z_GEAR, Z_GEAR2), middles, strict=False)
    ]
    z_end = None
    if (end := segments.get("end")) is not None:
        z_end = sheet.formula(Z_END, end.z + end.length / 2, key=True)
        sheet.formula(ARM_END, z_end - z_right, same_as=as_given(parts.distances.arm_end))
    return Lengths(parts, segments, length, z_left, z_right, span, z_gears, z_end)
