from collections.abc import Mapping
from pathlib import Path

from calc.i18n import Label, _
from calc.sheet import Table
from calc.sheet.tables import PRACTICE, restored, unverified

FOLDER = Path(__file__).parent / "tables"

KEY_TYPES: Mapping[str, Label] = {"parallel": _("parallel key"), "woodruff": _("Woodruff key")}
HUB_MATERIALS: Mapping[str, Label] = {"steel": _("steel"), "cast-iron": _("cast iron")}
LOADS: Mapping[str, Label] = {
    "steady": _("steady"),
    "variable": _("variable"),
    "shock": _("with shocks"),
}
D_RANGE: Mapping[str, Label] = {"d_over_mm": _("d over"), "d_to_mm": _("d up to")}
SECTION: Mapping[str, Label] = {"b_mm": "b", "h_mm": "h", "t1_mm": "t_{1}", "t2_mm": "t_{2}"}

PARALLEL = Table(
    FOLDER / "key-parallel.csv",
    _("Parallel keys, mm"),
    _("GOST 23360"),
    {**D_RANGE, **SECTION, "l_min_mm": "l_{min}", "l_max_mm": "l_{max}"},
    flags=(
        restored("h_mm", b_mm=(10, 12)),
        restored("d_to_mm", d_to_mm=(50, 65, 85, 95)),
        restored("t1_mm", t1_mm=(7.5, 9)),
        unverified("l_min_mm", "l_max_mm"),
        unverified(d_to_mm=(8, 10, 150, 170, 200)),
    ),
)
WOODRUFF = Table(
    FOLDER / "key-woodruff.csv",
    _("Woodruff keys, mm"),
    _("GOST 24071"),
    {**D_RANGE, **SECTION, "D_mm": "D", "l_mm": "l", "t1_upper_mm": _("Upper deviation of t_{1}")},
    flags=(
        restored("t1_mm", d_to_mm=(14, 20, 25, 28)),
        restored("b_mm", d_to_mm=22),
        restored("D_mm", d_to_mm=28),
        unverified("t1_upper_mm"),
    ),
)
LENGTHS = Table(
    FOLDER / "key-lengths.csv",
    _("Lengths of parallel keys, mm"),
    _("GOST 23360"),
    {"l_mm": "l"},
    flags=(restored(l_mm=(25, 50)), unverified(l_mm=(22, 220, 280, 320, 360, 400, 450))),
)
ALLOWABLE = Table(
    FOLDER / "key-allowable.csv",
    _("Allowable stresses of a key, MPa"),
    PRACTICE,
    {
        "hub_material": _("Hub"),
        "load": _("Load"),
        "sigma_allow_MPa": _("[σ_{cr}]"),
        "tau_allow_MPa": _("[τ_{sh}]"),
    },
    {**HUB_MATERIALS, **LOADS},
    flags=(unverified("sigma_allow_MPa", "tau_allow_MPa"),),
    words={"hub_material": tuple(HUB_MATERIALS), "load": tuple(LOADS)},
)
CONICAL_ENDS = Table(
    FOLDER / "conical-ends.csv",
    _("Conical shaft ends, mm"),
    _("GOST 12081"),
    {
        "d_mm": "d",
        "l_total_mm": _("With the thread"),
        "l_cone_mm": _("Length of the cone"),
        "d_mid_mm": _("d_{mid}"),
        **SECTION,
        "thread_d_mm": _("Thread"),
    },
    flags=(restored("d_mm"),),
    note=_(
        "Half of this table is illegible in the manual, so each row is restored from the standard."
    ),
)

TABLES = (PARALLEL, WOODRUFF, LENGTHS, ALLOWABLE, CONICAL_ENDS)
