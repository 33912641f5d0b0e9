"""The server's CPU time for one edit on the workbench, with its curves, through the test client."""

import json
import statistics
import time
from urllib.parse import urlencode

from .classroom import start_site

EDITS = 30
TARGET_MS = 150
# An example, the control that is edited, and its first value.
SUBJECTS = (
    ("shaft-manual-4-1-unpinned", "given/loads/1/z", 220),
    ("shaft-drive-manual-8-unpinned", "given/loads/0/z", 10),
    ("project-output-shaft", "given/T", 650),
)


def measure(slug: str, control: str, first: int, parts: str) -> float:
    """The median, in ms. `parts` is "form" for an edit that also redraws the form."""
    from django.test import Client
    from django.urls import reverse

    from calc.entering.form import Form
    from shaftweb.accounts.models import User
    from shaftweb.workbench.examples import examples
    from shaftweb.workbench.models import Design

    user, _is_new = User.objects.get_or_create(username="benchmark")
    client = Client(headers={"Host": "localhost", "X-Workbench": parts})
    client.force_login(user)
    design = Design.objects.start(user, slug, examples()[slug].case)
    texts = Form(design.draft).texts | {"choices": json.dumps(design.case.choices)}
    address = reverse("workbench:design", args=[design.pk])
    times = []
    for value in range(first, first + EDITS):
        body = urlencode(texts | {control: value})
        started = time.process_time()
        answer = client.post(address, body, "application/x-www-form-urlencoded")
        times.append(time.process_time() - started)
        assert "chart-safety" in answer.json()["parts"]["results"]
    return 1000 * statistics.median(times)


def main() -> None:
    start_site()
    print(f"Median CPU ms of {EDITS} edits; the aim for a shaft is about {TARGET_MS}.")
    print(f"{'':32}{'a value':>10}{'with the form':>16}")
    for slug, control, first in SUBJECTS:
        value, form = (measure(slug, control, first, parts) for parts in ("results", "form"))
        print(f"{slug:32}{value:10.0f}{form:16.0f}")


if __name__ == "__main__":
    main()
