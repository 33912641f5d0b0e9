from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import translation

from calc.cases import Case
from calc.i18n import LANGUAGES
from calc.management.base import REFUSED, CalcCommand
from calc.marking.answers import mark_case
from calc.registry import sequence_named, solve
from calc.sheet import CaseError
from shaftweb.reports.document import Cover, Document, marked_document, solved_document
from shaftweb.reports.pdf import STYLES, render_pdf


class Command(CalcCommand):
    help = "Write the report of a case file as PDF, with the checked table if it has answers."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.pdf")
        parser.add_argument("--lang", choices=LANGUAGES, default="en")
        parser.add_argument("--style", choices=STYLES, default="gost")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["lang"]):
            try:
                document = _document(Case.load(options["file"]))
            except CaseError as error:
                raise CommandError(str(error), returncode=REFUSED) from error
            pdf = render_pdf(document, options["style"])
        try:
            options["output"].write_bytes(pdf)
        except OSError as error:
            raise CommandError(f"--output: {error}", returncode=REFUSED) from error


def _document(case: Case) -> Document:
    cover = Cover(str(sequence_named(case.sequence).title))
    if not case.answers:
        return solved_document(solve(case), cover)
    marking, _named = mark_case(case)
    return marked_document(marking, cover, with_reference=True, whole_sheet=True)
