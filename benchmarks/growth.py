"""How much slower a student's requests are with ten times the students stored."""

import time
from statistics import median

from django.test import Client

from .classroom import WORKED, crowd, start_site

STUDENTS, ROUNDS = 300, 5


def main() -> None:
    start_site()
    works = crowd("shaft-strength", STUDENTS)[:WORKED]
    clients = [Client(headers={"host": "localhost", "HX-Request": "true"}) for _work in works]
    for client, (variant, _to_do) in zip(clients, works, strict=True):
        client.force_login(variant.student)

    def measure() -> dict[str, float]:
        times: dict[str, list[float]] = {"home": [], "page": [], "save": [], "check": []}
        for number in range(ROUNDS):
            for client, (variant, to_do) in zip(clients, works, strict=True):
                stage, answers = next(iter(to_do.items()))
                path = f"/work/{variant.pk}/stages/{stage}/"
                typed = {f"entry:{key}": text + " " * number for key, text in answers.items()}
                requests = (("/", None), (path, None), (path, typed), (path, {"check": ""}))
                for taken, (address, form) in zip(times.values(), requests, strict=True):
                    start = time.perf_counter()
                    response = client.post(address, form) if form else client.get(address)
                    taken.append(1000 * (time.perf_counter() - start))
                    assert response.status_code == 200
        return {name: median(taken) for name, taken in times.items()}

    measure()  # warms up
    few = measure()
    crowd("shaft-strength", 9 * STUDENTS)
    for name, ms in measure().items():
        print(f"{name:6}{few[name]:6.1f} ms →{ms:6.1f} ms, {ms / few[name] - 1:+.0%}")


if __name__ == "__main__":
    main()
