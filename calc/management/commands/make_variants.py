from itertools import islice
from pathlib import Path
from random import Random
from typing import Any

from django.core.management.base import CommandParser

from calc.authoring.files import read_file
from calc.books import SHIPPED, read_book
from calc.common import Common
from calc.management.base import CalcCommand, Refusal
from calc.registry import SEQUENCES
from calc.sheet import Book, CaseError
from calc.variants import variants
from calc.vetting import vet


class Command(CalcCommand):
    help = "Print different, self-tested cases of a sequence, one line of JSON each."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("sequence")
        parser.add_argument("--count", type=int, default=1)
        parser.add_argument("--seed", help="the same seed gives the same cases")
        parser.add_argument("--book", help="the name of a shipped book, or a book's file")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["count"] < 1:
            raise Refusal("--count: This must be at least 1.")
        seed = options["seed"]
        random = Random(None if seed is None else str(seed))
        try:
            common = Common(book=_book(options["book"]) if options["book"] else None)
            cases = variants(options["sequence"], {}, random, common=common)
            for case in islice(cases, options["count"]):
                self.print_json(case.to_json())
        except CaseError as error:
            raise Refusal(str(error).removeprefix(": ")) from error


def _book(name: str) -> Book:
    is_a_file = name not in SHIPPED and Path(name).is_file()
    book = read_book(read_file(Path(name).read_bytes())[0] if is_a_file else name)
    vet(book, SEQUENCES)
    return book
