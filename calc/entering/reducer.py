"""The inputs of a reducer shaft, and of the sequences inside it."""

from collections.abc import Callable
from dataclasses import replace

from calc.bearings import inputs as bearings
from calc.bearings.inputs import SIDE_TITLES
from calc.bearings.tables import RELIABILITY
from calc.i18n import Label, _
from calc.projects.reducer_shaft.inputs import HANDS
from calc.shafts.keys import tables as keys
from calc.shafts.layout.distances import ARM, ARM2, ARM_END, SPAN
from calc.shafts.layout.schemes import OVERHANGS, SCHEME_TITLES, SCHEMES, Scheme
from calc.shafts.tolerances.inputs import GRADES
from calc.shafts.tolerances.tables import BEARING_GROUPS, GEARS, ROLES
from calc.sheet.inputs import Amount, Condition, Group, Rows, Select, either, numbers
from calc.sheet.inputs import general as duty
from calc.sheet.units import CELSIUS, DEGREE, MILLION_TURNS, MM, RAD_PER_S, N

from . import shared
from .shared import DIAMETER, HUB, SPEED, TORQUE


def _schemes(test: Callable[[Scheme], bool]) -> Condition:
    return "scheme", [name for name, scheme in SCHEMES.items() if test(scheme)]


_WITH_END = _schemes(lambda scheme: scheme.has_end)
_WITH_PINION = _schemes(lambda scheme: scheme.has_pinion)
_ONE_GEAR = _schemes(lambda scheme: scheme.has_one_gear_in_span)
_SCHEME = Select("scheme", _("Shaft"), SCHEME_TITLES)
_GRADE = Select("grade", _("Accuracy grade"), numbers(GRADES))
_SURROUNDINGS = (
    Amount("d_mate", _("Diameter of the mating shaft"), MM, when=_WITH_END),
    Amount("span_min", _("Least span"), MM, when=_ONE_GEAR),
    Amount("side_space", _("Room for the other stage"), MM, when=_ONE_GEAR),
)
_WITHOUT_END = _schemes(lambda scheme: not scheme.has_end)


def _distances(*arms: Amount) -> Group:
    inputs = (
        *arms,
        Amount("span", SPAN.label, MM),
        Amount("arm_end", ARM_END.label, MM, when=_WITH_END),
    )
    note = _("Give any that the task fixes. The gaps and the length of the seal then follow.")
    return Group("", _("Given distances"), inputs, note)


def _gear(key: str, label: Label, kinds: tuple[str, ...], when: Condition | None = None) -> Group:
    inputs = (
        Select("kind", _("Type"), {kind: GEARS[kind] for kind in kinds}),
        Amount("d", _("Pitch diameter"), MM),
        Amount("Ft", _("Tangential force"), N),
        Amount("b", _("Face width"), MM),
        Amount("arm", _("Distance from the left reaction"), MM),
        Amount("m", _("Module"), MM),
        Amount("da", _("Tip diameter"), MM, when=_WITH_PINION),
        Amount("angle", _("Angle θ"), DEGREE),
        Amount("beta", _("Helix angle"), DEGREE, when=("kind", ["helical"])),
        Amount("delta", _("Pitch cone angle"), DEGREE, when=("kind", ["bevel"])),
        Amount("Fr", _("Radial force"), N),
        Amount("Fa", _("Axial force"), N, when=("kind", ["helical", "bevel", "worm"])),
        Select("hand", _("Hand of the helix"), HANDS, when=("kind", ["helical", "worm"])),
        _GRADE,
    )
    note = _(
        "Give the pitch diameter or the tangential force. Radial and axial forces that are left "
        "empty are found from the mesh."
    )
    return Group(key, label, inputs, note, when=when)


REDUCER_SHAFT = (
    duty(
        *(_SCHEME, SPEED, shared.LIFE, shared.SHOCKS, shared.REVERSING, shared.ROTATION),
        *(shared.METHOD, shared.HARDENING, shared.OVERLOAD, *_SURROUNDINGS),
    ),
    either(_("Load"), TORQUE, shared.POWER),
    _gear("gear", _("Gear on the shaft"), tuple(GEARS)),
    _gear("gear2", _("Second gear"), ("spur", "helical"), _WITHOUT_END),
    Group(
        "overhang",
        _("On the shaft end"),
        (
            Select("type", _("Type"), OVERHANGS),
            Amount("F", _("Force"), N),
            Amount("d", _("Pitch diameter"), MM, when=("type", ["gear"])),
            Amount("m", _("Module"), MM, when=("type", ["gear"])),
            Amount("angle", _("Angle θ"), DEGREE),
        ),
        when=_WITH_END,
    ),
    _distances(),
    *(shared.MATERIAL, shared.SPECTRUM, shared.OWN_BEARING),
)

