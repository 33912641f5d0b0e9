"""From a designed shaft and what its reader may see, to the part that is drawn."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import accumulate

from calc.drawing.items import Size
from calc.drawing.lettering import number
from calc.i18n import Label, _
from calc.shafts.keys.section import KeySection
from calc.shafts.keys.tables import CONICAL_ENDS, PARALLEL, WOODRUFF
from calc.shafts.layout.tables import GROOVES
from calc.shafts.tolerances import geometry
from calc.sheet import Step

from ..reducer_shaft.calculation import ReducerShaft
from ..reducer_shaft.sections import PLAIN_FILLET
from .entries import Entries, step_in
from .part import TAPER, Frames, Groove, Keyway, Part, Segment, TappedHole, Teeth, Treatment

SEATS = ("bearing_left", "bearing_right", "wheel", "wheel2")
SURFACE_FRAMES = [
    term.key
    for term in (
        geometry.CYLINDRICITY,
        geometry.ROUNDNESS,
        geometry.STRAIGHTNESS,
        geometry.RUNOUT,
        geometry.COAXIALITY,
        geometry.PERPENDICULARITY,
    )
]
KEYWAY_FRAMES = [geometry.PARALLELISM.key, geometry.SYMMETRY.key]
_COARSE_FIELD = re.compile(r"[a-z]+1[2-8]")
_FIELD = re.compile(r"[^\W_]{1,4}(/[^\W_]{1,4})?")
# A tolerance typed in µm is still shown.
_TOLERANCE = (1e-4, 1000.0)

TO_ENTER = _("Enter the shaft's diameters and lengths to see its drawing.")
NO_SHAFT = _("These diameters and lengths do not make a shaft that can be drawn.")


class Undrawable(Exception):
    def __init__(self, notice: Label) -> None:
        self.notice = notice


def twins_of(design: ReducerShaft) -> Iterator[list[Step]]:
    """Steps that are one number on several surfaces, or in several parts of the calculation."""
    groups = [
        [f"tolerances.{seat}.{key}" for seat in seats]
        for seats in (("bearing_right", "bearing_left"), ("wheel", "wheel2"))
        for key in (
            "field",
            "es",
            "ei",
            "Ra",
            "slot_es",
            "slot_ei",
            "t1_es",
            *SURFACE_FRAMES,
            *KEYWAY_FRAMES,
        )
    ]
    groups.append(["tolerances.end.coaxiality", "tolerances.seal.runout"])
    for seat in design.body.keys:
        groups.append([f"key_{seat}.b", f"tolerances.{seat}.slot_b"])
        groups.append([f"key_{seat}.t1", f"tolerances.{seat}.t1"])
    for keys in groups:
        yield [step for key in keys if (step := step_in(design.sheet, key)) is not None]


def read_part(
    design: ReducerShaft, entries: Entries, teeth: Teeth | None, treatment: Treatment
) -> Part:
    layout, lengths = design.body.layout, design.body.lengths
    link = next(name for name in ("collar", "spacer", "shoulder_right") if name in lengths.segments)
    diameters, edges = _main_sizes(design, entries, link)
    conical = layout.sizes.end is not None and layout.sizes.end.conical
    segments = []
    for (name, d), start, end in zip(diameters.items(), edges, edges[1:], strict=False):
        is_cone, own = conical and name == "end", f"tolerances.{name}"
        if is_cone and d - TAPER * (end - start) < 1:
            raise Undrawable(NO_SHAFT)
        pitch = _thread_pitch(name, diameters)
        size = _toleranced(Size(d, "⌀", subject=f"{name}.d"), entries, f"{own}.")
        if pitch is not None:
            size = Size(d, "M", f"×{number(pitch)}-8g", subject=size.subject)
        segments.append(
            Segment(
                name,
                start,
                end,
                size,
                Ra=entries.number(f"{own}.Ra", high=1000),
                frames=_frames(entries, own, SURFACE_FRAMES),
                face_Ra=entries.number(f"{own}.Ra_shoulder", high=1000),
                keyway=_keyway(design, entries, name, (start, end, edges[-1]), d),
                is_cone=is_cone,
                pitch=pitch,
                teeth=teeth if name == "pinion" else None,
            )
        )
    has_hole = entries.of("layout.end_thread") == "internal"
    return Part(
        segments,
        link,
        _fillets(entries, diameters),
        _grooves(entries, diameters),
        entries.number("layout.c_lead", high=100),
        entries.number("layout.c_end", high=100),
        _hole(diameters["end"]) if has_hole else None,
        treatment,
    )


def _main_sizes(
    design: ReducerShaft, entries: Entries, link: str
) -> tuple[dict[str, float], list[float]]:
    """Diameters by segment, and the edges. A ruler on the view would give any position along
    the shaft, so there is no view until all of those are entered."""
    lengths = design.body.lengths
    pieces = lengths.segments
    measurable = [step for s in pieces.values() for step in (s.d, s.length, s.z)]
    measurable += [lengths.total, lengths.z_left, lengths.z_right, lengths.span, *lengths.z_gears]
    keys = (
        "z_end",
        "arm_end",
        "l_seal",
        "l_total",
        "t_shoulder",
        "d_mid",
        "end_type",
        "end_thread",
    )
    measurable += [step for key in keys if (step := entries.step(f"layout.{key}")) is not None]
    if entries.are_missing(measurable):
        raise Undrawable(TO_ENTER)

    def size(step: Step, low: float, high: float) -> float:
        if (value := entries.number(step, low, high)) is None:
            raise Undrawable(NO_SHAFT)
        return value

    own = {name: size(piece.length, 0.01, 15_000) for name, piece in pieces.items()}
    # The length left out of the chain takes up whatever the reader's total leaves over.
    own[link] += size(lengths.total, 1, 15_000) - sum(own.values())
    if own[link] < 0.009:
        raise Undrawable(NO_SHAFT)
    diameters = {name: size(piece.d, 2, 5000) for name, piece in pieces.items()}
    return diameters, list(accumulate(own.values(), initial=0.0))


def _toleranced(size: Size, entries: Entries, prefix: str) -> Size:
    field = str(entries.of(f"{prefix}field") or "")
    upper, lower = (entries.deviation(prefix + key) for key in ("es", "ei"))
    if _COARSE_FIELD.fullmatch(field):  # the note on general tolerances covers it
        return size
    limits = None if upper is None or lower is None else (round(upper, 4), round(lower, 4))
    return replace(size, suffix=field if _FIELD.fullmatch(field) else "", deviations=limits)


def _frames(entries: Entries, own: str, kinds: list[str]) -> Frames:
    found = {kind: entries.number(f"{own}.{kind}", *_TOLERANCE) for kind in kinds}
    return {kind: value for kind, value in found.items() if value is not None}


def _cone_row(d: float) -> Mapping[str, float]:
    return CONICAL_ENDS.up_to("d_mm", d)


def _thread_pitch(name: str, diameters: Mapping[str, float]) -> float | None:
    if name == "nut":
        return 2.0 if diameters[name] > 50 else 1.5
    return _cone_row(diameters["end"])["thread_pitch_mm"] if name == "thread" else None


def _hole(d: float) -> TappedHole:
    row = _cone_row(d)
    return TappedHole(row["hole_thread_d_mm"], row["hole_thread_depth_mm"], row["hole_depth_mm"])


def _fillets(entries: Entries, diameters: Mapping[str, float]) -> dict[str, float | None]:
    keys = {"bearing": "r_seat", "wheel": "r_wheel", "wheel2": "r_wheel"}
    keys |= dict.fromkeys(("end", "neck"), "r_end")
    radii: dict[str, float | None] = {}
    for name in diameters:
        if (key := keys.get(name.partition("_")[0])) is None:
            radii[name] = None if name in ("nut", "thread") else PLAIN_FILLET
        elif name not in SEATS or entries.of("layout.transition") == "fillet":
            radii[name] = entries.number(f"layout.{key}", high=100)
    return radii


def _grooves(entries: Entries, diameters: Mapping[str, float]) -> dict[str, Groove]:
    b, h, r = (entries.number(f"layout.groove_{key}", high=50) for key in "bhr")
    if b is None or h is None or r is None or entries.of("layout.transition") != "groove":
        return {}
    groove = Groove(b, h, r, GROOVES.up_to("d_to_mm", diameters["bearing_left"])["r1_mm"])
    return {name: groove for name in SEATS if 4 * h < diameters.get(name, 0)}


def _keyway(
    design: ReducerShaft, entries: Entries, name: str, span: tuple[float, float, float], d: float
) -> Keyway | None:
    """`span`: the segment's edges, and the length of the shaft."""
    if (key := design.body.keys.get(name)) is None:
        return None
    (start, end, total), own = span, f"tolerances.{name}"
    d -= key.joint.conical * TAPER * (end - start) / 2
    b, length = entries.number(key.b, 0.5, 0.8 * d), entries.number(key.length, 1, total)
    t1 = entries.number(key.t1, 0.1, 0.48 * d)
    form = entries.of(f"key_{name}.key_ends")
    # A ruler would give these from the slot's straight sides, and from its section.
    if entries.is_blank(f"key_{name}.l_work"):
        return None
    if entries.is_blank(f"{own}.d_t1"):
        t1 = None
    if key.type == "woodruff":
        # Its arc shows the depth and the length at once.
        cutter = KeySection(WOODRUFF, key.joint.d).cell("D_mm")
        form, length = "woodruff", length and t1 and entries.number(cutter, 2 * t1)
    if b is None or length is None or form is None or (length <= b and form != "flat"):
        return None

    left = max(0.0, min((start + end - length) / 2, total - length))
    if form != "woodruff" and left + length > total - 1e-6:
        form = "open"
    count = 2 if entries.of(key.count) == 2 else 1
    width = Size(b, remark=str(_("2 slots")) if count == 2 else "", subject=f"{name}.slot_b")
    row = WOODRUFF.up_to("d_to_mm", d) if form == "woodruff" else PARALLEL.up_to("b_mm", b)
    return Keyway(
        left,
        _slot_length(entries, name, form, length),
        _toleranced(width, entries, f"{own}.slot_"),
        None if t1 is None else _slot_depth(entries, name, form, t1, d),
        count,
        form,
        (row["r_min_mm"], row["r_max_mm"]),
        _frames(entries, own, KEYWAY_FRAMES),
    )


def _slot_length(entries: Entries, name: str, form: str, length: float) -> Size:
    if form == "woodruff":
        return Size(length, "⌀", subject=f"{name}.cutter")
    upper = entries.deviation(f"tolerances.{name}.slot_l_es")
    return Size(length, deviations=(upper, 0) if upper else None, subject=f"{name}.slot_l")


def _slot_depth(entries: Entries, name: str, form: str, t1: float, d: float) -> Size | None:
    """A slot that is open at the face is measured from the far side of the shaft."""
    own = f"tolerances.{name}"
    if form != "open":
        upper = entries.deviation(f"{own}.t1_es")
        return Size(t1, deviations=(upper, 0) if upper else None, subject=f"{name}.t1")
    if (rest := entries.number(f"{own}.d_t1", 0.52 * d, d - 0.1)) is None:
        return None
    lower = entries.deviation(f"{own}.d_t1_ei")
    return Size(rest, deviations=(0, lower) if lower else None, subject=f"{name}.d_t1")
