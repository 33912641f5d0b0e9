"""The data of `fatigue-shaft`: a plain shaft whose parts share a torque."""

from collections.abc import Sequence
from dataclasses import dataclass

from calc.i18n import _
from calc.sheet import ZERO, Fields, Number, Quantity
from calc.sheet.expression import EPSILON
from calc.sheet.given import REQUIRED

from ..concentration import Notch
from ..inputs import LOAD_SYMBOLS, named_items
from ..methods import gost_25504
from ..model import LOAD_TITLES, SAME_POSITION, TORQUE_CYCLES, Finish, Load, Segment, Shaft, Support
from ..section_inputs import LARGEST_HOLE, raiser_items, read_finish, read_variant

RESERVED_NAMES = ("left", "right", "trial", "II")
SHARE_IMBALANCE = 0.01
# Only for the picture: the diameter is still to be found.
DRAWN_SLENDERNESS = 9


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
    span = given.quantity("span", "l", above=0)
    parts = named_items(given.children("parts"), list(RESERVED_NAMES))
    if len(parts) < 2:
        given.refuse(
            "parts", _("A shaft needs at least two parts: one to drive it, and one that it drives.")
        )
    places = {"left": 0.0, "right": span.value}
    for name, fields in parts.items():
        z = fields.number("z")
        places[name] = next(
            (known for known in places.values() if abs(known - z) <= SAME_POSITION), z
        )
    start, length = min(places.values()), max(places.values()) - min(places.values())
    marks = {
        name: str(number) for number, name in enumerate(sorted(places, key=places.__getitem__), 1)
    }

    shares = {
        name: fields.quantity("share", "s_{#}", marks[name]) for name, fields in parts.items()
    }
    if abs(sum(share.value for share in shares.values())) > SHARE_IMBALANCE + EPSILON:
        given.refuse("parts", _("The shares of the torque must add up to zero: + in, − out."))
    has_gears = any(fields.raw("type") == "gear" for fields in parts.values())
    Fr_ratio = given.quantity("Fr_ratio", "k_{r}", default=0.364, at_least=0) if has_gears else ZERO
    loads = [
        _read_part(fields, name, marks[name], places[name] - start, shares[name] * T0, Fr_ratio)
        for name, fields in parts.items()
    ]

    def support(name: str, z: Quantity) -> Support:
        title = _("Support %(mark)s") % {"mark": marks[name]}
        return Support(name, marks[name], title, z, places[name] - start, name == "left", "ball")

    plain = Segment("", 0.0, length, Number(length), Number(length / DRAWN_SLENDERNESS), ZERO)
    cycle = given.option("torque_cycle", TORQUE_CYCLES, "pulsating")
    supports = support("left", ZERO), support("right", span)
    shaft = Shaft(
        [plain], supports, loads, (), (), gost_25504.NAME, cycle, ZERO, n, ZERO, ZERO, ZERO
    )
    factor = given.quantity("sigma_max_factor", "k", default=1.5, at_least=1)
    notches = [_read_notch(fields, kind) for kind, fields in raiser_items(given).items()]
    return Task(shaft, P, n, shares, notches, read_finish(given), factor)


def _read_part(
    fields: Fields, name: str, mark: str, at: float, T: Quantity, Fr_ratio: Quantity
) -> Load:
    def read(key: str, **limits: float) -> dict[str, Quantity]:
        return {key: fields.quantity(key, LOAD_SYMBOLS[key], mark, REQUIRED, **limits)}

    kind = fields.option("type", ("gear", "belt", "coupling"))
    data = {"T": T}
    if kind == "gear":
        data |= read("d", above=0) | read("angle") | {"Fr_ratio": Fr_ratio, "Fa": ZERO}
    elif kind == "belt":
        data |= read("d", above=0) | read("ratio", above=1) | read("angle")
    else:  # it passes torque alone
        data |= dict.fromkeys(("Fx", "Fy", "Fz", "Cx", "Cy"), ZERO)
    z = fields.quantity("z", "z_{#}", mark)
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
    r_d = fields.quantity("r_d", "r/d", above=0) if kind in ("fillet", "groove") else None
    a_d = fields.quantity("a_d", "a/d", above=0, at_most=LARGEST_HOLE) if kind == "hole" else None
    return Notch(kind, "" if kind == "keyway" else read_variant(fields, kind), r_d, a_d=a_d)
