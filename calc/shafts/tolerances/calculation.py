"""The sequence `shaft-tolerances`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calc.sheet import Sheet

from .fits import Fit, choose_fit
from .geometry import add_frames
from .inputs import Duty, Surface, read_duty, read_surfaces


@dataclass(frozen=True)
class Tolerances:
    duty: Duty
    fits: Sequence[Fit]


def solve_tolerances(sheet: Sheet, data: Mapping[str, Any]) -> Tolerances:
    given = sheet.read(data)
    return assign_tolerances(sheet, read_duty(given), read_surfaces(given))


def assign_tolerances(sheet: Sheet, duty: Duty, surfaces: Sequence[Surface]) -> Tolerances:
    scopes = [sheet.strict().scope(s.name, s.mark, s.title).minor(not s.is_key) for s in surfaces]
    sheet.offer(n=duty.n, bearing_type=duty.bearing_type, reversing=duty.reversing)
    for own, surface in zip(scopes, surfaces, strict=True) if sheet.book else ():
        own.offer(**_data_of(surface))
    fits = [choose_fit(own, surface, duty) for own, surface in zip(scopes, surfaces, strict=True)]
    for own, fit in zip(scopes, fits, strict=True):
        add_frames(own, fit, duty)
    return Tolerances(duty, fits)


def _data_of(surface: Surface) -> dict[str, Any]:
    data = {
        name: getattr(surface, name) for name in ("role", "d", "d_shoulder", "key", "key_length")
    }
    if (gear := surface.gear) is None:
        return data
    return data | {
        "gear": gear.kind,
        "grade": gear.grade,
        "d_pitch": gear.d_pitch,
        "hub_length": gear.hub_length,
    }
