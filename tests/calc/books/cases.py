"""Cases with a book, written briefly."""

from calc.cases import Case
from calc.registry import solve

HELICAL = {"P1": 7, "omega1": 78.5, "u": 2.5, "life": 20000}


def with_book(*rules, sequence="helical-gear", given=HELICAL, choices=None, **members):
    """Each rule holds in the case's own sequence, unless it says otherwise."""
    book = {"rules": [{"in": [sequence], **rule} for rule in rules], **members}
    return Case.from_json({"sequence": sequence, "given": given, "choices": choices, "book": book})


def sheet_of(*rules, **more):
    return solve(with_book(*rules, **more)).sheet
