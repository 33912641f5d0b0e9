"""The `shaftweb` command: every management command, with no settings to name."""

import os
import sys
from importlib.metadata import version

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, get_commands, load_command_class
from django.db import OperationalError

from calc.management.base import REFUSED


def overview() -> str:
    ours = {n: app for n, app in get_commands().items() if app.startswith(("calc", "shaftweb"))}
    lines = (f"  {n:<19}{load_command_class(app, n).help}" for n, app in sorted(ours.items()))
    return "\n".join(
        (
            "usage: shaftweb COMMAND [options]\n",
            *lines,
            "\n`shaftweb COMMAND --help` gives its options, and `shaftweb help` Django's commands.",
            f"Data folder: {settings.DATA_DIR}",
        )
    )


def main() -> int:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "shaftweb.settings")
    os.environ.setdefault("SHAFTWEB_DEMO", "0")
    arguments = sys.argv[1:]
    try:
        django.setup()
        if arguments in ([], ["-h"], ["--help"]):
            print(overview())
        elif arguments == ["--version"] and settings.IS_INSTALLED:
            print(version("shaftweb"))
        else:
            execute_from_command_line(["shaftweb", *arguments])
    except ImproperlyConfigured as error:
        print(error, file=sys.stderr)
        return REFUSED
    except OperationalError as error:
        print(f"The database cannot be used: {error}", file=sys.stderr)
        return 1
    return 0
