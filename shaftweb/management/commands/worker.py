import logging
import os
import sys
import threading
import time
from argparse import ArgumentParser
from importlib import import_module
from itertools import count
from typing import Any

from django.db import Error, connection
from django_tasks_db.management.commands import db_worker

from shaftweb.operations import jobs, schema
from shaftweb.operations.logs import log_more
from shaftweb.operations.memory import collect_seldom

SWEEP_SECONDS = 5
SWEEPS_TO_A_TIDYING = 720
NICENESS = 10
_BELOW_NORMAL_PRIORITY_CLASS = 0x4000

logger = logging.getLogger("shaftweb.worker")


class Command(db_worker.Command):
    help = "Run background jobs at a low priority, and put back those of a worker that was killed."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.set_defaults(queue_name="*", reload=False, startup_delay=False)

    def handle(self, **options: Any) -> None:
        if options["verbosity"]:
            log_more()
        schema.migrate()
        jobs.sweep()
        _give_way_to_requests()
        _warn_without_pango()
        collect_seldom()
        if not options["batch"]:
            threading.Thread(target=_keep_sweeping, daemon=True).start()
        super().handle(**options)


def _give_way_to_requests() -> None:
    if sys.platform == "win32":
        from ctypes import c_void_p, windll

        windll.kernel32.SetPriorityClass(c_void_p(-1), _BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(NICENESS)


def _warn_without_pango() -> None:
    """pip cannot install it, and only a report would show that it is missing."""
    try:
        import_module("weasyprint")
    except OSError as error:
        logger.error("no PDF can be made until the system's Pango is installed: %s", error)


def _keep_sweeping() -> None:
    for number in count():
        time.sleep(SWEEP_SECONDS)
        try:
            jobs.sweep()
            if number % SWEEPS_TO_A_TIDYING == 0:
                jobs.tidy()
        except (Error, OSError) as error:
            logger.error("the sweep failed: %s", error)
            connection.close()
