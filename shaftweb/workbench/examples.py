"""The worked examples in fixtures/examples, and the data that a new design starts with."""

import json
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from random import Random

from django.conf import settings

from calc.cases import Case
from calc.common import Common
from calc.i18n import language
from calc.registry import solve
from calc.sheet import Book, CaseError
from calc.variants import variants


@dataclass(frozen=True)
class Example:
    slug: str
    titles: dict[str, str]
    case: Case

    @property
    def title(self) -> str:
        return self.titles.get(language(), self.titles["en"])


@cache
def examples() -> dict[str, Example]:
    """Those that have a title, in the order of the titles."""
    folder = settings.FIXTURES_DIR
    listed = json.loads((folder / "example-titles.json").read_text(encoding="utf-8"))
    return {
        slug: Example(slug, titles, Case.load(folder / "examples" / f"{slug}.json"))
        for slug, titles in listed.items()
    }


@lru_cache(maxsize=256)
def starting_case(sequence: str, book: Book | None = None) -> Case:
    """Data that solve, with nothing pinned: those of its first example, or else drawn."""
    if book is not None:
        return _by_the_book(replace(starting_case(sequence), book=book))
    for example in examples().values():
        if example.case.sequence == sequence and example.case.book is None:
            return Case(sequence, example.case.given)
    return next(variants(sequence, {}, Random(0)))


def _by_the_book(usual: Case) -> Case:
    """A book may lack the steel or the size that our usual data need."""
    with suppress(CaseError):
        solve(usual)
        return usual
    with suppress(CaseError):
        return next(variants(usual.sequence, {}, Random(0), common=Common(book=usual.book)))
    return usual
