from itertools import islice
from random import Random
from typing import Any

from django.core.management.base import CommandParser

from calc.management.base import CalcCommand, Refusal
from calc.sheet import CaseError
from calc.variants import variants


class Command(CalcCommand):
    help = "Print different, self-tested cases of a sequence, one line of JSON each."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("sequence")
        parser.add_argument("--count", type=int, default=1)
        parser.add_argument("--seed", help="the same seed gives the same cases")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["count"] < 1:
            raise Refusal("--count: This must be at least 1.")
        seed = options["seed"]
        random = Random(None if seed is None else str(seed))
        try:
            for case in islice(variants(options["sequence"], {}, random), options["count"]):
                self.print_json(case.to_json())
        except CaseError as error:
            raise Refusal(str(error)) from error
