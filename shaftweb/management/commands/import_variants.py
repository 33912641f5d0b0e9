from typing import Any

from django.core.management.base import CommandParser

from calc.importing.rows import Refused
from calc.importing.table import read_table
from calc.registry import sequence_named
from shaftweb.assignments.models import Assignment
from shaftweb.imports.checking import read_for
from shaftweb.imports.command import ImportCommand, numbered
from shaftweb.imports.models import Rule, VariantTable


class Command(ImportCommand):
    help = "Give an assignment a table of variants. Prints each as a case, in a line of JSON."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--sequence", metavar="NAME")
        parser.add_argument("--assignment", type=int, metavar="NUMBER")
        parser.add_argument("--rule", choices=Rule.values, help="who is to get which variant")

    def run(self, content: bytes, options: dict[str, Any]) -> None:
        name, assignment = options["sequence"], None
        if options["dry_run"] and options["assignment"] is None:
            table = read_table(sequence_named(name).name, content, sheet=options["sheet"])
        else:
            assignment = numbered(Assignment, options["assignment"], "--assignment")
            if name not in (None, assignment.sequence):
                raise Refused(f"--sequence: that of the assignment is {assignment.sequence}.")
            table = read_for(assignment, content, options["sheet"])
        if table.problems:
            raise Refused(*table.problems)
        self.remark(table.notes)
        if assignment is not None and not options["dry_run"]:
            rule = {"rule": options["rule"]} if options["rule"] else {}
            VariantTable.store(assignment, table.values, **rule)
        for case in table.cases.values():
            self.print_json(case.to_json())
