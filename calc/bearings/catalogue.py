"""A bearing from the catalogue, or one's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calc.i18n import Label, _
from calc.sheet import Reading, per_book

from .tables import ANGLES, CATALOGUE, FACTORS, SERIES, TYPES

OWN_TYPES = {**TYPES, "angular": _("angular ball"), "cylindrical-roller": _("cylindrical roller")}
TAPERED_X = 0.4


@dataclass(frozen=True)
class Bearing:
    designation: str
    type: str
    series: str  # empty for one's own
    d: float
    D: float
    B: float
    C: float
    T: float | None = None
    C0: float | None = None
    r: float | None = None
    alpha: float | None = None
    # All three, or none if they are read from the table at the axial load.
    e: float | None = None
    X: float | None = None
    Y: float | None = None

    @property
    def is_tapered(self) -> bool:
        return self.type == "tapered"

    @property
    def is_radial(self) -> bool:
        return self.type in ("radial-ball", "cylindrical-roller")

    @property
    def has_rollers(self) -> bool:
        return self.type in ("tapered", "cylindrical-roller")

    @property
    def is_own(self) -> bool:
        return not self.series

    @property
    def reads_the_table(self) -> bool:
        return self.e is None and self.type != "cylindrical-roller"

    @property
    def type_name(self) -> Label:
        return OWN_TYPES[self.type]

    def factor(self, name: str, axial_share: float = 0.0) -> Reading:
        """e, X or Y. `axial_share` is the axial load over C0."""
        if not self.reads_the_table:
            return Reading.cell(getattr(self, name) or 0.0)
        return FACTORS.where(alpha_deg=self.alpha).read(name, quiet=("Fa_C0",), Fa_C0=axial_share)


def constant_factors(alpha: float | None) -> dict[str, float]:
    rows = FACTORS.where(alpha_deg=alpha).rows
    return {name: rows[0][name] for name in "eXY"} if len(rows) == 1 else {}


@per_book
def catalogue() -> dict[str, Bearing]:
    """In the order of the types, and within a type of the series."""
    bearings = []
    for row in CATALOGUE.rows:
        sizes = {name: row[f"{name}_mm"] for name in ("d", "D", "B", "T", "r")}
        if row["type"] == "tapered":
            alpha, factors = None, {"e": row["e"], "X": TAPERED_X, "Y": row["Y"]}
        else:
            alpha = row["alpha_deg"] or ANGLES[row["type"]][0]
            factors = constant_factors(alpha)
        bearings.append(
            Bearing(
                row["bearing"],
                row["type"],
                row["series"],
                C=row["C_N"],
                C0=row["C0_N"],
                alpha=alpha,
                **sizes,
                **factors,
            )
        )
    in_order = sorted(bearings, key=lambda one: _place_of(one, bearings))
    return {bearing.designation: bearing for bearing in in_order}


def _place_of(bearing: Bearing, others: Sequence[Bearing]) -> tuple[float, ...]:
    """A series that a book adds stands before the first of ours that is no smaller at this bore."""
    series = list(SERIES)
    if bearing.series in series:
        rank: float = series.index(bearing.series)
    else:
        alike = (b for b in others if (b.type, b.d) == (bearing.type, bearing.d))
        larger = (series.index(b.series) for b in alike if b.series in series and b.D >= bearing.D)
        rank = min(larger, default=len(series)) - 0.5
    return list(TYPES).index(bearing.type), rank, bearing.d, bearing.D, bearing.C


@per_book
def series_names() -> Mapping[str, Label]:
    return {name: SERIES.get(name, name) for name in (*SERIES, *CATALOGUE.column("series"))}
