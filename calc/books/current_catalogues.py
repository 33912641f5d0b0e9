"""Load ratings of GOST 8338 and GOST 333, and AIR motors. The textbooks take theirs from here."""

from typing import Any

from calc.i18n import Designation, Label, _
from calc.sheet.sources import partly_recalled
from calc.sheet.tables import GOST_NUMBERS

from . import titles
from .csv_rows import rows_of

TITLE = titles.CURRENT_CATALOGUES
ABOUT = _("Load ratings of GOST 8338 and GOST 333, and AIR motors.")

_BALL_RATINGS = rows_of("bearing-ratings-gost-8338")
BALL_BEARINGS = {
    "rows": _BALL_RATINGS,
    "source": _("GOST 8338-75, for the ratings of radial ball bearings"),
    "note": _(
        "%(numbers)s Radial ball bearings have the ratings of GOST 8338. The others keep those "
        "of the 1970s."
    )
    % {"numbers": GOST_NUMBERS},
}
BALL_AND_TAPERED_BEARINGS = {
    "rows": [*_BALL_RATINGS, *rows_of("bearing-ratings-gost-333")],
    "source": _(
        "GOST 8338-75 and GOST 333-79, for the ratings of radial ball and tapered bearings"
    ),
    "note": _(
        "%(numbers)s Radial ball bearings have the ratings of GOST 8338, and tapered ones those "
        "of GOST 333-79. Angular ball bearings, 7610 and 7615 keep those of the 1970s."
    )
    % {"numbers": GOST_NUMBERS},
}


def _in_both_alphabets(motor: str) -> Label:
    size = motor.removeprefix("AIR")
    return Designation(motor, f"АИР{size}", also=[f"АІР{size}"])


_MOTORS = rows_of("motors-air")
AIR_MOTORS = {
    "rows": _MOTORS,
    "only": True,
    "title": _("Enclosed fan-cooled motors of series AIR"),
    "source": partly_recalled(_("Textbooks’ table of AIR motors, and a dealer’s list")),
    "labels": {row["motor"]: _in_both_alphabets(row["motor"]) for row in _MOTORS},
}

RULES: list[dict[str, Any]] = []
TABLES: dict[str, dict[str, Any]] = {
    "bearing-catalogue": BALL_AND_TAPERED_BEARINGS,
    "drive-motors": AIR_MOTORS,
}
