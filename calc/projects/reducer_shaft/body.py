"""The shaft's body for one plan: diameters, keys, the bearing, shoulders and lengths."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from calc.bearings.catalogue import Bearing
from calc.bearings.duty import offer_service
from calc.bearings.inputs import Service
from calc.bearings.selection import Selection, select_bearing
from calc.bearings.tables import CATALOGUE
from calc.gears.loading import Loading
from calc.i18n import Label, _
from calc.shafts.keys import calculation as keys
from calc.shafts.keys.calculation import Key, design_key
from calc.shafts.keys.inputs import Joint
from calc.shafts.layout import lengths as length_steps
from calc.shafts.layout.advice import review_diameters, review_lengths, review_mounted_parts
from calc.shafts.layout.calculation import Layout
from calc.shafts.layout.diameters import Diameters, choose_diameters
from calc.shafts.layout.distances import negated
from calc.shafts.layout.inputs import SYMBOLS
from calc.shafts.layout.lengths import USUAL_GAP, Lengths, Parts, lay_out
from calc.shafts.layout.shoulders import choose_shoulders
from calc.shafts.layout.tables import up
from calc.sheet import (
    POSITIVE,
    ZERO,
    Datum,
    Quantity,
    Sheet,
    Step,
    Table,
    Term,
    apply,
    between,
    ceil,
    largest,
    smallest,
    tan,
)
from calc.sheet.limits import at_least, within_reason
from calc.sheet.units import MM

from .forces import Forces, Mesh, on_gear
from .inputs import Task

HUB_SHARES = (1.2, 1.5)
# The usual width of a gear that is cut on the shaft, as a share of its pitch diameter.
PINION_WIDTHS = {"spur": 1.0, "helical": 1.0, "bevel": 0.55, "worm": 1.6}
KEY_TITLES: Mapping[str, Label] = {
    "wheel": _("Key of the gear"),
    "wheel2": _("Key of the second gear"),
    "end": _("Key of the shaft end"),
}
_HUB_NOTE = _("Usually 1.2 to 1.5 diameters of the seat.")
_SHORTEST_HUB = _("It must not be less than the gear's width, nor than 0.8 diameters of the seat.")
_LONGEST_HUB = _("It must not exceed 2 diameters of the seat, unless the gear is as wide.")
_HUB = Term(
    "hub_length", SYMBOLS["hub_length"], _("Length of the hub"), MM, exact=True, note=_HUB_NOTE
)
HUBS = {"wheel": _HUB, "wheel2": replace(_HUB, key="hub_length2", symbol=SYMBOLS["hub_length2"])}
WIDTH = Term("b1", SYMBOLS["b1"], _("Face width of the pinion"), MM, exact=True)
MEAN_CUBE = Term("mu_H", "μ_{H}", _("Mean cube of the load’s share"))
RIM = Term("rim", "e", _("Thickness of the rim over the keyway"), MM, signed=True)
RIM_HOLDS = Term(
    "rim", "", _("The rim is thick enough"), remedy=_("Take a larger gear, or cut it on the shaft.")
)


@dataclass(frozen=True)
class Plan:
    """What the search has found. These are defaults: a pin or a student's choice comes first."""

    sizes: Mapping[str, Any] = field(default_factory=dict)  # by the layout's keys
    hubs: Mapping[str, float] = field(default_factory=dict)  # shares of the seat's diameter
    pinion: float = 1.0  # the share of its usual width, if the task gives none


@dataclass(frozen=True)
class Body:
    layout: Layout
    lengths: Lengths
    selection: Selection
    keys: Mapping[str, Key]  # by segment


def usual_mounting(task: Task) -> str:
    return "back-to-back" if task.scheme.form == "overhung" else "face-to-face"


def diameters_of(sheet: Sheet, task: Task, forces: Forces, plan: Plan) -> Diameters:
    layout = sheet.scope("layout")
    layout.offer(T=forces.T, d_mate=task.d_mate, scheme=task.scheme.name, **task.spacing)
    return choose_diameters(layout, task.scheme, forces.T, task.d_mate, plan.sizes)


def keyed_meshes(forces: Forces) -> dict[str, Mesh]:
    """By the segment that carries each."""
    return dict(zip(HUBS, (mesh for mesh in forces.meshes if not mesh.gear.is_cut), strict=False))


def gear_key(
    sheet: Sheet, task: Task, forces: Forces, sizes: Diameters, name: str, share: float
) -> Key:
    sheet = sheet.strict().during(keys.STAGE).under(KEY_TITLES[name])
    mesh, d = keyed_meshes(forces)[name], sizes.d_wheel
    assert d is not None
    usual = apply(lambda b, d: max(b, up(share * d)), mesh.gear.data["b"], d)
    hub = sheet.choice(
        HUBS[name],
        POSITIVE,
        usual,
        key=True,
        limits=lambda: (
            at_least(largest(0.8 * d, mesh.gear.data["b"]), _SHORTEST_HUB)
            | within_reason(largest(2 * d, 1.2 * mesh.gear.data["b"]), _LONGEST_HUB)
        ),
    )
    joint = Joint(forces.T, d, hub, False, "steel", task.key_load)
    key = design_key(sheet.scope(f"key_{name}"), joint, "parallel")
    rim = on_gear(sheet, mesh.gear.name).under(KEY_TITLES[name])
    _check_rim(rim, mesh.df, mesh.gear.data.get("m"), key)
    return key


