"""Other orders of working a pair, from which a book may select."""

from dataclasses import replace

from calc.i18n import _
from calc.sheet import Sheet, Table, Term, Way

from . import tables

BY_CYCLES = "by-cycles"
TRIAL_FACTOR, ESTIMATED_SPEED = "trial-factor", "estimated-speed"

LIFE_FACTORS = Way(
    Term("life_factors", "", _("The life factors are found")),
    {
        "by-hours": _("from the cycles, but as 1 for a long life"),
        BY_CYCLES: _("from the cycles alone, whatever the life"),
    },
    {"by-hours": (tables.BASE_CYCLES,)},
)
SIZING_ORDER = Way(
    Term("sizing_order", "", _("Sizing begins")),
    {
        "width-ratio": _("with the ratio of face width to pinion diameter"),
        TRIAL_FACTOR: _("with a trial load factor, which is refined in the check"),
        ESTIMATED_SPEED: _("with an estimate of the speed, at which all load factors are read"),
    },
)


def _of_closed_pairs(sizes: Table, *ours_alone: Table) -> tuple[Way, Way]:
    by_trial = (tables.CONTACT_CONCENTRATION, tables.BENDING_CONCENTRATION, sizes)
    ours = (*by_trial, tables.WIDTH_RATIOS, tables.MATERIAL_PAIRS, *ours_alone)
    read = {SIZING_ORDER.usual: ours, TRIAL_FACTOR: by_trial}
    return LIFE_FACTORS, replace(SIZING_ORDER, tables=read)


OF_CYLINDRICAL_PAIRS = _of_closed_pairs(tables.CENTRE_DISTANCES)
OF_BEVEL_PAIRS = _of_closed_pairs(tables.BEVEL_WIDTHS, tables.MODULES, tables.SIZING_CONSTANTS)
OF_OPEN_PAIRS = (LIFE_FACTORS,)


def way_of(sheet: Sheet, way: Way) -> str:
    return sheet.citing("").way(way)
