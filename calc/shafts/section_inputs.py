"""What the task gives of a section to be checked: its place, stress raisers and finish."""

from collections.abc import Sequence
from dataclasses import replace

from calc.i18n import Label, _
from calc.sheet import Datum, Fields, Number, Quantity, smallest
from calc.sheet.expression import EPSILON
from calc.sheet.inputs import Amount, Condition, Input, Rows, Select, numbers
from calc.sheet.units import MICRON, MM
from calc.usual_inputs import NAME, POSITION

from .methods import method_named
from .model import (
    CUTTERS,
    FIT_CLASSES,
    HARDENINGS,
    RAISERS,
    SPLINE_FORMS,
    Caption,
    Finish,
    Raiser,
    Section,
    Segment,
)

LARGEST_HOLE = 0.25
RZ_PER_RA = 4
USUAL_RA = 0.8


def of_type(*types: str) -> Condition:
    return "type", types


def _size(key: str, label: Label, symbol: str, *types: str) -> Amount:
    return Amount(key, label, MM, symbol=symbol, above=0, when=of_type(*types))


RA = Amount("Ra", _("Roughness Ra"), MICRON, symbol="Ra", above=0, default=None)
RZ = Amount("Rz", _("Roughness Rz"), MICRON, symbol="Rz", above=0, default=None)
HARDENING = Select("hardening", _("Surface hardening"), HARDENINGS, default="none")
FINISH = (RA, RZ, HARDENING)

RAISER = Select("type", _("Stress raiser"), RAISERS)
RADIUS = _size("r", _("Radius"), "r", "fillet", "groove")
LARGER_DIAMETER = replace(_size("D", _("Larger diameter"), "D", "fillet"), default=None)
ROOT = _size("d_root", _("Root diameter"), "d_{f}", "groove", "splines", "thread")
WIDTH = _size("b", _("Width"), "b", "keyway")
DEPTH = _size("t1", _("Depth"), "t_{1}", "keyway")
HOLE = _size("a", _("Diameter of the hole"), "a", "hole")
CUTTER = Select("cutter", _("Cutter"), CUTTERS, default="end-mill", when=of_type("keyway"))
KEYS = Select("count", _("Number of keys"), numbers((1, 2)), default=1, when=of_type("keyway"))
FIT = Select("class", _("Class of the fit"), FIT_CLASSES, default="I", when=of_type("fit"))
SPLINES = Select(
    "form", _("Form of the splines"), SPLINE_FORMS, default="straight", when=of_type("splines")
)
VARIANTS = {"keyway": CUTTER, "fit": FIT, "splines": SPLINES}
RAISER_LIST = Rows(
    "raisers",
    _("Stress raisers"),
    _("Stress raiser"),
    (RAISER, RADIUS, LARGER_DIAMETER, ROOT, WIDTH, DEPTH, CUTTER, KEYS, FIT, SPLINES, HOLE),
    {"type": "fit"},
    default=(),
)
SECTIONS = Rows(
    "sections",
    _("Sections and their notches"),
    _("Section"),
    (NAME, POSITION, *FINISH, RAISER_LIST),
    {"name": "S", "z": 0},
    default=(),
)


def applies(one: Input, kind: str) -> bool:
    """Whether the input is asked where the select that it depends on has this value."""
    return one.when is None or kind in one.when[1]


def read_section(
    fields: Fields,
    name: str,
    at: float,
    segments: Sequence[Segment],
    method: str,
    caption: Caption | None,
) -> Section:
    touching = [segment for segment in segments if segment.start <= at <= segment.end]
    segment = min(touching, key=lambda s: (s.d.value, -s.bore.value))
    widest = max((s.d for s in touching), key=lambda d: d.value)

    items = raiser_items(fields)
    raisers = {kind: _read_raiser(item, kind, widest) for kind, item in items.items()}

    roots = [r.sizes["d_root"] for r in raisers.values() if "d_root" in r.sizes]
    d = smallest(*roots) if roots else segment.d
    for kind in sorted(raisers, key=lambda kind: "d_root" not in raisers[kind].sizes):
        _check_sizes(items[kind], raisers[kind], segment, d.value, method)

    caption = caption or Caption(name, _("Section %(mark)s") % {"mark": name})
    z, finish = fields.amount(POSITION, caption.mark), read_finish(fields)
    return Section(
        name,
        caption.mark,
        caption.title,
        z,
        at,
        segment,
        widest,
        d,
        raisers,
        finish,
        caption.is_key,
    )


def read_finish(fields: Fields) -> Finish:
    Ra, Rz = fields.optional(RA), fields.optional(RZ)
    if Ra is None:
        Ra = Datum(USUAL_RA if Rz is None else Rz.value / RZ_PER_RA, RA.symbol)
    if Rz is None:
        Rz = Datum(RZ_PER_RA * Ra.value, RZ.symbol)
    return Finish(Ra, Rz, fields[HARDENING])


def _read_raiser(fields: Fields, kind: str, widest: Quantity) -> Raiser:
    sizes = {
        one.key: fields[one] for one in (RADIUS, ROOT, WIDTH, DEPTH, HOLE) if applies(one, kind)
    }
    if applies(LARGER_DIAMETER, kind):
        stated = fields.optional(LARGER_DIAMETER)
        sizes[LARGER_DIAMETER.key] = widest if stated is None else stated
    if applies(KEYS, kind):
        sizes[KEYS.key] = Number(fields[KEYS])
    return Raiser(kind, sizes, read_variant(fields, kind))


def raiser_items(fields: Fields) -> dict[str, Fields]:
    """By type, in the order that settles a tie."""
    items: dict[str, Fields] = {}
    for item in fields[RAISER_LIST]:
        kind = item[RAISER]
        if kind in items:
            item.refuse(RAISER.key, _("A section may have only one raiser of each type."))
        item.rename(kind)
        items[kind] = item
    return {kind: items[kind] for kind in RAISERS if kind in items}


def read_variant(fields: Fields, kind: str) -> str:
    return str(fields[VARIANTS[kind]]) if kind in VARIANTS else ""


def _check_sizes(fields: Fields, raiser: Raiser, segment: Segment, d: float, method: str) -> None:
    size = {key: quantity.value for key, quantity in raiser.sizes.items()}
    bore = segment.bore.value
    if "d_root" in size and not bore < size["d_root"] < segment.d.value:
        message = _("This must lie between the bore, %(bore)s, and the diameter, %(d)s.")
        fields.refuse(ROOT.key, message % {"bore": bore, "d": segment.d.value})
    if raiser.type == "keyway" and size["t1"] >= (d - bore) / 2:
        fields.refuse(DEPTH.key, _("The keyway must not be as deep as the wall of the shaft."))
    if raiser.type == "keyway" and size["b"] >= d:
        fields.refuse(WIDTH.key, _("The keyway must be narrower than the diameter."))
    if raiser.type == "hole" and size["a"] / d > LARGEST_HOLE + EPSILON:
        fields.refuse(HOLE.key, _("A cross hole may be at most a quarter of the diameter."))
    if raiser.type == "fillet" and method_named(method).NEEDS_STEP_AT_FILLET and size["D"] <= d:
        fields.refuse(
            LARGER_DIAMETER.key,
            _("The fillet needs a step: put the section on one, or give a larger D."),
        )