LAYOUT = (
    duty(
        _SCHEME,
        TORQUE,
        Select("overhang", _("On the shaft end"), OVERHANGS, when=_WITH_END),
        Amount("df1", _("Root diameter of the pinion"), MM, when=_WITH_PINION),
        *_SURROUNDINGS,
    ),
    Group(
        "",
        _("Parts on the shaft"),
        (
            Amount("B", _("Width of the bearing"), MM),
            replace(HUB, when=_schemes(lambda scheme: scheme.has_wheel)),
            Amount(
                "hub_length2",
                _("Length of the second hub"),
                MM,
                when=_schemes(lambda scheme: scheme.form == "two-wheels"),
            ),
            Amount("da1", _("Tip diameter of the pinion"), MM, when=_WITH_PINION),
            Amount("b1", _("Face width of the pinion"), MM, when=_WITH_PINION),
        ),
        _("Without the width of the bearing, only the diameters are found."),
    ),
    _distances(Amount("arm", ARM.label, MM), Amount("arm2", ARM2.label, MM, when=_WITHOUT_END)),
)

KEY = (
    duty(
        *(TORQUE, DIAMETER, HUB),
        Select(
            "seat",
            _("Seat of the hub"),
            {"cylindrical": _("on a cylinder"), "conical": _("on a cone")},
        ),
        Select("hub_material", _("Hub"), keys.HUB_MATERIALS),
        replace(shared.SHOCKS, options=keys.LOADS),
    ),
)

BEARING = (
    duty(
        Amount("d", _("Bore"), MM),
        Amount("Fa", _("Axial force"), N),
        Amount("l_centres", _("Distance between the bearings' middles"), MM),
        Select("gear", _("Gear on the shaft"), bearings.GEARS),
        shared.SHOCKS,
        Select(
            "rotating_ring",
            _("Ring that turns"),
            {"inner": _("inner ring"), "outer": _("outer ring")},
        ),
        Amount("t", _("Working temperature"), CELSIUS),
        Select("reliability", _("Reliability"), numbers(RELIABILITY.column("reliability"))),
    ),
    either(_("Speed of the shaft"), SPEED, Amount("omega", _("Angular speed"), RAD_PER_S)),
    either(
        _("Required life"),
        replace(shared.LIFE, key="Lh_req"),
        replace(shared.LIFE, key="L_req", unit=MILLION_TURNS),
    ),
    *(
        Group(
            "",
            title,
            (
                Amount(f"{side}.Fr", _("Radial load"), N),
                Amount(f"{side}.Rx", _("Its component Rx"), N),
                Amount(f"{side}.Ry", _("Its component Ry"), N),
            ),
        )
        for side, title in SIDE_TITLES.items()
    ),
    *(shared.SPECTRUM, shared.OWN_BEARING),
)

_WHEEL = "role", ["wheel"]
TOLERANCES = (
    duty(SPEED, Select("bearing_type", _("Bearing"), BEARING_GROUPS), shared.REVERSING),
    Rows(
        "surfaces",
        _("Surfaces of the shaft"),
        _("Surface"),
        (
            shared.NAME,
            Select("role", _("Purpose"), ROLES),
            DIAMETER,
            Amount("d_shoulder", _("Shoulder diameter"), MM, when=("role", ["bearing", "wheel"])),
            Select("gear", _("Gear on the shaft"), GEARS, when=_WHEEL),
            replace(_GRADE, when=_WHEEL),
            Amount("d_pitch", _("Pitch diameter"), MM, when=_WHEEL),
            replace(HUB, when=_WHEEL),
            Select("key", _("Type of the key"), keys.KEY_TYPES),
            Amount("key_length", _("Length of the key"), MM, when=("key", ["parallel"])),
        ),
        {"name": "surface", "role": "free"},
    ),
)
