"""The sequence `shaft-layout`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.i18n import Label, _
from calc.sheet import ZERO, Fields, Number, Quantity, Sheet, Step

from .advice import review_diameters, review_lengths
from .diameters import Diameters, choose_diameters
from .distances import read_distances
from .lengths import Lengths, Parts, lay_out
from .schemes import OVERHANGS, SCHEMES, Scheme
from .shoulders import Shoulders, choose_shoulders

SYMBOLS: Mapping[str, Label] = {
    "d_mate": _("d_{mate}"),
    "df1": "d_{f1}",
    "da1": "d_{a1}",
    "b1": "b_{1}",
    "hub_length": _("l_{hub}"),
    "hub_length2": _("l_{hub2}"),
    "span_min": "l_{min}",
    "side_space": "s",
}


@dataclass(frozen=True)
class Layout:
    sizes: Diameters
    shoulders: Shoulders
    lengths: Lengths | None  # None until the bearing's width is known

    @property
    def summary(self) -> list[Step]:
        sizes, end = self.sizes, self.sizes.end
        steps = [
            None if end is None else end.d,
            sizes.d_bearing,
            sizes.d_wheel,
            self.shoulders.d_collar,
        ]
        steps += [] if self.lengths is None else [self.lengths.total, self.lengths.span]
        return [step for step in steps if step is not None]


@dataclass(frozen=True)
class LayoutTask:
    layout: Layout
    T: Quantity
    overhang: str
    d_mate: Quantity | None
    df1: Quantity | None


def optional(given: Fields, key: str, applies: bool) -> Quantity | None:
    return given.quantity(key, SYMBOLS[key], above=0) if applies and key in given else None


def spacing(given: Fields, scheme: Scheme) -> dict[str, Any]:
    """The room that the other shafts of the reducer ask for."""
    keys = ("span_min", "side_space") if scheme.has_one_gear_in_span else ()
    return {key: given.quantity(key, SYMBOLS[key], default=0, at_least=0) for key in keys}


def solve_layout(sheet: Sheet, data: Mapping[str, Any]) -> LayoutTask:
    given = sheet.read(data)
    scheme = SCHEMES[given.option("scheme", SCHEMES)]
    T = given.quantity("T", "T", above=0)
    overhang = given.option("overhang", OVERHANGS, "coupling") if scheme.has_end else ""
    if overhang:
        sheet.record("overhang", Number(overhang))
    d_mate = optional(given, "d_mate", scheme.has_end)
    df1 = optional(given, "df1", scheme.has_pinion and scheme.form != "overhung")

    sizes = choose_diameters(sheet, scheme, T, d_mate, {})
    shoulders = choose_shoulders(sheet, sizes, df1)
    review_diameters(sheet, sizes, shoulders)
    lengths = None
    if "B" in given:
        lengths = lay_out(sheet, sizes, shoulders, _read_parts(given, scheme, data))
        review_lengths(sheet, lengths)
    return LayoutTask(Layout(sizes, shoulders, lengths), T, overhang, d_mate, df1)


def _read_parts(given: Fields, scheme: Scheme, data: Mapping[str, Any]) -> Parts:
    def size(key: str, applies: bool) -> Quantity:
        return given.quantity(key, SYMBOLS[key], above=0) if applies else ZERO

    # An arm may also stand in its gear, as it does in `reducer-shaft`.
    gears = {"gear": "arm"} | ({} if scheme.has_end else {"gear2": "arm2"})
    arms = [
        (given.child(gear), "arm") if data.get(gear) and key not in given else (given, key)
        for gear, key in gears.items()
    ]
    return Parts(
        given.quantity("B", "B", above=0),
        size("hub_length", scheme.has_wheel),
        size("hub_length2", scheme.form == "two-wheels"),
        size("da1", scheme.has_pinion),
        size("b1", scheme.has_pinion),
        distances=read_distances(given, scheme, arms),
        **spacing(given, scheme),
    )
