"""What the commands that read case files have in common."""

import json
import logging
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from calc.cases import Case
from calc.sheet import CaseError

REFUSED = 2
OUR_FAULT = 1

logger = logging.getLogger(__name__)


class CalcCommand(BaseCommand):
    requires_system_checks = ()  # nothing here needs the database or the site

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
                self.print_json(self.result(Case.load(path)))
            except CaseError as error:
                self.print_json({"error": str(error)})
                status = status or REFUSED
            except Exception:
                logger.exception("fault on %s", path)
                self.print_json({"error": "This is a fault in ShaftWeb, not in the case."})
                status = OUR_FAULT
        if status:
            sys.exit(status)
