"""Drawing a reducer shaft at random, within an instructor's ranges."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from random import Random
from typing import Any

from calc.i18n import _
from calc.mechanics import tangential_force
from calc.recipe import VARIES, WHETHER, Lots, Option, Range
from calc.sheet import Number, Sheet
from calc.sheet.in_force import book_in_force
from calc.sheet.numbers import round_to

from .inputs import CYCLE, METHOD, OVERLOAD, TORQUE
from .keys.tables import PARALLEL
from .material import grades_between
from .methods import METHODS, method_named
from .model import HARDENINGS, TORQUE_CYCLES

LAYOUTS = {
    "coupling": _("a gear and a coupling"),
    "pulley": _("a gear and a pulley"),
    "two-gears": _("two gears"),
}

PARAMETERS = (
    Option.of(METHOD),
    Option("layout", _("The shaft carries"), {**VARIES, **LAYOUTS}),
    Range.of(TORQUE),
    Range("span", _("Span, in diameters"), (2.5, 8), (2.5, 12)),
    Range.of(OVERLOAD),
    Option.of(CYCLE),
    Option("sections", _("Sections to check"), {"2": "2", "1": "1", "3": "3", "4": "4"}),
    Option("helical", _("Axial force on the gears"), WHETHER),
    Option("oblique", _("Loads at oblique angles"), WHETHER),
    Option("hollow", _("Hollow shaft"), WHETHER),
    Option("distributed", _("Distributed load"), WHETHER),
    Option("hardening", _("Surface hardening"), WHETHER),
)
# How often a setting that varies comes out as "yes".
_ODDS = {"helical": 0.7, "oblique": 0.4, "hollow": 0.15, "distributed": 0.2, "hardening": 0.25}
# Inside every table, so that no reading is taken at an edge.
_STRENGTHS = (600, 1000)
_RADII = (0.6, 0.8, 1, 1.2, 1.6, 2, 2.5, 3, 4, 5, 6)
_MODULES = (1.5, 2, 2.5, 3, 4, 5, 6, 8)

Json = dict[str, Any]


def suits_a_student(sheet: Sheet) -> bool:
    return "S_min" in sheet.steps and 1.2 <= sheet.steps["S_min"].value <= 8


def _methods_taught() -> list[str]:
    """Where the method varies, a book that has rules for only some of them keeps to those."""
    book = book_in_force()
    rules = book.rules_in("shaft") if book else ()
    named = {name for rule in rules for name in rule.when.get(METHOD.key, ())}
    return [name for name in METHODS if name in named or not named]


def draw_variant(lots: Lots) -> Json:
    random, T = lots.random, lots.number("T")
    has = {key: lots.whether(key, odds) for key, odds in _ODDS.items()}
    draft = _Draft(random, has, T, math.cbrt(1000 * T / (0.2 * random.uniform(15, 25))))
    layout = lots.option("layout", LAYOUTS)
    span = 5 * math.ceil(lots.number("span") * draft.d / 5)
    if layout == "two-gears":
        draft.between_two_gears(span)
    else:
        draft.with_an_end(span, layout)
    method = lots.option("method", _methods_taught())
    return {
        "method": method,
        "material": {"grade": random.choice(grades_between(*_STRENGTHS))},
        "torque_cycle": lots.option("torque_cycle", TORQUE_CYCLES),
        "overload": lots.number("overload", 2),
        "n": 10 * random.randint(6, 145),
        "segments": draft.segments(),
        "supports": draft.supports,
        "loads": draft.loads,
        "distributed": draft.distributed,
        "sections": draft.sections(
            int(lots.settings["sections"]), hardened=method_named(method).COUNTS_HARDENING
        ),
    }


@dataclass
class _Draft:
    random: Random
    has: Mapping[str, bool]
    T: float
    d: float  # by torsion alone
    steps: list[tuple[int, int]] = field(default_factory=list)  # right edge, diameter
    supports: list[Json] = field(default_factory=list)
    loads: list[Json] = field(default_factory=list)
    distributed: list[Json] = field(default_factory=list)
    places: list[Json] = field(default_factory=list)  # for sections, the most telling first

    def with_an_end(self, span: int, layout: str) -> None:
        random, d_end = self.random, math.ceil(self.d)
        d_bearing = 5 * math.ceil((d_end + 3) / 5)
        d_seat = d_bearing + random.randint(3, 5)
        d_collar = d_seat + random.randint(5, 10 - (d_seat - d_bearing))
        left = half_bearing = round(0.25 * d_bearing)
        right = left + span
        z_gear = left + round(random.uniform(0.3, 0.65) * span)
        half_hub = round(
            min(0.6 * d_seat, z_gear - left - half_bearing, 0.7 * (right - half_bearing - z_gear))
        )
        z_end = right + round(random.uniform(1.4, 2.5) * d_end)
        half_end = round(0.55 * (z_end - right))
        self.steps = [
            (z_gear - half_hub, d_bearing),
            (z_gear + half_hub, d_seat),
            (right - half_bearing, d_collar),
            (z_end - half_end, d_bearing),
            (z_end + half_end, d_end),
        ]
        self.stand_on(left, right)
        end: Json = {"name": "coupling", "type": "coupling", "k": random.choice((125, 250))}
        if layout == "pulley":
            ratio = random.choice((2, 2.5, 3, 4, 5, 10, 20, 30))
            end = {"name": "pulley", "type": "belt", "d": self.pitch(4, 6), "ratio": ratio}
        torque = random.choice((1, -1)) * self.T
        end |= {"z": z_end, "angle": self.angle(), "T": torque, "mass": self.mass(3 * d_end)}
        self.loads = [self.gear("wheel", z_gear, self.pitch(3, 6), "balance"), end]
        self.spread(z_gear + half_hub, right - half_bearing)
        others = [
            self.fillet(z_gear + half_hub, d_seat),
            self.fillet(z_end - half_end, d_end),
            {"z": right, "raisers": [{"type": "fit", "class": "I"}]},
        ]
        self.places = [self.seat(z_gear, d_seat), *random.sample(others, len(others))]

    def between_two_gears(self, span: int) -> None:
        random, d_seat = self.random, math.ceil(self.d) + 3
        d_bearing = 5 * ((d_seat - 3) // 5)
        left = half_bearing = round(0.25 * d_bearing)
        right = left + span
        z1 = left + round(random.uniform(0.25, 0.38) * span)
        z2 = left + round(random.uniform(0.62, 0.75) * span)
        half_hub = round(
            min(0.6 * d_seat, 0.4 * (z2 - z1), z1 - left - half_bearing, right - z2 - half_bearing)
        )
        self.steps = [
            (z1 - half_hub, d_bearing),
            (z1 + half_hub, d_seat),
            (z2 - half_hub, d_seat + random.randint(5, 10)),
            (z2 + half_hub, d_seat),
            (right + half_bearing, d_bearing),
        ]
        self.stand_on(left, right)
        self.loads = [
            self.gear("wheel", z1, self.pitch(4.5, 6), random.choice((1, -1)) * self.T),
            self.gear("pinion", z2, self.pitch(2.2, 3.2), "balance"),
        ]
        self.spread(z1 + half_hub, z2 - half_hub)
        fillets = [self.fillet(z2 - half_hub, d_seat), self.fillet(z1 + half_hub, d_seat)]
        self.places = [self.seat(z2, d_seat), fillets[0], self.seat(z1, d_seat), fillets[1]]

    def stand_on(self, left: int, right: int) -> None:
        bearing = self.random.choice(("ball", "ball", "tapered-roller"))
        axial = self.random.random() < 0.5
        self.supports = [
            {"name": "left", "z": left, "axial": axial, "bearing": bearing},
            {"name": "right", "z": right, "axial": not axial, "bearing": bearing},
        ]

    def pitch(self, least: float, most: float) -> int:
        return 2 * math.ceil(self.random.uniform(least, most) * self.d / 2)

    def angle(self) -> int:
        if not self.has["oblique"]:
            return self.random.randrange(0, 360, 90)
        return self.random.choice((30, 45, 60)) + self.random.randrange(0, 360, 90)

    def mass(self, diameter: float) -> float:
        """Of a light steel disc, in kg."""
        return round_to(3e-6 * diameter**2 * self.d, 2)

    def gear(self, name: str, z: int, d: int, T: float | str) -> Json:
        random, Ft = self.random, tangential_force(Number(self.T), Number(d)).value
        Fa = random.choice((1, -1)) * random.uniform(0.145, 0.355) * Ft
        return {
            "name": name,
            "type": "gear",
            "z": z,
            "d": d,
            "angle": self.angle(),
            "T": T,
            "Fr": round(round_to(random.uniform(0.363, 0.387) * Ft, 3)),
            "Fa": round(round_to(Fa, 3)) if self.has["helical"] else 0,
            "module": min(_MODULES, key=lambda module: abs(module - self.d / 14)),
            "mass": self.mass(d),
        }

    def spread(self, z1: int, z2: int) -> None:
        if self.has["distributed"]:
            q = self.random.choice((1, -1)) * self.random.randint(2, 50)
            self.distributed = [
                {"name": "sleeve", "z1": z1, "z2": z2, self.random.choice(("qx", "qy")): q}
            ]

    def seat(self, z: int, d: int) -> Json:
        key = PARALLEL.up_to("d_to_mm", d)
        cutter = self.random.choice(("end-mill", "end-mill", "disc"))
        keyway = {"type": "keyway", "b": key["b_mm"], "t1": key["t1_mm"], "cutter": cutter}
        fit = {"type": "fit", "class": self.random.choice(("I", "II", "III"))}
        return {"z": z, "raisers": [keyway, fit]}

    def fillet(self, z: int, d: int) -> Json:
        radii = [r for r in _RADII if 0.02 * d <= r <= 0.05 * d]
        return {"z": z, "raisers": [{"type": "fillet", "r": self.random.choice(radii)}]}

    def segments(self) -> list[Json]:
        thinnest = min(d for _edge, d in self.steps)
        bore = (
            {"bore": round(self.random.uniform(0.32, 0.48) * thinnest)}
            if self.has["hollow"]
            else {}
        )
        starts = [0, *(edge for edge, _d in self.steps)]
        return [
            {"length": edge - start, "d": d, **bore}
            for start, (edge, d) in zip(starts, self.steps, strict=False)
        ]

    def sections(self, count: int, *, hardened: bool) -> list[Json]:
        places = sorted(self.places[:count], key=lambda place: place["z"])
        sections = [
            {"name": name, **place, "Ra": self.random.choice((0.8, 0.8, 1.6, 3.2))}
            for name, place in zip("ABCD", places, strict=False)
        ]
        if hardened and self.has["hardening"]:
            self.random.choice(sections)["hardening"] = self.random.choice(list(HARDENINGS)[1:])
        return sections
