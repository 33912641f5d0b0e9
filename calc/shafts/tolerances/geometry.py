"""Tolerances of form and position, in mm, numbered 1 to 11 as in the manual."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache

from calc.i18n import Label, _
from calc.mechanics import angular_speed
from calc.sheet import (
    LiveList,
    Number,
    Quantity,
    Sheet,
    Slip,
    Stage,
    Step,
    Table,
    Term,
    apply,
    one_of,
)
from calc.sheet.expression import is_nan
from calc.sheet.slips import OMEGA_FOR_N
from calc.sheet.tables import PRACTICE, SHAFT_MANUAL
from calc.sheet.units import MM

from . import tables
from .fits import Fit, in_mm
from .inputs import Duty

FAST_FROM = 1000
NARROW_WHEEL = 0.8

STAGE = Stage(
    "geometry",
    _("Form and position"),
    _(
        "Write each tolerance in mm. The datum is the common axis of the bearing seats; for a "
        "keyway, the axis of its seat."
    ),
)


def _tolerance(key: str, symbol: Label, name: Label) -> Term:
    return Term(key, symbol, name, MM, exact=True, remedy=_("The table has no row for this size."))


CYLINDRICITY = _tolerance("cylindricity", _("T_{cyl}"), _("Cylindricity"))
COAXIALITY = _tolerance("coaxiality", _("T_{coax}"), _("Coaxiality"))
PERPENDICULARITY = _tolerance("perpendicularity", _("T_{perp}"), _("Perpendicularity"))
RUNOUT = _tolerance("runout", _("T_{run}"), _("Radial runout"))
ROUNDNESS = _tolerance("roundness", _("T_{round}"), _("Roundness"))
STRAIGHTNESS = _tolerance("straightness", _("T_{str}"), _("Straightness"))
PARALLELISM = _tolerance("parallelism", _("T_{par}"), _("Parallelism of the keyway"))
SYMMETRY = _tolerance("symmetry", _("T_{sym}"), _("Symmetry of the keyway"))
DEGREES = {
    COAXIALITY: Term("coaxiality_degree", _("q_{coax}"), _("Degree of coaxiality"), exact=True),
    PERPENDICULARITY: Term(
        "perpendicularity_degree", _("q_{perp}"), _("Degree of perpendicularity"), exact=True
    ),
}
_BY_DEGREE = {COAXIALITY: tables.COAXIALITY, PERPENDICULARITY: tables.PERPENDICULARITY}
_PREFERRED_UM: LiveList[float] = LiveList(lambda: tables.SERIES.column("value_um"))

OTHER_TEXTBOOK = Slip(
    "other-textbook", _("This is the factor of another textbook, not that of our method.")
)
OF_A_DEVIATION = Slip("of-a-deviation", _("It is a share of the tolerance, not of a deviation."))
NOT_ROUNDED = Slip("not-rounded", _("Round it to the nearest preferred value."))
GEAR_GRADE = Slip(
    "gear-grade", _("This is the gear's own grade: the degree is read from the table by it.")
)
OTHER_DEGREE = Slip("other-degree", _("This is the degree for perpendicularity."))
OTHER_DIAMETER = Slip(
    "other-diameter",
    _("The table is entered with another diameter: that of the toleranced surface."),
)
KEYWAY_PAIR_EXCHANGED = Slip("keyway-pair-exchanged", _("Parallelism and symmetry are exchanged."))
OF_THE_SEAT = Slip(
    "of-the-seat", _("It is taken from the tolerance of the keyway's width, not of the seat.")
)


def preferred(mm: float) -> float:
    """The nearest of the series; on a tie, the smaller."""
    return min(_PREFERRED_UM, key=lambda um: round(abs(um - 1000 * mm), 6)) / 1000


@cache
def _terms(term: Term) -> tuple[Term, Term]:
    """Before and after rounding."""
    name = _("%(quantity)s, calculated") % {"quantity": term.name}
    calculated = replace(term, key=f"{term.key}_calc", symbol="T", name=name, exact=False)
    return calculated, replace(term, note=_("The nearest preferred value; on a tie, the smaller."))


@dataclass
class _Frames:
    sheet: Sheet
    positions: set[int] = field(default_factory=set)

    def rounded(
        self, position: int, term: Term, value: Quantity, slips: Mapping[Slip, Quantity]
    ) -> None:
        self.positions.add(position)
        before, after = _terms(term)
        calculated = self.sheet.formula(before, value, slips=in_mm(value, lambda: slips))
        result = apply(preferred, calculated)

        def rounded_slips() -> dict[Slip, Quantity | list[Quantity]]:
            return {
                **{slip: [apply(preferred, x), x] for slip, x in slips.items()},
                NOT_ROUNDED: calculated,
            }

        self.sheet.formula(
            after, result, key=True, table=tables.SERIES, slips=in_mm(result, rounded_slips)
        )

    def degree(
        self, term: Term, value: Quantity, source: Table, slips: Mapping[Slip, Quantity]
    ) -> Step:
        known = one_of(sorted(set(_BY_DEGREE[term].column("degree"))))
        return self.sheet.lookup(
            DEGREES[term], value, key=True, table=source, limits=known, slips=lambda: slips
        )

    def tabled(
        self, position: int, term: Term, degree: Step, size: Quantity, other: Quantity
    ) -> None:
        self.positions.add(position)
        table = _BY_DEGREE[term]

        def read(degree: float, size: float) -> float:
            row = table.where(degree=degree).within("over_mm", "to_mm", size)
            return float(row["tolerance_um"]) / 1000

        cell = apply(read, degree, size)
        if is_nan(cell.value):
            rows = table.where(degree=degree.value)
            limits = {"low": min(rows.column("over_mm")), "high": max(rows.column("to_mm"))}
            self.sheet.refuse(
                "d_shoulder" if term is PERPENDICULARITY else "d",
                _("This must be above %(low)s and at most %(high)s.") % limits,
            )
        slips = in_mm(cell, lambda: {OTHER_DIAMETER: apply(read, degree, other)})
        self.sheet.formula(term, cell, key=True, table=table, slips=slips)


def add_frames(sheet: Sheet, fit: Fit, duty: Duty) -> None:
    frames, role = _Frames(sheet.during(STAGE).citing(SHAFT_MANUAL)), fit.surface.role
    of_the_fit = {OTHER_TEXTBOOK: 0.5 * fit.IT, OF_A_DEVIATION: 0.3 * fit.es}
    if position := {"bearing": 1, "wheel": 2, "end": 3}.get(role):
        frames.rounded(position, CYLINDRICITY, 0.3 * fit.IT, of_the_fit)
    if role == "bearing":
        _of_a_bearing(frames, fit, duty)
    elif role == "wheel":
        _of_a_wheel(frames, fit)
    elif role in ("end", "cone", "seal") and duty.n is not None and duty.n.value > FAST_FROM:
        slips = {OMEGA_FOR_N: 48 / angular_speed(duty.n), OTHER_TEXTBOOK: 60 / duty.n}
        position, term = (9, RUNOUT) if role == "seal" else (6, COAXIALITY)
        frames.rounded(position, term, 48 / duty.n, slips)
    if role == "cone":
        # The manual names these two, and gives them no value.
        added = replace(frames, sheet=frames.sheet.citing(PRACTICE))
        for term in (ROUNDNESS, STRAIGHTNESS):
            added.rounded(10, term, 0.3 * fit.IT, of_the_fit)
    if (slot := fit.slot_tolerance) is not None:
        for term, share, other in ((PARALLELISM, 0.6, 4), (SYMMETRY, 4, 0.6)):
            slips = {KEYWAY_PAIR_EXCHANGED: other * slot, OF_THE_SEAT: share * fit.IT}
            frames.rounded(11, term, share * slot, slips)
    positions = ",".join(map(str, sorted(frames.positions)))
    frames.sheet.record("positions", Number(positions or "none"))


def _of_a_bearing(frames: _Frames, fit: Fit, duty: Duty) -> None:
    d, d_shoulder, source = fit.surface.d, fit.surface.d_shoulder, tables.BEARING_DEGREES
    row = source.row(bearing_type=duty.bearing_type)
    square = Number(row["perpendicularity_degree"])
    degree = frames.degree(
        COAXIALITY, Number(row["coaxiality_degree"]), source, {OTHER_DEGREE: square}
    )
    frames.tabled(4, COAXIALITY, degree, d, d if d_shoulder is None else d_shoulder)
    if d_shoulder is not None:
        degree = frames.degree(PERPENDICULARITY, square, source, {})
        frames.tabled(7, PERPENDICULARITY, degree, d_shoulder, d)


def _of_a_wheel(frames: _Frames, fit: Fit) -> None:
    d, d_shoulder, gear = fit.surface.d, fit.surface.d_shoulder, fit.surface.gear
    assert gear is not None
    grade, source = {GEAR_GRADE: Number(gear.grade)}, tables.WHEEL_COAXIALITY
    cell = source.where(grade=gear.grade).cell_up_to("degree", "pitch_to_mm", gear.d_pitch)
    frames.tabled(5, COAXIALITY, frames.degree(COAXIALITY, cell, source, grade), d, gear.d_pitch)

    is_narrow = fit.hub_ratio is not None and (fit.hub_ratio < NARROW_WHEEL).value
    if d_shoulder is not None and is_narrow:
        source = tables.WHEEL_PERPENDICULARITY
        column = "worm_degree" if gear.kind == "worm" else "gear_degree"
        cell = Number(source.row(grade=gear.grade)[column])
        degree = frames.degree(PERPENDICULARITY, cell, source, grade)
        frames.tabled(8, PERPENDICULARITY, degree, d_shoulder, d)
