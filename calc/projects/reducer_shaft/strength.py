"""Handing a body over to the sequence `shaft`, and its reactions to the bearings."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from string import ascii_uppercase
from typing import Any

from calc.bearings.calculation import Bearings
from calc.bearings.duty import SIDES, Service, find_duty
from calc.bearings.rating import OFFSET_REVERSED, rate
from calc.bearings.selection import thrust_side
from calc.i18n import _
from calc.shafts import stages
from calc.shafts.calculation import CheckedShaft, check_shaft, find_reactions
from calc.shafts.inputs import read_shaft
from calc.shafts.layout.lengths import SEGMENT_NAMES
from calc.shafts.loads import Action
from calc.shafts.model import Caption
from calc.sheet import Number, Quantity, Route, Sheet, Slip, Term, apply, largest, smallest
from calc.sheet.units import MM

from .body import Body
from .forces import Forces
from .inputs import Task

PLAIN_FILLET = 1.6
SUPPORT_TYPES = {"tapered": "tapered-roller", "cylindrical-roller": "cylindrical-roller"}

REACTION_POINTS = {
    "left": Term("left", _("z_{L}"), _("Point of the left reaction"), MM),
    "right": Term("right", _("z_{R}"), _("Point of the right reaction"), MM),
}

OFFSET_LEFT_OUT = Slip(
    "offset-left-out", _("The reaction of this bearing does not act at its middle.")
)
MESH_FOR_REACTION = Slip(
    "mesh-for-reaction", _("A bearing carries the reaction, not the radial force of the gear.")
)
FROM_THE_MESH = Route("the force found in the mesh, with its sign")

Json = dict[str, Any]


def _signed(sign: int, torque: Quantity) -> Quantity:
    return 1 * torque if sign > 0 else -torque


def _statics(sheet: Sheet, task: Task, forces: Forces, body: Body) -> Json:
    lengths, end = body.lengths, body.layout.sizes.end
    loads = []
    for mesh, z in zip(forces.meshes, lengths.z_gears, strict=True):
        gear = mesh.gear
        loads.append(
            {"name": gear.name, "type": "gear", "z": z, "d": mesh.d, "angle": gear.data["angle"]}
            | {
                "T": _signed(gear.sigma, forces.T),
                "Fr": mesh.Fr,
                "Fa": mesh.Fa,
                "module": gear.data.get("m"),
            }
        )
    if (overhang := task.overhang) is not None:
        load: Json = {
            "type": "coupling",
            "k": 250 if task.scheme.name == "two-stage-output" else 125,
        }
        if "F" in overhang.data:
            load = {"type": "radial", "F": overhang.data["F"]}
        elif "d" in overhang.data:
            load = {
                "type": "gear",
                "d": overhang.data["d"],
                "Fr": forces.end_Fr,
                "module": overhang.data.get("m"),
            }
        torque = _signed(-task.gears[0].sigma, forces.T)
        loads.append(
            load | {"name": "overhang", "z": lengths.z_end, "angle": forces.end_angle, "T": torque}
        )

    diameters: dict[str, Quantity] = {name: segment.d for name, segment in lengths.segments.items()}
    for mesh in forces.meshes:
        if mesh.gear.is_cut and mesh.df is not None:
            diameters["pinion"] = (mesh.d + mesh.df) / 2
    if end is not None and end.d_mid is not None:
        diameters["end"] = end.d_mid
    segments = [
        {"length": segment.length, "d": diameters[name]}
        for name, segment in lengths.segments.items()
    ]
    return {
        "segments": segments,
        "supports": _supports(sheet, forces, body),
        "loads": loads,
        "n": forces.n,
    }


def _supports(sheet: Sheet, forces: Forces, body: Body) -> list[Json]:
    sheet = sheet.during(stages.LOADS).scope("z", title=_("Points of the reactions"))
    lengths, chosen = body.lengths, body.selection
    inward = -chosen.shift if chosen.mounting.value == "back-to-back" else chosen.shift
    thrust = thrust_side(chosen.mounting.value, forces.Fa.value)

    def support(side: str, middle: Quantity, shift: Quantity) -> Json:
        point = middle + shift
        if not 0 <= point.value <= lengths.total.value:
            point = largest(point, 0) if side == "left" else smallest(point, lengths.total)
        z = sheet.formula(
            REACTION_POINTS[side],
            point,
            key=True,
            same_as=None if shift.value else middle,
            slips=lambda: {OFFSET_LEFT_OUT: middle, OFFSET_REVERSED: middle - shift},
        )
        return {
            "name": side,
            "z": z,
            "axial": side == thrust,
            "bearing": SUPPORT_TYPES.get(chosen.bearing.type, "ball"),
        }

    left, right = (
        support("left", lengths.z_left, inward),
        support("right", lengths.z_right, -inward),
    )
    if right["z"].value <= left["z"].value:
        sheet.refuse(
            "right", _("The reactions cross: move the bearings apart, or mount them back to back.")
        )
    return [left, right]


def rate_alone(sheet: Sheet, task: Task, forces: Forces, body: Body) -> Bearings:
    """For a search: no more of the shaft than its reactions."""
    shaft = sheet.scope("shaft")
    reactions = find_reactions(
        shaft, read_shaft(shaft.read(_statics(sheet, task, forces, body)), {})
    )[-1]
    return rate_bearings(sheet, task, forces, body, reactions)


def rate_bearings(
    sheet: Sheet, task: Task, forces: Forces, body: Body, reactions: Sequence[Action]
) -> Bearings:
    own, gear, by_side = (
        sheet.scope("bearing"),
        task.gears[0],
        dict(zip(SIDES, reactions, strict=True)),
    )
    service = Service(
        ("n", forces.n),
        ("Lh_req", task.life),
        {side: (reaction.Fx, reaction.Fy) for side, reaction in by_side.items()},
        forces.Fa,
        gear.kind if gear.kind in ("bevel", "worm") else "cylindrical",
        task.load,
        task.spectrum,
    )
    duty = find_duty(own, service, {side: reaction.resultant for side, reaction in by_side.items()})
    for load in duty.Fr.values():
        load.add_slips(lambda: {MESH_FOR_REACTION: forces.meshes[0].Fr})
    rating = rate(own, duty, body.selection, body.lengths.span)
    return Bearings(body.layout.sizes.d_bearing, duty, body.selection, rating, body.lengths.span)


def check_strength(
    sheet: Sheet, task: Task, forces: Forces, body: Body, only: Collection[str] | None = None
) -> CheckedShaft:
    """A search may check `only` some of the sections."""
    statics = _statics(sheet, task, forces, body)
    diameters = {
        name: segment["d"]
        for name, segment in zip(body.lengths.segments, statics["segments"], strict=True)
    }
    sections, captions, key_sections = [], {}, _key_sections(task)
    for mark, (name, place, z, raisers) in zip(
        ascii_uppercase, _sections(forces, body, diameters), strict=False
    ):
        if only is not None and name not in only:
            continue
        title = _("Section %(mark)s: %(place)s") % {"mark": mark, "place": place}
        position = sheet.during(stages.MOMENTS).scope("z", mark).given(Term(name, "z_{#}", ""), z)
        sections.append(
            {"name": name, "z": position, "raisers": raisers, "hardening": task.hardening}
        )
        captions[name] = Caption(mark, title, name in key_sections)
    sheet.record("section_order", Number(",".join(captions)))
    cycle = "reversing" if task.reversing else "pulsating"
    shaft = sheet.scope("shaft")
    checked = check_shaft(
        shaft,
        statics | {"sections": sections, "torque_cycle": cycle, **task.strength},
        captions,
    )
    for mesh in forces.meshes:
        Ft, T = (shaft.step(f"{mesh.gear.name}.{key}") for key in ("Ft", "T"))
        Ft.add_route(FROM_THE_MESH, apply(math.copysign, mesh.Ft, T))
    return checked


def _key_sections(task: Task) -> tuple[str, ...]:
    """Every section is checked, but a student is asked for two of the most loaded."""
    if task.scheme.form == "overhung":
        return "bearing_left", "end"
    return ("wheel", "pinion", "wheel2") + (("bearing_right",) if task.scheme.has_end else ())


def _sections(
    forces: Forces, body: Body, diameters: Mapping[str, Quantity]
) -> Iterator[tuple[str, Any, Quantity, list[Json]]]:
    """Name, place in words, z and raisers, from the left."""
    segments = body.lengths.segments
    own = _own_sections(forces, body)
    for name, following in pairwise([*segments, None]):
        assert name is not None
        if name in own:
            yield name, SEGMENT_NAMES[name], *own[name]
        if (
            following is None
            or name in ("neck", "end")
            or abs(diameters[name].value - diameters[following].value) < 1e-9
        ):
            continue
        thinner = min(name, following, key=lambda segment: diameters[segment].value)
        place = _("step beside the %(segment)s") % {"segment": SEGMENT_NAMES[thinner]}
        yield (
            f"{name}_{following}",
            place,
            segments[following].z,
            [_transition(body, thinner, diameters[thinner])],
        )


def _own_sections(forces: Forces, body: Body) -> dict[str, tuple[Quantity, list[Json]]]:
    lengths, end, d_bearing = body.lengths, body.layout.sizes.end, body.layout.sizes.d_bearing

    def seat(name: str, fit: str) -> list[Json]:
        key = body.keys[name]
        cutter = "disc" if key.type == "woodruff" else "end-mill"
        return [
            {
                "type": "keyway",
                "b": key.b,
                "t1": key.t1,
                "count": key.count.value,
                "cutter": cutter,
            },
            {"type": "fit", "class": fit},
        ]

    press_fit = [{"type": "fit", "class": "I"}]
    found: dict[str, tuple[Quantity, list[Json]]] = {
        "bearing_left": (lengths.z_left, press_fit),
        "bearing_right": (lengths.z_right, press_fit),
    }
    carriers = [name for name in lengths.segments if name in ("wheel", "pinion", "wheel2")]
    for name, mesh, z in zip(carriers, forces.meshes, lengths.z_gears, strict=True):
        teeth: Json = (
            {"type": "thread"}
            if mesh.gear.kind == "worm"
            else {"type": "splines", "form": "involute"}
        )
        found[name] = z, [teeth | {"d_root": mesh.df}] if name == "pinion" else seat(name, "I")
    if "nut" in lengths.segments:
        pitch = Number(2.0 if d_bearing.value > 50 else 1.5)
        found["nut"] = (
            lengths.segments["nut"].z,
            [{"type": "thread", "d_root": d_bearing - 1.227 * pitch}],
        )
    if end is not None and lengths.z_end is not None:
        found["end"] = lengths.z_end, seat("end", "I" if end.conical else "II")
    return found


def _transition(body: Body, thinner: str, d: Quantity) -> Json:
    shoulders, end = body.layout.shoulders, body.layout.sizes.end
    is_bearing, is_wheel = thinner.startswith("bearing"), thinner.startswith("wheel")
    if shoulders.groove and (is_bearing or is_wheel):
        _width, depth, radius = shoulders.groove
        return {"type": "groove", "r": radius, "d_root": d - 2 * depth}
    if is_bearing or is_wheel:
        return {"type": "fillet", "r": shoulders.r_seat if is_bearing else shoulders.r_wheel}
    return {
        "type": "fillet",
        "r": end.fillet if end is not None and thinner in ("end", "neck") else PLAIN_FILLET,
    }
