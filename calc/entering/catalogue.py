"""The inputs of each sequence, in the order of its form."""

from collections.abc import Mapping, Sequence

from calc.registry import SEQUENCES
from calc.sheet.inputs import Input

from . import reducer, shafts, transmissions

INPUTS: Mapping[str, Sequence[Input]] = {
    "shaft": shafts.SHAFT,
    "fatigue-shaft": shafts.FATIGUE_SHAFT,
    "roll": shafts.ROLL,
    "reducer-shaft": reducer.REDUCER_SHAFT,
    "shaft-layout": reducer.LAYOUT,
    "key": reducer.KEY,
    "bearing": reducer.BEARING,
    "shaft-tolerances": reducer.TOLERANCES,
    "drive": transmissions.DRIVE,
    **dict.fromkeys(("spur-gear", "helical-gear", "bevel-gear"), transmissions.CLOSED_PAIR),
    "open-gear": transmissions.OPEN_PAIR,
    "worm-gear": transmissions.WORM,
    "course-project": transmissions.PROJECT,
    **{name: sequence.inputs for name, sequence in SEQUENCES.items() if sequence.inputs},
}
