from collections.abc import Iterator, Sequence
from typing import Any

from django.core.management.base import CommandParser

from calc.entering.draft import option_text
from calc.importing.questions import Question
from calc.importing.rows import Refused
from calc.importing.table import read_table
from calc.registry import sequence_named
from calc.sheet.inputs import Select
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
        parser.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help="what the table lacks, for all variants",
        )

    def run(self, content: bytes, options: dict[str, Any]) -> None:
        name, assignment = options["sequence"], None
        answers = _answers(options.get("set", ()))
        if options["dry_run"] and options["assignment"] is None:
            table = read_table(
                sequence_named(name).name, content, sheet=options["sheet"], answers=answers
            )
        else:
            assignment = numbered(Assignment, options["assignment"], "--assignment")
            if name not in (None, assignment.sequence):
                raise Refused(f"--sequence: that of the assignment is {assignment.sequence}.")
            table = read_for(assignment, content, options["sheet"], answers)
        if table.problems:
            raise Refused(*table.problems, *_ways_to_answer(table.questions))
        self.remark(table.notes)
        if assignment is not None and not options["dry_run"]:
            rule = {"rule": options["rule"]} if options["rule"] else {}
            VariantTable.store(assignment, table.values, **rule)
        for case in table.cases.values():
            self.print_json(case.to_json())


def _answers(settings: Sequence[str]) -> dict[str, str]:
    answers = {}
    for setting in settings:
        key, _equals, value = (part.strip() for part in setting.partition("="))
        if not key or not value or key in answers:
            raise Refused(f"--set {setting}: write KEY=VALUE, and each key once.")
        answers[key] = value
    return answers


def _ways_to_answer(questions: Sequence[Question]) -> Iterator[str]:
    lacking = [question for question in questions if question.is_lacking]
    for question in lacking:
        one = question.place.input
        values = "|".join(map(option_text, one.options)) if isinstance(one, Select) else "NUMBER"
        yield f"Add --set {question.place.key}={values}"
    others = [q.place.key for q in questions if not (q.is_lacking or q.is_alternative or q.text)]
    if lacking and others:
        yield f"These have a default, which --set changes too: {', '.join(others)}."
