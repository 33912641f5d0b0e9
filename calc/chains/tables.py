"""The tables of roller chains, and the names of what they list."""

from collections.abc import Mapping
from pathlib import Path

from calc.i18n import Designation, Label, _
from calc.sheet import LiveMap, Quantity, Table, apply
from calc.sheet.rounding import nearest
from calc.sheet.sources import partly_recalled, recalled, table_of
from calc.sheet.tables import restored, unverified

FOLDER = Path(__file__).parent / "tables"

GUIDES = _("Course guides after Chernavsky and Sheinblit")
RECALLED = recalled(_("Course-project textbooks"))
CHAIN_STANDARD = _("GOST 13568-97, as open catalogues quote it")
SPROCKET_STANDARD = _("GOST 591-69")

LOADS: Mapping[str, Label] = {
    "steady": _("steady"),
    "moderate": _("with moderate swings"),
    "heavy": _("with heavy swings"),
    "shock": _("with shocks"),
}
OILINGS: Mapping[str, Label] = {
    "periodic": _("periodic"),
    "drip": _("drip"),
    "bath": _("oil bath"),
}
ADJUSTMENTS: Mapping[str, Label] = {
    "movable": _("by moving a shaft"),
    "idler": _("by an idler"),
    "none": _("not adjusted"),
}


def _written(name: str) -> tuple[Label, Label]:
    """The chain's name, and its full designation."""
    forms = name, name.replace("PR", "ПР").replace(".", ",")
    full = _("Chain %(name)s GOST 13568-97") % {"name": Designation(*forms)}
    return Designation(*forms, also=[full]), full


_WRITTEN = LiveMap(lambda: {name: _written(name) for name in SIZES.column("chain")})
CHAINS = LiveMap(lambda: {name: short for name, (short, _full) in _WRITTEN.items()})
DESIGNATIONS = LiveMap(lambda: {name: full for name, (_short, full) in _WRITTEN.items()})

SIZES: Table = Table(
    FOLDER / "chain-sizes.csv",
    _("Roller chains"),
    partly_recalled(CHAIN_STANDARD),
    {
        "chain": _("Roller chain"),
        "t_mm": _("t, mm"),
        "B_inner_mm": _("B, mm"),
        "d_roller_mm": _("d_{r}, mm"),
        "h_plate_mm": _("h, mm"),
        "A_mm2": _("A, mm²"),
        "Q_kN": _("Q, kN"),
        "q_kg_m": _("q, kg/m"),
    },
    CHAINS,
    flags=(
        unverified("q_kg_m", rows=2),
        unverified("q_kg_m", t_mm=(12.7, 15.875, 19.05)),
        unverified("h_plate_mm", t_mm=19.05),
        unverified("Q_kN", rows=2, t_mm=(38.1, 44.45, 50.8)),
    ),
    note=_("A name that begins with 2 is that of a double chain. The area A is that of one row."),
    ordered_by=("rows", "t_mm"),
)
_BY_SPEED = _("Interpolate in the speed. Beyond either end of a line, take its end value.")
PRESSURES = Table(
    FOLDER / "chain-pressure.csv",
    _("Allowable pressure in a chain’s joints at 17 teeth, MPa"),
    recalled(table_of(_("Chernavsky"), "7.18")),
    {"t_mm": _("t, mm"), "n_rpm": _("n_{1}, rpm"), "p_MPa": "[p_{0}]"},
    across="n_rpm",
    flags=(unverified("p_MPa"),),
    note=_BY_SPEED,
)
SAFETY = Table(
    FOLDER / "chain-safety.csv",
    _("Least safety factor of a chain"),
    GUIDES,
    {"t_mm": _("t, mm"), "n_rpm": _("n_{1}, rpm"), "S_allow": "[S]"},
    across="n_rpm",
    flags=(restored("S_allow", t_mm=12.7, n_rpm=100), restored("S_allow", t_mm=19.05, n_rpm=50)),
    note=_BY_SPEED,
)
FACTORS: Mapping[str, Label] = {
    "K_dyn": _("Dynamic factor of a chain"),
    "K_adjust": _("Adjustment factor"),
    "K_lube": _("Lubrication factor"),
    "K_shifts": _("Shift factor"),
}
SERVICE = Table(
    FOLDER / "chain-service.csv",
    _("Service of a chain"),
    partly_recalled(GUIDES),
    {"condition": _("Conditions of work"), "K": "K"},
    {**FACTORS, **LOADS, **OILINGS, **ADJUSTMENTS},
    split_by=("factor",),
    flags=(unverified("K", unverified="K"),),
)
INCLINES = Table(
    FOLDER / "chain-incline.csv",
    _("Factors of a chain’s incline"),
    partly_recalled(GUIDES),
    {
        "incline_to_deg": _("θ up to, °"),
        "K_incline": "K_{θ}",
        "K_sag": "K_{f}",
        "K_shaft": _("K_{shaft}"),
    },
    flags=(
        unverified("incline_to_deg", incline_to_deg=(15, 60)),
        unverified("K_incline", incline_to_deg=(70, 90)),
        unverified("K_sag", incline_to_deg=40),
        unverified("K_shaft"),
    ),
)
TOOTH_HEIGHTS = Table(
    FOLDER / "chain-tooth-height.csv",
    _("Tooth height factor of a sprocket"),
    SPROCKET_STANDARD,
    {"lambda_over": _("λ over"), "lambda_to": _("λ up to"), "K_tip": "K"},
)
TABLES = (SERVICE, INCLINES, SIZES, PRESSURES, TOOTH_HEIGHTS, SAFETY)


def cells_by_speed(table: Table, column: str, t: Quantity | float, n: Quantity) -> Quantity:
    """A reading in the line of one pitch. A student may have shortened the pitch."""
    pitches = set(table.column("t_mm"))
    return apply(
        lambda t, n: table.where(t_mm=nearest(pitches, t)).read(column, quiet=("n_rpm",), n_rpm=n),
        t,
        n,
    )
