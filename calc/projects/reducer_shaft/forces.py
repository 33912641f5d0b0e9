"""The torque, and the forces in the meshes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from calc import mechanics
from calc.bearings.duty import SPEED
from calc.i18n import Label, _
from calc.shafts.model import WHOLE_SHAFT
from calc.sheet import (
    ZERO,
    Datum,
    Number,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Term,
    total,
)
from calc.sheet.units import DEGREE, MM, NM, N

from .inputs import Gear, Task

# By this share a stated tangential force may differ from 2000·T/d, as a rounded one does.
FORCE_ROUNDING = 0.02

STAGE = Stage(
    "forces",
    _("Torque and mesh forces"),
    _("Find the torque, and the magnitudes of the forces in each mesh."),
)
GEAR_TITLES: Mapping[str, Label] = {
    "gear": _("The gear"),
    "gear2": _("The second gear"),
    "overhang": _("The shaft end"),
}
GEAR_MARKS: Mapping[str, Label] = {"gear": "", "gear2": "′", "overhang": _("ov")}

TORQUE = Term("T", "T", _("Applied torque"), NM)
PITCH = Term("d", "D#", _("Pitch diameter"), MM)
TANGENTIAL = Term("Ft", "F_{t}#", _("Tangential force"), N)
RADIAL = Term("Fr", "F_{r}#", _("Radial force"), N)
END_RADIAL = Term("Fr", "F_{r #}", _("Radial force"), N)
AXIAL = Term("Fa", "F_{a}#", _("Axial force"), N)
ROOT = Term("df", "d_{f}#", _("Root diameter"), MM)
END_ROOT = Term("df", "d_{f #}", _("Root diameter"), MM)
TIP = Term("da", "d_{a}#", _("Tip diameter"), MM)
END_ANGLE = Term("angle", "θ_{#}", _("Direction of the load"), DEGREE)
NET_AXIAL = Term(
    "Fa",
    "F_{aΣ}",
    _("Axial force on the shaft, positive to the right"),
    N,
    signed=True,
    note=_(
        "A bevel gear is pushed away from its apex, which is on the left. A right-hand helix is "
        "pushed against the axis of the torque that the mesh puts on it, and a left-hand one "
        "along it."
    ),
)

SIGNED_AXIAL = replace(NET_AXIAL, key="Fz", symbol="F_{z}#", name=_("Force along z"))

ADDED_AS_MAGNITUDES = Slip("added-as-magnitudes", _("The two axial forces add with their signs."))


@dataclass(frozen=True)
class Mesh:
    gear: Gear
    d: Quantity
    Ft: Quantity
    Fr: Quantity
    Fa: Quantity  # along +z
    df: Step | None
    da: Quantity | None


@dataclass(frozen=True)
class Forces:
    T: Step
    n: Step | None
    meshes: Sequence[Mesh]
    Fa: Step
    end_angle: Step | None
    end_Fr: Step | None  # of an open gear
    end_df: Step | None


def find_forces(sheet: Sheet, task: Task) -> Forces:
    sheet, (key, drive) = sheet.during(STAGE), task.drive
    sheet.record("scheme", Number(task.scheme.name))
    sheet.record("rotation", Number(task.rotation))
    n = None if task.n is None else sheet.given(SPEED, task.n)
    if key == "T" or n is None:
        T = sheet.given(TORQUE, drive)
    else:
        T = mechanics.find_torque_from_rpm(sheet, TORQUE, drive, n)
    meshes = [_mesh(on_gear(sheet, gear.name), gear, T) for gear in task.gears]

    angle = Fr = df = None
    if (overhang := task.overhang) is not None:
        end = on_gear(sheet, "overhang")
        angle = end.given(END_ANGLE, Datum(overhang.angle, "θ"))
        if "d" in overhang.data:
            Ft = mechanics.tangential_force(T, overhang.data["d"])
            Fr = end.formula(END_RADIAL, mechanics.separating_force(Ft), key=True)
        if "m" in overhang.data:
            df = _root(end, END_ROOT, overhang.data["d"] - 2.5 * overhang.data["m"])
    Fa, meshes = _net_axial_force(sheet, meshes)
    return Forces(T, n, meshes, Fa, angle, Fr, df)


def _net_axial_force(sheet: Sheet, meshes: Sequence[Mesh]) -> tuple[Step, list[Mesh]]:
    """Also returns the meshes, each with the step that gives its axial force a sign.

    So the sign is decided once, and the wrong hand is one slip.
    """
    thrusting = [mesh for mesh in meshes if mesh.Fa.value]
    signed = {
        mesh.gear.name: on_gear(sheet, mesh.gear.name).formula(SIGNED_AXIAL, mesh.Fa, key=True)
        for mesh in (thrusting if len(thrusting) > 1 else ())
    }
    forces = [signed.get(mesh.gear.name, mesh.Fa) for mesh in meshes]
    Fa = sheet.under(WHOLE_SHAFT).formula(
        NET_AXIAL,
        total(forces),
        key=True,
        slips=lambda: {ADDED_AS_MAGNITUDES: [s * total(map(abs, forces)) for s in (1, -1)]},
    )
    return Fa, [
        replace(mesh, Fa=signed.get(mesh.gear.name, Fa)) if mesh.Fa.value else mesh
        for mesh in meshes
    ]


def on_gear(sheet: Sheet, name: str) -> Sheet:
    return sheet.scope(name, GEAR_MARKS[name], GEAR_TITLES[name])


def _root(sheet: Sheet, term: Term, diameter: Quantity) -> Step:
    if diameter.value <= 0:
        sheet.refuse(
            "m", _("The module is too large for this diameter: nothing is left under the teeth.")
        )
    return sheet.formula(term, diameter)


def _mesh(sheet: Sheet, gear: Gear, T: Step) -> Mesh:
    data = gear.data
    if "d" in data and "Ft" in data:
        d, Ft = data["d"], data["Ft"]
        if (
            abs(Ft.value / (balancing := mechanics.tangential_force(T, d).value) - 1)
            > FORCE_ROUNDING
        ):
            message = _(
                "The torque and the pitch diameter give %(force)s N. Correct one of the three, "
                "or leave out the force or the diameter."
            )
            sheet.refuse("Ft", message % {"force": round(balancing)})
    elif "d" in data:
        d = data["d"]
        Ft = mechanics.find_tangential_force(sheet, TANGENTIAL, T, d, key="Fr" not in data)
    else:
        Ft = data["Ft"]
        d = sheet.formula(PITCH, mechanics.pitch_diameter(T, Ft), key=True)

    Fr, Fa = data.get("Fr"), data.get("Fa", ZERO)
    if Fr is None:
        Fr, Fa = _radial_and_axial(sheet, gear, Ft)
    if gear.hand and (gear.hand == "right") == (gear.sigma > 0):
        Fa = -Fa

    df = da = None
    if "df" in data:
        df = sheet.given(ROOT, data["df"])
    elif "m" in data:
        df = _root(sheet, ROOT, d - (2.4 if gear.kind == "worm" else 2.5) * data["m"])
    if gear.is_cut:
        da = data["da"] if "da" in data else sheet.formula(TIP, d + 2 * data["m"])
    return Mesh(gear, d, Ft, Fr, Fa, df, da)


def _radial_and_axial(sheet: Sheet, gear: Gear, Ft: Quantity) -> tuple[Step, Quantity]:
    if gear.kind == "helical":
        return mechanics.find_helical_forces(sheet, RADIAL, AXIAL, Ft, gear.data["beta"])
    if gear.kind == "bevel":
        return mechanics.find_bevel_forces(sheet, RADIAL, AXIAL, Ft, gear.data["delta"])
    return sheet.formula(RADIAL, mechanics.separating_force(Ft), key=True), ZERO
