"""Two servers and two workers on one course. They share PostgreSQL and the stored files alone.

    DATABASE_URL=postgresql://... python -m benchmarks.two_servers     # an empty database

Each student's requests go to the two servers in turn.
"""

import os
import sys
from itertools import cycle

from django.conf import settings

from .classroom import (
    answers_by_stage,
    issued,
    stage_form,
    stage_path,
    start_site,
)
from .servers import Server, Visitor, wait_for

STUDENTS = 4


def use(ports: list[int]) -> dict[str, bool]:
    from django_tasks_db.models import DBTaskResult

    from shaftweb.operations.throttle import AT_ONE_ADDRESS

    turns, visitors = cycle(ports), {}
    for variant in issued("shaft-diagrams", STUDENTS):
        student, visitor = variant.student, Visitor()
        form = {"username": student.username, "password": student.set_new_password()}
        student.save()
        visitor.send(next(turns), "/sign-in/", form)
        for stage, answers in answers_by_stage(variant).items():
            form = stage_form(answers, checking=True)
            visitor.send(next(turns), stage_path(variant, stage), form, script=True)
        visitors[variant] = visitor
    for variant, visitor in visitors.items():
        visitor.send(next(turns), f"/work/{variant.pk}/hand-in/", {})
    wait_for(lambda: not DBTaskResult.objects.filter(finished_at=None).exists())
    workers = [job.worker_ids for job in DBTaskResult.objects.successful()]
    guess, most = {"username": "nobody", "password": "guess"}, AT_ONE_ADDRESS.failures
    guesses = [Visitor().send(next(turns), "/sign-in/", guess) for _guess in range(most + 2)]
    return {
        "every student has full marks": all(variant.score == 100 for variant in visitors),
        "each report was made once": list(map(len, workers)) == [1] * 2 * STUDENTS,
        "both workers made some": len({worker for [worker] in workers}) == 2,
        "both servers give each report": all(
            visitor.send(port, f"/work/{variant.pk}/report.pdf") == 200
            and visitor.content.startswith(b"%PDF")
            for variant, visitor in visitors.items()
            for port in ports
        ),
        "they count guesses together": guesses == [200] * most + [429] * 2,
    }


def main() -> int:
    if not os.environ.get("DATABASE_URL", "").startswith("postgres"):
        sys.exit(__doc__)
    start_site()
    from shaftweb.operations.serving import child_environment, python_module

    def server(name: str) -> Server:
        folder, files = settings.DATA_DIR / name, str(settings.MEDIA_ROOT)
        environment = child_environment(SHAFTWEB_DATA=str(folder), SHAFTWEB_FILES=files)
        return Server(python_module("shaftweb", "serve"), environment, folder)

    with server("first") as first, server("second") as second:
        claims = use([first.port, second.port])
        claims["both stop cleanly"] = first.stop() == second.stop() == 0
    for claim, holds in claims.items():
        print("yes" if holds else "NO ", claim)
    return not all(claims.values())


if __name__ == "__main__":
    sys.exit(main())
