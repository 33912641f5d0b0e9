"""Students saving and checking all at once, against `shaftweb serve`, while reports render.

Other options go to `serve`. With DATABASE_URL it needs that database empty.
A time runs from when the request was due.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice
from random import Random
from statistics import median, quantiles
from typing import TYPE_CHECKING

from django.conf import settings
from django.urls import reverse

from .classroom import WORKED, crowd, stage_form, stage_path, start_site, visitor_of
from .servers import Server

if TYPE_CHECKING:
    from shaftweb.assignments.models import Variant

Stages = dict[str, dict[str, str]]

PERIOD = 5  # seconds between one student's requests
HAND_INS = 40


class Student:
    def __init__(
        self, variant: "Variant", to_do: Stages, saves: int, skip: int, redraws: bool
    ) -> None:
        self.visitor = visitor_of(variant.student)
        self.variant, self.acknowledged = variant, dict[str, str]()
        self.figures = variant.assignment.calculation.figures if redraws else ()
        self.requests = islice(cycle(self._requests(to_do, saves)), skip, None)

    @staticmethod
    def _requests(to_do: Stages, saves: int) -> Iterator[tuple[str, dict[str, str], bool]]:
        """A stage is typed in parts, and the last goes with the check. Then all is typed anew."""
        for suffix in ("", " "):
            for stage, answers in to_do.items():
                typed = [(key, text + suffix) for key, text in answers.items()]
                for part in range(saves + 1):
                    yield stage, dict(typed[part :: saves + 1] or typed[:1]), part == saves

    def work(self, port: int, times: list[float]) -> list[float | None]:
        """Seconds to each answer, or None for an error."""
        taken: list[float | None] = []
        for due, (stage, texts, checking) in zip(times, self.requests, strict=False):
            time.sleep(max(0, due - time.monotonic()))
            path, form = stage_path(self.variant, stage), stage_form(texts, checking=checking)
            is_taken = self.visitor.send(port, path, form, script=True) == 200
            taken.append(time.monotonic() - due if is_taken else None)
            self.acknowledged |= texts if is_taken else {}
            for key in (figure.key for figure in self.figures if stage in figure.stages):
                asked_at, path = time.monotonic(), reverse("figure", args=(self.variant.pk, key))
                is_drawn = self.visitor.send(port, path) == 200
                taken.append(time.monotonic() - asked_at if is_drawn else None)
        return taken

    def lost(self) -> int:
        stored = set(self.variant.entries.values_list("key", "text"))
        return len(self.acknowledged.items() - stored)


def night(students: list[Student], port: int, seconds: int) -> bool:
    from shaftweb.reports.models import Report

    random, start = Random(0), time.monotonic() + 1
    made = Report.objects.filter(state=Report.State.READY)
    made_before = made.count()
    with ThreadPoolExecutor(len(students)) as pool:
        firsts = [start + random.uniform(0, PERIOD) for _student in students]
        times = ([first + n * PERIOD for n in range(seconds // PERIOD)] for first in firsts)
        works = [pool.submit(s.work, port, own) for s, own in zip(students, times, strict=True)]
    answers = [taken for work in works for taken in work.result()]
    ms = [1000 * taken for taken in answers if taken is not None]
    errors, lost = len(answers) - len(ms), sum(student.lost() for student in students)
    print(
        f"{len(students)} students, {len(answers)} requests: median {median(ms):.0f} ms, "
        f"95 % within {quantiles(ms, n=20)[-1]:.0f} ms, worst {max(ms):.0f} ms; {errors} errors, "
        f"{lost} lost; {made.count() - made_before} reports made",
        flush=True,
    )
    return not errors and not lost


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("students", type=int, nargs="*", default=[300], help="one run for each")
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--saves", type=int, default=1, help="before each check")
    parser.add_argument("--figures", action="store_true", help="redraw a stage's figures too")
    parser.add_argument("--assignment", default="shaft-strength", help="a ready-made one")
    options, for_serve = parser.parse_known_args()
    start_site()
    from shaftweb.operations.serving import child_environment, python_module
    from shaftweb.reports.jobs import request_reports
    from shaftweb.submissions.handing_in import hand_in

    works = crowd(options.assignment, max(options.students) + HAND_INS)
    saves, random = options.saves, Random(0)
    students = [
        Student(*work, saves, random.randint(0, saves), options.figures)
        for work in works[HAND_INS:]
    ]
    for variant, _to_do in works[:HAND_INS]:
        request_reports(hand_in(variant, variant.student))
    command = python_module("shaftweb", "serve", *for_serve)
    with Server(command, child_environment(), settings.DATA_DIR) as server:
        night(students[:WORKED], server.port, PERIOD)  # warms the templates up
        held = [night(students[:count], server.port, options.seconds) for count in options.students]
    return not all(held)


if __name__ == "__main__":
    sys.exit(main())
