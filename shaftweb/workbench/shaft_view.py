"""A shaft as its page shows it: the drawing to scale, the curves and the critical section."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from calc.exploring.remedies import Remedy, remedies
from calc.exploring.survey import Spot, Survey
from calc.shafts.model import RAISERS, Point, Shaft, Support
from calc.sheet import CaseError
from calc.sheet.numbers import format_exact, format_number

from .charts import Chart, charts, safety_chart
from .running import Run
from .scale import Scale, percent

# Shares of the page's width, on a phone.
ROOM_FOR_A_DIAMETER = 0.1
ROOM_FOR_A_LETTER = 0.024
LONGEST_LABEL = 12


@dataclass(frozen=True)
class Box:
    x: str
    y: str
    width: str
    height: str
    middle: str = ""
    label: str = ""


@dataclass(frozen=True)
class Handle:
    """A support or a load. The sections that stand at it move with it."""

    point: Point
    is_support: bool
    x: str
    y: str  # of the surface that it touches
    z: str
    label: str  # empty where there is no room
    anchor: str
    moves: str


@dataclass(frozen=True)
class Row:
    spot: Spot
    raisers: str
    ST: float
    resists_fatigue: bool
    resists_yield: bool


class ShaftView:
    def __init__(self, seen: Survey) -> None:
        self.seen, self.subject, self.critical = seen, seen.subject, seen.critical
        self.shaft: Shaft = seen.subject.checked.shaft
        self.scale = Scale.of(self.shaft)
        self.height = max(segment.d.value for segment in self.shaft.segments)
        self.remedies: list[Remedy] = remedies(self.subject, self.critical) if self.critical else []

    @property
    def view_box(self) -> str:
        return f"0 0 1000 {max(1000 * self.height / self.scale.span, 8):.1f}"

    @property
    def numbers(self) -> dict[str, str]:
        """For the script, and so with a point in any language."""
        scale = self.scale
        return {"span": str(scale.span), "length": str(scale.length), "step": str(scale.drag_step)}

    def _box(self, start: float, end: float, d: float, label: str = "") -> Box:
        x, share = self.scale.x, d / self.height
        has_room = (end - start) / self.scale.span >= ROOM_FOR_A_DIAMETER * len(label) / 3.5
        top, middle = percent((1 - share) / 2), x((start + end) / 2)
        return Box(x(start), top, x(end - start), percent(share), middle, label * has_room)

    @property
    def segments(self) -> list[Box]:
        return [
            self._box(s.start, s.end, s.d.value, f"Ø{format_number(s.d.value)}")
            for s in self.shaft.segments
        ]

    @property
    def bores(self) -> list[Box]:
        return [
            self._box(s.start, s.end, s.bore.value) for s in self.shaft.segments if s.bore.value
        ]

    @property
    def spreads(self) -> list[Box]:
        return [self._box(load.start, load.end, self.height) for load in self.shaft.distributed]

    @property
    def notches(self) -> list[tuple[Spot, Box]]:
        sections = [(spot, spot.section) for spot in self.seen.spots]
        return [(spot, self._box(s.at, s.at, s.segment.d.value)) for spot, s in sections]

    @property
    def handles(self) -> Iterator[Handle]:
        shaft, scale = self.shaft, self.scale
        taken_to = {True: -1.0, False: -1.0}  # how far the labels below, and above, reach
        for point in shaft.stations:
            is_support, anchor = isinstance(point, Support), scale.anchor(point.at)
            d = max(s.d.value for s in shaft.segments if s.start <= point.at <= s.end)
            label = point.name[:LONGEST_LABEL]
            width = ROOM_FOR_A_LETTER * len(label)
            left = point.at / scale.span - width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
            has_room = left >= taken_to[is_support]
            if has_room:
                taken_to[is_support] = left + width
            riders = [
                s.name for s in shaft.sections if s.at == point.at and s.widest is s.segment.d
            ]
            yield Handle(
                point,
                is_support,
                scale.x(point.at),
                percent(0.5 + (d if is_support else -d) / (2 * self.height)),
                f"{point.at:.10g}",
                label * has_room,
                anchor,
                " ".join((point.name, *riders)),
            )

    @cached_property
    def critical_x(self) -> str:
        return self.scale.x(self.critical.section.at) if self.critical else ""

    @property
    def charts(self) -> list[Chart]:
        safety = safety_chart(self.seen, self.scale)
        return [*([safety] if safety else []), *charts(self.seen, self.scale)]

    @property
    def rows(self) -> list[Row]:
        return [
            Row(s, _raisers(s), s.value("ST"), s.passes("fatigue"), s.passes("static"))
            for s in self.seen.spots
        ]

    @property
    def has_found(self) -> bool:
        return any(spot.is_found for spot in self.seen.spots)

    @property
    def fails_unseen(self) -> bool:
        """At a notch that none of the sheet's conditions is about."""
        return any(spot.is_found and not spot.holds for spot in self.seen.spots)

    @property
    def in_vain(self) -> list[str]:
        return [str(remedy.label) for remedy in self.remedies if not remedy.helps]

    @property
    def mass(self) -> float | None:
        step = self.subject.step("shaft_mass")
        return None if step is None else float(step.value)


def _raisers(spot: Spot) -> str:
    def named(kind: str) -> str:
        r = spot.section.raisers[kind].sizes.get("r")
        return str(RAISERS[kind]) + ("" if r is None else f" r\u00a0=\u00a0{format_exact(r.value)}")

    return ", ".join(map(named, spot.section.raisers))


def shaft_views(run: Run) -> list[ShaftView]:
    try:
        return [ShaftView(seen) for seen in run.surveys]
    except CaseError as error:  # in trying the remedies
        run.refuse(error)
        return []
