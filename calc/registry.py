"""The sequences that the product knows."""

from collections.abc import Collection

from calc.bearings.sequence import BEARING
from calc.belts.sequence import FLAT_BELT, V_BELT
from calc.cases import Case
from calc.chains.sequence import ROLLER_CHAIN
from calc.couplings.sequence import COUPLING
from calc.drive.sequence import DRIVE
from calc.gears.sequence import GEAR_PAIRS
from calc.projects.course_project.sequence import COURSE_PROJECT
from calc.projects.reducer_shaft.sequence import REDUCER_SHAFT
from calc.roll.sequence import ROLL
from calc.sequence import Sequence, Solution
from calc.shafts.keys.sequence import KEY
from calc.shafts.layout.sequence import LAYOUT
from calc.shafts.sequence import SHAFT
from calc.shafts.sizing.sequence import FATIGUE_SHAFT
from calc.shafts.tolerances.sequence import TOLERANCES
from calc.sheet.given import checked_option
from calc.sheet.sheet import Chooser
from calc.splines.sequence import SPLINE
from calc.vetting import vet
from calc.worm.sequence import WORM_GEAR

SEQUENCES: dict[str, Sequence] = {
    sequence.name: sequence
    for sequence in (
        *(REDUCER_SHAFT, SHAFT, LAYOUT, KEY, SPLINE, COUPLING),
        *(BEARING, TOLERANCES, FATIGUE_SHAFT, ROLL),
        *(DRIVE, FLAT_BELT, V_BELT, ROLLER_CHAIN, *GEAR_PAIRS, WORM_GEAR, COURSE_PROJECT),
    )
}
TABLES = {table.name: table for sequence in SEQUENCES.values() for table in sequence.tables} | {
    table.name: table
    for sequence in SEQUENCES.values()
    for way in sequence.ways
    for tables in way.tables.values()
    for table in tables
}


def sequence_named(name: str) -> Sequence:
    return SEQUENCES[checked_option("sequence", name, SEQUENCES)]


def solve(
    case: Case, chooser: Chooser | None = None, parts: Collection[str] | None = None
) -> Solution:
    return sequence_named(case.sequence).solve(vetted(case), chooser, parts)


def vetted(case: Case) -> Case:
    """Refuses a case whose book names a sequence, a step, a name or a table that there is not."""
    if case.book is not None and not case.book.is_vetted:
        vet(case.book, SEQUENCES, case)
    return case
