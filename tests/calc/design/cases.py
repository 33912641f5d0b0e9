"""One worked example of each design sequence, to be changed by a test."""

from dataclasses import replace

from calc.registry import solve
from tests.cases import changed

EXAMPLE_OF = {
    "shaft-layout": "layout-output-shaft-defaults",
    "key": "key-wheel",
    "bearing": "bearing-example-9",
    "shaft-tolerances": "tolerance-output-shaft",
    "reducer-shaft": "project-output-shaft",
    "fatigue-shaft": "fatigue-manual",
    "roll": "roll-thesis-neck-55-unpinned",
}


def case_of(sequence, given=None, choices=None):
    """With the example's own pins."""
    return changed(given, choices, EXAMPLE_OF[sequence])


def unpinned(sequence, given=None, choices=None):
    case = case_of(sequence, given)
    return replace(case, choices=choices or {})


def sheet_of(sequence, given=None, choices=None):
    return solve(unpinned(sequence, given, choices)).sheet
