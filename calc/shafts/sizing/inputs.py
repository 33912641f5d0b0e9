"""The data of `fatigue-shaft`: a plain shaft whose parts share a torque."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from calc import usual_inputs as usual
from calc.i18n import _
from calc.mechanics import separating_force
from calc.sheet import ZERO, Fields, Number, Quantity
from calc.sheet.expression import EPSILON
from calc.sheet.inputs import Amount, Rows, general
from calc.sheet.units import MM
from calc.usual_inputs import NAME, POSITION

from .. import inputs as checked
from ..concentration import Notch
from ..inputs import CYCLE, TENSIONS, named_items
from ..material import MATERIAL
from ..methods import gost_25504
from ..model import LOAD_TITLES, SAME_POSITION, Finish, Load, Segment, Shaft, Support
from ..section_inputs import (
    FINISH,
    FIT,
    LARGEST_HOLE,
    RAISER,
    RAISER_LIST,
    SPLINES,
    applies,
    of_type,
    raiser_items,
    read_finish,
    read_variant,
)

RESERVED_NAMES = ("left", "right", "trial", "II")
SHARE_IMBALANCE = 0.01
# Only for the picture: the diameter is still to be found.
DRAWN_SLENDERNESS = 9
# To three figures, as the manuals write it.
SPUR_RADIAL_SHARE = round(separating_force(Number(1.0)).value, 3)

POWER = replace(usual.POWER, usual=(3, 60), widest=(0.5, 300))
SPEED = replace(usual.SPEED, usual=(150, 1500), widest=(20, 5000))
SPAN = Amount(
    "span",
    _("Distance between the supports"),
    MM,
    symbol="l",
    above=0,
    synonyms=usual.FOR_A_SPAN,
    usual=(150, 500),
    widest=(100, 2000),
)
RISE = Amount(
    "sigma_max_factor",
    _("Rise of the largest stress"),
    symbol="k",
    default=1.5,
    at_least=1,
    usual=(1.2, 2),
    widest=(1.05, 4),
)
RADIAL_SHARE = Amount(
    "Fr_ratio",
    _("Ratio of radial to tangential force"),
    symbol="k_{r}",
    default=SPUR_RADIAL_SHARE,
    at_least=0,
)

PART_TYPE = replace(
    checked.LOAD_TYPE,
    options={kind: checked.LOAD_TYPES[kind] for kind in ("gear", "belt", "coupling")}
    | {"sprocket": _("sprocket")},
)
SHARE = Amount("share", _("Share of the torque"), symbol="s_{#}")
WHEEL = replace(checked.WHEEL, when=of_type("gear", "belt", "sprocket"))
ANGLE = replace(checked.ANGLE, when=WHEEL.when)
CHAIN_FACTOR = Amount(
    "K_shaft",
    _("Load factor of the chain"),
    symbol="k_{#}",
    default=1.15,
    at_least=1,
    at_most=1.3,
    when=of_type("sprocket"),
)
PART_AMOUNTS = (WHEEL, TENSIONS, CHAIN_FACTOR, ANGLE)  # in the order of the task's table
PARTS = Rows(
    "parts",
    _("The shaft carries"),
    _("Mounted part"),
    (NAME, PART_TYPE, POSITION, SHARE, WHEEL, ANGLE, TENSIONS, CHAIN_FACTOR),
    {"name": "part", "type": "gear"},
    note=_("z runs from the left support. A share is + where power enters, − where it leaves."),
)

RADIUS = Amount(
    "r_d", _("Relative radius"), symbol="r/d", above=0, when=of_type("fillet", "groove")
)
HOLE = Amount(
    "a_d", _("Relative diameter"), symbol="a/d", above=0, at_most=LARGEST_HOLE, when=of_type("hole")
)

INPUTS = (
    general(POWER, SPEED, SPAN, CYCLE, RISE, RADIAL_SHARE, *FINISH),
    PARTS,
    replace(RAISER_LIST, inputs=(RAISER, RADIUS, HOLE, FIT, SPLINES)),
    MATERIAL,
)


@dataclass(frozen=True)
class Task:
    shaft: Shaft
    P: Quantity
    n: Quantity
    shares: dict[str, Quantity]
    notches: Sequence[Notch]
    finish: Finish
    sigma_max_factor: Quantity


def read_task(given: Fields, P: Quantity, n: Quantity, T0: Quantity) -> Task:
    span = given[SPAN]
    parts = named_items(given[PARTS], list(RESERVED_NAMES))
    if len(parts) < 2:
        given.refuse(
            PARTS.key,
            _("A shaft needs at least two parts: one to drive it, and one that it drives."),
        )
    places = {"left": 0.0, "right": span.value}
    for name, fields in parts.items():
        z = fields[POSITION].value
        places[name] = next(
            (known for known in places.values() if abs(known - z) <= SAME_POSITION), z
        )
    start, length = min(places.values()), max(places.values()) - min(places.values())
    marks = {
        name: str(number) for number, name in enumerate(sorted(places, key=places.__getitem__), 1)
    }

    shares = {name: fields.amount(SHARE, marks[name]) for name, fields in parts.items()}
    if abs(sum(share.value for share in shares.values())) > SHARE_IMBALANCE + EPSILON:
        given.refuse(PARTS.key, _("The shares of the torque must add up to zero: + in, − out."))
    has_gears = any(fields.raw(PART_TYPE.key) == "gear" for fields in parts.values())
    Fr_ratio = given[RADIAL_SHARE] if has_gears else ZERO
    loads = [
        _read_part(fields, name, marks[name], places[name] - start, shares[name] * T0, Fr_ratio)
        for name, fields in parts.items()
    ]

    def support(name: str, z: Quantity) -> Support:
        title = _("Support %(mark)s") % {"mark": marks[name]}
        return Support(name, marks[name], title, z, places[name] - start, name == "left", "ball")

    plain = Segment("", 0.0, length, Number(length), Number(length / DRAWN_SLENDERNESS), ZERO)
    cycle = given[CYCLE]
    supports = support("left", ZERO), support("right", span)
    shaft = Shaft(
        [plain], supports, loads, (), (), gost_25504.NAME, cycle, ZERO, n, ZERO, ZERO, ZERO
    )
    factor = given[RISE]
    notches = [_read_notch(fields, kind) for kind, fields in raiser_items(given).items()]
    return Task(shaft, P, n, shares, notches, read_finish(given), factor)


def _read_part(
    fields: Fields, name: str, mark: str, at: float, T: Quantity, Fr_ratio: Quantity
) -> Load:
    kind = fields[PART_TYPE]
    amounts = (one for one in PART_AMOUNTS if applies(one, kind))
    data = {"T": T} | {one.key: fields.amount(one, mark) for one in amounts}
    if kind == "gear":
        data |= {RADIAL_SHARE.key: Fr_ratio, checked.FA.key: ZERO}
    elif kind == "coupling":  # it passes torque alone
        data |= {one.key: ZERO for one in checked.COMPONENTS}
    z = fields.amount(POSITION, mark)
    return Load(
        name,
        mark,
        LOAD_TITLES[kind] % {"mark": mark},
        z,
        at,
        "torque" if kind == "coupling" else kind,
        data,
        False,
        0.0,
    )


def _read_notch(fields: Fields, kind: str) -> Notch:
    r_d, a_d = (fields[one] if applies(one, kind) else None for one in (RADIUS, HOLE))
    return Notch(kind, "" if kind == "keyway" else read_variant(fields, kind), r_d, a_d=a_d)
