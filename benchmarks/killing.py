"""SIGKILL for the server and for its worker in turn, amid saves, hand-ins and reports.

    python -m benchmarks.killing [KILLS]     # with DATABASE_URL, on that empty database

It ends with status 1 unless every acknowledged save is stored and every report is made once.
"""

import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count
from pathlib import Path
from random import Random
from threading import Event
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils import timezone

from .classroom import issued, stage_form, stage_path, start_site, visitor_of
from .servers import Server, wait_for

if TYPE_CHECKING:
    from shaftweb.assignments.models import Variant

WRITERS = 2
PAUSE = 0.2  # seconds between saves, or the worker would hardly get a turn
STAGE = "loads"
PROGRESS = (5, 80, 100, 30)  # how far a report has got, in per cent, when a kill comes


@dataclass
class Outcome:
    saves: int = 0
    reports: int = 0
    jobs_cut_short: int = 0
    faults: list[str] = field(default_factory=list)


class Student:
    def __init__(self, variant: "Variant", port: int) -> None:
        self.visitor = visitor_of(variant.student)
        self.variant, self.port = variant, port
        self.acknowledged: dict[str, str] = {}
        self._numbers = count()

    def keep_saving(self, stop: Event) -> None:
        """Each under a new key, so that a later save cannot hide a lost one."""
        path = stage_path(self.variant, STAGE)
        while not stop.wait(PAUSE):
            number = str(next(self._numbers))
            form = stage_form({f"k{number}": number}, checking=number.endswith("0"))
            if self.visitor.send(self.port, path, form, script=True) == 200:
                self.acknowledged[f"k{number}"] = number

    def hand_in(self) -> bool:
        return self.visitor.send(self.port, f"/work/{self.variant.pk}/hand-in/", {}) == 302

    def lost(self) -> set[tuple[str, str]]:
        return self.acknowledged.items() - set(self.variant.entries.values_list("key", "text"))


def trial(server: Server, kills: int, hand_ins: int) -> Outcome:
    """The server must be on this process's database and storage."""
    from django_tasks_db.models import DBTaskResult

    variants = issued("shaft-diagrams", WRITERS + hand_ins)
    variants[0].assignment.stages = [STAGE]
    variants[0].assignment.save()
    students = [Student(variant, server.port) for variant in variants]
    writers, waiting, random = students[:WRITERS], students[WRITERS:], Random(0)
    handed_in = []
    for number in range(kills):
        since, in_flight = timezone.now(), None
        if waiting and not DBTaskResult.objects.ready().exists() and waiting[-1].hand_in():
            handed_in.append(waiting.pop())
        stop = Event()
        with ThreadPoolExecutor() as pool:
            try:
                for writer in writers:
                    pool.submit(writer.keep_saving, stop)
                _wait_for_work(writers, since, PROGRESS[number // 2 % len(PROGRESS)])
                if number % 2 == 0:
                    os.kill(server.worker_pids[-1], signal.SIGKILL)
                    continue
                in_flight = pool.submit(waiting[-1].hand_in) if waiting else None
                time.sleep(random.uniform(0, 0.1))
                server.kill()
            finally:
                stop.set()
        if in_flight and in_flight.result():
            handed_in.append(waiting.pop())
        server.start()
    wait_for(lambda: not _unfinished())
    return _audit(writers, handed_in)


def _wait_for_work(writers: list[Student], since: datetime, progress: int) -> None:
    from shaftweb.reports.models import Report

    before = sum(len(writer.acknowledged) for writer in writers)
    wait_for(lambda: sum(len(writer.acknowledged) for writer in writers) > before)
    so_far = Report.objects.filter(progress__gte=progress, updated_at__gt=since)
    wait_for(lambda: so_far.exists() or not _unfinished())


def _unfinished() -> int:
    from django_tasks_db.models import DBTaskResult

    return int(DBTaskResult.objects.filter(finished_at=None).count())


def _audit(writers: list[Student], handed_in: list[Student]) -> Outcome:
    from django_tasks_db.models import DBTaskResult

    from shaftweb.operations.backup import stored_files
    from shaftweb.reports.models import Report
    from shaftweb.submissions.models import HandIn

    reports, jobs = list(Report.objects.order_by("pk")), list(DBTaskResult.objects.all())
    succeeded = sorted(job.args_kwargs["args"][0] for job in jobs if job.status == "SUCCESSFUL")
    claims = {
        "every acknowledged save is stored": not any(writer.lost() for writer in writers),
        "every acknowledged hand-in is stored": all(s.variant.hand_ins.count() for s in handed_in),
        "every hand-in has both reports": len(reports) == 2 * HandIn.objects.count(),
        "every report is a whole PDF": all(
            report.is_ready and Path(report.file.path).read_bytes().rstrip().endswith(b"%%EOF")
            for report in reports
        ),
        "one job has finished for each": succeeded == [report.pk for report in reports],
        "one file is left of each": sorted(stored_files()) == sorted(r.file.name for r in reports),
    }
    return Outcome(
        sum(len(writer.acknowledged) for writer in writers),
        len(reports),
        sum(len(job.worker_ids) - 1 for job in jobs),
        [f"not so: {claim}" for claim, holds in claims.items() if not holds],
    )


def main() -> int:
    kills = int(sys.argv[1]) if sys.argv[1:] else 20
    start_site()
    from shaftweb.operations.serving import child_environment, python_module

    environment = child_environment(SHAFTWEB_RATE="0")
    with Server(python_module("shaftweb", "serve"), environment, settings.DATA_DIR) as server:
        outcome = trial(server, kills, hand_ins=kills // 2)
    print(f"{kills} kills: {outcome}")
    return bool(outcome.faults)


if __name__ == "__main__":
    sys.exit(main())
