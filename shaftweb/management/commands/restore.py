from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from calc.management.base import Refusal
from shaftweb.operations.archive import Refused
from shaftweb.operations.restore import restore


class Command(BaseCommand):
    help = "Fill this site from an archive that `backup` has made."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--replace", "--force", action="store_true", help="overwrite the data that is there"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            manifest = restore(options["file"], replace=options["replace"])
        except (Refused, OSError) as error:
            raise Refusal(f"{options['file']}: {error}") from error
        self.stdout.write(
            f"Restored the backup of {manifest.made_at}. Stored files: {len(manifest.files)}.\n"
            "If it came from another site, restart any server that is running."
        )
