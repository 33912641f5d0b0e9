from collections.abc import Mapping
from typing import Any

from django.core.management.base import CommandParser

from calc.cases import Case
from calc.management.base import DocumentCommand
from calc.marking.answers import mark_case
from calc.registry import sequence_named, solve
from shaftweb.reports.document import Cover, Document, marked_document, solved_document
from shaftweb.reports.pdf import STYLES, render_pdf


class Command(DocumentCommand):
    help = "Write the report of a case file as PDF, with the checked table if it has answers."
    output_name = "OUT.pdf"

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--style", choices=STYLES, default="gost")

    def content(self, case: Case, options: Mapping[str, Any]) -> bytes:
        return render_pdf(_document(case), options["style"])


def _document(case: Case) -> Document:
    cover = Cover(str(sequence_named(case.sequence).title))
    if not case.answers:
        return solved_document(solve(case), cover, case)
    marking, _named = mark_case(case)
    return marked_document(marking, cover, with_reference=True, whole_sheet=True)
