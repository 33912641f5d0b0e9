"""The sequence `shaft-layout`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.sheet import Number, Quantity, Sheet, Step

from . import inputs
from .advice import review_diameters, review_lengths
from .diameters import Diameters, choose_diameters
from .lengths import Lengths, lay_out
from .schemes import SCHEMES
from .shoulders import Shoulders, choose_shoulders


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


def solve_layout(sheet: Sheet, data: Mapping[str, Any]) -> LayoutTask:
    given = sheet.read(data)
    scheme = SCHEMES[given[inputs.SCHEME]]
    T = given[inputs.TORQUE]
    overhang = given[inputs.OVERHANG] if scheme.has_end else ""
    if overhang:
        sheet.record("overhang", Number(overhang))
    d_mate = inputs.optional(given, inputs.MATE.key, scheme.has_end)
    df1 = inputs.optional(
        given, inputs.PINION_ROOT.key, scheme.has_pinion and scheme.form != "overhung"
    )

    sizes = choose_diameters(sheet, scheme, T, d_mate, {})
    shoulders = choose_shoulders(sheet, sizes, df1)
    review_diameters(sheet, sizes, shoulders)
    lengths = None
    if inputs.BEARING_WIDTH.key in given:
        lengths = lay_out(sheet, sizes, shoulders, inputs.read_parts(given, scheme, data))
        review_lengths(sheet, lengths)
    return LayoutTask(Layout(sizes, shoulders, lengths), T, overhang, d_mate, df1)
