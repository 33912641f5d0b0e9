import os
import subprocess
import sys
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command

from shaftweb.operations.serving import Server, child_environment, python_module

from . import serve

# Whatever would lead the demo to a real site's data, or keep it from plain HTTP.
_OF_A_REAL_SITE = (
    *("DATABASE_URL", "EMAIL_URL", "SHAFTWEB_FILES", "SHAFTWEB_SECRET_KEY"),
    *("SHAFTWEB_HTTPS", "SHAFTWEB_PROXIES"),
)
_INSIDE = "SHAFTWEB_INSIDE_DEMO"


class Command(serve.Command):
    help = "Serve a demo course, kept apart from the site's own data, and print its sign-ins."
    is_demo = True

    def run_from_argv(self, argv: list[str]) -> None:
        """The settings have been read by now, so it starts again with the demo's."""
        if _INSIDE in os.environ:
            super().run_from_argv(argv)
            return
        environment = child_environment(
            **dict.fromkeys(_OF_A_REAL_SITE, "") | {_INSIDE: "1"},
            DJANGO_SETTINGS_MODULE="shaftweb.settings",
            SHAFTWEB_DATA=str(settings.DATA_DIR / "demo"),
            SHAFTWEB_DEMO="1",
            SHAFTWEB_LOG=settings.LOG_LEVEL,
            SHAFTWEB_HOSTS=",".join((*settings.ALLOWED_HOSTS, "localhost", serve.HOST)),
        )
        command = python_module("shaftweb", *argv[1:])
        if os.name == "nt":
            sys.exit(subprocess.call(command, env=environment))
        os.execve(command[0], command, environment)

    def handle(self, *args: Any, **options: Any) -> None:
        if _INSIDE not in os.environ:
            raise CommandError("The demo starts only from the command line.")
        super().handle(*args, **options)

    def usual_port(self) -> int:
        """The first free one."""
        ports = range(serve.PORT, serve.PORT + 100)
        free = (port for port in ports if not Server(f"{serve.HOST}:{port}").is_listening())
        return next(free, serve.PORT)

    def prepare(self) -> None:
        self.stdout.write("Demo sign-ins (name and password, new at each start):")
        call_command("load_demo", stdout=self.stdout)
