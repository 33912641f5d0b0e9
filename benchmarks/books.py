"""The server's CPU time to check a stage under a book of 100 rules, against that with no book.

The rules say again what our own steps say, so both courses get the same variants, designs
and questions.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from statistics import mean
from typing import Any

from calc.authoring.formula_text import formula_text
from calc.books import read_book
from calc.cases import Case
from calc.registry import solve
from calc.sheet import Interval, Kind, Origin, Sheet, Step
from calc.sheet.settling import names_before
from calc.sheet.steps import steps_in

from .checking import checks
from .classroom import issued, start_site

RULES = 100
# Each ready-made assignment, with its settings and the number of times that it is worked.
ASSIGNMENTS: tuple[tuple[str, dict[str, Any], int], ...] = (
    ("helical-gear", {}, 30),
    ("shaft-strength", {}, 15),
    ("reducer-output", {}, 6),
    ("course-project", {"stages": "v-belt+helical+open-gear"}, 3),
)


def restated(sheet: Sheet, step: Step) -> dict[str, Any] | None:
    if step.origin is not Origin.RULE or not step.term.name or step.options is not None:
        return None
    if step.kind is Kind.CHOICE and step.domain is not None and not steps_in(step.domain):
        bounds = step.domain.value
        is_plain = type(bounds) is Interval and bounds.high < 1e9
        return {"between": [bounds.low, bounds.high]} if is_plain else None
    if step.kind is not Kind.FORMULA or step.twin is not None or not step.value:
        return None
    text = formula_text(step.expression, names_before(sheet, step, step.scope.prefix))
    return {"formula": text} if text else None


def book_for(case: Case) -> dict[str, Any]:
    """Its rules are spread over the sheet. Where that has too few, the rest cite sources."""
    solution = solve(replace(case, book=read_book({})))
    sheet = solution.sheet
    named = [step for step in sheet.steps.values() if step.term.name]
    rules = [
        {"step": step.key, "asked": step.key_result and step.term.ask, **how}
        for step in named
        if (how := restated(sheet, step))
    ]
    rules = rules[:: max(1, len(rules) // RULES)][:RULES]
    rules += [{"step": step.key, "source": "p. 1"} for step in named[: RULES - len(rules)]]
    return {
        "rules": [{"in": [case.sequence], **rule} for rule in rules],
        "tables": {table.name: {"rows": []} for table in solution.sequence.tables},
    }


def rounds(source: str, recipe: dict[str, Any], count: int) -> Iterator[tuple[float, float]]:
    """In turn, so that a change in the machine's load falls on both."""
    book = book_for(issued(source, 1, **recipe)[0].case)
    assert len(book["rules"]) == RULES
    for _round in range(count + 1):
        (ours,), (theirs,) = (issued(source, 1, its, **recipe) for its in (None, book))
        assert theirs.case.book is not None
        assert (theirs.case.given, theirs.asked) == (ours.case.given, ours.asked)
        plain, by_book = zip(*zip(checks(ours), checks(theirs), strict=True), strict=True)
        yield mean(plain), mean(by_book)


def main() -> None:
    start_site()
    for source, recipe, count in ASSIGNMENTS:
        warm = islice(rounds(source, recipe, count), 1, None)
        plain, by_book = map(mean, zip(*warm, strict=True))
        print(
            f"{source:16} mean {plain:5.1f} ms with no book, {by_book:5.1f} ms with {RULES} rules: "
            f"{by_book / plain:.2f} times"
        )


if __name__ == "__main__":
    main()
