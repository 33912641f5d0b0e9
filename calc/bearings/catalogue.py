"""A bearing from the catalogue, or one's own."""

from dataclasses import dataclass
from functools import cache

from calc.i18n import Label, _
from calc.sheet import Fields, Reading

from .tables import CATALOGUE, FACTORS, SERIES, TYPES

OWN_TYPES = {**TYPES, "angular": _("angular ball"), "cylindrical-roller": _("cylindrical roller")}
TAPERED_X = 0.4
LONGEST_DESIGNATION = 30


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


def _constant_factors(alpha: float | None) -> dict[str, float]:
    rows = FACTORS.where(alpha_deg=alpha).rows
    return {name: rows[0][name] for name in "eXY"} if len(rows) == 1 else {}


@cache
def catalogue() -> dict[str, Bearing]:
    """In the order of the types, and within a type of the series."""
    bearings = []
    for row in CATALOGUE.rows:
        sizes = {name: row[f"{name}_mm"] for name in ("d", "D", "B", "T", "r")}
        factors = _constant_factors(row["alpha_deg"])
        if row["type"] == "tapered":
            factors = {"e": row["e"], "X": TAPERED_X, "Y": row["Y"]}
        bearings.append(
            Bearing(
                row["bearing"],
                row["type"],
                row["series"],
                C=row["C_N"],
                C0=row["C0_N"],
                alpha=row["alpha_deg"],
                **sizes,
                **factors,
            )
        )
    bearings.sort(
        key=lambda bearing: (list(TYPES).index(bearing.type), list(SERIES).index(bearing.series))
    )
    return {bearing.designation: bearing for bearing in bearings}


def read_own_bearing(given: Fields) -> Bearing | None:
    if "own_bearing" not in given:
        return None
    fields = given.child("own_bearing")
    kind = fields.option("type", OWN_TYPES)
    d = fields.number("d", above=0)
    sizes = {"d": d, "D": fields.number("D", above=d)} | _positive(fields, "B", "C")
    sizes |= _positive(fields, *(key for key in ("r", "C0") if key in fields))
    if kind == "tapered":
        sizes["T"] = fields.number("T", sizes["B"], above=0)
        sizes |= _positive(fields, "e", "Y") | {"X": fields.number("X", TAPERED_X, above=0)}
    elif kind != "cylindrical-roller":
        sizes |= _read_ball_factors(fields, kind)
    by_its_sizes = "x".join(f"{sizes[key]:g}" for key in "dDB")
    return Bearing(_read_designation(fields, by_its_sizes), kind, "", **sizes)


def _positive(fields: Fields, *keys: str) -> dict[str, float]:
    return {key: fields.number(key, above=0) for key in keys}


def _read_ball_factors(fields: Fields, kind: str) -> dict[str, float]:
    """The contact angle, with e, X and Y, or else the C0 by which they are read."""
    if kind == "angular":
        alpha = fields.number("angle", above=0, at_most=45)
    else:
        alpha = float(kind.partition("angular-")[2] or 0)
    if any(key in fields for key in "eXY") or not FACTORS.where(alpha_deg=alpha).rows:
        return {"alpha": alpha, **_positive(fields, "e", "X", "Y")}
    return {"alpha": alpha, **(_constant_factors(alpha) or _positive(fields, "C0"))}


def _read_designation(fields: Fields, default: str) -> str:
    name = fields.raw("designation", default)
    if isinstance(name, float) and name.is_integer():
        name = int(name)
    if not isinstance(name, str | int) or not 0 < len(str(name)) <= LONGEST_DESIGNATION:
        message = _("This must be text of at most %(most)s characters.")
        fields.refuse("designation", message % {"most": LONGEST_DESIGNATION})
    return str(name)
