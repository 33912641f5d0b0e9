"""Reading a section to be checked: its place, stress raisers and finish."""

from collections.abc import Mapping, Sequence

from calc.i18n import _
from calc.sheet import Datum, Fields, Number, Quantity, smallest
from calc.sheet.expression import EPSILON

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

_SIZES: Mapping[str, tuple[str, ...]] = {
    "fillet": ("r",),
    "groove": ("r", "d_root"),
    "keyway": ("b", "t1"),
    "fit": (),
    "splines": ("d_root",),
    "thread": ("d_root",),
    "hole": ("a",),
}
_SYMBOLS = {"d_root": "d_{f}", "t1": "t_{1}"}
_VARIANTS = {
    "keyway": ("cutter", CUTTERS),
    "fit": ("class", FIT_CLASSES),
    "splines": ("form", SPLINE_FORMS),
}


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
    z, finish = fields.quantity("z", "z_{#}", caption.mark), read_finish(fields)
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
    def given(key: str) -> Quantity | None:
        return fields.quantity(key, key, above=0) if key in fields else None

    Ra, Rz = given("Ra"), given("Rz")
    if Ra is None:
        Ra = Datum(0.8 if Rz is None else Rz.value / RZ_PER_RA, "Ra")
    if Rz is None:
        Rz = Datum(RZ_PER_RA * Ra.value, "Rz")
    return Finish(Ra, Rz, fields.option("hardening", HARDENINGS, "none"))


def _read_raiser(fields: Fields, kind: str, widest: Quantity) -> Raiser:
    sizes = {key: fields.quantity(key, _SYMBOLS.get(key, key), above=0) for key in _SIZES[kind]}
    if kind == "fillet":
        sizes["D"] = fields.quantity("D", "D", above=0) if "D" in fields else widest
    if kind == "keyway":
        sizes["count"] = Number(fields.option("count", (1, 2), 1))
    return Raiser(kind, sizes, read_variant(fields, kind))


def raiser_items(fields: Fields) -> dict[str, Fields]:
    """By type, in the order that settles a tie."""
    items: dict[str, Fields] = {}
    for item in fields.children("raisers", ()):
        kind = item.option("type", RAISERS)
        if kind in items:
            item.refuse("type", _("A section may have only one raiser of each type."))
        item.rename(kind)
        items[kind] = item
    return {kind: items[kind] for kind in RAISERS if kind in items}


def read_variant(fields: Fields, kind: str) -> str:
    if kind not in _VARIANTS:
        return ""
    key, options = _VARIANTS[kind]
    return str(fields.option(key, options, next(iter(options))))


def _check_sizes(fields: Fields, raiser: Raiser, segment: Segment, d: float, method: str) -> None:
    size = {key: quantity.value for key, quantity in raiser.sizes.items()}
    bore = segment.bore.value
    if "d_root" in size and not bore < size["d_root"] < segment.d.value:
        message = _("This must lie between the bore, %(bore)s, and the diameter, %(d)s.")
        fields.refuse("d_root", message % {"bore": bore, "d": segment.d.value})
    if raiser.type == "keyway" and size["t1"] >= (d - bore) / 2:
        fields.refuse("t1", _("The keyway must not be as deep as the wall of the shaft."))
    if raiser.type == "keyway" and size["b"] >= d:
        fields.refuse("b", _("The keyway must be narrower than the diameter."))
    if raiser.type == "hole" and size["a"] / d > LARGEST_HOLE + EPSILON:
        fields.refuse("a", _("A cross hole may be at most a quarter of the diameter."))
    if raiser.type == "fillet" and method_named(method).NEEDS_STEP_AT_FILLET and size["D"] <= d:
        fields.refuse(
            "D", _("The fillet needs a step: put the section on one, or give a larger D.")
        )
