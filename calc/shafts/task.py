"""The data of a shaft, as tables for the task page and the report."""

from calc.i18n import Label, _
from calc.sheet import Quantity, units
from calc.sheet.numbers import format_exact
from calc.sheet.stating import listed, stated
from calc.sheet.tables import Grid

from . import inputs
from .calculation import CheckedShaft
from .material import MATERIAL
from .model import (
    BEARINGS,
    CUTTERS,
    FIT_CLASSES,
    HARDENINGS,
    RAISERS,
    SPLINE_FORMS,
    Load,
    Raiser,
    Section,
    Shaft,
    Support,
)
from .section_inputs import RA, RZ

_LOAD_WORDS = {
    "d": _("diameter"),
    "module": _("module"),
    "ratio": _("ratio of the tensions"),
    "k": _("load factor"),
}
_VARIANTS = {**CUTTERS, **FIT_CLASSES, **SPLINE_FORMS}
_Z = _("z, mm")


def describe(design: CheckedShaft) -> list[Grid]:
    shaft = design.shaft
    grids = [_general(design), _segments(shaft), _stations(shaft)]
    if shaft.sections:
        headings = [_("Section"), _Z, _("Stress raisers"), _("Surface")]
        grids.append(Grid(_("Sections to check"), headings, list(map(_section, shaft.sections))))
    return grids


def _general(design: CheckedShaft) -> Grid:
    shaft = design.shaft
    rows: list[tuple[Label, Label]] = []
    if design.material is not None:
        rows += [
            (MATERIAL.label, design.material.name),
            inputs.METHOD.row(shaft.method),
            inputs.CYCLE.row(shaft.torque_cycle),
            inputs.OVERLOAD.row(shaft.overload),
        ]
    if shaft.n is not None:
        rows.append(inputs.SPEED.row(shaft.n))
    rows += [moduli_row(shaft.E, shaft.G), inputs.DENSITY.row(shaft.density)]
    return Grid(_("General data"), (), rows)


def moduli_row(E: Quantity, G: Quantity) -> tuple[Label, Label]:
    return _("Elastic moduli"), listed((inputs.YOUNG.stated(E), inputs.SHEAR.stated(G)))


def _segments(shaft: Shaft) -> Grid:
    headings: list[Label] = [_("Segment"), _("Length l, mm"), _("Diameter d, mm")]
    rows = [[s.mark, format_exact(s.length.value), format_exact(s.d.value)] for s in shaft.segments]
    if any(segment.bore.value for segment in shaft.segments):
        headings.append(_("Bore d_{0}, mm"))
        for row, segment in zip(rows, shaft.segments, strict=True):
            row.append(format_exact(segment.bore.value))
    return Grid(inputs.SEGMENTS.label, headings, rows)


def _stations(shaft: Shaft) -> Grid:
    rows: list[list[Label]] = []
    for point in shaft.stations:
        assert isinstance(point, Support | Load)
        data = _support(point) if isinstance(point, Support) else _load(point)
        rows.append([point.title, format_exact(point.z.value), listed(data)])
    for load in shaft.distributed:
        data = [inputs.START.stated(load.z1), inputs.END.stated(load.z2)]
        data += [inputs.QX.stated(q) for q in (load.qx, load.qy) if q.value]
        stretch = f"{format_exact(load.z1.value)}…{format_exact(load.z2.value)}"
        rows.append([load.title, stretch, listed(data)])
    return Grid(_("Supports and loads"), ["", _Z, _("Data")], rows)


def _support(support: Support) -> list[Label]:
    return [BEARINGS[support.bearing], *([_("takes the axial force")] if support.axial else [])]


def _load(load: Load) -> list[Label]:
    data: list[Label] = []
    for key, quantity in load.data.items():
        if quantity.value or key == "angle":
            text = inputs.LOAD_AMOUNTS[key].stated(quantity)
            data.append(f"{_LOAD_WORDS[key]} {text}" if key in _LOAD_WORDS else text)
    if load.balances:
        data.append(_("its torque balances the others"))
    if load.mass:
        data.append(_("mass %(mass)s kg") % {"mass": load.mass})
    return data


def _section(section: Section) -> list[Label]:
    finish = section.finish
    surface: list[Label] = [RA.stated(finish.Ra), RZ.stated(finish.Rz)]
    if finish.hardening != "none":
        surface.append(HARDENINGS[finish.hardening])
    raisers = listed(map(_raiser, section.raisers.values())) or _("no raiser")
    return [section.name, format_exact(section.z.value), raisers, listed(surface)]


def _raiser(raiser: Raiser) -> str:
    sizes = dict(raiser.sizes)
    is_double = "count" in sizes and sizes.pop("count").value == 2
    details: list[Label] = [
        stated(size, units.MM, "D" * (key == "D")) for key, size in sizes.items()
    ]
    details += [_VARIANTS[raiser.variant]] if raiser.variant else []
    name = _("two keyways") if is_double else RAISERS[raiser.type]
    return f"{name}: {', '.join(map(str, details))}"