def end_key(sheet: Sheet, task: Task, forces: Forces, sizes: Diameters) -> Key:
    sheet, end, overhang = sheet.during(keys.STAGE), sizes.end, task.overhang
    assert end is not None
    assert overhang is not None
    material = "cast-iron" if overhang.type == "pulley" else "steel"
    joint = Joint(forces.T, end.d, end.length, end.conical, material, task.key_load)
    key = design_key(sheet.scope("key_end", title=KEY_TITLES["end"]), joint, end.key_type)
    rim = on_gear(sheet, "overhang").under(KEY_TITLES["end"])
    _check_rim(rim, forces.end_df, overhang.data.get("m"), key)
    return key


def _check_rim(sheet: Sheet, df: Step | None, m: Quantity | None, key: Key) -> None:
    if df is not None and m is not None:
        sheet.check(RIM_HOLDS, sheet.formula(RIM, (df - key.joint.d) / 2 - key.t2) >= 2 * m)


def service_of(
    task: Task, n: Quantity, life: Quantity, Fa: Quantity, radial: Mapping[str, Sequence[Quantity]]
) -> Service:
    kind = task.gears[0].kind
    gear = kind if kind in ("bevel", "worm") else "cylindrical"
    service = Service(("n", n), ("Lh_req", life), radial, Fa, gear, task.load, task.spectrum)
    if task.regime is None:
        return service
    mean_cube = partial(Loading(regime=task.regime).find_mean, term=MEAN_CUBE, power=3)
    return replace(service, read_mean_cube=mean_cube)


def build_body(
    sheet: Sheet, task: Task, forces: Forces, plan: Plan, bearing: Bearing, among: Sequence[Bearing]
) -> Body:
    layout, sizes = sheet.scope("layout"), diameters_of(sheet, task, forces, plan)
    if sheet.book is not None:
        sheet.scope("bearing").offer(d=sizes.d_bearing, Fa=forces.Fa)
        if forces.n is not None and task.life is not None:
            service = service_of(task, forces.n, task.life, forces.Fa, {})
            offer_service(sheet.scope("bearing"), service)
    selection = select_bearing(
        sheet.scope("bearing"),
        bearing,
        among,
        sizes.d_bearing,
        usual_mounting(task),
        is_rated=task.life is not None,
    )
    cut = next((mesh for mesh in forces.meshes if mesh.gear.is_cut), None)
    layout.offer(df1=None if cut is None else cut.df)
    shoulders = choose_shoulders(layout, sizes, None if cut is None else cut.df, _corner(selection))
    review_diameters(layout, sizes, shoulders)

    joints = {
        name: gear_key(sheet, task, forces, sizes, name, share) for name, share in plan.hubs.items()
    }
    if sizes.end is not None:
        joints["end"] = end_key(sheet, task, forces, sizes)

    hubs = {name: key.joint.hub_length for name, key in joints.items()}
    parts = Parts(
        selection.width,
        hubs.get("wheel", ZERO),
        hubs.get("wheel2", ZERO),
        da1=ZERO if cut is None or cut.da is None else cut.da,
        b1=ZERO if cut is None else _pinion_width(layout, cut, plan),
        gap_left=_room_for_a_bevel_pinion(task, forces.meshes[0]),
        distances=task.distances,
        offsets=_offsets(task, selection),
        **task.spacing,
    )
    layout.offer(
        B=parts.B,
        hub_length=parts.hub_length,
        hub_length2=parts.hub_length2,
        da1=parts.da1,
        b1=parts.b1,
    )
    lengths = lay_out(layout, sizes, shoulders, parts)
    review_lengths(layout, lengths)
    key_widths = [key.b.value for key in joints.values()]
    review_mounted_parts(layout, shoulders.face.value, bearing.d, bearing.D, key_widths)
    return Body(Layout(sizes, shoulders, lengths), lengths, selection, joints)


def _pinion_width(sheet: Sheet, mesh: Mesh, plan: Plan) -> Quantity:
    if (given := mesh.gear.data["b"]).value:
        return given
    usual = ceil(round(plan.pinion * PINION_WIDTHS[mesh.gear.kind], 2) * mesh.d)
    bounds = between(0.2 * mesh.d, ceil(2 * mesh.d))
    return sheet.strict().during(length_steps.STAGE).choice(WIDTH, bounds, usual, key=True)


def _offsets(task: Task, selection: Selection) -> tuple[Quantity, Quantity]:
    """How far inward of its bearing's middle each reaction acts. None acts beyond a face."""
    shift, half = selection.shift, selection.width / 2
    if not shift.value:
        return ZERO, ZERO
    if selection.mounting.value != "back-to-back":
        return shift, shift
    at_a_face = negated(smallest(shift, half) if shift.value > half.value else shift)
    return (
        -shift if task.scheme.form == "overhung" else at_a_face,
        -shift if task.scheme.has_end else at_a_face,
    )


def _room_for_a_bevel_pinion(task: Task, mesh: Mesh) -> Quantity | None:
    if "delta" not in mesh.gear.data or task.scheme.form == "overhung":
        return None
    return largest(USUAL_GAP, ceil(mesh.d / tan(mesh.gear.data["delta"])))


def _corner(selection: Selection) -> tuple[Quantity, Table | None] | None:
    bearing = selection.bearing
    if bearing.r is None:
        return None
    if bearing.is_own:
        return Datum(bearing.r, "r"), None
    return selection.attribute("r"), CATALOGUE
