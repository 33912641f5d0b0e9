"""How much slower a student's requests are with ten times the students stored.

The machine's speed drifts between the two runs. So the second is scaled by the sign-in page, which
reads no student and is asked for in turn with the others.
"""

import time
from collections import defaultdict
from functools import partial
from statistics import median

from django.test import Client
from django.urls import reverse

from .classroom import WORKED, client_of, crowd, stage_form, stage_path, start_site

STUDENTS, ROUNDS = 300, 10


def main() -> None:
    start_site()
    works = crowd("shaft-strength", STUDENTS)[:WORKED]
    clients = [client_of(variant.student) for variant, _to_do in works]
    stranger = Client(headers={"host": "localhost"})

    def measure() -> dict[str, float]:
        times: defaultdict[str, list[float]] = defaultdict(list)
        for number in range(ROUNDS):
            for client, (variant, to_do) in zip(clients, works, strict=True):
                stage, answers = next(iter(to_do.items()))
                path = stage_path(variant, stage)
                typed = stage_form({key: text + " " * number for key, text in answers.items()})
                for name, request in {
                    "sign-in": partial(stranger.get, reverse("login")),
                    "home": partial(client.get, "/"),
                    "page": partial(client.get, path),
                    "save": partial(client.post, path, typed),
                    "check": partial(client.post, path, {"check": ""}),
                }.items():
                    start = time.perf_counter()
                    response = request()
                    times[name].append(1000 * (time.perf_counter() - start))
                    assert response.status_code == 200
        return {name: median(taken) for name, taken in times.items()}

    measure()  # warms up
    few = measure()
    crowd("shaft-strength", 9 * STUDENTS)
    many = measure()
    drift = many.pop("sign-in") / few["sign-in"]
    print(f"The sign-in page took {drift - 1:+.0%}.")
    for name, ms in many.items():
        growth = ms / drift / few[name] - 1
        print(f"{name:6}{few[name]:6.1f} ms →{ms:6.1f} ms; scaled, {growth:+.0%}")


if __name__ == "__main__":
    main()
