"""The worked examples in fixtures/examples, and the data that a new design starts with."""

import json
from dataclasses import dataclass
from functools import cache
from random import Random

from django.conf import settings

from calc.cases import Case
from calc.i18n import language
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


@cache
def starting_case(sequence: str) -> Case:
    """Data that solve, with nothing pinned: those of its first example, or else drawn."""
    for example in examples().values():
        if example.case.sequence == sequence:
            return Case(sequence, example.case.given)
    return next(variants(sequence, {}, Random(0)))
