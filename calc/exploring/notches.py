"""The notches that a shaft's geometry implies, where its own sections do not describe them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

from calc.i18n import Label, _
from calc.shafts.calculation import CheckedShaft
from calc.shafts.inputs import LONGEST_NAME
from calc.shafts.keys.section import KeySection
from calc.shafts.layout.tables import FILLETS
from calc.shafts.model import Load, Section, Segment, Shaft
from calc.sheet import following

from .shafts import Json, tidy

TRANSITIONS = ("fillet", "groove", "thread")
JOINTS = ("keyway", "splines", "thread", "fit")
# In diameters. The reaction of an angular bearing acts up to this far from its seat's middle.
BEARING_REACH = 0.75
# A gear whose pitch circle is no larger, in diameters of the shaft, leaves no room for a hub.
CUT_ON_THE_SHAFT = 1.25
PRESS_FIT = {"type": "fit", "class": "I"}


@dataclass(frozen=True)
class Found:
    place: Label
    section: Json  # as in a case


def found_notches(checked: CheckedShaft) -> list[Found]:
    """A designed shaft has a section for each of its seats already."""
    shaft = checked.shaft
    with following(checked.stiffness.u_span.scope.book):
        found = [*_shoulders(shaft), *(_seats(checked) if checked.is_given else ())]
    return [
        Found(place, {"name": free_name(shaft, name), "z": tidy(z), "raisers": raisers})
        for name, place, z, raisers in found
    ]


def free_name(shaft: Shaft, name: str) -> str:
    taken = {named.name for named in (*shaft.points, *shaft.distributed)}
    name = name[:LONGEST_NAME]
    numbered = (f"{name[: LONGEST_NAME - 5]}_{number}" for number in range(2, len(taken) + 3))
    return next(one for one in (name, *numbered) if one not in taken)


Notch = tuple[str, Label, float, list[Json]]


def _described(shaft: Shaft, z: float, kinds: Collection[str], reach: float = 0) -> list[Section]:
    return [s for s in shaft.sections if abs(s.at - z) <= reach and set(kinds) & set(s.raisers)]


def _segment_at(shaft: Shaft, z: float) -> Segment:
    return min((s for s in shaft.segments if s.start <= z <= s.end), key=lambda s: s.d.value)


def _shoulders(shaft: Shaft) -> Iterator[Notch]:
    for number, (left, right) in enumerate(pairwise(shaft.segments), 1):
        d, D = sorted((left.d.value, right.d.value))
        if D - d < 1e-9 or _described(shaft, left.end, TRANSITIONS):
            continue
        radius = min(FILLETS.up_to("d_to_mm", d)["r_mm"], (D - d) / 2)
        raiser = _groove(shaft, _segment_at(shaft, left.end)) or {
            "type": "fillet",
            "r": tidy(radius),
        }
        place = _("Shoulder between segments %(left)s and %(right)s")
        yield f"shoulder{number}", place % {"left": number, "right": number + 1}, left.end, [raiser]


def _groove(shaft: Shaft, thinner: Segment) -> Json | None:
    """Where one seat is ground up to a groove at its shoulder, the other seats are too."""
    grooved = [s for s in shaft.sections if "groove" in s.raisers and s.widest is not s.segment.d]
    if not grooved or not any(thinner.start <= p.at <= thinner.end for p in shaft.stations):
        return None
    sizes = grooved[0].raisers["groove"].sizes
    d_root = thinner.d.value - (grooved[0].segment.d.value - sizes["d_root"].value)
    if d_root <= thinner.bore.value:
        return None
    return {"type": "groove", "r": sizes["r"].value, "d_root": tidy(d_root)}


def _seats(checked: CheckedShaft) -> Iterator[Notch]:
    shaft = checked.shaft
    under_loads = {load.at for load in shaft.loads}
    for support in shaft.supports:
        reach = BEARING_REACH * _segment_at(shaft, support.at).d.value
        fits = _described(shaft, support.at, ["fit"], reach)
        is_described = any(fit.at == support.at or fit.at not in under_loads for fit in fits)
        if support.bearing != "plain" and not is_described:
            place = _("Bearing seat at “%(name)s”") % {"name": support.name}
            yield f"seat_{support.name}", place, support.at, [dict(PRESS_FIT)]
    for action in checked.loads:
        load = action.point
        assert isinstance(load, Load)
        needs_one = action.T.value and not _described(shaft, load.at, JOINTS)
        if needs_one and (raisers := _joint(load, _segment_at(shaft, load.at))):
            place = _("Seat of “%(name)s”") % {"name": load.name}
            yield f"seat_{load.name}", place, load.at, raisers


def _joint(load: Load, segment: Segment) -> list[Json]:
    """What passes a load's torque to the shaft."""
    d, bore = segment.d.value, segment.bore.value
    if load.type == "gear" and load.data["d"].value <= CUT_ON_THE_SHAFT * d:
        module = load.data.get("module")
        root = d if module is None else load.data["d"].value - 2.5 * module.value
        teeth = {"type": "splines", "form": "involute", "d_root": tidy(root)}
        return [teeth] if bore < root < d else []
    fit = dict(PRESS_FIT) if load.type == "gear" else {"type": "fit", "class": "II"}
    key = KeySection.of(segment.d, conical=False, woodruff=False)
    if not key.exists or key.cell("t1_mm").value >= (d - bore) / 2:
        return [fit]
    return [{"type": "keyway", "b": key.cell("b_mm").value, "t1": key.cell("t1_mm").value}, fit]
