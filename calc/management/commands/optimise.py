from collections.abc import Mapping
from typing import Any

from django.core.management.base import CommandParser

from calc.cases import Case
from calc.management.base import CaseFilesCommand
from calc.projects.lightest import optimise


class Command(CaseFilesCommand):
    help = "Print each reducer-shaft case with the choices of the lightest design that passes."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--free-steel", action="store_true", help="also vary the steel")
        parser.add_argument("--free-hardening", action="store_true", help="also vary the hardening")

    def handle(self, *args: Any, **options: Any) -> None:
        self.freedoms = {name: options[name] for name in ("free_steel", "free_hardening")}
        super().handle(*args, **options)

    def result(self, case: Case) -> Mapping[str, Any]:
        optimum = optimise(case, **self.freedoms)
        if not optimum.is_complete:
            self.stderr.write("The search was cut short: a lighter design may exist.")
        return optimum.after.to_json()
