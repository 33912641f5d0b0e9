"""What the task of a shaft's layout gives. The given distances are in distances.py."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from calc import usual_inputs as usual
from calc.i18n import Label, _
from calc.sheet import ZERO, Fields, Quantity
from calc.sheet.inputs import Amount, Condition, Group, Select, general
from calc.sheet.units import MM

from .distances import ARM, ARM2, given_distances, read_distances
from .lengths import Parts
from .schemes import OVERHANGS, SCHEME_TITLES, WITH_END, WITH_PINION, Scheme, where


def _size(key: str, label: Label, symbol: Label, when: Condition | None = None) -> Amount:
    return Amount(key, label, MM, symbol=symbol, above=0, default=None, when=when)


def _room(key: str, label: Label, symbol: Label) -> Amount:
    when = where(lambda scheme: scheme.has_one_gear_in_span)
    return Amount(key, label, MM, symbol=symbol, at_least=0, default=0, when=when)


SCHEME = Select("scheme", _("Shaft"), SCHEME_TITLES)
TORQUE = replace(usual.TORQUE, usual=(20, 1000), widest=(10, 5000))
OVERHANG = Select("overhang", _("On the shaft end"), OVERHANGS, default="coupling", when=WITH_END)
PINION_ROOT = _size("df1", _("Root diameter of the pinion"), "d_{f1}", WITH_PINION)
MATE = _size("d_mate", _("Diameter of the mating shaft"), _("d_{mate}"), WITH_END)
LEAST_SPAN = _room("span_min", _("Least span"), "l_{min}")
SIDE_SPACE = _room("side_space", _("Room for the other stage"), "s")
SURROUNDINGS = (MATE, LEAST_SPAN, SIDE_SPACE)

BEARING_WIDTH = _size("B", _("Width of the bearing"), "B")
HUB = replace(usual.HUB, default=None, when=where(lambda scheme: scheme.has_wheel))
HUB2 = _size(
    "hub_length2",
    _("Length of the second hub"),
    _("l_{hub2}"),
    where(lambda scheme: scheme.form == "two-wheels"),
)
PINION_TIP = _size("da1", _("Tip diameter of the pinion"), "d_{a1}", WITH_PINION)
PINION_WIDTH = _size("b1", _("Face width of the pinion"), "b_{1}", WITH_PINION)
_GEAR_SIZES = (HUB, HUB2, PINION_TIP, PINION_WIDTH)

INPUTS = (
    general(SCHEME, TORQUE, OVERHANG, PINION_ROOT, *SURROUNDINGS),
    Group(
        "",
        _("Parts on the shaft"),
        (BEARING_WIDTH, *_GEAR_SIZES),
        _("Without the width of the bearing, only the diameters are found."),
    ),
    given_distances(ARM, ARM2),
)
_BY_KEY = {one.key: one for one in (PINION_ROOT, *SURROUNDINGS, *_GEAR_SIZES)}
SYMBOLS: Mapping[str, Label] = {key: one.symbol for key, one in _BY_KEY.items()}


def optional(given: Fields, key: str, applies: bool) -> Quantity | None:
    return given.optional(_BY_KEY[key]) if applies else None


def spacing(given: Fields, scheme: Scheme) -> dict[str, Any]:
    """The room that the other shafts of the reducer ask for."""
    return {one.key: given[one] for one in (LEAST_SPAN, SIDE_SPACE) if scheme.takes(one)}


def read_parts(given: Fields, scheme: Scheme, data: Mapping[str, Any]) -> Parts:
    # An arm may also stand in its gear, as it does in `reducer-shaft`.
    arms = [
        (given.child(gear), ARM.key)
        if data.get(gear) and arm.key not in given
        else (given, arm.key)
        for gear, arm in (("gear", ARM), ("gear2", ARM2))
        if scheme.takes(arm)
    ]
    B = given[BEARING_WIDTH]
    hub, hub2, tip, width = (given[one] if scheme.takes(one) else ZERO for one in _GEAR_SIZES)
    distances = read_distances(given, scheme, arms)
    return Parts(B, hub, hub2, tip, width, distances=distances, **spacing(given, scheme))
