"""A pinion or worm cut on the shaft, and its table (GOST 2.403, 2.405, 2.406)."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from calc.drawing.dimensions import degrees_and_minutes
from calc.drawing.lettering import number
from calc.i18n import Label, _
from calc.sheet import Step

from ..reducer_shaft.forces import Mesh
from .entries import Entries
from .part import Teeth

WORM_STARTS = (1, 2, 4)
USUAL_FRICTION_ANGLE = 2.0
_HANDS = {"right": _("Right-hand"), "left": _("Left-hand")}

MODULE, TEETH = _("Module"), _("Number of teeth")
PITCH_DIAMETER, ROOT_DIAMETER = _("Pitch diameter"), _("Root diameter")
RACK, SHIFT = _("Basic rack"), _("Profile shift coefficient")

Row = tuple[Label, str, Label | None]  # one without a value is left off


@dataclass(frozen=True)
class Pair:
    """Where a project has designed the gear. A lone shaft knows only what its task states."""

    steps: Mapping[str, Step]  # of the whole project
    name: str

    def step(self, key: str) -> Step | None:
        return self.steps.get(f"{self.name}.{key}")


def standard(code: str) -> Label:
    return _("GOST %(code)s") % {"code": code}


def _shown(value: float | None, text: Callable[[float], str] = number) -> str | None:
    return None if value is None else text(value)


def _arctan(opposite: float | None, adjacent: float | None) -> float | None:
    if opposite is None or not adjacent:
        return None
    return math.degrees(math.atan(opposite / adjacent))


def tooth_twins(mesh: Mesh, pair: Pair) -> Iterator[list[Step]]:
    for own, key in ((mesh.da, "da1"), (mesh.df, "df1")):
        yield [step for step in (pair.step(key), own) if isinstance(step, Step)]


def read_teeth(mesh: Mesh, entries: Entries, pair: Pair | None) -> Teeth:
    reader = _Reader(mesh, entries, pair)
    if mesh.gear.kind == "bevel":
        return reader.bevel()
    rows = reader.worm() if mesh.gear.kind == "worm" else reader.cylindrical()
    return reader.teeth([*rows, (ROOT_DIAMETER, "df", _shown(entries.number(mesh.df)))])


class _Reader:
    def __init__(self, mesh: Mesh, entries: Entries, pair: Pair | None) -> None:
        self.mesh, self.gear, self.entries, self.pair = mesh, mesh.gear, entries, pair
        self.m, self.d = entries.number(mesh.gear.data["m"]), entries.number(mesh.d)

    def of_pair(self, key: str, high: float = 5000) -> float | None:
        return None if self.pair is None else self.entries.number(self.pair.step(key), high=high)

    def stated(self, key: str) -> float | None:
        return self.entries.number(self.gear.data.get(key), 0, math.inf)

    @property
    def Ft(self) -> float | None:
        return self.entries.number(self.mesh.Ft, high=math.inf)

    def grade(self, code: str) -> Row:
        is_chosen = self.pair is not None and self.pair.step("grade") is not None
        grade = self.of_pair("grade", 12) if is_chosen else self.gear.grade
        name = _("Accuracy to %(standard)s") % {"standard": standard(code)}
        return name, "–", _shown(grade, lambda grade: f"{number(grade)}-B")

    def teeth(
        self, rows: Sequence[Row], module: float | None = None, angle: float | None = None
    ) -> Teeth:
        table = [(name, symbol, value) for name, symbol, value in rows if value is not None]
        return Teeth(self.gear.kind, self.d, table, module or self.m, angle)

    def cylindrical(self) -> list[Row]:
        m, d, z, shift, working_d = self.m, self.d, self.of_pair("z1"), 0.0, None
        beta: float | None = 0.0
        if self.gear.kind == "helical" and self.pair is not None:
            beta = self.of_pair("beta", 60)
        elif self.gear.kind == "helical":
            beta = self.stated("beta") or _arctan(self.stated("Fa"), self.Ft)
        if self.pair is None and m and d and beta is not None and beta < 80:
            # A stated diameter is seldom a whole number of teeth. A shift makes up the rest, and
            # leaves the tip and root diameters as they were calculated.
            transverse = m / math.cos(math.radians(beta))
            z = max(1, round(d / transverse))
            if shift := round((d - z * transverse) / (2 * m), 3):
                d, working_d = z * transverse, d
        helix: list[Row] = [
            (_("Helix angle"), "β", _shown(beta, degrees_and_minutes)),
            (_("Hand of the helix"), "–", _HANDS.get(self.gear.hand)),
        ]
        return [
            (MODULE, "m", _shown(m)),
            (TEETH, "z", _shown(z)),
            *(helix if self.gear.kind == "helical" else ()),
            (RACK, "–", standard("13755-2015")),
            (SHIFT, "x", None if z is None else "+" * (shift > 0) + number(shift)),
            self.grade("1643-81"),
            (PITCH_DIAMETER, "d", _shown(d)),
            (_("Working pitch diameter"), "dw", _shown(working_d)),
        ]

    def worm(self) -> list[Row]:
        m, d, starts, lead_angle = self.m, self.d, self.of_pair("z1"), self.of_pair("gamma", 60)
        if self.pair is not None and self.pair.step("dw1") is not None:
            d = self.d = self.of_pair("d1")  # the shaft is loaded at the working diameter
        if self.pair is None and m and d and (angle := _arctan(self.Ft, self.stated("Fa"))):
            # Ft/Fa is the tangent of the lead angle and the friction angle together.
            estimate = d / m * math.tan(math.radians(angle - USUAL_FRICTION_ANGLE))
            starts = min(WORM_STARTS, key=lambda count: abs(count - estimate))
            lead_angle = _arctan(starts * m, d)
        return [
            (MODULE, "m", _shown(m)),
            (_("Number of the worm's starts"), "z1", _shown(starts)),
            (_("Type of the worm"), "–", "ZA"),
            (_("Pitch lead angle"), "γ", _shown(lead_angle, degrees_and_minutes)),
            (_("Hand of the thread"), "–", _HANDS[self.gear.hand]),
            (_("Basic worm"), "–", standard("19036-94")),
            self.grade("3675-81"),
            (PITCH_DIAMETER, "d1", _shown(d)),
            (_("Lead of the thread"), "pz1", _shown(starts and m and math.pi * m * starts)),
        ]

    def bevel(self) -> Teeth:
        z, module, outer, distance = map(self.of_pair, ("z1", "me", "de1", "Re"))
        delta = self.of_pair("delta1", 85)
        if self.pair is None:
            delta = self.stated("delta") or _arctan(self.stated("Fa"), self.stated("Fr"))
            delta = delta if delta and 1 <= delta <= 85 else None
            if self.m and self.d and delta and (tip := self.entries.number(self.mesh.da)):
                z = max(1, round(self.d / self.m))
                module = tip / (z + 2 * math.cos(math.radians(delta)))
                outer = z * module
                distance = outer / 2 / math.sin(math.radians(delta))
        dedendum = _arctan(module and 1.2 * module, distance)
        rows: list[Row] = [
            (_("Outer transverse module"), "me", _shown(module)),
            (TEETH, "z", _shown(z)),
            (_("Type of the teeth"), "–", _("Straight")),
            (RACK, "–", standard("13754-81")),
            (SHIFT, "xe", "0"),
            (_("Pitch cone angle"), "δ", _shown(delta, degrees_and_minutes)),
            self.grade("1758-81"),
            (_("Outer cone distance"), "Re", _shown(distance)),
            (_("Outer pitch diameter"), "de", _shown(outer)),
            (
                _("Root cone angle"),
                "δf",
                _shown(delta and dedendum and max(0, delta - dedendum), degrees_and_minutes),
            ),
        ]
        return self.teeth(rows, module, delta if module and distance and outer else None)
