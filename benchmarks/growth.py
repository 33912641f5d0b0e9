"""How much slower a student's requests are with ten times the students stored.

The machine's speed drifts between the two runs. So the second is scaled by the sign-in page, which
reads no student and is asked for in turn with the others.
"""

import time
from statistics import median

from django.conf import settings
from django.shortcuts import resolve_url
from django.test import Client

from .classroom import WORKED, client_of, crowd, stage_form, stage_path, start_site

STUDENTS, ROUNDS = 300, 10


def main() -> None:
    start_site()
    works = crowd("shaft-strength", STUDENTS)[:WORKED]
    clients = [client_of(variant.student) for variant, _to_do in works]

    stranger = Client(headers={"host": "localhost"})

    def measure() -> dict[str, float]:
        times: dict[str, list[float]] = {"home": [], "page": [], "save": [], "check": []}
        sign_ins: list[float] = []
        for number in range(ROUNDS):
            for client, (variant, to_do) in zip(clients, works, strict=True):
                stage, answers = next(iter(to_do.items()))
                path = stage_path(variant, stage)
                typed = stage_form({key: text + " " * number for key, text in answers.items()})
                requests = [("/", None), (path, None), (path, typed), (path, {"check": ""})]
                start = time.perf_counter()
                assert stranger.get(resolve_url(settings.LOGIN_URL)).status_code == 200
                sign_ins.append(1000 * (time.perf_counter() - start))
                for taken, (address, form) in zip(times.values(), requests, strict=True):
                    start = time.perf_counter()
                    response = client.post(address, form) if form else client.get(address)
                    taken.append(1000 * (time.perf_counter() - start))
                    assert response.status_code == 200
        return {name: median(taken) for name, taken in (times | {"sign-in": sign_ins}).items()}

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
