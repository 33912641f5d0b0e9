"""Handing a body over to the sequence `shaft`, and its reactions to the bearings."""

import math
from collections.abc import Collection, Mapping, Sequence
from string import ascii_uppercase

from calc.bearings.calculation import Bearings
from calc.bearings.duty import find_duty, offer_service
from calc.bearings.inputs import SIDES
from calc.bearings.rating import OFFSET_REVERSED, rate
from calc.bearings.selection import thrust_side
from calc.i18n import _
from calc.shafts import stages
from calc.shafts.calculation import CheckedShaft, check_shaft, find_reactions
from calc.shafts.inputs import read_shaft
from calc.shafts.layout.distances import OFFSET_LEFT_OUT
from calc.shafts.layout.lengths import Lengths
from calc.shafts.loads import Action
from calc.shafts.model import Caption
from calc.sheet import Number, Quantity, Route, Sheet, Slip, Term, apply, largest, smallest
from calc.sheet.units import MM

from .body import Body, service_of
from .forces import Forces
from .inputs import Task
from .sections import Json, key_sections, sections_of

SUPPORT_TYPES = {"tapered": "tapered-roller", "cylindrical-roller": "cylindrical-roller"}

REACTION_POINTS = {
    "left": Term("left", _("z_{L}"), _("Point of the left reaction"), MM),
    "right": Term("right", _("z_{R}"), _("Point of the right reaction"), MM),
}

MESH_FOR_REACTION = Slip(
    "mesh-for-reaction", _("A bearing carries the reaction, not the radial force of the gear.")
)
FROM_THE_MESH = Route("the force found in the mesh, with its sign")


def _signed(sign: int, torque: Quantity) -> Quantity:
    return 1 * torque if sign > 0 else -torque


def _loads(task: Task, forces: Forces, lengths: Lengths) -> list[Json]:
    loads = [
        {
            "name": mesh.gear.name,
            "type": "gear",
            "z": z,
            "d": mesh.d,
            "angle": mesh.gear.data["angle"],
            "T": _signed(mesh.gear.sigma, forces.T),
            "Fr": mesh.Fr,
            "Fa": mesh.Fa,
            "module": mesh.gear.data.get("m"),
        }
        for mesh, z in zip(forces.meshes, lengths.z_gears, strict=True)
    ]
    if task.overhang is None:
        return loads
    data, torque = task.overhang.data, _signed(-task.gears[0].sigma, forces.T)
    end: Json = {"name": "overhang", "z": lengths.z_end, "angle": forces.end_angle, "T": torque}
    if "F" in data:
        end |= {"type": "radial", "F": data["F"]}
    elif "d" in data:
        end |= {"type": "gear", "d": data["d"], "Fr": forces.end_Fr, "module": data.get("m")}
    else:
        end |= {"type": "coupling", "k": 250 if task.scheme.name == "two-stage-output" else 125}
    return [*loads, end]


def _diameters(forces: Forces, body: Body) -> dict[str, Quantity]:
    """Those that carry the load, by segment: less than the outside of teeth or of a cone."""
    lengths, end = body.lengths, body.layout.sizes.end
    diameters: dict[str, Quantity] = {name: segment.d for name, segment in lengths.segments.items()}
    for mesh in forces.meshes:
        if mesh.gear.is_cut and mesh.df is not None:
            diameters["pinion"] = (mesh.d + mesh.df) / 2
    if end is not None and end.d_mid is not None:
        diameters["end"] = end.d_mid
    return diameters


def _statics(
    sheet: Sheet, task: Task, forces: Forces, body: Body, diameters: Mapping[str, Quantity]
) -> Json:
    segments = body.lengths.segments
    return {
        "segments": [{"length": s.length, "d": diameters[name]} for name, s in segments.items()],
        "supports": _supports(sheet, forces, body),
        "loads": _loads(task, forces, body.lengths),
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

    left = support("left", lengths.z_left, inward)
    right = support("right", lengths.z_right, -inward)
    if right["z"].value <= left["z"].value:
        sheet.refuse(
            "right", _("The reactions cross: move the bearings apart, or mount them back to back.")
        )
    return [left, right]


def rate_alone(sheet: Sheet, task: Task, forces: Forces, body: Body) -> Bearings | None:
    """For a search: no more of the shaft than its reactions."""
    shaft = sheet.scope("shaft")
    statics = _statics(sheet, task, forces, body, _diameters(forces, body))
    *_others, reactions = find_reactions(shaft, read_shaft(shaft.read(statics), {}))
    return rate_bearings(sheet, task, forces, body, reactions)


def rate_bearings(
    sheet: Sheet, task: Task, forces: Forces, body: Body, reactions: Sequence[Action]
) -> Bearings | None:
    """None where the task sets no life."""
    own = sheet.scope("bearing")
    if forces.n is None or task.life is None:
        if body.selection.bearing.type == "cylindrical-roller" and forces.Fa.value:
            own.refuse(
                "Fa", _("A cylindrical roller bearing takes no axial force: choose another type.")
            )
        return None
    by_side = dict(zip(SIDES, reactions, strict=True))
    radial = {side: (reaction.Fx, reaction.Fy) for side, reaction in by_side.items()}
    service = service_of(task, forces.n, task.life, forces.Fa, radial)
    if sheet.book is not None:
        offer_service(own, service)
        own.offer(l_centres=body.lengths.span)
    duty = find_duty(own, service, {side: reaction.resultant for side, reaction in by_side.items()})
    for load in duty.Fr.values():
        load.add_slips(lambda: {MESH_FOR_REACTION: forces.meshes[0].Fr})
    rating = rate(own, duty, body.selection, body.lengths.span)
    return Bearings(body.layout.sizes.d_bearing, duty, body.selection, rating, body.lengths.span)


def check_strength(
    sheet: Sheet, task: Task, forces: Forces, body: Body, only: Collection[str] | None = None
) -> CheckedShaft:
    """A search may check `only` some of the sections."""
    diameters = _diameters(forces, body)
    statics = _statics(sheet, task, forces, body, diameters)
    sections, captions, moments = [], {}, sheet.during(stages.MOMENTS)
    for mark, place in zip(ascii_uppercase, sections_of(forces, body, diameters), strict=False):
        name = place.name
        if only is not None and name not in only:
            continue
        z = moments.scope("z", mark).given(Term(name, "z_{#}", ""), place.z)
        sections.append(
            {"name": name, "z": z, "raisers": place.raisers, "hardening": task.hardening}
        )
        title = _("Section %(mark)s: %(place)s") % {"mark": mark, "place": place.words}
        captions[name] = Caption(mark, title, name in key_sections(task))
    sheet.record("section_order", Number(",".join(captions)))
    cycle = "reversing" if task.reversing else "pulsating"
    shaft = sheet.scope("shaft")
    data = statics | {"sections": sections, "torque_cycle": cycle, **task.strength}
    checked = check_shaft(shaft, data, captions)
    for mesh in forces.meshes:
        Ft, T = (shaft.step(f"{mesh.gear.name}.{key}") for key in ("Ft", "T"))
        Ft.add_route(FROM_THE_MESH, apply(math.copysign, mesh.Ft, T))
    return checked
