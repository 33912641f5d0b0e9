"""The sections to check: one at each part that the shaft carries, and one at each step."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from calc.i18n import Label, _
from calc.shafts.keys.calculation import Key
from calc.shafts.layout.lengths import SEGMENT_NAMES
from calc.sheet import Number, Quantity

from .body import Body
from .forces import Forces, Mesh
from .inputs import Task

PLAIN_FILLET = 1.6

Json = dict[str, Any]


@dataclass(frozen=True)
class Place:
    name: str
    words: Label
    z: Quantity
    raisers: list[Json]


def key_sections(task: Task) -> tuple[str, ...]:
    """Every section is checked, but a student is asked for two of the most loaded."""
    if task.scheme.form == "overhung":
        return "bearing_left", "end"
    return ("wheel", "pinion", "wheel2") + (("bearing_right",) if task.scheme.has_end else ())


def sections_of(forces: Forces, body: Body, diameters: Mapping[str, Quantity]) -> Iterator[Place]:
    """From the left."""
    segments, at_parts = body.lengths.segments, _at_parts(forces, body)
    for name, following in zip_longest(segments, list(segments)[1:]):
        if name in at_parts:
            yield Place(name, SEGMENT_NAMES[name], *at_parts[name])
        if following is None or name in ("neck", "end"):
            continue
        if abs(diameters[name].value - diameters[following].value) >= 1e-9:
            thinner = min(name, following, key=lambda segment: diameters[segment].value)
            words = _("step beside the %(segment)s") % {"segment": SEGMENT_NAMES[thinner]}
            raiser = _transition(body, thinner, diameters[thinner])
            yield Place(f"{name}_{following}", words, segments[following].z, [raiser])


def _at_parts(forces: Forces, body: Body) -> dict[str, tuple[Quantity, list[Json]]]:
    """z and raisers, by segment."""
    lengths, end, d_bearing = body.lengths, body.layout.sizes.end, body.layout.sizes.d_bearing
    press_fit = [{"type": "fit", "class": "I"}]
    found: dict[str, tuple[Quantity, list[Json]]] = {
        "bearing_left": (lengths.z_left, press_fit),
        "bearing_right": (lengths.z_right, press_fit),
    }
    carriers = [name for name in lengths.segments if name in ("wheel", "pinion", "wheel2")]
    for name, mesh, z in zip(carriers, forces.meshes, lengths.z_gears, strict=True):
        found[name] = z, [_teeth(mesh)] if name == "pinion" else _keyed_seat(body.keys[name], "I")
    if "nut" in lengths.segments:
        pitch = Number(2.0 if d_bearing.value > 50 else 1.5)
        thread = {"type": "thread", "d_root": d_bearing - 1.227 * pitch}
        found["nut"] = lengths.segments["nut"].z, [thread]
    if end is not None and lengths.z_end is not None:
        found["end"] = lengths.z_end, _keyed_seat(body.keys["end"], "I" if end.conical else "II")
    return found


def _teeth(mesh: Mesh) -> Json:
    if mesh.gear.kind == "worm":
        return {"type": "thread", "d_root": mesh.df}
    return {"type": "splines", "form": "involute", "d_root": mesh.df}


def _keyed_seat(key: Key, fit: str) -> list[Json]:
    cutter = "disc" if key.type == "woodruff" else "end-mill"
    return [
        {"type": "keyway", "b": key.b, "t1": key.t1, "count": key.count.value, "cutter": cutter},
        {"type": "fit", "class": fit},
    ]


def _transition(body: Body, thinner: str, d: Quantity) -> Json:
    shoulders, end = body.layout.shoulders, body.layout.sizes.end
    is_bearing, is_wheel = thinner.startswith("bearing"), thinner.startswith("wheel")
    if shoulders.groove and (is_bearing or is_wheel):
        _width, depth, radius = shoulders.groove
        return {"type": "groove", "r": radius, "d_root": d - 2 * depth}
    if is_bearing or is_wheel:
        return {"type": "fillet", "r": shoulders.r_seat if is_bearing else shoulders.r_wheel}
    if end is not None and thinner in ("end", "neck"):
        return {"type": "fillet", "r": end.fillet}
    return {"type": "fillet", "r": PLAIN_FILLET}
