"""The server's CPU time to check one stage of a course project, against one of a shaft.

Students work through their variants in order: each opens a stage, fills it in and presses Check.
"""

import time
from collections.abc import Iterator
from itertools import zip_longest
from statistics import mean, median
from typing import TYPE_CHECKING

from .classroom import (
    answers_by_stage,
    client_of,
    issued,
    stage_form,
    stage_path,
    start_site,
)

if TYPE_CHECKING:
    from shaftweb.assignments.models import Variant

CHAINS = ("v-belt+helical+open-gear", "coupling+worm+coupling", "coupling+bevel+helical+coupling")
SHAFTS = 18


def checks(variant: "Variant", *, going_back: bool = False) -> Iterator[float]:
    """In ms. `going_back` retypes the first value of each stage of a finished worksheet."""
    client = client_of(variant.student)
    for stage, answers in answers_by_stage(variant).items():
        path = stage_path(variant, stage)
        client.get(path)
        first, text = next(iter(answers.items()))
        form = stage_form({first: f"{text} "} if going_back else answers, checking=True)
        start = time.process_time()
        response = client.post(path, form)
        yield 1000 * (time.process_time() - start)
        assert response.text.count("v-correct") == len(answers), stage


def main() -> None:
    start_site()
    shafts = issued("shaft-strength", SHAFTS + 1)
    projects = [issued("course-project", 1, stages=chain)[0] for chain in CHAINS]
    list(checks(shafts.pop()))  # warms the templates up
    # In turn, so that a change in the machine's load falls on both.
    turns = zip_longest(
        (ms for variant in shafts for ms in checks(variant)),
        (ms for variant in projects for ms in checks(variant)),
    )
    shaft, project = (list(filter(None, column)) for column in zip(*turns, strict=True))
    back = [ms for variant in projects for ms in checks(variant, going_back=True)]
    for name, times in (("shaft", shaft), ("project", project), ("finished project", back)):
        print(
            f"{name:18}{len(times):4} checks: median {median(times):5.1f} ms, "
            f"mean {mean(times):5.1f}, worst {max(times):5.1f}; "
            f"{mean(times) / mean(shaft):.1f} times the shaft's mean"
        )


if __name__ == "__main__":
    main()
