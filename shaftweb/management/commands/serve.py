import os
import re
import sys
from argparse import ArgumentTypeError
from typing import Any

from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.management.base import BaseCommand, CommandParser
from django.db import connection

from calc.management.base import Refusal
from shaftweb.operations import schema
from shaftweb.operations.logs import log_more
from shaftweb.operations.serving import Server, child_environment, supervise

HOST, PORT = "127.0.0.1", 8000


def positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError("must be a whole number from 1")
    return int(text)


class Command(BaseCommand):
    help = "Migrate the database and serve the site, with a worker for background jobs."
    is_demo = False

    def add_arguments(self, parser: CommandParser) -> None:
        where = parser.add_mutually_exclusive_group()
        where.add_argument("--bind", metavar="HOST:PORT", help=f"default: {HOST}:{PORT}")
        where.add_argument("--port", type=positive, help=f"the same as --bind {HOST}:PORT")
        parser.add_argument(
            "--workers",
            type=positive,
            default=min((os.cpu_count() or 2) + 1, 8),
            help="web processes (default: one more than the cores, at most 8)",
        )
        parser.add_argument("--threads", type=positive, default=4, help="in each (default: 4)")
        parser.add_argument("--no-worker", action="store_true", help="run no background jobs")

    def handle(self, *args: Any, **options: Any) -> None:
        bind = options["bind"] or f"{HOST}:{options['port'] or self.usual_port()}"
        address = re.fullmatch(r"\S+:(\d{1,5})", bind)
        if not (address and 0 < int(address[1]) < 2**16) and not bind.startswith("unix:"):
            raise Refusal("--bind: Give HOST:PORT with a port up to 65535, or unix:PATH.")
        server = Server(bind, options["workers"], options["threads"])
        if server.is_listening():
            raise Refusal(f"--bind: {bind} is in use. Choose another port.")
        schema.migrate()
        str(settings.SECRET_KEY)  # it is lazy: if it cannot be kept, say so now
        self.prepare()
        self.stdout.flush()
        connection.close()
        if not self.is_demo:
            log_more()
        environment = child_environment(SHAFTWEB_DEMO=str(self.is_demo))
        sys.exit(supervise(server, environment, with_worker=not options["no_worker"]))

    def usual_port(self) -> int:
        return PORT

    def prepare(self) -> None:
        self.stdout.write(f"Data folder (SHAFTWEB_DATA): {settings.DATA_DIR}")
        self.stdout.write(f"Host names (SHAFTWEB_HOSTS): {', '.join(settings.ALLOWED_HOSTS)}")
        if not get_user_model().objects.filter(is_instructor=True, is_demo=False).exists():
            self.stdout.write("Make the first instructor with: shaftweb create_instructor NAME")
