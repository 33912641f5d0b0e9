import os
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.utils import timezone

from calc.management.base import Refusal
from shaftweb.operations import schema
from shaftweb.operations.archive import Refused
from shaftweb.operations.backup import back_up


class Command(BaseCommand):
    help = "Copy the database and the stored files into one archive, while the site runs."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", metavar="FILE", help="a new file, or a folder to make a dated one in"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["file"])
        try:
            if path.is_dir() or str(options["file"]).endswith(("/", os.sep)):
                path /= f"shaftweb-{timezone.now():%Y%m%d-%H%M%S}.zip"
            if path.exists():
                raise Refused("It exists already.")
            if not path.parent.is_dir():
                raise Refused(f"There is no folder {path.parent}.")
            if not schema.applied():
                raise Refused("There is no site to copy. Check SHAFTWEB_DATA and DATABASE_URL.")
            missing = back_up(path)
        except (Refused, OSError) as error:
            raise Refusal(f"{path}: {error}") from error
        for name in sorted(missing):
            self.stderr.write(f"The database names a file that is not stored: {name}")
        self.stdout.write(str(path))
