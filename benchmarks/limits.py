"""Input at and past each stated limit, under a cap on memory and time; and what the guards cost.

    python -m benchmarks.limits

It ends with status 1 if anything is not answered as docs/deployment.md says.
"""

import json
import resource
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.test import Client, RequestFactory

from .classroom import start_site

MEMORY, CPU_SECONDS = 2**30, 60  # for the whole run
FORM = "application/x-www-form-urlencoded"
Trial = tuple[str, Callable[[], object], object]  # its name, the action and its due result


def shaft(segments: int = 1, loads: int = 1, spread: int = 0, sections: int = 1) -> str:
    def along(count: int, letter: str, **data: Any) -> list[dict[str, Any]]:
        return [
            {"name": f"{letter}{n}", "z": 1000 * (n + 0.3) / count} | data for n in range(count)
        ]

    given = {
        "segments": [{"length": 1000 / segments, "d": 60 + n % 2} for n in range(segments)],
        "supports": [{"name": "left", "z": 0, "axial": True}, {"name": "right", "z": 999}],
        "loads": along(loads, "F", type="force", Fx=50, Fy=100, mass=1),
        "distributed": [{"name": f"q{n}", "z1": n, "z2": n + 500, "qy": 1} for n in range(spread)],
        "sections": along(sections, "S"),
        "material": {"sigma_u": 700, "sigma_y": 450},
    }
    return json.dumps({"sequence": "shaft", "given": given})


def solved(content: str) -> str:
    """Or else the field that is refused."""
    from calc.cases import Case
    from calc.registry import solve
    from calc.sheet import CaseError

    (path := Path(settings.DATA_DIR, "case")).write_text(content)
    try:
        solve(Case.load(path))
    except CaseError as refusal:
        return refusal.field
    return "solved"


def trials() -> Iterator[Trial]:
    from calc.sheet.given import LONGEST_LIST

    deep = '{"sequence": "shaft", "given": {"n": %s}}'
    for name, content, result in (
        ("the largest shaft", shaft(*[LONGEST_LIST] * 4), "solved"),
        ("a segment too many", shaft(segments=LONGEST_LIST + 1), "segments"),
        ("a load too many", shaft(loads=LONGEST_LIST + 1), "loads"),
        ("20 000 loads", shaft(loads=20_000), "loads"),
        ("a case of 10 MB", " " * 10**7, "case"),
        ("JSON 500 deep", deep % ("[" * 500 + "]" * 500), "case"),
        ("JSON 900 000 deep", deep % ("[" * 900_000 + "]" * 900_000), "case"),
    ):
        yield name, partial(solved, content), result

    def post(*args: Any, **kwargs: Any) -> int:
        return client.post("/join/", *args, **kwargs).status_code

    def flood() -> bool:
        return any(client.get("/").status_code == 429 for _request in range(50_000))

    client = Client(headers={"Host": "localhost"})
    post()
    yield "an upload of 45 MB", lambda: post({"file": BytesIO(bytes(45 * 2**20))}), 200
    yield "a body of 100 GB", partial(post, CONTENT_LENGTH=str(10**11)), 413
    yield "a form of 3 MB", partial(post, "a" * 3 * 2**20, FORM), 413
    yield "600 000 fields", partial(post, "a=&" * 600_000, FORM), 413
    yield "1000 files", lambda: post({"f": [BytesIO(b"1") for _file in range(1000)]}), 413
    yield "a flood of requests", flood, True


def cost_of_the_guards(times: int = 5000) -> float:
    """In ms a request, with its line in the log."""
    import logging

    from shaftweb.operations import limits, logs, policy

    logs.logger.setLevel(logging.INFO)
    logs.logger.propagate = False
    logs.logger.addHandler(file := logging.FileHandler(settings.DATA_DIR / "log"))
    file.setFormatter(logs.DiscreetFormatter())
    settings.REQUESTS_A_MINUTE = 10**9
    inner = limits.RequestLimits(limits.RateLimit(lambda request: HttpResponse("page")))
    handler = policy.content_security_policy(logs.request_log(inner))
    request: Any = RequestFactory().post("/work/1/stages/loads/", "a=1", FORM)
    request.session = {"_auth_user_id": "1"}
    started = time.process_time()
    for _request in range(times):
        handler(request)
    return 1000 * (time.process_time() - started) / times


def main() -> int:
    start_site()
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    faults = 0
    for name, action, due in trials():
        started, result = time.process_time(), action()
        faults += result != due
        note = "" if result == due else f"  NOT {due}"
        print(f"{name:<22}{1000 * (time.process_time() - started):8.0f} ms  {result}{note}")
    print(f"The guards take {cost_of_the_guards():.3f} ms of a request.")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
