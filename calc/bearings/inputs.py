"""What the task of a pair of bearings gives."""

from collections.abc import Sequence

from calc import usual_inputs as usual
from calc.i18n import _
from calc.sheet import Fields, Quantity
from calc.sheet.inputs import Amount, Rows, Select

from . import tables

SHOCKS = Select(
    "load", _("Character of the load"), tables.LOADS, default="steady", synonyms=usual.FOR_A_LOAD
)
LOAD_SHARE = Amount(
    "load", _("Share of the nominal load"), symbol="k_{#}", at_least=0, synonyms=usual.FOR_A_LOAD
)
TIME_SHARE = Amount("time", _("Share of the time"), symbol="t_{#}", above=0)
SPECTRUM = Rows(
    "spectrum", _("Stepped load spectrum"), _("Load step"), (LOAD_SHARE, TIME_SHARE), default=()
)

Spectrum = Sequence[tuple[Quantity, Quantity]]  # shares of the nominal load and of the time


def read_spectrum(given: Fields) -> Spectrum:
    steps = [
        (fields.amount(LOAD_SHARE, str(number)), fields.amount(TIME_SHARE, str(number)))
        for number, fields in enumerate(given[SPECTRUM], 1)
    ]
    if steps and not any(load.value for load, _time in steps):
        given.refuse(SPECTRUM.key, _("At least one step must carry a load."))
    return steps
