"""What one failure says about the candidates that have not been tried.

A check depends on only some of the decisions, so it fails again wherever those are the same.
Where they differ only in levers, such as a hub's length, it still fails if it missed by more
than the levers could make up.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from calc.sheet import Step
from calc.sheet.expression import Call

from .trial import (
    BEARING,
    BEARING_TYPE,
    BORE,
    D_COLLAR,
    D_END,
    D_SHOULDER,
    D_WHEEL,
    END_THREAD,
    END_TYPE,
    HARDENING,
    HUB_KEYS,
    KEY_TYPE,
    REACH,
    STEEL,
    TRANSITION,
    VARIED,
    Candidate,
    Failure,
)

LENGTHS = (*HUB_KEYS, REACH)
DIAMETERS = (D_WHEEL, D_SHOULDER, D_COLLAR)
# The power of a lever's ratio that bounds its effect. A load is about linear in a length, and a
# deflection cubic. Each lever is only a part of its span or arm, which leaves a wide reserve.
ON_A_REACTION, ON_A_MOMENT, ON_A_DEFLECTION, ON_A_STIFFNESS = 1.5, 2, 3, 4
# A section's modulus is cubic in its diameter, and its notch changes too.
ON_A_SECTION = 6
# The span reaches the moment at the right bearing only through the offset of its reaction.
BESIDE_THE_SPAN = 0.25
FORM = (END_TYPE, END_THREAD, KEY_TYPE, TRANSITION, BEARING_TYPE)
SEGMENT_SIZES: Mapping[str, tuple[str, ...]] = {
    **dict.fromkeys(("bearing", "seal", "nut", "spacer"), (BORE,)),
    **dict.fromkeys(("end", "neck"), (END_TYPE, D_END)),
    "wheel": (D_WHEEL,),
    "collar": (D_COLLAR,),
    "shoulder": (D_SHOULDER,),
}
END_SECTIONS = ("end", "seal_end", "seal_neck")
# Equal to no real finish, so that only a failure which no finish cures can match it.
ANY_FINISH = dict.fromkeys((STEEL, HARDENING, TRANSITION), "any")
STATIONS = ("left", "right", "gear", "gear2")


@dataclass(frozen=True)
class Dependence:
    same: tuple[str, ...]
    levers: tuple[tuple[str, float], ...] = ()


def _levers(keys: Iterable[str], power: float) -> tuple[tuple[str, float], ...]:
    return tuple((key, power) for key in keys)


@cache
def _dependence(field: str, is_a_check: bool) -> Dependence:
    part, _dot, rest = field.partition(".")
    place, _dot, name = rest.partition(".")
    sizes = tuple(key for word, keys in SEGMENT_SIZES.items() if word in place for key in keys)
    if part == "bearing" and is_a_check:
        return Dependence((BEARING,), _levers(LENGTHS, ON_A_REACTION))
    if part == "tolerances":
        return Dependence((END_TYPE, BEARING_TYPE, *(() if is_a_check else (*FORM, *sizes))))
    if part == "shaft" and place in STATIONS and is_a_check:
        levers = _levers(LENGTHS, ON_A_DEFLECTION) + _levers(DIAMETERS, ON_A_STIFFNESS)
        return Dependence((BEARING,), levers)
    if field == "shaft.twist":  # of the thinnest segment. A cone's mean size goes with its length
        diameters = _levers((D_END, BORE, *DIAMETERS), ON_A_SECTION)
        return Dependence((END_TYPE, END_THREAD), (*diameters, (REACH, 1)))
    if part == "shaft" and is_a_check and place in ("deflection", "overhang"):
        levers = _levers(LENGTHS, ON_A_DEFLECTION) + _levers((D_END, *DIAMETERS), ON_A_STIFFNESS)
        return Dependence((BEARING, END_TYPE, END_THREAD), levers)
    if part == "shaft" and name and (sizes or place == "pinion"):
        return _of_a_section(place, name, sizes, is_a_check)
    if field == "shaft.critical_speed":
        return Dependence(tuple(key for key in VARIED if key != TRANSITION))
    if part == "z":
        return Dependence((BEARING, *LENGTHS))
    return Dependence((*FORM, BEARING) if part == "bearing" else FORM)


def _of_a_section(section: str, name: str, sizes: tuple[str, ...], is_a_check: bool) -> Dependence:
    same: tuple[str, ...] = (STEEL,) if name == "static" else (STEEL, HARDENING)
    # A step beside a cut gear vanishes where the two diameters happen to be equal.
    is_smooth = is_a_check and "pinion" not in section
    smooth = [key for key in sizes if is_smooth and key in (*DIAMETERS, BORE)]
    same += tuple(key for key in sizes if key not in smooth)
    levers = _levers(smooth, ON_A_SECTION)
    if section in END_SECTIONS:  # they carry only what is on the end
        return Dependence((*same, REACH, KEY_TYPE), levers)
    if section not in ("bearing_left", "bearing_right") and "_" in section:
        same += (TRANSITION,)
    levers += _levers(HUB_KEYS, BESIDE_THE_SPAN if section == "bearing_right" else ON_A_MOMENT)
    return Dependence((*same, BEARING), (*levers, (REACH, ON_A_MOMENT)))


def _miss(check: Step | None) -> float:
    """The ratio of the two sides of a failed inequality."""
    if check is None or not isinstance(check.expression, Call):
        return math.inf
    sides = [abs(side.value) for side in check.expression.args]
    return max(sides) / min(sides) if min(sides) else math.inf


class Lessons:
    def __init__(self) -> None:
        self._misses: dict[Dependence, dict[tuple[object, ...], list[tuple[Candidate, float]]]] = (
            defaultdict(dict)
        )

    def learn(self, candidate: Candidate, failures: Iterable[Failure]) -> None:
        for failure in failures:
            on = _dependence(failure.field, failure.check is not None)
            alike = self._misses[on].setdefault(tuple(map(candidate.get, on.same)), [])
            alike.append((candidate, _miss(failure.check) if on.levers else math.inf))

    def rule_out_shape(self, shape: Candidate, finishes: Iterable[Candidate]) -> bool:
        """With every finish, and with any faces if it has none yet."""
        return self.rule_out({**shape, **ANY_FINISH}) or all(
            self.rule_out({**shape, **finish}) for finish in finishes
        )

    def rule_out(self, candidate: Candidate) -> bool:
        return any(
            miss >= _leverage(on, failed, candidate)
            for on, misses in self._misses.items()
            for failed, miss in misses.get(tuple(map(candidate.get, on.same)), ())
        )


def _leverage(on: Dependence, failed: Candidate, other: Candidate) -> float:
    leverage = 1.0
    for key, power in on.levers:
        a, b = failed.get(key), other.get(key)
        if a != b:
            if a is None or b is None:
                return math.nan  # a face that is still open: no miss compares as larger
            leverage *= (max(a, b) / min(a, b)) ** power
    return leverage
