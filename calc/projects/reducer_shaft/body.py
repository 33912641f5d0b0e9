"""The shaft's body for one plan: diameters, keys, the bearing, shoulders and lengths."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from calc.bearings.catalogue import Bearing
from calc.bearings.selection import Selection, select_bearing
from calc.bearings.tables import CATALOGUE
from calc.i18n import Label, _
from calc.shafts.keys import calculation as keys
from calc.shafts.keys.calculation import Joint, Key, design_key
from calc.shafts.layout.advice import review_diameters, review_lengths, review_mounted_parts
from calc.shafts.layout.calculation import SYMBOLS, Layout
from calc.shafts.layout.diameters import Diameters, choose_diameters
from calc.shafts.layout.lengths import USUAL_GAP, Lengths, Parts, lay_out
from calc.shafts.layout.shoulders import choose_shoulders
from calc.shafts.layout.tables import up
from calc.sheet import (
    POSITIVE,
    ZERO,
    CaseError,
    Datum,
    Quantity,
    Sheet,
    Step,
    Table,
    Term,
    apply,
    ceil,
    largest,
    tan,
)
from calc.sheet.units import MM

from .forces import Forces, Mesh, on_gear
from .inputs import Task

HUB_SHARES = (1.2, 1.5)
KEY_TITLES: Mapping[str, Label] = {
    "wheel": _("Key of the gear"),
    "wheel2": _("Key of the second gear"),
    "end": _("Key of the shaft end"),
}
_HUB_NOTE = _("1.2 to 1.5 diameters of the seat, and not less than the gear's width.")
HUBS = {
    "wheel": Term(
        "hub_length", SYMBOLS["hub_length"], _("Length of the hub"), MM, exact=True, note=_HUB_NOTE
    ),
    "wheel2": Term(
        "hub_length2",
        SYMBOLS["hub_length2"],
        _("Length of the hub"),
        MM,
        exact=True,
        note=_HUB_NOTE,
    ),
}
RIM = Term("rim", "e", _("Thickness of the rim over the keyway"), MM, signed=True)
RIM_HOLDS = Term(
    "rim", "", _("The rim is thick enough"), remedy=_("Take a larger gear, or cut it on the shaft.")
)

Choice = TypeVar("Choice")


@dataclass(frozen=True)
class Plan:
    """What the search has found. These are defaults: a pin or a student's choice comes first."""

    sizes: Mapping[str, Any] = field(default_factory=dict)  # by the layout's keys
    hubs: Mapping[str, float] = field(default_factory=dict)  # shares of the seat's diameter


@dataclass(frozen=True)
class Body:
    layout: Layout
    lengths: Lengths
    selection: Selection
    keys: Mapping[str, Key]  # by segment


def usual_mounting(task: Task) -> str:
    return "back-to-back" if task.scheme.form == "overhung" else "face-to-face"


def diameters_of(sheet: Sheet, task: Task, forces: Forces, plan: Plan) -> Diameters:
    return choose_diameters(sheet.scope("layout"), task.scheme, forces.T, task.d_mate, plan.sizes)


def keyed_meshes(forces: Forces) -> dict[str, Mesh]:
    """By the segment that carries each."""
    return dict(zip(HUBS, (mesh for mesh in forces.meshes if not mesh.gear.is_cut), strict=False))


def with_keys_that_hold(sheet: Sheet, task: Task, forces: Forces, plan: Plan) -> Plan:
    """The shortest hubs and end whose keys hold, or else the longest."""
    sizes = diameters_of(sheet.scratch(), task, forces, plan)

    def first_that_holds(
        options: Sequence[Choice], design: Callable[[Sheet, Choice], object]
    ) -> Choice:
        for option in options[:-1]:
            scratch = sheet.scratch()
            with suppress(CaseError):
                design(scratch, option)
                if not any(name.startswith("key_") for name in scratch.failed_here):
                    return option
        return options[-1]

    def hub_share(name: str) -> float:
        return first_that_holds(
            HUB_SHARES, lambda scratch, share: gear_key(scratch, task, forces, sizes, name, share)
        )

    def with_end(series: str) -> Plan:
        return Plan({**plan.sizes, "end_length": series}, hubs)

    hubs = {name: hub_share(name) for name in keyed_meshes(forces)}
    if sizes.end is None:
        return replace(plan, hubs=hubs)
    plans = [with_end("short"), with_end("long")]
    return first_that_holds(
        plans,
        lambda scratch, tried: end_key(
            scratch, task, forces, diameters_of(scratch, task, forces, tried)
        ),
    )


