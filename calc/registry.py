"""The sequences that the product knows."""

from calc.cases import Case
from calc.sequence import Sequence, Solution
from calc.shafts.sequence import SHAFT
from calc.sheet.given import checked_option
from calc.sheet.sheet import Chooser

SEQUENCES: dict[str, Sequence] = {sequence.name: sequence for sequence in (SHAFT,)}


def sequence_named(name: str) -> Sequence:
    return SEQUENCES[checked_option("sequence", name, SEQUENCES)]


def solve(case: Case, chooser: Chooser | None = None) -> Solution:
    return sequence_named(case.sequence).solve(case, chooser)
