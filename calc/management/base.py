"""What the commands that read case files have in common."""

import gc
import json
import logging
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation

from calc.cases import Case
from calc.i18n import LANGUAGES
from calc.registry import vetted
from calc.sheet import CaseError

REFUSED = 2
OUR_FAULT = 1

logger = logging.getLogger(__name__)


class Refusal(CommandError):
    """Ends a command with its message, and no traceback."""

    def __init__(self, message: str) -> None:
        super().__init__(message, returncode=REFUSED)


class CalcCommand(BaseCommand):
    requires_system_checks = ()  # nothing here needs the database or the site

    def execute(self, *args: Any, **options: Any) -> Any:
        usual = gc.get_threshold()
        gc.set_threshold(50_000)  # a sheet is thousands of objects, and none of them is in a cycle
        try:
            return super().execute(*args, **options)
        finally:
            gc.set_threshold(*usual)

    def print_json(self, line: Mapping[str, Any]) -> None:
        self.stdout.write(json.dumps(line, allow_nan=False))


class CaseFilesCommand(CalcCommand):
    """Prints one line of JSON for each file, and goes on after one that is refused."""

    def result(self, case: Case) -> Mapping[str, Any]:
        raise NotImplementedError

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        status = 0
        for path in options["files"]:
            try:
                self.print_json(self.result(vetted(Case.load(path))))
            except CaseError as error:
                self.print_json({"error": str(error)})
                status = status or REFUSED
            except Exception:
                logger.exception("fault on %s", path)
                self.print_json({"error": "This is a fault in ShaftWeb, not in the case."})
                status = OUR_FAULT
        if status:
            sys.exit(status)


class DocumentCommand(CalcCommand):
    """Writes one file from one case, and nothing if the case is refused."""

    output_name: str  # as --help shows it

    def content(self, case: Case, options: Mapping[str, Any]) -> bytes:
        raise NotImplementedError

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("-o", "--output", type=Path, required=True, metavar=self.output_name)
        parser.add_argument("--lang", choices=LANGUAGES, default="en")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["lang"]):
            try:
                content = self.content(vetted(Case.load(options["file"])), options)
            except CaseError as error:
                raise Refusal(str(error)) from error
        try:
            options["output"].write_bytes(content)
        except OSError as error:
            raise Refusal(f"--output: {error}") from error
