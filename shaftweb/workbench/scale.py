"""Where a z falls across the page. The drawing and every curve under it share one scale."""

import math
from dataclasses import dataclass

from calc.shafts.model import Shaft
from calc.sheet.numbers import format_number

# A stubby shaft takes only part of the width, or its drawing would fill the screen.
LEAST_SLENDERNESS = 3.5
MOST_TICKS = 6


def percent(share: float) -> str:
    return f"{100 * share:.2f}%"


@dataclass(frozen=True)
class Scale:
    length: float
    span: float  # the z of the right edge

    @classmethod
    def of(cls, shaft: Shaft) -> "Scale":
        thickest = max(segment.d.value for segment in shaft.segments)
        return cls(shaft.length, max(shaft.length, LEAST_SLENDERNESS * thickest))

    def x(self, z: float) -> str:
        return percent(z / self.span)

    def anchor(self, z: float) -> str:
        """Keeps a label near an edge on the page."""
        return "start" if z < 0.08 * self.span else "end" if z > 0.92 * self.span else "middle"

    @property
    def ticks(self) -> list[tuple[str, str]]:
        power = 10 ** math.floor(math.log10(self.span / MOST_TICKS))
        step = next(k * power for k in (1, 2, 5, 10, 20) if self.span / (k * power) <= MOST_TICKS)
        places = [step * index for index in range(int(self.length / step + 1e-9) + 1)]
        return [(self.x(z), format_number(z)) for z in places]

    @property
    def drag_step(self) -> float:
        """A round distance of about a pixel."""
        return float(10 ** math.floor(math.log10(self.span / 50)))
