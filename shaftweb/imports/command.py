"""What the two import commands have in common."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from django.core.management.base import CommandParser
from django.db import DatabaseError
from django.db.models import Model

from calc.i18n import Label
from calc.importing.files import WhichSheet, content_of
from calc.importing.rows import Refused
from calc.management.base import CalcCommand, Refusal
from calc.sheet import CaseError

M = TypeVar("M", bound=Model)


class ImportCommand(CalcCommand):
    def run(self, content: bytes, options: dict[str, Any]) -> None:
        raise NotImplementedError

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="print what would be imported")
        parser.add_argument("--sheet", default="", help="the sheet of a workbook with several")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            self.run(content_of(options["file"]), options)
        except WhichSheet as refusal:
            raise Refusal(f"--sheet: {refusal}") from refusal
        except (Refused, CaseError) as refusal:
            raise Refusal(str(refusal)) from refusal

    def remark(self, notes: Iterable[Label]) -> None:
        for note in notes:
            self.stderr.write(str(note), self.style.WARNING)


def numbered(model: type[M], pk: int | None, flag: str) -> M:
    if pk is None:
        raise Refused(f"{flag}: give the number in the address of its page, or use --dry-run.")
    try:
        found = model._default_manager.filter(pk=pk).first()
    except DatabaseError as error:
        raise Refused(f"{flag}: the database cannot be read ({error}).") from error
    if found is None:
        raise Refused(f"{flag}: nothing has the number {pk}.")
    return found