def gear_key(
    sheet: Sheet, task: Task, forces: Forces, sizes: Diameters, name: str, share: float
) -> Key:
    sheet, mesh, d = (
        sheet.strict().during(keys.STAGE).under(KEY_TITLES[name]),
        keyed_meshes(forces)[name],
        sizes.d_wheel,
    )
    assert d is not None
    hub = sheet.choice(
        HUBS[name],
        POSITIVE,
        apply(lambda b, d: max(b, up(share * d)), mesh.gear.data["b"], d),
        key=True,
    )
    key = design_key(
        sheet.scope(f"key_{name}"),
        Joint(forces.T, d, hub, False, "steel", task.key_load),
        "parallel",
    )
    _check_rim(
        on_gear(sheet, mesh.gear.name).under(KEY_TITLES[name]),
        mesh.df,
        mesh.gear.data.get("m"),
        key,
    )
    return key


def end_key(sheet: Sheet, task: Task, forces: Forces, sizes: Diameters) -> Key:
    end, overhang = sizes.end, task.overhang
    assert end is not None
    assert overhang is not None
    sheet, material = (
        sheet.during(keys.STAGE),
        "cast-iron" if overhang.type == "pulley" else "steel",
    )
    joint = Joint(forces.T, end.d, end.length, end.conical, material, task.key_load)
    key = design_key(sheet.scope("key_end", title=KEY_TITLES["end"]), joint, end.key_type)
    _check_rim(
        on_gear(sheet, "overhang").under(KEY_TITLES["end"]),
        forces.end_df,
        overhang.data.get("m"),
        key,
    )
    return key


def _check_rim(sheet: Sheet, df: Step | None, m: Quantity | None, key: Key) -> None:
    if df is not None and m is not None:
        sheet.check(RIM_HOLDS, sheet.formula(RIM, (df - key.joint.d) / 2 - key.t2) >= 2 * m)


def build_body(
    sheet: Sheet, task: Task, forces: Forces, plan: Plan, bearing: Bearing, among: Sequence[Bearing]
) -> Body:
    layout, sizes = sheet.scope("layout"), diameters_of(sheet, task, forces, plan)
    selection = select_bearing(
        sheet.scope("bearing"), bearing, among, sizes.d_bearing, usual_mounting(task)
    )
    cut = next((mesh for mesh in forces.meshes if mesh.gear.is_cut), None)
    shoulders = choose_shoulders(layout, sizes, None if cut is None else cut.df, _corner(selection))
    review_diameters(layout, sizes, shoulders)

    joints = {
        name: gear_key(sheet, task, forces, sizes, name, share) for name, share in plan.hubs.items()
    }
    if sizes.end is not None:
        joints["end"] = end_key(sheet, task, forces, sizes)

    first, hubs = forces.meshes[0], {name: key.joint.hub_length for name, key in joints.items()}
    makes_room = "delta" in first.gear.data and task.scheme.form != "overhung"
    parts = Parts(
        selection.width,
        hubs.get("wheel", ZERO),
        hubs.get("wheel2", ZERO),
        da1=ZERO if cut is None or cut.da is None else cut.da,
        b1=ZERO if cut is None else cut.gear.data["b"],
        gap_left=largest(USUAL_GAP, ceil(first.d / tan(first.gear.data["delta"])))
        if makes_room
        else None,
        **task.spacing,
    )
    lengths = lay_out(layout, sizes, shoulders, parts)
    review_lengths(layout, lengths)
    face = (
        shoulders.d_collar
        if task.scheme.form == "wheel" and shoulders.d_collar is not None
        else shoulders.d_shoulder
    )
    review_mounted_parts(
        layout, face.value, bearing.d, bearing.D, [key.b.value for key in joints.values()]
    )
    return Body(Layout(sizes, shoulders, lengths), lengths, selection, joints)


def _corner(selection: Selection) -> tuple[Quantity, Table | None] | None:
    bearing = selection.bearing
    if bearing.r is None:
        return None
    if not bearing.series:
        return Datum(bearing.r, "r"), None
    return selection.attribute("r"), CATALOGUE
